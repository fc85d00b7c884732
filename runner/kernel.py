"""Run a cell after what it needs of the earlier ones, and remember what each cell has computed."""

import ast
import contextlib
import copy
import io
import itertools
import linecache
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from runner import outputs
from runner.needs import Cell, Statement, needed, statements

#: An array with more bytes than this is not remembered, but computed again.
_LARGEST_COPY = 10**7


@dataclass(eq=False)
class _Run:
    """What a cell left behind. It serves again until the cell, or one that it reads from, changes or runs."""

    source: str
    #: For each statement that ran, by its place in the cell, where its inputs came from.
    origins: dict[tuple[int, int], dict[str, object]]
    values: dict[str, Any]
    #: The names whose values could not be copied.
    omitted: set[str]


class Kernel:
    """Runs cells, and reports what happens to `send`, as JSON objects with a ``kind``."""

    def __init__(self, send: Callable[[dict[str, Any]], None]):
        self.send = send
        # Always the same dictionary, since functions keep it as their globals.
        self._names: dict[str, Any] = {}
        self._runs: dict[str, _Run] = {}

    def run(self, earlier: list[Cell], cell: Cell, check: str = "") -> None:
        """Run a cell and then, for an exercise, its `check`. Only their own output is shown."""
        shown = [cell]
        if check:  # the reader may have a variable called check
            shown.append(Cell(outputs.CHECK, f"from eigsdp.exercises import check; {check}"))
        page = statements([*earlier, *shown])
        plan = [(it, list(group)) for it, group in itertools.groupby(needed(page, shown), lambda s: s.cell)]
        self._names.clear()
        self._names.update(__name__="__main__", display=self.display)
        # A copy would part two names for one object, so cells that make such names run again.
        entangled = set().union(*(statement.entangled for _, wanted in plan for statement in wanted))
        current = cell
        with np.printoptions(), np.errstate(), warnings.catch_warnings():
            try:
                for current, wanted in plan:
                    self._provide(current, wanted, entangled, show=current in shown)
            except BaseException as error:
                self.send({"kind": "error", "cell": current.id, **outputs.failure(error, current.id)})
                self._runs.pop(current.id, None)
        outputs.open_figures()

    def display(self, *values: object) -> None:
        """Show values as the last line of a cell is shown."""
        for value in values:
            self.send(outputs.shown(value))

    def _provide(self, cell: Cell, wanted: list[Statement], entangled: set[str], *, show: bool) -> None:
        # Imports and settings are quick, and act outside the cell's names, so they are never remembered.
        quick = [statement for statement in wanted if statement.is_import or statement.is_setting]
        origins = {_place(s): self._origins(s) for s in wanted if not s.is_import}
        written = {name for statement in wanted if not statement.is_import for name in statement.writes}
        last = self._runs.get(cell.id)
        if last and (
            show
            or last.source != cell.source
            or not origins.items() <= last.origins.items()
            or written & (entangled | last.omitted)
            or any(statement.writes and not statement.is_import for statement in quick)
        ):
            last = None
        self.send({"kind": "running", "cell": cell.id, "quick": bool(last) or quick == wanted})
        if last:
            self._names.update(
                copy.deepcopy({name: last.values[name] for name in written & last.values.keys()})
            )
            self._silently(cell, quick)
            return
        (self._execute if show else self._silently)(cell, wanted)
        if origins:
            values = _copies({name: self._names[name] for name in written & self._names.keys()})
            self._runs[cell.id] = _Run(cell.source, origins, values, written - values.keys())

    def _origins(self, statement: Statement) -> dict[str, object]:
        return {
            name: ast.dump(writer.node) if writer.node and writer.is_import else self._runs[writer.cell.id]
            for name, writer in statement.inputs.items()
            if writer.cell != statement.cell
        }

    def _silently(self, cell: Cell, wanted: list[Statement]) -> None:
        send, self.send = self.send, lambda message: None
        try:
            with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
                self._execute(cell, wanted, show=False)
        finally:
            self.send = send

    def _execute(self, cell: Cell, wanted: list[Statement], *, show: bool = True) -> None:
        file = outputs.file_of(cell.id)
        linecache.cache[file] = (len(cell.source), None, cell.source.splitlines(keepends=True), file)
        body = [statement.node or ast.parse(cell.source, file).body[0] for statement in wanted]
        last = body[-1] if body and show and not cell.source.rstrip().endswith(";") else None
        if isinstance(last, ast.Expr):
            body.pop()
        exec(compile(ast.Module(body, []), file, "exec"), self._names)
        value = None
        if isinstance(last, ast.Expr):
            value = eval(compile(ast.Expression(last.value), file, "eval"), self._names)
        figures = outputs.open_figures()
        if value is not None and not any(value is figure for figure in figures):
            self.display(value)
        self.display(*figures if show else ())


def _place(statement: Statement) -> tuple[int, int]:
    return (statement.node.lineno, statement.node.col_offset) if statement.node else (0, 0)


def _copies(values: dict[str, Any]) -> dict[str, Any]:
    """Copy what can be copied cheaply, so that no later cell can change what is remembered."""
    copies: dict[str, Any] = {}
    memo: dict[int, Any] = {}
    for name, value in values.items():
        is_drawing = type(value).__module__.startswith(
            ("matplotlib", "mpl_", "eigsdp.plots", "eigsdp.widgets")
        )
        if not (is_drawing or (isinstance(value, np.ndarray) and value.nbytes > _LARGEST_COPY)):
            try:
                copies[name] = copy.deepcopy(value, memo)
            except Exception:  # a generator, an open file, or too little memory
                memo = {}  # it may hold half of a copy
    return copies

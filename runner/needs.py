"""Which statements of the earlier cells a cell needs.

A cell should see what it would see if the page ran from top to bottom. So each name that it reads is traced
to the last earlier statement that assigned or changed it, and so on from there. The rest is skipped.
"""

import ast
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from runner.effects import Effects

#: Calls that alter how all later code behaves, although they assign nothing.
SETTINGS = {"filterwarnings", "seed", "set_printoptions", "seterr", "simplefilter", "rc", "use"}
#: Calls whose result changes each time that it is used.
STREAMS = {"Generator", "RandomState", "default_rng", "iter", "iterate"}
#: A draw from the random numbers that a whole module shares.
_SHARED_DRAW = re.compile(r"\brandom\.(?!default_rng)\w+\(")
#: Modules that draw.
DRAWING = {"matplotlib", "plots", "widgets"}


@dataclass(frozen=True)
class Cell:
    """A cell as the reader has it, and as the book printed it."""

    id: str
    source: str
    original: str = ""


@dataclass(eq=False)
class Statement:
    """A statement at the top level of a cell. One without a `node` stands for a cell that does not parse."""

    cell: Cell
    node: ast.stmt | None
    #: The names that it assigns or changes, and the statement from which it takes each name that it reads.
    writes: set[str] = field(default_factory=set)
    inputs: dict[str, "Statement"] = field(default_factory=dict)
    #: Every later cell needs a setting, such as the number of digits to print.
    is_setting: bool = False
    #: The names of an object that it changes, if that has several.
    entangled: set[str] = field(default_factory=set)

    @property
    def is_import(self) -> bool:
        return isinstance(self.node, ast.Import | ast.ImportFrom)


@dataclass
class _Name:
    """What is known of a name at some point of the page."""

    writer: Statement
    effects: Effects  # of the statement that assigned it
    later_reads: set[str]
    draws: bool
    is_stream: bool
    is_import: bool
    is_function: bool
    aliases: set[str]  # the names that may share its object, or a part of it


def statements(cells: Iterable[Cell]) -> list[Statement]:
    """List the statements of these cells in order, each linked to those that it reads from."""
    known: dict[str, _Name] = {}
    found = []
    for cell in cells:
        if (nodes := _parse(cell.source)) is not None:
            found += [_link(Statement(cell, node), Effects([node]), known) for node in nodes]
        else:  # whatever wants a name that the cell used to give gets its syntax error
            effects = Effects(_parse(cell.original) or [])
            effects.binds |= set(re.findall(r"(?:^def |^class |^(?=\w+ *=))(\w+)", cell.source, re.M))
            effects.reads, effects.calls, effects.sure = set(), {}, set(effects.binds)
            found.append(_link(Statement(cell, None), effects, known))
    if any(re.search(r"\brandom\.seed\(", statement.cell.source) for statement in found):
        for statement in found:  # each draw then depends on all the earlier ones
            statement.is_setting |= bool(statement.node and _SHARED_DRAW.search(ast.unparse(statement.node)))
    return found


def needed(page: list[Statement], shown: Iterable[Cell]) -> list[Statement]:
    """Select the statements of the cells `shown`, and all that they need."""
    cells = set(shown)
    wanted = {statement for statement in page if statement.cell in cells or statement.is_setting}
    for statement in reversed(page):
        if statement in wanted:
            wanted.update(statement.inputs.values())
    return [statement for statement in page if statement in wanted]


def _parse(source: str) -> list[ast.stmt] | None:
    try:
        return [single for node in ast.parse(source).body for single in _single_imports(node)]
    except (SyntaxError, ValueError, RecursionError):
        return None


def _single_imports(node: ast.stmt) -> Iterator[ast.stmt]:
    """Cut an import of several names into one for each, so that a check need not wait for matplotlib."""
    if isinstance(node, ast.Import):
        yield from (ast.copy_location(ast.Import([name]), node) for name in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (ast.copy_location(ast.ImportFrom(node.module, [n], node.level), node) for n in node.names)
    else:
        yield node


def _link(statement: Statement, effects: Effects, known: dict[str, _Name]) -> Statement:
    """Fill in a statement's inputs from what is `known`, and record there what it writes."""
    node = statement.node
    defines = isinstance(node, ast.FunctionDef) or isinstance(getattr(node, "value", None), ast.Lambda)
    # The body of a function reads the names of the place where it is called, not where it is defined.
    reads = _through_functions(effects.reads | (set() if defines else effects.later_reads), known)
    used = [known[name] for name in reads]
    draws = any(name.draws for name in used)
    changes = _changes(effects, reads, known)
    statement.entangled = set().union(*(known[name].aliases for name in changes & known.keys()))
    changes |= statement.entangled
    if draws and changes:  # drawing on its axes changes a figure too
        changes |= {name for name, it in known.items() if it.draws and it.writer.cell == statement.cell}
    changes = {name for name in changes if name in known and not known[name].is_import}
    changes -= {name for name in changes if known[name].is_function}

    inputs = reads | (changes - effects.sure) | (effects.binds - effects.sure)
    if isinstance(node, ast.Import) and not node.names[0].asname:  # import scipy.linalg adds to scipy
        inputs |= {name for name in effects.binds if name in known and known[name].is_import}
    statement.inputs = {name: known[name].writer for name in inputs if name in known}
    statement.writes = effects.binds | changes
    statement.is_setting = "*" in effects.binds or not SETTINGS.isdisjoint(effects.calls)
    statement.is_setting |= bool(node and not defines and "rcParams" in ast.unparse(node))

    if statement.is_import:
        draws = not DRAWING.isdisjoint(ast.unparse(node).replace(".", " ").split())  # type: ignore[arg-type]
    classes = {name for name in reads if isinstance(known[name].writer.node, ast.ClassDef)}
    is_stream = not (STREAMS | classes).isdisjoint(effects.calls)
    is_stream &= isinstance(node, ast.Assign) or bool(effects.calls.keys() & {"default_rng"})
    later_reads = effects.later_reads.union(*(name.later_reads for name in used))
    for name in changes:
        known[name].writer = statement
        known[name].later_reads |= effects.later_reads
    for name in effects.binds:
        for other in known[name].aliases - {name} if name in known else ():
            known[other].aliases.discard(name)
        flags = draws, is_stream, statement.is_import, defines
        known[name] = _Name(statement, effects, set(later_reads), *flags, set())
        wholes = effects.parts.get(name, set()) & known.keys() if isinstance(node, ast.Assign) else set()
        if wholes := {whole for whole in wholes - {name} if not known[whole].is_import}:
            group = {name}.union(wholes, *(known[whole].aliases for whole in wholes))
            for member in group:
                known[member].aliases = set(group)
    return statement


def _through_functions(names: set[str], known: dict[str, _Name]) -> set[str]:
    """Add to some names all that the functions among them read."""
    found: set[str] = set()
    while names := (names & known.keys()) - found:
        found |= names
        names = set().union(*(known[name].later_reads for name in names))
    return found


def _changes(effects: Effects, reads: set[str], known: dict[str, _Name]) -> set[str]:
    """Return the names whose objects a statement changes: itself, or through the functions that it calls."""
    changes = effects.changes | {name for name in reads if known[name].is_stream}
    for name in reads:
        made = known[name].effects
        if known[name].is_function:
            changes |= made.later_changes
            if any(known[inner].effects.changes_arguments for inner in _through_functions({name}, known)):
                changes |= effects.calls.get(name, set())
    for name in list(changes):
        if name in effects.parts:
            wholes = effects.parts[name]
        else:
            wholes = known[name].effects.parts.get(name, set()) if name in known else set()
        draws = any(known[whole].draws for whole in wholes & known.keys())
        changes |= {whole for whole in wholes & known.keys() if known[whole].draws == draws}
    return changes

"""Grade one notebook against the teacher's sheet, mending what can be mended."""

import re
from collections import Counter, defaultdict
from collections.abc import Callable, Container, Iterator
from dataclasses import dataclass, field

from tools.classroom.running import STOPPED
from tools.classroom.submissions import Cell

#: The errors which say that a cell could not be tried, and nothing about whether it is right.
NOT_TRIED = (STOPPED, "ModuleNotFoundError", "ImportError")

# The sheet tells students to install the package in a new cell. That must not happen to the teacher's Python.
_INSTALL = re.compile(r"^([ \t]*)[%!]?(?:python3? -m |uv )?(?:pip3?|conda|mamba) +install\b.*", re.M)


@dataclass(frozen=True)
class Task:
    """An exercise on the teacher's sheet."""

    label: str
    statement: str
    checks: list[Cell]
    answer: Cell | None
    model_code: list[str]

    @property
    def title(self) -> str:
        """Its name without the difficulty: "Exercise 1.3" or "Task 2"."""
        match = re.match(r"#+ (\w+ [\w.]*\w)", self.statement)
        return match[1] if match else self.label

    @property
    def points(self) -> dict[str, float]:
        """The worth of the parts that it has, of "code" and "written"."""
        code, written = sum(check.points for check in self.checks), self.answer.points if self.answer else 0
        return {part: points for part, points in {"code": code, "written": written}.items() if points}


@dataclass
class Work:
    """What a student has handed in and earned. All is by the exercise's label."""

    #: The cells under each statement, without the checks. An exercise that was not handed in has no entry.
    cells: dict[str, list[Cell]] = field(default_factory=dict)
    #: The points of the checks. If they could not be tried there is no entry.
    code: dict[str, float] = field(default_factory=dict)
    #: Why the checks failed, or could not be tried.
    messages: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)


def tasks_of(sheet: list[Cell]) -> list[Task]:
    """List the exercises of the teacher's sheet."""
    named = {cell.name: cell for cell in sheet}
    return [
        Task(
            label,
            named[label].source if label in named else "",
            [cell for cell in sheet if cell.role == "check" and cell.exercise == label],
            named.get(f"{label}-answer"),
            [cell.source for cell in sheet if cell.role == "code" and cell.exercise == label],
        )
        for label in dict.fromkeys(cell.exercise for cell in sheet if cell.role)
    ]


def grade(cells: list[Cell], sheet: list[Cell], run: Callable[[list[str]], list[str]]) -> Work:
    """Run a notebook with the teacher's checks. A check that passes for any copy of an answer counts."""
    tasks = tasks_of(sheet)
    checks = {task.label: task.checks for task in tasks}
    work = Work(_by_exercise(cells, checks))
    program = _program(cells, sheet, checks)
    errors = run([_INSTALL.sub(r"\1pass", cell.source) for cell in program])
    outcomes = list(zip(program, errors, strict=True))
    untried = [(cell, error) for cell, error in outcomes if error.startswith(NOT_TRIED)]
    work.remarks += [f"a cell was left out ({error})" for cell, error in untried if not cell.role]
    if cells and not any(cell.is_filled_in for cell in cells):
        work.remarks.append("no answer cell has been written in")
    counts = Counter(cell.name for cell in cells)

    for task in tasks:
        if task.label not in work.cells:
            work.remarks.append(f"{task.title} not graded: it is not in the notebook")
            continue
        if any(counts[cell.name] > 1 for cell in cells if cell.exercise == task.label):
            work.remarks.append(f"{task.title} has a copied cell: every copy was read")
        if any(c.name == task.label and c.is_as_given and c.source != task.statement for c in cells):
            work.remarks.append(f"{task.title} is worded differently, as on a sheet of another edition")
        earned, causes = 0.0, []
        for check in task.checks:
            tries = [error for cell, error in outcomes if cell is check]
            if "" in tries:
                earned += check.points
            else:
                work.messages[task.label] = tries[-1]
                causes.append(_excuse(check, tries, cells, untried))
        if cause := next(filter(None, causes), ""):
            work.messages[task.label] = cause
            work.remarks.append(f"{task.title}, code not graded: {cause}")
        else:
            work.code[task.label] = earned
            if "NameError" in work.messages.get(task.label, ""):  # the mathematics may well be right
                own = [
                    error for cell, error in outcomes if cell.role == "code" and cell.exercise == task.label
                ]
                work.messages[task.label] = "\n".join(filter(None, [*own, work.messages[task.label]]))
                work.remarks.append(f"{task.title} failed for a name that is not defined: look at its code")
    return work


def _program(cells: list[Cell], sheet: list[Cell], checks: dict[str, list[Cell]]) -> list[Cell]:
    """List the code to run: the student's, in their order, with the teacher's set-up and checks put back."""
    ours = {cell.name: cell for cell in sheet if cell.kind == "code"}
    given = {name: cell for name, cell in ours.items() if name.startswith("given-")}
    counts = Counter(cell.name for cell in cells)
    filled = {cell.name for cell in cells if cell.is_filled_in}
    program = [cell for name, cell in given.items() if not counts[name]]
    defined: defaultdict[str, set[str]] = defaultdict(set)
    for label, cell in _labelled(cells, checks):
        if cell.role == "check":
            if not cell.is_as_given:  # it may hold work of the student's
                program.append(Cell("", "code", cell.source))
            program += [ours[cell.name]] if cell.name in ours else []
        elif cell.role == "code":
            if cell.is_filled_in or cell.name not in filled:  # a blank copy must not undo an answer
                program.append(cell)
            check = "-check-".join(cell.name.rsplit("-code-", 1))
            if cell.is_filled_in and counts[cell.name] > 1 and check in ours:
                program.append(ours[check])
        elif cell.kind == "code":
            if cell.name in given and not cell.is_as_given:
                program.append(given[cell.name])
            program.append(cell)
            # An answer in cells of the student's own is tried before a blank one can replace it.
            if cell.name not in given:
                defined[label].update(re.findall(r"^(?:def |(?=\w+ *=))(\w+)", cell.source, re.M))
                program += [c for c in checks.get(label, []) if defined[label] & _checked(c)]
    return program + [cell for name, cell in ours.items() if cell.role == "check" and not counts[name]]


def _checked(check: Cell) -> set[str]:
    """Return the names of the functions that a cell hands to `check`."""
    return set(re.findall(r"(\w+)\)", check.source))


def _excuse(check: Cell, tries: list[str], cells: list[Cell], untried: list[tuple[Cell, str]]) -> str:
    """Say why a check that did not pass is no verdict on the answer, or return "" if it is one."""
    for cell, error in untried:
        is_missed = cell.role != "check" and any("NameError" in failure for failure in tries)
        if cell.exercise == check.exercise or is_missed:
            return f"a cell did not finish ({error})"
    if any(cell.name == check.name and cell.is_as_given and cell.source != check.source for cell in cells):
        return "the notebook has another edition of this exercise, with another check"
    if not any(cell.name == "-code-".join(check.name.rsplit("-check-", 1)) for cell in cells):
        return "the notebook has no cell for it, and the check does not pass"
    if tries[-1].startswith("ValueError: exercise"):
        return f"the package lacks its check ({tries[-1]})"
    return ""


def _labelled(cells: list[Cell], labels: Container[str]) -> Iterator[tuple[str, Cell]]:
    """Give each cell its exercise's label. One that the student has added belongs to the exercise above."""
    label = ""
    for cell in cells:
        label = cell.exercise or (cell.name if cell.name in labels else label)
        yield label, cell


def _by_exercise(cells: list[Cell], labels: Container[str]) -> dict[str, list[Cell]]:
    """Sort cells under their exercises."""
    found: dict[str, list[Cell]] = {cell.exercise: [] for cell in cells if cell.role}
    found |= {cell.name: [] for cell in cells if cell.name in labels}  # its answer cell may have been deleted
    for label, cell in _labelled(cells, found):
        if label and not (cell.is_as_given and cell.name != label):
            found[label].append(cell)
    return found

"""Find exercises by number, by label or by week, and the other exercises whose code they need."""

import ast
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from nbformat import NotebookNode

from runner.effects import Effects
from tools.cells import CHAPTERS, EXERCISE_BOX, chapters, read, tags
from tools.plain import target


@dataclass
class Exercise:
    """The statement of an exercise, its written solution and its code cells, as the chapter has them."""

    statement: str
    solution: str = ""
    code: list[NotebookNode] = field(default_factory=list)

    @property
    def label(self) -> str:
        """The name that lasts when the exercise moves: ex-01-flat."""
        return re.findall(r"^:label: *(\S+)", self.statement, re.M)[0]

    def sources(self, tag: str) -> list[str]:
        """List the code of the cells that have this tag."""
        return [cell.source for cell in self.code if tag in tags(cell)]


def group(cells: list[NotebookNode]) -> list[Any]:
    """Gather the cells of each exercise into an Exercise, and leave the other cells as they are."""
    parts: list[Any] = []
    for cell in cells:
        box = EXERCISE_BOX.search(cell.source) if cell.cell_type == "markdown" else None
        if box and box["kind"] == "exercise":
            parts.append(Exercise(cell.source))
        elif box:
            parts[-1].solution = cell.source
        elif tags(cell) & {"solution", "check", "worked"}:
            parts[-1].code.append(cell)
        else:
            parts.append(cell)
    return parts


def weeks() -> dict[str, tuple[str, list[str]]]:
    """Read the plan in the teachers' guide: for week-01 and so on, the title and the exercises' labels."""
    guide = (CHAPTERS / "teachers.md").read_text("utf-8")
    plan = {}
    for week in re.finditer(r"^Week (\d+)\. .*(?=\n: ((?:.+\n)+))", guide, re.M):
        # Only these lists are set: the rest of the entry may mention other exercises.
        lists = re.findall(r"(?:On\s+paper|In\s+code):(.*?)\.(?:\s|$)", week[2], re.S)
        if not (labels := re.findall(r"[`<](ex-[\w-]+)", " ".join(lists))):
            raise RuntimeError(f"teachers.md sets nothing after 'On paper:' or 'In code:' in {week[0]!r}")
        plan[f"week-{int(week[1]):02}"] = week[0], labels
    return plan


class Catalogue:
    """The parts of every chapter and appendix, read once."""

    def __init__(self) -> None:
        self.parts = {path: group(read(path).cells) for path in chapters()}

    def choose(self, exercises: list[str]) -> dict[Path, list[Exercise]]:
        """Find exercises by number (1.3, A.2) or by label, and put them in the order of the book."""
        wanted = {name.lower() for name in exercises}
        unknown = set(wanted)
        chosen: dict[Path, list[Exercise]] = {}
        for path, parts in self.parts.items():
            for part in parts:
                if isinstance(part, Exercise):
                    own = {part.label.lower(), target(part.label).name.split()[-1].lower()}
                    if own & wanted:
                        chosen.setdefault(path, []).append(part)
                        unknown -= own
        if unknown:
            raise RuntimeError(
                f"no chapter has the exercise {', '.join(sorted(unknown))}. Give a number like 1.3 or a "
                "label like ex-01-flat; a project is set whole."
            )
        return chosen


def needed(chosen: list[Exercise], parts: list[Any]) -> list[Exercise]:
    """List the exercises of a chapter that are not chosen, but define a name that a chosen one uses."""
    missing: set[str] = set()
    supplied = []
    for part in reversed(parts):
        if not isinstance(part, Exercise):
            continue
        answers = "\n".join(part.sources("solution"))
        defined = names(answers)[0]
        if part in chosen:
            own, used = names("\n".join(cell.source for cell in part.code))
            mentioned = set(re.findall(r"`(\w+)[`(]", part.statement))
            missing = (missing - defined) | ((used | mentioned) - own)
        elif defined & missing:
            missing = (missing | names(answers)[1]) - defined
            supplied.append(part)
    return supplied[::-1]


def names(code: str) -> tuple[set[str], set[str]]:
    """Return the global names that code defines, and those that it reads."""
    effects = Effects(ast.parse(code).body)
    return effects.binds, effects.reads | effects.later_reads

"""A page for each student, with their own answers, marks, messages and comments, and no solutions."""

import hashlib
import re
from pathlib import Path

from jinja2 import Environment

from tools.classroom.grading import Task, Work
from tools.classroom.written import Written
from tools.sheets import SCRATCH


def write_feedback(
    folder: Path,
    name: str,
    tasks: list[Task],
    works: dict[str, Work],
    rows: list[list[str]],
    written: Written,
) -> None:
    """Write the pages. `rows` are those of marks.csv, in the order of `works`."""
    environment = Environment(autoescape=True, trim_blocks=True, lstrip_blocks=True)
    environment.globals["scratch"] = SCRATCH
    template = environment.from_string(Path(__file__).with_name("feedback.html").read_text("utf-8"))
    folder.mkdir(exist_ok=True)
    for (student, work), (_, *marks, _, total, _) in zip(works.items(), rows, strict=True):
        exercises = [
            (task, mark, written.comments(student, task.label))
            for task, mark in zip(tasks, marks, strict=True)
        ]
        most = sum(sum(task.points.values()) for task in tasks)
        page = template.render(
            name=name, student=student, work=work, exercises=exercises, total=total, most=most
        )
        (folder / _file_name(student)).write_text(page, "utf-8", errors="replace")


def _file_name(student: str) -> str:
    """The digest keeps apart names that differ only in case, in punctuation or far from their start."""
    letters = re.sub(r"\W+", "-", student)[:50].strip("-") or "student"
    return f"{letters}-{hashlib.sha256(student.encode()).hexdigest()[:8]}.html"

"""Grade a folder of submissions, and export the marks. What is not known is blank, and never 0."""

import hashlib
import json
from functools import partial
from pathlib import Path

from tools.cells import ROOT
from tools.classroom import running
from tools.classroom.feedback import write_feedback
from tools.classroom.grading import NOT_TRIED, Task, Work, grade, tasks_of
from tools.classroom.page import write_page
from tools.classroom.submissions import Cell, Ungradable, find_sheet, parse, students
from tools.classroom.written import Written, as_text, write_table
from tools.sheets import sheet_file


def grade_folder(course: Path, name: str, submissions: Path, timeout: float) -> None:
    """Write the marks, the answers and the feedback in COURSE/marks/NAME, and print what needs a look."""
    sheet, folder = _sheet(course, name), course / "marks" / name
    if not (submissions.is_dir() and (found := students(submissions))):
        raise RuntimeError(f"{submissions} must be a folder with a file or a folder for each student")
    if folder.resolve().is_relative_to(submissions.resolve()):
        raise RuntimeError(f"the marks would be written among the submissions: {submissions} holds {folder}")
    Written(folder / "written.csv")  # if it is damaged, say so before the long wait
    (folder / ".runs").mkdir(parents=True, exist_ok=True)
    roll = folder / ".runs" / "students.json"
    listed = json.loads(roll.read_bytes()) if roll.exists() and (folder / "marks.csv").exists() else []
    if absent := [student for student in listed if student not in found]:
        raise RuntimeError(
            f"{submissions} lacks {len(absent)} of the students in the export, such as {_line(absent[0])}. "
            "Put late work in one folder with the rest. If a student has been renamed or has left, first "
            f"delete {folder / 'marks.csv'}"
        )
    run = partial(_run_once, folder / ".runs", _package(), timeout)

    works = {}
    for count, (student, paths) in enumerate(found.items(), 1):
        print(_line(f"[{count}/{len(found)}] {student}"), flush=True)
        try:
            cells, remarks = find_sheet(paths, sheet)
        except Ungradable as cause:
            works[student] = Work(remarks=[f"not graded: {cause}"])
        else:
            works[student] = grade(cells, sheet, run)
            works[student].remarks[:0] = remarks

    tasks, written = tasks_of(sheet), Written(folder / "written.csv")
    rows = [_row(student, work, tasks, written) for student, work in works.items()]
    written.save([task.label for task in tasks])
    write_table(folder / "marks.csv", [_header(tasks), *rows])
    roll.write_text(json.dumps(list(works)), "utf-8")
    write_page(folder / "answers.html", name, tasks, works)
    write_feedback(folder / "feedback", name, tasks, works, rows, written)

    for student, work in works.items():
        for remark in work.remarks:
            print(_line(f"{student}: {remark}"))
    for row in written.unused():
        print(_line(f"written.csv: kept, but matches no answer: {row['student']}, {row['exercise']}"))
    print(
        f"{sum(bool(row[-2]) for row in rows)} of {len(rows)} totals are complete in {folder / 'marks.csv'}"
    )
    if waiting := sum(not row["mark"].strip() for row in written.rows.values()):
        print(f"To mark: {waiting}. Read answers.html there, fill in written.csv, and run this again.")


def _sheet(course: Path, name: str) -> list[Cell]:
    if not (file := sheet_file(course, "source", name)).is_file():
        names = ", ".join(sorted(path.parent.name for path in course.glob("source/*/*-sheet.ipynb")))
        raise RuntimeError(f"{course} has no sheet {name}. It has: {names or 'none, so it is not a course'}")
    try:
        return parse(file.read_bytes())
    except ValueError as error:
        raise RuntimeError(f"{file} {error}") from None


def _package() -> str:
    """Return a digest of the package, so that results are not reused after a check has been mended."""
    return hashlib.sha256(b"".join(map(Path.read_bytes, sorted(ROOT.glob("eigsdp/**/*.py"))))).hexdigest()


def _run_once(cache: Path, package: str, timeout: float, cells: list[str]) -> list[str]:
    """Run code unless it has been run before, so that entering marks costs no second wait."""
    file = cache / hashlib.sha256(repr((package, float(timeout), cells)).encode()).hexdigest()
    try:
        return json.loads(file.read_bytes())
    except (FileNotFoundError, ValueError):
        errors = running.run(cells, timeout)
    if not any(error.startswith(NOT_TRIED[1:]) for error in errors):  # the teacher may yet install it
        file.write_text(json.dumps(errors), "utf-8")
    return errors


def _header(tasks: list[Task]) -> list[str]:
    worth = {task.title: sum(task.points.values()) for task in tasks}
    worth |= {"code": sum(task.points.get("code", 0) for task in tasks), "total": sum(worth.values())}
    return ["student", *(f"{title} (of {points:g})" for title, points in worth.items()), "notes"]


def _row(student: str, work: Work, tasks: list[Task], written: Written) -> list[str]:
    """Join a student's automatic marks with the teacher's, asking for those that are missing."""
    marks: dict[str, dict[str, float | None]] = {task.label: dict.fromkeys(task.points) for task in tasks}
    unmarked = []
    for task in tasks:
        for part, points in task.points.items():
            key = student, task.label, part
            if part == "code" and task.label in work.code and not written.has_mark(key):
                marks[task.label][part] = work.code[task.label]
                continue
            try:
                marks[task.label][part] = written.mark(
                    key, task.title, points, work.cells.get(task.label, [])
                )
            except ValueError as doubt:
                work.remarks.append(f"{task.title}, {part}: {doubt}")
            earned = work.code.get(task.label) if part == "code" else None
            if earned is not None and earned != marks[task.label][part]:
                work.remarks.append(
                    f"{task.title}, code: the checks give {earned:g} once your mark is emptied"
                )
            if marks[task.label][part] is None:
                unmarked.append(task.title)
    each = [list(parts.values()) for parts in marks.values()]
    code = [parts.get("code", 0) if work.cells or not unmarked else None for parts in marks.values()]
    notes = work.remarks + [f"to mark: {', '.join(dict.fromkeys(unmarked))}"] * bool(unmarked)
    sums = map(_sum, [*each, code, [mark for parts in each for mark in parts]])
    return [as_text(student), *sums, as_text("; ".join(notes))]


def _sum(marks: list[float | None]) -> str:
    return "" if None in marks else f"{sum(filter(None, marks)):g}"


def _line(text: str) -> str:
    """Keep students' text from steering the terminal."""
    return "".join(letter if letter.isprintable() else " " for letter in text)

"""Grading what students really hand in, and the sheets and notebooks of an earlier edition.

2b6476f.tar.xz was made by that commit: course/ by `build_class`, and downloads/ by `handout`, with solutions.
It is never made again, so the marks expected here do not move with the book.
"""

import copy
import csv
import re
import shutil
import tarfile
import zipfile
from pathlib import Path

import matplotlib
import nbformat
import pytest
from bs4 import BeautifulSoup
from matplotlib import pyplot
from nbformat.v4 import new_code_cell, new_markdown_cell

from eigsdp.exercises import CheckFailed
from tools.cells import CHAPTERS, code_cells, read, tags
from tools.classroom import running
from tools.classroom.marks import grade_folder
from tools.sheets import sheet_file, source_sheet

matplotlib.use("agg")

ARCHIVE = Path(__file__).with_name("2b6476f.tar.xz")
with tarfile.open(ARCHIVE) as archive:
    SHEETS = re.findall(r"source/(.+)/.*ipynb", "\n".join(archive.getnames()))
    DOWNLOADS = re.findall(r"downloads/(.+)", "\n".join(archive.getnames()))

NAME = "01-cones"  # checks for 1.2, 1.3 and 1.6, worth 2 each
NEAREST = "ex-01-nearest-code-1"
WRONG = "def nearest(M):\n    return M"


@pytest.fixture(scope="module")
def old(tmp_path_factory):
    folder = tmp_path_factory.mktemp("old")
    with tarfile.open(ARCHIVE) as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
            (folder / member.name).write_bytes(archive.extractfile(member).read())
    return folder


@pytest.fixture
def in_process(monkeypatch):
    """Run submissions without the seconds that a new process costs."""

    def run(cells, timeout):
        namespace, errors = {}, []
        with matplotlib.rc_context():
            for cell in cells:
                try:
                    exec(cell, namespace)
                    errors.append("")
                except Exception as error:
                    errors.append(f"{type(error).__name__}: {error}")
        pyplot.close("all")
        return errors

    monkeypatch.setattr(running, "run", run)


class Room:
    """A copy of the old course with one sheet, and a folder of submissions."""

    def __init__(self, old, folder, name=NAME):
        self.old, self.name, self.course, self.inbox = old / "course", name, folder / "course", folder / "in"
        self.marks = self.course / "marks" / name
        shutil.copytree(self.old / "source" / name, self.course / "source" / name)
        self.inbox.mkdir()

    def solved(self, name=None):
        notebook = read(sheet_file(self.old, "release", name or self.name))
        answers = read(sheet_file(self.old, "source", name or self.name)).cells
        for cell, answer in zip(notebook.cells, answers, strict=True):
            if "-code-" in cell.id:
                cell.source = answer.source
        return notebook

    def hand_in(self, name, notebook):
        (self.inbox / name).parent.mkdir(parents=True, exist_ok=True)
        text = notebook if isinstance(notebook, str) else nbformat.v4.writes(notebook)
        (self.inbox / name).write_text(text, "utf-8")

    def table(self, name):
        with open(self.marks / name, encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def enter(self, rows, delimiter=","):
        with open(self.marks / "written.csv", "w", encoding="utf-8", newline="") as file:
            writer = csv.DictWriter(file, rows[0], delimiter=delimiter)
            writer.writeheader()
            writer.writerows(rows)

    def grade(self, timeout=60):
        before = {path: path.is_file() and path.read_bytes() for path in self.inbox.rglob("*")}
        grade_folder(self.course, self.name, self.inbox, timeout)
        assert {path: path.is_file() and path.read_bytes() for path in self.inbox.rglob("*")} == before
        rows = [{key.split(" (")[0]: value for key, value in row.items()} for row in self.table("marks.csv")]
        return {row.pop("student"): row for row in rows}


@pytest.fixture
def room(old, tmp_path):
    return Room(old, tmp_path)


def at(notebook, name):
    return [cell.id for cell in notebook.cells].index(name)


def changed(notebook, name, source):
    notebook.cells[at(notebook, name)].source = source
    return notebook


def test_files_are_found_or_listed(room, in_process):
    right, wrong = room.solved(), changed(room.solved(), NEAREST, WRONG)
    blank = read(sheet_file(room.old, "release", NAME))
    files = {
        "j.doe (1).ipynb.txt": right,
        "=1+1.ipynb": wrong,
        "nested/deep/mine": right,
        "nested/.ipynb_checkpoints/mine.ipynb": wrong,
        "spare/a.ipynb": blank,
        "spare/b.ipynb": right,
        "spare/c.ipynb": right,
        "two/a.ipynb": right,
        "two/b.ipynb": wrong,
        "other.ipynb": room.solved("02-programs"),
        "scan.pdf": "%PDF",
        "chapter.ipynb": read(room.old.parent / "downloads" / f"{NAME}.ipynb"),
        "cut.ipynb": nbformat.writes(right)[:900],
        "list.ipynb": '{"cells": [3]}',
        "broken.zip": "PK",
    }
    for name, notebook in files.items():
        room.hand_in(name, notebook)
    (room.inbox / "empty").mkdir()
    with zipfile.ZipFile(room.inbox / "zipped.zip", "w") as archive:
        archive.writestr("x/y.ipynb", nbformat.writes(right))
    marks = room.grade()
    graded = {student: row["code"] for student, row in marks.items() if row["code"]}
    assert graded == {"j.doe (1)": "6", "'=1+1": "4", "nested": "6", "spare": "6", "zipped": "6"}
    pages = {file.name[:-14]: file.read_text("utf-8") for file in room.marks.glob("feedback/*")}
    assert len(pages) == len(marks) and "zipped" not in pages["1-1"]
    assert WRONG in pages["1-1"] and pages["1-1"].count("def nearest") == 1
    assert "CheckFailed" in pages["1-1"] and "CheckFailed" not in pages["j-doe-1"]
    page = BeautifulSoup((room.marks / "answers.html").read_text("utf-8"), "html.parser")
    asked = [row["student"].lstrip("'") for row in room.table("written.csv") if "entries" in row["label"]]
    assert [name.text for name in page.select("#ex-01-entries article h3")] == asked
    causes = {
        "two": "two/a.ipynb and two/b.ipynb differ",
        "other": "another sheet, 2.",
        "scan": "not a notebook",
        "chapter": "a downloaded chapter",
        "cut": "damaged",
        "list": "not a notebook",
        "broken": "cannot be read",
        "empty": "no file",
    }
    for student, cause in causes.items():
        assert cause in marks[student].pop("notes")
        assert set(marks[student].values()) == {""}


def test_cells_are_mended(room, in_process):
    right = room.solved()
    good = right.cells[at(right, NEAREST)].source
    blank = read(sheet_file(room.old, "release", NAME)).cells[at(right, NEAREST)].source
    for i, sources in enumerate([(good, blank), (blank, good), (good, WRONG), (WRONG, good), (WRONG, blank)]):
        for below in (1, 2):  # the copy stands before the check, or after it
            notebook = changed(room.solved(), NEAREST, sources[0])
            twin = copy.deepcopy(notebook.cells[at(notebook, NEAREST)])
            twin.update(id="copy", source=sources[1])
            notebook.cells.insert(at(notebook, NEAREST) + below, twin)
            room.hand_in(f"{'right' if good in sources else 'wrong'}-copy-{i}-{below}.ipynb", notebook)
    for name, source, below in [
        ("right-above", good, 0),
        ("right-below", good, 2),
        ("wrong-below", WRONG, 2),
    ]:
        notebook = changed(room.solved(), NEAREST, blank)
        notebook.cells.insert(at(notebook, NEAREST) + below, new_code_cell(source))
        room.hand_in(f"{name}.ipynb", notebook)
    notebook = changed(room.solved(), NEAREST, blank)
    parts = ["nearest = lambda M: helper(M)", good.replace("def nearest", "def helper")]
    notebook.cells[at(notebook, NEAREST) : at(notebook, NEAREST)] = map(new_code_cell, parts)
    room.hand_in("right-in-parts.ipynb", notebook)
    room.hand_in(
        "wrong-check.ipynb", changed(changed(room.solved(), NEAREST, WRONG), "ex-01-nearest-check-1", "pass")
    )
    right.cells = [cell for cell in right.cells if "-check-" not in cell.id and cell.id != "given-1"]
    room.hand_in("right-deleted.ipynb", right)
    room.hand_in("right-pip.ipynb", changed(room.solved(), NEAREST, f"%pip install nothing\n{good}"))
    room.hand_in("unknown.ipynb", changed(room.solved(), NEAREST, f"import absent_module\n{good}"))
    room.hand_in("wrong-file.ipynb", changed(room.solved(), NEAREST, f"np.loadtxt('mine.txt')\n{good}"))
    marks = room.grade()
    assert "Exercise 1.3 failed for a name" in marks["wrong-file"]["notes"]
    assert "FileNotFoundError" in (room.marks / "answers.html").read_text("utf-8")
    assert "absent_module" in marks["unknown"]["notes"] and marks.pop("unknown")["code"] == ""
    assert {s: row["code"] for s, row in marks.items()} == {s: "6" if "right" in s else "4" for s in marks}


def test_a_loop_that_swallows_interrupts_and_an_exit_cost_only_their_cells(room):
    loop = "while True:\n        with contextlib.suppress(BaseException): time.sleep(1)"
    notebook = changed(room.solved(), NEAREST, f"import contextlib, time\ndef nearest(M):\n    {loop}")
    notebook.cells[:0] = [new_code_cell("import os; os._exit(1)"), new_code_cell("%matplotlib inline")]
    room.hand_in("a.ipynb", notebook)
    row = room.grade(timeout=8)["a"]
    assert (row["Exercise 1.2"], row["Exercise 1.3"], row["code"]) == ("2", "", "")
    assert "made Python exit" in row["notes"] and "more than 8 s" in row["notes"]
    assert row["notes"].count("not graded") == 1


def test_every_way_to_leave_python_is_named():
    *exits, last = running.run(["import sys; sys.exit()", "exit()", "1 / 0"], 60)
    assert exits == 2 * ["Stopped: it made Python exit"] and last.startswith("ZeroDivisionError")


def test_written_marks_are_asked_for_counted_and_kept(room, in_process):
    text = "<script>alert(1)</script> <img src=x> $x<y$"
    notebook = changed(room.solved(), "ex-01-entries-answer", text)
    notebook.cells.insert(at(notebook, "ex-01-entries-answer"), new_markdown_cell("In a cell of my own."))
    room.hand_in("Zoë.ipynb", notebook)
    row = room.grade()["Zoë"]
    assert (row["Exercise 1.1"], row["code"], row["total"]) == ("", "6", "")
    page = BeautifulSoup((room.marks / "answers.html").read_text("utf-8"), "html.parser")
    assert [p.text for p in page.select("#ex-01-entries article p")] == ["In a cell of my own.", text]
    assert not page.select("article script, article img")
    assert "def nearest(" in page.select_one("#ex-01-nearest .key").text
    assert "not filled in" in page.text and "not filled in" not in page.select_one("#ex-01-entries").text

    rows = [row | {"mark": "0,5", "comment": "a; <b>", "mine": "x"} for row in room.table("written.csv")]
    room.enter(rows, delimiter=";")
    for _ in range(2):
        row = room.grade()["Zoë"]
        assert (row["Exercise 1.1"], float(row["total"]), row["notes"]) == ("0.5", 6 + len(rows) / 2, "")
        assert room.table("written.csv") == rows
    (file,) = room.marks.glob("feedback/Zoë-*.html")
    feedback = BeautifulSoup(file.read_text("utf-8"), "html.parser").text
    assert "Exercise 1.1: 0.5 of 2" in feedback and "a; <b>" in feedback and text in feedback

    room.hand_in("Zoë.ipynb", changed(notebook, "ex-01-entries-answer", "Second thoughts."))
    row = room.grade()["Zoë"]
    assert row["Exercise 1.1"] == "" and "changed since" in row["notes"]
    for mark, counted in {"2": "2", "0": "0", "3": "", "nan": "", "good": ""}.items():
        rows[0] |= {"mark": mark, "version": ""}
        room.enter(rows)
        assert room.grade()["Zoë"]["Exercise 1.1"] == counted

    (room.inbox / "Zoë.ipynb").rename(room.inbox / "Zoe.ipynb")
    export = room.table("marks.csv")
    with pytest.raises(RuntimeError, match="lacks 1 of the students in the export, such as Zoë"):
        room.grade()
    assert room.table("marks.csv") == export
    (room.marks / "marks.csv").unlink()
    assert room.grade()["Zoe"]["total"] == ""
    assert [row["mark"] for row in room.table("written.csv") if row["student"] == "Zoë"] == [
        row["mark"] for row in rows
    ]

    room.enter([*rows, rows[0]])
    with pytest.raises(RuntimeError, match="second row"):
        room.grade()
    assert room.table("written.csv") == [*rows, rows[0]]


def test_what_cannot_be_graded_can_be_marked_by_hand_and_handed_in_again(room, in_process):
    room.hand_in("scan.pdf", "%PDF")
    assert room.grade()["scan"]["total"] == ""
    room.enter(rows := [row | {"mark": "1"} for row in room.table("written.csv")])
    row = room.grade()["scan"]
    assert (row["code"], row["total"]) == ("3", str(len(rows))) and "not a notebook" in row["notes"]

    (room.inbox / "scan.pdf").unlink()
    notebook = room.solved()
    notebook.cells[at(notebook, "ex-01-entries-answer")] = new_markdown_cell("In a cell of my own.")
    room.hand_in("scan.ipynb", notebook)
    assert "Exercise 1.2, code: the checks give 2" in room.grade()["scan"]["notes"]
    for page in room.marks / "answers.html", *room.marks.glob("feedback/*"):
        assert "In a cell of my own." in page.read_text("utf-8")


def test_a_row_of_the_teachers_overrules_a_check(room, in_process):
    room.hand_in("a.ipynb", changed(room.solved(), NEAREST, WRONG))
    assert room.grade()["a"]["code"] == "4"
    added = {"student": "a", "label": "ex-01-nearest", "part": "code", "mark": "1"}
    room.enter([*room.table("written.csv"), added])
    assert room.grade()["a"]["code"] == "5"


def test_wrong_folders_are_refused(room):
    for name, inbox, cause in [
        ("week-99", room.inbox, f"It has: {NAME}"),
        (NAME, room.inbox, "for each student"),
        (NAME, room.course, "among the submissions"),
    ]:
        with pytest.raises(RuntimeError, match=cause):
            grade_folder(room.course, name, inbox, 1)
    assert not room.marks.exists()


@pytest.mark.parametrize("name", SHEETS)
def test_an_old_sheet_earns_its_points_in_its_own_course(old, tmp_path, in_process, name):
    room = Room(old, tmp_path, name)
    room.hand_in("a.ipynb", notebook := room.solved())
    most = sum(cell.metadata.nbgrader.points for cell in notebook.cells if "-check-" in cell.id)
    assert float(room.grade()["a"]["code"]) == most > 0


@pytest.mark.parametrize("name", [NAME, "07-largest-eigenvalue"])
def test_an_old_sheet_in_a_new_course_is_graded_or_listed(old, tmp_path, in_process, name):
    room = Room(old, tmp_path, name)
    sheet = source_sheet(CHAPTERS / f"{name}.ipynb")
    first, second, *_ = (cell for cell in sheet.cells if "-check-" in cell.id)
    first.source = "assert False, 'as if the exercise had been replaced under its label'"
    second.metadata.nbgrader.grade_id = "ex-new-check-1"
    nbformat.write(sheet, sheet_file(room.course, "source", name))
    room.hand_in("a.ipynb", room.solved())
    row = room.grade()["a"]
    assert row["ex-new"] == row["code"] == "" and "0" not in row.values()
    assert "ex-new not graded" in row["notes"] and "not graded: the notebook has" in row["notes"]
    page = (room.marks / "answers.html").read_text("utf-8")
    assert "Code: 2 of 2" in page and "Code: 0" not in page


@pytest.mark.parametrize("name", DOWNLOADS)
def test_an_old_download_runs(old, name, capsys):
    namespace, failed = {}, 0
    with matplotlib.rc_context():
        for cell in code_cells(read(old / "downloads" / name)):
            try:
                exec(cell.source, namespace)
            except CheckFailed:
                assert "raises-exception" in tags(cell)
                failed += 1
            pyplot.close("all")
    assert capsys.readouterr().out.count("all checks passed") == failed > 0

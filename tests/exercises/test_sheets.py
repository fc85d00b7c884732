"""The students' sheets: what they hold, that they run, and how nbgrader marks them."""

import os
import re
import subprocess
import sys

import matplotlib
import nbformat
import pytest
from nbgrader.api import Gradebook

from tools.cells import CHAPTERS, EXERCISE_BOX, ROOT, chapters, code_cells, projects, read, tags
from tools.plain import plain
from tools.sheets import FORMAT, _recall, build_class

matplotlib.use("agg")

every_sheet = pytest.mark.parametrize("name", [path.stem for path in [*chapters(), *projects()]])


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    build_class(folder)
    return folder


def sheet(course, step, name):
    return read(course / step / name / f"{name}-sheet.ipynb")


def test_there_are_enough_exercises():
    total = 0
    for path in chapters():
        cells = read(path).cells
        count = sum("{exercise}" in cell.source for cell in cells)
        assert count >= 5 and sum("check" in tags(cell) for cell in cells) >= 3, path.name
        total += count
    assert total >= 75


@every_sheet
def test_a_sheet_has_every_exercise_but_no_solution_and_no_myst(course, name):
    released = sheet(course, "release", name)
    nbformat.validate(released)
    assert released.metadata.eigsdp.sheet_format == FORMAT
    assert len({cell.id for cell in released.cells}) == len(released.cells)
    assert not any(cell.outputs for cell in code_cells(released))
    text = "\n".join(cell.source for cell in released.cells)
    assert not re.search(r"(```|:::)\{|\{[\w:]+\}`|^:\w+:|^\(\S+\)=$|\$\$ *\(|SOLUTION", text, re.M)

    secrets = []
    for cell in read(CHAPTERS / f"{name}.ipynb").cells:
        box = EXERCISE_BOX.search(cell.source)
        if box and box["kind"] == "exercise":
            assert plain(cell.source).removeprefix("##") in text
        elif box:
            secrets += [line for line in plain(cell.source).splitlines() if len(line) > 70]
        elif "worked" in tags(cell):
            secrets.append(cell.source)
        secrets += re.findall(r"BEGIN SOLUTION\n(.*?)\n *### END", cell.source, re.S)
    assert secrets
    assert [secret for secret in secrets if secret in text] == []


@every_sheet
def test_a_solved_sheet_runs_alone(course, name, capsys):
    namespace, cells = {}, code_cells(sheet(course, "source", name))
    with matplotlib.rc_context():
        for cell in cells:
            exec(cell.source, namespace)
    checks = sum(len(re.findall(r"^check\(", cell.source, re.M)) for cell in cells)
    assert capsys.readouterr().out.count("all checks passed") == checks > 0


@pytest.mark.parametrize("name", [path.stem for path in projects()])
def test_a_project_is_worth_what_its_rubric_says(course, name):
    cells = sheet(course, "release", name).cells
    (total,) = re.findall(r"^\| Total \| (\d+)", "\n".join(cell.source for cell in cells), re.M)
    assert sum(cell.metadata.nbgrader.get("points", 0) for cell in cells) == int(total)


def test_what_an_exercise_refers_to_is_quoted():
    cells = read(chapters()[6]).cells
    label = re.search(r"\$\$ \((eq-\S+)\)", "\n".join(cell.source for cell in cells))[1]
    assert _recall(f"By {{eq}}`{label}`, or {{eq}}`{label}` in {{ref}}`ch-07`").count(r"\tag{7.1}") == 1


@pytest.mark.parametrize("myst", ["```{odd}\nx\n```", "{odd}`x`", "{eq}`eq-01-odd`", "{cite:p}`odd1900`"])
def test_unknown_myst_is_an_error(myst):
    with pytest.raises(RuntimeError, match="odd"):
        plain(myst)


def test_building_again_changes_nothing_and_keeps_the_teachers_files(tmp_path, course):
    kept = [tmp_path / "nbgrader_config.py", tmp_path / "gradebook.db"]
    for file in kept:
        file.write_text("mine", "utf-8")
    for file in build_class(tmp_path):
        assert file.read_bytes() == (course / file.relative_to(tmp_path)).read_bytes()
    assert [file.read_text("utf-8") for file in kept] == ["mine", "mine"]


def test_nbgrader_marks_the_submissions(tmp_path):
    build_class(tmp_path)
    name = "01-cones"
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    environment = os.environ | {key: str(tmp_path / key) for key in folders} | {"PYTHONPATH": str(ROOT)}

    environment["PATH"] = os.pathsep.join(
        [os.path.dirname(sys.executable), os.environ["PATH"]]
    )  # for alembic

    def nbgrader(*arguments):
        command = [sys.executable, "-m", "nbgrader", *arguments]
        done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr

    answers = {cell.id: cell.source for cell in sheet(tmp_path, "source", name).cells}
    code = [key for key in answers if "-code-" in key]
    for student, solved in {"full": answers, "blank": [], "half": code[:1]}.items():
        notebook = sheet(tmp_path, "release", name)
        for cell in notebook.cells:
            if cell.id in solved:
                cell.source = answers[cell.id]
        if student == "half":  # also tampers with the other two checks, in vain
            _, second, third = (cell for cell in notebook.cells if "-check-" in cell.id)
            second.source = "pass"
            notebook.cells.remove(third)
            next(cell for cell in notebook.cells if cell.id == code[1]).source += "\ncheck = print"
        (folder := tmp_path / "submitted" / student / name).mkdir(parents=True)
        nbformat.write(notebook, folder / f"{name}-sheet.ipynb")

    released = sheet(tmp_path, "release", name)
    nbgrader("generate_assignment", name, "--force")
    assert sheet(tmp_path, "release", name).cells == released.cells
    nbgrader("autograde", name)
    with Gradebook(f"sqlite:///{tmp_path / 'gradebook.db'}", "eigsdp") as book:
        marks = {
            work.student_id: (work.score, work.max_code_score) for work in book.assignment_submissions(name)
        }
    assert marks == {"full": (6, 6), "blank": (0, 6), "half": (2, 6)}

"""Derive an nbgrader course from the book: an assignment of one sheet for each chapter, project and week."""

import copy
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from nbgrader.preprocessors import ClearSolutions, ComputeChecksums, LockCells

from tools.cells import chapters, projects, read, tags, unmarked
from tools.classroom.choosing import Catalogue, Exercise, group, needed, weeks
from tools.classroom.trimming import trimmed
from tools.didactic import scheme_of
from tools.plain import ROLE, first_cell, plain, plain_cells, target

#: Students keep their sheets. Raise this if a sheet made today could no longer be graded by a new course.
FORMAT = 1

CHECK_POINTS, PEN_POINTS = 2, 2

BEGIN_SCHEME, END_SCHEME = "=== BEGIN MARK SCHEME ===", "=== END MARK SCHEME ==="
SCRATCH = "# Room for code, if your answer needs any."

CONFIG = """\
c = get_config()
c.CourseDirectory.course_id = "eigsdp"
c.OverwriteCells.add_missing_cells = True  # put back a check that a student has deleted
c.Execute.timeout = 120  # seconds for one cell
"""

INSTRUCTIONS = """\
Exercises from *Semidefinite optimization, a spectral approach*.

Replace each `raise NotImplementedError()` by your code, and run the `check` cell below it, if there is one.
Double-click an answer cell to write in it; `$x^2$` gives $x^2$. You may add cells, but do not copy or delete
the given ones. Before handing in, restart the kernel and run it all again."""

NOTATION = r"""## Notation

- A star transposes and conjugates. The inner products are $\langle x,y\rangle=y^*x$ and
  $\langle M,N\rangle=\operatorname{tr}(N^*M)$.
- $X\succeq0$ says that $X$ is symmetric (or Hermitian) and positive semidefinite, $X\succ0$ that it is
  positive definite.
- Eigenvalues are numbered from the top: $\lambda_{\max}=\lambda_1\ge\dots\ge\lambda_n$.
- $e_i$ is a standard basis vector and $\mathbf 1$ the vector of ones; $\operatorname{diag}$ gives the
  diagonal of a matrix, or the diagonal matrix of a vector.
- A semidefinite program maximizes $\langle C,X\rangle$ over $X\succeq0$ with $\mathcal A(X)=b$. Its dual
  minimizes $\langle b,y\rangle$ with $S=\mathcal A^*(y)-C\succeq0$. Here $\mathcal A(X)$ is the vector of the
  $\langle A_i,X\rangle$, and $\mathcal A^*(y)=\sum_iy_iA_i$.
- A linear program minimizes $\langle c,x\rangle$ over $x\ge0$ with $Ax=b$. Its dual maximizes
  $\langle b,y\rangle$ with $s=c-A^*y\ge0$."""


def build_class(folder: Path) -> list[Path]:
    """Write the course, and list the students' sheets. Submissions, marks and an edited config are kept."""
    catalogue = Catalogue()
    sheets = {path.stem: source_sheet(path) for path in [*chapters(), *projects()]}
    for name, (title, labels) in weeks().items():
        try:
            sheets[name] = chosen_sheet(title, labels, catalogue)
        except RuntimeError as error:
            raise RuntimeError(f"teachers.md, {title}: {error}") from None
    return [_write(folder, name, sheet) for name, sheet in sheets.items()]


def add_sheet(folder: Path, name: str, exercises: list[str]) -> Path:
    """Add an assignment of chosen exercises to a course, and return the students' sheet."""
    if not re.fullmatch(r"\w[\w-]*", name):
        raise RuntimeError(f"the name of a sheet has letters, digits and hyphens, like homework-1: {name!r}")
    if name.lower() in [*weeks(), *(path.stem for path in [*chapters(), *projects()])]:
        raise RuntimeError(f"{name} is written anew with every course: give your sheet another name")
    if (taken := sheet_file(folder, "source", name).parent).exists():
        raise RuntimeError(f"the course has a sheet {name}: choose another name, or first delete {taken}")
    return _write(folder, name, chosen_sheet(name, exercises, Catalogue()))


def sheet_file(folder: Path, step: str, name: str) -> Path:
    """Say where a course keeps a sheet. The step is "source" or "release"."""
    return folder / step / name / f"{name}-sheet.ipynb"


def _write(folder: Path, name: str, sheet: NotebookNode) -> Path:
    for step, notebook in {"source": sheet, "release": student_sheet(sheet)}.items():
        file = sheet_file(folder, step, name)
        file.parent.mkdir(parents=True, exist_ok=True)
        nbformat.write(notebook, file)
    if not (config := folder / "nbgrader_config.py").exists():
        config.write_text(CONFIG, "utf-8")
    return file


def source_sheet(path: Path) -> NotebookNode:
    """Make the teacher's sheet. A chapter gives its exercises and set-up; a project gives all its text."""
    notebook = read(path)
    parts = group(notebook.cells)
    if not path.stem.startswith("project-"):
        parts = _setup(parts) + [part for part in parts if isinstance(part, Exercise)]
    return _sheet(plain(notebook.cells[0].source).splitlines()[0], parts, notebook.metadata)


def chosen_sheet(title: str, exercises: list[str], catalogue: Catalogue) -> NotebookNode:
    """Make the teacher's sheet of exercises, given by number or by label.

    Each chapter's set-up stands just before its exercises, since two chapters may use one name differently.
    """
    parts: list[Any] = []
    for path, chosen in catalogue.choose(exercises).items():
        supplied = needed(chosen, catalogue.parts[path])
        parts += trimmed(_setup(catalogue.parts[path]), chosen, supplied)
        for other in supplied:
            note = f"# Supplied from {target(other.label).name}, which is not on this sheet."
            code = "\n\n\n".join(map(unmarked, other.sources("solution")))
            parts.append(new_code_cell(f"{note}\n{code}", metadata={"tags": ["setup"]}))
        parts += chosen
    return _sheet(f"# {title}", parts, read(path).metadata)


def _setup(parts: list[Any]) -> list[Any]:
    return [part for part in parts if not isinstance(part, Exercise) and "setup" in tags(part)]


def _sheet(title: str, parts: list[Any], metadata: NotebookNode) -> NotebookNode:
    cells = [
        _given(new_markdown_cell(f"{title}\n\n{INSTRUCTIONS}"), "title"),
        _given(first_cell(), "install"),
    ]
    preamble = [_given(new_markdown_cell(NOTATION), "notation")]
    own = [part.statement if isinstance(part, Exercise) else part.source for part in parts]
    if recalled := _recall("\n\n".join(own)):
        preamble.append(_given(new_markdown_cell(f"## From the book\n\n{recalled}"), "recalled"))
    given = 0
    for part in parts:
        if isinstance(part, Exercise):
            cells += _exercise(part, *_points(part, own))
            continue
        for cell in [part] if "setup" in tags(part) else plain_cells(new_notebook(cells=[part])):
            if source := cell.source.removeprefix(title).strip():
                given += 1
                new = new_code_cell if cell.cell_type == "code" else new_markdown_cell
                cells.append(_given(new(source), f"given-{given}"))
    start = next(i for i, cell in enumerate(cells) if i > 1 and cell.source.startswith("## "))
    cells[start:start] = preamble  # after the introduction and the set-up
    return new_notebook(cells=cells, metadata={**metadata, "eigsdp": {"sheet_format": FORMAT}})


def student_sheet(source: NotebookNode) -> NotebookNode:
    """Take the solutions out, and the marking schemes with them, as ``nbgrader generate_assignment`` does."""
    sheet = copy.deepcopy(source)
    for step in (LockCells, ClearSolutions, ComputeChecksums):
        sheet, _ = step().preprocess(sheet, {})
    return sheet


def _recall(text: str) -> str:
    """Quote the boxes and equations that `text` refers to and does not hold, and those that they refer to."""
    quoted: list[str] = []
    pending = [text]
    while pending:
        for role in ROLE.finditer(pending.pop(0)):
            if not role["role"].startswith("cite"):
                source = target(role["target"].split("<")[-1].rstrip(">")).source
                if not any(source in known for known in [text, *quoted]):
                    quoted = [known for known in quoted if known not in source] + [source]
                    pending.append(source)
    return plain("\n\n".join(quoted))


def _points(exercise: Exercise, texts: list[str]) -> tuple[int, int]:
    """Give the points for all the checks of an exercise, and for its written answer.

    A project's task takes them from the rubric's row "| Task 1 | 15 | The check passes (10). ...".
    """
    checks = sum("check" in tags(cell) for cell in exercise.code)
    if task := re.search(r"\{exercise\} (Task \d+)", exercise.statement):
        row = re.search(
            rf"^\| {task[1]} \| (\d+) \|(?: The checks? pass\w* \((\d+)\))?", "\n".join(texts), re.M
        )
        if row is None or bool(row[2]) != bool(checks):
            raise RuntimeError(f"the rubric does not give the points of {exercise.statement[:70]!r}")
        return int(row[2] or 0), int(row[1]) - int(row[2] or 0)
    written = sum(points for points, _ in scheme_of(exercise.solution))
    return CHECK_POINTS * checks, written or (0 if checks else PEN_POINTS)


def _exercise(exercise: Exercise, automatic: int, written: int) -> Iterator[NotebookNode]:
    name = exercise.label
    pairs = [cell for cell in exercise.code if "worked" not in tags(cell)]
    shares = {"the code": automatic, "the written answer": written}
    points = ", ".join(f"{share} for {what}" for what, share in shares.items() if share)
    statement = plain(exercise.statement).removeprefix("##")
    yield _given(new_markdown_cell(f"{statement}\n\n*Points: {points}.*"), name)

    for i, (answer, check) in enumerate(zip(pairs[::2], pairs[1::2]), 1):
        # The tag lets Run All Cells go on past an exercise that is not done.
        code = new_code_cell(answer.source, metadata={"tags": ["raises-exception"]})
        yield _marked(code, f"{name}-code-{i}", solution=True)
        # The import undoes any other meaning that the student has given to the name.
        source = f"from eigsdp.exercises import check\n\n{check.source}"
        test = new_code_cell(source, metadata={"tags": ["raises-exception"]})
        yield _marked(test, f"{name}-check-{i}", locked=True, grade=True, points=automatic / len(pairs[::2]))
    if written:
        if exercise.sources("worked"):  # with no role, since nbgrader would fill it with a line that raises
            yield new_code_cell(SCRATCH, id=f"{name}-experiment")
        text = new_markdown_cell(_model_answer(exercise))
        yield _marked(text, f"{name}-answer", solution=True, grade=True, points=written)


def _model_answer(exercise: Exercise) -> str:
    """Write the teacher's side of an answer cell: the solution, its experiment and its marking scheme."""
    parts = [plain(exercise.solution).partition("\n\n")[2]]
    parts += [f"```python\n{code}\n```" for code in exercise.sources("worked")]
    if scheme := scheme_of(exercise.solution):
        lines = "\n".join(f"- **{points}:** {plain(text)}" for points, text in scheme)
        parts += [BEGIN_SCHEME, lines, END_SCHEME]
    return "\n\n".join(parts)


def _given(cell: NotebookNode, name: str) -> NotebookNode:
    return _marked(cell, name, locked=True)


def _marked(cell: NotebookNode, name: str, **role: Any) -> NotebookNode:
    """Give a cell its lasting name and its role in nbgrader."""
    cell.id = name
    plain_role = {"grade": False, "solution": False, "locked": False, "task": False}
    cell.metadata.nbgrader = nbformat.from_dict({"schema_version": 3, "grade_id": name, **plain_role, **role})
    return cell

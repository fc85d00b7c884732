"""The rules of form that every chapter keeps. docs/writing.md explains them."""

import re
from collections.abc import Iterator
from pathlib import Path

from nbformat import NotebookNode

from tools.cells import EXERCISE_BOX, blank, code_cells, key_of, read, tags, text_only

TAGS = {
    *("setup", "solution", "check", "worked", "any-sign", "any-scale"),
    *("hide-input", "remove-input", "remove-cell", "nbval-ignore-output", "raises-exception"),
    "needs-cvxpy",
    "timed",
}

_LABEL = re.compile(r"^\((\S+)\)=$|^\s*:(?:label|name): *(\S+)$|\$\$ *\((\S+)\)$", re.M)
#: A formula, with the letter or digit that follows it.
_FORMULA = re.compile(r"\$\$.*?\$\$|\$[^$]+\$([^\W_]?)", re.S)


def violations(path: Path) -> list[str]:
    """List what is wrong with the form of the notebook chapters/NN-slug.ipynb."""
    notebook, number = read(path), key_of(path.stem)
    found = [*_whole(notebook, number), *_exercises(notebook)]
    for cell in notebook.cells:
        problems = [*_labels(cell, number), *(_code(cell, number) if cell.cell_type == "code" else [])]
        found += [f"{problem} (the cell that begins {cell.source[:50]!r})" for problem in problems]
    return [f"{path.name}: {problem}" for problem in found]


def _whole(notebook: NotebookNode, number: str) -> Iterator[str]:
    if not notebook.cells or not re.match(rf"\(ch-{number}\)=\n+# ", notebook.cells[0].source):
        yield f"it must begin with (ch-{number})= and its title"
    code = code_cells(notebook)
    opens_on_a_figure = bool(code) and "remove-input" in tags(code[0])
    if not any("setup" in tags(cell) for cell in code[opens_on_a_figure:][:1]):
        yield "its first code cell must be tagged setup, unless it is an opening figure without code"
    # nbval compares nothing in a cell that has no execution count.
    if not any(cell.outputs for cell in code) or any(cell.execution_count is None for cell in code):
        yield f"its outputs are not stored: run python -m tools refresh {number}"
    if "widgets" in notebook.metadata or any(cell.outputs != text_only(cell.outputs) for cell in code):
        yield f"it holds images or widget state: run python -m tools refresh {number}"


def _labels(cell: NotebookNode, number: str) -> Iterator[str]:
    labels = ["".join(groups) for groups in _LABEL.findall(cell.source)]
    if name := cell.metadata.get("mystnb", {}).get("figure", {}).get("name"):
        labels.append(name)
    for label in labels:
        if not re.fullmatch(rf"ch-{number}|[a-z]+-{number}-[a-z0-9-]+", label):
            yield f"the label {label} must look like kind-{number}-name, in lower case"
    if re.search(r"\\(newcommand|def|DeclareMathOperator)\b", cell.source):
        yield "TeX macros are not allowed"
    if cell.cell_type == "markdown" and any(_FORMULA.findall(cell.source)):
        yield "a letter or digit touches the end of a formula, which VS Code then leaves as TeX"
    if cell.get("attachments"):
        yield "attached images are not allowed"


def _code(cell: NotebookNode, number: str) -> Iterator[str]:
    key = number.removeprefix("0")
    for tag in sorted(tags(cell) - TAGS):
        yield f"unknown tag {tag}"
    if ("solution" in tags(cell)) != (blank(cell.source) != cell.source.rstrip()):
        yield "the tag solution and the marks ### BEGIN SOLUTION, ### END SOLUTION go together"
    if ("check" in tags(cell)) != bool(re.search(rf'^check\("{key}\.', cell.source, re.M)):
        yield f'the tag check and a call check("{key}.name", function) go together'
    if tags(cell) & {"solution", "check"} and tags(cell) & {
        "setup",
        "hide-input",
        "remove-input",
        "remove-cell",
    }:
        yield "a solution or check cell can be neither hidden nor setup"
    if any(output.get("name") == "stderr" for output in cell.outputs):
        yield "it writes to stderr"
    shown = [output.data.get("text/plain") for output in text_only(cell.outputs) if "data" in output]
    options = cell.metadata.get("mystnb", {})
    figure, image = options.get("figure", {}), options.get("image", {})
    if "<Figure>" in shown and not (figure.get("caption") and figure.get("name") and image.get("alt")):
        yield "a figure needs a caption, a name and alt text"
    if figure and len(shown) != 1:
        yield f"a cell with a caption must show one thing, not {len(shown)}"


def _exercises(notebook: NotebookNode) -> Iterator[str]:
    """Spell the notebook with a letter a cell, and match each exercise against the allowed order."""
    letters = ""
    for cell in notebook.cells:
        if cell.cell_type == "code":
            letters += next((tag[0] for tag in ("solution", "check", "worked") if tag in tags(cell)), ".")
        elif box := EXERCISE_BOX.search(cell.source):
            letters += box["kind"][0].upper()
            if box[0] != cell.source.strip():
                yield f"each {box['kind']} needs a cell of its own: {box[0][:50]!r}"
            if box["kind"] == "exercise" and ":label: ex-" not in box[0]:
                yield f"an exercise needs a label ex-NN-name: {box[0][:50]!r}"
        else:
            letters += "."
    if stray := re.search(r"[^.]", re.sub(r"E(sc)*Sw*", lambda match: "." * len(match[0]), letters)):
        yield (
            "an exercise is {exercise}, any pairs of solution and check cells, {solution}, any worked cells; "
            f"this is out of order: {notebook.cells[stray.start()].source[:50]!r}"
        )

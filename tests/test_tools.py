"""The authors' tools, tried on the skeleton chapter of docs/writing.md."""

import re
import runpy
import shutil
import subprocess
import sys

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbgrader.preprocessors import ClearSolutions

from tools import notebooks, preview, rules
from tools.cells import CHAPTERS, ROOT, blank, code_cells, read, tags

NAME = "42-skeleton"


@pytest.fixture(scope="module")
def skeleton(tmp_path_factory):
    """The skeleton as chapter 42: the path of the stored notebook, and the notebook with all its outputs."""
    folder = tmp_path_factory.mktemp("skeleton")
    manual = (ROOT / "docs" / "writing.md").read_text("utf-8")
    (folder / "chapter42.py").write_text(re.search(r"```python\n(.*?)```", manual, re.S)[1], "utf-8")
    text = re.search(r"`````markdown\n(.*?)`````", manual, re.S)[1]
    notebook = notebooks.from_text(text.replace("-00", "-42").replace('"0.', '"42.'))
    code_cells(notebook)[0].source += f"\nimport eigsdp\neigsdp.exercises.__path__.append({str(folder)!r})"
    path = folder / f"{NAME}.ipynb"
    nbformat.write(notebook, path)
    executed = notebooks.run(path, reuse=False)
    notebooks.store(executed, path)
    yield path, executed
    shutil.rmtree(notebooks.workspace(path))


def tagged(notebook, tag):
    return next(cell for cell in notebook.cells if tag in tags(cell))


def test_the_skeleton_keeps_the_rules(skeleton):
    assert rules.violations(skeleton[0]) == []


def test_text_keeps_cells_metadata_and_ids(skeleton):
    stored = read(skeleton[0])
    again = notebooks.from_text(notebooks.to_text(stored), stored)
    for old, new in zip(stored.cells, again.cells, strict=True):
        assert (old.id, old.source, old.metadata) == (new.id, new.source, new.metadata)


def test_the_blank_on_the_site_is_nbgraders(skeleton):
    cell = tagged(read(skeleton[0]), "solution")
    expected = blank(cell.source)
    cell.metadata.nbgrader = {"solution": True, "grade_id": "gradient"}
    ClearSolutions().preprocess(nbformat.v4.new_notebook(cells=[cell]), {})
    assert cell.source == expected
    assert "rho" not in expected


SPOILERS = {
    "not stored": lambda nb: [cell.update(outputs=[], execution_count=None) for cell in code_cells(nb)],
    "widget state": lambda nb: nb.metadata.update(widgets={}),
    "images": lambda nb: tagged(nb, "hide-input").outputs[0].data.update({"image/png": "AAAA"}),
    "alt text": lambda nb: tagged(nb, "hide-input").metadata.mystnb.pop("image"),
    "unknown tag": lambda nb: tagged(nb, "setup").metadata.tags.append("hide_input"),
    "go together": lambda nb: tagged(nb, "solution").update(source="def gradient(A, x): return x"),
    "out of order": lambda nb: nb.cells.remove(tagged(nb, "check")),
    "touches the end": lambda nb: nb.cells.append(nbformat.v4.new_markdown_cell("$a$ and the $i$th entry")),
    "must look like": lambda nb: nb.cells.append(nbformat.v4.new_markdown_cell("$$\nx\n$$ (quotient)")),
}


@pytest.mark.parametrize("complaint", SPOILERS)
def test_a_broken_rule_is_reported(skeleton, tmp_path, complaint):
    notebook = read(skeleton[0])
    SPOILERS[complaint](notebook)
    nbformat.write(notebook, tmp_path / f"{NAME}.ipynb")
    violation, *_ = rules.violations(tmp_path / f"{NAME}.ipynb")
    assert complaint in violation


def test_nbval_fails_the_one_cell_with_a_changed_digit(skeleton, tmp_path):
    text = skeleton[0].read_text("utf-8")
    assert text.count("2.414214") == 1
    (tmp_path / f"{NAME}.ipynb").write_text(text.replace("2.414214", "2.414215"), "utf-8")
    shutil.copy(CHAPTERS / "conftest.py", tmp_path)
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-c",
        ROOT / "pyproject.toml",
        "--confcutdir",
        tmp_path,
        tmp_path,
    ]
    done = subprocess.run([*command, "-p", "no:cacheprovider"], capture_output=True, text=True)
    assert "1 failed, 5 passed" in done.stdout
    assert "2.414215" in done.stdout


@pytest.mark.parametrize(
    ("stored", "fresh", "same"),
    [
        ("gap  2.2e-16", "gap -4.4e-15", True),
        ("gap 0.0e+00", "gap 1.1e-16", True),
        ("[-0.000  1.5]", "[ 0.000  1.5]", True),
        ("gap 2.2e-10", "gap 2.3e-10", False),
        ("gap 2.2e-16", "gap 2.2e-09", False),
        ("-0.001", " 0.001", False),
    ],
)
def test_nbval_overlooks_rounding_errors_only(stored, fresh, same):
    for pattern, replacement in runpy.run_path(CHAPTERS / "conftest.py")["ROUNDING"].items():
        stored, fresh = (re.sub(pattern, replacement, text) for text in (stored, fresh))
    assert (stored == fresh) == same


def article(skeleton, folder, **settings):
    html, warnings = preview.build(skeleton[1], NAME, folder, **settings)
    assert warnings == []
    return BeautifulSoup(html.read_text("utf-8"), "html.parser").article


def test_the_page_is_numbered_by_its_file_name_and_folds_its_solutions(skeleton, tmp_path):
    page = article(skeleton, tmp_path)
    text = " ".join(page.get_text().split())
    for twice in ("Figure 42.1", "(42.1)", "Theorem 42.1", "Algorithm 42.1", "Exercise 42.1"):
        assert text.count(twice) >= 2, f"{twice} should number its item and the reference to it"
    for once in ("42. Rayleigh quotients", "42.2. Exercises", "Section 42.1", "Chapter 7"):
        assert once in text
    assert page.select_one("figure img")["alt"].startswith("One period")

    statement, solution = page.select(".exercise")[1].text, page.select(".solution.dropdown")[1].text
    assert "YOUR CODE HERE" in statement and "rho =" not in statement
    assert "rho =" in solution and "all checks passed" in solution and "[0. 2.]" in solution
    assert "BEGIN SOLUTION" not in text


def test_one_setting_leaves_the_solutions_off_the_page(skeleton, tmp_path):
    text = article(skeleton, tmp_path, hide_solutions=True).get_text()
    assert "YOUR CODE HERE" in text
    for secret in ("rho =", "quotient rule", "[0. 2.]"):
        assert secret not in text

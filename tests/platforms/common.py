"""What the tests with Colab's versions and those at our floors share."""

import re
import sys
import tomllib
from pathlib import Path

import nbformat
import pytest

from tests.environments import execute
from tools.cells import ROOT, WIDGET, chapters, read, tags
from tools.handouts import handout

COLAB = Path(__file__).with_name("colab.txt")
PINS = re.findall(r"^[^#\s]+", COLAB.read_text("utf-8"), re.MULTILINE)
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]

# Old versions have no wheels for a new Python, and Python has a floor too.
oldest_python = pytest.mark.skipif(
    PROJECT["requires-python"] != ">={}.{}".format(*sys.version_info),
    reason="the old versions are tried on the oldest Python that we support",
)


def run_notebook(home, notebook, folder):
    return execute(home, nbformat.writes(notebook).encode(), folder)


def shown(cells):
    """List the kinds of data in each picture, widget or value that the cells display."""
    return [set(output.data) for cell in cells for output in cell.outputs if "data" in output]


def assert_chapter_runs(home, number, folder):
    """Run a chapter as it is downloaded: each check fails on the blank, and passes on the solution."""
    source = read(chapters()[number - 1])
    cells = run_notebook(home, handout(source, solutions=True), folder)
    checks = sum("check" in tags(cell) for cell in source.cells)
    outputs = [output for cell in cells for output in cell.outputs]
    failures = [output for output in outputs if output.output_type == "error"]
    assert [failure.ename for failure in failures] == ["CheckFailed"] * checks, failures
    assert sum("all checks passed" in output.get("text", "") for output in outputs) == checks
    complaints = [output.text for output in outputs if output.get("name") == "stderr"]
    assert not complaints, complaints
    assert {"image/svg+xml", WIDGET} <= set().union(*shown(cells))

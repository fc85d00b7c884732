"""The build runs notebooks side by side, and each page gets its own outputs and errors."""

import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tools.cells import ROOT
from tools.kernels import KERNELS
from tools.notebooks import METADATA

MEET = """import pathlib, time
pathlib.Path("{}").touch()
while not pathlib.Path("{}").exists():
    time.sleep(0.05)
"""


@pytest.mark.skipif(KERNELS < 2, reason="this machine has one core")
def test_two_notebooks_that_wait_for_each_other_both_finish(tmp_path):
    code = {
        "index": MEET.format("a", "b") + "print(1111 * 7)",
        "other": MEET.format("b", "a") + "print(1111 * 8)\n1 / 0",
    }
    for name, source in code.items():
        cells = [new_markdown_cell(f"# {name}"), new_code_cell(source)]
        nbformat.write(new_notebook(cells=cells, metadata=METADATA), tmp_path / f"{name}.ipynb")
    settings = ["extensions=myst_nb,tools.kernels", "nb_execution_mode=force", "nb_execution_timeout=120"]
    command = [sys.executable, "-m", "sphinx", "-qC", *(f"-D{setting}" for setting in settings)]
    done = subprocess.run([*command, tmp_path, tmp_path / "out"], cwd=ROOT, capture_output=True, text=True)
    index, other = ((tmp_path / "out" / f"{name}.html").read_text("utf-8") for name in code)
    assert "7777" in index and "8888" not in index
    assert "8888" in other and "ZeroDivisionError" in other
    [failure] = [line for line in done.stderr.splitlines() if "Executing notebook failed" in line]
    assert "other.ipynb" in failure

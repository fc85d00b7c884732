"""What differs between readers' machines: encodings, where Chrome lives, and how slow the fonts are."""

import ast
import os
import shutil
import sys

import nbformat
import pytest
import yaml
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from tests.environments import run
from tools.cells import ROOT
from tools.notebooks import METADATA
from tools.widget_shot import find_chromium


def relies_on_the_locale(call):
    """Say whether a call reads or writes a text file, or pipes text to a program, with no encoding."""
    name = getattr(call.func, "attr", None) or getattr(call.func, "id", None)
    keywords = {keyword.arg for keyword in call.keywords}
    binary = any("b" in str(getattr(mode, "value", "")) for mode in call.args[1:2])
    return "encoding" not in keywords and (
        (name, len(call.args)) in [("read_text", 0), ("write_text", 1)]
        or (name == "open" and isinstance(call.func, ast.Name) and not binary)
        or {"input", "text"} <= keywords
    )


def lines_that_rely_on_the_locale(source):
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    return sorted(call.lineno for call in calls if relies_on_the_locale(call))


def test_all_text_has_its_encoding_named():
    bad = "p.read_text()\np.write_text(t)\nopen(p, 'w')\nrun(c, input=t, text=True)\n"
    good = "p.read_text('utf-8')\np.write_text(t, encoding='utf-8')\nopen(p, 'xb')"
    assert lines_that_rely_on_the_locale(bad + good) == [1, 2, 3, 4]
    files = [file for folder in ("eigsdp", "tests", "tools") for file in (ROOT / folder).rglob("*.py")]
    found = {file: lines_that_rely_on_the_locale(file.read_text("utf-8")) for file in files}
    assert {file: lines for file, lines in found.items() if lines} == {}


@pytest.mark.parametrize(
    ("variable", "place"),
    [
        ("HOME", "Applications/Google Chrome.app/Contents/MacOS/Google Chrome"),
        ("PROGRAMFILES", "Google/Chrome/Application/chrome.exe"),
        ("LOCALAPPDATA", "Google/Chrome/Application/chrome.exe"),
    ],
)
def test_chrome_is_found_where_its_installer_puts_it(tmp_path, monkeypatch, variable, place):
    monkeypatch.setattr(shutil, "which", lambda name: name if name == str(tmp_path / place) else None)
    assert find_chromium() is None
    monkeypatch.setenv(variable, str(tmp_path))
    assert find_chromium() == str(tmp_path / place)


@pytest.mark.skipif(os.name == "nt", reason="the slow font scan is a shell script")
def test_a_first_build_names_each_notebook_and_warns_of_nothing(tmp_path):
    """Matplotlib asks fc-list twice, and complains if its scan takes five seconds."""
    book, programs = tmp_path / "book", tmp_path / "bin"
    for folder in ("_static", "runner", "tools"):
        shutil.copytree(ROOT / folder, book / folder)
    programs.mkdir()
    (programs / "fc-list").write_text("#!/bin/sh\nsleep 3\necho --format\n", "utf-8")
    (programs / "fc-list").chmod(0o755)
    config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))
    config["sphinx"]["config"].update(write_downloads=False, run_in_page=False)
    del config["sphinx"]["local_extensions"]["tools.reference"]
    (book / "_config.yml").write_text(yaml.safe_dump(config), "utf-8")
    (book / "_toc.yml").write_text("format: jb-book\nroot: one\nchapters: [file: two]", "utf-8")
    for name in ("one", "two"):
        cells = [new_markdown_cell(f"# {name}"), new_code_cell("import matplotlib.font_manager")]
        nbformat.write(new_notebook(cells=cells, metadata=METADATA), book / f"{name}.ipynb")

    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", "-qW", "."]
    path = os.pathsep.join([str(programs), os.environ["PATH"]])
    done = run(*command, cwd=book, PATH=path, MPLCONFIGDIR=tmp_path / "matplotlib")
    assert done.returncode == 0, done.stderr
    assert {"[ 1/2] Running one.ipynb", "[ 2/2] Running two.ipynb"} <= set(done.stdout.splitlines())
    assert [line for line in done.stderr.splitlines() if "font cache" not in line] == []

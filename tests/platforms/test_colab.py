"""Our first cell, the widgets and two chapters, in an environment with Colab's versions."""

import shutil

import pytest
from nbformat.v4 import new_code_cell, new_notebook

from eigsdp import __version__, widgets
from tests.environments import commit_all, create, errors, install, versions
from tests.platforms.common import COLAB, PINS, assert_chapter_runs, oldest_python, run_notebook, shown
from tools.cells import WIDGET
from tools.handouts import for_colab
from tools.notebooks import METADATA
from tools.wheel import copy_source

pytestmark = oldest_python


@pytest.fixture(scope="module")
def colab(tmp_path_factory):
    """An environment with Colab's versions after our first cell has run, and what it held before."""
    if not shutil.which("git"):
        pytest.skip("the first cell installs with git")
    folder = tmp_path_factory.mktemp("colab")
    home = create(folder / "env")
    install(home, "pip", "--requirement", COLAB, constraints=COLAB)
    before = versions(home)
    copy_source(folder / "source")
    commit = commit_all(folder / "source")
    notebook = for_colab(new_notebook(metadata=METADATA), (folder / "source").as_uri(), commit)
    [cell] = run_notebook(home, notebook, folder / "install")
    assert f"eigsdp=={__version__}" in versions(home), cell.outputs
    return home, before


def test_our_install_changes_none_of_colabs_packages(colab):
    home, before = colab
    assert set(PINS) <= before
    assert versions(home) ^ before == {f"eigsdp=={__version__}"}


def test_colab_shows_every_widget_with_its_html(colab, tmp_path):
    sources = [f"from eigsdp import widgets\nwidgets.{name}()" for name in widgets.__all__]
    notebook = new_notebook(cells=list(map(new_code_cell, sources)), metadata=METADATA)
    cells = run_notebook(colab[0], notebook, tmp_path / "widgets")
    assert [(cell.source, cell.outputs) for cell in cells if errors(cell)] == []
    assert shown(cells) == [{WIDGET, "text/html", "text/plain"}] * len(sources)


@pytest.mark.parametrize("number", [1, 8])
def test_colab_runs_a_chapter(colab, number, tmp_path):
    assert_chapter_runs(colab[0], number, tmp_path / "chapter")

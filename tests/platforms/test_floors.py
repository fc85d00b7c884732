"""The quick tests and a chapter, with the least versions that pyproject.toml allows."""

import sys

import pytest
from packaging.requirements import Requirement

from tests.environments import create, install, output, python
from tests.platforms.common import PINS, PROJECT, assert_chapter_runs, oldest_python
from tools.cells import ROOT
from tools.wheel import build_wheel

pytestmark = oldest_python

#: The tests that run at the floors, with the examples in the package's docstrings.
QUICK = [
    *("eigsdp", "--ignore=eigsdp/cvxpy"),
    *(f"tests/{folder}" for folder in ("core", "examples", "linalg", "plots", "sdpa")),
    *(f"tests/widgets/test_{name}.py" for name in ("cones", "values", "widget")),
    *(f"tests/test_{name}.py" for name in ("api", "auto", "cli", "inputs", "public")),
]


@pytest.fixture(scope="module")
def floors(tmp_path_factory):
    """An environment with the wheel and exactly the least version of everything that it asks for."""
    folder = tmp_path_factory.mktemp("floors")
    least = {}
    for line in [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["book"]]:
        requirement = Requirement(line)
        [floor] = [bound.version for bound in requirement.specifier if bound.operator == ">="]
        least[requirement.name] = floor
    # All else keeps Colab's version, so that a new release of something cannot break this environment.
    others = [pin for pin in PINS if Requirement(pin).name not in least]
    pins = [*(f"{name}=={version}" for name, version in least.items()), *others]
    (folder / "pins.txt").write_text("\n".join(pins), "utf-8")
    build_wheel(folder)
    [wheel] = folder.glob("*.whl")
    home = create(folder / "env")
    tools = ["nbclient", "networkx", "pandas", "pytest"]
    install(home, f"{wheel}[book]", *tools, constraints=folder / "pins.txt")
    return home


def test_the_quick_tests_pass_at_the_floors(floors):
    options = [
        "--override-ini=addopts=",
        "--import-mode=importlib",
        "--doctest-modules",
        "-p",
        "no:cacheprovider",
    ]
    output(python(floors), "-m", "pytest", *options, "--quiet", "--disable-warnings", *QUICK, cwd=ROOT)


def test_a_chapter_runs_at_the_floors(floors, tmp_path):
    assert_chapter_runs(floors, 8, tmp_path / "chapter")


def test_the_least_threadpoolctl_sees_as_many_thread_pools_as_ours(floors):
    code = "import scipy.linalg, threadpoolctl; print(len(threadpoolctl.threadpool_info()))"
    least, ours = (output(program, "-c", code, cwd=floors) for program in (python(floors), sys.executable))
    assert int(least) >= int(ours)

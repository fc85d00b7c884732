"""The package's layers import only downward."""

import ast
from pathlib import Path

import pytest

import eigsdp

PACKAGE = Path(eigsdp.__file__).parent
LAYERS = [
    {"linalg"},
    {"core"},
    {"interior", "spectral"},
    {"__init__", "__main__", "api", "auto", "cli", "driver", "examples", "methods", "progress", "sdpa"}
    | {"cvxpy", "modelling", "threads"},
    {"exercises", "plots", "widgets"},
]
HEIGHT = {part: height for height, layer in enumerate(LAYERS) for part in layer}


def imported_parts(source):
    """Return the parts of the package that some code imports, inside functions too."""
    names = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            names += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, "imports are absolute"
            names += [f"{node.module}.{alias.name}" for alias in node.names]
    paths = [[*name.split("."), "__init__"] for name in names]
    return {path[1] if path[1] in HEIGHT else "__init__" for path in paths if path[0] == "eigsdp"}


def imports_of(part):
    files = [*PACKAGE.glob(f"{part}.py"), *PACKAGE.glob(f"{part}/**/*.py")]
    return set().union(*(imported_parts(file.read_text("utf-8")) for file in files))


def test_every_form_of_import_is_seen():
    source = "import numpy, eigsdp.api\nfrom eigsdp import solve, plots\ndef f(): from eigsdp.core import x"
    assert imported_parts(source) == {"api", "__init__", "plots", "core"}


def test_every_part_has_a_layer():
    assert {file.relative_to(PACKAGE).parts[0].removesuffix(".py") for file in PACKAGE.rglob("*.py")} == {
        *HEIGHT
    }


@pytest.mark.parametrize("part", sorted(HEIGHT))
def test_no_import_goes_upward(part):
    assert not {other for other in imports_of(part) if HEIGHT[other] > HEIGHT[part]}


def test_the_two_families_of_methods_are_independent():
    assert "spectral" not in imports_of("interior")
    assert "interior" not in imports_of("spectral")

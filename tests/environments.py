"""Python environments apart from the one that runs the tests, and notebooks run in them."""

import os
import re
import subprocess
import sys

import pytest

from tools.cells import ROOT, code_cells, read

# The command of nbclient would read the notebook in the locale's encoding.
EXECUTE = """
import nbclient, nbformat
notebook = nbformat.read("saved.ipynb", as_version=4)
nbformat.write(nbclient.execute(notebook, allow_errors=True, timeout=300), "saved.ipynb")
"""


def run(*command, cwd, **variables):
    """Run a command that sees neither this checkout nor your Jupyter settings."""
    ours = ("PYTHONPATH", "VIRTUAL_ENV", "JUPYTER", "GIT_", "PYTEST_")
    environment = {name: value for name, value in os.environ.items() if not name.startswith(ours)}
    environment |= {name: str(value) for name, value in variables.items()}
    return subprocess.run(
        command, cwd=cwd, env=environment, capture_output=True, encoding="utf-8", errors="replace"
    )


def output(*command, cwd, **variables):
    """Run a command that must succeed, and return what it prints."""
    done = run(*command, cwd=cwd, **variables)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def create(home):
    """Make an empty environment."""
    output(sys.executable, "-m", "venv", "--without-pip", home, cwd=home.parent)
    return home


def python(home):
    return home / ("Scripts" if os.name == "nt" else "bin") / "python"


def install(home, *requirements, constraints=ROOT / "requirements.txt"):
    """Install from the package index. Without one the test is skipped, except in CI."""
    command = [sys.executable, "-m", "uv", "pip", "install", "--python", home]
    done = run(*command, "--constraint", constraints, *requirements, cwd=home)
    offline = re.search("error sending request|dns error|connectivity is disabled", done.stderr)
    if done.returncode and offline and not os.environ.get("CI"):
        pytest.skip(f"no package index is reachable: {done.stderr.strip()}")
    assert done.returncode == 0, done.stderr


def versions(home):
    """List what is installed, as lines ``name==version``."""
    command = [sys.executable, "-m", "uv", "pip", "list", "--format=freeze", "--python", home]
    return set(output(*command, cwd=home).split())


def execute(home, data, folder):
    """Run a notebook in an empty folder, going on after errors. Return its code cells."""
    folder.mkdir()
    (folder / "saved.ipynb").write_bytes(data)
    settings = dict.fromkeys(("JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "IPYTHONDIR"), home / "settings")
    output(python(home), "-c", EXECUTE, cwd=folder, **settings)
    return code_cells(read(folder / "saved.ipynb"))


def errors(cell):
    return [output.ename for output in cell.outputs if output.output_type == "error"]


def commit_all(folder):
    """Make a folder a git repository with one more commit, and return its name."""
    author = ["-c", "user.name=Reader", "-c", "user.email=reader@example.org", "-c", "commit.gpgsign=false"]
    for command in (["init"], ["add", "--all"], [*author, "commit", "--allow-empty", "--message=All"]):
        output("git", *command, cwd=folder)
    return output("git", "log", "-1", "--format=%H", cwd=folder).strip()

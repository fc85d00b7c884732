"""Installed away from the checkout, the command solves a file."""

import json
import os
import shutil
import subprocess
import sys
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

from tools.wheel import copy_source

ROOT = Path(__file__).resolve().parents[1]

# The max-cut relaxation of a triangle. Three unit vectors at 120 degrees give its optimum, 9/4.
TRIANGLE = """3
1
3
1 1 1
0 1 1 1 0.5
0 1 2 2 0.5
0 1 3 3 0.5
0 1 1 2 -0.25
0 1 1 3 -0.25
0 1 2 3 -0.25
1 1 1 1 1
2 1 2 2 1
3 1 3 3 1
"""


def run(*command, cwd):
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install_and_solve(requirement, folder):
    """Install into a new environment, which borrows the dependencies and pip from this one."""
    home = folder / "env"
    venv.create(home)
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    # Python skips the .pth files of a folder that is added in this way, so the checkout stays unseen.
    Path(paths["purelib"], "borrowed.pth").write_text(sysconfig.get_path("purelib"), "locale")
    python, command = (Path(paths["scripts"], name) for name in ("python", "eigsdp"))
    options = ["--no-deps", "--no-index", "--no-build-isolation", "--ignore-installed"]
    run(python, "-m", "pip", "install", *options, requirement, cwd=folder)
    assert run(python, "-c", "import eigsdp; print(eigsdp.__file__)", cwd=folder).startswith(str(home))

    (folder / "triangle.dat-s").write_text(TRIANGLE, "utf-8")
    result = json.loads(run(command, "triangle.dat-s", "--json", cwd=folder))
    assert result["status"] == "optimal"
    assert result["objective"] == pytest.approx(9 / 4, abs=1e-5)


def test_wheel(tmp_path):
    source = tmp_path / "source"
    copy_source(source)
    files = {file.relative_to(source).as_posix() for file in source.glob("eigsdp/**/*") if file.is_file()}
    run(sys.executable, "-m", "build", "--wheel", "--no-isolation", cwd=source)
    [wheel] = source.glob("dist/*.whl")
    with zipfile.ZipFile(wheel) as archive:
        assert files <= set(archive.namelist())
    install_and_solve(wheel, tmp_path)


@pytest.mark.skipif(
    not (shutil.which("git") and (ROOT / ".git").exists()), reason="this is not a git checkout"
)
def test_git_url(tmp_path):
    install_and_solve(f"git+{ROOT.as_uri()}", tmp_path)

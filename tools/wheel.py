"""Build the wheel of eigsdp, without the network and without a trace in the checkout."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from eigsdp import __version__
from tools.cells import ROOT

WHEEL = f"eigsdp-{__version__}-py3-none-any.whl"

#: What the wheel is made from, besides the package.
PACKAGING = [ROOT / "pyproject.toml", *ROOT.glob("README*"), *ROOT.glob("LICENSE*")]


def copy_source(folder: Path) -> None:
    """Copy all that the wheel is made from."""
    shutil.copytree(ROOT / "eigsdp", folder / "eigsdp", ignore=shutil.ignore_patterns("__pycache__"))
    for file in PACKAGING:
        shutil.copy(file, folder)


def build_wheel(folder: Path) -> None:
    """Write `WHEEL` to `folder`.

    It is built from a fresh copy, because setuptools would pack whatever an earlier build had left behind.
    """
    with tempfile.TemporaryDirectory() as source:
        copy_source(Path(source))
        command = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder.resolve()]
        done = subprocess.run(list(map(str, command)), cwd=source, capture_output=True, text=True)
    if done.returncode or not (folder / WHEEL).exists():
        raise RuntimeError(f"{WHEEL} was not built:\n{done.stdout}{done.stderr}")

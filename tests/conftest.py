import csv
from pathlib import Path

import pytest

import eigsdp


@pytest.fixture(scope="session")
def shared():
    """The folder beside the checkout that holds SDPLIB and Netlib; they are not ours to ship."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "sdplib").is_dir():
        pytest.skip("the SDPLIB and Netlib test problems are not beside the checkout")
    return folder


@pytest.fixture(scope="session")
def sdplib(shared):
    """A function from the name of an SDPLIB problem to the problem and its row of reference values."""
    with open(shared / "sdplib" / "reference.csv", newline="", encoding="utf-8") as file:
        reference = {row["name"]: row for row in csv.DictReader(file)}
    return lambda name: (eigsdp.read_sdpa(shared / "sdplib" / f"{name}.dat-s"), reference[name])

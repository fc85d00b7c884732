import csv
import os
from pathlib import Path

import pytest

import eigsdp


@pytest.fixture(scope="session")
def test_data():
    """The folder that holds SDPLIB and Netlib; they are not ours to ship."""
    if not (folder := os.environ.get("EIGSDP_TEST_DATA")):
        pytest.skip("EIGSDP_TEST_DATA does not name a folder with SDPLIB and Netlib: see docs/package.md")
    return Path(folder)


@pytest.fixture(scope="session")
def sdplib(test_data):
    """A function from the name of an SDPLIB problem to the problem and its row of reference values."""
    with open(test_data / "sdplib" / "reference.csv", newline="", encoding="utf-8") as file:
        reference = {row["name"]: row for row in csv.DictReader(file)}
    return lambda name: (eigsdp.read_sdpa(test_data / "sdplib" / f"{name}.dat-s"), reference[name])

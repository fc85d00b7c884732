import os
import shutil
import subprocess

import numpy as np
import pytest
from scipy.linalg import block_diag

from eigsdp import LP, SDP, examples, read_sdpa, write_sdpa

BLOCKS = SDP(
    block_diag([[0.1, 1 / 3], [1 / 3, 0]], 5e-324, 0, [[0, 0, 1e300], [0, 1, 0], [1e300, 0, 0]], -2),
    [np.eye(8), np.diag(np.arange(8))],
    [np.pi, 0],
    "max",
    name='two\nlines, "quotes" and \u00e9',
)


def assert_same(problem, copy):
    assert copy.sense == "max"
    assert np.array_equal(copy.b, problem.b)
    for ours, theirs in zip([problem.sign * problem.C, *problem.A], [copy.C, *copy.A], strict=True):
        assert (ours != theirs).nnz == 0


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ["p.dat-s", "p.dat-s.gz"])
@pytest.mark.parametrize(
    "problem",
    [
        BLOCKS,
        examples.planted(4, 3, sense="min").problem,
        LP([[1, 2]], [3], [4, 5]).sdp,
    ],
)
def test_the_round_trip_is_exact(tmp_path, problem, name):
    write_sdpa(problem, tmp_path / name)
    assert_same(problem, read_sdpa(tmp_path / name))


@pytest.mark.parametrize(
    ("A", "b", "message"), [([], [], "without constraints"), ([[[1]], [[0]]], [1, 0], r"A\[1\] is zero")]
)
def test_what_other_solvers_refuse_is_written_with_a_warning(tmp_path, A, b, message):
    problem = SDP([[-1]], A, b, "max")
    with pytest.warns(UserWarning, match=message):
        write_sdpa(problem, tmp_path / "p")
    assert_same(problem, read_sdpa(tmp_path / "p"))


@pytest.mark.parametrize(
    ("name", "title"),
    [("a" * 99, "a" * 60), ("я" * 43, r"\u044f" * 10), ("a" + "𝒜" * 60, "a" + r"\U0001d49c" * 5)],
    ids=["Latin", "Cyrillic", "script"],
)
def test_the_title_is_short_in_bytes(tmp_path, name, title):
    write_sdpa(SDP([[1]], [[[1]]], [1], "max", name=name), tmp_path / "p")
    assert (tmp_path / "p").read_text("ascii").splitlines()[0] == f'"{title}'


def test_blocks_are_declared(tmp_path):
    write_sdpa(BLOCKS, tmp_path / "p")
    assert (tmp_path / "p").read_text("utf-8").splitlines()[1:4] == ["2", "4", "2 -2 3 -1"]


@pytest.mark.parametrize("name", ["control1", "truss1", "mcp124-1"])
def test_sdplib_round_trips(tmp_path, sdplib, name):
    problem, _ = sdplib(name)
    write_sdpa(problem, tmp_path / "p")
    assert_same(problem, read_sdpa(tmp_path / "p"))


def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError("no space left")

    (tmp_path / "p").write_text("old", "utf-8")
    with pytest.raises(ValueError, match="real numbers only"):
        write_sdpa(examples.planted(3, 2, hermitian=True).problem, tmp_path / "p")
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(OSError, match="no space"):
        write_sdpa(BLOCKS, tmp_path / "p")
    assert [(file.name, file.read_text("utf-8")) for file in tmp_path.iterdir()] == [("p", "old")]


@pytest.mark.skipif(not shutil.which("csdp"), reason="CSDP is not installed")
def test_csdp_reads_what_we_write(tmp_path):
    known = examples.planted(4, 3, 2, sense="min")
    write_sdpa(known.problem, tmp_path / "p.dat-s")
    output = subprocess.check_output(["csdp", "p.dat-s"], cwd=tmp_path, text=True)
    assert float(output.split("Dual objective value:")[1].split()[0]) == pytest.approx(
        -known.optimum, abs=1e-6
    )

"""Seeded properties of the reader and the writer."""

import gzip

import numpy as np
import pytest
from scipy.linalg import block_diag

from eigsdp import read_sdpa, write_sdpa


def random_file(rng):
    """Return the text of a problem in a random dialect, its dense matrices and its vector."""
    sizes, m = rng.choice([-3, -1, 1, 2, 4], rng.integers(1, 4)), rng.integers(1, 4)
    c = rng.standard_normal(m) * 10.0 ** rng.integers(-9, 9, m)
    gap, exponent = rng.choice([" ", "\t", ", ", "   "]), rng.choice(list("eEdD"))

    def number(value):
        return f"{value:+.17e}".replace("e", exponent)

    matrices, entries = [], []
    for k in range(m + 1):
        blocks = [np.zeros((abs(size), abs(size))) for size in sizes]
        for index, (size, block) in enumerate(zip(sizes, blocks, strict=True)):
            for i, j in zip(*np.triu_indices(abs(size)), strict=True):
                if (size > 0 or i == j) and rng.random() < 0.6:
                    block[i, j] = block[j, i] = rng.standard_normal()
                    place = rng.permutation([i + 1, j + 1])
                    entries.append(gap.join([*map(str, [k, index + 1, *place]), number(block[i, j])]))
        matrices.append(block_diag(*blocks))
    header = ['"title', f"{m} = mDIM", str(len(sizes)), gap.join(map(str, sizes))]
    header.append("{" + rng.choice([gap, "\n"]).join(map(number, c)) + "}")
    return rng.choice(["\n", "\r\n", "\n\n"]).join([*header, *rng.permutation(entries)]), matrices, c


@pytest.mark.filterwarnings("ignore:.*CSDP refuses")
@pytest.mark.parametrize("seed", range(4))
def test_any_dialect_reads_exactly_and_round_trips(tmp_path, seed):
    rng, path = np.random.default_rng(seed), tmp_path / "p"
    for _ in range(25):
        text, matrices, c = random_file(rng)
        raw = text.encode(rng.choice(["utf-8", "utf-8-sig", "utf-16"]))
        path.write_bytes(gzip.compress(raw) if rng.random() < 0.3 else raw)
        for _ in range(2):
            problem = read_sdpa(path)
            assert np.array_equal([M.toarray() for M in [problem.C, *problem.A]], matrices)
            assert np.array_equal(problem.b, c)
            write_sdpa(problem, path)


def test_a_damaged_file_is_read_or_refused_with_a_line_number(tmp_path):
    rng, refusals = np.random.default_rng(0), []
    for _ in range(400):
        raw = bytearray(random_file(rng)[0].encode())
        at = rng.integers(len(raw))
        raw[at : at + rng.choice([0, 1, 5, 1000])] = rng.choice(
            list(b"09 .,-e\n{x\0\xff"), rng.integers(3)
        ).tolist()
        (tmp_path / "p").write_bytes(raw)
        try:
            read_sdpa(tmp_path / "p")
        except ValueError as error:
            refusals.append(str(error))
    assert len(refusals) > 100
    assert all(", line " in message for message in refusals)

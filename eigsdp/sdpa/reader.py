"""Read SDPA sparse format.

After any comments, a file gives m, the number of blocks, the block sizes (negative for a diagonal block) and
the vector c. Each further line ``k block i j value`` gives one entry of the matrix F_k. The problem is to
maximize ⟨F_0, X⟩ subject to ⟨F_k, X⟩ = c_k and X ⪰ 0.
"""

import os
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, islice
from pathlib import Path

import numpy as np
from scipy import sparse

from eigsdp.core import memory
from eigsdp.core.operators import Constraints
from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array
from eigsdp.sdpa.text import FormatError, Line, decode, numbered_lines

#: SCIP-SDP adds conditions in what others take for comments: a heading, then lines such as ``*3``.
_SECTION = re.compile(r"\*[ \t]*(INTEGER|RANK1)\b.*\s+\*[ \t]*[0-9]+[ \t,;]*($|\*)", re.I | re.M)
_CONDITIONS = {"INTEGER": "some entries of y be whole numbers", "RANK1": "some blocks of S have rank 1"}


def read_sdpa(path: str | os.PathLike[str]) -> SDP:
    """Read a file in SDPA sparse format (``.dat-s``), gzipped or not.

    An entry may be in either triangle, and may be repeated with the same value.

    Here, as in CSDP, the primal problem is the one in X. SDPA and SDPLIB call that one the dual, so their
    "primal infeasible" is our `dual_infeasible`, and the other way round.

    Returns
    -------
    SDP
        In the sense "max", and named after the file.

    Raises
    ------
    ValueError
        With the line number and the cause, if the file is not a valid problem.

    Warns
    -----
    UserWarning
        If the file has a section ``*INTEGER`` or ``*RANK1``. The problem is then its relaxation, without
        those conditions.
    """
    if not isinstance(path, str | os.PathLike):
        raise TypeError(f"path must be the name of a file, not {type(path).__name__}")
    file = Path(path)
    try:
        text = decode(file.read_bytes())
        lines = text.split("\n")
        header = _header(lines)
        problem = _assemble(
            header, _entries(lines, header), file.name.removesuffix(".gz").removesuffix(".dat-s")
        )
    except FormatError as error:
        raise ValueError(f"{file}, line {error.line}: {error.cause}") from None
    for section in dict.fromkeys(match[1].upper() for match in _SECTION.finditer(text)):
        warnings.warn(
            f"{file}: the section *{section} asks that {_CONDITIONS[section]}. This is ignored, so what is "
            "solved is the relaxation, whose optimal value is only a lower bound",
            stacklevel=2,
        )
    return problem


@dataclass(frozen=True)
class _Header:
    c: Array
    sizes: Array
    end: int  # the number of its last line


def _header(lines: list[str]) -> _Header:
    source = numbered_lines(lines)
    first = next((line for line in source if line.values), None)  # what comes before it is a title
    if first is None:
        raise FormatError(1, "there are no numbers; this is not a file in SDPA sparse format")
    source = chain([first], source)
    (m,), last = _take(source, 1, "the number of constraints", first, whole=True, alone=True)
    if m < 0:
        raise last.error("the number of constraints is negative")
    (count,), last = _take(source, 1, "the number of blocks", last, whole=True, alone=True)
    if count < 1:
        raise last.error("there must be at least one block")
    sizes, last = _take(source, int(count), "the block sizes", last, whole=True)
    if not sizes.all():
        raise last.error("a block has size 0")
    try:
        order = abs(sizes).sum()
        memory.require(memory.PER_ROW * order, f"a problem of order {order:,.0f}", "check the block sizes")
    except ValueError as error:
        raise FormatError(last.number, str(error)) from None
    c, last = _take(source, int(m), "the vector c", last)
    return _Header(c, sizes.astype(np.int64), last.number)


def _take(
    source: Iterator[Line], count: int, what: str, last: Line, whole: bool = False, alone: bool = False
) -> tuple[Array, Line]:
    """Read `count` numbers that fill one or more lines. A remark, as in ``2 = mDIM``, may follow them."""
    values: list[float] = []
    while len(values) < count:
        line = next(source, None)
        if line is None:
            raise FormatError(last.number, f"the file ends after {len(values)} of {count} numbers for {what}")
        last = line = line.without_remark(count - len(values), alone=alone)
        values += line.values
        if len(values) > count or line.has_decimal_comma:
            raise line.error(
                f"expected {count} number{'s' * (count > 1)} for {what}, but found {len(values)}"
            )
        if line.words:
            raise line.error(f"{line.words[0][:20]!r} in {what} is not a number")
        if not np.isfinite(line.values).all() or (whole and any(v != int(v) for v in line.values)):
            raise line.error(f"expected {'whole' if whole else 'finite'} numbers for {what}")
    return np.array(values), last


def _entries(lines: list[str], header: _Header) -> tuple[Array, Array, Array, Array]:
    """Return the distinct entries of the upper triangles, as arrays (k, row, column, value)."""
    try:
        return _distinct(_table(lines, header.end), lines, header)
    except FormatError:
        if _looks_dense(lines, header):
            first = next(numbered_lines(lines, header.end))
            raise FormatError(
                first.number,
                "whole matrices follow, so this is the dense SDPA format (.dat); "
                "only the sparse format (.dat-s) is read, with one line 'k block i j value' an entry",
            ) from None
        raise


def _table(lines: list[str], start: int) -> Array:
    """Return the five numbers of each entry line."""
    if next(numbered_lines(lines, start), None) is None:
        return np.empty((0, 5))
    try:  # Most files are plain, and NumPy reads those ten times as fast as the loop below.
        table = np.loadtxt(islice(lines, start, None), comments=None, ndmin=2)
        if table.shape[1] == 5 and np.isfinite(table).all():
            return table
    except ValueError:
        pass
    return np.fromiter(map(_five_numbers, numbered_lines(lines, start)), dtype=np.dtype((float, 5)))


def _five_numbers(line: Line) -> list[float]:
    if line.words:
        raise line.error(f"{line.words[0][:20]!r} is not a number")
    if len(line.values) != 5 or line.has_decimal_comma:
        problem = "is cut short" if len(line.values) < 5 else "has too many numbers"
        raise line.error(f"the line {problem}; an entry is 'k block i j value'")
    if not np.isfinite(line.values).all():
        raise line.error("a number is too large")
    return line.values


def _distinct(table: Array, lines: list[str], header: _Header) -> tuple[Array, Array, Array, Array]:
    def line_of(entry: int) -> Line:
        return next(islice(numbered_lines(lines, header.end), entry, None))

    def refuse(bad: Array, cause: str) -> None:
        if bad.any():
            raise line_of(int(bad.argmax())).error(cause)

    k, block, i, j, value = table.T
    m, sizes = header.c.size, header.sizes
    refuse((table[:, :4] % 1 != 0).any(axis=1), "k, block, i and j must be whole numbers")
    refuse((k < 0) | (k > m), f"the matrix number must be between 0 and {m}")
    refuse((block < 1) | (block > sizes.size), f"the block number must be between 1 and {sizes.size}")
    block = block.astype(int) - 1
    i, j = np.minimum(i, j), np.maximum(i, j)
    if (outside := (i < 1) | (j > abs(sizes)[block])).any():
        which = block[outside.argmax()]
        refuse(outside, f"an index is outside block {which + 1}, which runs from 1 to {abs(sizes[which])}")
    refuse((sizes[block] < 0) & (i != j), "the entry is off the diagonal of a diagonal block")

    offset = (np.cumsum(abs(sizes)) - abs(sizes))[block] - 1
    indices = np.array([k, offset + i, offset + j], dtype=np.int64)
    order = np.lexsort(indices)
    indices, value = indices[:, order], value[order]
    repeats = np.flatnonzero((np.diff(indices) == 0).all(axis=0)) + 1
    if (clashes := repeats[value[repeats] != value[repeats - 1]]).size:
        at = clashes[order[clashes].argmin()]
        earlier = line_of(order[at - 1]).number
        raise line_of(order[at]).error(
            f"line {earlier} gave this entry another value, {float(value[at - 1])}"
        )
    k, row, col = np.delete(indices, repeats, axis=1)
    return k, row, col, np.delete(value, repeats)


def _looks_dense(lines: list[str], header: _Header) -> bool:
    """Say whether the numbers after the header are exactly those of m + 1 full matrices."""
    per_matrix = sum(size**2 if size > 0 else -size for size in map(int, header.sizes))
    found = sum(len(line.values) for line in numbered_lines(lines, header.end))
    sparse_shape = all(len(line.values) == 5 for line in islice(numbered_lines(lines, header.end), 2))
    return found == (header.c.size + 1) * per_matrix and (not sparse_shape or 5 in abs(header.sizes))


def _assemble(header: _Header, entries: tuple[Array, Array, Array, Array], name: str) -> SDP:
    k, row, col, value = entries
    off = row != col
    k, value = np.append(k, k[off]), np.append(value, value[off])
    row, col = np.append(row, col[off]), np.append(col, row[off])
    m, n, in_C = header.c.size, int(abs(header.sizes).sum()), k == 0
    C = sparse.coo_array((value[in_C], (row[in_C], col[in_C])), shape=(n, n))
    A = Constraints.from_entries(m, n, k[~in_C] - 1, row[~in_C], col[~in_C], value[~in_C])
    return SDP(C, A, header.c, "max", name=name)

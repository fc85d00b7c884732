"""Write SDPA sparse format."""

import gzip
import os
import shutil
import warnings
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from uuid import uuid4

import numpy as np

from eigsdp.core.linear import LP
from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array

#: Other solvers read a comment into a short buffer, and SDPA takes what does not fit for data.
_TITLE_BYTES = 60


def write_sdpa(problem: SDP | LP, path: str | os.PathLike[str]) -> None:
    """Write a problem in SDPA sparse format, gzipped if the name ends in ``.gz``.

    `read_sdpa` gives back exactly the same numbers. The format knows only the sense "max", so a problem in
    the sense "min" is written with −C: its X is the same, and its y and optimal value change sign. If writing
    fails, an existing file is left as it was.

    Raises
    ------
    ValueError
        If the problem is complex, which the format cannot express.

    Warns
    -----
    UserWarning
        If there is no constraint, or one whose matrix is zero. `read_sdpa` reads such a file, but CSDP
        does not.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from eigsdp import examples, read_sdpa
    >>> with TemporaryDirectory() as folder:
    ...     write_sdpa(examples.path(3), f"{folder}/three.dat-s")
    ...     read_sdpa(f"{folder}/three.dat-s")
    <SDP 'three': max, n = 3, m = 3>
    """
    problem = problem.sdp if isinstance(problem, LP) else problem
    if not isinstance(problem, SDP):
        raise TypeError(f"problem must be an SDP or LP, not {type(problem).__name__}; the path comes second")
    if problem.dtype.kind == "c":
        raise ValueError(
            "SDPA format holds real numbers only; for an equivalent real problem, replace each matrix M "
            "by [[Re M, -Im M], [Im M, Re M]] / 2"
        )
    content = "".join(f"{line}\n" for line in _lines(problem)).encode("ascii")
    _replace(Path(path), gzip.compress(content, mtime=0) if Path(path).suffix == ".gz" else content)
    if obstacle := _obstacle(problem):
        warnings.warn(f"{path} is written, but {obstacle}", stacklevel=2)


def _obstacle(problem: SDP) -> str:
    """Say what keeps other solvers from reading the file, if anything does."""
    if problem.m == 0:
        return "CSDP and SDPA refuse a problem without constraints; for them, add one such as trace X = t"
    which, _, _, value = problem.A.entries()
    if (empty := np.setdiff1d(np.arange(problem.m), which[value != 0])).size:
        return (
            f"A[{empty[0]}] is zero, and CSDP refuses such a constraint. Leave it out if b[{empty[0]}] is 0; "
            "otherwise the problem is infeasible"
        )
    return ""


def _title(name: str) -> str:
    """Return as many characters of the name as fit, on one line and escaped to ASCII."""
    escaped = [c.encode("ascii", "backslashreplace").decode() if c.isprintable() else " " for c in name]
    return max((start for start in accumulate(escaped[:_TITLE_BYTES]) if len(start) <= _TITLE_BYTES), key=len)


def _lines(problem: SDP) -> Iterator[str]:
    if problem.name:
        yield f'"{_title(problem.name)}'
    if problem.sense == "min":
        yield '"Written from a minimization: F0 = -C, and the optimal value changes sign.'
    sizes = _block_sizes(problem)
    yield from (str(problem.m), str(sizes.size), " ".join(map(str, sizes)))
    yield " ".join(map(repr, problem.b.tolist()))

    C, (which, row, col, value) = problem.C.tocoo(), problem.A.entries()
    k, value = np.append(np.zeros(C.nnz, int), which + 1), np.append(problem.sign * C.data, value)
    row, col = np.append(C.row, row), np.append(C.col, col)
    starts = np.cumsum(abs(sizes)) - abs(sizes)
    block = np.searchsorted(starts, row, side="right") - 1
    columns = (k, block + 1, row - starts[block] + 1, col - starts[block] + 1, value)
    upper = (row <= col) & (value != 0)
    for entry in zip(*(column[upper].tolist() for column in columns), strict=True):
        yield " ".join(map(repr, entry))


def _block_sizes(problem: SDP) -> Array:
    """Return the finest blocks that keep the order of the rows; a run of size 1 becomes a diagonal block."""
    index = np.arange(problem.n)
    reach = index.copy()
    for block in problem.blocks:
        reach[block[0]] = block[-1]
    sizes: list[int] = []
    for size in np.diff(np.flatnonzero(np.maximum.accumulate(reach) == index), prepend=-1):
        if size == 1 and sizes and sizes[-1] < 0:
            sizes[-1] -= 1
        else:
            sizes.append(-1 if size == 1 else size)
    return np.array(sizes)


def _replace(path: Path, content: bytes) -> None:
    """Write beside the target and rename, so that the target is either the old file or the whole new one."""
    target = path.resolve()
    if not target.parent.is_dir():
        raise FileNotFoundError(f"cannot write {path}: there is no folder {path.parent}")
    if target.exists() and not (target.is_file() and os.access(target, os.W_OK)):
        raise PermissionError(f"cannot write {path}: it is not an ordinary, writable file")
    draft = target.with_name(f".{uuid4().hex}.tmp")
    try:
        with open(draft, "xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)

"""Sparse Gaussian elimination of equalities, many pivots at a time."""

import numpy as np
from scipy import sparse

from eigsdp.linalg.types import Array, Sparse

#: A pivot is at least this fraction of the largest entry in its row.
THRESHOLD = 0.1
#: A sum below this fraction of its terms has cancelled. Left in, it would count as data in odd units.
CANCELLED = 1e-12


def eliminate(rows: Sparse, count: int) -> tuple[Sparse, Array]:
    """Use that the first `count` of some affine functions vanish, to remove variables from them all.

    A row holds a function's coefficients, and its constant last. Return the new rows, and the rows and the
    columns of the pivots. What remains of the first rows is constant, and zero if they are consistent.
    """
    names, pivots = np.arange(rows.shape[1]), [np.empty((2, 0), int)]
    while (equations := rows[:count, :-1]).count_nonzero():
        i, j = _pivots(abs(equations), np.bincount(rows.indices, minlength=rows.shape[1]))
        kept = np.setdiff1d(np.arange(rows.shape[1]), j)
        solved = sparse.diags_array(-1 / rows[i, j]) @ rows[i][:, kept]
        terms = abs(rows[:, kept]) + abs(rows[:, j]) @ abs(solved)
        rows = rows[:, kept] + rows[:, j] @ solved
        rows = sparse.csr_array(rows.multiply(abs(rows) > CANCELLED * terms))
        pivots.append(np.array([i, names[j]]))
        names = names[kept]
    return rows, np.hstack(pivots)


def _pivots(sizes: Sparse, uses: Array) -> Array:
    """Choose the rows and columns of pivots that form a diagonal matrix, in columns with few `uses`."""
    chosen, is_taken, is_touched = [], *np.zeros((2, sizes.shape[1]), bool)
    lengths = np.diff(sizes.indptr)
    for i in np.argsort(lengths, kind="stable")[np.sum(lengths == 0) :]:
        span = slice(*sizes.indptr[i : i + 2])
        columns, values = sizes.indices[span], sizes.data[span]
        fit = ~is_touched[columns] & (values >= THRESHOLD * values.max())
        if fit.any() and not is_taken[columns].any():
            j = columns[fit][np.lexsort((-values[fit], uses[columns[fit]]))[0]]
            chosen.append((i, j))
            is_taken[j] = is_touched[columns] = True
    return np.array(chosen).T

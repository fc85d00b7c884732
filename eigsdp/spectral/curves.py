"""The eigenvalues of M + tF as analytic functions of t.

Sorted eigenvalues have corners where two curves cross. The curves themselves are smooth, and so are their
eigenvectors, so we follow each eigenvector from one t to the next and let its eigenvalue come along.
"""

from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.linalg.hermitian import eigh_descending
from eigsdp.linalg.types import Array

#: Eigenvalues this close, relative to the size of the matrix, are treated as crossing.
TIE = 1e-11


def analytic_basis(M: Array, F: Array, size: float | None = None) -> tuple[Array, Array, Array]:
    """Return the eigenvalues of M, eigenvectors U that the curves of M + tF pass through, and U*FU.

    At a multiple eigenvalue, the right eigenvectors are those that also diagonalize F there. They are sorted
    by slope, the steepest rise first. `size` is the scale of the rounding errors in M.
    """
    values, U = eigh_descending(M)
    U = U.astype(np.result_type(U, F))
    rotated = U.conj().T @ F @ U
    apart = -np.diff(values) > TIE * (abs(values).max() if size is None else size)
    if not apart.all():
        for tie in np.split(np.arange(values.size), np.flatnonzero(apart) + 1):
            if tie.size > 1:
                U[:, tie] = U[:, tie] @ eigh_descending(rotated[np.ix_(tie, tie)])[1]
        rotated = U.conj().T @ F @ U
    return values, U, rotated


def eigenvalue_curves(M: Any, F: Any, t: Any) -> Array:
    """Follow the eigenvalues of M + tF through their crossings.

    Parameters
    ----------
    M, F : Hermitian matrices
    t : vector
        The parameter values, in order. They need not be close together: steps are halved where the
        eigenvectors turn quickly. An avoided crossing much narrower than a step looks like a crossing.

    Returns
    -------
    ndarray, shape (len(t), n)
        A column for each curve, the highest at ``t[0]`` first.
    """
    from scipy.optimize import linear_sum_assignment  # slow to import, and no solver needs it

    M, F, t = inputs.hermitian(M, "M").toarray(), inputs.hermitian(F, "F").toarray(), inputs.vector(t, "t")
    if M.shape != F.shape or t.size == 0:
        raise ValueError(f"M and F need one shape and t an entry, not {M.shape}, {F.shape} and {t.size}")
    size = np.linalg.norm(M) + abs(t).max() * np.linalg.norm(F)

    def follow(U: Array, start: float, end: float, halvings: int) -> tuple[Array, Array]:
        values, V, _ = analytic_basis(M + end * F, F, size)
        overlap = abs(U.conj().T @ V) ** 2
        order = linear_sum_assignment(overlap, maximize=True)[1]
        # Curves that coincide for all t have no eigenvectors of their own, so their overlaps count together.
        kept = np.sum(overlap * (abs(values[order, None] - values) <= TIE * size), axis=1)
        if kept.min() > 0.99 or halvings == 0:
            return values[order], V[:, order]
        middle = (start + end) / 2
        return follow(follow(U, start, middle, halvings - 1)[1], middle, end, halvings - 1)

    curves = np.empty((t.size, len(M)))
    curves[0], U, _ = analytic_basis(M + t[0] * F, F, size)
    for k in range(1, t.size):
        curves[k], U = follow(U, t[k - 1], t[k], 12)
    return curves

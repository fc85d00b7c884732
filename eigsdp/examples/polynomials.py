"""Chebyshev polynomials of a matrix (Example 1.2.3 of the thesis, after Toh and Trefethen)."""

from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.examples.eigenvalues import least_largest_eigenvalue
from eigsdp.linalg.types import Array

# Diagonal k lies k places above the main one, and repeats the listed values.
_DIAGONALS: dict[str, dict[int, list[complex]]] = {
    "Grcar": {-1: [-1], 0: [1], 1: [1], 2: [1], 3: [1]},
    "Ellipse": {-1: [2], 1: [3]},
    "Bull's head": {-1: [2j], 2: [1], 3: [0.7]},
    "Lemniscate1": {0: [1, -1], 1: [1]},
    "Lemniscate2": {0: [1, 5, 5], 1: [(256 / 27) ** (1 / 3)]},
}
#: The names that `chebyshev_matrix` knows.
CHEBYSHEV_MATRICES = tuple(_DIAGONALS)


def chebyshev_matrix(name: str, order: int = 48) -> Array:
    """Return one of the five banded test matrices in `CHEBYSHEV_MATRICES`."""
    diagonals = _DIAGONALS[inputs.choice(name, "name", CHEBYSHEV_MATRICES)]
    order = inputs.count(order, "order", 4)
    return np.sum([np.diag(np.resize(values, order - abs(k)), k) for k, values in diagonals.items()], axis=0)


def chebyshev(M: Any, degree: int) -> SDP:
    """Return the problem whose optimal value is the least ‖p(M)‖₂ over monic polynomials p of this degree.

    The powers of M are a badly conditioned basis, so the unknowns are coefficients in the orthonormal basis
    that Arnoldi's process makes from I, M, M², … A real M has a real best polynomial and gets one unknown for
    each coefficient; a complex M gets two. The last entry of y is the norm.

    Examples
    --------
    >>> from eigsdp import solve
    >>> round(solve(chebyshev(np.diag([-1, 0, 1]), 2)).objective, 5)  # p(t) = t² − 1/2
    0.5
    """
    M = inputs.square(M, "M").toarray()
    basis, monic = _arnoldi(M, inputs.count(degree, "degree"))
    if np.iscomplexobj(M):
        basis += [1j * B for B in basis]
    name = f"Chebyshev polynomial of degree {degree}"
    return least_largest_eigenvalue(_dilation(monic), map(_dilation, basis), name=name)


def _arnoldi(M: Array, degree: int) -> tuple[list[Array], Array]:
    """Return an orthonormal basis of the lower powers of M, and the monic p(M) that is orthogonal to it."""
    basis: list[Array] = []
    monic = np.eye(len(M), dtype=M.dtype)
    for _ in range(degree):
        basis.append(monic / np.linalg.norm(monic))
        monic = M @ monic
        before = np.linalg.norm(monic)
        for B in 2 * basis:  # twice, to keep orthogonality
            monic = monic - np.vdot(B, monic) * B
        if np.linalg.norm(monic) <= 1e-13 * before:  # we have met the minimal polynomial
            return basis, np.zeros_like(monic)
    return basis, monic


def _dilation(K: Array) -> Array:
    """Return [[0, K], [K*, 0]], whose largest eigenvalue is ‖K‖₂."""
    return np.block([[np.zeros_like(K), K], [K.conj().T, np.zeros_like(K)]])

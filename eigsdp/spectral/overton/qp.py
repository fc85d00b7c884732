"""A small dense solver for convex quadratic programs:

    minimize ⟨g, x⟩ + ½⟨x, Hx⟩  subject to  Kx = r,  Gx ≥ h.

The equations are eliminated by a singular value decomposition. A change of variables then makes the objective
a squared distance, and the dual of a least-distance problem is a nonnegative least-squares problem.
"""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import nnls

from eigsdp.linalg.types import Array

#: Singular values below this fraction of the largest belong to dependent equations.
DEPENDENT = 1e-9


@dataclass(frozen=True)
class Equations:
    """The pseudo-inverse of a matrix K, and an orthonormal basis of its null space."""

    K: Array
    inverse: Array
    null: Array

    @classmethod
    def of(cls, K: Array) -> "Equations":
        """Decompose K, whose rows may be dependent and may outnumber its columns."""
        left, sigma, right = np.linalg.svd(K, full_matrices=len(K) < K.shape[1])
        rank = int(np.sum(sigma > DEPENDENT * sigma[0]))
        return cls(K, (right[:rank].T / sigma[:rank]) @ left[:, :rank].T, right[rank:].T)

    @property
    def dependent(self) -> bool:
        """Whether the rows that are not zero are dependent."""
        return bool(self.K.any(axis=1).sum() > self.K.shape[1] - self.null.shape[1])


def quadratic_program(
    H: Array, g: Array, equations: Equations, r: Array, G: Array, h: Array, reach: float
) -> tuple[Array, Array] | None:
    """Return the minimizer and the multipliers of the equations, or None if no x meets the inequalities.

    Inconsistent equations hold in the sense of least squares. H may be singular: its eigenvalues are raised
    until the minimizer without inequalities lies within a million times `reach`, the size expected of x. That
    floor falls with the reduced gradient, so it does not slow Newton's method.
    """
    x, N, mu = equations.inverse @ r, equations.null, np.zeros(len(h))
    if N.size:
        curvature, axes = np.linalg.eigh(N.T @ H @ N)
        slope = np.linalg.norm(N.T @ (g + H @ x)) + 1e-10 * np.linalg.norm(g)
        T = N @ axes / np.sqrt(np.maximum(curvature, max(1e-6 * slope / reach, 1e-15 * curvature[-1])))
        x = x - T @ (T.T @ (g + H @ x))
        if (found := _least_distance(G @ T, h - G @ x)) is None:
            return None
        x, mu = x + T @ found[0], found[1]
    if np.any(h - G @ x > 1e-6 * reach * np.linalg.norm(G, axis=1)):
        return None
    return x, equations.inverse.T @ (g + H @ x - G.T @ mu)


def _least_distance(G: Array, h: Array) -> tuple[Array, Array] | None:
    """Return the shortest v with Gv ≥ h, and the μ ≥ 0 with v = G*μ; or None if there is no such v."""
    norms = np.linalg.norm(G, axis=1)
    mu, movable = np.zeros(len(h)), norms > 1e-12 * norms.max()
    G, h = G[movable] / norms[movable, None], h[movable] / norms[movable]
    if (size := h.max(initial=0)) <= 0:
        return np.zeros(G.shape[1]), mu
    stacked, target = np.vstack([G.T, h / size]), np.append(np.zeros(G.shape[1]), 1)
    try:
        weights, distance = nnls(stacked, target, maxiter=30 * len(h))
    except RuntimeError:  # rounding errors made the active set cycle
        return None
    if distance < 1e-7:
        return None
    binding = weights > 0
    mu[movable] = size * weights / distance**2 / norms[movable]
    return np.linalg.lstsq(G[binding], h[binding], rcond=None)[0], mu

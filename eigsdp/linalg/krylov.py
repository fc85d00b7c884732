"""Krylov spaces: orthonormal bases by Lanczos, and conjugate gradients.

The matrix K may be real or complex, and anything that has ``K @ v``.
"""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.linalg import norm

from eigsdp.linalg.types import Array, Matrix

#: A new vector this much shorter than Kv is rounding error: the space is invariant.
BREAKDOWN = 1e-13

#: An orthonormal basis, and the matrix of K in it.
Basis = tuple[Array, Array]


def _basis(K: Matrix, v: Any, steps: int) -> Array:
    """Return room for a basis of at most steps + 1 columns, with v normalized in the first."""
    v = np.asarray(v)
    if v.ndim != 1 or K.shape != (v.size, v.size):
        raise ValueError(f"K must be square and v a vector of its order, not {K.shape} and {v.shape}")
    if not 0 < norm(v) < np.inf:
        raise ValueError("the starting vector v must be finite and not zero")
    if steps < 1:
        raise ValueError(f"steps must be at least 1, not {steps}")
    V = np.zeros((v.size, min(steps, v.size) + 1), np.result_type(K.dtype, v, float), order="F")
    V[:, 0] = v / norm(v)
    return V


def lanczos(K: Matrix, v: Array, steps: int, *, reorthogonalize: bool = True) -> Basis:
    """Return V and a real tridiagonal T with K V[:, :k] = V T, for a Hermitian K.

    The orthonormal columns of V span v, Kv, K²v, ..., and T has k = steps columns and
    one more row. If the space stops growing first, T is square.

    Without `reorthogonalize` this is the bare three-term recurrence, whose vectors lose
    their orthogonality as soon as an eigenvalue of T converges.
    """
    V = _basis(K, v, steps)
    T = np.zeros((V.shape[1], V.shape[1] - 1))
    for j in range(T.shape[1]):
        w = K @ V[:, j]
        size = norm(w)
        if j > 0:
            T[j - 1, j] = T[j, j - 1]
            w = w - T[j - 1, j] * V[:, j - 1]
        T[j, j] = np.vdot(V[:, j], w).real
        w = w - T[j, j] * V[:, j]
        if reorthogonalize:
            w = w - V[:, : j + 1] @ (w.conj() @ V[:, : j + 1]).conj()
        if norm(w) <= BREAKDOWN * size:
            return V[:, : j + 1], T[: j + 1, : j + 1]
        T[j + 1, j] = norm(w)
        V[:, j + 1] = w / norm(w)
    return V, T


def conjugate_gradients(
    K: Matrix, h: Array, precondition: Callable[[Array], Array] = np.copy
) -> Iterator[tuple[Array, Array]]:
    """Yield ever better solutions z of Kz = h, from z = 0, each with its residual r.

    K is positive definite, and `precondition` solves with a positive definite matrix
    that resembles it. The caller decides when to stop.
    """
    z, r = np.zeros_like(h), h
    p = precondition(r)
    rho = np.vdot(r, p).real
    while True:
        yield z, r
        Kp = K @ p
        curvature = np.vdot(p, Kp).real
        if not (rho > 0 and curvature > 0):
            return
        t = rho / curvature
        z, r = z + t * p, r - t * Kp
        w = precondition(r)
        rho, previous = np.vdot(r, w).real, rho
        p = w + (rho / previous) * p

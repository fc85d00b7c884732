"""Damped Newton's method for a smooth convex function, and the barrier method that is built on it.

These are the plain versions, for reading and for small experiments. A function is given as a callable that
returns its value, gradient and Hessian at y, or None where y lies outside its domain.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from eigsdp.core import inputs
from eigsdp.linalg.hermitian import dense
from eigsdp.linalg.types import Array

Taylor = tuple[float, Array, Array]
Smooth = Callable[[Array], Taylor | None]

_ROUNDING = 1e-13  # a relative rise this small says nothing about a step
_SHORTEST = 2.0**-200


class Iterate(NamedTuple):
    """A point, the value and the Newton decrement there, and the step size that led to it (0 at first)."""

    y: Array
    value: float
    decrement: float
    t: float


class Round(NamedTuple):
    """The minimizer for one μ, and the number of Newton steps that found it."""

    mu: float
    y: Array
    steps: int


def newton(f: Smooth, y: Any, tol: float = 1e-6, max_iter: int = 200) -> Iterator[Iterate]:
    """Yield the iterates of damped Newton's method, until the decrement is at most `tol`.

    Parameters
    ----------
    f : callable
        Returns the value, the gradient and the positive definite Hessian, or None outside its domain.
    y : vector
        The start, inside the domain.
    tol : float
    max_iter : int
        Needing more steps than this raises a RuntimeError.
    """
    y, tol, t = inputs.vector(y, "y"), inputs.positive(tol, "tol"), 0.0
    here = f(y)
    if here is None:
        raise ValueError("the starting point y must lie strictly inside the domain")
    for _ in range(inputs.count(max_iter, "max_iter") + 1):
        value, gradient, hessian = here
        d, decrement = _direction(gradient, hessian)
        yield Iterate(y, value, decrement, t)
        if decrement <= tol:
            return
        t, allowed = 1.0, value + _ROUNDING * (1 + abs(value))
        while (here := f(y + t * d)) is None or not here[0] <= allowed - t * decrement**2 / 4:
            t /= 2
            if t < _SHORTEST:
                raise RuntimeError("no step lowers f: is its gradient right?")
        y = y + t * d
    raise RuntimeError(f"no minimum in {max_iter} steps: f may have none, or tol is below rounding errors")


def _direction(gradient: Array, hessian: Array) -> tuple[Array, float]:
    """Return the Newton direction and the decrement."""
    try:
        L = np.linalg.cholesky(hessian)
    except np.linalg.LinAlgError:
        raise ValueError("the Hessian is not positive definite, to working precision") from None
    half = np.linalg.solve(L, -gradient)
    return np.linalg.solve(L.T, half), float(np.linalg.norm(half))


def linear(b: Any) -> Smooth:
    """Return the function ⟨b, y⟩."""
    b = inputs.vector(b, "b")

    def f(y: Array) -> Taylor:
        return float(b @ _point(y, b.size)), b, np.zeros((b.size, b.size))

    return f


def log_barrier(c: Any, A: Any) -> Smooth:
    """Return the function −Σ log s_j of s = c − A*y, for a real matrix A with a row for each y_i."""
    A = inputs.matrix(A, "A").toarray()
    if np.iscomplexobj(A):
        raise ValueError("A must be real")
    c = inputs.vector(c, "c", A.shape[1], "one for each column of A")

    def barrier(y: Array) -> Taylor | None:
        s = c - _point(y, len(A)) @ A
        if not np.all(s > 0):
            return None
        B = A / s
        return -np.log(s).sum(), B.sum(axis=1), B @ B.T

    return barrier


def log_det_barrier(C: Any, A: Any) -> Smooth:
    """Return the function −log det S of S = C − Σ y_i A_i, for symmetric or Hermitian matrices."""
    C = dense(inputs.hermitian(C, "C"))
    A = [dense(inputs.hermitian(M, f"A[{i}]")) for i, M in enumerate(A)]
    if not A or any(M.shape != C.shape for M in A):
        raise ValueError(f"A must hold one or more matrices with the shape of C, {C.shape}")
    stack = np.array(A)
    return lambda y: _log_det(C - np.tensordot(_point(y, len(stack)), stack, 1), stack)


def _log_det(S: Array, A: Array) -> Taylor | None:
    """Return −log det S with its gradient and Hessian in y, where S = C − Σ y_i A_i."""
    try:
        L = np.linalg.cholesky(S)
    except np.linalg.LinAlgError:
        return None  # S is not positive definite
    inverse = np.linalg.inv(L)
    B = inverse @ A @ inverse.conj().T  # one matrix B_i for each A_i
    rows = B.reshape(len(B), -1)
    value = -2 * np.log(L.diagonal().real).sum()
    return value, np.trace(B, axis1=1, axis2=2).real, (rows @ rows.conj().T).real


def _point(y: Any, m: int) -> Array:
    return inputs.vector(y, "y", m, "one for each variable")


def penalized(f: Smooth, barrier: Smooth, mu: float) -> Smooth:
    """Return f/μ + barrier, which has the same minimizer as f + μ barrier."""
    mu = inputs.positive(mu, "mu")

    def total(y: Array) -> Taylor | None:
        if (wall := barrier(y)) is None or (cost := f(y)) is None:
            return None
        return cost[0] / mu + wall[0], cost[1] / mu + wall[1], cost[2] / mu + wall[2]

    return total


def barrier_method(
    f: Smooth, barrier: Smooth, y: Any, *, mu: float = 1.0, sigma: float = 0.1, mu_min: float = 1e-6
) -> Iterator[Round]:
    """Minimize f + μ barrier for falling μ, each time from the last minimizer, and yield each result.

    Parameters
    ----------
    f, barrier : callable
        As for `newton`. With a logarithmic barrier of order n, f(y) is within nμ of its infimum.
    y : vector
        The start, strictly feasible.
    mu, sigma, mu_min : float
        The first μ, the factor that reduces it, and the last μ.
    """
    mu, mu_min = inputs.positive(mu, "mu"), inputs.positive(mu_min, "mu_min")
    if inputs.positive(sigma, "sigma") >= 1:
        raise ValueError(f"sigma must be less than 1, not {sigma}")
    while True:
        iterates = list(newton(penalized(f, barrier, mu), y))
        y = iterates[-1].y
        yield Round(mu, y, len(iterates) - 1)
        if mu <= mu_min * (1 + 1e-9):  # repeated products miss mu_min by a rounding error
            return
        mu = max(sigma * mu, mu_min)

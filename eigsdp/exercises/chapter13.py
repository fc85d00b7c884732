"""Checks for the exercises of chapter 13."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator
from scipy import linalg

from eigsdp.exercises._judge import Answer, expect, symmetric
from eigsdp.linalg.types import Array

#: With the identity, these span the symmetric matrices of order 2.
_TRACELESS = np.array([[[1, 0], [0, -1]], [[0, 1], [1, 0]]])


def weighted_hessian(f: Answer, rng: Generator) -> None:
    """f(A, P, U, gaps, W) is the matrix H_W with ½⟨d, H_W d⟩ = ⟨W, E(d)*Γ⁻¹E(d)⟩."""
    _judge_hessian(f, rng, 2, {"The left side has a factor ½, so H_W is twice what you return.": 1})


def curvature(f: Answer, rng: Generator) -> None:
    """f(A, P, U, gaps, W) is the matrix H with ⟨d, Hd⟩ = ⟨W, E(d)*Γ⁻¹E(d)⟩."""
    _judge_hessian(f, rng, 1, {"There is no factor ½ before ⟨d, Hd⟩ here.": 2})


def _judge_hessian(f: Answer, rng: Generator, factor: int, wrong_factors: dict[str, int]) -> None:
    for A, P, U, gaps, W in _hessian_cases(rng):
        half = _half_hessian(A, P, U, gaps, W)
        slips = {
            **{hint: wrong * half for hint, wrong in wrong_factors.items()},
            "Divide by the gaps: the formula has Γ⁻¹.": factor * _half_hessian(A, P, U, 1 / gaps, W),
            "W need not be diagonal.": factor * _half_hessian(A, P, U, gaps, np.diag(np.diag(W))),
            "The weights W are missing.": factor * _half_hessian(A, P, U, gaps, np.eye(len(W))),
        }
        expect(f(A, P, U, gaps, W), factor * half, "the matrix", slips=slips)


def _hessian_cases(rng: Generator) -> Iterator[tuple[Array, ...]]:
    k, axes = int(rng.integers(1, 4)), np.eye(2, dtype=int)
    yield np.array([[[1, k], [k, 0]]]), axes[:, :1], axes[:, 1:], np.array([5]), np.array([[1]])
    for m, n, size in [(2, 3, 2), (2, 4, 2), (5, 7, 3)]:
        A, Q = np.array([symmetric(rng, n) for _ in range(m)]), np.linalg.qr(symmetric(rng, n))[0]
        gaps, root = np.sort(rng.uniform(0.5, 3, n - size)), rng.standard_normal((size, size))
        yield A, Q[:, :size], Q[:, size:], gaps, root @ root.T / np.sum(root**2)


def _half_hessian(A: Array, P: Array, U: Array, gaps: Array, W: Array) -> Array:
    X, resolvent = P @ W @ P.T, U / gaps @ U.T
    return np.array([[np.trace(X @ F @ resolvent @ G) for F in A] for G in A])


def kkt_step(f: Answer, rng: Generator) -> None:
    """f(B, values, b, H) is the d that minimizes ω + ⟨b, d⟩ + ½⟨d, Hd⟩ with Λ − Σ d_k B_k = (λ₁ + ω)I."""
    _judge_step(f, rng, 1, {"The gradient of ½⟨d, Hd⟩ is Hd, not 2Hd.": 2})


def newton_step(f: Answer, rng: Generator) -> None:
    """f(B, values, c, H) is the d that minimizes ω + ⟨c, d⟩ + ⟨d, Hd⟩ with Λ − Σ d_k B_k = ωI."""
    _judge_step(f, rng, 2, {"The gradient of ⟨d, Hd⟩ is 2Hd.": 1})


def _judge_step(f: Answer, rng: Generator, factor: int, wrong_factors: dict[str, int]) -> None:
    for B, values, b, H in _step_cases(rng):
        hessian, diagonals = factor * H, B * np.eye(len(values))
        slips = {
            **{hint: _step(B, values, b, wrong * H) for hint, wrong in wrong_factors.items()},
            "The entries off the diagonal give equations too.": _step(diagonals, values, b, hessian),
            "The step must also close the gaps between the values.": _step(B, 0 * values, b, hessian),
            "Your step doubles the gaps between the values: check a sign.": _step(B, -values, b, hessian),
            "The term of the objective that is linear in d is missing.": _step(B, values, 0 * b, hessian),
            "The objective holds ω too, with the slope 1.": _step(B, values, b + _traceless(B)[0], hessian),
        }
        # The tolerance admits a general minimizer at its default accuracy.
        expect(f(B, values, b, H), _step(B, values, b, hessian), "the step", 1e-3, slips=slips)


def _step_cases(rng: Generator) -> Iterator[tuple[Array, ...]]:
    yield np.array([[[int(rng.integers(7, 10))]]]), np.array([2]), np.array([2]), np.array([[4]])
    B = np.array([*_TRACELESS, [[3, 1], [1, 0]]])
    for values in ([1, 1], [2, 1]):
        yield B, np.array(values), np.array([1, 2, -1]), np.diag([1, 2, 3])
    for m, size in [(4, 2), (8, 3)]:
        B, root = np.array([symmetric(rng, size) for _ in range(m)]), rng.standard_normal((m, m))
        yield B, -np.sort(rng.uniform(size=size)), rng.standard_normal(m), root @ root.T + np.eye(m)


def _step(B: Array, values: Array, b: Array, H: Array) -> Array:
    """Eliminate ω by taking traces, and minimize over the null space of the equations that remain."""
    mean, K = _traceless(B)
    d = np.linalg.lstsq(K, np.diag(values - values.mean()).ravel(), rcond=1e-10)[0]
    N = linalg.null_space(K, rcond=1e-10)
    return d - N @ np.linalg.solve(N.T @ H @ N, N.T @ (b - mean + H @ d))


def _traceless(B: Array) -> tuple[Array, Array]:
    """Return the mean eigenvalue of each B_k, and a matrix with what is left of B_k in column k."""
    mean = np.trace(B, axis1=1, axis2=2) / B.shape[1]
    return mean, (B - mean[:, None, None] * np.eye(B.shape[1])).reshape(len(B), -1).T


def split(f: Answer, rng: Generator) -> None:
    """f(B, W) is the d with −Σ d_k B_k = ωI − ww*, where w is the lowest eigenvector of W."""
    cases = [(_TRACELESS + np.eye(2, dtype=int), np.array([[0, 1], [1, 1]]))]
    for weights in ([-0.2, 1.2], [-0.9, 0.1, 1.8], [0.1, 0.3, 0.6]):
        size = len(weights)
        B = np.array([symmetric(rng, size) for _ in range(size * (size + 1) // 2 - 1)])
        Q = np.linalg.qr(rng.standard_normal((size, size)))[0]
        W = Q * weights @ Q.T
        cases.append((B, (W + W.T) / 2))
    for B, W in cases:
        values, vectors = np.linalg.eigh(W)
        w, smallest = vectors[:, 0], vectors[:, np.abs(values).argmin()]
        without = np.linalg.lstsq(B.reshape(len(B), -1).T, np.outer(w, w).ravel(), rcond=None)[0]
        slips = {
            # For order 2, the other eigenvector gives −d.
            "Check the signs, and that w belongs to the least eigenvalue.": _split(B, vectors[:, -1]),
            "The least eigenvalue is the leftmost, not the nearest to zero.": _split(B, smallest),
            "The eigenvectors are the columns of what eigh returns.": _split(B, vectors[0]),
            "Treat ω as one more unknown.": without,
        }
        expect(f(B, W), _split(B, w), "the direction", slips=slips)


def _split(B: Array, w: Array) -> Array:
    return np.linalg.lstsq(_traceless(B)[1], np.outer(w, w).ravel(), rcond=None)[0]

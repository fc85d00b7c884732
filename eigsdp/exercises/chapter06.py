"""Checks for the exercises of chapter 6."""

import numpy as np
from numpy.linalg import eigvalsh, matrix_rank
from numpy.random import Generator
from scipy.linalg import eigh

from eigsdp.exercises._judge import Answer, expect, numbers, require, symmetric, unpack
from eigsdp.linalg.types import Array


def _stack(rng: Generator, m: int, n: int) -> Array:
    return np.array([symmetric(rng, n) for _ in range(m)])


def _basis(rng: Generator, n: int, k: int) -> Array:
    return np.linalg.qr(rng.standard_normal((n, k)))[0]


def data(f: Answer, rng: Generator) -> None:
    """f(C, A, b, P, Y) gives the data of the projected problem."""
    for n, m, k, kept in (3, 2, 2, 1), (2, 2, 2, 2), (6, 5, 3, 2):
        C, A, b = symmetric(rng, n), _stack(rng, m, n), rng.standard_normal(m)
        P, Y = _basis(rng, n, k), _basis(rng, m, kept)
        small = P.T @ A @ P
        cost, matrices, sides = unpack(f(C, A, b, P, Y), "C", "A", "b")
        expect(cost, P.T @ C @ P, "the small C")
        slips = {"Each matrix is a combination of all the projected constraints.": small[:kept]}
        expect(matrices, np.tensordot(Y.T, small, 1), "the small A", slips=slips)
        slips = {"Combine the right sides as you combine the matrices.": b[:kept]}
        expect(sides, Y.T @ b, "the small b", slips=slips)


def independent(f: Answer, rng: Generator) -> None:
    """f(A, b, P) gives independent equations for W that are equivalent to 𝒜(PWP*) = b."""

    def rank(*blocks: Array) -> int:
        rows = np.vstack(blocks)
        lengths = np.linalg.norm(rows, axis=1, keepdims=True)
        return int(matrix_rank(rows / np.where(lengths > 0, lengths, 1), tol=1e-8))

    for n, m, k, idle in (2, 2, 1, 0), (3, 2, 2, 0), (3, 2, 2, 1), (4, 5, 2, 0), (6, 5, 3, 2):
        A, P = _stack(rng, m, n), _basis(rng, n, k)
        # The first constraint vanishes on the face, and the second agrees there with a sum of later ones.
        A[:idle] -= P @ P.T @ A[:idle] @ P @ P.T
        if idle == 2:
            A[1] += A[2] + A[3]
        rows, V = (P.T @ A @ P).reshape(m, -1), rng.standard_normal((k, k))
        b, needed = rows @ (V @ V.T).ravel(), min(m - idle, k * (k + 1) // 2)
        matrices, sides = unpack(f(A, b, P), "the matrices", "the right sides")
        count = len(sides) if isinstance(sides, list | tuple) else np.size(sides)
        message = f"The number of independent equations is {needed}, but you return {count}."
        if count > k * k:  # too many for any test of rank, however tight
            message += " An equation that does not vanish can still follow from the others."
        elif needed < count:
            message += " Is your tolerance too tight? The default of matrix_rank can be: try 1e-10."
        require(count == needed, message)
        got = numbers(matrices, (count, k, k), "the matrices").reshape(count, -1)
        sides = numbers(sides, (count,), "the right sides")
        is_small = np.linalg.norm(got, axis=1).min() < 1e-12
        require(not is_small and rank(got) == count, "Your matrices are dependent, up to rounding errors.")
        require(rank(rows[idle:], got) == count, "Your matrices are not combinations of the projected ones.")
        require(
            rank(np.column_stack([rows, b])[idle:], np.column_stack([got, sides])) == count,
            "Your matrices will do, but the right sides do not match them.",
        )


def ritz(f: Answer, rng: Generator) -> None:
    """f(C, Z) is the largest Ritz value of C on the range of Z."""
    n = int(rng.integers(5, 9))
    for C, Z in [
        (np.array([[2, 1, 0], [1, 3, 1], [0, 1, 5]]), np.array([[1, 1], [0, 2], [1, 0]])),
        (symmetric(rng, 3), rng.standard_normal((3, 1))),
        (symmetric(rng, n), rng.standard_normal((n, 3))),
        (symmetric(rng, n) - 10 * np.eye(n), rng.standard_normal((n, 3))),
    ]:
        values, unit = eigh(Z.T @ C @ Z, Z.T @ Z, eigvals_only=True), Z / np.linalg.norm(Z, axis=0)
        skew = np.linalg.solve(Z.T @ Z, Z.T @ C @ Z)
        slips = {
            "The columns are not orthonormal.": eigvalsh(Z.T @ C @ Z)[-1],
            "Columns of length one need not be orthogonal.": eigvalsh(unit.T @ C @ unit)[-1],
            "That is the smallest Ritz value.": values[0],
            "The product inv(Z*Z) Z*CZ is not symmetric, and eigvalsh reads one triangle.": eigvalsh(skew)[
                -1
            ],
        }
        expect(f(C, Z), values[-1], "the Ritz value", slips=slips)


def bound(f: Answer, rng: Generator) -> None:
    """f(C, A, b, y) is the best upper bound from changing y₁, where A₁ = I."""
    n, m = int(rng.integers(4, 8)), int(rng.integers(2, 5))
    small = np.array([[1, 1], [1, 0]]), np.eye(2, dtype=int)[None], np.array([2])
    cases = [(*small, np.array([first])) for first in (0.0, 5.0)]
    C, A = symmetric(rng, n), np.array([np.eye(n), *_stack(rng, m, n)])
    b, y = np.r_[rng.uniform(2, 4), rng.standard_normal(m)], rng.standard_normal(m)
    cases += [(C, A, b, np.r_[first, y]) for first in (-10, 30)]
    for C, A, b, y in cases:
        least = eigvalsh(np.tensordot(y, A, 1) - C)[0]
        slips = {
            "The trace is b[0], which need not be 1.": b @ y - least,
            "If the slack has room, y[0] can be lowered.": b @ y - b[0] * min(least, 0),
        }
        expect(f(C, A, b, y), b @ y - b[0] * least, "the bound", slips=slips)

"""Checks for the exercises of chapter 1."""

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, numbers, require, symmetric
from eigsdp.interior.barrier import log_barrier, newton


def corner(f: Answer, rng: Generator) -> None:
    """f(M, w) is the least t that makes [[M, w], [w*, t]] semidefinite."""
    n = int(rng.integers(3, 7))
    Z = symmetric(rng, n)
    large = Z @ Z + np.eye(n) / 2
    for M, w in [
        (np.array([[4.0, 2], [2, 5]]), np.array([1.0, 3])),
        (large, rng.standard_normal(n)),
        (large, np.zeros(n)),
    ]:
        right = w @ np.linalg.solve(M, w)
        flipped = np.linalg.solve(np.linalg.cholesky(M).T, w)
        slips = {
            "The Schur complement has the inverse of M, not M itself.": w @ M @ w,
            "You return the square root of the least t.": np.sqrt(right),
            "With M = LL*, solve with L and not with L*. NumPy's factor is lower triangular and "
            "SciPy's is upper.": flipped @ flipped,
        }
        expect(f(M, w), right, "the corner", slips=slips)


def nearest(f: Answer, rng: Generator) -> None:
    """f(M) is the semidefinite matrix nearest to M in the Frobenius norm."""
    n = int(rng.integers(3, 7))
    Z, v = symmetric(rng, n), rng.standard_normal(n)
    mixed = Z - np.trace(Z) / n * np.eye(n)
    tied = np.eye(n) - 2 * np.outer(v, v) / (v @ v)
    definite = np.outer(v, v) + np.eye(n)
    for M in [np.array([[2.0, -2], [-2, -1]]), mixed, tied, definite, -definite, np.zeros((n, n))]:
        size = len(M)
        X = numbers(f(M), (size, size), "the matrix")
        require(np.allclose(X, X.T, atol=1e-7), "Your matrix is not symmetric.")
        _, sizes, right = np.linalg.svd(M)
        modulus = (right.T * sizes) @ right
        lowest = np.linalg.eigvalsh(M)[0]
        values, skew = np.linalg.eig(M)
        slips = {
            "Semidefiniteness is about the eigenvalues, not the signs of the entries.": np.maximum(M, 0),
            "The nonnegative number nearest to a negative eigenvalue is not its absolute value.": modulus,
            "Adding a multiple of I moves every eigenvalue; not all need to move.": M - lowest * np.eye(size),
            "Use eigh: at a repeated eigenvalue, the vectors from eig need not be orthogonal.": (
                (skew * np.maximum(values.real, 0) @ skew.T).real
            ),
        }
        expect(X, (M + modulus) / 2, "the matrix", slips=slips)


def centre(f: Answer, rng: Generator) -> None:
    """f(c, A) minimizes −Σ log s_j, where s = c − A*y."""
    m = int(rng.integers(2, 5))
    normals = rng.standard_normal((m, 3 * m))
    normals -= normals.mean(axis=1, keepdims=True)  # columns that sum to zero bound the region
    triangle = np.array([[-1.0, 0, 1], [0, -1, 1]])
    for c, A in [
        (np.array([1.0, 2, 6]), triangle),
        (np.ones(3), triangle),  # the start is the centre
        (10 ** rng.uniform(-2, 1, 3 * m), normals),
        # Many far walls push a full Newton step through the near one.
        (np.append(1, np.linspace(9, 11, 30)), np.append(1, -np.ones(30))[None]),
    ]:
        y = numbers(f(c, A), (len(A),), "the centre")
        require(
            np.all(c - y @ A > 0),
            "Your point is not inside the region. Check the sign and the size of the step.",
        )
        *_, last = newton(log_barrier(c, A), np.zeros(len(A)), tol=1e-10)
        error = abs(y - last.y).max()
        require(
            error <= 1e-6 * (1 + abs(last.y).max()),
            f"Your point is inside, but misses the centre by {error:.1g}. The gradient must vanish there: "
            "check its formula, and that your loop runs until it does.",
        )

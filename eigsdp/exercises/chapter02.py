"""Checks for the exercises of chapter 2."""

from itertools import product
from typing import Any

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, numbers, require, symmetric, unpack
from eigsdp.linalg.types import Array


def repair(f: Answer, rng: Generator) -> None:
    """f(M) is a correlation matrix whose largest difference from M is least."""
    # A singular correlation matrix, pushed outwards by t in every entry. Its kernel proves that t is least.
    v = rng.uniform(0.7, 1.3, 4) * rng.choice([-1, 1], 4)
    singular = np.eye(4) - np.outer(v, v) / (v @ v)
    singular /= np.sqrt(np.outer(singular.diagonal(), singular.diagonal()))
    t = rng.uniform(0.1, 0.3)
    pushed = singular - t * np.sign(np.outer(v, v))
    np.fill_diagonal(pushed, 1)
    r = rng.uniform(-0.9, 0.9)
    # Beside it, a second contradiction that costs t / 2. No single eigenvector sees both.
    double = np.eye(7)
    double[:4, :4] = pushed
    double[4:, 4:] -= (1 + t) / 2 * (1 - np.eye(3))
    for M, least in [(np.array([[1, r], [r, 1]]), 0), (pushed, t), (double, t)]:
        X = numbers(f(M), M.shape, "the matrix")
        require(np.isrealobj(X) and abs(X - X.T).max() < 1e-4, "Your matrix is not real and symmetric.")
        require(abs(X.diagonal() - 1).max() < 1e-4, "Your matrix does not have a unit diagonal.")
        require(np.linalg.eigvalsh(X)[0] > -1e-4, "Your matrix has a negative eigenvalue.")
        change = abs(X - M).max()
        require(
            change < least + 1e-4,
            f"Yours is a correlation matrix, but it changes an entry by {change:.4f}, "
            f"and {least:.4f} is enough.",
        )


def chain(f: Answer, rng: Generator) -> None:
    """f(r) gives the least and the greatest correlation between the two ends of a chain."""
    if rng.random() < 0.5:  # a walk on the sphere that could pass the antipode
        sizes = np.append(rng.uniform(0.1, 0.6, 2), 0)
    else:  # one that cannot return to its start
        sizes = np.append(rng.uniform(0.1, 0.4), rng.uniform(0.96, 0.99, 3))
    pair = rng.uniform([0.7, 0.9], [0.8, 0.95])  # far enough apart that neither end is nearly ±1
    for r in [pair, pair * [1, -1], -pair, sizes * rng.choice([-1, 1], len(sizes))]:
        low, high = unpack(f(r), "low", "high")
        ends, halved = _ends(r), "A constraint with ones at (i, j) and (j, i) fixes twice the entry."
        slips = {
            "Return the least value first.": ends[::-1],
            "The maximum for -C is minus the minimum for C.": ends * [-1, 1],
            "Your interval is the mirror image of the right one. Check the signs.": -ends[::-1],
            halved: _ends(r / 2),
        }
        got = [numbers(low, (), "low"), numbers(high, (), "high")]
        expect(got, ends, "the pair (low, high)", 1e-5, slips=slips)


def directed_cut(f: Answer, rng: Generator) -> None:
    """f(G) is the symmetric C whose form at (x, 1) is the weight of the edges from +1 to −1."""
    n = int(rng.integers(3, 6))
    for G in [np.array([[0.0, 3], [0, 0]]), rng.uniform(0, 2, (n, n)) * (1 - np.eye(n))]:
        C = numbers(f(G), (len(G) + 1, len(G) + 1), "C")
        require(np.isrealobj(C) and np.allclose(C, C.T), "C is not real and symmetric.")
        x = np.array([(*marks, 1) for marks in product([1, -1], repeat=len(G))])
        plus, minus = x[:, :-1] > 0, x[:, :-1] < 0
        forward, backward = np.sum(plus @ G * minus, axis=1), np.sum(minus @ G * plus, axis=1)
        slips = {
            "You count the edges that lead from -1 to +1.": backward,
            "The constant term is missing. The diagonal of C can hold it.": forward - G.sum() / 4,
            "The linear terms are missing. They belong in the last row and column.": (forward + backward) / 2,
            "The linear terms are doubled: each has two places in C.": (3 * forward - backward) / 2,
        }
        expect(np.sum(x @ C * x, axis=1), forward, "x*Cx", slips=slips)


def cut_bound(f: Answer, rng: Generator) -> None:
    """f(G, y) is the dual value after the least shift of y that makes it feasible."""
    weights = _weights(rng)
    n = len(weights)
    for G, y in [
        (np.array([[0.0, 4], [4, 0]]), np.array([0.5, 2.0])),
        (np.array([[0.0, 4], [4, 0]]), np.array([3.0, 4.5])),  # the shift is negative
        (weights, rng.uniform(-1, 3, n)),
        (weights, np.zeros(n)),
        (weights * np.sign(symmetric(rng, n)), rng.uniform(5, 8, n)),
    ]:
        L_G = np.diag(G.sum(axis=1)) - G
        shifts = np.linalg.eigvalsh(L_G / 4 - np.diag(y))
        shift, undivided = shifts[-1], np.linalg.eigvalsh(L_G - np.diag(y))[-1]
        slips = {
            "The shift may be negative, if y has room to spare.": y.sum() + len(y) * max(shift, 0),
            "Every entry of y moves, so the shift counts n times.": y.sum() + shift,
            "The Laplacian must be divided by 4.": y.sum() + len(y) * undivided,
            "You use the wrong end of the spectrum.": y.sum() + len(y) * shifts[0],
        }
        expect(f(G, y), y.sum() + len(y) * shift, "the bound", slips=slips)


def operators(f: Answer, rng: Generator) -> None:
    """f(A, X, y) gives 𝒜(X) and 𝒜*(y), without multiplying matrices."""
    n = int(rng.integers(3, 6))
    small = np.array([[[1, 2], [2, 0]], [[0, 1], [1, 3]], [[1, 0], [0, 1]]])
    large = np.array([symmetric(rng, n) for _ in range(n + 1)])
    products = []

    class Counting(np.ndarray):
        """An array that notes when `@` multiplies it, as a matrix of order n, by another."""

        def __matmul__(self, other: Any) -> Any:
            products.append(self.shape[-2:] == np.shape(other)[-2:] == (n, n))
            return np.asarray(self) @ np.asarray(other)

        def __rmatmul__(self, other: Any) -> Any:
            products.append(self.shape[-2:] == np.shape(other)[-2:] == (n, n))
            return np.asarray(other) @ np.asarray(self)

    for A, X, y in [
        (small, np.array([[2, 1], [1, 4]]), np.array([1, -2, 3])),
        (large, symmetric(rng, n), rng.standard_normal(n + 1)),
    ]:
        forward, adjoint = unpack(f(A, X, y), "A(X)", "A*(y)")
        slips = {
            "An inner product sums over both triangles.": np.triu(A * X).sum(axis=(1, 2)),
            "The trace of the entrywise product misses all but the diagonal.": np.einsum("kii,ii->k", A, X),
        }
        expect(forward, (A * X).sum(axis=(1, 2)), "A(X)", slips=slips)
        expect(adjoint, np.tensordot(y, A, 1), "A*(y)")
    f(A, X.view(Counting), y)
    require(not any(products), "You multiply two matrices, which takes n³ operations. A trace needs only n².")


def expected_cut(f: Answer, rng: Generator) -> None:
    """f(G, X) is the expected weight of a hyperplane cut."""
    weights = _weights(rng)
    V = rng.standard_normal((len(weights), 3))
    V /= np.linalg.norm(V, axis=1, keepdims=True)
    cosines = (V @ V.T).clip(-1, 1)
    np.fill_diagonal(cosines, 1)
    x = rng.choice([-1.0, 1.0], len(weights))
    for G, X in [
        (np.array([[0, 3], [3, 0]]), np.array([[1, -0.5], [-0.5, 1]])),
        (weights, cosines),
        (weights * np.sign(symmetric(rng, len(x))), np.outer(x, x)),
    ]:
        right = np.sum(G * np.arccos(X)) / (2 * np.pi)
        slips = {
            "Count each edge once.": 2 * right,
            "Divide each angle by π.": np.pi * right,
            "That is the objective of the relaxation.": np.sum(G * (1 - X)) / 4,
        }
        expect(f(G, X), right, "the expected weight", slips=slips)


def _ends(r: Array) -> Array:
    angles = np.arccos(abs(r))
    distances = [min(angles.sum(), np.pi), max(2 * angles.max() - angles.sum(), 0)]
    return np.sort((-1) ** np.sum(r < 0) * np.cos(distances))


def _weights(rng: Generator) -> Array:
    G = abs(symmetric(rng, int(rng.integers(4, 8))))
    return G - np.diag(G.diagonal())

"""Checks for the exercises of chapter 2."""

import numpy as np
from numpy.random import Generator

from eigsdp.core.problem import SDP
from eigsdp.examples.graphs import max_cut
from eigsdp.exercises._judge import Answer, expect, symmetric, unpack
from eigsdp.linalg.types import Array


def operators(f: Answer, rng: Generator) -> None:
    """f(A, X, y) gives 𝒜(X) and 𝒜*(y)."""
    n = int(rng.integers(3, 6))
    A = np.array([symmetric(rng, n) for _ in range(n + 1)])
    X, y = symmetric(rng, n), rng.standard_normal(n + 1)
    operator = SDP(X, list(A), y, "min").A
    forward, adjoint = unpack(f(A, X, y), "A(X)", "A*(y)")
    expect(forward, operator(X), "A(X)", hint="An inner product sums over all entries, in both triangles.")
    expect(adjoint, operator.adjoint(y).toarray(), "A*(y)", hint="It is a combination of the matrices.")


def chain(f: Answer, rng: Generator) -> None:
    """f(r) gives the least and the greatest correlation between the two ends of a chain."""
    r = rng.uniform(0.8, 0.98, int(rng.integers(2, 5)))
    angles = np.arccos(r)  # they add up to less than π
    low, high = unpack(f(r), "low", "high")
    hint = "A constraint with ones at (i, j) and (j, i) fixes twice the entry."
    expect(low, np.cos(angles.sum()), "low", 1e-5, hint)
    expect(high, np.cos(max(2 * angles.max() - angles.sum(), 0)), "high", 1e-5, hint)


def expected_cut(f: Answer, rng: Generator) -> None:
    """f(W, X) is the expected weight of a hyperplane cut."""
    W = _weights(rng)
    V = rng.standard_normal((len(W), 3))
    V /= np.linalg.norm(V, axis=1, keepdims=True)
    X = V @ V.T
    right = np.sum(np.triu(W, 1) * np.arccos(X.clip(-1, 1))) / np.pi
    expect(f(W, X), right, "the expected weight", hint="Count each edge once.")


def cut_bound(f: Answer, rng: Generator) -> None:
    """f(W, y) is the dual value after the least shift of y that makes it feasible."""
    W = _weights(rng)
    y = rng.uniform(0, 3, len(W))
    lowest = np.linalg.eigvalsh(max_cut(W).slack(y).toarray())[0]
    hint = "Shift until the smallest eigenvalue of S is zero; every entry of y moves."
    expect(f(W, y), y.sum() - len(W) * lowest, "the bound", hint=hint)


def _weights(rng: Generator) -> Array:
    W = abs(symmetric(rng, int(rng.integers(4, 8))))
    return W - np.diag(W.diagonal())

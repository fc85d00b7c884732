"""Checks for the exercises of chapter 15."""

from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator
from scipy import sparse
from scipy.sparse.linalg import eigsh

from eigsdp.exercises._judge import Answer, CheckFailed, expect, peak_bytes, require, symmetric, unpack
from eigsdp.linalg.types import Array

#: An order at which one dense matrix outweighs all that a sparse method needs.
_LARGE = 500
_TOO_MUCH = "Your function takes as much memory as a dense n by n matrix."


def bracket(f: Answer, rng: Generator) -> None:
    """f(C, V) gives a lower and an upper bound on max ⟨C, X⟩ over X ⪰ 0 with a unit diagonal."""
    for C, V in _small_factors(rng):
        _judge_bounds(f(C, V), C, V)


def sparse_bracket(f: Answer, rng: Generator) -> None:
    """f(C, V) is as in `bracket`, for a sparse C and without a dense matrix of its order."""
    for C, V in _small_factors(rng):
        C = C.astype(float)  # eigsh refuses integers in some versions of SciPy
        _judge_bounds(f(sparse.csr_array(C), V), C, V)
    places = rng.integers(_LARGE, size=(2, 3 * _LARGE))
    half = sparse.coo_array((rng.standard_normal(3 * _LARGE), tuple(places)), shape=(_LARGE, _LARGE))
    C, V = sparse.csr_array(half + half.T), rng.standard_normal((_LARGE, 3))
    result, peak = peak_bytes(lambda: f(C, V))
    lower, upper = unpack(result, "lower", "upper")
    y = _multipliers(C, V / np.linalg.norm(V, axis=1, keepdims=True))
    top = eigsh(C - sparse.diags_array(y), k=1, which="LA", v0=rng.standard_normal(_LARGE), tol=1e-8)[0][0]
    expect(lower, y.sum(), "the lower bound")
    expect(upper, y.sum() + _LARGE * top, "the upper bound", tol=1e-5)
    require(peak < 8 * _LARGE**2, _TOO_MUCH)


def _small_factors(rng: Generator) -> list[tuple[Array, Array]]:
    """Return pairs C, V. The first two are cuts, of a triangle and of the five-cycle, and are stationary."""
    ring = np.roll(np.eye(5), 1, axis=0)
    return [
        (3 * np.eye(3, dtype=int) - 1, np.array([[2], [-1], [1]])),
        ((2 * np.eye(5) - ring - ring.T) / 4, np.array([[1.0], [-1], [1], [-1], [1]])),
        (symmetric(rng, 4), rng.standard_normal((4, 2))),
        (symmetric(rng, 8), rng.standard_normal((8, 3))),
    ]


def _multipliers(C: Array | sparse.csr_array, V: Array) -> Array:
    return np.einsum("ij,ij->i", C @ V, V)


def _judge_bounds(result: object, C: Array, V: Array) -> None:
    lower, upper = unpack(result, "lower", "upper")
    unit = V / np.linalg.norm(V, axis=1, keepdims=True)
    y, P = _multipliers(C, unit), np.linalg.qr(unit)[0]
    M, n = C - np.diag(y), len(C)
    values, ritz = np.linalg.eigvalsh(M), np.linalg.eigvalsh(P.T @ M @ P)[-1]
    phi = y.sum() + n * values[-1]
    slips = {
        "Give each row of V length one first.": _multipliers(C, V).sum(),
        "Normalize the rows of V, not its columns.": _multipliers(C, V / np.linalg.norm(V, axis=0)).sum(),
        "Return the lower bound first.": phi,
    }
    expect(lower, y.sum(), "the lower bound", slips=slips)
    tops = {
        "The trace of X is n.": values[-1] / n,
        "You need the rightmost eigenvalue, and yours is the leftmost.": values[0],
        # At a stationary V this is 0, which the eigenvalue of least magnitude gives too.
        "Your eigenvalue is the best in the span of V, but M has a larger one.": ritz,
    }
    expect(upper, phi, "the upper bound", 1e-5, slips={hint: y.sum() + n * top for hint, top in tops.items()})


def ascent(f: Answer, rng: Generator) -> None:
    """f(C, A, b, y, sigma, V) is the gradient in V of ⟨C, VV*⟩ + ⟨y, g⟩ − (σ/2)‖g‖², with g = b − 𝒜(VV*)."""
    _judge_gradient(f, rng, 1)


def gradient(f: Answer, rng: Generator) -> None:
    """f(C, A, b, y, sigma, V) is the gradient in V of the augmented Lagrangian, negated for minimizing."""
    _judge_gradient(f, rng, -1)


def _judge_gradient(f: Answer, rng: Generator, sign: int) -> None:
    small = [[2, 1], [1, 0]], [[[1, 0], [0, 1]]], [1], [3]
    cases: list[Any] = [(*map(np.array, small), 2, np.array([[1], [2]]))]
    for n, m, r in [(3, 2, 2), (5, 3, 2)]:
        C, *A = (symmetric(rng, n) for _ in range(m + 1))
        b, y = rng.standard_normal((2, m))
        cases.append((C, np.array(A), b, y, rng.uniform(2, 4), rng.standard_normal((n, r))))
    for C, A, b, y, sigma, V in cases:
        g = b - np.tensordot(A, V @ V.T)
        right, plain, flipped = (
            2 * sign * (C - np.tensordot(y - k * sigma * g, A, 1)) @ V for k in (1, 0, -1)
        )
        slips = {
            "V occurs twice in VV*.": right / 2,
            "The penalty has a gradient too.": plain,
            "The term from the penalty has the wrong sign.": flipped,
        }
        expect(f(C, A, b, y, sigma, V), right, "the gradient", slips=slips)


def theta_ascent(f: Answer, rng: Generator) -> None:
    """f(edges, y, sigma, V) is the gradient of the augmented Lagrangian of a theta problem."""
    cases = [
        (np.array([[0, 1]]), np.array([3]), 2, np.array([[1], [int(rng.integers(2, 5))]])),
        (np.empty((0, 2), dtype=int), np.empty(0), 2.0, np.array([[1.0], [2.0]])),
    ]
    ring = np.column_stack([np.arange(_LARGE), np.roll(np.arange(_LARGE), 1)])
    graphs: list[Any] = [(3, [[0, 1], [0, 2]]), (5, [[0, 1], [2, 1], [1, 3], [3, 0], [2, 3]]), (_LARGE, ring)]
    for n, edges in graphs:
        y, V = rng.standard_normal(len(edges)), rng.standard_normal((n, 2))
        cases.append((np.sort(edges), y, rng.uniform(2, 4), V))
    for edges, y, sigma, V in cases:
        i, j = edges.T
        g, free = -np.sum(V[i] * V[j], axis=1), 2 * np.ones_like(V) * V.sum(axis=0)
        w = y - sigma * g
        pull, once = _pull(edges, w, V), free.astype(float)
        once[i] -= w[:, None] * V[j]
        once[j] -= w[:, None] * V[i]
        slips = {
            "X_ij is the product of two rows, so its gradient has no factor 2.": free - 2 * pull,
            "The term from the penalty has the wrong sign.": free - _pull(edges, y + sigma * g, V),
            "With an index that repeats, `a[i] -= b` subtracts only once. See np.add.at.": once,
        }
        result, peak = peak_bytes(partial(f, edges, y, sigma, V, indices=0))
        expect(result, free - pull, "the gradient", slips=slips)
    require(peak < 8 * _LARGE**2, _TOO_MUCH)


def _pull(edges: Array, w: Array, V: Array) -> Array:
    """Multiply V by the symmetric matrix that has the entries w on the edges."""
    half = sparse.coo_array((w, tuple(edges.T)), shape=(len(V), len(V)))
    return (half + half.T) @ V


def gains(f: Answer, rng: Generator) -> None:
    """f(G, x) gives the change in the weight of the cut x when each node alone changes sides."""
    path = np.array([[0, 1, 0], [1, 0, 3], [0, 3, 0]])
    cases = [(path, np.array([1, -1, -1])), (np.pad(path, (0, 1)), np.ones(4))]
    for G in (np.abs(symmetric(rng, 5)), symmetric(rng, 7)):
        cases.append((G - np.diag(np.diag(G)), rng.choice([-1.0, 1.0], len(G))))
    for G, x in cases:
        moved = x * (1 - 2 * np.eye(len(G)))
        right = (x @ G @ x - np.sum(moved @ G * moved, axis=1)) / 4
        slips = {
            "The move also loses the node's edges that were cut.": (right + G.sum(axis=1)) / 2,
            "The gain depends on the node's own side too.": G @ x,
            "The sum over i < j counts each edge once.": 2 * right,
        }
        expect(f(G, x), right, "the gains", slips=slips)
    try:
        expect(f(sparse.csr_array(G), x), right, "the gains")
    except CheckFailed as failure:
        raise CheckFailed(f"Your function fails when G is a sparse array. {failure}") from failure.__cause__

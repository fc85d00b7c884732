"""Checks for the project on Markov chains."""

import numpy as np
from numpy.random import Generator
from scipy.optimize import linear_sum_assignment

from eigsdp.exercises._judge import Answer, expect, numbers, require, symmetric
from eigsdp.linalg.types import Array


def modulus(f: Answer, rng: Generator) -> None:
    """f(P) is the second largest modulus of an eigenvalue, which may be 0 or 1."""
    n = int(rng.choice([6, 8, 10]))
    shift = np.roll(np.eye(n), 1, axis=0)
    pairs = [np.array([[1 - w, w], [w, 1 - w]]) for w in (0.25, 0.75, 0.5, 1, 0)]
    weights = rng.uniform(0.1, 0.3), rng.uniform(0.48, 0.5)
    path = np.array([[0.75, 0.25, 0], [0.25, 0.5, 0.25], [0, 0.25, 0.75]])
    for P in *pairs, path, *((1 - 2 * w) * np.eye(n) + w * (shift + shift.T) for w in weights):
        values = np.linalg.eigvalsh(P)
        slips = {
            "Leave out the first eigenvalue, which is always 1.": 1,
            "Of the other eigenvalues, the negative ones count too.": values[-2],
            "Take absolute values: the negative ones count too.": max(values[-2], 0),
            "That is the Frobenius norm. Ask np.linalg.norm for ord=2.": np.linalg.norm(values[:-1]),
        }
        expect(f(P), max(values[-2], -values[0]), "the modulus", slips=slips)


def fastest(f: Answer, rng: Generator) -> None:
    """f(n, edges) is the best vector of edge probabilities, on graphs whose optimum has a closed form."""
    k = int(rng.integers(4, 7))
    low, high = 2 - 2 * np.cos(2 * np.pi * np.array([1, k // 2]) / k)
    harder = [
        ("a ring", k, [(i, (i + 1) % k) for i in range(k)], (high - low) / (high + low)),
        ("a triangle with a tail", 4, [(0, 1), (1, 2), (1, 3), (2, 3)], 7 / 11),
        # A negative probability on the shared edge would be faster.
        ("five triangles on one edge", 7, [(0, 1), *((i, j) for i in (0, 1) for j in range(2, 7))], 3 / 5),
    ]
    graphs = [harder[rng.integers(3)]]
    if k == 4:  # not in every trial, since each graph costs a solve
        graphs.insert(0, ("a path", 3, [(0, 1), (1, 2)], 1 / 2))
    for name, n, edges, best in graphs:
        ends = rng.permutation(n)[np.array(edges)]
        w = numbers(f(n, [(i, j) for i, j in ends.tolist()]), (len(edges),), "w")
        P = np.zeros((n, n))
        P[ends[:, 0], ends[:, 1]] = P[ends[:, 1], ends[:, 0]] = w
        P += np.diag(1 - P.sum(axis=1))
        require(w.min() > -1e-6, f"On {name}, an edge has a negative probability.")
        require(P.min() > -1e-6, f"On {name}, the probabilities of leaving a node add up to more than one.")
        reached = np.linalg.norm(P - 1 / n, 2)
        advice = " Do you bound both ends of the spectrum?" if np.linalg.eigvalsh(P)[-2] < best + 1e-5 else ""
        require(
            reached <= best + 1e-5,
            f"On {name}, your chain has the modulus {reached:.5f}, and the fastest has {best:.5f}.{advice}",
        )


def limit(f: Answer, rng: Generator) -> None:
    """f(n, edges, v) bounds the modulus from below; its linear program is half an assignment problem."""

    def least_sum(gain: Array) -> float:
        return gain[linear_sum_assignment(gain, maximize=True)].sum() / 2

    for n in 3, int(rng.integers(5, 9)):
        joined = np.triu((symmetric(rng, n) > 0.3) | np.eye(n, k=1, dtype=bool), 1)
        v = rng.standard_normal(n)
        v = (v - v.mean()) / np.linalg.norm(v - v.mean())
        jumps = (joined | joined.T) * np.abs(np.subtract.outer(v, v))
        total = least_sum(jumps**2)
        slips = {
            "It is one minus the least sum of z.": total,
            "Square the differences of v.": 1 - least_sum(jumps),
            "Return the limit even if it is negative.": max(1 - total, 0),
        }
        edges = [(i, j) for i, j in np.argwhere(joined).tolist()]
        expect(f(n, edges, v), 1 - total, "the limit", 1e-6, slips=slips)

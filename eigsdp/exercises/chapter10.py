"""Checks for the exercises of chapter 10."""

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, numbers, symmetric, unpack


def enclosure(f: Answer, rng: Generator) -> None:
    """f(M, v, beta) gives the Rayleigh quotient and Temple's upper bound on λmax."""
    drawn = symmetric(rng, 6)
    values, U = np.linalg.eigh(drawn)
    between = (values[-1] + 3 * values[-2]) / 4
    c = np.append(0.1 * rng.uniform(-1, 1, 5) * (values[-1] - between) / np.ptp(values), 1)
    cases = [
        (np.diag([3.0, 1]), np.array([2.0, 1]), 2.0),
        (np.diag([-1.0, -3, -4]), np.array([3.0, 1, -1]), -3.0),  # beta is the second eigenvalue
        (np.diag([0.0, 2, 1]), np.array([0.0, -2, 0]), 1.5),  # no residual
        (drawn, 3 * U @ c, between),
    ]
    for M, v, beta in cases:
        low, high = unpack(f(M, v, beta), "lower", "upper")
        theta = v @ M @ v / (v @ v)
        r = np.linalg.norm(M @ v - theta * v) / np.linalg.norm(v)
        temple = theta + r**2 / (theta - beta)
        slips = {"Do not assume that v has length one.": v @ M @ v, "The lower bound comes first.": temple}
        expect(low, theta, "the lower bound", slips=slips)
        slips = {
            "The norm of the residual is squared.": theta + r / (theta - beta),
            "The residual is that of the unit vector.": theta + (v @ v) * r**2 / (theta - beta),
        }
        expect(high, temple, "the upper bound", 1e-9, slips=slips)


def qr_step(f: Answer, rng: Generator) -> None:
    """f(M, mu) gives the diagonal after one shifted QR step."""
    small = np.array([[4, 1], [1, 2]])
    cases = [
        (small, 1),
        (small, 0),
        (np.array([[2.0, 1], [1, 2]]), 3.0),  # the shift is an eigenvalue
        (symmetric(rng, int(rng.integers(3, 7))), rng.uniform(-2, -1)),
    ]
    for M, mu in cases:
        Z, plain = np.linalg.qr(M - mu * np.eye(len(M)))[0], np.linalg.qr(M)[0]
        right = np.diag(Z.T @ M @ Z)
        slips = {
            "Add the shift back.": right - mu,
            "Multiply the factors in the other order.": np.diag(M),
            "Subtract the shift before you factor.": np.diag(plain.T @ M @ plain),
        }
        expect(f(M, mu), right, "the diagonal", slips=slips)


def wilkinson(f: Answer, rng: Generator) -> None:
    """f(M) is an eigenvalue of the trailing block of order 2 that is nearest to the last entry."""
    small = [[[5, 2], [2, 2]], [[2, 2], [2, 5]], [[0, -1], [-1, 0]], [[3, 0], [0, 3]], [[1, 0], [0, -2]]]
    tied = symmetric(rng, 4)
    tied[-1, -1] = tied[-2, -2]
    for M in [*np.array(small, dtype=float), symmetric(rng, 3), tied]:
        got, last = numbers(f(M), (), "the shift"), M[-1, -1]
        values, is_tie = np.linalg.eigvalsh(M[-2:, -2:]), M[-2, -2] == last
        near, far = values[np.argsort(np.abs(values - (got if is_tie else last)))]
        slips = {
            "You return the last entry, which is no eigenvalue of the block here.": last,
            "That is the farther of the two eigenvalues.": far,
        }
        expect(got, near, "the shift", slips=slips)


def correction(f: Answer, rng: Generator) -> None:
    """f(M, v) solves the correction equation exactly."""
    n = int(rng.integers(3, 7))
    drawn = rng.standard_normal(n)
    cases = [
        # At order 2, every vector orthogonal to v would look like the answer with a wrong factor.
        (np.array([[3.0, 1, 1], [1, 1, 0], [1, 0, 2]]), np.array([1.0, 0, 0])),
        (symmetric(rng, n), drawn / np.linalg.norm(drawn)),
    ]
    for M, v in cases:
        got = numbers(f(M, v), v.shape, "the correction")
        x = np.linalg.solve(M - (v @ M @ v) * np.eye(len(v)), v)
        right = x / (v @ x) - v
        slips = {
            "You return -v, which solves the equation but is not orthogonal to v.": -v,
            "Remove its component along v.": right + (v @ got) * v,
            "It solves the equation, but is not orthogonal to v.": right + (v @ got) * (v + right),
        }
        expect(got, right, "the correction", 1e-6, slips=slips)

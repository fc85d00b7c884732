"""Checks for the project on switched systems."""

from functools import reduce

import numpy as np
from numpy.random import Generator
from scipy.linalg import eigh, expm

from eigsdp.exercises._judge import Answer, expect, numbers, require, unpack
from eigsdp.linalg.types import Array


def _planted(rng: Generator, n: int, rate: float, count: int) -> tuple[list[Array], Array]:
    """Draw some modes, and a P of trace one that proves exactly this rate."""
    T = np.diag(rng.uniform(1, 2, n)) + np.triu(rng.uniform(-1, 1, (n, n)), 1)
    modes = []
    for slowest in rng.permutation(rate + np.arange(count) / 2):
        # In the coordinates Tx, a mode is a rotation plus a diagonal damping.
        K = rng.standard_normal((n, n))
        modes.append(np.linalg.solve(T, (K - K.T - np.diag(slowest + np.arange(n))) @ T))
    return modes, T.T @ T / np.sum(T * T)


def proven_rate(f: Answer, rng: Generator) -> None:
    """f(modes, P) is the decay rate that P proves, which may be negative."""
    small = [np.array([[-1, 1], [-2, -3]])], np.array([[2, 1], [1, 3]])
    for modes, P in (
        small,
        ([np.array([[1, 1], [-2, -3]])], small[1]),  # its rate is negative
        _planted(rng, 2, rng.uniform(0.5, 2), 2),
        _planted(rng, 4, -rng.uniform(0.2, 1), 3),
    ):
        rates = [-eigh(A.T @ P + P @ A, P)[0][-1] / 2 for A in modes]
        slips = {
            "Take the worst mode.": max(rates),
            "Mind the 2 in 2 alpha P.": 2 * min(rates),
            "The transpose stands on the left of P.": min(
                -eigh(A @ P + P @ A.T, P)[0][-1] / 2 for A in modes
            ),
            "The eigenvalues must be relative to P: give it to eigh too.": min(
                -np.linalg.eigvalsh(A.T @ P + P @ A)[-1] / 2 for A in modes
            ),
            "A rate may be negative.": max(min(rates), 0),
        }
        expect(f(modes, P), min(rates), "the rate", slips=slips)


def margin(f: Answer, rng: Generator) -> None:
    """f(modes, alpha) is the greatest margin t, and a P that has it."""

    def attained(modes: list[Array], alpha: float, P: Array, first: int = 0) -> float:
        blocks = [P, *(-(A.T @ P + P @ A + 2 * alpha * P) for A in modes)][first:]
        return min(np.linalg.eigvalsh(block)[0] for block in blocks)

    def attempt(modes: list[Array], alpha: float, known: Array) -> None:
        n = len(known)
        t, P = unpack(f(modes, alpha), "t", "P")
        P = numbers(P, (n, n), "P")
        require(np.allclose(P, P.T, atol=1e-6), "P is not symmetric.")
        expect(np.trace(P), 1, "the trace of P", 1e-6)
        own = attained(modes, alpha, P)
        slips = {
            "Is the product in order? The transpose stands on the left of P.": (
                attained([A.T for A in modes], alpha, P)
            ),
            "Mind the 2 in 2 alpha P.": attained(modes, alpha / 2, P),
            "When alpha is too large, the margin is negative.": max(own, 0),
            "P - tI must be semidefinite too.": attained(modes, alpha, P, first=1),
        }
        expect(t, own, "the margin t of your P", 1e-5, slips=slips)
        other = attained(modes, alpha, known)
        require(own >= other - 5e-5, f"Another P has a greater margin: {other:.5f}.")

    # In the eigenvectors of this symmetric mode, t is at most both c P₁₁ and P₂₂.
    rate, c, angle = rng.uniform(0.5, 1), rng.uniform(0.2, 0.6), rng.uniform(0.4, 1.2)
    U = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    attempt([U * [-rate - c / 2, -rate - 2] @ U.T], rate, U * [1, c] @ U.T / (1 + c))
    if rng.random() < 0.5:
        modes, planted = _planted(rng, 3, rate, 3)
        attempt(modes, rate - rng.uniform(0.1, 0.3), planted)
    else:
        # For damped rotations, the trace of the slower one's block shows that P = I/n is best.
        K = rng.standard_normal((2, 3, 3))
        modes = [M - M.T - damping * np.eye(3) for M, damping in zip(K, (rate + 1, rate))]
        attempt(modes, rate + rng.uniform(0.1, 0.4), np.eye(3) / 3)
    # As in the first case, but now the best P needs every one of its free numbers.
    U, falls = np.linalg.qr(rng.standard_normal((4, 4)))[0], np.array([0.2, 0.4, 0.7, 1])
    attempt([U * (-rate - falls / 2) @ U.T], rate, U / falls @ U.T / np.sum(1 / falls))


def periodic_rate(f: Answer, rng: Generator) -> None:
    """f(modes, times) is the decay rate under periodic switching."""

    def growth(factors: list[Array]) -> float:
        return np.log(np.abs(np.linalg.eigvals(reduce(np.matmul, factors))).max())

    n = int(rng.integers(2, 5))
    for modes, times in [
        ([np.array([[-1, 1], [-4, -1]])], np.array([2.0])),
        # The project's own oscillators, whose period has two negative eigenvalues.
        ([np.array([[-1, 1], [-4, -1]]), np.array([[-1, 4], [-1, -1]])], np.array([0.5, 1])),
        (list(rng.standard_normal((2, 2, 2))), rng.uniform(0.2, 0.7, 2)),
        (list(rng.standard_normal((3, n, n))), rng.uniform(0.2, 0.7, 3)),
    ]:
        flows, period = [expm(time * A) for A, time in zip(modes, times)][::-1], times.sum()
        entrywise = [np.exp(time * A) for A, time in zip(modes, times)][::-1]
        Phi = reduce(np.matmul, flows)
        stretch, rightmost = np.linalg.norm(Phi, 2), np.linalg.eigvals(Phi).max()
        slips = {
            "The first mode acts first, so it stands on the right.": -growth(flows[::-1]) / period,
            "np.exp works entry by entry: use expm.": -growth(entrywise) / period,
            "Use the eigenvalues, not a norm.": -np.log(stretch) / period,
            "Take the moduli first, and then the largest of them.": -np.log(abs(rightmost)) / period,
            "Divide by the length of the period.": -growth(flows),
        }
        expect(f(modes, times), -growth(flows) / period, "the rate", 1e-6, slips=slips)

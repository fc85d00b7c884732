"""Checks for the project on switched systems."""

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, numbers, require, unpack
from eigsdp.linalg.types import Array


def _planted(rng: Generator, n: int, rate: float) -> tuple[list[Array], Array]:
    """Draw two modes, and a P of trace one that proves exactly this rate."""
    T = np.diag(rng.uniform(1, 2, n)) + np.triu(rng.uniform(-1, 1, (n, n)), 1)
    modes = []
    for slowest in rng.permutation([rate, rate + 0.5]):
        # In the coordinates Tx, a mode is a rotation plus a diagonal damping.
        K = rng.standard_normal((n, n))
        modes.append(np.linalg.solve(T, (K - K.T - np.diag(slowest + np.arange(n))) @ T))
    return modes, T.T @ T / np.sum(T * T)


def proven_rate(f: Answer, rng: Generator) -> None:
    """f(modes, P) is the decay rate that P proves."""
    rate = rng.uniform(-1, 2)
    modes, P = _planted(rng, int(rng.integers(2, 5)), rate)
    expect(f(modes, P), rate, "the rate", hint="Take the worst mode, and mind the 2 in 2 alpha P.")


def margin(f: Answer, rng: Generator) -> None:
    """f(modes, alpha) is the greatest margin t, and a P that has it."""
    n, rate = int(rng.integers(2, 4)), rng.uniform(0.5, 1)
    modes, planted = _planted(rng, n, rate)
    alpha = rate - rng.uniform(0.1, 0.3)

    def attained(P: Array) -> float:
        blocks = [P, *(-(A.T @ P + P @ A + 2 * alpha * P) for A in modes)]
        return min(np.linalg.eigvalsh(block)[0] for block in blocks)

    t, P = unpack(f(modes, alpha), "t", "P")
    P = numbers(P, (n, n), "P")
    expect(P, P.T, "P", 1e-6, "It must be symmetric.")
    expect(np.trace(P), 1, "the trace of P", 1e-6)
    expect(t, attained(P), "t", 1e-5, "It must be the least eigenvalue of the blocks. Is A'P + PA in order?")
    require(t >= attained(planted) - 1e-5, "Another P has a greater margin. Can yours vary in every entry?")

    # For a damped rotation, the trace of the second block shows that P = I/n is best.
    K, excess = rng.standard_normal((n, n)), rng.uniform(0.1, 0.4)
    t, _ = unpack(f([K - K.T - rate * np.eye(n)], rate + excess), "t", "P")
    expect(t, -2 * excess / n, "t", 1e-5, "When alpha is too large, the margin is negative.")


def periodic_rate(f: Answer, rng: Generator) -> None:
    """f(modes, times) is the decay rate under periodic switching, here from Taylor series."""
    n, times = int(rng.integers(2, 5)), rng.uniform(0.2, 0.7, 3)
    modes = list(rng.standard_normal((3, n, n)))
    state = np.eye(n)
    for A, time in zip(modes, times):
        term = state
        for k in range(1, 40):
            term = time * A @ term / k
            state = state + term
    right = -np.log(np.abs(np.linalg.eigvals(state)).max()) / times.sum()
    hint = "The first mode acts first, so it stands on the right. Use expm, and eigenvalues, not a norm."
    expect(f(modes, times), right, "the rate", 1e-6, hint)

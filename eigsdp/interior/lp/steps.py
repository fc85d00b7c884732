"""The primal-dual iteration for min ⟨c, x⟩ subject to Ax = b and x ≥ 0, and its two search directions."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.interior.lp.systems.base import Direction, NewtonSystem
from eigsdp.linalg.types import Array

#: A step covers at most this share of the way to the boundary.
FRACTION = 0.99

#: From a factored system, r_p and r_d to a direction and its σ.
Rule = Callable[[NewtonSystem, Array, Array], tuple[Direction, float]]


@dataclass(frozen=True)
class Point:
    """An iterate of the minimization, with details for the history."""

    x: Array
    y: Array
    details: dict[str, Any]


def reduction(sigma: Any) -> float:
    """Return a caller's σ, having checked it."""
    if inputs.positive(sigma, "sigma") >= 1:
        raise ValueError(f"sigma must be less than 1, not {sigma!r}")
    return float(sigma)


def step_size(v: Array, dv: Array, fraction: float = FRACTION) -> float:
    """Return 1, or a fraction of the step at which v + t dv leaves the orthant if that is less."""
    return fraction / max(fraction, float(np.max(-dv / v)))


def centring(system: NewtonSystem, r_p: Array, r_d: Array, sigma: float) -> tuple[Direction, float]:
    """Return Newton's direction towards the central point for σμ."""
    x, s = system.x, system.s
    return system.solve(r_p, r_d, sigma * np.mean(x * s) - x * s), sigma


def predictor_corrector(
    system: NewtonSystem, r_p: Array, r_d: Array, correctors: int = 1
) -> tuple[Direction, float]:
    """Return Mehrotra's direction and σ. All solves share one factorization."""
    x, s = system.x, system.s
    mu = np.mean(x * s)
    # 1. Predict.
    dx, dy, ds = system.solve(r_p, r_d, -x * s)
    # 2. Choose σ.
    alpha, beta = step_size(x, dx, 1.0), step_size(s, ds, 1.0)
    predicted = np.mean((x + alpha * dx) * (s + beta * ds))
    sigma = float(np.clip(predicted / mu, 0, 1)) ** 3
    if correctors == 0:
        return centring(system, r_p, r_d, sigma)
    # 3. Correct.
    longest = 0.0
    for _ in range(correctors):
        trial = system.solve(r_p, r_d, sigma * mu - x * s - dx * ds)
        length = min(step_size(x, trial[0]), step_size(s, trial[2]))
        if length < longest:  # repetition can diverge, so it must not shorten the step
            break
        (dx, dy, ds), longest = trial, length
    return (dx, dy, ds), sigma


def follow(
    system: NewtonSystem,
    b: Array,
    c: Array,
    first: tuple[Array, Array, Array],
    rule: Rule = predictor_corrector,
    equal_steps: bool = False,
) -> Iterator[Point]:
    """Yield the first point, and then one for each damped step along the rule's direction."""
    x, y, s = first
    details: dict[str, Any] = {}
    while True:
        yield Point(x, y, {"mu": float(np.mean(x * s)), "s": s, **details})
        # 1. Solve the Newton equations, with r_p and r_d, for the rule's σμ.
        system.factor(x, s)
        (dx, dy, ds), sigma = rule(system, b - system.A @ x, c - system.At @ y - s)
        # 2. Stop short of the boundary, on each side.
        alpha, beta = step_size(x, dx), step_size(s, ds)
        if equal_steps:
            alpha = beta = min(alpha, beta)
        # 3. Move.
        x, y, s = x + alpha * dx, y + beta * dy, s + beta * ds
        details = {"alpha": alpha, "beta": beta, "sigma": sigma, **system.details}

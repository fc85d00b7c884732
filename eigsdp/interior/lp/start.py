"""Where the methods for linear programs start."""

from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.interior.lp.systems.base import NewtonSystem
from eigsdp.linalg.types import Array


def least_squares_start(system: NewtonSystem, b: Array, c: Array) -> tuple[Array, Array, Array]:
    """Return Mehrotra's start: the shortest x and s that meet the equations, shifted to be positive."""
    ones, zeros = np.ones(system.n), np.zeros(system.n)
    system.factor(ones, ones)
    x, _, _ = system.solve(b, zeros, zeros)
    _, y, s = system.solve(0 * b, c, zeros)
    x, s = x - min(1.5 * x.min(), 0), s - min(1.5 * s.min(), 0)
    # If b = 0, if c is a combination of the rows, or if x and s are complementary, this sets no scale.
    if x @ s <= 1e-8 * x.sum() * max(s.max(), abs(c).max()):
        return x + (x.max() or 1.0), y, s + (max(s.max(), abs(c).max()) or 1.0)
    return x + (x @ s) / (2 * s.sum()), y, s + (x @ s) / (2 * x.sum())


def start(
    system: NewtonSystem, b: Array, c: Array, x0: Any, y0: Array | None, s0: Any
) -> tuple[Array, Array, Array]:
    """Return x > 0, y and s > 0, using what the caller gave. `y0` has the sign of the sense "max"."""
    x, y, s = least_squares_start(system, b, c)
    if y0 is not None:
        y = -y0
        slack = c - system.At @ y
        s = slack if slack.min() > 0 else np.maximum(s, abs(slack))
    return x if x0 is None else positive(x0, "x0", c.size), y, s if s0 is None else positive(s0, "s0", c.size)


def positive(value: Any, name: str, n: int) -> Array:
    """Return a caller's vector, having checked that it lies inside the orthant."""
    v = inputs.vector(value, name, n, "one for each variable")
    if v.min() <= 0:
        raise ValueError(f"{name} must be positive, but {name}[{v.argmin()}] is {v.min():g}")
    return v

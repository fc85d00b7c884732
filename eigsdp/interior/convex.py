"""The primal-dual method for a smooth convex program: minimize f(y) subject to h(y) ≤ 0."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.interior.lp.steps import reduction, step_size
from eigsdp.linalg.types import Array

#: From y to a value, a gradient and a Hessian.
Smooth = Callable[[Array], tuple[Any, Any, Any]]


@dataclass(frozen=True)
class ConvexStep:
    """The multipliers x, the point y, the slacks s, μ = ⟨x, s⟩ / n, and the norm of the KKT residual."""

    x: Array
    y: Array
    s: Array
    mu: float
    error: float


def convex_steps(
    f: Smooth, constraints: list[Smooth], y0: Any, *, sigma: float = 0.1, tol: float = 1e-9
) -> Iterator[ConvexStep]:
    """Yield the start and each iterate, until the error is at most `tol` or no step reduces the residual.

    Read the last ``error`` to tell which. On a problem without a solution the run may be long, so bound it
    with `itertools.islice`.

    Parameters
    ----------
    f, constraints : callable, and a list of them
        Each maps y to its value, gradient and Hessian. They must be convex, and defined for all y.
    y0 : vector
        The start, which need not be feasible.
    sigma : float
        The factor by which each step aims to reduce μ.
    tol : float

    Examples
    --------
    >>> def disc(y):
    ...     return y @ y - 1, 2 * y, 2 * np.eye(2)
    >>> *_, last = convex_steps(lambda y: (3 * y[0] + 4 * y[1], [3, 4], np.zeros((2, 2))), [disc], [2, 2])
    >>> last.y.round(6)
    array([-0.6, -0.8])
    """
    y, sigma, tol = inputs.vector(y0, "y0"), reduction(sigma), inputs.positive(tol, "tol")
    if not constraints:
        raise ValueError("constraints must hold at least one function")

    def linearize(x: Array, y: Array, s: Array, target: float | Array) -> tuple[list[Array], Array, Array]:
        """Return the three residuals, the Jacobian of h and the Hessian of the Lagrangian."""
        _, gradient, hessian = f(y)
        h, J, hessians = (np.array(part, float) for part in zip(*(g(y) for g in constraints), strict=True))
        shapes = np.shape(gradient), np.shape(hessian), h.shape[1:], J.shape[1:], hessians.shape[1:]
        if shapes != (y.shape, 2 * y.shape, (), y.shape, 2 * y.shape):
            raise ValueError(
                f"each function must return a number, a gradient and a Hessian of order {y.size}"
            )
        return [-(gradient + J.T @ x), -(h + s), target - x * s], J, hessian + np.tensordot(x, hessians, 1)

    def size(x: Array, y: Array, s: Array, target: float | Array) -> float:
        return float(np.linalg.norm(np.concatenate(linearize(x, y, s, target)[0])))

    s = np.maximum(np.abs([g(y)[0] for g in constraints]), 1.0)
    x = np.ones_like(s)
    while True:
        mu, error = float(np.mean(x * s)), size(x, y, s, 0.0)
        yield ConvexStep(x, y, s, mu, error)
        if error <= tol:
            return
        # μ must not run ahead of the other residuals, or the iterates stick to a curved boundary.
        target = min(mu, sigma * max(mu, size(x, y, s, x * s)))
        (r_p, r_d, r_c), J, H = linearize(x, y, s, target)
        K = H + J.T @ ((x / s)[:, None] * J)
        dy = np.linalg.lstsq(K, r_p + J.T @ ((x * r_d - r_c) / s))[0]
        ds = r_d - J @ dy
        dx = (r_c - x * ds) / s
        # The equations are not linear, so a step that stays positive may still be too long.
        t, before = min(step_size(x, dx), step_size(s, ds)), size(x, y, s, target)
        while not size(x + t * dx, y + t * dy, s + t * ds, target) <= (1 - t / 100) * before:
            t /= 2
            if t < 1e-10:
                return
        x, y, s = x + t * dx, y + t * dy, s + t * ds

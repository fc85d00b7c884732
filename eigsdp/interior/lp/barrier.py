"""The primal and the dual barrier method for linear programs.

Each applies Newton's method to a barrier function of its own variable, and reduces μ when it is near the
minimizer. The other side's variable is only an estimate, made afresh from each Newton system, which lets the
optimality check bound the gap. A start that misses the equations has its residual put on the right-hand side.
"""

from collections.abc import Iterator
from typing import Any

import numpy as np
from scipy.optimize import brentq

from eigsdp.core.linear import linear_data
from eigsdp.core.method import Run, Settings
from eigsdp.core.problem import SDP
from eigsdp.interior.lp.rays import with_rays
from eigsdp.interior.lp.start import start
from eigsdp.interior.lp.steps import Point, reduction
from eigsdp.interior.lp.systems.base import NewtonSystem
from eigsdp.interior.lp_systems import newton_system
from eigsdp.linalg.types import Array

#: A point counts as centred if Newton's step changes each variable by a multiple of itself in this range.
#: It reaches below −1 because that is for ever the change of a variable that the constraints force to zero.
CENTRED = (-1.1, 0.5)
#: A barrier function has no minimizer if the optimal set is unbounded. So each −log v gets a term v / limit,
#: where the limit is this many times the largest entry of the start. It vanishes with μ.
ROOM = 1e4


def primal(
    problem: SDP, settings: Settings, *, sigma: float = 0.1, x0: Any = None, system: str = "auto"
) -> Run:
    """Minimize ⟨c, x⟩ − μ Σ log x subject to Ax = b, for smaller and smaller μ.

    The details of a step are ``mu``, the step size ``alpha``, the slack ``s`` of the estimate y, and those of
    the linear algebra.

    Parameters
    ----------
    sigma : float
        The factor by which μ is reduced.
    x0 : vector, optional
        A positive start, which need not be feasible. Pass ``scale=False`` to keep its units if the data are
        very large or small.
    system : str
        How to solve for a step: a name that `lp_systems.newton_system` takes.
    """
    A, b, c = linear_data(problem)
    solver = newton_system(A, system)
    x, y, s = start(solver, b, c, x0, settings.y0, None)
    return with_rays(problem, _primal(solver, b, c, x, y, np.mean(x * s), reduction(sigma)))


def dual(
    problem: SDP, settings: Settings, *, sigma: float = 0.1, s0: Any = None, system: str = "auto"
) -> Run:
    """Maximize ⟨b, y⟩ + μ Σ log s with s = c − A*y, for smaller and smaller μ.

    The details of a step are ``mu``, the step size ``beta``, ``s``, and those of the linear algebra.

    Parameters
    ----------
    s0 : vector, optional
        A positive start for the slack. Without it, a strictly feasible ``y0`` starts with its own slack.
    sigma, system
        As for `primal`.
    """
    A, b, c = linear_data(problem)
    solver = newton_system(A, system)
    x, y, s = start(solver, b, c, None, settings.y0, s0)
    return with_rays(problem, _dual(solver, b, c, y, s, np.mean(x * s), reduction(sigma)))


def barrier_step(u: Array) -> float:
    """Return the step size in (0, 1] that minimizes the barrier function along Newton's direction.

    `u` is Δx/x or Δs/s. At a feasible point the slope along the step is μ Σ u²(t / (1 + tu) − 1).
    """

    def slope(t: float) -> float:
        return float(u**2 @ (t / (1 + t * u) - 1))

    last = 0.999 / max(0.999, -float(u.min()))
    if not np.isfinite(slope(last)):
        raise np.linalg.LinAlgError("Newton's step has overflowed")
    return last if slope(last) <= 0 else float(brentq(slope, 0, last, xtol=1e-6 * last))


def _centred(u: Array) -> bool:
    return bool(CENTRED[0] <= u.min() and u.max() <= CENTRED[1])


def _lag(reached: Array, wanted: Array) -> float:
    """Return 1 for an infeasible start and 0 for a feasible one.

    The lag then follows the ratio of the residual to μ, relative to the start, and μ waits while it exceeds
    1. A μ that runs ahead pins the iterates to the boundary before they are feasible.
    """
    return float(np.linalg.norm(reached - wanted) > 1e-12 * np.linalg.norm(wanted))


def _primal(
    system: NewtonSystem, b: Array, c: Array, x: Array, y: Array, mu: float, sigma: float
) -> Iterator[Point]:
    def newton(y: Array, mu: float) -> tuple[Array, Array]:
        # The multiplier does not depend on the old y; solving for its change only saves digits.
        gradient = (c - system.At @ y) / mu - 1 / x + 1 / limit
        dx, dy, _ = system.solve(b - system.A @ x, gradient, 0 * x)
        return dx, y + mu * dy

    limit, lag = ROOM * x.max(), _lag(system.A @ x, b)
    details: dict[str, Any] = {}
    while True:
        # 1. Compute Newton's direction.
        system.factor(x, 1 / x)
        dx, y = newton(y, mu)
        yield Point(x, y, {"mu": mu, "s": c - system.At @ y, **details, **system.details})
        # 2. If the relative change u is small, reduce μ and compute it again.
        if _centred(dx / x) and lag <= 1:
            mu, lag = sigma * mu, lag / sigma
            dx, y = newton(y, mu)
        # 3. Move to the best value of the barrier function.
        alpha = barrier_step(dx / x)
        x, lag, details = x + alpha * dx, (1 - alpha) * lag, {"alpha": alpha}


def _dual(
    system: NewtonSystem, b: Array, c: Array, y: Array, s: Array, mu: float, sigma: float
) -> Iterator[Point]:
    def newton(mu: float) -> tuple[Array, Array, Array]:
        pull = 1 / s - 1 / limit
        dx, dy, ds = system.solve(b / mu - system.A @ pull, c - system.At @ y - s, 0 * s)
        return mu * (pull + dx), dy, ds

    limit, lag = ROOM * s.max(), _lag(system.At @ y + s, c)
    details: dict[str, Any] = {}
    while True:
        # 1. Compute Newton's direction.
        system.factor(1 / s, s)
        x, dy, ds = newton(mu)
        yield Point(np.maximum(x, 0), y, {"mu": mu, "s": s, **details, **system.details})
        # 2. If the relative change u is small, reduce μ and compute it again.
        if _centred(ds / s) and lag <= 1:
            mu, lag = sigma * mu, lag / sigma
            _, dy, ds = newton(mu)
        # 3. Move to the best value of the barrier function.
        beta = barrier_step(ds / s)
        y, s, lag, details = y + beta * dy, s + beta * ds, (1 - beta) * lag, {"beta": beta}

"""Points of the central path of a linear program, computed accurately."""

from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.core.linear import LP
from eigsdp.interior.lp.start import least_squares_start
from eigsdp.interior.lp.steps import step_size
from eigsdp.interior.lp_systems import newton_system
from eigsdp.linalg.types import Array


def central_points(problem: LP, mus: Any) -> tuple[Array, Array, Array]:
    """Return x, y and s on the central path, with one row for each μ.

    The rows of A must be independent, and both programs strictly feasible. Each point is the start for the
    next, so a sorted `mus` is the quickest.

    Examples
    --------
    >>> x, y, s = central_points(LP([[1, 1]], [1], [1, 1]), [0.25])
    >>> x.round(6), y.round(6)
    (array([[0.5, 0.5]]), array([[0.5]]))
    """
    A, b, c = problem.A, problem.b, problem.c
    system = newton_system(A)
    x, y, s = least_squares_start(system, b, c)
    points = []
    for mu in inputs.vector(mus, "mus"):
        inputs.positive(float(mu), "each entry of mus")
        for _ in range(100):
            target = max(mu, 0.2 * np.mean(x * s))
            system.factor(x, s)
            dx, dy, ds = system.solve(b - A @ x, c - system.At @ y - s, target - x * s)
            t = min(step_size(x, dx, 0.9), step_size(s, ds, 0.9))
            x, y, s = x + t * dx, y + t * dy, s + t * ds
            if target == mu and max(abs(dx / x).max(), abs(ds / s).max()) < 1e-5:
                break
        else:
            raise ValueError(f"found no central point for μ = {mu:g}; are both programs strictly feasible?")
        points.append((x, y, s))
    xs, ys, ss = (np.array([point[i] for point in points]) for i in range(3))
    return xs, ys, ss

"""Proving that a linear program is infeasible, when a run on it stops making progress.

Iterates that fail to converge need not turn into a ray. So each kind of ray is sought by an auxiliary linear
program that always has a solution.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np
from scipy import sparse

from eigsdp.core.certificates import dual_certificate, primal_certificate
from eigsdp.core.linear import linear_data
from eigsdp.core.method import Iterate, Run, Stop
from eigsdp.core.primal import Diagonal
from eigsdp.core.problem import SDP
from eigsdp.core.watch import HUGE, Patience, watched
from eigsdp.interior.lp.start import least_squares_start
from eigsdp.interior.lp.steps import Point, follow
from eigsdp.interior.lp_systems import newton_system
from eigsdp.linalg.types import Array, Sparse

#: An error makes progress by falling a tenth. A search for a ray costs as much as a solve, so it waits.
PATIENCE = Patience(steps=60, fall=0.9, suspicious=10)
#: The most steps that an auxiliary program gets.
AUXILIARY_STEPS = 60
#: Below this, the fall of an error is no progress.
ROUNDING = 1e-11


def with_rays(problem: SDP, points: Iterator[Point]) -> Run:
    """Hand the points of a method to the driver, until they stall or a ray turns up."""
    advice = "try a larger tol, another method or another system"
    return watched(problem, _iterates(problem, points), PATIENCE, advice, lambda: certificate(problem))


def _iterates(problem: SDP, points: Iterator[Point]) -> Run:
    A, b, c = linear_data(problem)
    At = A.T.tocsr()
    while (point := next(points)).x.max() < HUGE:
        x, y = point.x, point.y
        violation = max(float((At @ y - c).max()), 0.0)
        errors = np.array([np.linalg.norm(A @ x - b), violation, abs(c @ x - b @ y)]).clip(ROUNDING)
        yield Iterate(Diagonal(x), -y, violation, details=point.details, distances=tuple(errors))
    return Stop("The iterates diverged; try another method.")


def certificate(problem: SDP) -> Stop | None:
    """Return a ray that passes the check, if there is one."""
    A, b, c = linear_data(problem)
    m, n = A.shape
    if b.any():
        # The least ‖Ax − b‖₁ over x ≥ 0. Its dual maximizes ⟨b, y⟩ with A*y ≤ 0 and |y| ≤ 1.
        elastic = sparse.hstack([A, sparse.eye_array(m), -sparse.eye_array(m)], format="csr")
        for point in _auxiliary(elastic, b, np.r_[np.zeros(n), np.ones(2 * m)]):
            if b @ point.y > 0 and (y := primal_certificate(problem, -point.y)) is not None:
                return Stop("No nonnegative x satisfies the equations.", ray_y=y)
    if c.min() < 0:
        # The least ⟨c, x⟩ over x ≥ 0 with Ax = 0 and Σ x ≤ 1.
        capped = sparse.block_array([[A, None], [np.ones((1, n)), np.ones((1, 1))]], format="csr")
        for point in _auxiliary(capped, np.r_[np.zeros(m), 1.0], np.r_[c, 0.0]):
            if c @ point.x[:n] < 0 and (X := dual_certificate(problem, Diagonal(point.x[:n]))) is not None:
                return Stop("The objective improves without end along a ray.", ray_X=X)
    return None


def _auxiliary(A: Sparse, b: Array, c: Array) -> Iterator[Point]:
    """Yield Mehrotra's iterates for a solvable program, until rounding error ends the run."""
    system = newton_system(A)
    with suppress(np.linalg.LinAlgError):
        yield from islice(follow(system, b, c, least_squares_start(system, b, c)), AUXILIARY_STEPS)

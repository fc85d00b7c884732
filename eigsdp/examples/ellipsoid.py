"""The roundest ellipsoid that separates two sets of points."""

from typing import Any

import numpy as np
from scipy import sparse

from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.core.result import Result, Status
from eigsdp.linalg.types import Array


class _Separation(SDP):
    """An SDP that remembers how its points were shifted and scaled."""

    origin: Array
    unit: float


def separating_ellipsoid(inside: Any, outside: Any) -> SDP:
    """Return the problem of the roundest ellipsoid that holds one set of points and keeps out another.

    The ellipsoid is where q(p) = p*Pp + 2g*p + r is at most zero. The dual problem minimizes t subject to
    I ⪯ P ⪯ tI, q ≤ 0 at the points `inside` and q ≥ 0 at the points `outside`; either kind may lie on the
    surface. The optimal value is the squared ratio of the longest axis to the shortest. If no ellipsoid
    separates the sets, the dual is infeasible. If a sphere does, the value is 1 and there may be many.

    The points are first centred and scaled, so use `ellipsoid_from` to read the answer.

    Parameters
    ----------
    inside, outside : matrices
        One point in each row, in any dimension.

    Examples
    --------
    >>> from eigsdp import solve
    >>> result = solve(separating_ellipsoid([[2, 0], [-2, 0]], [[0, 1], [0, -1]]))
    >>> ellipsoid_from(result)[1].round(3)
    array([2., 1.])
    """
    inside, outside = point_sets(inside, outside)
    points, d = np.vstack([inside, outside]), inside.shape[1]
    origin = inside.mean(axis=0)
    unit = float(np.median(np.linalg.norm(points - origin, axis=1))) or 1.0
    lifted = np.column_stack([(points - origin) / unit, np.ones(len(points))])
    side = np.repeat([-1.0, 1.0], [len(inside), len(outside)])

    def blocks(lower: Array, upper: Array, margins: Array) -> Any:
        return sparse.block_diag([lower, upper, sparse.diags_array(margins)])

    # q(p) = (p, 1)* Q (p, 1) with Q = [[P, g], [g*, r]], and y is the upper triangle of Q followed by t.
    A = []
    for i, j in zip(*np.triu_indices(d + 1), strict=True):
        Q = np.zeros((d + 1, d + 1))
        Q[i, j] = Q[j, i] = 1
        A.append(blocks(Q[:d, :d], -Q[:d, :d], side * np.sum(lifted @ Q * lifted, axis=1)))
    identity, zero = np.eye(d), np.zeros((d, d))
    A.append(blocks(zero, identity, 0 * side))
    b = np.eye(len(A))[-1]
    problem = _Separation(blocks(identity, zero, 0 * side), A, b, "max", name="separating ellipsoid")
    problem.origin, problem.unit = origin, unit
    return problem


def ellipsoid_from(result: Result) -> tuple[Array, Array, Array]:
    """Read the ellipsoid off a solved `separating_ellipsoid` problem.

    Returns
    -------
    centre, radii, axes : ndarray
        The semi-axes `radii` come longest first, and point along the columns of the orthogonal matrix `axes`.
        The surface consists of the points ``centre + axes @ (radii * u)`` for unit vectors u.

    Raises
    ------
    ValueError
        If no ellipsoid separates the points, or the run ended far from the optimum.
    """
    if not isinstance(result, Result) or not isinstance(problem := result.problem, _Separation):
        raise TypeError("result must come from solve(separating_ellipsoid(inside, outside))")
    if result.status == Status.DUAL_INFEASIBLE:
        raise ValueError("no ellipsoid separates these points")
    if result.status not in (Status.OPTIMAL, Status.INACCURATE):
        raise ValueError(f"the run found no ellipsoid: its status is {result.status!r}")
    d = len(problem.origin)
    Q = np.zeros((d + 1, d + 1))
    i, j = np.triu_indices(d + 1)
    Q[i, j] = Q[j, i] = result.y[:-1]
    P, g, r = Q[:d, :d], Q[:d, d], Q[d, d]
    centre = -np.linalg.solve(P, g)
    depth = max(-(g @ centre + r), 0.0)  # −q at the centre
    values, axes = np.linalg.eigh(P)
    return problem.origin + problem.unit * centre, problem.unit * np.sqrt(depth / values), axes


def point_sets(inside: Any, outside: Any) -> tuple[Array, Array]:
    """Return two checked arrays of real points of one dimension."""
    first, second = inputs.matrix(inside, "inside").toarray(), inputs.matrix(outside, "outside").toarray()
    for name, points in (("inside", first), ("outside", second)):
        if points.size == 0 or np.iscomplexobj(points):
            raise ValueError(f"{name} must hold at least one point, with real coordinates")
    if first.shape[1] != second.shape[1]:
        raise ValueError(
            f"the points inside have {first.shape[1]} coordinates and those outside {second.shape[1]}; "
            "put one point in each row"
        )
    return first, second


def two_clouds() -> tuple[Array, Array]:
    """Return points in the plane, `inside` and `outside`, that an ellipse separates and no circle does."""
    inside = [(-2.2, -0.9), (-1.3, -0.1), (-1, -0.8), (-0.4, 0.1), (0.1, -0.4), (0.5, 0.3), (0.9, -0.1)]
    inside += [(1.3, 0.7), (2.1, 1)]
    outside = [(-3.3, -0.4), (-2.9, -2), (-2.3, 1.3), (-0.7, 1.1), (-0.9, -2.1), (0.8, -1.5), (1.2, 2.1)]
    outside += [(2.4, -1.2), (2.9, 2), (3.2, 0.2)]
    return np.array(inside), np.array(outside)

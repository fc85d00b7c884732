"""The primal-dual interior-point method for semidefinite programs (thesis, sections 2.2.1 and 2.3.3).

Each step is a damped Newton step toward the point of the central path where XS = σμI, with μ = ⟨X, S⟩ / n.
Neither side needs a feasible start. X begins as a large multiple of I, and S = 𝒜*(y) − C + shift I with a
large shift; steps of lengths α and β then shrink b − 𝒜(X) by the factor 1 − α, and the shift by 1 − β.
"""

from typing import Any

import numpy as np
from numpy.linalg import LinAlgError, norm

from eigsdp.core import inputs, memory
from eigsdp.core.history import SMALL_ORDER
from eigsdp.core.method import Iterate, Run, Settings, Stop
from eigsdp.core.problem import SDP
from eigsdp.interior.sdp.blocks import BlockProblem, Blocks, Layout
from eigsdp.interior.sdp.dense import inner
from eigsdp.interior.sdp.directions import DIRECTIONS
from eigsdp.interior.sdp.newton import Move, Newton, Point
from eigsdp.interior.sdp.schur import Schur
from eigsdp.linalg.types import Array

#: σ, when there is no predictor to choose it and the caller gives none.
PLAIN_SIGMA = 0.25
#: A predictor shorter than SHORT, within EARLY steps of the start, shows that the start was too small. The
#: method then begins again from one that is GROWTH times as large, until it has grown by MOST_GROWTH.
SHORT, EARLY, GROWTH, MOST_GROWTH = 0.01, 5, 1e3, 1e9
#: The method gives up after this many steps in a row without progress.
PATIENCE = 8
NO_STEP: dict[str, float] = {}


def interior_point(
    problem: SDP,
    settings: Settings,
    *,
    direction: str = "XS",
    corrector: bool = True,
    sigma: float | None = None,
    X0: Any = None,
) -> Run:
    """Follow the central path.

    Parameters
    ----------
    direction : {"XS", "AHO", "NT"}
        How XS = μI is made symmetric. ``"HKM"`` is another name for ``"XS"``, which is the cheapest.
    corrector : bool
        Use Mehrotra's predictor and corrector. Without them, every step has the same σ.
    sigma : float, optional
        A fixed σ from 0 to 1, which turns the corrector off. With σ = 1 the steps only centre.
    X0 : matrix, optional
        A positive definite start, of which the problem's diagonal blocks are used. It is read in the units of
        the scaled problem, so pass ``scale=False`` with it. A strictly feasible ``y0`` starts with no shift.

    Notes
    -----
    The details of a step are ``mu`` and, up to order 250, the method's own ``S`` at the new point, and the
    ``sigma``, ``alpha`` and ``beta`` that led there. Those three are absent at a start or a restart.
    """
    kind = DIRECTIONS[inputs.choice(direction, "direction", list(DIRECTIONS))]
    if sigma is not None and inputs.positive(sigma, "sigma", or_zero=True) > 1:
        raise ValueError(f"sigma must lie between 0 and 1, not {sigma!r}")
    if sigma is None and not corrector:
        sigma = PLAIN_SIGMA
    layout = Layout(problem.n, problem.blocks)
    _require_memory(problem, layout)
    data = BlockProblem(problem, layout)
    schur, progress, size = Schur(data), _Progress(data, sigma or 0.0), 1.0
    point, step = _start(problem, data, settings, X0, size), NO_STEP

    while True:
        mu = inner(point.X, point.S) / problem.n
        X = Blocks(layout, point.X)
        own_S = {"S": layout.matrix(point.S)} if problem.n <= SMALL_ORDER else {}
        yield Iterate(X, point.y, point.shift, details={"mu": mu, **step, **own_S})
        if progress.has_ended(point, mu):
            return Stop("The interior-point steps no longer make progress.", point.y, X)

        try:
            newton = Newton(data, schur, kind, point, _negligible(data, point, settings.tol))
            if sigma is None:
                predictor = newton.toward(0.0)
                alpha, beta = _lengths(layout, point, predictor, 1.0)
                if min(alpha, beta) < SHORT and progress.count <= EARLY and size < MOST_GROWTH and X0 is None:
                    progress, size = _Progress(data, 0.0), GROWTH * size
                    point, step = _start(problem, data, settings, None, size), NO_STEP
                    continue
                least = _least_gap(data, point, newton.residual, settings.tol)
                centring = _centring(point, predictor, alpha, beta, least)
                move = newton.toward(centring * mu, predictor)
                damping = 0.9 + 0.09 * min(alpha, beta)
            else:
                centring, move, damping = sigma, newton.toward(sigma * mu), 0.9
            del newton  # frees M before the next one is built
            point, alpha, beta = _advance(data, point, move, *_lengths(layout, point, move, damping))
        except LinAlgError:
            return Stop("Rounding errors leave no interior-point step to take.", point.y, X)
        step = {"sigma": centring, "alpha": alpha, "beta": beta}


def _require_memory(problem: SDP, layout: Layout) -> None:
    """Count M with its factor, and the copies of X that a step and its refinement hold."""
    memory.require(
        2 * problem.m**2 + 24 * layout.size * problem.dtype.itemsize / 8,
        f"the interior-point method, with {problem.m:,} constraints and a block of order "
        f"{layout.members[-1].shape[1]:,},",
        "if the constraints fix the trace of X, try method='low-rank'",
    )


def _start(problem: SDP, data: BlockProblem, settings: Settings, X0: Any, size: float) -> Point:
    """Return a start that is large beside the data: from there, long steps are possible."""
    layout, norms, least = data.layout, problem.A.norms, max(10, np.sqrt(problem.n))
    if X0 is None:
        order = layout.members[-1].shape[1]
        needed = order * ((1 + abs(data.b)) / (1 + norms)).max(initial=0)
        X = data.adjoint(0 * data.b, size * max(least, needed))
    else:
        X0 = inputs.hermitian(X0, "X0").toarray()
        if len(X0) != problem.n:
            raise ValueError(f"X0 must have shape {(problem.n, problem.n)}, like C, not {X0.shape}")
        X = layout.gather(X0 if problem.dtype.kind == "c" else X0.real).astype(problem.dtype)
    try:
        LX = layout.factor(X)
    except LinAlgError:
        raise ValueError("X0 must be positive definite") from None

    y = np.zeros(problem.m) if settings.y0 is None else settings.y0
    if settings.y0 is not None and size == 1:
        try:
            S = data.slack(y, 0.0)
            return Point(X, LX, y, 0.0, S, layout.factor(S))
        except LinAlgError:
            pass
    shift = size * float(max(least, norms.max(initial=0), 2 * norm(problem.slack(y).data)))
    S = data.slack(y, shift)
    return Point(X, LX, y, shift, S, layout.factor(S))


def _negligible(data: BlockProblem, point: Point, tol: float) -> float:
    """Return a size of b − 𝒜(X) that harms neither feasibility nor, multiplied by y, the gap."""
    room = max(1 + abs(float(data.b @ point.y)), inner(point.X, point.S) / tol)
    return 0.01 * tol * min(float(norm(data.b)) or 1.0, room / (float(norm(point.y)) or 1.0))


def _lengths(layout: Layout, point: Point, move: Move, damping: float) -> tuple[float, float]:
    """Return α and β: the fraction `damping` of the way to the boundary of the cone, and at most 1."""
    if not (np.isfinite(move.dy).all() and np.isfinite(move.dX[layout.diagonal]).all()):
        raise LinAlgError("the step overflowed")
    alpha, beta = layout.reach(point.LX, move.dX), layout.reach(point.LS, move.dS)
    return min(1.0, damping * alpha), min(1.0, damping * beta)


def _least_gap(data: BlockProblem, point: Point, residual: Array, tol: float) -> float:
    """Return the least ⟨X, S⟩ worth aiming at. Below it there is nothing to gain but rounding error.

    That is a little under the tolerance, or under the blur that a small residual leaves in the objective.
    """
    enough = tol * abs(data.b @ point.y)
    return 0.2 * float(np.clip(abs(point.y @ residual), enough, 1e3 * enough))


def _centring(point: Point, predictor: Move, alpha: float, beta: float, least_gap: float) -> float:
    """Return Mehrotra's σ: small if the predictor alone would shrink ⟨X, S⟩ well, and by long steps."""
    X, S, dX, dS = point.X, point.S, predictor.dX, predictor.dS
    ratio = 1 + (alpha * inner(dX, S) + beta * inner(X, dS) + alpha * beta * inner(dX, dS)) / inner(X, S)
    sigma = np.clip(ratio, 1e-4, 1) ** max(1, 3 * min(alpha, beta) ** 2)
    return float(max(sigma, min(least_gap / inner(X, S), 0.2)))


def _advance(
    data: BlockProblem, point: Point, move: Move, alpha: float, beta: float
) -> tuple[Point, float, float]:
    """Take the step. A length that the Cholesky factorization rejects is shortened."""
    for _ in range(20):
        X = point.X + alpha * move.dX
        try:
            LX = data.layout.factor(X)
            break
        except LinAlgError:
            alpha *= 0.8
    else:
        raise LinAlgError("X is singular to working precision")
    for _ in range(20):
        y, shift = point.y + beta * move.dy, (1 - beta) * point.shift
        S = data.slack(y, shift)
        try:
            return Point(X, LX, y, shift, S, data.layout.factor(S)), alpha, beta
        except LinAlgError:
            beta *= 0.8
    raise LinAlgError("S is singular to working precision")


class _Progress:
    """Watches the distance from a solution, and from a proof that either side is infeasible."""

    def __init__(self, data: BlockProblem, sigma: float) -> None:
        self.clear = max(0.9, sigma)  # a σ close to 1 is slow on purpose
        self.data, self.records, self.idle, self.count = data, np.full(4, np.inf), 0, 0

    def has_ended(self, point: Point, mu: float) -> bool:
        """Note a point, and say whether no distance has set a clear record for PATIENCE steps."""
        data, self.count = self.data, self.count + 1
        AX, primal, dual = data.apply(point.X), data.objective(point.X), data.b @ point.y
        infeasibility = norm(data.b - AX) + point.shift
        gap = max(mu * data.layout.n, abs(primal - dual))
        to_ray_X = (1 + norm(AX)) / primal if primal > 0 else np.inf
        to_ray_y = (1 + point.shift) / -dual if dual < 0 else np.inf
        distances = np.array([max(gap, infeasibility), max(infeasibility, 1e-7), to_ray_X, to_ray_y])
        better = distances < self.clear * self.records
        self.records[better] = distances[better]
        self.idle = 0 if better.any() else self.idle + 1
        return self.idle >= PATIENCE

"""The primal-dual interior-point method for semidefinite programs: Chapter 5 (thesis, 2.2.1 and 2.3.3).

Each step is a damped Newton step toward the point of the central path where XS = σμI, with μ = ⟨X, S⟩ / n.
Neither side needs a feasible start. X begins as a large multiple of I, and S = 𝒜*(y) − C + shift I with a
large shift; steps of lengths α and β then shrink b − 𝒜(X) by the factor 1 − α, and the shift by 1 − β.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np
from numpy.linalg import LinAlgError, norm

from eigsdp.core import inputs, memory
from eigsdp.core.history import SMALL_ORDER
from eigsdp.core.method import Iterate, Run, Settings, Stop
from eigsdp.core.problem import SDP
from eigsdp.core.watch import Patience, watched
from eigsdp.interior.sdp.blocks import BlockProblem, Blocks, Layout
from eigsdp.interior.sdp.dense import inner
from eigsdp.interior.sdp.directions import DIRECTIONS
from eigsdp.interior.sdp.newton import Move, Newton, Point
from eigsdp.interior.sdp.schur import Schur
from eigsdp.linalg.types import Array

#: σ, when there is no predictor to choose it and the caller gives none.
PLAIN_SIGMA = 0.25
#: A predictor shorter than SHORT, within EARLY steps of the start, shows that the start was too small. The
#: method then begins again from the next of these SIZES.
SHORT, EARLY, SIZES = 0.01, 5, (1.0, 1e3, 1e6, 1e9)
TOO_SMALL = Stop("The start was too small.")
#: A step goes this share of the way to the boundary, and up to BOLDER more after a long predictor.
DAMPING, BOLDER = 0.9, 0.09
#: The method gives up after this many steps in a row in which no distance has fallen to CLEAR of its record.
PATIENCE, CLEAR = 8, 0.9
#: Below this, less infeasibility is no progress.
FEASIBLE = 1e-7

#: From a point, and the miss in 𝒜(ΔX) that it can bear, to its Newton equations.
System = Callable[[Point, float], Newton]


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
    if not inputs.flag(corrector, "corrector") and sigma is None:
        sigma = PLAIN_SIGMA
    layout = Layout(problem.n, problem.blocks)
    _require_memory(problem, layout)
    data = BlockProblem(problem, layout)
    system = partial(Newton, data, Schur(data), kind)
    patience = Patience(PATIENCE, max(CLEAR, sigma or 0.0))  # a σ close to 1 is slow on purpose
    for size in SIZES:
        point, early = _start(problem, data, settings, X0, size), EARLY * (X0 is None and size < SIZES[-1])
        run = follow(data, system, point, sigma, settings.tol, early)
        if (stop := (yield from watched(problem, run, patience, "try a larger tol"))) is not TOO_SMALL:
            break
    return stop


def follow(
    data: BlockProblem, system: System, point: Point, fixed: float | None, tol: float, early: int
) -> Run:
    """Take predictor-corrector steps, or plain ones with a `fixed` σ."""
    yield _iterate(data, point)
    while True:
        # 1. Build the Schur complement B, and factor it.
        mu = inner(point.X, point.S) / data.layout.n
        newton = system(point, _negligible(data, point, tol))
        predictor, sigma, damping = None, fixed, DAMPING
        if sigma is None:
            # 2. Predict, and find the longest steps that stay in the cone.
            predictor = newton.toward(0.0)
            alpha, beta = _lengths(data, point, predictor, 1.0)
            if (early := early - 1) >= 0 and min(alpha, beta) < SHORT:
                return TOO_SMALL
            # 3. Put σ = ρᵉ.
            sigma = _centring(newton, predictor, alpha, beta, tol)
            damping += BOLDER * min(alpha, beta)
        # 4. Correct.
        move = newton.toward(sigma * mu, predictor)
        del newton  # frees B before the next one is built
        # 5. Go most of the way to the boundary.
        point, alpha, beta = _advance(data, point, move, damping)
        yield _iterate(data, point, sigma=sigma, alpha=alpha, beta=beta)


def _iterate(data: BlockProblem, point: Point, **step: float) -> Iterate:
    """Report a point, with its distances from a solution and from a proof that either side is infeasible."""
    layout, AX, primal, dual = data.layout, data.apply(point.X), data.objective(point.X), data.b @ point.y
    mu, infeasibility = inner(point.X, point.S) / layout.n, float(norm(data.b - AX)) + point.shift
    to_solution = max(mu * layout.n, abs(primal - dual), infeasibility)
    to_ray_X = (1 + norm(AX)) / primal if primal > 0 else np.inf
    to_ray_y = (1 + point.shift) / -dual if dual < 0 else np.inf
    distances = to_solution, max(infeasibility, FEASIBLE), float(to_ray_X), float(to_ray_y)
    own_S = {"S": layout.matrix(point.S)} if layout.n <= SMALL_ORDER else {}
    return Iterate(
        Blocks(layout, point.X), point.y, point.shift, None, {"mu": mu, **step, **own_S}, distances
    )


def _require_memory(problem: SDP, layout: Layout) -> None:
    """Count B with its factor, and the copies of X that a step and its refinement hold."""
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


def _lengths(data: BlockProblem, point: Point, move: Move, damping: float) -> tuple[float, float]:
    """Return α and β: the fraction `damping` of the way to the boundary of the cone, and at most 1."""
    layout = data.layout
    if not (np.isfinite(move.dy).all() and np.isfinite(move.dX[layout.diagonal]).all()):
        raise LinAlgError("the step overflowed")
    alpha, beta = layout.reach(point.LX, move.dX), layout.reach(point.LS, move.dS)
    return min(1.0, damping * alpha), min(1.0, damping * beta)


def _centring(newton: Newton, predictor: Move, alpha: float, beta: float, tol: float) -> float:
    """Return Mehrotra's σ: small if the predictor alone would shrink ⟨X, S⟩ well, and by long steps."""
    X, y, S, dX, dS = newton.point.X, newton.point.y, newton.point.S, predictor.dX, predictor.dS
    rho = 1 + (alpha * inner(dX, S) + beta * inner(X, dS) + alpha * beta * inner(dX, dS)) / inner(X, S)
    sigma = np.clip(rho, 1e-4, 1) ** max(1, 3 * min(alpha, beta) ** 2)
    # There is nothing to gain far below the tolerance, or below the blur that r_p leaves in the objective.
    enough = tol * abs(newton.data.b @ y)
    least_gap = 0.2 * float(np.clip(abs(y @ newton.residual), enough, 1e3 * enough))
    return float(max(sigma, min(least_gap / inner(X, S), 0.2)))


def _advance(data: BlockProblem, point: Point, move: Move, damping: float) -> tuple[Point, float, float]:
    """Take the step, and return it with α and β."""

    def definite(matrix: Callable[[float], Array], t: float) -> tuple[Array, list[Array], float]:
        """Shorten a length until the Cholesky factorization accepts it."""
        for _ in range(20):
            with suppress(LinAlgError):
                return (M := matrix(t)), data.layout.factor(M), t
            t *= 0.8
        raise LinAlgError("X or S is singular to working precision")

    alpha, beta = _lengths(data, point, move, damping)
    X, LX, alpha = definite(lambda t: point.X + t * move.dX, alpha)
    S, LS, beta = definite(lambda t: data.slack(point.y + t * move.dy, (1 - t) * point.shift), beta)
    return Point(X, LX, point.y + beta * move.dy, (1 - beta) * point.shift, S, LS), alpha, beta

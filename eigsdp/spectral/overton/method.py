"""Overton's method: Algorithm 3.6.7 of the thesis.

An iteration guesses the multiplicity t of the largest eigenvalue, and takes Newton's step for minimizing φ
among the points where t eigenvalues are equal. The step solves a quadratic program in a trust box. For the
largest eigenvalue in magnitude, see `eigsdp.examples.least_magnitude`.

The history's details are ``phi`` and ``lambda_max`` at the step's ``point``; the estimated ``multiplicity``
there, its share in each diagonal block (``multiplicities``), the ``multiplier``, ordered by block, and
whether X had to be ``recovered`` by other means. For the step that led there they are its kind, ``move``
("newton", "split" or "subgradient"), the multiplicity ``assumed``, the ``radius`` of its box, the number of
trials ``rejected`` before it, and whether it was ``corrected``.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.core.method import Iterate, Run, Settings, Stop
from eigsdp.core.primal import Factored, zero
from eigsdp.core.problem import SDP
from eigsdp.linalg.hermitian import largest_eigenvalue
from eigsdp.linalg.types import Array
from eigsdp.spectral.newton_step import unbounded
from eigsdp.spectral.objective import fixed_trace, report, require_dense_memory, starting_point
from eigsdp.spectral.overton.model import Point, Subproblem
from eigsdp.spectral.recovery import LARGEST_ORDER, recover, residual

#: Eigenvalues this close, relative to the spread of the spectrum, are equal whatever the estimate says.
EQUAL = 1e-10
#: A step is good if φ falls by this fraction of what the quadratic program promised.
GOOD = 0.25


def overton(
    problem: SDP, settings: Settings, *, radius: float = 1.0, multiplicity: int = 1, correct: bool = True
) -> Run:
    """Solve a quadratic program in a trust box at each step (Algorithm 3.6.7 of the thesis).

    Parameters
    ----------
    radius : float
        The first half-width ρ of the trust box, in the units of the scaled problem.
    multiplicity : int
        The first estimate of the multiplicity.
    correct : bool
        Before judging a poor step, pull the eigenvalues that it has parted together again.
    """
    fixed_trace(problem, "overton")
    require_dense_memory(problem, "overton")
    radius, t = inputs.positive(radius, "radius"), inputs.count(multiplicity, "multiplicity", 1)
    if not isinstance(correct, bool | np.bool_):
        raise TypeError(f"correct must be True or False, not {correct!r}")
    return _run(problem, settings, radius, t, correct)


@dataclass(frozen=True)
class Move:
    """An accepted step: where it ends, the decrease of φ/a, and the next multiplicity and radius."""

    point: Point
    gain: float
    multiplicity: int
    radius: float
    details: dict[str, Any]


def _run(problem: SDP, settings: Settings, radius: float, t: int, correct: bool) -> Run:
    a, point = fixed_trace(problem, "overton"), Point.at(problem, starting_point(problem, settings))
    if a <= 0:  # only X = 0 can be feasible
        yield report(problem, point.spectrum.y, point.spectrum.top, zero(problem.n))
        return unbounded(problem, -problem.b) if a == 0 else Stop("The trace is negative.", ray_y=problem.z)
    move, idle = Move(point, np.inf, t, radius, {}), 0
    while True:
        point, spectrum = move.point, move.point.spectrum
        t = max(move.multiplicity, spectrum.multiplicity(EQUAL * spectrum.spread))
        subproblem = Subproblem(point, min(t, problem.n, LARGEST_ORDER))
        idle = idle + 1 if move.gain <= _noise(point) else 0
        yield _iterate(subproblem, a, settings.tol, idle > 0, move.details)
        if idle > 3:
            return _stop(point, "Rounding errors hide any further decrease")
        found = _newton_move(subproblem, move.radius, correct)
        if found is None or (idle and found.gain <= _noise(point)):
            found = _subgradient_move(point, radius) or found
        if found is None:
            if not idle:
                yield _iterate(subproblem, a, settings.tol, True, {})
            return _stop(point, "No step decreases the eigenvalue function")
        move, d = found, found.point.spectrum.y - spectrum.y
        if move.radius > radius and _falls_for_ever(problem, a, d):
            return unbounded(problem, d)


def _newton_move(subproblem: Subproblem, radius: float, correct: bool) -> Move | None:
    """Lower the multiplicity or shrink the box until the quadratic program yields a decrease."""
    point, rejected = subproblem.point, 0
    problem, y, noise = point.problem, point.spectrum.y, _noise(point)
    while rejected < 40:
        t, proposal = subproblem.t, subproblem.propose(radius)
        if proposal is None or proposal.promise < -noise:
            if t == 1:
                return None
            subproblem = Subproblem(point, t - 1)
            continue
        reached = min(proposal.multiplicity, LARGEST_ORDER)
        trial, corrected = Point.at(problem, y + proposal.d), False
        if correct and reached > 1 and _gain(point, trial) < GOOD * proposal.promise - noise:
            second = Point.at(problem, trial.spectrum.y + Subproblem(trial, reached).restoration())
            if corrected := _gain(trial, second) > 0:
                trial = second
        gain, length = _gain(point, trial), float(abs(proposal.d).max())
        good = gain >= GOOD * proposal.promise - noise
        if good or gain > noise:
            details = {"move": "split" if proposal.split else "newton", "assumed": t, "radius": radius}
            details |= {"rejected": rejected, "corrected": corrected}
            following = (2 * radius if length > radius / 2 else radius) if good else length / 2
            return Move(trial, gain, reached, following, details) if length else None
        if not length:
            return None
        radius, rejected = length / 2, rejected + 1
        if reached > t:
            subproblem = Subproblem(point, reached)
    return None


def _subgradient_move(point: Point, radius: float) -> Move | None:
    """Step against the shortest subgradient of a cluster, for when dependent equations defeat the split."""
    problem, spectrum = point.problem, point.spectrum
    sizes = {min(spectrum.multiplicity(w * spectrum.spread), LARGEST_ORDER) for w in (1e-3, 1e-6, EQUAL)}
    for t in sorted(sizes, reverse=True):
        subproblem = Subproblem(point, t)
        d = subproblem.downhill()
        slope = float(np.linalg.norm(d))
        length = radius
        while length * slope > 100 * _noise(point):
            trial = Point.at(problem, spectrum.y + length * d / slope)
            if (gain := _gain(point, trial)) > GOOD * length * slope:
                return Move(trial, gain, t, 2 * length, {"move": "subgradient", "assumed": t})
            length /= 4
    return None


def _iterate(subproblem: Subproblem, a: float, tol: float, stuck: bool, arrival: dict[str, Any]) -> Iterate:
    """Report a point with X = aPUP*. If the method is stuck and that X misses b, recover a better one."""
    problem, spectrum, t = subproblem.point.problem, subproblem.point.spectrum, subproblem.t
    V = np.sqrt(a) * spectrum.vectors[:, :t] @ subproblem.root
    norms, order = problem.A.norms, np.argsort(subproblem.labels, kind="stable")
    missed = np.linalg.norm(residual(problem, V) / norms) > 0.1 * tol * np.linalg.norm(problem.b / norms)
    recovered = bool(stuck and missed)
    return report(
        problem,
        spectrum.y,
        spectrum.top,
        recover(problem, spectrum, a) if recovered else Factored(V),
        phi=a * spectrum.top + float(problem.b @ spectrum.y),
        multiplicity=t,
        multiplicities=np.bincount(subproblem.labels, minlength=len(problem.blocks)),
        multiplier=subproblem.multiplier[np.ix_(order, order)],
        recovered=recovered,
        **arrival,
    )


def _stop(point: Point, reason: str) -> Stop:
    if (size := point.spectrum.multiplicity(1e-6 * point.spectrum.spread)) > LARGEST_ORDER:
        reason = f"The largest eigenvalue is {size}-fold, and this method handles at most {LARGEST_ORDER}"
    return Stop(f"{reason}; try method='interior-point'.")


def _gain(old: Point, new: Point) -> float:
    """Return the decrease of φ/a from one point to another."""
    linear = old.problem.b @ (old.spectrum.y - new.spectrum.y) / fixed_trace(old.problem, "overton")
    return old.spectrum.top - new.spectrum.top + float(linear)


def _noise(point: Point) -> float:
    """Return the rounding error of `_gain`."""
    return point.spectrum.noise + 1e-16 * float(point.problem.A.norms @ abs(point.spectrum.y))


def _falls_for_ever(problem: SDP, a: float, d: Array) -> bool:
    """Say whether the slope of φ far out along d is clearly negative."""
    slope = a * largest_eigenvalue(-problem.A.adjoint(d)) + problem.b @ d
    return bool(slope < -1e-6 * a * (problem.A.norms @ abs(d)))

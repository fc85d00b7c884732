"""What the three Newton methods share: the multiplier a, the choice of a move, and the history."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.core.method import Iterate, Run, Settings, Stop
from eigsdp.core.primal import Primal, zero
from eigsdp.core.problem import SDP
from eigsdp.core.watch import Patience, watched
from eigsdp.linalg.hermitian import largest_eigenvalue
from eigsdp.linalg.types import Array
from eigsdp.spectral import ray_search
from eigsdp.spectral.derivatives import BlockModel
from eigsdp.spectral.directions import Direction, Splitting, directions, estimate_multiplier
from eigsdp.spectral.free_trace import with_fixed_trace
from eigsdp.spectral.newton_step import SELECTIONS, Move, bounding_multiplier, return_shift, select
from eigsdp.spectral.objective import Spectrum, matrix, report, starting_point

STUCK = Stop("No direction decreases the eigenvalue function any further.")
#: With an estimated multiplier, a search for a ray begins after this many steps that are all infeasible.
SUSPICIOUS = 30
#: A return step is due when a step would gain less than this fraction of a|λ₁|.
RETURN = 1e-2
#: The steepest direction will do if it gains this fraction of the tolerance.
ENOUGH = 1e-3
#: The most repairs of an estimate in one iteration.
REPAIRS = 20


def descend(
    problem: SDP,
    settings: Settings,
    loop: Callable[["Descent", Array], Run],
    selection: str,
    multiplier: str,
    may_bound: bool = True,
) -> Run:
    """Run one of the loops, with the methods' common options."""
    inputs.choice(selection, "selection", SELECTIONS)
    estimates = inputs.choice(multiplier, "multiplier", ("auto", "estimate")) == "estimate"

    def run(problem: SDP, settings: Settings) -> Run:
        y, descent = starting_point(problem, settings), Descent(problem, selection, settings.tol, estimates)
        if not problem.b.any():
            yield report(problem, y, largest_eigenvalue(matrix(problem, y)), zero(problem.n))
            return search(descent) or Stop(
                "With b = 0 there is no multiplier a > 0; try method='interior-point'."
            )
        patience, advice = Patience(suspicious=SUSPICIOUS), "try method='interior-point'"
        return (yield from watched(problem, loop(descent, y), patience, advice, partial(search, descent)))

    def search(descent: Descent) -> Stop | None:
        return (
            None if descent.problem.z is not None or descent.was_feasible else ray_search.certificate(problem)
        )

    return with_fixed_trace(problem, settings, run) if may_bound and not estimates else run(problem, settings)


class Descent:
    """A run at its present point. `settle` puts it there, and `take` leaves it."""

    here: Spectrum
    model: BlockModel
    splitting: Splitting

    def __init__(self, problem: SDP, selection: str, tol: float, estimates: bool) -> None:
        self.problem, self.selection, self.tol = problem, selection, tol
        self.estimates = estimates or problem.trace is None
        self.a, self.rule = 0.0 if self.estimates else problem.trace or 0.0, "trace"
        self.has_moved, self.was_feasible = True, False
        self._arrival: dict[str, Any] = {}
        self._assumed: dict[str, Any] = {}

    def settle(self, here: Spectrum, model: BlockModel, splitting: Splitting, epsilon: float) -> None:
        """Take the model at a point, for a cluster of tolerance ε, and find the multiplier there."""
        problem, self.here, self.model, self.splitting = self.problem, here, model, splitting
        if self.estimates:
            estimate, self.rule = estimate_multiplier(problem, here, model, splitting)
            self.a = (
                estimate if estimate > 0 else self.a or float(np.linalg.norm(problem.b / problem.A.norms))
            )
        self.ell, self.phi = model.B.shape[1], self.a * here.top + float(problem.b @ here.y)
        self.shift = return_shift(problem, here.top, self.a)
        self.was_feasible |= here.top <= 0
        self._assumed = {"multiplicity": self.ell, "cluster": epsilon, "kernel": splitting.kernel}

    def iterate(self, X: Primal, **details: Any) -> Iterate:
        """Report the point, with the step that led there."""
        details = {
            "a": self.a,
            "rule": self.rule,
            "phi": self.phi,
            "shift": self.shift,
            **self._arrival,
            **details,
        }
        self.has_moved, self._arrival = False, {}
        return report(self.problem, self.here.y, self.here.top, X, (1.0,), **details)  # the watch just counts

    def select(self, search: Callable[[float, Direction], Move]) -> Move:
        """Return the best move, which has t = 0 if it gains nothing."""
        problem, here, too_small, too_large = self.problem, self.here, 0.0, np.inf
        noise = 1e-15 * (self.a * (abs(here.top) + here.spread) + float(abs(problem.b) @ abs(here.y)))
        for _ in range(REPAIRS):
            a, candidates = self.a, directions(self.model, self.splitting, problem.b, self.a)
            move = select(candidates, partial(search, a), self.selection, ENOUGH * self.tol * abs(self.phi))
            # An estimate that leaves φ unbounded is wrong, unless all do.
            if not (self.estimates and move and move.t == np.inf):
                break
            if (repaired := bounding_multiplier(problem, move.direction.d)) is None:
                break
            too_small, too_large = (a, too_large) if repaired > a else (too_small, a)
            self.a = repaired if too_small < repaired < too_large else (too_small + too_large) / 2
        return move if move and move.gain > noise else Move(Direction("none", 0 * here.y, 0.0), 0.0, 0.0)

    def return_step(self, move: Move) -> Move | None:
        """Return the step along b towards λmax = 0, if the trace is free and φ is nearly stationary."""
        top = abs(self.here.top)
        if self.problem.z is None and move.gain < RETURN * self.a * top and top > self.here.noise:
            return Move(Direction("return", -self.problem.b, 0.0), self.shift, 0.0)
        return None

    def take(self, move: Move) -> Array:
        """Return the y at the end of a move, and note the move for the history."""
        t, d = move.t, move.direction.d
        step = {"direction": move.direction.name, "t": t, "distance": abs(t) * float(np.linalg.norm(d))}
        self.has_moved, self._arrival = True, {**self._assumed, "a_used": self.a, **move.details, **step}
        return self.here.y + t * d

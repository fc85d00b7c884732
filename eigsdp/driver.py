"""The loop around every method: it owns the limits, the history and the final status."""

from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass, replace
from time import perf_counter
from typing import Any

import numpy as np
from scipy.sparse.linalg import ArpackError

from eigsdp.core.certificates import dual_certificate, primal_certificate
from eigsdp.core.check import Accuracy, Check, Magnified
from eigsdp.core.history import SMALL_ORDER, History, Step
from eigsdp.core.method import Iterate, Run, Stop
from eigsdp.core.presolve import Presolved
from eigsdp.core.primal import Primal, zero
from eigsdp.core.problem import SDP
from eigsdp.core.result import Result, Status
from eigsdp.core.trivial import without_constraints
from eigsdp.linalg.hermitian import dense, excess
from eigsdp.linalg.types import Array
from eigsdp.methods import Method
from eigsdp.threads import one_thread

#: A method that gives up with an error below this, or below ten tolerances, is "inaccurate", not "stalled".
NEAR = 1e-3
#: An iterate whose objective is this many times the natural size, for each variable, is tried as a ray.
FAR = 1e4
MAGNIFIED = (
    " The larger infeasibility is a magnified figure: the residual itself is within the tolerance, but X or S"
    " is so large that it could hide a duality gap."
)


@contextmanager
def working(threaded: bool = False) -> Iterator[None]:
    """Set up for the package's own work: few threads, and no warnings, as the check notices overflow."""
    with one_thread(spare_scipy=threaded), np.errstate(all="ignore"):
        yield


@dataclass(frozen=True)
class Limits:
    """When a run must end. Without `max_iter`, each method has its own limit."""

    tol: float
    max_iter: int | None
    time_limit: float | None


@dataclass(frozen=True)
class Attempt:
    """A method, ready to start on a presolved problem. `remark` tells how it differs from the first."""

    name: str
    method: Method
    presolved: Presolved
    start: Callable[[], Run]
    remark: str = ""


@dataclass(frozen=True)
class Ending:
    """Why a run ended."""

    status: Status
    reason: str = ""
    ray: Array | Primal | None = None


class Driver:
    """Runs a method on a problem, and makes the next attempt if that one does not converge.

    `started` is the reading of `time.perf_counter` from which time counts.
    """

    def __init__(self, problem: SDP, attempts: Iterator[Attempt], limits: Limits, started: float) -> None:
        self.problem, self.check = problem, Check(problem)
        self.attempts, self.limits, self.started = attempts, limits, started
        self.history = History()
        self._first = self._attempt = next(attempts)
        self._best: tuple[Iterate, Accuracy, Attempt] | None = None
        self._ending = Ending(Status.STOPPED, "Interrupted.")

    def steps(self, callback: Callable[[Step], Any] | None = None) -> Generator[Step, None, None]:
        """Yield each step until the run ends."""
        with working():
            ending = next(filter(None, map(self._proof, self._first.presolved.contradictions())), None)
        while ending is None:
            ending = yield from self._follow(self._attempt, callback)
            own_limit = ending.status == Status.ITERATION_LIMIT and self.limits.max_iter is None
            with working():
                if (ending.status == Status.STALLED or own_limit) and (another := next(self.attempts, None)):
                    self._attempt, ending = another, None
        self._ending = ending
        if ending.status == Status.STALLED and self.history and not self.problem.b.any():
            # With b = 0, X = 0 is optimal as soon as a y is feasible, wherever the method's X has drifted.
            y = min(self.history, key=lambda step: step.dual_infeasibility).y
            with working():
                step = self._record(Iterate(zero(self.problem.n), y, 0.0))
            yield step

    def _follow(
        self, attempt: Attempt, callback: Callable[[Step], Any] | None
    ) -> Generator[Step, None, Ending]:
        problem, max_iter, threaded = attempt.presolved.problem, self.limits.max_iter, attempt.method.threaded
        run = attempt.start() if problem.m else without_constraints(problem)
        last = len(self.history) + attempt.method.max_iter if max_iter is None else max_iter
        while True:
            with working(threaded):
                try:
                    iterate = attempt.presolved.restore(next(run))
                    step = self._record(iterate)
                except StopIteration as stopped:
                    stop = attempt.presolved.restore_stop(stopped.value)
                    return self._proof(stop) or Ending(Status.STALLED, stop.reason)
                except (np.linalg.LinAlgError, ArpackError, ArithmeticError) as error:
                    return Ending(Status.STALLED, f"The linear algebra broke down ({error}).")
            stop_asked = callback is not None and callback(step)
            yield step
            with working():
                if ending := self._judge(iterate, step, bool(stop_asked), last):
                    return ending

    @working()
    def result(self) -> Result:
        """Return the best point so far, with the status that the check gives it."""
        if self._best is None:
            y = np.zeros(self.problem.m)
            self._record(Iterate(zero(self.problem.n), y, excess(-self.problem.slack(y))))
        assert self._best is not None
        (best, accuracy, attempt), ending, tol = self._best, self._ending, self.limits.tol
        if accuracy.error > tol and np.isfinite(accuracy.error):  # a better point was verified when it came
            accuracy = self.check.verify(best.X, best.y, max(tol, min(accuracy.error, NEAR)))
        status, message = _verdict(ending, accuracy, tol)
        if self._attempt is not self._first:
            message = f"{self._first.name!r} did not converge, so {self._attempt.remark}. {message}"
        if status in (Status.PRIMAL_INFEASIBLE, Status.DUAL_INFEASIBLE):
            side = 1 if status == Status.DUAL_INFEASIBLE else -1
            accuracy = replace(accuracy, objective=side * self.problem.sign * np.inf)
        return Result(
            **asdict(accuracy),
            status=status,
            message=message,
            method=attempt.name,
            problem=self.problem,
            y=best.y,
            history=self.history,
            seconds=perf_counter() - self.started,
            _primal=best.X,
            _ray=ending.ray,
        )

    def _record(self, iterate: Iterate) -> Step:
        accuracy = self.check.estimate(iterate.X, iterate.y, self._attempt.presolved.violations(iterate))
        if accuracy.error <= self.limits.tol:
            accuracy = self.check.verify(iterate.X, iterate.y, self.limits.tol)
        small = self.problem.n <= SMALL_ORDER
        step = Step(
            **asdict(accuracy),
            iteration=len(self.history),
            seconds=perf_counter() - self.started,
            y=iterate.y.copy(),
            point=(iterate.y if iterate.point is None else iterate.point).copy(),
            X=dense(iterate.X.matrix()).copy() if small else None,
            details={k: v for k, v in iterate.details.items() if small or not isinstance(v, np.ndarray)},
        )
        latest_wins = self._attempt.method.descends and iterate.violation == 0 and np.isfinite(accuracy.error)
        if self._best is None or latest_wins or accuracy.error < self._best[1].error:
            self._best = iterate, accuracy, self._attempt
        self.history.append(step)
        return step

    def _judge(self, iterate: Iterate, step: Step, stop_asked: bool, max_iter: int) -> Ending | None:
        limits = self.limits
        if step.error <= limits.tol:
            return Ending(Status.OPTIMAL)
        if not np.isfinite(step.error):
            return Ending(Status.STALLED, "The iterates overflowed.")
        # Iterates that run off to infinity turn into rays.
        largest = max(abs(step.objective), abs(step.primal_objective))
        far = largest > FAR * self.problem.n * self.problem.units.objective
        if far and (proof := self._proof(Stop("", iterate.y, iterate.X))):
            return proof
        if stop_asked:
            return Ending(Status.STOPPED, "The callback stopped the run.")
        if step.iteration >= max_iter:
            reason = f"Reached max_iter = {max_iter}; raise it, or try another method."
            return Ending(Status.ITERATION_LIMIT, reason)
        if limits.time_limit is not None and perf_counter() - self.started >= limits.time_limit:
            reason = f"Reached time_limit = {limits.time_limit:g} s; raise it, or try another method."
            return Ending(Status.TIME_LIMIT, reason)
        return None

    def _proof(self, stop: Stop) -> Ending | None:
        """Return an infeasible ending if one of the rays passes the check."""
        if stop.ray_y is not None and (y := primal_certificate(self.problem, stop.ray_y)) is not None:
            return Ending(Status.PRIMAL_INFEASIBLE, stop.reason, y)
        if stop.ray_X is not None and (X := dual_certificate(self.problem, stop.ray_X)) is not None:
            return Ending(Status.DUAL_INFEASIBLE, stop.reason, X)
        return None


def _verdict(ending: Ending, accuracy: Accuracy, tol: float) -> tuple[Status, str]:
    """Return the final status and its message."""
    if ending.ray is not None:
        side = "primal" if ending.status == Status.PRIMAL_INFEASIBLE else "dual"
        return ending.status, f"{ending.reason} The certificate proves the {side} problem infeasible.".strip()
    if accuracy.error <= tol:
        return Status.OPTIMAL, f"The gap and both infeasibilities are within {tol:g}."
    near = ending.status == Status.STALLED and accuracy.error <= max(NEAR, 10 * tol)
    remark = MAGNIFIED if isinstance(accuracy, Magnified) else ""
    return Status.INACCURATE if near else ending.status, (
        f"{ending.reason} The best point has gap {accuracy.gap:.1e}, primal infeasibility "
        f"{accuracy.primal_infeasibility:.1e} and dual infeasibility {accuracy.dual_infeasibility:.1e}, "
        f"against a tolerance of {tol:g}.{remark}"
    )

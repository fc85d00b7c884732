"""Let an eigenvalue method solve a problem whose constraints leave the trace of X free.

Under a bound trace X ≤ τ the trace is fixed, as `eigsdp.core.trace_bound` shows. If X fills the bound, it was
too low. If X stays far below it, φ has a needlessly sharp kink, and the method crawls. In both cases it
starts again with a better τ. The driver checks each iterate on the problem as given, so a poor τ can cost
time, but not the truth of a status.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial

import numpy as np

from eigsdp.core import trace_bound
from eigsdp.core.check import Check
from eigsdp.core.method import Run, Settings, Stop
from eigsdp.core.primal import diagonal_of
from eigsdp.core.problem import SDP
from eigsdp.spectral import ray_search

#: The methods do best when τ is about ROOM times the optimal trace. They are slow at LOOSE times.
ROOM, LOOSE = 2, 3
#: X fills the bound if its trace is above FULL times τ. Then τ grows by RAISE, or by ROOM if it just fell.
FULL, RAISE = 0.9, 10
#: A low trace is believed once the infeasibility of X is below SETTLED, at CONFIRMED steps in a row.
SETTLED, CONFIRMED = 3e-2, 3
#: An early X often fills the bound for no good reason. So that counts only when all its errors are below
#: CONVERGED, and below DOUBT times what the bound costs.
CONVERGED, DOUBT = 1e-3, 0.1
#: The most bounds that are tried. If all bind, φ has no digits left.
BOUNDS = 14


def with_fixed_trace(problem: SDP, settings: Settings, method: Callable[[SDP, Settings], Run]) -> Run:
    """Run a method that needs a fixed trace. Under a bound, each step's details have the ``trace_bound``."""
    if problem.z is not None:
        return (yield from method(problem, settings))
    search = cache(partial(ray_search.certificate, problem))
    too_low, growth, enough = 0.0, RAISE, trace_bound.implied_trace_bound(problem) or np.inf
    tau = min(float(problem.units.variables.sum()), enough)  # the trace that the data suggest
    y = None if settings.y0 is None else np.append(settings.y0, 0.0)
    for _ in range(BOUNDS):
        bounded = trace_bound.with_slack(problem, tau)
        run, check = method(bounded, replace(settings, y0=y)), Check(bounded)
        stop, binds, trace, low = None, False, 0.0, list[float]()
        while not (binds or len(low) == CONFIRMED):
            try:
                latest = next(run)
            except StopIteration as stopped:
                stop = stopped.value
                break
            yield trace_bound.without_slack(replace(latest, details={**latest.details, "trace_bound": tau}))
            trace, accuracy = diagonal_of(latest.X, problem.n).sum(), check.estimate(latest.X, latest.y, 0)
            cost = tau * latest.y[-1] / (check.floor + abs(accuracy.objective))  # of the bound, relative
            binds = accuracy.error < min(CONVERGED, DOUBT * cost) and trace > FULL * tau and tau < enough
            is_feasible = accuracy.primal_infeasibility < SETTLED and problem.b.any()
            low = [*low, trace] if is_feasible and 0 < LOOSE * max(trace, too_low) < tau else []
        if len(low) == CONFIRMED:
            tau, growth, y = ROOM * max(*low, too_low), ROOM, latest.y
            continue
        if proof := search():  # every bound binds if either side is infeasible
            return proof
        excludes = stop is not None and stop.ray_y is not None and stop.ray_X is None
        if stop and not (tau < enough and (excludes or trace > FULL * tau)):
            return trace_bound.stop_without_slack(problem, stop)
        too_low, tau, growth = tau, min(growth * tau, enough), RAISE
    return Stop("No bound on the trace of X has served; try method='interior-point'.")

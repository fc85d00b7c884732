"""The wrapper around every method's loop, which notices when the run stalls or finds a ray."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from eigsdp.core.certificates import primal_certificate
from eigsdp.core.method import Iterate, Run, Stop
from eigsdp.core.problem import SDP

#: An iterate with a larger entry has diverged.
HUGE = 1e50


@dataclass(frozen=True)
class Patience:
    """How long a method may go without progress.

    A step is idle unless one of its `Iterate.distances` falls below `fall` times its record. The run ends
    after so many idle `steps` in a row, or so many `noisy` ones in all. A search for a ray begins after
    `suspicious` idle steps, or at the end.
    """

    steps: float = np.inf
    fall: float = 0.5
    noisy: float = np.inf
    suspicious: float = np.inf


def watched(
    problem: SDP, run: Run, patience: Patience, advice: str, search: Callable[[], Stop | None] | None = None
) -> Run:
    """Pass on the iterates of a run until it ends, stalls or proves the problem infeasible.

    `advice` says what to try after a stall, and `search` looks for a ray by other means.
    """
    records, idle, noisy = np.array(np.inf), 0, 0
    while True:
        try:
            iterate = next(run)
        except StopIteration as stopped:
            stop = stopped.value
            break
        except np.linalg.LinAlgError as error:
            stop = Stop(f"The linear algebra broke down ({error}); {advice}.")
            break
        if not abs(iterate.y).max() < HUGE:
            stop = Stop(f"The iterates diverged; {advice}.")
            break
        yield iterate
        if proof := _falls_for_ever(problem, iterate):
            return proof
        if iterate.distances:
            better = np.array(iterate.distances) < patience.fall * records
            records, idle = np.where(better, iterate.distances, records), 0 if better.any() else idle + 1
        noisy += iterate.is_noise
        if idle >= patience.steps or noisy >= patience.noisy:
            cause = "gain nothing above rounding error" if iterate.is_noise else "no longer make progress"
            stop = Stop(f"The steps {cause}; {advice}.", iterate.y, iterate.X)  # they may have become rays
            break
        if search and idle >= patience.suspicious:
            if proof := search():
                return proof
            search = None
    return (search and search()) or stop


def _falls_for_ever(problem: SDP, iterate: Iterate) -> Stop | None:
    """Return a ray if a feasible y has an objective below −a‖C‖, which no X ⪰ 0 of trace a has."""
    if iterate.violation > 0 or problem.z is None:
        return None
    ray = iterate.y + problem.norm_C * problem.z  # 𝒜*(ray) ⪰ C + ‖C‖I ⪰ 0
    if problem.b @ ray < 0 and primal_certificate(problem, ray) is not None:
        return Stop("The bound fell below the value of every X with the fixed trace.", ray)
    return None

"""Find out whether a run that never becomes dual feasible has met an unbounded problem.

No y is feasible if the least value of λmax(C − 𝒜*(y)) is positive. Minimizing that eigenvalue is a problem
with a fixed trace, on which Newton's method is dependable, and the X that it recovers is the certificate.
"""

from collections.abc import Callable
from itertools import count, islice

import numpy as np

from eigsdp.core.certificates import dual_certificate
from eigsdp.core.method import Run, Stop
from eigsdp.core.problem import SDP
from eigsdp.core.trace_bound import with_slack, without_slack

#: The search starts after this many infeasible iterates, and takes at most this many steps of its own.
PATIENCE = 30
#: It needs all eigenvectors, so it is left out above this order.
LARGEST_ORDER = 500


def with_ray_search(problem: SDP, run: Run, minimize: Callable[[SDP], Run]) -> Run:
    """Pass on the iterates of a run. If it ends or lingers without ever being feasible, look for a ray."""
    suspect = problem.z is None and problem.n <= LARGEST_ORDER
    steps = count()
    while True:
        try:
            iterate = next(run)
        except StopIteration as stopped:
            return (_search(problem, minimize) if suspect else None) or stopped.value
        yield iterate
        suspect = suspect and iterate.violation > 0
        if suspect and next(steps) == PATIENCE:
            if stop := _search(problem, minimize):
                return stop
            suspect = False


def _search(problem: SDP, minimize: Callable[[SDP], Run]) -> Stop | None:
    """Maximize ⟨C, X⟩ with 𝒜(X) = 0 and trace X ≤ 1, until X is a ray or the bound shows that none is."""
    homogeneous = with_slack(SDP(problem.C, problem.A, np.zeros(problem.m), "max"), 1.0)
    for iterate in islice(minimize(homogeneous), PATIENCE):
        if iterate.y[-1] <= 1e-6 * (abs(problem.C).max() or 1.0):
            break
        if (X := dual_certificate(problem, without_slack(iterate).X)) is not None:
            return Stop("The largest eigenvalue stays positive for every y.", ray_X=X)
    return None

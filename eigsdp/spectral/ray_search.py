"""Find out whether a problem of free trace is infeasible, by Newton's method on two problems of fixed trace.

No y is feasible if the least value of λmax(C − 𝒜*(y)) is positive. The X of that minimization, which
maximizes ⟨C, X⟩ with 𝒜(X) = 0 and trace X ≤ 1, is the certificate.

No X is feasible if the largest t with 𝒜(X) = tb and trace X + t = 1 is zero. Its dual has the certificate.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np
from scipy import sparse

from eigsdp.core.certificates import dual_certificate, primal_certificate
from eigsdp.core.method import Iterate, Settings, Stop
from eigsdp.core.problem import SDP
from eigsdp.core.trace_bound import with_slack, without_slack

#: Each search takes at most this many steps. It needs all eigenvectors, so it is left out above this order.
STEPS, LARGEST_ORDER = 30, 500
#: A value below this, relative to the data, is zero.
ZERO = 1e-6


def certificate(problem: SDP) -> Stop | None:
    """Return a ray that passes the check, if one is found."""
    if max(problem.n, problem.m) > LARGEST_ORDER:
        return None
    homogeneous = SDP(problem.C, problem.A, np.zeros(problem.m), "max")
    for iterate in _minimize(with_slack(homogeneous, 1.0)):
        if iterate.y[-1] <= ZERO * (abs(problem.C).max() or 1.0):
            break
        if (X := dual_certificate(problem, without_slack(iterate).X)) is not None:
            return Stop("The largest eigenvalue stays positive for every y.", ray_X=X)
    corner = sparse.diags_array(np.append(np.zeros(problem.n), 1.0))
    scaled = with_slack(homogeneous, 1.0, column=-problem.b)
    for iterate in _minimize(SDP(corner, scaled.A, scaled.b, "max")) if problem.b.any() else ():
        if (y := primal_certificate(problem, iterate.y[:-1])) is not None:
            return Stop("No X of any trace satisfies the constraints.", ray_y=y)
    return None


def _minimize(problem: SDP) -> Iterator[Iterate]:
    from eigsdp.spectral.newton import newton  # which calls this module, but not for a fixed trace

    with suppress(np.linalg.LinAlgError):
        yield from islice(newton(problem, Settings(ZERO)), STEPS) if problem.z is not None else ()

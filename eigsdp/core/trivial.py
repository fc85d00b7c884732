"""What can be said about a problem in the sense "max" before any iteration."""

import numpy as np

from eigsdp.core.method import Iterate, Run, Stop
from eigsdp.core.primal import Factored, zero
from eigsdp.core.problem import SDP
from eigsdp.linalg.hermitian import excess
from eigsdp.linalg.top import top_eigenpairs


def impossible_trace(problem: SDP) -> Stop | None:
    """Return a ray if the constraints fix the trace of X at a value that X ⪰ 0 cannot have."""
    z, b = problem.z, problem.b
    if z is None or not b.any():
        return None
    rounding = 1e-14 * np.linalg.norm(b * problem.A.normalizers) * np.linalg.norm(z * problem.A.norms)
    if b @ z > rounding:
        return None
    if b @ z < -rounding:
        return Stop("The constraints make the trace of X negative.", z)
    return Stop("The constraints force X = 0, but b is not zero.", excess(problem.A.adjoint(b)) * z - b)


def unconstrained_gain(problem: SDP) -> Stop | None:
    """Return a ray if the objective grows along a part of X that no constraint mentions."""
    free = np.setdiff1d(np.arange(problem.n), problem.A.rows)
    C = problem.C[free][:, free]
    if not C.count_nonzero():
        return None
    (value,), vector = top_eigenpairs(C, 1)
    if value <= 1e-12 * abs(problem.C.data).max():
        return None
    V = np.zeros((problem.n, 1), vector.dtype)
    V[free] = vector
    return Stop("The objective improves along a part of X that no constraint mentions.", ray_X=Factored(V))


def without_constraints(problem: SDP) -> Run:
    """Stand in for any method when m = 0. If the objective is bounded, X = 0 is optimal."""
    yield Iterate(zero(problem.n), np.zeros(0), excess(problem.C))
    return Stop("The problem has no constraints.")

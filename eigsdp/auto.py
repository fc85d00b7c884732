"""The choice of method for ``method="auto"``, and what to try when a run fails.

Interior points are the dependable choice, and cost about n³ + m³/10 a step. When that is dear, the data are
sparse and the tolerance is modest, the low-rank method goes first. Interior points then stand by, if they fit
in memory, in case it does not converge.
"""

from collections.abc import Iterator

from eigsdp.core import memory
from eigsdp.core.linear import is_linear
from eigsdp.core.presolve import Presolved
from eigsdp.core.problem import SDP
from eigsdp.core.pruning import pruned
from eigsdp.core.trace_bound import implied_trace_bound
from eigsdp.methods import METHODS

#: The cost of an interior-point step above which the low-rank method goes first, and the tightest tolerance
#: at which it does: on its fast path for diagonal constraints, and in general.
DIAGONAL_COST, DIAGONAL_TOL = 600**3, 1e-7
GENERAL_COST, GENERAL_TOL = 2000**3, 1e-5


def plan(problem: SDP, tol: float | None) -> list[str]:
    """Return the methods to try, in order. Without a tolerance, the first one's default will hold."""
    if is_linear(problem):
        return ["mehrotra"]
    orders = [float(block.size) for block in problem.blocks]
    cost = sum(order**3 for order in orders) + problem.m**3 / 10
    if not memory.fits(2 * problem.m**2 + 3 * problem.dtype.itemsize * sum(order**2 for order in orders)):
        return ["low-rank"] if _has_bounded_trace(problem) else ["interior-point"]
    is_sparse = problem.C.nnz + problem.A.values.nnz < 0.1 * problem.n**2 or problem.m > 10 * problem.n
    if cost > DIAGONAL_COST and is_sparse and problem.z is not None:
        from eigsdp.spectral.low_rank.method import has_diagonal_constraints

        diagonal = has_diagonal_constraints(problem)
        least_cost, least_tol = (DIAGONAL_COST, DIAGONAL_TOL) if diagonal else (GENERAL_COST, GENERAL_TOL)
        if cost > least_cost and (tol is None or tol >= least_tol):
            return ["low-rank", "interior-point"]
    return ["interior-point"]


def working_problems(
    problem: SDP, names: list[str], scale: bool, trace_bound: float | None, each_variable: bool
) -> Iterator[tuple[str, Presolved, str]]:
    """Yield each method with its working problem, and what to tell the caller if it comes to that.

    On lopsided data the last method gets two more chances: one for the case that the huge numbers do not
    matter, and one for the case that the natural sizes mislead. An eigenvalue method skips the first, as a
    bound may be what fixes its trace.
    """
    for name in names:
        presolved = Presolved(problem, scale, trace_bound, each_variable)
        is_spectral = METHODS[name].path.startswith("spectral")
        if is_spectral and presolved.is_lopsided and presolved.problem.z is None and problem.z is not None:
            presolved = Presolved(problem)  # a fixed trace is worth more to it than balanced variables
        yield name, presolved, f"{name!r} took over"
    if each_variable:
        if not is_spectral and (smaller := pruned(problem)):
            yield name, smaller, "it started again without the far bounds and steep penalties"
        if presolved.is_lopsided:
            yield name, Presolved(problem), "it started again with one unit for all the variables"


def _has_bounded_trace(problem: SDP) -> bool:
    return problem.z is not None or implied_trace_bound(problem) is not None

"""What CVXPY asks of a solver."""

from functools import partial
from typing import Any

import numpy as np
from cvxpy import settings
from cvxpy.constraints import SOC, NonNeg, SvecPSD, Zero
from cvxpy.reductions.solvers.conic_solvers.conic_solver import ConicSolver
from cvxpy.utilities.psd_utils import TriangleKind

from eigsdp.api import solve
from eigsdp.cvxpy.conic import Cones, solve_conic

_STATUS = {
    **{status: status for status in (settings.OPTIMAL, settings.INFEASIBLE, settings.UNBOUNDED)},
    **dict.fromkeys(("iteration_limit", "time_limit", "stopped"), settings.USER_LIMIT),
    "inaccurate": settings.OPTIMAL_INACCURATE,
    "stalled": settings.SOLVER_ERROR,
}


class EIGSDP(ConicSolver):
    """A CVXPY solver for linear, second-order and semidefinite cones.

    The keywords, here or in ``problem.solve``, are those of `eigsdp.solve`. Its `Result` for the program that
    it was given is in ``problem.solver_stats.extra_stats``. That program is the model or its dual, whichever
    has fewer unknowns once the equalities are eliminated.
    """

    SUPPORTED_CONSTRAINTS = [Zero, NonNeg, SOC, SvecPSD]  # noqa: RUF012
    PSD_TRIANGLE_KIND, PSD_SQRT2_SCALING = TriangleKind.UPPER, True

    def __init__(self, method: str = "auto", **options: Any) -> None:
        super().__init__()
        self.options = {"method": method, **options}

    def name(self) -> str:
        return "EIGSDP"

    def import_solver(self) -> None:
        """There is nothing more to import."""

    def cite(self, data: Any) -> str:
        return ""

    def solve_via_data(
        self, data: Any, warm_start: bool, verbose: bool, solver_opts: Any, solver_cache: Any = None
    ) -> Any:
        dims, options = data[self.DIMS], {"progress": verbose, **self.options, **solver_opts}
        options.pop("use_quad_obj", None)  # which is for CVXPY itself
        c, cones = data[settings.C], Cones(dims.nonneg, dims.soc, dims.psd)
        status, x, z, result = solve_conic(
            c, data[settings.A], data[settings.B], cones, partial(solve, **options)
        )
        duals = dict(zip(("eq_dual", "ineq_dual"), np.split(z, [dims.zero]), strict=True))
        return {"status": _STATUS[status], "value": c @ x, "primal": x, "result": result, **duals}

    def invert(self, solution: Any, inverse_data: Any) -> Any:
        inverted, result = super().invert(solution, inverse_data), solution["result"]
        inverted.attr[settings.EXTRA_STATS] = result
        if result is not None:
            inverted.attr |= {settings.NUM_ITERS: result.iterations, settings.SOLVE_TIME: result.seconds}
        return inverted

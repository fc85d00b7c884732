"""What a solve returns."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

import numpy as np

from eigsdp.core.check import Accuracy
from eigsdp.core.history import History
from eigsdp.core.linear import LP
from eigsdp.core.primal import Factored, Primal, diagonal_of
from eigsdp.core.problem import SDP
from eigsdp.core.table import Table
from eigsdp.linalg.hermitian import dense
from eigsdp.linalg.types import Array, Matrix

#: Up to this order, X and S are always NumPy arrays.
DENSE_ORDER = 1000


class Status(StrEnum):
    """How a run ended. A status equals its name in lower case: ``status == "optimal"``."""

    #: The relative gap and both infeasibilities are within the tolerance.
    OPTIMAL = "optimal"
    #: The method could do no more, and is near the tolerance.
    INACCURATE = "inaccurate"
    #: No X is feasible; the certificate is a y.
    PRIMAL_INFEASIBLE = "primal_infeasible"
    #: No y is feasible, so the objective is unbounded if any X is feasible; the certificate is an X.
    DUAL_INFEASIBLE = "dual_infeasible"
    #: The run reached ``max_iter``.
    ITERATION_LIMIT = "iteration_limit"
    #: The run reached ``time_limit``.
    TIME_LIMIT = "time_limit"
    #: The method could do no more, and is far from the tolerance.
    STALLED = "stalled"
    #: The callback or Ctrl-C ended the run.
    STOPPED = "stopped"

    def __repr__(self) -> str:
        return repr(self.value)


@dataclass(frozen=True, repr=False, eq=False)
class Result(Accuracy):
    """The best point of a run, in the caller's sense and units.

    Attributes
    ----------
    status : Status
    message : str
        The status in a sentence, with what to try next.
    method : str
        The method that produced the point.
    objective, primal_objective : float
        ⟨b, y⟩ and ⟨C, X⟩. For an infeasible problem, `objective` is the infinity that this implies.
    gap, primal_infeasibility, dual_infeasibility, error : float
        The three relative errors, recomputed from the problem's data, and the largest of them.
    X, y, S
        The point. The two matrices are formed when first read, and may be sparse above order 1,000.
    x, s : ndarray
        Their diagonals, which are the primal point and the dual slack of a linear program.
    factor : ndarray or None
        V with X = VV*, from the methods that hold X in that form.
    certificate : array or None
        For ``primal_infeasible``, a y with 𝒜*(y) ⪰ 0 and ⟨b, y⟩ = −1. For ``dual_infeasible``, an X ⪰ 0 with
        𝒜(X) = 0 and ⟨C, X⟩ = 1. In the sense "min", 𝒜*(y) ⪯ 0, ⟨b, y⟩ = 1 and ⟨C, X⟩ = −1.
        For a linear program, the vector x stands in for X.
    iterations : int
    seconds : float
    history : History
    problem : SDP or LP

    Examples
    --------
    >>> from eigsdp import solve
    >>> result = solve(SDP([[2, 1], [1, 2]], [np.eye(2)], [1], sense="max"))
    >>> result.method, result.status
    ('interior-point', 'optimal')
    >>> result.X.round(4)
    array([[0.5, 0.5],
           [0.5, 0.5]])
    """

    status: Status
    message: str
    method: str
    problem: SDP | LP
    y: Array
    history: History
    seconds: float
    _primal: Primal
    _ray: Array | Primal | None = None

    @property
    def iterations(self) -> int:
        return self.history[-1].iteration

    @cached_property
    def X(self) -> Matrix:
        return self._formed(self._primal.matrix())

    @cached_property
    def S(self) -> Matrix:
        return self._formed(self._sdp.slack(self.y))

    @property
    def x(self) -> Array:
        return diagonal_of(self._primal, self.problem.n)

    @property
    def s(self) -> Array:
        return self._sdp.slack(self.y).diagonal().real

    @property
    def factor(self) -> Array | None:
        return self._primal.V if isinstance(self._primal, Factored) else None

    @cached_property
    def certificate(self) -> Matrix | None:
        if self._ray is None or isinstance(self._ray, np.ndarray):
            return self._ray
        if isinstance(self.problem, LP):
            return diagonal_of(self._ray, self.problem.n)
        return self._formed(self._ray.matrix())

    @property
    def _sdp(self) -> SDP:
        return self.problem.sdp if isinstance(self.problem, LP) else self.problem

    def _formed(self, M: Matrix) -> Matrix:
        return dense(M) if self.problem.n <= DENSE_ORDER else M

    def _summary(self) -> list[tuple[str, str]]:
        rows = [("problem", self.problem.name)] if self.problem.name else []
        rows += [("method", self.method), ("status", self.status), ("objective", f"{self.objective:.9g}")]
        return [*rows, ("iterations", str(self.iterations)), ("message", self.message)]

    def __repr__(self) -> str:
        return "\n".join(f"{label:>10}: {text}" for label, text in self._summary())

    def _repr_html_(self) -> str:
        return Table(["result", "value"], self._summary())._repr_html_()

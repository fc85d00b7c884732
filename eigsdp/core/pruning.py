"""A problem without its far bounds and its steep penalties.

If the optimal set reaches out to a bound of 1e10, interior points head for its middle, where too few digits
are left to prove anything. So when a run fails, a second one tries without such bounds and penalties. Its
points are completed to points of the caller's problem, and the check finds out if what was left out did
matter.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from eigsdp.core.method import Iterate
from eigsdp.core.operators import Constraints
from eigsdp.core.presolve import Presolved
from eigsdp.core.primal import Explicit, Primal
from eigsdp.core.problem import SDP
from eigsdp.core.units import coupled, slacks
from eigsdp.linalg.types import Array

#: A bound is far, and a penalty steep, at this many times the natural size.
FAR = 1e3


def pruned(problem: SDP) -> "Pruned | None":
    """Return the smaller problem, or None if there is nothing to leave out."""
    u, slack = problem.units.variables, slacks(problem.C, problem.A, problem.b)
    others = problem.A.terms(np.where(np.isin(np.arange(problem.n), slack), 0, u))
    # If the bounds have the only right-hand sides, they set the natural sizes and cannot look far.
    alone = ~coupled(problem.C, problem.A)
    far = (slack >= 0) & alone[slack] & ((abs(problem.b) > FAR * others) | ~problem.b[slack < 0].any())
    price = -problem.sign * problem.C.diagonal().real * u
    dropped = alone & (price > FAR * problem.units.objective)
    dropped[slack[far]] = True
    return Pruned(problem, far, slack[far], dropped) if dropped.any() and not dropped.all() else None


class Pruned(Presolved):
    """The working problem without the `far` constraints, with these slacks, and the `dropped` variables."""

    def __init__(self, whole: SDP, far: Array, slack: Array, dropped: Array) -> None:
        self._whole, self._far, self._slack, self._variables = whole, far, slack, np.flatnonzero(~dropped)
        which, row, col, value = whole.A.entries()
        self._slack_weights = whole.A.terms(np.isin(np.arange(whole.n), slack).astype(float))[far]
        stays, k, i = ~(far[which] | dropped[row]), np.cumsum(~far) - 1, np.cumsum(~dropped) - 1
        entries = (part[stays] for part in (k[which], i[row], i[col], value))
        A = Constraints.from_entries(int(np.sum(~far)), self._variables.size, *entries)
        C = whole.C[self._variables][:, self._variables]
        super().__init__(SDP(C, A, whole.b[~far], whole.sense), each_variable=True)

    def restore(self, iterate: Iterate) -> Iterate:
        """Return an iterate of the whole problem, without the details that have the smaller one's shape."""
        numbers = {name: value for name, value in iterate.details.items() if np.ndim(value) == 0}
        return super().restore(replace(iterate, details=numbers))

    def restore_X(self, X: Primal) -> Primal:
        """Return X with zeros for the penalties, and slacks that take up what the bounds leave."""
        whole, part = self._whole, sparse.coo_array(super().restore_X(X).matrix())
        at = self._variables[part.row], self._variables[part.col]
        full = sparse.csr_array((part.data, at), (whole.n, whole.n))
        left = np.maximum(np.sign(whole.b) * (whole.b - whole.A(full)), 0)[self._far] / self._slack_weights
        return Explicit(full + sparse.csr_array((left, (self._slack, self._slack)), full.shape))

    def restore_y(self, y: Array) -> Array:
        """Return y with a zero for each bound."""
        full = np.zeros(self._whole.m)
        full[~self._far] = super().restore_y(y)
        return full

    def working_y(self, y: Array) -> Array:
        """Return the working y for a y of the whole problem."""
        return super().working_y(y[~self._far])

    def violations(self, iterate: Iterate) -> Array:
        """Return the method's bounds, and none for the variables that it does not see."""
        full = np.full(self._whole.n, np.inf)
        full[self._variables] = super().violations(iterate)
        return full

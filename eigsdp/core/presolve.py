"""The problem that a method sees, and the way back to the caller's.

Every method gets the sense "max", independent constraints, and data of moderate size. Data whose sizes are
moderate already are left alone, so a small example runs exactly as it does on paper; other data are scaled by
powers of two, which makes no rounding error. Variables whose natural sizes lie far apart are scaled one by
one.
"""

from dataclasses import replace

import numpy as np
from scipy import sparse

from eigsdp.core.dependence import relations
from eigsdp.core.method import Iterate, Stop
from eigsdp.core.primal import Primal
from eigsdp.core.problem import SDP
from eigsdp.core.trace_bound import stop_without_slack, with_slack, without_slack
from eigsdp.core.trivial import impossible_trace, unconstrained_gain
from eigsdp.linalg.hermitian import congruent
from eigsdp.linalg.types import Array

#: Sizes between 1 / MODERATE and MODERATE need no scaling.
MODERATE = 32
#: Variables keep their common unit unless the natural size of one is this many times that of another.
LOPSIDED = 1e4


class Presolved:
    """The working `problem` for a caller's problem, and a `contradiction` if one is plain to see.

    Without `each_variable`, all of X has one unit.
    """

    def __init__(
        self, original: SDP, scale: bool = True, trace_bound: float | None = None, each_variable: bool = False
    ) -> None:
        self.original = original
        self._variable_units = _variable_units(original) if each_variable else np.ones(original.n)
        C, A = original.C, original.A
        self.is_lopsided = bool(np.any(self._variable_units != 1))
        if self.is_lopsided:
            C, A = congruent(C, self._variable_units), A.scaled(self._variable_units)
        redundant, self._relations = relations(A)
        kept = np.setdiff1d(np.arange(original.m), redundant)
        self._redundant, self._kept = redundant, kept

        units = _units if scale else np.ones_like
        self._row_units = units(A.norms[kept])
        b = original.b[kept] / self._row_units
        self._X_unit = float(units(abs(b).max(initial=0.0)))
        self._S_unit = float(units(abs(C.data).max(initial=0.0)))

        rows = sparse.csr_array((1 / self._row_units, (np.arange(kept.size), kept)), (kept.size, original.m))
        C = original.sign / self._S_unit * C
        self.problem = SDP(C, A.combined(rows), b / self._X_unit, "max", name=original.name)
        self._without_bound = self.problem
        self.is_bounded = trace_bound is not None and self.problem.z is None
        if trace_bound is not None and self.is_bounded:
            self.problem = with_slack(self.problem, trace_bound / self._X_unit)

    @property
    def objective_unit(self) -> float:
        """The caller's objective over the working one, but for the sign."""
        return self._X_unit * self._S_unit

    def violations(self, iterate: Iterate) -> Array:
        """Return, for a restored iterate, the diagonal that its method says will make S semidefinite."""
        return iterate.violation / self._variable_units

    def restore(self, iterate: Iterate) -> Iterate:
        """Return an iterate in the caller's sense and units."""
        iterate = without_slack(iterate) if self.is_bounded else iterate
        units = {
            "a": self._X_unit,
            "trace_bound": self._X_unit,
            "lambda_max": self._S_unit,
            "mu": self.objective_unit,
            "phi": self.original.sign * self.objective_unit,
        }
        details = {k: v * units[k] if k in units else v for k, v in iterate.details.items()}
        if "S" in details:
            each = self._variable_units if self.is_lopsided else 1.0
            details["S"] = congruent(details["S"], self._S_unit / each)
        return replace(
            iterate,
            details=details,
            X=self.restore_X(iterate.X),
            y=self.restore_y(iterate.y),
            violation=self._S_unit * iterate.violation,
            point=None if iterate.point is None else self.restore_y(iterate.point),
        )

    def restore_stop(self, stop: Stop) -> Stop:
        """Return a method's rays in the caller's sense and units."""
        if self.is_bounded:
            stop = stop_without_slack(self._without_bound, stop)
            stop = replace(stop, reason=f"{stop.reason} The trace_bound may be too low.")
        return self._restore_rays(stop)

    def _restore_rays(self, stop: Stop) -> Stop:
        return Stop(
            stop.reason,
            None if stop.ray_y is None else self.restore_y(stop.ray_y),
            None if stop.ray_X is None else self.restore_X(stop.ray_X),
        )

    def restore_X(self, X: Primal) -> Primal:
        """Return the caller's X."""
        units = self._X_unit * self._variable_units
        return X if np.all(units == 1) else X.scaled(units)

    def restore_y(self, y: Array) -> Array:
        """Return the caller's y, with a zero for each constraint that was dropped."""
        full = np.zeros(self.original.m)
        full[self._kept] = self.original.sign * self._S_unit * y / self._row_units
        return full + 0.0  # turns −0 into 0

    def working_y(self, y: Array) -> Array:
        """Return the working y that has the same 𝒜*(y) as the caller's."""
        own = self._relations[:, self._redundant].diagonal()
        y = y - self._relations.T @ (y[self._redundant] / own)
        y = self.original.sign * y[self._kept] * self._row_units / self._S_unit
        return np.append(y, 0.0) if self.is_bounded else y

    def contradictions(self) -> list[Stop]:
        """Return rays, in the caller's terms, that may prove infeasibility without any iteration."""
        found = []
        b, sign = self.original.b, self.original.sign
        if self._redundant.size:
            mismatch = self._relations @ b
            sizes = abs(self._relations) @ (abs(b) + self.original.units.constraints)
            k = int(np.argmax(abs(mismatch) / np.where(sizes > 0, sizes, 1)))
            ray = -sign * np.sign(mismatch[k]) * self._relations[[k]].toarray().ravel()
            i = self._redundant[k]
            kind = "a combination of the other constraint matrices" if self.original.A.norms[i] else "zero"
            if abs(mismatch[k]) > 1e-10 * sizes[k]:
                found.append(Stop(f"A[{i}] is {kind}, but b[{i}] does not match.", ray))
        for stop in filter(
            None, [impossible_trace(self._without_bound), unconstrained_gain(self._without_bound)]
        ):
            found.append(self._restore_rays(stop))
        return found


def _variable_units(problem: SDP) -> Array:
    """Return ones if the variables' natural sizes are alike, and else the power of four nearest to each."""
    sizes = problem.units.variables
    if sizes.max() <= LOPSIDED * sizes.min():
        return np.ones(problem.n)
    return 4.0 ** np.round(np.log2(sizes) / 2)


def _units(sizes: Array) -> Array:
    """Return ones if all sizes are moderate, and else the power of two nearest to each."""
    sizes = np.where(sizes > 0, sizes, 1.0)
    if np.all((sizes >= 1 / MODERATE) & (sizes <= MODERATE)):
        return np.ones_like(sizes)
    return 2.0 ** np.round(np.log2(sizes))

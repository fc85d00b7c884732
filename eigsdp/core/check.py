"""The one check that decides whether a point is optimal.

Everything is measured on the caller's own data, and each condition against its own terms, so that neither the
units nor a large number elsewhere in the problem can hide an error.

    primal infeasibility   the largest |⟨Aₖ, X⟩ − bₖ| / (|bₖ| + Σ |Aₖ|ᵢⱼ √(XᵢᵢXⱼⱼ))
    dual infeasibility     the least δ with S + δT ⪰ 0, where T is diagonal and Tᵢᵢ = |Cᵢᵢ| + Σ |yₖ| |Aₖ|ᵢᵢ
    gap                    (max(|⟨C, X⟩ − ⟨b, y⟩|, |⟨X, S⟩|) + δ⟨T, X⟩) / (floor + |⟨b, y⟩|)

For a feasible pair the numerator of the gap is just the duality gap. Its other terms are the first-order
effect of the infeasibilities, which could otherwise cancel it. Each diagonal block has its own δ there. The
floor lets an optimum of zero be reached: it is 1, or the objective's natural size if that is less.

The two sums Σ are clipped, in the natural units of `eigsdp.core.units`. Terms may all vanish, so a sum counts
as no smaller than the smallest one that has a right-hand side, or a cost, beside it. Terms may be huge and
cancel, so it counts as no larger than CAP.

A positive duality gap has one more place to hide. If X₁₁ = 0 is missed by ε and X₂₂ is as large as 1/ε, then
X₁₂ is free although it should vanish. So an infeasibility that would pass is magnified by the largest such
diagonal entry, of X or of S, whenever the product is not small.
"""

from dataclasses import astuple, dataclass, replace

import numpy as np

from eigsdp.core.primal import Primal, diagonal_of
from eigsdp.core.problem import SDP
from eigsdp.core.units import coupled
from eigsdp.linalg.hermitian import block_excess, congruent
from eigsdp.linalg.types import Array

#: Terms count as at most this many times their natural size.
CAP = 1e3
#: The product of an infeasibility and a diagonal entry, both in natural units, above which it counts.
LEVERAGE = 1e-2
#: A residual below this fraction of its terms is rounding error, and is not magnified.
ROUNDING = 1e-13


@dataclass(frozen=True)
class Accuracy:
    """Both objectives at a point, and its three relative errors."""

    objective: float
    primal_objective: float
    gap: float
    primal_infeasibility: float
    dual_infeasibility: float

    @property
    def error(self) -> float:
        """The largest of the three errors. The point is optimal when this is at most the tolerance."""
        worst = float(np.max([self.gap, self.primal_infeasibility, self.dual_infeasibility]))
        return np.inf if np.isnan(worst) else worst


class Magnified(Accuracy):
    """An accuracy in which an infeasibility has been multiplied by a huge entry of X or S."""


class Check:
    """Measures points against one problem."""

    def __init__(self, problem: SDP) -> None:
        self.problem, self.units, self.C = problem, problem.units, problem.C.tocoo()
        self.floor = min(1.0, self.units.objective)
        self._own_cost = abs(problem.C.diagonal())
        self._root = np.sqrt(self.units.variables)
        self._costs = self._root * (abs(problem.C) @ self._root)
        self._coupled = coupled(problem.C, problem.A)

    def estimate(self, X: Primal, y: Array, violation: float | Array) -> Accuracy:
        """Measure a point cheaply, taking on trust that X ⪰ 0 and S + Diag(violation) ⪰ 0."""
        if not np.any(violation):
            return self._measure(X, y, np.zeros(self.problem.n), 1.0)
        alone = np.clip(-self.problem.slack(y).diagonal().real, 0, violation)
        return self._measure(X, y, np.where(self._coupled, violation, alone), self._dual_sizes(y))

    def verify(self, X: Primal, y: Array, tol: float) -> Accuracy:
        """Measure a point and take nothing on trust. `tol` tells an iterative eigensolver when to stop."""
        S, T, x = self.problem.slack(y), self._dual_sizes(y), abs(diagonal_of(X, self.problem.n))
        room = min(1.0, (self.floor + abs(float(self.problem.b @ y))) / max(float(T @ x), 1e-300))
        violation = T * block_excess(congruent(-S, 1 / T), 0.1 * tol * room)
        plain = self._measure(X, y, violation, T)
        indefinite = X.scaled(1 / np.where(x > 0, x, self.units.variables)).violation()
        plain = replace(plain, primal_infeasibility=max(plain.primal_infeasibility, indefinite))
        return plain if plain.error > tol else self._magnified(plain, X, S.diagonal().real, violation, tol)

    def _magnified(self, plain: Accuracy, X: Primal, s: Array, violation: Array, tol: float) -> Accuracy:
        """Multiply each infeasibility by how much larger X or S is than the objective accounts for."""
        b, units, inside = self.problem.b, self.units, self._coupled
        x, natural = diagonal_of(X, self.problem.n), self._own_cost + units.objective / units.variables
        beyond_rounding = abs(self._apply(X) - b) - ROUNDING * self.problem.A.terms(abs(x))
        missed = _largest(beyond_rounding, abs(b) + units.constraints)
        growth = max(1.0, abs(plain.objective) / units.objective)
        primal = missed * _largest(x[inside], units.variables[inside]) / growth
        dual = _largest(violation, natural) * _largest(s[inside], natural[inside]) / growth
        if max(primal, dual) <= max(LEVERAGE, tol):
            return plain
        side = "primal_infeasibility" if primal > dual else "dual_infeasibility"
        return replace(Magnified(*astuple(plain)), **{side: max(primal, dual)})

    def _measure(self, X: Primal, y: Array, violation: Array, T: float | Array) -> Accuracy:
        b, AX, x = self.problem.b, self._apply(X), abs(diagonal_of(X, self.problem.n))
        primal = float(np.vdot(self.C.data, X.entries(self.C.row, self.C.col)).real)
        dual, rounding = float(b @ y), np.finfo(float).eps * float(abs(b) @ abs(y))
        doubt = max(abs(primal - dual), abs(float(y @ AX) - primal), rounding) + float(violation @ x)
        return Accuracy(
            objective=dual,
            primal_objective=primal,
            gap=doubt / (self.floor + abs(dual)),
            primal_infeasibility=_largest(abs(AX - b), self._primal_sizes(x)),
            dual_infeasibility=float(np.max(violation / T)),
        )

    def _primal_sizes(self, x: Array) -> Array:
        """Return what each constraint's residual is compared with, for the diagonal x of X."""
        b, terms, natural = abs(self.problem.b), self.problem.A.terms(x), self.units.constraints
        solid = (b > 0) & (natural > 0)
        least = np.min((b + terms)[solid] / natural[solid], initial=1.0)
        return b + np.clip(terms, least * natural, CAP * natural)

    def _dual_sizes(self, y: Array) -> Array:
        """Return the diagonal of T."""
        A, root, natural = self.problem.A, self._root, self.units.objective
        terms = A.magnitudes.adjoint(abs(y))
        whole_rows = self._costs + root * (terms @ root)
        least = np.min(whole_rows[self._costs > 0], initial=natural)
        return self._own_cost + np.clip(terms.diagonal(), least / root**2, CAP * natural / root**2)

    def _apply(self, X: Primal) -> Array:
        A = self.problem.A
        return A.of_entries(X.entries(A.rows, A.cols))


def _largest(values: Array, sizes: Array) -> float:
    """Return the largest ratio, where 0 / 0 counts as 0."""
    return float(np.max(values / np.where(sizes > 0, sizes, 1), initial=0))

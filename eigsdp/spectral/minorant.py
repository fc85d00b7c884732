"""The proximal step on a semidefinite minorant of φ.

Every W ⪰ 0 of trace 1 gives a plane below φ. For orthonormal columns P and an aggregate W̄, the minorant is
the highest of the planes with W = PVP* + αW̄, where V ⪰ 0, α ≥ 0 and trace V + α = 1. In the coordinates
w = (svec V, α), and measured from φ(y), it is

    max over w of ⟨c, w⟩ − ⟨Gw, d⟩,    where ⟨c, w⟩ = a⟨M(y) − λmax I, W⟩ and Gw = a𝒜(W) − b.

Add ½⟨d, Hd⟩ and minimize over d. For a given w the best d is H⁻¹Gw, which leaves a quadratic program over the
spectraplex: minimize ½⟨Gw, H⁻¹Gw⟩ − ⟨c, w⟩. The bundle method has H = uI.
"""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from eigsdp.core.problem import SDP
from eigsdp.linalg.hermitian import smat, svec
from eigsdp.linalg.types import Array
from eigsdp.spectral.recovery import residual
from eigsdp.spectral.spectraplex import minimize_quadratic


@dataclass(frozen=True)
class Proposal:
    """The step d, the weights V and α of the plane that it rests on, and the decrease of the minorant.

    `residual` is a𝒜(W) − b, which equals Hd. Without an aggregate, α is zero.
    """

    d: Array
    V: Array
    alpha: float
    residual: Array
    predicted: float


@dataclass(frozen=True)
class Minorant:
    """The planes ⟨c, w⟩ − ⟨Gw, d⟩ below φ(y + d) − φ(y), for a V of this order and 0 or 1 aggregates."""

    c: Array
    G: Array
    order: int
    aggregates: int

    @classmethod
    def of(
        cls, problem: SDP, a: float, P: Array, depth: Array, aggregate: tuple[Array, float] | None = None
    ) -> "Minorant":
        """Build the minorant on the orthonormal columns P.

        Parameters
        ----------
        depth : ndarray
            P*(λmax I − M(y))P. For eigenvectors it is the diagonal matrix of their gaps.
        aggregate : (ndarray, float), optional
            A factor F of W̄ = FF*, and the depth ⟨λmax I − M(y), W̄⟩.
        """
        order, small = P.shape[1], problem.A.project(P)
        is_complex = np.iscomplexobj(small) or np.iscomplexobj(depth)
        c = -a * svec(depth, complex_entries=is_complex)
        G = a * svec(small, complex_entries=is_complex)
        G -= np.outer(problem.b, svec(np.eye(order), complex_entries=is_complex))
        if aggregate is None:
            return cls(c, G, order, 0)
        F, deep = aggregate
        return cls(np.append(c, -a * deep), np.column_stack([G, residual(problem, np.sqrt(a) * F)]), order, 1)

    def __call__(self, d: Array) -> Array:
        """Return the height of the highest plane at the step d, or at each row of d."""
        heights = self.c - d @ self.G
        length = self.c.size - self.aggregates
        top = np.linalg.eigvalsh(smat(heights[..., :length], self.order))[..., -1]
        return np.maximum(top, heights[..., length:].max(axis=-1, initial=-np.inf))

    def step(self, metric: float | Array, accuracy: float) -> Proposal:
        """Minimize the minorant plus ½⟨d, Hd⟩, to within `accuracy`.

        The metric H is a positive definite matrix, or a number u that stands for uI.
        """
        if isinstance(metric, np.ndarray):
            steps = linalg.cho_solve(linalg.cho_factor(metric), self.G)
        else:
            steps = self.G / metric
        Q = self.G.T @ steps
        V, alpha = minimize_quadratic(Q, self.c, self.order, self.aggregates, accuracy)
        w = np.append(svec(V), alpha)
        d, Gw = steps @ w, self.G @ w
        return Proposal(d, V, float(alpha.sum()), Gw, float(Gw @ d - self.c @ w))

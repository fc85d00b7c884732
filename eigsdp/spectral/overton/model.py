"""The subproblem of Overton's method: (182) to (184) of the thesis.

With P the top ℓ eigenvectors, the unknowns x = (d, ω) are the step and the new level of the top eigenvalues,
measured from λ₁. The objective is φ/a, and the equations Λ − P*𝒜*(d)P = (λ₁ + ω)I are written Kx = r.

Each eigenvector is kept inside one diagonal block of the problem. Entries that join two blocks then vanish,
and the multiplier is block diagonal. For diag(M, −M) its blocks are Overton's U and V.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import linalg

from eigsdp.core.problem import SDP
from eigsdp.linalg.hermitian import smat, svec
from eigsdp.linalg.types import Array
from eigsdp.spectral.derivatives import BlockModel, gram
from eigsdp.spectral.objective import Spectrum, matrix
from eigsdp.spectral.overton.qp import Equations, quadratic_program
from eigsdp.spectral.spectraplex import minimize_quadratic

#: A multiplier, whose trace is 1, is indefinite if it has an eigenvalue below minus this.
INDEFINITE = 1e-9


def eigh_blocks(M: Array, labels: Array) -> tuple[Array, Array, Array]:
    """Decompose each block of equal labels. Return eigenvalues, the largest first, vectors and labels."""
    values, vectors = np.empty(len(M)), np.zeros_like(M)
    for label in np.unique(labels):
        block = np.flatnonzero(labels == label)
        values[block], vectors[np.ix_(block, block)] = np.linalg.eigh(M[np.ix_(block, block)])
    order = np.argsort(-values, kind="stable")
    return values[order], vectors[:, order], labels[order]


@dataclass(frozen=True)
class Point:
    """A y with its spectrum, and the diagonal block that each eigenvector lies in."""

    problem: SDP
    spectrum: Spectrum
    labels: Array

    @classmethod
    def at(cls, problem: SDP, y: Array) -> "Point":
        """Decompose C − 𝒜*(y)."""
        labels = np.empty(problem.n, int)
        for label, block in enumerate(problem.blocks):
            labels[block] = label
        values, vectors, labels = eigh_blocks(matrix(problem, y).toarray(), labels)
        return cls(problem, Spectrum(y, values, vectors), labels)

    @cached_property
    def slopes(self) -> Array:
        """Row j is 𝒜(u_j u_j*), minus the gradient of the Rayleigh quotient of eigenvector j."""
        A = self.problem.A
        return np.array([A.of_entries(u[A.rows] * u[A.cols].conj()) for u in self.spectrum.vectors.T])


@dataclass(frozen=True)
class Proposal:
    """A step, the decrease of φ/a that it promises, and the multiplicity that it leads to."""

    d: Array
    promise: float
    multiplicity: int
    split: bool = False


class Subproblem:
    """The quadratic program at a point, for the multiplicity ℓ.

    φ is constant along z, so one entry of y is held still, and the others are `free`.
    """

    def __init__(self, point: Point, ell: int) -> None:
        problem = point.problem
        assert problem.z is not None and problem.trace is not None
        self.point, self.ell, self.labels = point, ell, point.labels[:ell]
        self.free = np.arange(problem.m) != np.argmax(abs(problem.z) * problem.A.norms)
        self.g = np.append(problem.b[self.free] / problem.trace, 1)
        self.model = BlockModel.of(problem, point.spectrum, ell)
        self.B = self.model.B[self.free]
        self.offsets = np.diag(-point.spectrum.gaps[:ell]).astype(self.B.dtype)
        K, self.r = _equations(self.B, self.offsets)
        self.equations = Equations.of(K)

    @cached_property
    def multiplier(self) -> Array:
        """The least-squares solution W of trace W = 1 and 𝒜(aPWP*) = b.

        If the equations are dependent there are many, and a semidefinite one is preferred.
        """
        u = self.equations.inverse.T @ self.g
        W = smat(u, self.ell)
        if self.equations.dependent and np.linalg.eigvalsh(W)[0] < -INDEFINITE:
            return self.best_weights()
        return W

    def best_weights(self) -> Array:
        """Return the W ⪰ 0 of trace 1 whose subgradient is shortest."""
        K = self.equations.K
        W = minimize_quadratic(K @ K.T, K @ self.g, self.ell, accuracy=1e-18)[0]
        return W * (self.labels[:, None] == self.labels)

    @cached_property
    def root(self) -> Array:
        """A factor R of the positive part of the multiplier, scaled so that RR* has trace 1."""
        weights, vectors = np.linalg.eigh(self.multiplier)
        weights = np.maximum(weights, 0) if weights[-1] > 0 else np.ones(self.ell)
        return vectors * np.sqrt(weights / weights.sum())

    @cached_property
    def hessian(self) -> Array:
        """The Hessian of the Lagrangian: ½⟨d, Hd⟩ = ⟨W, E(d)*Γ⁻¹E(d)⟩."""
        E, gaps = self.model.E[self.free], self.model.gaps
        return 2 * gram(E @ self.root / np.sqrt(gaps)[:, None])

    def propose(self, radius: float) -> Proposal | None:
        """Solve the program in a box, and split if its multiplier is indefinite. None means infeasible."""
        left_over = self.r - self.equations.K @ (self.equations.inverse @ self.r)
        if np.linalg.norm(left_over) > 0.1 * np.linalg.norm(self.r) + self.ell * self.point.spectrum.noise:
            return None
        nothing = np.zeros(len(self.r), bool)
        if (solved := self._solve(self.equations.K, self.r, nothing, radius)) is None:
            return None
        proposal, u = solved
        weights, R, _ = eigh_blocks(smat(u, self.ell), self.labels)
        if weights[-1] >= -INDEFINITE or weights[0] <= 0:
            return proposal
        # In the eigenvectors of the multiplier, let the diagonal entries of negative weight fall below ω.
        K, r = _equations(R.conj().T @ self.B @ R, R.conj().T @ self.offsets @ R)
        released = svec(np.diag(weights < -INDEFINITE).astype(self.B.dtype)) != 0
        solved = self._solve(K, r, released, radius)
        return solved[0] if solved and solved[0].promise > proposal.promise else proposal

    def restoration(self) -> Array:
        """Return the shortest step that makes the top ℓ eigenvalues equal, to first order."""
        return self._step((self.equations.inverse @ self.r)[:-1])

    def downhill(self) -> Array:
        """Return minus the shortest subgradient of φ/a, as if the top ℓ eigenvalues were equal."""
        return self._step((self.equations.K.T @ svec(self.best_weights()) - self.g)[:-1])

    def _solve(self, K: Array, r: Array, released: Array, radius: float) -> tuple[Proposal, Array] | None:
        """Solve with the `released` rows of Kx = r as inequalities; return the multipliers of the rest."""
        point, ell, size = self.point, self.ell, len(self.B)
        others = np.column_stack([point.slopes[ell:, self.free], np.ones(point.problem.n - ell)])
        below, levels = np.vstack([K[released], others]), np.append(r[released], -point.spectrum.gaps[ell:])
        box = np.eye(size, size + 1)
        G, h = np.vstack([below, box, -box]), np.append(levels, np.full(2 * size, -radius))
        equations = Equations.of(K[~released]) if released.any() else self.equations
        H = linalg.block_diag(self.hessian, 0) if size else np.zeros((1, 1))
        if (solved := quadratic_program(H, self.g, equations, r[~released], G, h, radius)) is None:
            return None
        x, u = solved
        d, slack = x[:-1], below @ x - levels
        active = slack <= 1e-7 * (abs(below) @ abs(x)) + point.spectrum.noise
        top = np.linalg.eigvalsh(self.offsets - np.tensordot(d, self.B, 1))[-1]
        promise = -(max(top, x[-1] - slack.min(initial=0)) + self.g[:-1] @ d + x @ H @ x / 2)
        count = int(released.sum())
        split = not active[:count].all()
        return Proposal(self._step(d), float(promise), ell - count + int(active.sum()), split), u

    def _step(self, d: Array) -> Array:
        step = np.zeros(self.free.size)
        step[self.free] = d
        return step


def _equations(B: Array, offsets: Array) -> tuple[Array, Array]:
    """Write Σ d_i B_i + ωI = offsets as Kx = r."""
    return svec(np.concatenate([B, np.eye(len(offsets))[None]])).T, svec(offsets)

"""The search directions of Newton's method, and its estimates of the multiplier a.

The space of steps d falls into three orthogonal parts:

- Q = span{q_ij}, where the top eigenvalues part company to first order. It is {0} for a simple eigenvalue.
- The kernel of H within Q⊥, where they move together along a straight line.
- The rest of Q⊥, where they move together along a parabola.

They give the directions d₃, d₁ and d₂ of Sections 3.2.3, 3.3.2 and 3.3.3 of the thesis.
"""

from dataclasses import dataclass

import numpy as np
from scipy.sparse.linalg import LinearOperator

from eigsdp.core.problem import SDP
from eigsdp.linalg.hermitian import svec
from eigsdp.linalg.types import Array
from eigsdp.spectral.derivatives import BlockModel, gram, real_rows
from eigsdp.spectral.kink import steepest_split
from eigsdp.spectral.objective import Spectrum

#: Singular values below this fraction of the size of the A_i count as zero.
RANK_TOLERANCE = 1e-7


@dataclass(frozen=True)
class Splitting:
    """Orthonormal bases, as columns, of Q, of the straight part of Q⊥, and of its curved part."""

    Q: Array
    straight: Array
    curved: Array

    @classmethod
    def of(cls, model: BlockModel) -> "Splitting":
        """Split the space of steps for this model."""
        least = _least(model)
        Q, N = _range_and_kernel(gram(_splitters(model)), least)
        curved, straight = _range_and_kernel(N.T @ gram(model.E) @ N, least)
        return cls(Q, N @ straight, N @ curved)

    @property
    def kernel(self) -> int:
        """The dimension of the straight part."""
        return len(self.Q) - self.Q.shape[1] - self.curved.shape[1]

    def curvature(self, model: BlockModel) -> Array:
        """Return H in the basis of the curved part."""
        return self.curved.T @ model.H @ self.curved


@dataclass(frozen=True)
class ThinSplitting(Splitting):
    """The splitting for a model on a few eigenvectors, without any m × m matrix.

    E has low rank, so nearly all of the space is straight. In place of a basis, `straight` is then the
    orthogonal projector on that part, which serves as well wherever only KK* matters.

    `missing` estimates the diagonal of the part of H that the other eigenvectors would add. Without it,
    a nearly singular H turns d₂ almost at right angles to the gradient.
    """

    missing: Array

    @classmethod
    def within(cls, model: BlockModel, missing: Array) -> "ThinSplitting":
        """Split the space of steps; if it is small, by bases after all."""
        q, E, least = _splitters(model), real_rows(model.E), _least(model)
        if (m := len(q)) <= q.shape[1] + E.shape[1] + 2:
            full = Splitting.of(model)
            return cls(full.Q, full.straight, full.curved, missing)
        Q = _range(q, least)
        R = _range(E - Q @ (Q.T @ E), least)
        bent = np.linalg.qr(np.hstack([Q, R]))[0]

        def straighten(v: Array) -> Array:
            return v - bent @ (bent.T @ v)

        K = LinearOperator((m, m), straighten, straighten, dtype=float)
        return cls(Q, K, bent[:, Q.shape[1] :], missing)

    def curvature(self, model: BlockModel) -> Array:
        """Return H, with the missing diagonal, in the basis of the curved part."""
        R, root = self.curved, real_rows(model.E / np.sqrt(model.gaps)[:, None])
        return gram(R.T @ root) / model.multiplicity + (R.T * self.missing) @ R


@dataclass(frozen=True)
class Direction:
    """A descent direction d for φ, named "d1", "d2" or "d3".

    `slope` is the model's derivative along d/‖d‖. Only d₂ has a natural length: d₁ and d₃ have norm 1.
    """

    name: str
    d: Array
    slope: float


def directions(model: BlockModel, splitting: Splitting, b: Array, a: float) -> list[Direction]:
    """Return those of d₂, d₁ and d₃ along which the model descends."""
    p = b - a * model.f  # the gradient of φ, with the mean of the top eigenvalues for λmax
    K, R, Q = splitting.straight, splitting.curved, splitting.Q
    flat = 1e-13 * np.linalg.norm(b)
    found = []
    if np.linalg.norm(R.T @ p) > flat:
        d2 = -_solve_curved(model, splitting, p) / (2 * a)  # (128) and (151)
        found.append(Direction("d2", d2, float(p @ d2 / np.linalg.norm(d2))))
    if (steepness := float(np.linalg.norm(K.T @ p))) > 1000 * flat:
        found.append(Direction("d1", -K @ (K.T @ p) / steepness, -steepness))  # (125)
    if Q.size:
        slopes = np.tensordot(Q.T, b[:, None, None] * np.eye(model.multiplicity) - a * model.B, 1)
        coordinates, slope = steepest_split(slopes)  # (152)
        if slope < -flat:
            found.append(Direction("d3", Q @ coordinates, slope))
    return found


def estimate_multiplier(
    problem: SDP, spectrum: Spectrum, model: BlockModel, splitting: Splitting
) -> tuple[float, str]:
    """Estimate a by the rule that the dimension of the kernel calls for; return it and the rule's name.

    The estimate can be negative, or NaN where no rule applies.
    """
    b, f, K, R = problem.b, model.f, splitting.straight, splitting.curved
    small = RANK_TOLERANCE * np.linalg.norm(f)
    if splitting.kernel == 2 and model.gaps.size:
        # If some z has 𝒜*(z) = I, it is the direction in the kernel that moves the next eigenvalue as well.
        following = spectrum.vectors[:, [model.multiplicity]]
        difference = K.T @ (f - problem.A.project(following)[:, 0, 0].real)
        d0 = K @ np.array([-difference[1], difference[0]])
        if np.linalg.norm(d0) > small and abs(f @ d0) > small * np.linalg.norm(d0):
            return float(b @ d0 / (f @ d0)), "parallel"
    if np.linalg.norm(f_K := K.T @ f) > small:
        return float((K.T @ b) @ f_K / (f_K @ f_K)), "kernel"  # (127)
    if np.linalg.norm(R.T @ f) > small:
        ratio = b @ _solve_curved(model, splitting, b) / (f @ _solve_curved(model, splitting, f))
        return float(np.sqrt(ratio)), "curved"  # (131)
    return np.nan, "none"


def _solve_curved(model: BlockModel, splitting: Splitting, v: Array) -> Array:
    """Solve Hd = v within the curved part, on which H is positive definite but may be badly conditioned."""
    R = splitting.curved
    curvatures, axes = np.linalg.eigh(splitting.curvature(model))
    return R @ (axes @ (axes.T @ (R.T @ v) / np.maximum(curvatures, 1e-15 * curvatures[-1])))


def _range_and_kernel(G: Array, least: float) -> tuple[Array, Array]:
    values, vectors = np.linalg.eigh(G)
    nonzero = values > max(least, 1e-14 * values.max(initial=0))
    return vectors[:, nonzero], vectors[:, ~nonzero]


def _range(rows: Array, least: float) -> Array:
    """Return the range that `_range_and_kernel` would find in the Gram matrix of these rows."""
    U, sigma, _ = np.linalg.svd(rows, full_matrices=False)
    return U[:, sigma**2 > max(least, 1e-14 * sigma.max(initial=0) ** 2)]


def _splitters(model: BlockModel) -> Array:
    """Return the q_ij as columns, up to a factor."""
    return svec(model.B - model.f[:, None, None] * np.eye(model.multiplicity))


def _least(model: BlockModel) -> float:
    """Return the size below which a squared singular value counts as zero."""
    sizes = np.sum(abs(model.B) ** 2, (1, 2)) + np.sum(abs(model.E) ** 2, (1, 2))
    return float(RANK_TOLERANCE**2 * np.max(sizes))

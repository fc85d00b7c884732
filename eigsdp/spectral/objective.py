"""From an SDP to the eigenvalue problem (E): minimize φ(y) = a λmax(C − 𝒜*(y)) + ⟨b, y⟩.

If 𝒜*(z) = I, every feasible X has the trace a = ⟨b, z⟩. Moving y along z then shifts all eigenvalues and
leaves φ alone, so y + λmax z is dual feasible and has the objective φ(y). Every value of φ is a bound.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from eigsdp.core import memory
from eigsdp.core.method import Iterate, Settings, Stop
from eigsdp.core.primal import Primal
from eigsdp.core.problem import SDP
from eigsdp.linalg.hermitian import eigh_descending
from eigsdp.linalg.types import Array, Sparse

NO_TRACE = Stop("The constraints leave X no positive trace; try method='interior-point'.")


def matrix(problem: SDP, y: Array) -> Sparse:
    """Return C − 𝒜*(y). For the sense "min" it is 𝒜*(y) − C; in both cases it is −S."""
    return -problem.slack(y)


@dataclass(frozen=True)
class Spectrum:
    """The eigenpairs of C − 𝒜*(y), or only the top ones, with the largest first."""

    y: Array
    values: Array
    vectors: Array

    @classmethod
    def at(cls, problem: SDP, y: Array) -> "Spectrum":
        """Compute all eigenpairs at y."""
        return cls(np.asarray(y, float), *eigh_descending(matrix(problem, y)))

    @property
    def top(self) -> float:
        """λmax."""
        return float(self.values[0])

    @property
    def gaps(self) -> Array:
        """The distance λ₁ − λ_j of each eigenvalue from the largest."""
        return self.values[0] - self.values

    @property
    def spread(self) -> float:
        """λ₁ − λ_n, the scale on which eigenvalues are close or far apart."""
        return float(self.values[0] - self.values[-1])

    @property
    def noise(self) -> float:
        """The distance below which two computed eigenvalues cannot be told apart."""
        return 1e-14 * max(abs(self.values[0]), abs(self.values[-1]), 1.0)

    def multiplicity(self, width: float) -> int:
        """Count the eigenvalues within `width` of the largest."""
        return int(np.sum(self.gaps <= max(width, self.noise)))


def phi(problem: SDP, y: Array, a: float | None = None) -> float:
    """Return φ(y) for a problem in the sense "max". The multiplier a defaults to the fixed trace."""
    if problem.sense != "max":
        raise ValueError('phi needs the sense "max"; to minimize ⟨C, X⟩, maximize ⟨−C, X⟩')
    if (a := problem.trace if a is None else a) is None:
        raise ValueError("the constraints do not fix the trace of X, so phi needs the multiplier a")
    return float(a * np.linalg.eigvalsh(matrix(problem, y).toarray())[-1] + problem.b @ y)


def starting_point(problem: SDP, settings: Settings) -> Array:
    """Return the caller's starting point, or y = 0."""
    return np.zeros(problem.m) if settings.y0 is None else settings.y0


def report(
    problem: SDP,
    y: Array,
    top: float,
    X: Primal,
    distances: tuple[float, ...] = (),
    is_noise: bool = False,
    **details: Any,
) -> Iterate:
    """Return the iterate at a y whose λmax is `top`, shifted to feasibility if the trace is fixed."""
    details["lambda_max"] = top
    if problem.z is None:
        return Iterate(X, y, max(top, 0.0), None, details, distances, is_noise)
    return Iterate(X, y + top * problem.z, 0.0, y, details, distances, is_noise)


def fixed_trace(problem: SDP) -> float:
    """Return the trace a of a problem that is known to fix it."""
    assert problem.trace is not None
    return problem.trace


def rounding_error(problem: SDP, y: Array, size: float) -> float:
    """Return the rounding error in φ(y), for eigenvalues of this size."""
    return 1e-15 * (
        fixed_trace(problem) * (abs(size) + (problem.norm_C or 1.0)) + float(abs(problem.b) @ abs(y))
    )


def require_dense_memory(problem: SDP, method: str) -> None:
    """Refuse a problem too large for a method that needs all eigenvectors and an m × m Hessian."""
    n, m = problem.n, problem.m
    columns = min(n, np.sqrt(2 * m) + 2)
    numbers = (8 * n**2 + 3 * m * n * columns) * problem.dtype.itemsize / 8 + 8 * m**2
    memory.require(
        numbers, f"method {method!r} with n = {n} and m = {m}", "for sparse data, try method='low-rank'"
    )

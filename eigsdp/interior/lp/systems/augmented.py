"""Routes that keep Δx among the unknowns, and solve an indefinite system by sparse LU with pivoting."""

from abc import abstractmethod

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from eigsdp.interior.lp.systems.base import Direction, NewtonSystem
from eigsdp.linalg.types import Array, Sparse


class Indefinite(NewtonSystem):
    """A system that is factored as it stands."""

    @abstractmethod
    def matrix(self, x: Array, s: Array) -> Sparse:
        """Return the matrix of the system at a point."""

    def _factor(self) -> None:
        try:
            self.lu = splu(self.matrix(self.x, self.s).tocsc())
        except RuntimeError:
            raise np.linalg.LinAlgError(f"the {self.name} system is singular") from None
        self.details["nonzeros"] = int(self.lu.nnz)


class Complete(Indefinite):
    """All three block rows, of order 2n + m."""

    name = "complete"

    def matrix(self, x: Array, s: Array) -> Sparse:
        """Return the matrix that multiplies (Δx, Δy, Δs)."""
        X, S = sparse.diags_array(x), sparse.diags_array(s)
        return sparse.block_array(
            [[None, self.At, sparse.eye_array(self.n)], [self.A, None, None], [S, None, X]]
        )

    def _solve(self, r_p: Array, r_d: Array, r_c: Array) -> Direction:
        z = self.lu.solve(np.concatenate([r_d, r_p, r_c]))
        dx, dy, ds = np.split(z, [self.n, self.n + self.m])
        return dx, dy, ds


class Partitioned(Indefinite):
    """Freund and Jarre's symmetric system of order n + m, which divides by max(xⱼ, sⱼ) only.

    Where xⱼ ≥ sⱼ, Δsⱼ is eliminated and the unknown is Δxⱼ. Elsewhere Δxⱼ is eliminated, and the unknown is
    −√(xⱼ/sⱼ) Δsⱼ. The columns keep their order.
    """

    name = "partitioned"

    def matrix(self, x: Array, s: Array) -> Sparse:
        """Return the rescaled matrix, whose diagonal lies between −1 and 0."""
        scaled = self.A @ sparse.diags_array(np.sqrt(x / np.maximum(x, s)))
        corner = sparse.diags_array(-s / np.maximum(x, s))
        return sparse.block_array([[corner, scaled.T], [scaled, None]])

    def _solve(self, r_p: Array, r_d: Array, r_c: Array) -> Direction:
        x, s = self.x, self.s
        first, larger = x >= s, np.maximum(x, s)
        scale, c = np.sqrt(x / larger), r_c / larger
        upper = np.where(first, r_d - c, scale * r_d)
        lower = r_p - self.A @ np.where(first, 0, c)
        w, dy = np.split(self.lu.solve(np.concatenate([upper, lower])), [self.n])
        dx = np.where(first, w, c + scale * w)
        ds = np.where(first, c - s / larger * w, r_d - self.At @ dy)
        return dx, dy, ds

"""Routes through the normal equations KΔy = h, where K = ADA* and D = XS⁻¹."""

from abc import abstractmethod
from collections.abc import Callable
from itertools import islice

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator

from eigsdp.core import memory
from eigsdp.interior.lp.systems.base import Direction, NewtonSystem
from eigsdp.linalg.cholesky import Cholesky, DenseCholesky, SparseCholesky
from eigsdp.linalg.krylov import conjugate_gradients
from eigsdp.linalg.types import Array, Matrix, Sparse

#: Conjugate gradients stop at this residual, relative to ‖|A|x‖.
CG_TOLERANCE = 1e-13


def weighted_product(A: Sparse, d: Array) -> Sparse:
    """Return A diag(d) A* for a CSR array A."""
    scaled = sparse.csr_array((A.data * d[A.indices], A.indices, A.indptr), shape=A.shape)
    return scaled @ A.T


def product_size(A: Sparse) -> float:
    """Return a bound on the number of nonzeros in AA*."""
    counts = np.bincount(A.indices).astype(float)
    return min(float(counts @ counts), float(A.shape[0]) ** 2)


def dense_columns(A: Sparse) -> Array:
    """Mark the columns of a CSR array with over ten times the median number of nonzeros, and over √m."""
    counts = np.bincount(A.indices, minlength=A.shape[1])
    return counts > max(10 * np.median(counts), np.sqrt(A.shape[0]))


class Normal(NewtonSystem):
    """Eliminates Δs and Δx. A subclass says how to solve with K."""

    def _factor(self) -> None:
        self.d = self.x / self.s
        if self.m:
            self._prepare()

    def _solve(self, r_p: Array, r_d: Array, r_c: Array) -> Direction:
        h = r_p + self.A @ (self.d * r_d - r_c / self.s)
        dy = self._inverse(h) if self.m else h
        ds = r_d - self.At @ dy
        dx = (r_c - self.x * ds) / self.s
        return dx, dy, ds

    @abstractmethod
    def _prepare(self) -> None:
        """Do what depends on D alone."""

    @abstractmethod
    def _inverse(self, h: Array) -> Array:
        """Return K⁻¹h."""

    def _iterate(self, h: Array, precondition: Callable[[Array], Array], limit: int) -> Array:
        """Return the iterate of conjugate gradients with the least residual. K is never formed."""
        K = LinearOperator((self.m, self.m), lambda v: self.A @ (self.d * (self.At @ v)), dtype=float)
        best, least, steps = h, np.inf, -1
        for z, r in islice(conjugate_gradients(K, h, precondition), limit + 1):
            steps += 1
            if (size := float(np.linalg.norm(r))) < least:
                best, least = z, size
            if least <= CG_TOLERANCE * min(self._size, np.linalg.norm(h)):
                break
        self.details["cg_steps"] = self.details.get("cg_steps", 0) + steps
        return best


class Factored(Normal):
    """Forms K and factors it."""

    cholesky: Cholesky

    def _matrix(self) -> Matrix:
        return weighted_product(self.A, self.d)

    def _prepare(self) -> None:
        self.cholesky.factor(self._matrix())
        self.details.update(nonzeros=self.cholesky.nonzeros, shift=self.cholesky.shift)

    def _inverse(self, h: Array) -> Array:
        return self.cholesky.solve(h)


class Dense(Factored):
    """Dense Cholesky: m³/3 operations, whatever the sparsity."""

    name = "cholesky"

    def __init__(self, A: Matrix) -> None:
        super().__init__(A)
        numbers = 2 * self.m**2 + 2 * product_size(self.A)
        memory.require(numbers, f"a dense Cholesky factor of order {self.m:,}", "try system='sparse' or 'cg'")
        self.cholesky = DenseCholesky()
        # With a fifth of A filled, BLAS forms K faster than a sparse product does.
        self.full = self.A.toarray() if 5 * self.A.nnz > self.m * self.n else None

    def _matrix(self) -> Matrix:
        return super()._matrix() if self.full is None else (self.full * self.d) @ self.full.T


class Reordered(Factored):
    """Sparse Cholesky after a minimum degree ordering."""

    name = "sparse"

    def __init__(self, A: Matrix) -> None:
        super().__init__(A)
        memory.require(6 * product_size(self.A), "the matrix ADA*", "try system='woodbury-cg' or 'cg'")
        self.cholesky = SparseCholesky()


class Diagonal(Normal):
    """Conjugate gradients, preconditioned by the diagonal of K. Needs no more memory than A does."""

    name = "cg"

    def _prepare(self) -> None:
        self.diagonal = self.A.power(2) @ self.d

    def _inverse(self, h: Array) -> Array:
        return self._iterate(h, lambda r: r / self.diagonal, limit=10 * self.m + 50)

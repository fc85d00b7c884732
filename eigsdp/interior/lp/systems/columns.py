"""Routes for a few dense columns: K = H + UU*, where H comes from the sparse columns alone."""

import numpy as np

from eigsdp.core import memory
from eigsdp.interior.lp.systems.normal import Normal, dense_columns, product_size, weighted_product
from eigsdp.linalg.cholesky import SparseCholesky
from eigsdp.linalg.types import Array, Matrix


class Split(Normal):
    """Factors H, and leaves the dense columns to a subclass."""

    def __init__(self, A: Matrix) -> None:
        super().__init__(A)
        self.dense = dense_columns(self.A)
        self.count = int(self.dense.sum())
        self.thin, self.squares = self.A[:, ~self.dense], self.A.power(2)
        numbers = 6 * product_size(self.thin) + 4 * self.m * self.count
        memory.require(numbers, "splitting off the dense columns", "try system='cg'")
        self.H = SparseCholesky()

    def _prepare(self) -> None:
        self.H.factor(weighted_product(self.thin, self.d[~self.dense]), self.squares @ self.d)
        self.details.update(nonzeros=self.H.nonzeros, shift=self.H.shift, dense_columns=self.count)


class Woodbury(Split):
    """The Sherman-Morrison-Woodbury formula, which is unstable where H is much worse conditioned than K."""

    name = "woodbury"

    def _prepare(self) -> None:
        super()._prepare()
        self.U = self.A[:, self.dense].toarray() * np.sqrt(self.d[self.dense])
        self.W = self.H.solve(self.U)
        self.small = np.eye(self.count) + self.U.T @ self.W

    def _inverse(self, h: Array) -> Array:
        z = self.H.solve(h)
        return z - self.W @ np.linalg.solve(self.small, self.U.T @ z)


class WoodburyCG(Split):
    """Conjugate gradients preconditioned by H = LL*.

    In exact arithmetic these are the iterates of plain conjugate gradients on (I + L⁻¹UU*L⁻*) L*Δy = L⁻¹h,
    and k dense columns need k + 1 steps. This form keeps the residual of the original equations.
    """

    name = "woodbury-cg"

    def _inverse(self, h: Array) -> Array:
        return self._iterate(h, self.H.solve, limit=20 * self.count + 50)

"""The default route: choose from the pattern of A, check every answer, and repair it if need be."""

import numpy as np

from eigsdp.core import memory
from eigsdp.interior.lp.systems.augmented import Partitioned
from eigsdp.interior.lp.systems.base import Direction, NewtonSystem
from eigsdp.interior.lp.systems.columns import WoodburyCG
from eigsdp.interior.lp.systems.normal import Dense, Reordered, dense_columns, product_size
from eigsdp.linalg.types import Array, Matrix, Sparse

#: Up to this many rows, dense Cholesky is faster than any bookkeeping.
SMALL = 300
#: A factor with more than this share of its triangle filled is computed faster as a dense one.
CROWDED = 0.25
#: Refinement ends at the first residual. One left above the second sends the step to the partitioned system.
ACCURATE, ACCEPTABLE = 1e-14, 1e-9
MAX_REFINEMENTS = 8


def first_choice(A: Sparse) -> NewtonSystem:
    """Return the route that the pattern of A suggests."""
    m = A.shape[0]
    if m <= SMALL or 5 * A.nnz > m * A.shape[1]:
        return Dense(A)
    dense = dense_columns(A)
    if 0 < dense.sum() <= m / 20 and product_size(A) > 10 * product_size(A[:, ~dense]):
        return WoodburyCG(A)
    return Reordered(A)


class Automatic(NewtonSystem):
    """The normal equations with iterative refinement, and the partitioned system where they fail."""

    name = "auto"

    def __init__(self, A: Matrix) -> None:
        super().__init__(A)
        self.usual = first_choice(self.A)

    def _factor(self) -> None:
        crowded = self.usual.details.get("nonzeros", 0) > CROWDED * self.m**2 / 2
        if crowded and isinstance(self.usual, Reordered) and memory.fits(4 * self.m**2):
            self.usual = Dense(self.A)
        self.route, self.spare = self.usual, True
        try:
            self.route.factor(self.x, self.s)
        except np.linalg.LinAlgError:
            self.route, self.spare = self._partitioned(), False
        self.details = self.route.details

    def _partitioned(self) -> NewtonSystem:
        route = Partitioned(self.A)
        route.factor(self.x, self.s)
        return route

    def _solve(self, r_p: Array, r_d: Array, r_c: Array) -> Direction:
        direction, residual = self._refined(self.route, r_p, r_d, r_c)
        if residual > ACCEPTABLE and self.spare:
            self.spare = False
            try:
                other = self._partitioned()
                second, smaller = self._refined(other, r_p, r_d, r_c)
            except np.linalg.LinAlgError:
                return direction
            if smaller < residual:
                self.route, self.details = other, other.details
                return second
        return direction

    def _refined(self, route: NewtonSystem, r_p: Array, r_d: Array, r_c: Array) -> tuple[Direction, float]:
        """Solve, then solve again for the error in AΔx = r_p for as long as that halves it."""
        dx, dy, ds = route.solve(r_p, r_d, r_c)
        residual, zero, count = self._residual(r_p, dx), np.zeros(self.n), 0
        while residual > ACCURATE and count < MAX_REFINEMENTS:
            ex, ey, es = route.solve(r_p - self.A @ dx, zero, zero)
            smaller = self._residual(r_p, dx + ex)
            if not smaller < residual / 2:
                break
            dx, dy, ds, residual, count = dx + ex, dy + ey, ds + es, smaller, count + 1
        route.details["refinements"] = route.details.get("refinements", 0) + count
        return (dx, dy, ds), residual

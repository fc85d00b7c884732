"""What all ways of solving the Newton system of a linear program have in common."""

from abc import ABC, abstractmethod
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from eigsdp.linalg.types import Array, Matrix

#: Δx, Δy and Δs.
Direction: TypeAlias = tuple[Array, Array, Array]


class NewtonSystem(ABC):
    """The equations AΔx = r_p, A*Δy + Δs = r_d and SΔx + XΔs = r_c, for one A with independent rows.

    Call `factor` once for each point, then `solve` for each right-hand side. Either raises
    `numpy.linalg.LinAlgError` if the system is singular to working precision.

    Attributes
    ----------
    details : dict
        For the history; `factor` starts a new one. "system" is the name of the route taken, and "residual"
        is ‖r_p − AΔx‖ / (‖r_p‖ + ‖|A|x‖) after the latest solve. Some routes add "nonzeros" (stored in the
        factors), "shift", "dense_columns", "cg_steps" or "refinements".
    """

    name: str

    def __init__(self, A: Matrix) -> None:
        self.A = sparse.csr_array(A, dtype=float)
        self.At, self._magnitudes = self.A.T.tocsr(), abs(self.A)
        self.m, self.n = self.A.shape
        self.details: dict[str, Any] = {}

    def factor(self, x: Array, s: Array) -> None:
        """Do the work that depends on the point x > 0, s > 0 alone."""
        self.x, self.s = np.asarray(x, float), np.asarray(s, float)
        if self.x.shape != (self.n,) or self.s.shape != (self.n,):
            raise ValueError(f"x and s must have {self.n} entries, one for each column of A")
        if not all(np.all((0 < v) & (v < np.inf)) for v in (self.x, self.s)):
            raise np.linalg.LinAlgError("x and s must be positive and finite")
        self.details = {"system": self.name}
        self._size = np.linalg.norm(self._magnitudes @ self.x)
        self._factor()

    def solve(self, r_p: Array, r_d: Array, r_c: Array) -> Direction:
        """Return Δx, Δy and Δs."""
        if not self.details:
            raise ValueError("call factor(x, s) before solve")
        direction = self._solve(r_p, r_d, r_c)
        if not all(np.isfinite(part).all() for part in direction):
            raise np.linalg.LinAlgError("the Newton system has no finite solution")
        self.details["residual"] = self._residual(r_p, direction[0])
        return direction

    def _residual(self, r_p: Array, dx: Array) -> float:
        size = np.linalg.norm(r_p) + self._size
        return float(np.linalg.norm(r_p - self.A @ dx) / size) if size else 0.0

    @abstractmethod
    def _factor(self) -> None: ...

    @abstractmethod
    def _solve(self, r_p: Array, r_d: Array, r_c: Array) -> Direction: ...

"""The Newton equations at one point, reduced to m equations for Δy.

    𝒜(ΔX) = b − 𝒜(X),    ΔS = 𝒜*(Δy) − shift I,    ΔX + H(ΔS) = R

give B Δy = 𝒜(R + shift H(I)) − (b − 𝒜(X)), with the Schur complement B = 𝒜H𝒜*.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.linalg import norm
from scipy.linalg import blas, lapack, lu_solve

from eigsdp.interior.sdp.blocks import BlockProblem
from eigsdp.interior.sdp.directions import AHO, Direction
from eigsdp.interior.sdp.schur import Schur
from eigsdp.linalg.types import Array

#: The most corrections that one solution gets.
REFINEMENTS = 8
#: If no feasible X is definite, some diagonal entries of B shrink to pure rounding error, and y drifts off.
#: So each gets this fraction of the median entry added, as if every A_i had norm 1.
RIDGE = 1e-21


@dataclass(frozen=True)
class Point:
    """X ≻ 0 and S = 𝒜*(y) − C + shift I ≻ 0, with their Cholesky factors. With no shift, y is feasible."""

    X: Array
    LX: list[Array]
    y: Array
    shift: float
    S: Array
    LS: list[Array]


@dataclass(frozen=True)
class Move:
    """A solution of the Newton equations."""

    dX: Array
    dy: Array
    dS: Array


class Newton:
    """Factors B once, for predictor and corrector. A miss in 𝒜(ΔX) below `negligible` is left alone."""

    def __init__(
        self, data: BlockProblem, schur: Schur, kind: type[Direction], point: Point, negligible: float
    ) -> None:
        self.data, self.layout, self.point = data, data.layout, point
        X, S = self.layout.split(point.X), self.layout.split(point.S)
        stacks = zip(X, S, point.LX, point.LS, data.patterns, strict=True)
        self.directions: list[Direction] = [kind(*stack) for stack in stacks]
        B, weights = schur(self.directions), data.norms**2
        if B.size:
            np.fill_diagonal(B, B.diagonal() + RIDGE * weights * np.median(B.diagonal() / weights))
        self.solve = _solver(B, symmetric=kind is not AHO)
        self.residual = data.b - data.apply(point.X)
        self.allowed = max(0.1 * float(norm(self.residual)), negligible)
        self.from_shift = data.apply(self.H(data.adjoint(0 * point.y, point.shift))) if point.shift else 0.0

    def H(self, D: Array) -> Array:
        """Return H(D)."""
        return self.layout.join(d.H(x) for d, x in zip(self.directions, self.layout.split(D), strict=True))

    def toward(self, mu: float, predictor: Move | None = None) -> Move:
        """Return the move toward the point of the central path where XS = μI."""
        data, layout, point = self.data, self.layout, self.point
        R: Array = -1.0 * point.X
        if mu:
            R += mu * layout.join(d.S_inverse for d in self.directions)
        if predictor is not None:
            dXs, dSs = layout.split(predictor.dX), layout.split(predictor.dS)
            stacks = zip(self.directions, dXs, dSs, strict=True)
            R -= layout.join(d.second_order(dX, dS) for d, dX, dS in stacks)
        dy = self.solve(data.apply(R) + self.from_shift - self.residual)
        dS = data.adjoint(dy, -point.shift)
        R -= self.H(dS)
        return self._refined(Move(R, dy, dS)) if mu else Move(R, dy, dS)

    def _refined(self, move: Move) -> Move:
        """Repair 𝒜(ΔX) = b − 𝒜(X), the equation on which all rounding errors in B fall.

        This is the generalized conjugate residual method, with the factors of B as its preconditioner.
        """
        data, dX, dy = self.data, move.dX, move.dy
        miss = data.apply(dX) - self.residual
        earlier: list[tuple[Array, Array, Array]] = []
        while len(earlier) < REFINEMENTS and norm(miss) > self.allowed:
            z = self.solve(miss)
            Hz = self.H(data.adjoint(z))  # kept, since computing it again would bring new errors
            Bz = data.apply(Hz)
            for w, Hw, Bw in earlier:
                t = Bw @ Bz
                z, Hz, Bz = z - t * w, Hz - t * Hw, Bz - t * Bw
            if not (size := norm(Bz)) > 0:
                break
            z, Hz, Bz = z / size, Hz / size, Bz / size
            t = Bz @ miss
            dy, dX, miss = dy + t * z, dX - t * Hz, miss - t * Bz
            earlier.append((z, Hz, Bz))
        return Move(dX, dy, data.adjoint(dy, -self.point.shift)) if earlier else move


def _substitute(L: Array, h: Array) -> Array:
    return blas.dtrsv(L, blas.dtrsv(L, h, lower=True), lower=True, trans=1)


def _solver(B: Array, symmetric: bool) -> Callable[[Array], Array]:
    """Factor B. If rounding has made it singular or indefinite, raise its diagonal as little as will do."""
    if not B.size:
        return np.copy
    diagonal = abs(B.diagonal())
    if not np.isfinite(diagonal).all():
        raise np.linalg.LinAlgError("the Schur complement overflowed")
    diagonal = np.where(diagonal > 0, diagonal, 1e-16 * diagonal.max())
    for lift in (0, *10.0 ** np.arange(-15, 1)):
        np.fill_diagonal(B, B.diagonal() + lift * diagonal)
        if symmetric:
            L, failed = lapack.dpotrf(B.T, lower=True, clean=False)
            if not failed:
                return partial(_substitute, L)
        else:
            LU, pivots, failed = lapack.dgetrf(B)
            if not failed:
                return partial(lu_solve, (LU, pivots), check_finite=False)
    raise np.linalg.LinAlgError("the Schur complement is singular")

"""Block-diagonal matrices, held as one long vector of the entries inside their blocks.

Sums and inner products work on the vector. For products and factorizations it splits, without copying, into
stacks: one array of shape (k, p, p) for the k blocks of each order p. The diagonal part of a problem is the
stack with p = 1.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from eigsdp.core.problem import SDP
from eigsdp.interior.sdp.dense import BATCH_ORDER, cholesky, lowest, product
from eigsdp.linalg.hermitian import congruent, excess
from eigsdp.linalg.types import Array, Matrix


class Layout:
    """Where each entry of a block-diagonal matrix lies in the long vector."""

    def __init__(self, n: int, blocks: list[Array]) -> None:
        self.n = n
        orders = sorted({block.size for block in blocks})
        #: For each stack, the k × p indices of its blocks.
        self.members = [np.array([block for block in blocks if block.size == p]) for p in orders]
        self.spans: list[slice] = []
        self._block, self._row_start, self._offset = np.empty((3, n), np.int64)
        self.size = 0
        for members in self.members:
            k, p = members.shape
            self._block[members] = members[:, :1]
            self._row_start[members] = self.size + p * np.arange(k * p).reshape(k, p)
            self._offset[members] = np.arange(p)
            self.spans.append(slice(self.size, self.size + k * p * p))
            self.size += k * p * p
        self.diagonal = self._row_start + self._offset

    def place(self, rows: Array, cols: Array) -> Array:
        """Return the places of entries that lie inside the blocks."""
        return self._row_start[rows] + self._offset[cols]

    def inside(self, rows: Array, cols: Array) -> Array:
        """Say which entries lie inside the blocks."""
        return self._block[rows] == self._block[cols]

    def split(self, x: Array) -> list[Array]:
        """Return the stacks, as views."""
        pairs = zip(self.spans, self.members, strict=True)
        return [x[span].reshape(*members.shape, -1) for span, members in pairs]

    def join(self, stacks: Iterable[Array]) -> Array:
        """Return the long vector."""
        parts = [stack.ravel() for stack in stacks]
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def gather(self, M: Array) -> Array:
        """Return the long vector of the blocks of a full matrix."""
        return self.join(M[members[:, :, None], members[:, None, :]] for members in self.members)

    def matrix(self, x: Array) -> Matrix:
        """Return the whole matrix: dense, unless it is large and nearly all zero."""
        if self.n > 1000 and self.n**2 > 10 * self.size:
            rows = self.join(np.repeat(members, members.shape[1], axis=1) for members in self.members)
            cols = self.join(np.tile(members, members.shape[1]) for members in self.members)
            return sparse.csr_array((x, (rows, cols)), shape=(self.n, self.n))
        M = np.zeros((self.n, self.n), x.dtype)
        for members, stack in zip(self.members, self.split(x), strict=True):
            M[members[:, :, None], members[:, None, :]] = stack
        return M

    def factor(self, x: Array) -> list[Array]:
        """Return the Cholesky factors of the stacks. Raise LinAlgError unless all are positive definite."""
        return [cholesky(stack) for stack in self.split(x)]

    def reach(self, factors: list[Array], change: Array) -> float:
        """Return how far the matrix with these factors can move along `change` before it turns singular."""
        least = min(map(lowest, factors, self.split(change)))
        return -1 / least if least < 0 else np.inf


@dataclass(frozen=True)
class Blocks:
    """A block-diagonal X, in the form that the optimality check reads."""

    layout: Layout
    x: Array
    units: float | Array = 1.0

    def entries(self, rows: Array, cols: Array) -> Array:
        found = self.x.take(self.layout.place(rows, cols), mode="clip")
        u = np.broadcast_to(self.units, self.layout.n)
        return found * np.sqrt(u[rows] * u[cols]) * self.layout.inside(rows, cols)

    def matrix(self) -> Matrix:
        return congruent(self.layout.matrix(self.x), self.units)

    def violation(self) -> float:
        try:
            self.layout.factor(self.x)
        except np.linalg.LinAlgError:
            return excess(-self.matrix())
        return 0.0

    def scaled(self, units: float | Array) -> "Blocks":
        return Blocks(self.layout, self.x, units * self.units)


class Pattern:
    """The entries of one stack at which S and ΔS may be nonzero."""

    def __init__(self, places: Array, k: int, p: int) -> None:
        self.places, self.is_sparse = places, p > 2 * BATCH_ORDER and places.size < 0.04 * k * p * p
        self._cols = places // (p * p) * p + places % p
        self._starts = np.searchsorted(places // p, np.arange(k * p + 1))

    def times(self, D: Array, M: Array) -> Array:
        """Return D @ M, for a stack D that has this pattern."""
        if not self.is_sparse:
            return product(D, M)
        k, p, _ = D.shape
        compact = sparse.csr_array((D.ravel()[self.places], self._cols, self._starts), (k * p, k * p))
        return (compact @ M.reshape(k * p, p)).reshape(k, p, p)


class BlockProblem:
    """A problem whose operators act on long vectors."""

    def __init__(self, problem: SDP, layout: Layout) -> None:
        self.layout, self.b, self.norms, self.dtype = layout, problem.b, problem.A.norms, problem.dtype
        C, A = problem.C.tocoo(), problem.A
        self._C_places, self._C_values = layout.place(C.row, C.col), C.data
        self._places, self._values = layout.place(A.rows, A.cols), A.values
        self._transposed = A.values.T.tocsr()
        used = np.unique(np.concatenate([self._C_places, self._places, layout.diagonal]))
        self.patterns = [
            Pattern(used[(span.start <= used) & (used < span.stop)] - span.start, *members.shape)
            for span, members in zip(layout.spans, layout.members, strict=True)
        ]
        #: Row i is the long vector of A_i.
        self.rows = sparse.csr_array(
            (A.values.data, self._places[A.values.indices], A.values.indptr), (A.m, layout.size), copy=True
        )

    def apply(self, X: Array) -> Array:
        """Return 𝒜(X)."""
        return (self._values @ X[self._places].conj()).real

    def objective(self, X: Array) -> float:
        """Return ⟨C, X⟩."""
        return float((self._C_values * X[self._C_places].conj()).real.sum())

    def adjoint(self, y: Array, shift: float = 0.0) -> Array:
        """Return 𝒜*(y) + shift I."""
        M = np.zeros(self.layout.size, self.dtype)
        M[self._places] = self._transposed @ y
        M[self.layout.diagonal] += shift
        return M

    def slack(self, y: Array, shift: float) -> Array:
        """Return 𝒜*(y) − C + shift I."""
        S = self.adjoint(y, shift)
        S[self._C_places] -= self._C_values
        return S

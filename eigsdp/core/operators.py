"""The constraint map 𝒜(X) = (⟨A_1, X⟩, …, ⟨A_m, X⟩) and its adjoint 𝒜*(y) = Σ y_i A_i.

All m matrices share one list of positions: those where at least one of them is not zero. A sparse matrix
with a row for each constraint and a column for each position holds the values. Storage is then proportional
to the nonzeros, and either operator is one sparse product.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
from scipy import sparse

from eigsdp.linalg.types import Array, Matrix, Sparse


class Constraints:
    """The matrices A_i, as a sequence and as a linear map: ``A[i]``, ``A(X)`` and ``A.adjoint(y)``.

    Attributes
    ----------
    m, n : int
        The number of matrices and their order.
    rows, cols : ndarray
        The positions, in both triangles, sorted by row and then by column.
    values : sparse array
        ``values[i, p]`` is the entry of A_i at ``rows[p], cols[p]``.
    """

    def __init__(self, n: int, rows: Array, cols: Array, values: Sparse) -> None:
        self.n, self.m = n, int(values.shape[0])
        self.rows, self.cols, self.values = rows, cols, sparse.csr_array(values)

    @classmethod
    def from_entries(
        cls, m: int, n: int, which: Array, row: Array, col: Array, value: Array
    ) -> "Constraints":
        """Build the map in which A_which[row, col] = value. Both triangles must be listed."""
        used = value != 0
        keys, position = np.unique(row[used].astype(np.int64) * n + col[used], return_inverse=True)
        values = sparse.csr_array((value[used], (which[used], position)), shape=(m, keys.size))
        return cls(n, keys // n, keys % n, values)

    def entries(self) -> tuple[Array, Array, Array, Array]:
        """Return every nonzero as the arrays (which, row, col, value) that `from_entries` takes."""
        listed = self.values.tocoo()
        return listed.row, self.rows[listed.col], self.cols[listed.col], listed.data

    def __len__(self) -> int:
        return self.m

    def __getitem__(self, i: int) -> Sparse:
        if not -self.m <= i < self.m:
            raise IndexError(f"there is no constraint {i}: the problem has {self.m}")
        span = slice(*self.values.indptr[i % self.m :][:2])
        at = self.values.indices[span]
        return sparse.csr_array((self.values.data[span], (self.rows[at], self.cols[at])), (self.n, self.n))

    def __iter__(self) -> Iterator[Sparse]:
        return (self[i] for i in range(self.m))

    def __repr__(self) -> str:
        return f"<{self.m} constraint matrices of order {self.n}, with {self.values.nnz} nonzeros in all>"

    def __call__(self, X: Matrix) -> Array:
        """Return 𝒜(X) for a Hermitian X, dense or sparse."""
        X = sparse.csr_array(X) if sparse.issparse(X) else np.asarray(X)
        if X.shape != (self.n, self.n):
            raise ValueError(f"X must have shape {(self.n, self.n)}, not {X.shape}")
        return self.of_entries(X[self.rows, self.cols]) if self.rows.size else np.zeros(self.m)

    def of_entries(self, entries: Array) -> Array:
        """Return 𝒜(X), given only the entries of X at the positions `rows`, `cols`."""
        return (self.values @ entries.conj()).real

    def adjoint(self, y: Array) -> Sparse:
        """Return the sparse matrix 𝒜*(y)."""
        if np.shape(y) != (self.m,):
            raise ValueError(f"y must have shape {(self.m,)}, one entry a constraint, not {np.shape(y)}")
        entries = self._transposed @ np.asarray(y, float)
        return sparse.csr_array((entries, self.cols, self._row_starts), (self.n, self.n), copy=True)

    def times(self, u: Array) -> Sparse:
        """Return the sparse m × n matrix whose row i is the vector A_i u."""
        stacked, row, starts = self._stacked
        return sparse.csr_array((stacked @ u, row, starts), shape=(self.m, self.n))

    def project(self, P: Array, Q: Array | None = None) -> Array:
        """Return the small matrices P* A_i Q as an array of shape (m, columns of P, columns of Q).

        Q defaults to P.
        """
        Q = P if Q is None else Q
        conjugate = np.ascontiguousarray(P.conj())
        small = np.empty((self.m, P.shape[1], Q.shape[1]), np.result_type(P, Q, self.values.dtype))
        for k, q in enumerate(Q.T):
            small[:, :, k] = self.times(q) @ conjugate
        return small

    def combined(self, weights: Sparse) -> "Constraints":
        """Return the map whose matrices are Σ_j weights[i, j] A_j, for a sparse matrix of weights."""
        return Constraints(self.n, self.rows, self.cols, weights @ self.values)

    def scaled(self, units: Array) -> "Constraints":
        """Return the map whose matrices have the entries (A_k)ᵢⱼ √(uᵢuⱼ)."""
        factors = np.sqrt(units[self.rows] * units[self.cols])
        return Constraints(self.n, self.rows, self.cols, self.values * factors)

    def terms(self, diagonal: Array) -> Array:
        """Return each Σ |A_k|ᵢⱼ √(XᵢᵢXⱼⱼ), which bounds the terms of ⟨A_k, X⟩, for this diagonal of X."""
        root = np.sqrt(diagonal)
        return self.magnitudes.of_entries(root[self.rows] * root[self.cols])

    @cached_property
    def magnitudes(self) -> "Constraints":
        """The map whose matrices hold the absolute values of these."""
        return Constraints(self.n, self.rows, self.cols, abs(self.values))

    @cached_property
    def norms(self) -> Array:
        """The Frobenius norm of each A_i."""
        return np.sqrt(abs(self.values).power(2).sum(axis=1))

    @property
    def normalizers(self) -> Array:
        """The factor that gives each A_i norm 1; for a zero matrix it is 1."""
        return 1 / np.where(self.norms > 0, self.norms, 1)

    @cached_property
    def real_rows(self) -> Sparse:
        """A real matrix whose rows have the same inner products as the A_i."""
        if np.iscomplexobj(self.values.data):
            return sparse.hstack([self.values.real, self.values.imag], format="csr")
        return self.values

    @cached_property
    def _transposed(self) -> Sparse:
        return self.values.T.tocsr()

    @cached_property
    def _row_starts(self) -> Array:
        return np.searchsorted(self.rows, np.arange(self.n + 1))

    @cached_property
    def _stacked(self) -> tuple[Sparse, Array, Array]:
        """The nonzero rows of all A_i, stacked; the row number of each; and where each A_i starts."""
        which, row, col, value = self.entries()
        keys, place = np.unique(which.astype(np.int64) * self.n + row, return_inverse=True)
        stacked = sparse.csr_array((value, (place, col)), shape=(keys.size, self.n))
        return stacked, keys % self.n, np.searchsorted(keys // self.n, np.arange(self.m + 1))

"""The Schur complement M_ij = ⟨A_i, H(A_j)⟩, built from the sparsity of the constraints.

Each block adds its own share. When H(D) = sym(UDV), a share is Re trace(A_i U A_j V), and there are two ways
to it, after Fujisawa, Kojima and Nakata:

- by entries: the sum of conj(A_i[a, b]) U[a, c] A_j[c, d] V[d, b] over all pairs of nonzeros;
- by rows: form U A_j V from the nonzero rows of A_j, and read it where the A_i are not zero.

The sparsest constraints go by entries and the others by rows. All index work is done once, before the first
step, and the arithmetic runs in chunks that fit in the processor's cache.
"""

from collections.abc import Iterator

import numpy as np
from scipy import sparse

from eigsdp.interior.sdp.blocks import BlockProblem
from eigsdp.interior.sdp.dense import product
from eigsdp.interior.sdp.directions import AHO, Direction
from eigsdp.linalg.types import Array, Sparse

#: The numbers in a chunk of work.
CHUNK = 2**17
#: Many blocks of at most this order are summed in one sparse product.
TINY_ORDER = 6


class Schur:
    """Builds M, given the direction for each stack."""

    def __init__(self, data: BlockProblem) -> None:
        self.m = data.b.size
        self.rows = [data.rows[:, span].astype(data.dtype) for span in data.layout.spans]
        self.shares: list[_TinyBlocks | list[_Block]] = []
        for A, members in zip(self.rows, data.layout.members, strict=True):
            k, p = members.shape
            if p == 1 or p <= min(k, TINY_ORDER):
                self.shares.append(_TinyBlocks(A, p))
            else:
                A = A.tocsc()
                self.shares.append([_Block(A[:, i * p * p : (i + 1) * p * p].tocsr(), p) for i in range(k)])

    def __call__(self, directions: list[Direction]) -> Array:
        M = np.zeros((self.m, self.m))
        for A, share, direction in zip(self.rows, self.shares, directions, strict=True):
            if isinstance(direction, AHO):
                _add_by_columns(M, A, direction)
            elif isinstance(share, _TinyBlocks):
                share.add(M, direction.U, direction.V)
            else:
                for block, U, V in zip(share, direction.U, direction.V, strict=True):
                    block.add(M, U, V)
        return M


def _add_by_columns(M: Array, A: Sparse, direction: AHO) -> None:
    """Add a stack's share by applying H to every A_j in full, since a Lyapunov equation keeps no zeros."""
    present = np.flatnonzero(np.diff(A.indptr))
    for part in _chunks(present.size, CHUNK // A.shape[1]):
        images = direction.H(A[present[part]].toarray().reshape(-1, *direction.X.shape))
        M[:, present[part]] += (A @ images.reshape(len(images), -1).conj().T).real


class _TinyBlocks:
    """The share of a whole stack by entries. Only two positions in the same block make a pair."""

    def __init__(self, A: Sparse, p: int) -> None:
        places, self.A = _compressed(A)
        block, row, col = places // (p * p), places // p % p, places % p
        owner = sparse.eye_array(A.shape[1] // (p * p), format="csr")[block]
        self.pairs = (owner @ owner.T).tocsr()
        i, j = self.pairs.tocoo().coords
        self.in_U, self.in_V = (block[i], row[i], row[j]), (block[i], col[j], col[i])
        self.is_dense = self.A.nnz > 0.1 * np.prod(self.A.shape)
        self.conjugate, self.transposed = self.A.conj(), self.A.T.tocsr()
        if self.is_dense:
            self.conjugate, self.transposed = self.conjugate.toarray(), self.transposed.toarray()

    def add(self, M: Array, U: Array, V: Array) -> None:
        pairs = self.pairs
        K = sparse.csr_array((U[self.in_U] * V[self.in_V], pairs.indices, pairs.indptr), pairs.shape)
        if self.is_dense:
            M += product(self.conjugate, K @ self.transposed).real
        else:
            share = (self.conjugate @ (K @ self.transposed)).tocoo()
            M[share.coords] += share.data.real


class _Block:
    """The share of one block of order p. Row i of A holds the p² entries of A_i in that block."""

    def __init__(self, A: Sparse, p: int) -> None:
        counts = np.diff(A.indptr)
        present = np.flatnonzero(counts)
        listed = A[present].tocoo()
        keys = np.unique(listed.row.astype(np.int64) * p + listed.col // p)
        heights = np.bincount(keys // p, minlength=present.size)  # the nonzero rows of each A_i
        light = _go_by_entries(counts[present], heights, p)
        self.light = present[light]
        self.heavy = present[~light][np.argsort(-heights[~light], kind="stable")]

        places, self.A_light = _compressed(A[self.light].conj())
        self.a, self.b = np.divmod(places, p)
        self.entry_chunks = []
        width = max(CHUNK // max(places.size, 1), 32) * self.light.size // max(self.A_light.nnz, 1)
        for part in _chunks(self.light.size, width):
            places, values = _compressed(A[self.light[part]])
            self.entry_chunks.append((part, *np.divmod(places, p), values))

        self.present = np.concatenate([self.light, self.heavy]).astype(np.int64)
        self.places, self.A_present = _compressed(A[self.present].conj())
        self.row_chunks = [
            (part, *_nonzero_rows(A[self.heavy[part]], p))
            for part in _chunks(self.heavy.size, 2 * CHUNK // p**2)
        ]
        self.in_order = np.array_equal(self.present, np.arange(A.shape[0]))

    def add(self, M: Array, U: Array, V: Array) -> None:
        share = M if self.in_order else np.zeros((self.present.size, self.present.size))
        light, heavy = share[: self.light.size], share[self.light.size :]
        for part, c, d, values in self.entry_chunks:
            pairs = U.take(c, axis=1).take(self.a, axis=0)
            pairs *= V[d].T.copy().take(self.b, axis=0)
            light[part, : self.light.size] += (values @ (self.A_light @ pairs).T).real
        for part, rows, values in self.row_chunks:
            images = product(U[rows].conj().swapaxes(1, 2), (values @ V).reshape(*rows.shape, -1))
            found = (self.A_present @ images.reshape(len(rows), -1).T[self.places]).real
            heavy[part] += found.T
            light[:, self.light.size :][:, part] += found[: self.light.size]
        if not self.in_order:
            for part in _chunks(len(share), CHUNK // max(len(share), 1)):
                places = len(M) * self.present[part, None] + self.present
                np.add.at(M.ravel(), places.ravel(), share[part].ravel())


def _go_by_entries(counts: Array, heights: Array, p: int) -> Array:
    """Say which constraints go by entries: as many of the sparsest as makes the estimated time least."""
    order = np.argsort(counts, kind="stable")
    entries = np.append(0.0, np.cumsum(counts[order]))
    by_entries = entries * (np.minimum(entries, p * p) + entries / 3)
    each = p * p * (0.5 + heights[order] / 20) + min(entries[-1], p * p) + entries[-1] / 3
    by_rows = each.sum() - np.append(0.0, np.cumsum(each))
    light = np.zeros(counts.size, bool)
    light[order[: np.argmin(by_entries + by_rows)]] = True
    return light


def _compressed(A: Sparse) -> tuple[Array, Sparse]:
    """Return the numbers of the nonzero columns of A, and those columns."""
    places, columns = np.unique(A.indices, return_inverse=True)
    return places, sparse.csr_array((A.data, columns, A.indptr), (A.shape[0], places.size))


def _nonzero_rows(A: Sparse, p: int) -> tuple[Array, Sparse]:
    """Return the numbers of the nonzero rows of each matrix, and those rows, padded to an equal count."""
    listed = A.tocoo()
    keys, key_of = np.unique(listed.row.astype(np.int64) * p + listed.col // p, return_inverse=True)
    owner = keys // p
    slot = np.arange(keys.size) - np.searchsorted(owner, owner)
    rows = np.zeros((A.shape[0], slot.max() + 1), int)
    rows[owner, slot] = keys % p
    stacked = (owner * rows.shape[1] + slot)[key_of]
    return rows, sparse.csr_array((listed.data, (stacked, listed.col % p)), (rows.size, p))


def _chunks(count: int, width: int) -> Iterator[slice]:
    width = max(width, 1)
    return (slice(start, start + width) for start in range(0, count, width))

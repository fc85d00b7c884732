"""Eigenvalues, block structure and coordinates of Hermitian matrices."""

import numpy as np
from scipy import sparse
from scipy.linalg import cholesky_banded
from scipy.sparse.csgraph import connected_components, reverse_cuthill_mckee

from eigsdp.linalg.bracket import bracket
from eigsdp.linalg.types import Array, Matrix, Sparse

#: Sparse blocks above this order go to the Lanczos method.
DENSE_ORDER = 1200
#: Up to this bandwidth, a Cholesky factorization is tried first.
BANDWIDTH = 150
#: Not a seed that a method is likely to use, so that the check does not repeat a method's bad luck.
_SEED = 0x5EED_C4EC


def dense(M: Matrix) -> Array:
    """Return M as a NumPy array."""
    return M.toarray() if sparse.issparse(M) else np.asarray(M)


def eigh_descending(M: Matrix) -> tuple[Array, Array]:
    """Return all eigenvalues, the largest first, and their eigenvectors as columns."""
    values, vectors = np.linalg.eigh(dense(M))
    return values[::-1].copy(), vectors[:, ::-1].copy()


def diagonal_blocks(n: int, rows: Array, cols: Array, least: int = 1) -> list[Array]:
    """Return the indices of each irreducible diagonal block of a pattern, if it has `least` or more."""
    pattern = sparse.coo_array((np.ones(len(rows), bool), (rows, cols)), shape=(n, n))
    labels = connected_components(pattern, directed=False)[1]
    order, sizes = np.argsort(labels, kind="stable"), np.bincount(labels)
    ends = np.cumsum(sizes)
    return [order[ends[k] - sizes[k] : ends[k]] for k in np.flatnonzero(sizes >= least)]


def congruent(M: Matrix, units: float | Array) -> Matrix:
    """Return the matrix with the entries Mᵢⱼ √(uᵢuⱼ). A number stands for equal units."""
    if np.ndim(units) == 0:
        return units * M
    root = np.sqrt(np.asarray(units))
    return sparse.csr_array(M * root[:, None] * root) if sparse.issparse(M) else M * np.outer(root, root)


def excess(M: Matrix, accuracy: float = 0.0) -> float:
    """Return max(λmax(M), 0), by how much M fails to be negative semidefinite."""
    return float(block_excess(M, accuracy).max()) if sparse.issparse(M) else _dense_excess(M)


def block_excess(M: Sparse, accuracy: float = 0.0) -> Array:
    """Return, for each row of M, the `excess` of the diagonal block that it lies in.

    Large sparse blocks are not made dense. Unless a banded Cholesky factorization settles the matter, they
    get the upper end of a Lanczos `bracket`, so that the answer errs on the high side, by about `accuracy`.
    """
    M = sparse.csr_array(M)
    found = np.maximum(M.diagonal().real, 0.0)  # settles the blocks of order 1
    rows, cols = M.nonzero()
    for block in diagonal_blocks(M.shape[0], rows, cols, least=2):
        B = M if block.size == M.shape[0] else M[block][:, block]
        if block.size <= DENSE_ORDER or B.nnz > block.size**2 / 10:
            found[block] = _dense_excess(B.toarray())
        elif not _is_negative_in_band(B):
            found[block] = max(_lanczos_bound(B, accuracy, floor=0.0), found[block].max())
    return found


def largest_eigenvalue(M: Matrix, accuracy: float = 0.0) -> float:
    """Return λmax(M); for a large sparse M, an upper bound within about `accuracy`, as in `excess`."""
    if sparse.issparse(M) and M.shape[0] > DENSE_ORDER:
        return _lanczos_bound(M, accuracy) if M.count_nonzero() else 0.0
    return float(np.linalg.eigvalsh(dense(M))[-1])


def _dense_excess(M: Array) -> float:
    try:
        np.linalg.cholesky(-M)  # far cheaper than the eigenvalues, and usually enough
    except np.linalg.LinAlgError:
        return max(float(np.linalg.eigvalsh(M)[-1]), 0.0)
    return 0.0


def _lanczos_bound(M: Matrix, accuracy: float, floor: float = -np.inf) -> float:
    """Bound λmax(M) from above, to within `accuracy` of the larger of λmax(M) and `floor`."""
    rng = np.random.default_rng(_SEED)
    return bracket(M, rng, lambda lower, upper: upper - max(lower, floor) <= accuracy)[1]


def _is_negative_in_band(M: Sparse) -> bool:
    """Say whether M can be reordered to a narrow band in which −M has a Cholesky factor."""
    place = np.argsort(reverse_cuthill_mckee(M, symmetric_mode=True))
    entries = M.tocoo()
    entries.sum_duplicates()
    below, column = place[entries.row] - place[entries.col], place[entries.col]
    if below.max() > BANDWIDTH:
        return False
    band, kept = np.zeros((below.max() + 1, M.shape[0]), np.result_type(M.dtype, float)), below >= 0
    band[below[kept], column[kept]] = -entries.data[kept]
    try:
        return bool(np.isfinite(cholesky_banded(band, lower=True, check_finite=False)[0]).all())
    except np.linalg.LinAlgError:
        return False


def svec(M: Array, *, complex_entries: bool | None = None) -> Array:
    """Return real coordinates of Hermitian matrices, with ⟨M, N⟩ = svec(M) · svec(N).

    The upper triangle is read row by row, with a factor √2 off the diagonal. For complex matrices the
    imaginary parts follow. The last two axes of M hold the matrices.
    """
    i, j = np.triu_indices(M.shape[-1])
    upper = M[..., i, j] * np.where(i == j, 1, np.sqrt(2))
    if np.iscomplexobj(M) if complex_entries is None else complex_entries:
        return np.concatenate([upper.real, upper.imag[..., i != j]], axis=-1)
    return upper.real


def smat(v: Array, order: int) -> Array:
    """Invert `svec`; the length of v tells whether the matrices are complex."""
    i, j = np.triu_indices(order)
    upper = v[..., : i.size].astype(complex if v.shape[-1] > i.size else float)
    if v.shape[-1] > i.size:
        upper[..., i != j] += 1j * v[..., i.size :]
    upper /= np.where(i == j, 1, np.sqrt(2))
    M = np.zeros((*v.shape[:-1], order, order), upper.dtype)
    M[..., j, i] = upper.conj()
    M[..., i, j] = upper
    return M

"""Linear algebra on a stack of k matrices of order p, held as one array of shape (k, p, p).

Matrices of order 1 are plain numbers, small ones go to NumPy all at once, and large ones go to LAPACK one by
one. NumPy and SciPy each bring a BLAS with its own threads, which get in each other's way when calls
alternate, so all work that is large enough for threads goes through SciPy's.
"""

import numpy as np
from scipy.linalg import eigh, get_blas_funcs, get_lapack_funcs, svd
from scipy.sparse.linalg import LinearOperator

from eigsdp.linalg.krylov import lanczos
from eigsdp.linalg.types import Array

#: Matrices up to this order are handled all at once.
BATCH_ORDER = 32
#: Above this order, step lengths come from a few steps of the Lanczos method.
LANCZOS_ORDER, LANCZOS_STEPS = 100, 20


def star(M: Array) -> Array:
    """Return the conjugate transposes."""
    return M.conj().swapaxes(-1, -2)


def hermitian_part(M: Array) -> Array:
    """Return (M + M*) / 2."""
    H = np.add(M, star(M), order="C")
    H *= 0.5
    return H


def inner(x: Array, s: Array) -> float:
    """Return the real inner product of two long vectors."""
    return float(np.einsum("i,i", x.conj(), s).real)


def product(M: Array, N: Array) -> Array:
    """Return M @ N, for stacks that broadcast."""
    if M.shape[-1] == 1:
        return M * N
    if M.shape[-2] * M.shape[-1] * N.shape[-1] <= 64**3:
        return M @ N
    stack = np.broadcast_shapes(M.shape[:-2], N.shape[:-2])
    M, N = (np.broadcast_to(K, stack + K.shape[-2:]) for K in (M, N))
    result = np.empty((*M.shape[:-1], N.shape[-1]), np.result_type(M, N))
    gemm = get_blas_funcs("gemm", (result,))
    for at in np.ndindex(stack):  # BLAS reads by columns, so it gets the transposes
        gemm(1.0, N[at].T, M[at].T, c=result[at].T, overwrite_c=True)
    return result


def cholesky(M: Array) -> Array:
    """Return the lower triangular L with M = LL*. Raise LinAlgError unless M is positive definite."""
    if M.shape[-1] == 1 and (M.real > 0).all():
        return np.sqrt(M)
    if M.shape[-1] <= BATCH_ORDER:
        return np.linalg.cholesky(M)
    L = M.copy()
    potrf = get_lapack_funcs("potrf", (L,))
    if any(potrf(block.T, overwrite_a=True)[1] for block in L):
        raise np.linalg.LinAlgError("a matrix is not positive definite")
    return L


def inverse(L: Array) -> Array:
    """Return the inverse of LL*."""
    if L.shape[-1] == 1:
        return 1 / L**2
    if L.shape[-1] <= BATCH_ORDER:
        K = np.linalg.inv(L)
        return hermitian_part(star(K) @ K)
    lower = L.copy()
    potri = get_lapack_funcs("potri", (L,))
    for block in lower:
        potri(block.T, overwrite_c=True)
    np.einsum("kii->ki", lower)[...] /= 2
    return np.add(lower, star(lower), order="C")


def eigenpairs(M: Array) -> tuple[Array, Array]:
    """Return the eigenvalues and eigenvectors of Hermitian matrices."""
    if M.shape[-1] <= BATCH_ORDER:
        return np.linalg.eigh(M)
    values, vectors = zip(*(eigh(block, driver="evd", check_finite=False) for block in M), strict=True)
    return np.array(values), np.array(vectors)


def singular_triples(M: Array) -> tuple[Array, Array, Array]:
    """Return U, the singular values, and V*."""
    if M.shape[-1] <= BATCH_ORDER:
        return np.linalg.svd(M)
    U, values, Vh = zip(*(svd(block, check_finite=False) for block in M), strict=True)
    return np.array(U), np.array(values), np.array(Vh)


def lowest(L: Array, D: Array) -> float:
    """Return the least eigenvalue λ of L⁻¹DL⁻*, so that LL* + tD is definite as long as 1 + tλ > 0.

    For large matrices this is an estimate, and the step has to be confirmed by a factorization.
    """
    if L.shape[-1] == 1:
        return float((D / L**2).real.min())
    if L.shape[-1] <= BATCH_ORDER:
        K = np.linalg.inv(L)
        return float(np.linalg.eigvalsh(K @ D @ star(K)).min())
    one = _lowest_by_lanczos if L.shape[-1] > LANCZOS_ORDER else _lowest_by_reduction
    return min(one(factor.T, change.T) for factor, change in zip(L, D, strict=True))


def _lowest_by_reduction(R: Array, D: Array) -> float:
    reduce = get_lapack_funcs("hegst" if np.iscomplexobj(R) else "sygst", (R,))
    return float(eigh(reduce(D, R)[0], lower=False, eigvals_only=True, driver="ev", check_finite=False)[0])


def _lowest_by_lanczos(R: Array, D: Array) -> float:
    solve, times = get_blas_funcs(("trsv", "hemv" if np.iscomplexobj(R) else "symv"), (R,))
    K = LinearOperator(R.shape, lambda v: solve(R, times(1.0, D, solve(R, v)), trans=2), dtype=R.dtype)
    start = np.random.default_rng(0).standard_normal(len(R))
    T = lanczos(K, start, LANCZOS_STEPS, reorthogonalize=False)[1]
    values, vectors = np.linalg.eigh(T[: T.shape[1]])
    residual = np.linalg.norm(T[T.shape[1] :] @ vectors[:, 0])
    return float(values[0] - min(residual, 0.02 * abs(values[0])))

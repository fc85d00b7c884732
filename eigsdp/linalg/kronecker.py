"""Matrices as vectors, and maps between matrices as Kronecker products.

The products have about n⁴ entries. They serve to derive and to check formulas; no solver forms them.
"""

import numpy as np
from numpy import kron
from numpy.typing import ArrayLike

from eigsdp.linalg.hermitian import smat, svec
from eigsdp.linalg.types import Array

__all__ = ["kron", "skron", "smat", "svec", "vec"]


def vec(M: ArrayLike) -> Array:
    """Stack the columns of M, so that ``kron(M, N) @ vec(K) == vec(N @ K @ M.T)``."""
    M = np.asarray(M)
    if M.ndim != 2:
        raise ValueError(f"M must be a dense matrix, but its shape is {M.shape}")
    return M.flatten(order="F")


def skron(M: ArrayLike, N: ArrayLike) -> Array:
    """Return the symmetric Kronecker product, which takes svec(K) to svec(NKM* + MKN*) / 2.

    M and N are square and of one order n, but need not be symmetric. If either is complex, K ranges over
    the Hermitian matrices, and the real result has order n² instead of n(n + 1)/2.
    """
    M, N = np.asarray(M), np.asarray(N)
    if M.ndim != 2 or M.shape != N.shape or M.shape[0] != M.shape[1]:
        raise ValueError(f"M and N must be square and of one order, not {M.shape} and {N.shape}")
    n = len(M)
    basis = smat(np.eye(n * n if np.iscomplexobj(M) or np.iscomplexobj(N) else n * (n + 1) // 2), n)
    return svec(N @ basis @ M.conj().T + M @ basis @ N.conj().T).T / 2

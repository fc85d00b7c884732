"""A semidefinite program and its dual."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
from scipy import sparse

from eigsdp.core import inputs
from eigsdp.core.dependence import identity_weights
from eigsdp.core.operators import Constraints
from eigsdp.core.units import Units, natural_units
from eigsdp.linalg.hermitian import diagonal_blocks
from eigsdp.linalg.types import Array, Sparse


class SDP:
    """Optimize ⟨C, X⟩ over the positive semidefinite X with ⟨Aᵢ, X⟩ = bᵢ.

    ========= ============== ==============================
    sense     primal         dual
    ========= ============== ==============================
    ``"min"`` min ⟨C, X⟩     max ⟨b, y⟩, S = C − 𝒜*(y) ⪰ 0
    ``"max"`` max ⟨C, X⟩     min ⟨b, y⟩, S = 𝒜*(y) − C ⪰ 0
    ========= ============== ==============================

    Parameters
    ----------
    C : matrix
        Real symmetric or complex Hermitian: nested lists, a NumPy array or a SciPy sparse matrix.
    A : sequence of matrices
        The m constraint matrices, each like C.
    b : vector
        The m real right-hand sides.
    sense : {"min", "max"}
        It has no default, because the sign of S depends on it.
    name : str, optional
        A title, shown with results.

    Attributes
    ----------
    C : sparse array
    A : Constraints
        ``A[i]`` is a matrix, ``A(X)`` is 𝒜(X), and ``A.adjoint(y)`` is 𝒜*(y).
    b : ndarray
    n, m : int
        The order of the matrices and the number of constraints.

    Notes
    -----
    The data are copied. Block-diagonal structure is found from the zeros, so it need not be declared.

    Examples
    --------
    >>> SDP([[2, 1], [1, 2]], [[[1, 0], [0, 1]]], [1], sense="max")
    <SDP: max, n = 2, m = 1>
    """

    def __init__(self, C: Any, A: Any, b: Any, sense: str, *, name: str = "") -> None:
        self.sense = inputs.choice(sense, "sense", ("min", "max"))
        self.name = str(name)
        self.C: Sparse = inputs.hermitian(C, "C").tocsr()
        self.C.eliminate_zeros()
        self.n: int = self.C.shape[0]
        self.A = _constraints(A, self.n)
        self.m = self.A.m
        self.b = inputs.vector(b, "b", self.m, "one for each matrix in A")

    def __repr__(self) -> str:
        title = f" {self.name!r}" if self.name else ""
        return f"<SDP{title}: {self.sense}, n = {self.n}, m = {self.m}>"

    @property
    def sign(self) -> int:
        """+1 for the sense "max" and −1 for "min"."""
        return 1 if self.sense == "max" else -1

    @property
    def dtype(self) -> np.dtype:
        """float64, or complex128 if any matrix is complex."""
        return np.result_type(self.C.dtype, self.A.values.dtype)

    def slack(self, y: Array) -> Sparse:
        """Return the sparse dual slack matrix S at y."""
        return self.sign * (self.A.adjoint(y) - self.C)

    @cached_property
    def z(self) -> Array | None:
        """A vector with 𝒜*(z) = I, or None if there is none."""
        return identity_weights(self.A)

    @property
    def trace(self) -> float | None:
        """The trace ⟨b, z⟩ of every feasible X, or None if the constraints do not fix it."""
        return None if self.z is None else float(self.b @ self.z)

    @cached_property
    def norm_C(self) -> float:
        """The largest row sum of |C|, which bounds its eigenvalues."""
        return float(abs(self.C).sum(axis=1).max())

    @cached_property
    def units(self) -> Units:
        """The sizes that the data suggest for the variables, the constraints and the objective."""
        return natural_units(self.C, self.A, self.b)

    @cached_property
    def blocks(self) -> list[Array]:
        """The indices of each diagonal block of the finest block structure that all the matrices share."""
        C = self.C.tocoo()
        return diagonal_blocks(self.n, np.append(C.row, self.A.rows), np.append(C.col, self.A.cols))


def _constraints(A: Any, n: int) -> Constraints:
    if isinstance(A, Constraints):
        if A.n != n:
            raise ValueError(f"the matrices in A have order {A.n}, but C has order {n}")
        return A
    if getattr(A, "ndim", None) == 2 and A.shape[0] > 0:
        raise TypeError("A must be a sequence of matrices; for a single constraint, pass [A]")
    if not isinstance(A, Iterable) or isinstance(A, str | Mapping):
        raise TypeError(f"A must be a sequence of matrices, not {type(A).__name__}")
    matrices = [inputs.hermitian(matrix, f"A[{i}]") for i, matrix in enumerate(A)]
    for i, M in enumerate(matrices):
        if M.shape[0] != n:
            raise ValueError(f"A[{i}] has shape {M.shape}, but C has shape {(n, n)}; they must agree")
    m = len(matrices)
    matrices.append(sparse.coo_array((n, n)))  # so that there is something to join when m = 0
    which = np.repeat(np.arange(m + 1), [M.nnz for M in matrices])
    row, col, value = (
        np.concatenate([getattr(M, part) for M in matrices]) for part in ("row", "col", "data")
    )
    return Constraints.from_entries(m, n, which, row, col, value)

"""Projection of a problem on subspaces, and the lift of the small problem's answer back."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse

from eigsdp.core import inputs
from eigsdp.core.linear import LP
from eigsdp.core.problem import SDP
from eigsdp.core.result import Result, Status
from eigsdp.linalg.types import Array

#: Projected entries below this fraction of the data that they came from are rounding errors.
_NOISE = 1e-14


@dataclass(frozen=True, eq=False)
class Projection:
    """A projected problem, with the bases that made it. None stands for the whole space."""

    problem: SDP | LP
    V: Array | None
    W: Array | None = None

    def lift(self, result: Result) -> tuple[Array, Array]:
        """Return (X, y), or (x, y) for a linear program, from the result of solving `problem`.

        The primal point is feasible for the original problem if only V was used, and y is if only W was.
        """
        if not isinstance(result, Result) or result.problem is not self.problem:
            raise ValueError("result must come from solving this projection's problem")
        if result.status in (Status.PRIMAL_INFEASIBLE, Status.DUAL_INFEASIBLE):
            raise ValueError(f"there is no point to lift: the projected problem is {result.status}")
        V, W = self.V, self.W
        if isinstance(self.problem, LP) and V is not None:
            n, k = V.shape
            return V @ (result.x[:k] - result.x[k : 2 * k]), result.y[: self.problem.m - n]
        X = result.X if V is None else V @ result.X @ V.conj().T
        return X, result.y if W is None else W @ result.y


def project_lp(problem: LP, V: Any) -> Projection:
    """Restrict a linear program to x = Vz, and put the result in standard form.

    Parameters
    ----------
    problem : LP
    V : matrix
        Real and n × k, with independent columns.

    Returns
    -------
    Projection
        Its problem has m + n rows and the 2k + n variables (z′, z″, t), where z = z′ − z″ and t = Vz.
    """
    if not isinstance(problem, LP):
        raise TypeError(f"problem must be an LP, not {type(problem).__name__}")
    V = _basis(V, "V", problem.n, real=True)
    AV = _cleaned(problem.A @ V, abs(problem.A) @ abs(V))
    cost, zeros = V.T @ problem.c, np.zeros(problem.n)
    A = sparse.block_array(
        [[sparse.coo_array(AV), -AV, None], [V, -V, -sparse.eye_array(problem.n)]],
    )
    return Projection(LP(A, np.r_[problem.b, zeros], np.r_[cost, -cost, zeros]), V)


def project_sdp(problem: SDP, V: Any = None, W: Any = None) -> Projection:
    """Restrict a semidefinite program to X = VHV*, or to y = Ww, or to both.

    Parameters
    ----------
    problem : SDP
    V : matrix, optional
        n × k, with independent columns. Alone, it can only make the optimal value worse.
    W : matrix, optional
        Real and m × ℓ, with independent columns. Alone, it can only make the optimal value better.

    Returns
    -------
    Projection
        Its problem has order k and ℓ constraints, and the sense of the original.
    """
    if not isinstance(problem, SDP):
        raise TypeError(f"problem must be an SDP, not {type(problem).__name__}")
    V = None if V is None else _basis(V, "V", problem.n)
    W = None if W is None else _basis(W, "W", problem.m, real=True)
    return Projection(_projected(problem, V, W), V, W)


def _projected(problem: SDP, V: Array | None, W: Array | None) -> SDP:
    """Combine the constraints by W, and compress every matrix by V."""
    C, A, b, sizes = problem.C, problem.A, problem.b, problem.A.norms
    if W is not None:
        A, b = A.combined(sparse.csr_array(W.T)), W.T @ b
        sizes = abs(W.T) @ sizes
    if V is None:
        return SDP(C, A, b, problem.sense)
    lengths = np.linalg.norm(V, axis=0)
    sizes = np.multiply.outer(sizes, np.outer(lengths, lengths))
    small_A = _cleaned(_hermitian(A.project(V)), sizes)
    return SDP(_hermitian(V.conj().T @ (C @ V)), small_A, b, problem.sense)


def _hermitian(M: Array) -> Array:
    return (M + M.conj().swapaxes(-1, -2)) / 2


def _cleaned(M: Array, sizes: Array) -> Array:
    """Zero the rounding errors, or a constraint that vanishes on the subspace would become a random one."""
    return np.where(abs(M) > _NOISE * sizes, M, 0)


def _basis(value: Any, name: str, rows: int, *, real: bool = False) -> Array:
    basis: Array = inputs.matrix(value, name).toarray()
    if basis.shape[0] != rows or basis.shape[1] == 0:
        raise ValueError(f"{name} must have {rows} rows and at least one column, not the shape {basis.shape}")
    if real and np.iscomplexobj(basis):
        raise ValueError(f"{name} must be real")
    if (rank := np.linalg.matrix_rank(basis)) < basis.shape[1]:
        raise ValueError(f"the {basis.shape[1]} columns of {name} must be independent, but have rank {rank}")
    return basis

"""A linear program, which is a semidefinite program with diagonal matrices."""

from typing import Any

import numpy as np
from scipy import sparse

from eigsdp.core import inputs
from eigsdp.core.operators import Constraints
from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array, Sparse


class LP:
    """Minimize ⟨c, x⟩ subject to Ax = b and x ≥ 0. The dual maximizes ⟨b, y⟩ with s = c − A*y ≥ 0.

    Parameters
    ----------
    A : matrix
        Real and m × n: nested lists, a NumPy array or a SciPy sparse matrix. Its rows may be dependent.
    b, c : vector
        The m right-hand sides and the n costs.
    name : str, optional
        A title, shown with results.

    Attributes
    ----------
    A : sparse array
    b, c : ndarray
    m, n : int
    sdp : SDP
        The same problem with X = diag(x). Presolve and the optimality check work on this form.

    Examples
    --------
    >>> from eigsdp import solve
    >>> solve(LP([[1, 1]], [1], [2, 3])).x.round(6)
    array([1., 0.])
    """

    def __init__(self, A: Any, b: Any, c: Any, *, name: str = "") -> None:
        self.name = str(name)
        self.c = inputs.vector(c, "c")
        no_rows = isinstance(A, list | tuple) and not A
        entries = inputs.matrix(np.zeros((0, self.c.size)) if no_rows else A, "A")
        if np.iscomplexobj(entries.data):
            raise ValueError("A must be real in a linear program")
        self.m, self.n = map(int, entries.shape)
        if self.c.size != self.n or self.n == 0:
            raise ValueError(
                f"c has {self.c.size} entries and A has {self.n} columns; they must agree and not be 0"
            )
        self.A: Sparse = entries.tocsr()
        self.b = inputs.vector(b, "b", self.m, "one for each row of A")
        diagonal = Constraints.from_entries(
            self.m, self.n, entries.row, entries.col, entries.col, entries.data
        )
        self.sdp = SDP(sparse.diags_array(self.c), diagonal, self.b, "min", name=name)

    def __repr__(self) -> str:
        title = f" {self.name!r}" if self.name else ""
        return f"<LP{title}: n = {self.n}, m = {self.m}>"


def is_linear(problem: SDP) -> bool:
    """Say whether all the matrices of a problem are diagonal."""
    rows, cols = problem.C.nonzero()
    return bool(np.array_equal(rows, cols) and np.array_equal(problem.A.rows, problem.A.cols))


def linear_data(problem: SDP) -> tuple[Sparse, Array, Array]:
    """Return A, b and c of a diagonal problem as a minimization. For the sense "max", its y is −y."""
    if not is_linear(problem):
        raise ValueError(
            "this method is for linear programs, but the problem has entries off the diagonal; "
            "use method='interior-point'"
        )
    which, row, _, value = problem.A.entries()
    A = sparse.csr_array((value.real, (which, row)), shape=(problem.m, problem.n))
    return A, problem.b, -problem.sign * problem.C.diagonal().real

"""State a semidefinite program by its linear matrix inequalities."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import sparse

from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array, Sparse


def lmi(b: Any, blocks: Callable[[Array], list[Any]]) -> SDP:
    """Return the program: minimize ⟨b, y⟩ over the y for which all `blocks` are positive semidefinite.

    Parameters
    ----------
    b : vector
        The cost of each unknown.
    blocks : callable
        From y to a list of Hermitian matrices, each an affine function of y. A number or a vector in the list
        must be nonnegative. After `solve`, the minimizer is ``result.y``.

    Examples
    --------
    >>> from eigsdp import solve
    >>> problem = lmi([1, 1], lambda y: [np.array([[y[0], 2], [2, y[1]]]), y[0] - 4])
    >>> solve(problem).y.round(4)
    array([4., 1.])
    """

    def joined(y: Array) -> Sparse:
        if not (isinstance(parts := blocks(y), list | tuple) and parts):
            raise TypeError("blocks(y) must return a list of matrices; for a single matrix M, return [M]")
        square = (M if sparse.issparse(M) or np.ndim(M) > 1 else np.diag(np.ravel(M)) for M in parts)
        return sparse.block_diag(
            [inputs.hermitian(M, f"blocks(y)[{k}]") for k, M in enumerate(square)], "csr"
        )

    b = inputs.vector(b, "b")
    constant = joined(np.zeros(b.size))
    problem = SDP(-constant, [joined(np.eye(1, b.size, i)[0]) - constant for i in range(b.size)], b, "max")
    for y in np.random.default_rng(0).standard_normal(b.size) * [[1], [-1]]:
        terms = abs(constant) + problem.A.magnitudes.adjoint(abs(y))
        if abs(joined(y) - problem.slack(y)).max() > 1e-9 * terms.max():
            raise ValueError("blocks(y) must be affine in y: it may not multiply two unknowns, for example")
    return problem

"""From the relaxation of max-cut back to cuts, by the random hyperplanes of Goemans and Williamson."""

from typing import Any

import numpy as np
from scipy import sparse

from eigsdp.core import inputs
from eigsdp.examples.adjacency import adjacency
from eigsdp.linalg.types import Array

#: Cuts are made and weighed in batches of about this many entries.
_BATCH = 2**21
#: An eigenvalue of X may be negative by this fraction of the largest.
_NEGATIVE = 1e-6


def hyperplane_cuts(X: Any = None, *, factor: Any = None, trials: int = 100, seed: int = 0) -> Array:
    """Round a solution of `max_cut` to cuts, one for each random hyperplane.

    With X = VV*, node i goes to the side of the hyperplane on which row i of V lies. If X has a unit diagonal
    and no weight is negative, the expected weight of a cut is at least 0.878 times the objective at X.

    Parameters
    ----------
    X : matrix, optional
        Real and positive semidefinite. Factoring it takes O(n³) operations.
    factor : matrix, optional
        V itself, with n rows and r columns, instead of X. A cut then takes O(nr) operations.
    trials : int
        The number of cuts.
    seed : int

    Returns
    -------
    ndarray
        One cut in each row, as n entries ±1 of type int8. `cut_weight` weighs them.

    Examples
    --------
    >>> cuts = hyperplane_cuts([[1, -1], [-1, 1]], trials=3)
    >>> cut_weight([[0, 5], [5, 0]], cuts)
    array([5., 5., 5.])
    """
    if (X is None) == (factor is None):
        raise ValueError("give either X or its factor; result.factor is None if the method keeps no factor")
    trials = inputs.count(trials, "trials", 1)
    rng = np.random.default_rng(inputs.count(seed, "seed"))
    V = _square_root(X) if factor is None else _real(inputs.matrix(factor, "factor"), "factor").toarray()
    if V.size == 0:
        raise ValueError(f"factor must not be empty, but its shape is {V.shape}")
    cuts = np.empty((trials, len(V)), np.int8)
    for batch in _batches(cuts):
        normals = rng.standard_normal((len(batch), V.shape[1]))
        batch[:] = np.where(normals @ V.T >= 0, 1, -1)
    return cuts


def cut_weight(weights: Any, cuts: Any) -> Any:
    """Return the total weight of the edges whose ends have different signs.

    Parameters
    ----------
    weights : matrix, data frame or graph
        As for `max_cut`.
    cuts : array
        A vector of n entries ±1, or a matrix with one such vector in each row. The entries follow the rows
        of `weights`, or its nodes.

    Returns
    -------
    float or ndarray
        One weight for each cut.
    """
    W = sparse.triu(adjacency(weights), 1, format="csr")
    signs, n = np.asarray(cuts), W.shape[0]
    if signs.ndim not in (1, 2) or signs.shape[-1] != n:
        raise ValueError(f"a cut needs {n} entries, one for each node, but cuts has the shape {signs.shape}")
    if signs.dtype.kind not in "if" or np.any(abs(signs) != 1):
        raise ValueError("every entry of a cut must be +1 or -1")
    # An edge adds w(1 − x_i x_j)/2.
    agreement = [np.sum(x.T * (W @ x.T), axis=0) for x in _batches(np.atleast_2d(signs))]
    totals = (W.sum() - np.concatenate(agreement)) / 2
    return float(totals[0]) if signs.ndim == 1 else totals


def _square_root(X: Any) -> Array:
    """Return the semidefinite square root, which does not depend on the choice of eigenvectors."""
    values, U = np.linalg.eigh(_real(inputs.hermitian(X, "X"), "X").toarray())
    if values[0] < -_NEGATIVE * abs(values[-1]):
        raise ValueError(f"X must be positive semidefinite, but it has the eigenvalue {values[0]:.3g}")
    return (U * np.sqrt(values.clip(0))) @ U.T


def _real(M: Any, name: str) -> Any:
    if np.iscomplexobj(M.data):
        raise ValueError(f"{name} must be real")
    return M


def _batches(rows: Array) -> list[Array]:
    """Split a matrix into views of a few rows each."""
    return np.array_split(rows, 1 + rows.size // _BATCH)

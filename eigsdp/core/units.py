"""The sizes that a problem's own data suggest for its variables, its constraints and its objective.

Suppose that Xᵢᵢ has the size uᵢ. An entry a of a constraint matrix then makes a term of size |a|√(uᵢuⱼ). We
choose the uᵢ, and a size for each constraint and for the objective, so that the terms and right-hand sides
come as near to those sizes as they can. Other units for a variable or a constraint change its size to match.

With t the ratio of a term to its size, the fit minimizes a weighted sum of t − log t. A term that is too
large is dear, but a tiny one pulls with a bounded force: a loose bound has one vote, however loose it is. A
cost may also be huge for no reason, so costs count by |log t|, rounded off at the corner.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg

from eigsdp.core.operators import Constraints
from eigsdp.linalg.types import Array, Sparse

#: All the weaker evidence together has this fraction of the vote of one piece of the stronger.
MINOR = 0.2
#: An entry this small, beside the largest of its constraint and also of its variable, is rounding error.
NOISE = 1e-14
#: The fit ends when no size changes by more than about this fraction, or after this many steps.
SETTLED, STEPS = 0.05, 40
#: Up to this many unknowns, a step of the fit is solved for directly.
DIRECT = 400


@dataclass(frozen=True)
class Units:
    """The natural size of each Xᵢᵢ, of each constraint's terms, and of the objective."""

    variables: Array
    constraints: Array
    objective: float


class _Entries(NamedTuple):
    """All the data in one list: b as the entries of a variable n of size 1, and C as a constraint m."""

    which: Array
    row: Array
    col: Array
    value: Array


def natural_units(C: Sparse, A: Constraints, b: Array) -> Units:
    """Return the sizes that the data suggest."""
    n, m, cost = A.n, A.m, C.tocoo()
    which, row, col, value = entries = _entries(cost, A, b)

    # log t = log |value| + (log uᵢ + log uⱼ) / 2 − log size is linear in the logarithms of the unknowns.
    half = np.where(row < n, 0.5, 0.0)
    coefficients = np.column_stack([half, half, -np.ones(row.size)]).ravel()
    unknowns = np.column_stack([row % n, col % n, n + which]).ravel()
    B = sparse.csr_array((coefficients, unknowns, 3 * np.arange(row.size + 1)), (row.size, n + m + 1))
    B.sum_duplicates()
    logs = _fit(B, np.log(abs(value)), _votes(entries, slacks(C, A, b) >= 0, b, n), is_cost=which == m)
    u = np.exp(np.clip(logs[:n], -300, 300))

    # A variable's largest cost is no rounding error. Penalties are passed over by taking the lower quartile,
    # and by leaving out the variables that occur only once; if that leaves none, the least cost serves.
    costs = _maxima(cost.row, abs(cost.data) * np.sqrt(u[cost.row] * u[cost.col]), n)
    usual = costs * (coupled(C, A) | (np.bincount(row[which < m], minlength=n + 1)[:n] > 1))
    costs, level = (usual, 0.25) if usual.any() else (costs, 0.0)
    objective = float(np.quantile(costs[costs > 0], level, method="lower")) if costs.any() else 1.0
    if not b.any():  # nothing sets a scale, and an optimum can only be 0
        u, objective = u / objective, 1.0
    return Units(u, A.terms(u), objective)


def _entries(C: Sparse, A: Constraints, b: Array) -> _Entries:
    """List the upper triangles, without zeros and rounding errors."""
    n, m = A.n, A.m
    of_b = np.arange(m), np.full(m, n), np.full(m, n), b
    of_C = np.full(C.nnz, m), C.row, C.col, C.data
    which, row, col, value = map(np.concatenate, zip(A.entries(), of_b, of_C, strict=True))
    of_constraint, of_variable = _maxima(which, abs(value), m + 1), _maxima(row, abs(value), n + 1)
    beside = np.minimum(of_constraint[which], np.minimum(of_variable[row], of_variable[col]))
    kept = (row <= col) & (abs(value) > NOISE * beside)
    return _Entries(which[kept], row[kept], col[kept], value[kept])


def _maxima(groups: Array, sizes: Array, count: int) -> Array:
    largest = np.zeros(count)
    np.maximum.at(largest, groups, sizes)
    return largest


def _votes(entries: _Entries, is_bound: Array, b: Array, n: int) -> Array:
    """Give each matrix one vote, which its entries share, and each right-hand side one.

    A right-hand side is weaker evidence if its terms can cancel, and an upper bound is weaker still.
    """
    which, row, col, value = entries
    votes = 1 / np.where(row < n, np.bincount(which[row < n], minlength=b.size + 1)[which], 1)
    opposed = (row != col) | (value.real * np.append(b, 0)[which] < 0)
    can_cancel = np.bincount(which[opposed], minlength=b.size + 1)[which] > 0
    in_bound, share = np.append(is_bound, False)[which], 1.0
    for weaker in ((row == n) & can_cancel & ~in_bound, in_bound):
        if weaker.any():
            share *= MINOR / np.unique(which[weaker]).size
            votes[weaker] *= share
    return votes


def slacks(C: Sparse, A: Constraints, b: Array) -> Array:
    """Return for each constraint a variable that can meet it alone and at no cost, or −1 if it has none."""
    which, row, col, value = A.entries()
    free = (np.bincount(row[row == col], minlength=A.n) == 1) & (abs(C).sum(axis=1) == 0)
    is_slack = (row == col) & free[row] & (np.sign(value.real) == np.sign(b[which]))
    found = np.full(A.m, -1)
    found[which[is_slack]] = row[is_slack]
    return found


def coupled(C: Sparse, A: Constraints) -> Array:
    """Say which variables share an entry with another, so that they are no diagonal block of their own."""
    found = np.zeros(A.n, bool)
    for rows, cols in (C.tocoo().coords, (A.rows, A.cols)):
        found[rows[rows != cols]] = True
    return found


def _fit(B: Sparse, logs: Array, weights: Array, is_cost: Array) -> Array:
    """Minimize the weighted loss over z, with log t = logs + Bz, by reweighted least squares."""
    matrix = B.toarray() if B.shape[1] <= DIRECT and B.shape[0] * B.shape[1] <= 10**5 else B

    def loss(r: Array) -> float:
        return float(weights @ np.where(is_cost, np.hypot(1, r), np.exp(np.minimum(r, 600)) - r))

    z = _least_squares(matrix, logs, weights)
    for _ in range(STEPS):
        r = logs + matrix @ z
        # These weights give the squares the slope of the loss, but for terms that are far too large.
        level = np.minimum(np.where(r == 0, 1e-9, r), 20)
        step = _least_squares(
            matrix, r, weights * np.where(is_cost, 1 / np.hypot(1, r), np.expm1(level) / level)
        )
        change, before, length = matrix @ step, loss(r), 1.0
        while length < 1e3 and loss(r + 2 * length * change) < loss(r + length * change):
            length *= 2
        while length > 1e-3 and loss(r + length * change) > before:
            length /= 2
        z += length * step
        if length * abs(change).max(initial=0) < SETTLED:
            break
    return z


def _least_squares(B: Array | Sparse, r: Array, weights: Array) -> Array:
    """Minimize Σ weights × (r + Bz)². A little damping keeps at zero what the data leave open."""
    diagonal = (B * B).T @ weights
    scale = 1 / np.sqrt(np.where(diagonal > 0, diagonal, 1))
    gradient, size = scale * (B.T @ (weights * r)), scale.size
    if size <= DIRECT:
        H = B.T @ (B * weights[:, None])
        H = scale[:, None] * (H.toarray() if sparse.issparse(H) else H) * scale
        return -scale * np.linalg.solve(H + 1e-12 * np.eye(size), gradient)
    normal = LinearOperator(
        (size, size), lambda v: scale * (B.T @ (weights * (B @ (scale * v)))) + 1e-12 * v, dtype=float
    )
    return -scale * cg(normal, gradient, rtol=1e-6, atol=1e-4 / scale.max(), maxiter=200)[0]

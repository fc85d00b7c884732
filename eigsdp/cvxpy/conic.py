"""A conic program as an SDP: minimize ⟨c, x⟩ where b − Ax begins with zeros, and goes on in a cone K.

With the equalities eliminated, this is a linear matrix inequality in what is left of x. Its dual, to minimize
⟨b, z⟩ with A*z + c = 0 and the end of z in K, has the same form. We solve the one that leaves fewer unknowns.
"""

from collections.abc import Callable, Sequence

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from eigsdp.core.operators import Constraints
from eigsdp.core.problem import SDP
from eigsdp.core.result import Result
from eigsdp.cvxpy.elimination import eliminate
from eigsdp.linalg.types import Array, Sparse

#: A status, x, z, and the result behind them if an SDP had to be solved.
Solution = tuple[str, Array, Array, Result | None]


class Cones:
    """Nonnegative numbers, then second-order cones, then semidefinite matrices as `svec` of their columns.

    `lift` takes such a vector to the entries `row`, `col` of a block-diagonal matrix of order `n`, which is
    semidefinite just when the vector is in K.
    """

    def __init__(self, nonnegative: int, second_order: Sequence[int], semidefinite: Sequence[int]) -> None:
        n = size = nonnegative
        entries = [(np.arange(n), np.arange(n), np.arange(n), np.ones(n))]  # row, column, place, weight
        for order in second_order:  # (t, u) becomes the arrow matrix [t, u*; u, tI]
            own, head, one = n + np.arange(order), np.full(order, n), np.ones(order)
            entries += [
                (own, own, head, one),
                (head[1:], own[1:], own[1:], one[1:]),
                (own[1:], head[1:], own[1:], one[1:]),
            ]
            n = size = n + order
        for order in semidefinite:
            i, j = np.divmod(np.arange(order**2), order)
            place = size + np.maximum(i, j) * (np.maximum(i, j) + 1) // 2 + np.minimum(i, j)
            entries.append((n + i, n + j, place, np.where(i == j, 1, np.sqrt(0.5))))
            n, size = n + order, size + order * (order + 1) // 2
        self.n, (self.row, self.col, place, weight) = n, map(np.concatenate, zip(*entries))
        self.lift = sparse.csr_array((weight, (np.arange(place.size), place)), (place.size, size))


def solve_conic(c: Array, A: Sparse, b: Array, cones: Cones, solve: Callable[[SDP], Result]) -> Solution:
    """Solve the program. The status is "infeasible", "unbounded", or that of the result."""
    A, size, zeros = sparse.csr_array(A), cones.lift.shape[1], b.size - cones.lift.shape[1]
    if c.size - zeros <= zeros + size - c.size:
        status, x, z, result = _solve_inequality(c, A, b, cones, solve)
    else:
        dual = sparse.vstack([A.T, -sparse.eye_array(size, zeros + size, k=zeros)], format="csr")
        status, z, x, result = _solve_inequality(b, dual, np.append(-c, np.zeros(size)), cones, solve)
        status, x = {"infeasible": "unbounded", "unbounded": "infeasible"}.get(status, status), -x[: c.size]
    # A ray of improvement shows only that the dual is infeasible. The program itself may be so too.
    if status == "unbounded" and c.any() and solve_conic(0 * c, A, b, cones, solve)[0] == "infeasible":
        status = "infeasible"
    return status, x, z, result


def _solve_inequality(
    c: Array, A: Sparse, b: Array, cones: Cones, solve: Callable[[SDP], Result]
) -> Solution:
    zeros = b.size - cones.lift.shape[1]
    # Each row is an affine function of x, with its constant last: b − Ax, then the objective, then x itself.
    rows = sparse.block_array(
        [[-A, b[:, None]], [c[None], None], [sparse.eye_array(c.size), None]], format="csr"
    )
    rows, pivots = eliminate(rows, zeros)
    if rows[:zeros].count_nonzero():
        return "infeasible", 0 * c, 0 * b, None
    S, cost, m = (
        (cones.lift @ rows[zeros : b.size]).tocoo(),
        rows[[b.size]].toarray()[0, :-1],
        rows.shape[1] - 1,
    )
    y, z, result, status = np.zeros(m), np.zeros(b.size), None, "unbounded" if cost.any() else "optimal"
    if cones.n:
        entries, is_C = (S.col, cones.row[S.row], cones.col[S.row], S.data), S.col == m
        C = sparse.coo_array((-S.data[is_C], (entries[1][is_C], entries[2][is_C])), (cones.n, cones.n))
        F = Constraints.from_entries(m, cones.n, *(part[~is_C] for part in entries))
        result = solve(SDP(C, F, cost, "max"))
        status = {"dual_infeasible": "infeasible", "primal_infeasible": "unbounded"}.get(
            result.status, result.status
        )
        y, z[zeros:] = result.y, cones.lift.T @ result.X[cones.row, cones.col]
    if pivots.size:  # the multipliers of the equalities complete A*z + c = 0
        z[pivots[0]] = spsolve(A[pivots[0]][:, pivots[1]].T.tocsc(), -(c + A.T @ z)[pivots[1]])
    return status, rows[b.size + 1 :] @ np.append(y, 1), z, result

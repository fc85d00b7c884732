"""The low-rank method when the constraints fix the diagonal of X, as in max-cut.

After scaling, X = UU* is feasible exactly when the rows of U have length 1, and y_i = (CX)_ii makes the two
objectives equal. The whole gap is then n λmax(M), with M = C − Diag(y). Each iteration makes some sweeps over
the rows and looks at M twice. Its top eigenvalue within span U is cheap, and measures how far the sweeps have
still to go. Its top eigenvalue overall gives the bound; where that is much the larger, U needs more columns.
"""

from dataclasses import dataclass

import numpy as np
from scipy import sparse

from eigsdp.core import memory
from eigsdp.core.method import Iterate, Run, Settings, Stop
from eigsdp.core.primal import Factored
from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array
from eigsdp.spectral import objective
from eigsdp.spectral.low_rank.bound import top_bounds, top_vectors, widened
from eigsdp.spectral.low_rank.sweeps import QuasiNewton, Sweeps, colours, normalized, row_products

#: After k sweeps, ω = 2 / (1 + DAMPING / k). The longer a problem takes, the nearer its best ω is to 2.
DAMPING = 6
#: Single precision serves while the eigenvalues that remain to be removed exceed this, relative to y.
SINGLE = 1e-5
#: An iteration makes at most about this many multiplications in its sweeps, so that limits take effect.
WORK = 4e9
#: Sweeps give way to L-BFGS if there are more colours than this, with fewer rows than this in each.
COLOURS = 40


@dataclass(frozen=True)
class FixedDiagonal:
    """Constraint k says that X_ii = ``values[k]`` for i = ``rows[k]``. Any other row of X is zero."""

    rows: Array
    values: Array


def fixed_diagonal(problem: SDP) -> FixedDiagonal | None:
    """Return the diagonal that the constraints fix at positive values, or None if they do something else.

    A constraint may also fix a sum of diagonal entries, if all but one are slacks that never pay: C couples
    them to nothing, and rewards them no more than the remaining one.
    """
    n, A, C = problem.n, problem.A, problem.C.tocoo()
    if A.values.nnz != n or not np.array_equal(A.rows, A.cols):
        return None
    which, row, _, weight = A.entries()
    if np.unique(row).size != n or np.unique(which).size != problem.m:
        return None
    coupled = np.bincount(C.row[(C.row != C.col) & (C.data != 0)], minlength=n)[row] > 0
    reward = problem.sign * C.diagonal().real[row]
    order = np.lexsort((-reward, ~coupled, which))
    first = order[np.searchsorted(which[order], np.arange(problem.m))]
    leader, values = first[which], problem.b / weight[first].real
    idle = ~coupled & (reward <= reward[leader]) & (weight == weight[leader])
    if np.all(values > 0) and np.all(idle | (leader == np.arange(n))):
        return FixedDiagonal(row[first], values)
    return None


class UnitDiagonal:
    """The problem with X scaled to a unit diagonal, C's diagonal set aside, and the rows sorted by colour."""

    def __init__(self, problem: SDP, fixed: FixedDiagonal) -> None:
        scale = sparse.diags_array(np.sqrt(fixed.values))
        C = sparse.csr_array(scale @ problem.C[fixed.rows][:, fixed.rows] @ scale)
        own = C.diagonal()
        C = sparse.csr_array(C - sparse.diags_array(own), dtype=problem.dtype)
        colour = colours(C)
        self.problem, self.order = problem, np.argsort(colour, kind="stable")
        self.rows, self.lengths = fixed.rows[self.order], np.sqrt(fixed.values[self.order])
        self.C, self.own = C[self.order][:, self.order], own.real[self.order]
        is_crowded = colour.max() > max(COLOURS, problem.m / COLOURS)
        self.mover = QuasiNewton(self.C) if is_crowded else Sweeps(self.C, colour[self.order])

    def improved(self, U: Array, count: int, age: int, rough: bool) -> Array:
        """Return U after `count` more sweeps, which make `age` in all; if `rough`, in single precision."""
        if isinstance(self.mover, QuasiNewton):
            return self.mover.run(U, 2 * count)
        start = U.astype(np.complex64 if np.iscomplexobj(U) else np.float32) if rough else U
        return normalized(self.mover.run(start, max(2 / (1 + DAMPING / age), 1.3), count).astype(U.dtype))

    def report(self, U: Array, y: Array, top: float, **details: int) -> Iterate:
        """Return the problem's iterate for a U, and a y with λmax(C − Diag(y)) ≤ top."""
        problem = self.problem
        assert problem.z is not None and problem.trace is not None
        V = np.zeros((problem.n, U.shape[1]), U.dtype)
        V[self.rows] = self.lengths[:, None] * U
        feasible = np.empty(problem.m)
        feasible[self.order] = (y + self.own + top) / problem.b[self.order]
        top *= problem.m / problem.trace
        return objective.report(
            problem, feasible - top * problem.z, top, Factored(V), rank=V.shape[1], **details
        )


def diagonal(
    problem: SDP, settings: Settings, fixed: FixedDiagonal, rank: int | None, max_rank: int | None, seed: int
) -> Run:
    """Run the method. It starts from a random U, which determines y, so it has no use for `settings.y0`."""
    n, rng = problem.m, np.random.default_rng(seed)
    max_rank = min(max_rank or n, n)
    rank = min(rank or int(np.clip(np.sqrt(n) / 3, 10, 32)), max_rank)
    _require_memory(problem, rank)
    unit, floor = UnitDiagonal(problem, fixed), settings.floor
    is_complex = problem.dtype.kind == "c"
    U = normalized(rng.standard_normal((n, rank * (1 + is_complex))).view(problem.dtype))
    size = float(abs(unit.C).sum()) / n
    sweeps = age = 0  # all sweeps, and those that count towards ω
    share = 0.85  # of the tolerance, to leave the final check some room
    least, least_at = np.inf, 0  # the least estimate of λmax so far, and the sweep that reached it

    while True:
        rank, CU = U.shape[1], unit.C @ U
        y = row_products(U, CU)
        M = sparse.csr_array(unit.C - sparse.diags_array(y))
        inside, is_full = _within_span(U, CU - y[:, None] * U)
        goal = max(share * settings.tol * (floor + abs(y.sum() + unit.own.sum())) / n, 1e-14 * size)
        if inside <= 0.6 * goal:
            lower, upper = top_bounds(M, 0.1 * goal, rng, goal=goal)
        if inside > 0.6 * goal or upper > 10 * max(lower, goal):  # spend a fraction of the sweeps' time
            lower, upper = top_bounds(M, 0.5 * max(inside, goal), rng, steps=40 + min(sweeps, 2000))
        yield unit.report(U, y, upper, sweeps=sweeps)

        if upper <= goal:  # the caller's units ask for more than ours
            share /= 4
        if max(inside, lower) < 0.9 * least:
            least, least_at = max(inside, lower), sweeps
        is_thin = sweeps > 0 and lower > max(3 * inside, goal)
        if is_thin and is_full and rank < max_rank:
            count = min(max(2, rank // 2), max_rank - rank)
            _require_memory(problem, rank + count)
            U = normalized(widened(U, top_vectors(M, count, rng)[1]))
            age, least = age // 2, np.inf
        elif is_thin and is_full and rank < n and lower > 1000 * inside:
            return Stop(f"V has converged at max_rank = {max_rank}, but needs more columns; raise max_rank.")
        elif sweeps > 4 * least_at + 3000 or upper <= 1e-13 * size:
            advice = "raise max_rank" if is_full and rank == max_rank < n else "raise tol"
            return Stop(f"The sweeps no longer reduce the gap; {advice}, or try method='interior-point'.")

        count = max(1, min(10 + age // 4, int(WORK / ((unit.C.nnz + 10 * n) * rank))))
        sweeps, age = sweeps + count, age + count
        U = unit.improved(U, count, age, rough=inside > SINGLE * size and sweeps < 3 * least_at + 100)


def _within_span(U: Array, MU: Array) -> tuple[float, bool]:
    """Return the largest Ritz value of M in the span of U, and whether U makes use of all its columns."""
    squares, axes = np.linalg.eigh(U.conj().T @ U)
    used = squares > 1e-4 * squares[-1]
    basis = axes[:, used] / np.sqrt(squares[used])
    return float(np.linalg.eigvalsh(basis.conj().T @ (U.conj().T @ MU) @ basis)[-1]), bool(used.all())


def _require_memory(problem: SDP, rank: int) -> None:
    numbers = 8 * problem.n * rank * problem.dtype.itemsize / 8
    memory.require(numbers, f"method 'low-rank' with n = {problem.n} and rank {rank}", "set a lower max_rank")

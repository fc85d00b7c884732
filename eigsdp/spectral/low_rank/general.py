"""The method ``low-rank`` for any constraints that fix the trace: Burer and Monteiro's augmented Lagrangian.

A round has four parts.

1. Minimize the augmented Lagrangian over V by L-BFGS, until its gradient is small beside the change that the
   next multiplier will make to it.
2. Set y ← y + σρ. Raise the penalty σ if the residual ρ falls slowly, and lower it if step 1 was too hard.
3. Bound the largest eigenvalue of C − 𝒜*(y), and with it φ(y).
4. Give V the top eigenvectors that improve it, and drop the columns that have withered.

The rounds are the proximal point method on φ. If no X is feasible, φ falls for ever along ρ.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import sparse

from eigsdp.core import memory
from eigsdp.core.certificates import primal_certificate
from eigsdp.core.check import Check
from eigsdp.core.method import Run, Settings, Stop
from eigsdp.core.primal import Factored
from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array, Sparse
from eigsdp.spectral import objective
from eigsdp.spectral.low_rank.bound import top_bounds, top_vectors
from eigsdp.spectral.low_rank.lagrangian import Lagrangian
from eigsdp.spectral.low_rank.lbfgs import LBFGS, inner
from eigsdp.spectral.newton_step import unbounded

#: The number of columns at the start, unless fewer are known to be enough.
FIRST_RANK = 10
#: The most L-BFGS steps in a round.
STEPS = 400
#: A round ends when the gradient is this fraction of the change that the next multiplier will make to it.
INEXACT = 0.2
#: The penalty rises unless a round leaves at most this fraction of the residual.
FALL = 0.4
#: A column is dropped when its share of X is this fraction of the error.
WITHERED = 1e-4
#: ⟨y, ρ⟩ is what X gains by being infeasible, to first order. If no feasible X is positive definite, the gain
#: goes like √‖ρ‖ and is larger. So a point within the tolerance is held back until this multiple fits too.
CAUTION = 4
#: The method gives up after this many rounds in which the error has not halved.
PATIENCE = 25
#: A long round reports its V after about this many multiplications, so that a time limit can end it.
REPORT_WORK = 3e8
#: About this many arrays of V's size exist at a time.
COPIES = 24


def general(
    problem: SDP, settings: Settings, a: float, rank: int | None, max_rank: int | None, seed: int
) -> Run:
    """Solve a problem of trace a. The options are those of `low_rank`."""
    n, rng, check = problem.n, np.random.default_rng(seed), Check(problem)
    y = objective.starting_point(problem, settings)
    M = objective.matrix(problem, y)
    size = _size(problem.C)
    top = top_bounds(M, 1e-2 * size, rng)[1]
    if a <= 0:
        yield objective.report(problem, y, top, Factored(np.zeros((n, 1))), rank=0)
        return Stop("The constraints leave X no positive trace.")

    # Some optimal X has a rank r with r(r + 1)/2 ≤ m.
    enough = int(np.sqrt(2 * problem.m)) + 1
    most = min(n, max_rank or n)
    first = min(most, rank or min(enough, FIRST_RANK))
    least = first if rank is not None and rank == max_rank else 1
    column = COPIES * n * problem.dtype.itemsize / 8
    memory.require(column * first, f"a factor of size {n} × {first}", "pass a smaller rank")
    V = rng.standard_normal((n, first))
    L = Lagrangian(problem, a, V + 1j * rng.standard_normal(V.shape) if problem.dtype.kind == "c" else V)
    L.y, L.sigma = y / L.y_units, n * size

    def primal() -> Factored:
        return Factored(np.sqrt(a) * L.V)

    iterate = objective.report(problem, y, top, primal(), rank=first, sigma=L.sigma, steps=0)
    yield iterate
    record, waited, error, inexact = np.inf, 0, 1.0, INEXACT
    nonzeros = 10 * n + problem.A.rows.size + problem.C.nnz / 10
    while waited < PATIENCE:
        r, before = L.V.shape[1], np.linalg.norm(L.rho)
        pause = max(50, int(REPORT_WORK / (r * nonzeros)))
        for steps in _minimize(L, inexact, 1e-3 * min(settings.tol, error) * size):
            if steps % pause == 0:
                yield replace(iterate, X=primal())

        y = L.multiplier * L.y_units
        M = objective.matrix(problem, y)
        mean = inner(L.V, M @ L.V)
        unit = (settings.floor + abs(a * mean + problem.b @ y)) / a  # this much of λmax is a gap of 1
        top = top_bounds(M, 0.05 * max(settings.tol, min(error, 0.1)) * unit, rng)[1]
        latest = objective.report(problem, y, top, primal(), rank=r, sigma=L.sigma, steps=steps)
        accuracy = check.estimate(latest.X, latest.y, 0.0)
        error, dual_part, primal_part = accuracy.error, (top - mean) / unit, abs(L.multiplier @ L.rho) / unit
        if not error <= settings.tol < dual_part + CAUTION * primal_part:
            iterate = latest
        yield iterate
        record, waited = (error, 0) if error < record / 2 else (record, waited + 1)

        left = np.linalg.norm(L.rho)
        if left > 0.8 * before and (stop := _infeasible(problem, a, L.rho * L.y_units, rng)):
            return stop
        multiplier = L.multiplier
        if dual_part > 0.1 * error and memory.fits(2 * column * r):
            _widen(L, M, max(1, min(max(4, r // 2), min(enough, most) - r)), rng)
        _narrow(L, WITHERED * min(error, 1e-2), least, most)
        L.y = multiplier

        # An error that lies in λmax, not in ρ, calls for a better minimum, not for a larger penalty.
        sloppy = dual_part > accuracy.primal_infeasibility + primal_part
        inexact = max(inexact / 3, 0.01 * INEXACT) if sloppy else min(2 * inexact, INEXACT)
        if steps == STEPS:
            L.sigma /= 1.5
        elif left > max(FALL * before, 1e-14) and steps < STEPS / 2 and not sloppy:
            L.sigma *= 2
    advice = "raise max_rank" if L.V.shape[1] == most < n else "try method='interior-point'"
    return Stop(f"The error has not halved in {PATIENCE} rounds; {advice}.")


def _size(C: Sparse) -> float:
    """Return the standard deviation of the eigenvalues of C, or 1 if they are all equal."""
    n = C.shape[0]
    deviation = np.linalg.norm((C - C.trace() / n * sparse.eye_array(n)).data)
    return float(deviation / np.sqrt(n)) if deviation > 1e-14 * np.linalg.norm(C.data) else 1.0


def _minimize(L: Lagrangian, inexact: float, negligible: float) -> Iterator[int]:
    """Take the L-BFGS steps of one round, and yield the count after each."""
    hessian, G = LBFGS(), L.gradient()
    for step in range(1, STEPS + 1):
        V, previous = L.V, G
        L.search(hessian.direction(G), G)
        G = L.gradient()
        hessian.update(L.V - V, G - previous)
        yield step
        if step % 5 == 0 and np.linalg.norm(G) <= max(negligible, inexact * L.push()):
            return


def _widen(L: Lagrangian, M: Sparse, count: int, rng: np.random.Generator) -> None:
    """Append those of the top eigenvectors of M that lower L, at the length that lowers it most."""
    values, P = top_vectors(M, count, rng)
    gains = values - inner(L.V, M @ L.V)
    new, V = P[:, gains > 0] * np.sqrt(gains[gains > 0]), L.V
    L.move_to(np.hstack([V, np.zeros_like(new)]))
    L.search(np.hstack([np.zeros_like(V), new]), L.gradient())


def _narrow(L: Lagrangian, share: float, least: int, most: int) -> None:
    """Drop the eigenvalues of X below this share of the largest, but keep `least` to `most` columns."""
    Q, s, _ = np.linalg.svd(L.V, full_matrices=False)
    keep = np.clip(np.sum(s**2 > share * s[0] ** 2), least, most)
    L.move_to(Q[:, :keep] * s[:keep])


def _infeasible(problem: SDP, a: float, d: Array, rng: np.random.Generator) -> Stop | None:
    """Return a ray if φ falls for ever along d, which is so when a λmax(−𝒜*(d)) + ⟨b, d⟩ < 0."""
    M, goal = -problem.A.adjoint(d), -float(problem.b @ d) / a
    if top_bounds(M, 1e-3 * _size(M), rng, goal=goal, steps=1000)[1] >= goal:
        return None
    stop = unbounded(problem, d)
    return None if stop.ray_y is None or primal_certificate(problem, stop.ray_y) is None else stop

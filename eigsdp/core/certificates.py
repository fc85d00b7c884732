"""The test of a ray that claims to prove one side of a problem infeasible.

A ray has a gain, ⟨b, y⟩ or ⟨C, X⟩, and conditions that it may miss a little. Each of these numbers is divided
by the sum of the magnitudes of its own terms, which makes it independent of all units. The ray passes if it
misses by at most RAY_TOLERANCE times its gain. A feasible problem without an interior has rays with no gain,
and a huge multiple of one could hide a miss. So every part of the ray counts among the terms of the gain, at
its natural size, even where b or C is zero.

A method's ray has traces of what ought to be zero, and a condition whose terms are all traces would fail. So
the ray is also tried without its smallest parts. That cannot do harm: what passes is a proof, whatever made
it.
"""

from collections.abc import Iterator

import numpy as np

from eigsdp.core.primal import Primal, diagonal_of
from eigsdp.core.problem import SDP
from eigsdp.linalg.hermitian import congruent, excess
from eigsdp.linalg.types import Array

#: A ray may miss its conditions by this fraction of its gain, and by rounding error.
RAY_TOLERANCE, ROUNDING = 1e-9, 1e-15
#: A smaller relative gain could come from rounding errors in the data.
LEAST_GAIN = 1e-11
#: Parts of a ray below these fractions of the largest, in natural units, are dropped in turn.
CUTOFFS = (0, 1e-15, 1e-12, 1e-10, 1e-8, 1e-6, 1e-4, 1e-2)


def primal_certificate(problem: SDP, ray: Array) -> Array | None:
    """Return a y with 𝒜*(y) ⪰ 0 and ⟨b, y⟩ = −1 (for "min", −y has these), or None if the ray gives none."""
    A, b = problem.A, problem.b
    parts = abs(ray) * (abs(b) + problem.units.constraints)
    for kept in _largest_parts(parts):
        y = problem.sign * ray * kept
        gain = -float(b @ y)
        if not (allowed := _allowed(gain, float(parts @ kept))):
            continue
        M, terms = A.adjoint(y), A.magnitudes.adjoint(abs(y))
        T = terms.diagonal()
        # Where the diagonal has no terms, the whole row of M must vanish.
        stray = (abs(M) - allowed * terms)[np.flatnonzero(T == 0)].data
        if np.all(stray <= 0) and np.all(M.diagonal().real >= -allowed * T):
            scaled = congruent(-M, 1 / np.where(T > 0, T, np.inf))
            if excess(scaled, allowed / 10) <= allowed:
                return ray * kept / gain + 0.0
    return None


def dual_certificate(problem: SDP, ray: Primal) -> Primal | None:
    """Return an X ⪰ 0 with 𝒜(X) = 0 and ⟨C, X⟩ = 1 (for "min", −1), or None if the ray gives none."""
    A, C, diagonal = problem.A, problem.C.tocoo(), abs(diagonal_of(ray, problem.n))
    in_A, in_C = ray.entries(A.rows, A.cols), ray.entries(C.row, C.col)
    parts = problem.units.objective * diagonal / problem.units.variables
    for kept in _largest_parts(parts):
        x = diagonal * kept
        gain = problem.sign * float(np.vdot(C.data, in_C * (kept[C.row] & kept[C.col])).real)
        terms = abs(C.data) @ np.sqrt(x[C.row] * x[C.col]) + parts @ kept
        if not (allowed := _allowed(gain, float(terms))):
            continue
        image = A.of_entries(in_A * (kept[A.rows] & kept[A.cols]))
        if np.any(abs(image) > allowed * A.terms(x)):
            continue
        if ray.scaled(1 / np.where(kept, x, np.inf)).violation() <= allowed:
            return ray.scaled(kept / gain)
    return None


def _allowed(gain: float, terms: float) -> float:
    """Return the relative miss that a gain with these terms excuses, or 0 if it is no gain."""
    return RAY_TOLERANCE * gain / terms + ROUNDING if gain > LEAST_GAIN * terms > 0 else 0.0


def _largest_parts(sizes: Array) -> Iterator[Array]:
    """Yield which parts to keep, fewer each time."""
    count = -1
    for cutoff in CUTOFFS if np.isfinite(sizes).all() else ():
        kept = sizes > cutoff * sizes.max(initial=0)
        if count != (count := int(kept.sum())):
            yield kept

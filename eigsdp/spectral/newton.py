"""Newton's method for the largest eigenvalue: Algorithms 3.2.1 and 3.3.3 of the thesis.

An iteration decomposes C − 𝒜*(y), builds the second-order model of its top eigenvalues, chooses among the
directions d₁, d₂ and d₃, and searches along that line. When φ has stopped falling, a step along b returns to
the dual problem (D), where λmax = 0. With a fixed trace that return is a shift along z, which is exact, so
every iterate is reported with it.

The history's details are ``a`` and the ``rule`` that estimated it; ``phi`` and ``lambda_max`` at the step's
``point``; ``shift``, the ε̄ of (133) there; and for the step that led there, its ``direction`` ("d1", "d2",
"d3" or "return"), the factor ``t``, the ``distance`` moved, the ``multiplicity`` assumed, the tolerance
``cluster`` behind that, the dimension of the ``kernel``, and ``a_used``, the multiplier after any repair.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.core.method import Run, Settings, Stop
from eigsdp.core.primal import Factored, zero
from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array
from eigsdp.spectral.derivatives import BlockModel
from eigsdp.spectral.directions import Direction, Splitting, directions, estimate_multiplier
from eigsdp.spectral.newton_step import (
    SELECTIONS,
    Move,
    bounding_multiplier,
    return_shift,
    search,
    select,
    unbounded,
)
from eigsdp.spectral.objective import Spectrum, report, require_dense_memory, starting_point
from eigsdp.spectral.ray_search import with_ray_search
from eigsdp.spectral.recovery import LARGEST_ORDER, recover

#: The thesis's tolerance: eigenvalues this close, relative to the spread of the spectrum, are equal.
EQUAL = 1e-8


def newton_simple(
    problem: SDP, settings: Settings, *, selection: str = "steepest", multiplier: str = "auto"
) -> Run:
    """Take Newton steps until the largest eigenvalue is multiple (Algorithm 3.2.1 of the thesis).

    Parameters
    ----------
    selection, multiplier
        As for `newton`.
    """
    require_dense_memory(problem, "newton-simple")
    return descend(Space(problem), settings, Cluster(EQUAL, adapts=False), selection, multiplier, simple=True)


def newton(
    problem: SDP,
    settings: Settings,
    *,
    cluster: float | None = None,
    selection: str = "best",
    multiplier: str = "auto",
) -> Run:
    """Take Newton steps that keep a multiple eigenvalue together (Algorithm 3.3.3 of the thesis).

    Parameters
    ----------
    cluster : float, optional
        Eigenvalues within ``cluster`` × (λ₁ − λₙ) of λ₁ count as one. The thesis fixes 1e-8, which jams
        beside a kink. By default the tolerance starts wide and shrinks as the steps get short.
    selection : {"best", "steepest"}
        Search along every direction and keep the best, or follow the thesis and take the steepest.
    multiplier : {"auto", "estimate"}
        Take the multiplier `a` from the fixed trace if there is one, or estimate it regardless.
    """
    require_dense_memory(problem, "newton")
    return descend(Space(problem), settings, cluster_option(cluster), selection, multiplier)


@dataclass
class Cluster:
    """The tolerance ε that decides which eigenvalues count as equal to the largest."""

    epsilon: float = 1e-2
    adapts: bool = True

    def size(self, spectrum: Spectrum) -> int:
        """Return the multiplicity to assume."""
        return min(spectrum.multiplicity(self.epsilon * spectrum.spread), LARGEST_ORDER)

    def learn(self, gain: float, a: float, spectrum: Spectrum) -> None:
        """Narrow the cluster when its width is large beside the gain of a step."""
        if self.adapts and gain < 0.03 * a * self.epsilon * spectrum.spread:
            self.epsilon /= 3

    def widen(self, disturbance: float, spectrum: Spectrum) -> None:
        """Make room for a return step, which parts a cluster about as far as λmax moves."""
        if self.adapts and spectrum.spread > 0:
            needed = min(Cluster.epsilon, disturbance / spectrum.spread)
            self.epsilon = max(self.epsilon, needed)

    def narrow(self, spectrum: Spectrum) -> bool:
        """Shrink until the cluster loses an eigenvalue; say whether that was possible."""
        size = self.size(spectrum)
        while self.adapts and self.epsilon > 1e-14 and self.size(spectrum) == size:
            self.epsilon /= 3
        return self.size(spectrum) < size


def cluster_option(cluster: float | None) -> Cluster:
    """Return the tolerance that a method's option `cluster` asks for."""
    return Cluster() if cluster is None else Cluster(inputs.positive(cluster, "cluster"), adapts=False)


@dataclass
class Space:
    """The parts of an iteration that depend on which eigenvectors it has. Here it has them all."""

    problem: SDP

    @property
    def is_stale(self) -> bool:
        """Whether the latest X belongs to an earlier point."""
        return False

    def spectrum(self, y: Array) -> Spectrum:
        """Return the eigenpairs at y."""
        return Spectrum.at(self.problem, y)

    def model(self, spectrum: Spectrum, multiplicity: int) -> tuple[BlockModel, Splitting]:
        """Return the model of the top eigenvalues, and its splitting of the space of steps."""
        model = BlockModel.of(self.problem, spectrum, multiplicity)
        return model, Splitting.of(model)

    def search(self, spectrum: Spectrum, a: float, direction: Direction) -> Move:
        """Find a step along a direction."""
        return search(self.problem, spectrum, a, direction)

    def recover(self, spectrum: Spectrum, a: float, order: int | None) -> Factored:
        """Return a primal estimate, fitted on `order` eigenvectors if that is given."""
        return recover(self.problem, spectrum, a, order)

    def details(self) -> dict[str, int]:
        """Return what else the history should say at every point."""
        return {}


def descend(
    space: Space, settings: Settings, cluster: Cluster, selection: str, multiplier: str, simple: bool = False
) -> Run:
    """Run the loop that Algorithms 3.2.1, 3.3.3 and 3.5.5 have in common."""
    run = _loop(space, settings, cluster, selection, multiplier, simple)
    return with_ray_search(space.problem, run, partial(newton, settings=Settings(settings.tol)))


def _loop(
    space: Space, settings: Settings, cluster: Cluster, selection: str, multiplier: str, simple: bool
) -> Run:
    problem = space.problem
    inputs.choice(selection, "selection", SELECTIONS)
    known = problem.trace if inputs.choice(multiplier, "multiplier", ("auto", "estimate")) == "auto" else None
    b, a = problem.b, known or 0.0
    spectrum = space.spectrum(starting_point(problem, settings))
    arrival: dict[str, Any] | None = {}
    if not b.any():
        yield report(problem, spectrum.y, spectrum.top, zero(problem.n))
        return Stop("With b = 0 there is no multiplier a > 0; try method='interior-point'.")
    while True:
        y, top = spectrum.y, spectrum.top

        # (1) The model, and the multiplier.
        size = cluster.size(spectrum)
        (model, splitting), rule = space.model(spectrum, size), "trace"
        if known is None:
            estimate, rule = estimate_multiplier(problem, spectrum, model, splitting)
            a = estimate if estimate > 0 else a or float(np.linalg.norm(b / problem.A.norms))
        phi, shift = a * top + float(b @ y), return_shift(problem, top, a)
        if arrival is not None:
            X = space.recover(spectrum, a, 1 if simple else None)
            yield report(
                problem, y, top, X, a=a, rule=rule, phi=phi, shift=shift, **arrival, **space.details()
            )
        if simple and size > 1:
            return _too_multiple(size)

        # (2) The direction and the step size.
        negligible = 1e-15 * (a * (abs(top) + spectrum.spread) + float(abs(b) @ abs(y)))
        choose = partial(
            _choose, space, spectrum, model, splitting, selection, 1e-3 * settings.tol * abs(phi)
        )
        move, a = _repair(problem, choose, a) if known is None else (choose(a), a)
        if move and move.t == np.inf:
            return unbounded(problem, move.direction.d)
        gain = move.gain if move else 0.0
        arrival = {"multiplicity": size, "cluster": cluster.epsilon, "kernel": splitting.kernel, "a_used": a}

        # (3) to (5) Move; or, if φ is nearly stationary, return towards λmax = 0.
        if problem.z is None and gain < 1e-2 * a * abs(top) and abs(top) > spectrum.noise:
            name, t, d, there = "return", shift, -b, None
            cluster.widen(abs(top), spectrum)
        elif move and gain > negligible:
            name, t, d, there = move.direction.name, move.t, move.direction.d, move.spectrum
            arrival |= move.details
            cluster.learn(gain, a, spectrum)
        elif cluster.narrow(spectrum):
            arrival = None  # the same point again, with a smaller cluster
            continue
        else:
            if space.is_stale:
                X = space.recover(spectrum, a, None)
                yield report(problem, y, top, X, a=a, rule=rule, phi=phi, shift=shift, **space.details())
            return Stop("No direction decreases the eigenvalue function any further.")
        arrival |= {"direction": name, "t": t, "distance": abs(t) * float(np.linalg.norm(d))}
        spectrum = there or space.spectrum(y + t * d)


def _choose(
    space: Space,
    spectrum: Spectrum,
    model: BlockModel,
    splitting: Splitting,
    selection: str,
    enough: float,
    a: float,
) -> Move | None:
    """Return the move to make with the multiplier a."""
    candidates = directions(model, splitting, space.problem.b, a)
    return select(candidates, partial(space.search, spectrum, a), selection, enough)


def _repair(problem: SDP, choose: Callable[[float], Move | None], a: float) -> tuple[Move | None, float]:
    """Return a move and its multiplier. An estimate that leaves φ unbounded is wrong, unless all do."""
    too_small, too_large = 0.0, np.inf
    for _ in range(20):
        move = choose(a)
        if not (move and move.t == np.inf):
            break
        if (repaired := bounding_multiplier(problem, move.direction.d)) is None:
            break
        too_small, too_large = (a, too_large) if repaired > a else (too_small, a)
        a = repaired if too_small < repaired < too_large else (too_small + too_large) / 2
    return move, a


def _too_multiple(size: int) -> Stop:
    return Stop(
        f"The largest eigenvalue is {'double' if size == 2 else f'{size}-fold'} here, so "
        "the model of a simple eigenvalue divides by zero; use method='newton'."
    )

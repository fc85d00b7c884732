"""One step of Newton's method for φ: the multiplier, the candidate directions, and the choice among them."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from eigsdp.core.method import Stop
from eigsdp.core.problem import SDP
from eigsdp.linalg.hermitian import largest_eigenvalue
from eigsdp.linalg.types import Array
from eigsdp.spectral.directions import Direction
from eigsdp.spectral.objective import Spectrum
from eigsdp.spectral.step_size import line_search

SELECTIONS = ("best", "steepest")


@dataclass(frozen=True)
class Move:
    """A step t along a direction, and the decrease of φ. Both are infinite on an unbounded line.

    A search that has the eigenpairs at the new point hands them on, with its details for the history.
    """

    direction: Direction
    t: float
    gain: float
    spectrum: Spectrum | None = None
    details: dict[str, Any] = field(default_factory=dict)


def search(problem: SDP, spectrum: Spectrum, a: float, direction: Direction) -> Move:
    """Minimize φ along a direction, within the span of the spectrum's eigenvectors."""
    U, d = spectrum.vectors, direction.d
    F = (problem.b @ d) * np.eye(U.shape[1]) - a * (U.conj().T @ (problem.A.adjoint(d) @ U))
    found = line_search(np.diag(-a * spectrum.gaps), F)
    return Move(direction, found.t, -found.value)


def select(
    candidates: list[Direction], try_out: Callable[[Direction], Move], selection: str, enough: float
) -> Move | None:
    """Choose a move, or None if there is no descent direction.

    "best" searches along every candidate. "steepest" is the rule of Sections 3.2.4 and 3.3.4: the steepest
    direction, d₂ on a tie, and the next one only if that gains less than `enough`.
    """
    moves = []
    for direction in sorted(candidates, key=lambda c: c.slope * (1 + 1e-9 * (c.name == "d2"))):
        moves.append(try_out(direction))
        if selection == "steepest" and moves[-1].gain > enough:
            break
    return max(moves, key=lambda move: move.gain, default=None)


def return_shift(problem: SDP, top: float, a: float) -> float:
    """Return the ε̄ of (133): at a minimizer of φ, the point y − ε̄b has λmax = 0 to first order."""
    return -a * top / float(problem.b @ problem.b) if problem.b.any() else 0.0


def bounding_multiplier(problem: SDP, d: Array) -> float | None:
    """Return an a > 0 for which φ is bounded along d, or None if there is none.

    Far out along d, the slope of φ is a λmax(−𝒜*(d)) + ⟨b, d⟩. We make the positive term twice the other.
    """
    rise, linear = largest_eigenvalue(-problem.A.adjoint(d)), float(problem.b @ d)
    if rise > 1e-12 * np.linalg.norm(problem.A.norms * d) and linear < 0:
        return -2 * linear / rise
    return -linear / (2 * rise) if rise < 0 < linear else None


def unbounded(problem: SDP, d: Array) -> Stop:
    """Return the ending for a direction along which φ falls for ever, as a ray for the driver to verify."""
    ray = d if problem.z is None else d + largest_eigenvalue(-problem.A.adjoint(d)) * problem.z
    return Stop("The eigenvalue function decreases without bound.", ray_y=ray)

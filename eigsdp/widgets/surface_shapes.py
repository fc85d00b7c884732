"""Three graphs of λmax over a plane of y: a smooth trench, a crease and a cone point."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from eigsdp.linalg.types import Array
from eigsdp.widgets.layer import Choice, Value, where

NAMES = ("trench", "crease", "cone point")
#: The crease and the cone point are KINK × |y₁| and KINK × ‖y‖, on top of the bowl √(9 + BOWL² ‖y‖²) − 2.
KINK, BOWL = 0.75, 0.9
#: The eigenvalue that pads the trench's matrix to the order of the others.
NOWHERE = -1e3


class Landscape(NamedTuple):
    """The matrix M − s₁A₁ − s₂A₂ at a step s from the centre, as the stack (M, A₁, A₂); and φ's a and b."""

    pencil: Array
    a: float
    b: Array


def gallery(trench: Landscape) -> list[Landscape]:
    """Return the trench, the crease and the cone point, all of order 6.

    The eigenvalues of a Kronecker sum are the sums of those of its two parts: here a kink and a bowl.
    """
    padded_trench = np.pad(trench.pencil, [(0, 0), (0, 4), (0, 4)])
    padded_trench[0, 2:, 2:] = NOWHERE * np.eye(4)
    bowl = np.array([np.diag([1.0, -5, -5]), *np.zeros((2, 3, 3))])
    bowl[1, 0, 1] = bowl[1, 1, 0] = bowl[2, 0, 2] = bowl[2, 2, 0] = BOWL
    zero, split, couple = np.zeros((2, 2)), np.diag([1, -1]), np.array([[0, 1], [1, 0]])
    kinks = [KINK * np.array(parts) for parts in ([zero, split, zero], [zero, split, couple])]
    sums = [np.kron(kink, np.eye(3)) + np.kron(np.eye(2), bowl) for kink in kinks]
    return [
        trench._replace(pencil=padded_trench),
        *(Landscape(one, 1.0, np.array([1.0, 0.15])) for one in sums),
    ]


def minimizer(shape: Choice, b1: Value, b2: Value) -> list[Value]:
    """Return a minimizer of λmax + ⟨b, y⟩ in the gallery, or NaN. A kink absorbs as much of b as it can."""
    left = np.maximum(1 - KINK / where(shape == "crease", abs(b1), np.hypot(b1, b2)), 0)
    rest = [left * b1, where(shape == "crease", b2, left * b2)]
    bowl = [-3 * part / (BOWL * np.sqrt(BOWL**2 - rest[0] ** 2 - rest[1] ** 2)) for part in rest]
    across = where(abs(b1 + b2 - 1) < 1e-9, (b2 - b1) / np.sqrt(1 - (b1 - b2) ** 2), np.nan)
    return [where(shape == "trench", way * across, part) for way, part in zip((1, -1), bowl, strict=True)]

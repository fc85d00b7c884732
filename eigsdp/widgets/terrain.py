"""The plane of a problem with two unknowns, on which the widgets of Overton's method draw their runs."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array
from eigsdp.plots.level_sets import level_sets
from eigsdp.widgets.layer import Panel


def two_unknowns(problem: SDP) -> SDP:
    """Return the problem if it asks for the least λmax over two unknowns."""
    if not isinstance(problem, SDP):
        raise TypeError(f"problem must be an SDP, not {type(problem).__name__}")
    shaped = problem.sense == "max" and np.array_equal(problem.b, [0, 0, 1]) and problem.n > 1
    if not (shaped and np.array_equal(problem.A[2].toarray(), np.eye(problem.n))):
        raise ValueError(
            "problem must come from examples.least_largest_eigenvalue or examples.least_magnitude, "
            "with two matrices A_i of order at least 2"
        )
    return problem


def terrain(problem: SDP, visited: Array, room: float) -> Panel:
    """Draw the level curves and creases of φ in a square, `room` times as wide as the points visited."""
    middle = (visited.max(axis=0) + visited.min(axis=0)) / 2
    reach = room / 2 * np.ptp(visited, axis=0).max() or 1.0
    (left, bottom), (right, top) = middle - reach, middle + reach
    curves, crease = level_sets(problem, (left, right, bottom, top))
    frame: dict[str, Any] = {"xlim": (left, right), "ylim": (bottom, top), "height": 430, "share": 3.2}
    plane = Panel(xlabel="y_{1}", ylabel="y_{2}", equal=True, **frame)
    if curves:
        x, y = ([curve[:, i] for curve in curves] for i in (0, 1))
        plane.polygon(*(_filled_out(part) for part in (x, y)), colour="sky", opacity=0.045)
        plane.line(x, y, colour="grey", width=0.8)
    crease = crease[abs(crease[:, 0] - middle).max(axis=1) < 1.05 * reach]
    if len(crease):
        plane.line(crease[..., 0], crease[..., 1], colour="green", width=1.8)
    inside = crease[abs(crease[:, 0] - middle).max(axis=1) < 0.9 * reach, 0]
    inside = inside[inside[:, 0] > left + 0.45 * reach]  # leaves room for the label
    if len(inside):
        across, up = inside[inside[:, 1].argmax()]
        plane.text(across - reach / 25, up, "crease", colour="green", anchor="left")
    return plane


def _filled_out(rows: list[Array]) -> Array:
    """Make rows equally long by repeating their last entries."""
    most = max(map(len, rows))
    return np.array([np.pad(row, (0, most - len(row)), mode="edge") for row in rows])

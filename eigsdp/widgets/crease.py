"""Overton's method and Newton's, side by side along a crease."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.api import solve
from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.plots.style import METHOD_COLOURS
from eigsdp.widgets.creased import creased_problem
from eigsdp.widgets.layer import Panel, Slider, Widget, lookup, widget
from eigsdp.widgets.terrain import terrain, two_unknowns

_MOST_STEPS = 60
_FLOOR = 1e-12
#: For each method, its marker and the side on which its name stands.
_LOOKS = {"newton": ("square", 1), "overton": ("circle", -1)}


def crease_race(problem: SDP | None = None, y0: Any = (0, 0)) -> Widget:
    """Race `overton` against `newton` on a problem with two unknowns.

    Parameters
    ----------
    problem : SDP, optional
        From `examples.least_largest_eigenvalue` or `examples.least_magnitude`, with two matrices A_i. The
        default is the 3 × 3 example of chapter 9.
    y0 : vector
        The two coordinates of the start.

    Returns
    -------
    Widget
        With the control ``k``, the iteration, up to 60. Errors below 1e-12 are drawn at that level.
    """
    sdp = two_unknowns(creased_problem() if problem is None else problem)
    start = np.append(inputs.vector(y0, "y0", 2), 0)
    runs = {m: solve(sdp, m, y0=start, tol=1e-10, max_iter=_MOST_STEPS, scale=False) for m in _LOOKS}
    best = min(runs.values(), key=lambda run: run.history[-1].objective)
    if best.status != "optimal":
        raise ValueError(f"neither method found a minimum of problem: the better run ended {best.status!r}")
    routes = {m: run.history.column("point")[:, :2] for m, run in runs.items()}
    if (last := max(map(len, routes.values())) - 1) == 0:
        raise ValueError("y0 is the minimum already, so there is no step to show")
    errors = {m: run.history.column("objective") - best.history[-1].objective for m, run in runs.items()}
    k = Slider("k", "iteration", range(last + 1), min(2, last))

    visited = np.vstack([*routes.values()])
    plane, aside = terrain(sdp, visited, room=1.25), 0.035 * np.ptp(visited, axis=0).max()
    limits = (_FLOOR / 3, 4 * max(_FLOOR, *(error.max() for error in errors.values())))
    frame: dict[str, Any] = {"xlim": (-0.06 * last, 1.06 * last), "ylim": limits, "height": 430, "share": 1.8}
    record = Panel("Error in φ", xlabel="iteration", logy=True, drag_x=k, **frame)
    plane.points(*best.history[-1].point[:2], colour="ink", marker="star", size=7)
    readouts = {}
    for method, (marker, side) in _LOOKS.items():
        route, error, colour = routes[method], np.maximum(errors[method], _FLOOR), METHOD_COLOURS[method]
        count, now = np.arange(len(route)), np.minimum(k.nodes, len(route) - 1)
        (x, y), size = lookup(route[now], k), lookup(error[now], k)
        plane.line(*route.T, colour=colour, marker=marker, width=2.5, size=3.5, upto=k)
        plane.text(x + side * aside, y, method, colour=colour, anchor="right" if side > 0 else "left")
        plane.handle(x, y, moves=k, colour=colour, marker=marker, size=5, name=f"the iterate of {method}")
        record.line(count, error, colour=colour, width=1.2, opacity=0.65)
        record.line(count, error, colour=colour, marker=marker, size=2.5, upto=k)
        at = len(route) // 3 if side > 0 else max(len(route) - 2, 0)
        record.text(at + 0.06 * last, 2 * error[at], method, colour=colour, anchor="right", size=13)
        if len(route) > last:
            record.handle(k, size, moves=k, along="x", colour=colour, marker=marker, size=5)
        texts = [f"{e:.1e}".replace("-", "−") if e > _FLOOR else "below 1e−12" for e in error[now]]
        readouts[f"Error of {method}"] = lookup(texts, k)
    alt = (
        "Two paths along the crease of a valley, and their errors. Overton's method goes straight to the "
        "minimizer and its error plunges, while that of Newton's method descends a long staircase."
    )
    return widget([plane, record], [k], readouts, alt=alt, name="crease_race", play=k)

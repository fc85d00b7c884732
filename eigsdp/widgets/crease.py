"""Overton's method and Newton's, side by side along a crease."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.api import solve
from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.plots.style import METHOD_COLOURS
from eigsdp.widgets.creased import creased_problem
from eigsdp.widgets.layer import Panel, Slider, Widget, fmt, lookup, where, widget
from eigsdp.widgets.layer.values import as_value
from eigsdp.widgets.terrain import terrain, two_unknowns

_MOST_STEPS = 60
_FLOOR = 1e-12
_STARTS = ((0, 0), (0.15, 0.45), (-0.1, 0.55))
#: For each method, its marker and the side on which its name stands.
_LOOKS = {"newton": ("square", 1), "overton": ("circle", -1)}


def crease_race(problem: SDP | None = None, y0: Any = None) -> Widget:
    """Race `overton` against `newton` on a problem with two unknowns.

    Parameters
    ----------
    problem : SDP, optional
        From `examples.least_largest_eigenvalue` or `examples.least_magnitude`, with two matrices A_i. The
        default is the 3 × 3 example of chapter 9.
    y0 : vector or matrix, optional
        The two coordinates of the start, or a row for each of several; zero by default for your own problem.

    Returns
    -------
    Widget
        With the control ``k``, the iteration, up to 60, and with ``start`` if there are several. Errors below
        1e-12 are drawn at that level.
    """
    sdp = two_unknowns(creased_problem() if problem is None else problem)
    if y0 is None:
        y0 = _STARTS if problem is None else (0, 0)
    starts = np.array([inputs.vector(row, "y0", 2) for row in (y0 if np.ndim(y0) == 2 else [y0])])
    options: dict[str, Any] = {"tol": 1e-10, "max_iter": _MOST_STEPS, "scale": False}
    runs = {m: [solve(sdp, m, y0=[*y, 0], **options) for y in starts] for m in _LOOKS}
    every = [run for some in runs.values() for run in some]
    best = min(every, key=lambda run: run.history[-1].objective)
    if best.status != "optimal":
        raise ValueError(f"neither method found a minimum of problem: the better run ended {best.status!r}")
    if (last := max(len(run.history) for run in every) - 1) == 0:
        raise ValueError("y0 is the minimum already, so there is no step to show")
    k = Slider("k", "iteration", range(last + 1), min(2, last))
    start = Slider("start", "start", range(1, max(len(starts), 2) + 1), 1)
    is_choice, least = len(starts) > 1, best.history[-1].objective

    def chosen(data: list[Any]) -> Any:
        return lookup(data, start) if is_choice else as_value(data[0])

    visited = np.vstack([run.history.column("point")[:, :2] for run in every])
    plane, aside = terrain(sdp, visited, room=1.25), 0.035 * np.ptp(visited, axis=0).max()
    limits = (_FLOOR / 3, 4 * max(_FLOOR, *(max(run.history.column("objective")) - least for run in every)))
    frame: dict[str, Any] = {"xlim": (-0.06 * last, 1.06 * last), "ylim": limits, "height": 430, "share": 1.8}
    record = Panel("Error in φ", xlabel="iteration", logy=True, drag_x=k, **frame)
    plane.points(*best.history[-1].point[:2], colour="ink", marker="star", size=7)
    plane.points(*starts.T, colour="ink", hollow=True)
    readouts = {}
    for method, (marker, side) in _LOOKS.items():
        histories, colour = [run.history for run in runs[method]], METHOD_COLOURS[method]
        x, y = (chosen([history.column("point")[:, i] for history in histories]) for i in (0, 1))
        error = chosen([np.maximum(history.column("objective") - least, _FLOOR) for history in histories])
        count, end = np.arange(error.shape[0]), chosen([len(history) - 1 for history in histories])
        now = np.minimum(k, end)
        plane.line(x, y, colour=colour, marker=marker, width=2.5, size=3.5, upto=k)
        anchor = "right" if side > 0 else "left"
        plane.text(x[now] + side * aside, y[now], method, colour=colour, anchor=anchor, visible=k > 0)
        plane.handle(
            x[now], y[now], moves=k, colour=colour, marker=marker, size=5, name=f"the iterate of {method}"
        )
        record.line(count, error, colour=colour, width=1.2, opacity=0.65)
        record.line(count, error, colour=colour, marker=marker, size=2.5, upto=k)
        at = np.floor(end / 3) if side > 0 else np.maximum(end - 1, 0)
        record.text(at + 0.06 * last, 2 * error[at], method, colour=colour, anchor="right", size=13)
        if error.shape[0] > last:
            record.handle(now, error[now], moves=k, along="x", colour=colour, marker=marker, size=5)
        readouts[f"Error of {method}"] = where(
            error[now] > 1.01 * _FLOOR, fmt("{:.1e}", error[now]), "below 1e−12"
        )
    if is_choice:
        x, y = chosen(list(starts))
        plane.text(x, y - aside, "start", anchor="below")
        plane.handle(x, y, moves=start, name="the start")
    alt = (
        "Two paths along the crease of a valley, and their errors. Overton's method goes straight to the "
        "minimizer and its error plunges, while that of Newton's method descends a long staircase."
    )
    return widget(
        [plane, record], [k, start] if is_choice else [k], readouts, alt=alt, name="crease_race", play=k
    )

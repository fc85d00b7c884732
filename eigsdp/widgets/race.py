"""The eigenvalue methods side by side, from a starting point of the reader's choice."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.spatial import KDTree

from eigsdp.api import solve
from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.examples import least_magnitude
from eigsdp.linalg.types import Array
from eigsdp.plots.level_sets import level_sets
from eigsdp.plots.style import METHOD_COLOURS
from eigsdp.widgets.layer import Choice, Panel, Slider, Value, Widget, fmt, over, where, widget
from eigsdp.widgets.sublevels import level_curves
from eigsdp.widgets.terrain import two_unknowns

_MARKERS = {
    "newton-simple": "cross",
    "newton": "square",
    "subspace": "plus",
    "bundle": "triangle",
    "overton": "diamond",
    "second-order": "circle",
}
_MOST_STEPS, _FLOOR, _GOAL, _HEIGHT = 12, 1e-12, 1e-8, 420


def method_paths(problem: SDP | None = None, y1: Any = (-1.0, 0.0, 1.0), y2: Any = (-1.0, 1.0)) -> Widget:
    """Choose a start, and follow twelve iterations of each eigenvalue method.

    Parameters
    ----------
    problem : SDP, optional
        From `examples.least_largest_eigenvalue` or `examples.least_magnitude`, with two matrices A_i. The
        default is the least norm of a random symmetric C − y₁A₁ − y₂A₂ of order 12.
    y1, y2 : vector
        The coordinates of the grid of starts, two or more of each. Every start costs six solves.

    Returns
    -------
    Widget
        With the controls ``y1``, ``y2``, ``show``, which is "all" or the name of a method, the iteration
        ``k``, and ``zoom``, which magnifies the plane about the minimizer up to 50 times.
    """
    sdp = two_unknowns(_least_norm() if problem is None else problem)
    across, up = _nodes(y1, "y1"), _nodes(y2, "y2")
    best = solve(sdp, "second-order", tol=1e-12, scale=False)
    if best.status not in ("optimal", "inaccurate"):
        raise ValueError("problem has no minimizer to race to: its largest eigenvalue may be unbounded below")
    goal, size = best.y[:2], max(abs(best.objective), abs(sdp.C).max()) or 1.0
    first = Slider("y1", "start y_{1}", across, across[(len(across) - 1) // 2], stops=1)
    second = Slider("y2", "start y_{2}", up, up[0], stops=1)
    k = Slider("k", "iteration", range(_MOST_STEPS + 1), 1)
    zoom = Slider("zoom", "magnify", np.geomspace(1, 50, 41), 1, format=".1f")
    show = Choice("show", "show", ["all", *_MARKERS])

    starts = np.array([(s, t) for s in across for t in up])
    plane, lanes, readouts = _plane(sdp, starts, goal, zoom), _lanes(), {}
    heads = []
    for lane, (name, marker) in enumerate(_MARKERS.items()):
        x, y, digits, verdicts, jam, arrival = over(first, second, smooth=False)(
            lambda s, t, name=name: _run(sdp, name, s, t, best.objective, size)
        )
        look: dict[str, Any] = {"colour": METHOD_COLOURS[name], "marker": marker}
        shown, jammed = (show == "all") | (show == name), k > jam
        plane.line(x, y, upto=k, width=2 if lane else 6, opacity=1 if lane else 0.45, visible=shown, **look)
        heads.append((name, x[k], y[k], shown & jammed, look))
        lanes.line(digits, -lane, upto=k, size=2.5, **look)
        lanes.points(digits[k], -lane, size=6, **look)
        label = where(
            jammed, f"{name}: jammed", where(k >= arrival, fmt(name + ": step {:d}", arrival), name)
        )
        lanes.text(-0.4, 0.36 - lane, label, colour=look["colour"], anchor="right")
        readouts[name] = verdicts[k]
    plane.points(*goal, colour="ink", marker="star", size=7)
    for name, x, y, jammed, look in heads:
        plane.points(x, y, colour=look["colour"], marker="cross", size=9, visible=jammed)
        plane.text(x, y, "jammed  ", colour=look["colour"], anchor="left", visible=jammed)
        held = (show == name) | ((show == "all") & (name == "second-order"))
        plane.handle(x, y, moves=k, size=4, name=f"the iterate of {name}", visible=held, **look)
    outward = where(second > up.mean(), 0.085, -0.085) * np.ptp(starts, axis=0).max() / zoom
    plane.text(first, second + outward, "start")
    plane.handle(first, second, moves=[first, second], name="the start")
    alt = (
        "The paths of six methods from one start, over level curves with a crease. Beside them each method "
        "has a lane, along which it advances by the digits that it gains."
    )
    controls, more = [k, zoom, show], ("The start", [first, second])
    return widget([plane, lanes], controls, readouts, alt=alt, name="method_paths", play=k, more=more)


def _plane(problem: SDP, starts: Array, goal: Array, zoom: Value) -> Panel:
    """Draw the level curves, the creases and the starts, in a window that closes in on the goal."""
    corners = np.vstack([starts, goal])
    middle, reach = (corners.max(0) + corners.min(0)) / 2, 0.62 * np.ptp(corners, axis=0).max()
    (left, bottom), (right, top) = middle - reach, middle + reach
    xlim, ylim = (goal[i] + (middle[i] - goal[i] + np.array([-reach, reach])) / zoom for i in (0, 1))
    plane = Panel(xlabel="y_{1}", ylabel="y_{2}", xlim=xlim, ylim=ylim, equal=True, height=_HEIGHT, share=3.2)

    pencil = np.array([problem.C.toarray(), -problem.A[0].toarray(), -problem.A[1].toarray()])
    tops = np.linalg.eigvalsh(pencil[0] + np.tensordot(corners, pencil[1:], 1))[:, -1]
    if np.ptp(tops) > _GOAL * abs(tops).max():
        levels = tops[-1] + np.ptp(tops) * np.geomspace(3e-4, 0.9, 11)
        x, y = level_curves(pencil, goal, levels, far=4 * reach, rays=240)
        plane.polygon(x, y, colour="sky", opacity=0.04)
        plane.line(x, y, colour="grey", width=0.7)
    crease = level_sets(problem, (left, right, bottom, top))[1]
    if len(crease):
        points, lengths = crease.reshape(-1, 2), np.linalg.norm(crease[:, 0] - crease[:, 1], axis=1)
        # A segment that skips a point would show as a second crease when magnified.
        crease = crease[KDTree(points).query(crease.mean(axis=1))[0] >= 0.499 * lengths]
        plane.line(crease[..., 0], crease[..., 1], colour="ink", width=1.5)
        inside = points[abs(points - middle).max(axis=1) < 0.8 * reach]
        if len(inside):
            x, y = inside[inside[:, 0].argmax()]
            plane.text(x, y, "crease", anchor="above")
    plane.points(*starts.T, colour="ink", hollow=True)
    return plane


def _lanes() -> Panel:
    """Draw an empty lane for each method, and the finishing line."""
    frame: dict[str, Any] = {"xlim": (-0.5, 8.6), "ylim": (-5.4, 0.7), "height": _HEIGHT - 25, "share": 1.8}
    lanes = Panel("The race", xlabel="correct digits of φ", xticks=[0, 4, 8], yticks=[], **frame)
    lanes.vline(8, colour="ink", width=1, dash="solid")
    lanes.line([0, 8], -np.arange(len(_MARKERS))[:, None], colour="grey", width=1, dash="dotted")
    return lanes


def _run(problem: SDP, method: str, s: float, t: float, optimum: float, size: float) -> tuple[Any, ...]:
    """Return a path's coordinates, digits and verdicts at each iteration, and when it jams or arrives."""
    history = solve(problem, method, y0=[s, t, 0], tol=1e-10, max_iter=_MOST_STEPS, scale=False).history
    now = np.minimum(np.arange(_MOST_STEPS + 1), len(history) - 1)
    errors: Array = np.maximum((history.column("objective")[now] - optimum) / size, _FLOOR)
    arrival = min(np.flatnonzero(errors <= _GOAL), default=np.inf)
    verdicts = [
        f"8 digits at step {arrival}" if k >= arrival else f"error {e:.0e}" for k, e in enumerate(errors)
    ]
    digits = -np.log10(errors.clip(_GOAL, 1))
    jam = now[-1] if errors[-1] > _GOAL else _MOST_STEPS
    return *history.column("point")[now, :2].T, digits, verdicts, jam, min(arrival, _MOST_STEPS + 1)


def _nodes(values: Any, name: str) -> Array:
    nodes = np.unique(inputs.vector(values, name, np.size(values)))
    if nodes.size < 2:
        raise ValueError(f"{name} must hold at least two different numbers")
    return nodes


def _least_norm() -> SDP:
    """Return a random problem whose minimizer lies on a crease."""
    G = np.random.default_rng(2).standard_normal((3, 12, 12))
    C, *A = (G + G.transpose(0, 2, 1)) / 7
    return least_magnitude(C, A)

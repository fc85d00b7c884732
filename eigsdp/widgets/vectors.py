"""A factor V with two columns, whose rows the reader turns by hand, and the two bounds that it gives."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.examples import max_cut
from eigsdp.linalg.types import Array
from eigsdp.widgets.layer import Panel, Slider, Value, Widget, eigenvalues, fmt, where, widget
from eigsdp.widgets.layer.values import as_value
from eigsdp.widgets.parts import LIVE_ORDER

_HEIGHT = 390
_STARTS = (350, 135, 255, 80, 165, 30, 290, 210)


def unit_vectors(weights: Any = None) -> Widget:
    """Turn one unit vector for each node of a graph, until the bounds on its max-cut relaxation meet.

    Parameters
    ----------
    weights : matrix, data frame or graph, optional
        As for `max_cut`, with 3 to 8 nodes. The default is the cycle of five. The bounds can meet only if the
        relaxation has a solution of rank two or less.

    Returns
    -------
    Widget
        With the controls ``v1``, ``v2`` and so on, the angles of the vectors in degrees.
    """
    C = _objective(weights)
    n, grid = len(C), np.linspace(0, 360, 361)
    angles = [Slider(f"v{i + 1}", f"v_{{{i + 1}}}", grid, _STARTS[i], format=".1f") for i in range(n)]
    turns = np.radians(as_value(angles))
    x, y = np.cos(turns), np.sin(turns)
    multipliers = x * (C @ x) + y * (C @ y)
    lower = multipliers.sum()
    upper = lower + n * eigenvalues(C - multipliers * np.eye(n))[0]

    readouts = {"⟨C, VV*⟩": (lower, ".4f"), "φ(y)": (upper, ".4f"), "Gap": (upper - lower, ".4f")}
    alt = (
        "Unit vectors in a circle, one for each node, with their tips joined by the edges of the graph. "
        "Beside them a lower and an upper bound, which close in as neighbours are turned apart."
    )
    panels = [_circle(C, angles, x, y), _gauge(C, lower, upper)]
    return widget(panels, [], readouts, alt=alt, name="unit_vectors", more=("The angles, in degrees", angles))


def _circle(C: Array, angles: list[Slider], x: Any, y: Any) -> Panel:
    """Draw the vectors and the edges, and for each vector its best place while the others stay."""
    box, around = (-1.3, 1.3), np.linspace(0, 2 * np.pi, 121)
    panel = Panel(xlim=box, ylim=box, equal=True, axes=False, height=_HEIGHT, share=3.2)
    panel.line(np.cos(around), np.sin(around), colour="grey", width=1)
    ends = np.argwhere(np.triu(C, 1))
    panel.line(x[ends], y[ends], colour="orange", width=2.5)
    panel.arrows(0, 0, 0.93 * x, 0.93 * y, colour="purple", width=1.5)
    others = C - np.diag(np.diag(C))
    pull_x, pull_y = others @ x, others @ y
    best = np.remainder(np.degrees(np.arctan2(pull_y, pull_x)), 360)
    for i, angle in enumerate(angles):
        is_pulled = np.hypot(pull_x[i], pull_y[i]) > 1e-9 * abs(C).max()
        way = where(is_pulled, np.remainder(best[i] - angle + 180, 360) - 180, 0)
        arc = np.radians(angle + way * np.linspace(0, 1, 25))
        hop = 1 + np.minimum(abs(way) / 300, 0.12) * np.sin(np.linspace(0, np.pi, 25))
        panel.line(hop * np.cos(arc), hop * np.sin(arc), colour="purple", width=1.5, dash="dotted")
        panel.points(np.cos(arc[-1]), np.sin(arc[-1]), colour="purple", hollow=True, size=3.5)
    panel.text(1.21 * x, 1.21 * y, [angle.label for angle in angles], size=16)
    for i, angle in enumerate(angles):
        panel.handle(x[i], y[i], moves=angle, magnets=[best[i]], pull=5, colour="purple")
    return panel


def _gauge(C: Array, lower: Value, upper: Value) -> Panel:
    """Draw the two bounds on one scale, with the optimum somewhere between them."""
    least, most = len(C) * np.linalg.eigvalsh(C)[[0, -1]]
    limits = least + (most - least) * np.array([0.45, 1.45])
    frame: dict[str, Any] = {"xlim": (0, 1), "ylim": limits, "height": _HEIGHT - 25, "share": 1.8}
    panel = Panel("The optimum lies between", xticks=[], **frame)
    inner = limits + np.ptp(limits) * np.array([0.09, -0.09])
    panel.polygon([0, 1, 1, 0], [lower, lower, upper, upper], colour="grey", opacity=0.18)
    for level, text, colour, side in (
        (lower, "value of V: {:.3f}", "orange", "below"),
        (upper, "eigenvalue bound: {:.3f}", "blue", "above"),
    ):
        panel.line([0, 1], level, colour=colour, width=3)
        place = np.minimum(np.maximum(level, inner[0]), inner[1])
        panel.text(0.5, place, fmt(text, level), colour=colour, anchor=side, size=13)
    return panel


def _objective(weights: Any) -> Array:
    ring = np.roll(np.eye(5), 1, axis=0)
    problem = max_cut(ring + ring.T if weights is None else weights)
    if not 3 <= problem.n <= LIVE_ORDER:
        raise ValueError(f"weights must describe a graph of 3 to {LIVE_ORDER} nodes, not {problem.n}")
    if not problem.C.count_nonzero():
        raise ValueError("weights must describe a graph with at least one edge")
    return np.asarray(problem.C.toarray())

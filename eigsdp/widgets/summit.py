"""The summit of a linear objective plus a logarithmic barrier, which traces the central path."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.core.linear import LP
from eigsdp.interior.lp.path import central_points
from eigsdp.linalg.types import Array
from eigsdp.plots.lp_path import hexagon
from eigsdp.widgets.layer import Panel, Slider, Value, Widget, fmt, lookup, where, widget
from eigsdp.widgets.lp_path import draw_polygon, frame, level_curves, polygon_of


def barrier_summit(problem: LP | None = None) -> Widget:
    """Drag the maximizer of ⟨b, y⟩ + μ Σ log s through a polygon to its best corner.

    Parameters
    ----------
    problem : LP, optional
        With two equations, and a bounded polygon A*y ≤ c that has an interior. The default is a hexagon.

    Returns
    -------
    Widget
        With the control ``digits``, which is log₁₀(1/μ).
    """
    lp = hexagon() if problem is None else problem
    vertices = polygon_of(lp)
    nodes = np.linspace(0, 3, 61) - np.round(np.log10(np.ptp(vertices @ lp.b)))
    mus = 10**-nodes
    ys, ss = central_points(lp, mus)[1:]
    digits = Slider("digits", "log_{10}(1/μ)", nodes, format=".2f")
    mu, y = 10**-digits, lookup(ys, digits)

    middle, half = frame(vertices)
    xlim, ylim = zip(middle - half, middle + half, strict=True)
    view: dict[str, Any] = {"xlim": xlim, "ylim": ylim, "equal": True, "height": 320, "share": 3.5}
    main = Panel(xlabel="y_{1}", ylabel="y_{2}", **view)
    draw_polygon(main, vertices, lp.b)
    main.polygon(*level_curves(lp, y, ss, digits), colour="blue", opacity=0.08, edge="grey", width=1)
    _number_sides(main, lp, vertices)
    low, high = digits.visited()
    on_trail = (nodes >= low) & (nodes <= high)
    main.line(where(on_trail, ys[:, 0], np.nan), ys[:, 1], colour="green", width=3.5)
    main.handle(y[0], y[1], moves=digits, colour="green", name="the summit")

    readouts = {"μ": (mu, ".3g"), "Summit": fmt("({:.2f}, {:.2f})", *y), "⟨b, y⟩": (y @ lp.b, ".2f")}
    alt = (
        "A polygon with level curves around a summit. As μ falls, the summit moves along a curve to the best "
        "corner. Beside it, bars show that only the sides which meet there go on pushing."
    )
    pushes = mus[:, None] / ss
    bars = _pushes(lookup(pushes, digits), 1.15 * pushes.max())
    return widget([main, bars], [digits], readouts, alt=alt, name="barrier_summit", play=digits)


def _number_sides(panel: Panel, lp: LP, vertices: Array) -> None:
    size = np.ptp(vertices, axis=0).max()
    for j, (a, c) in enumerate(zip(lp.A.T.toarray(), lp.c, strict=True)):
        length = np.linalg.norm(a)
        ends = vertices[abs(vertices @ a - c) < 1e-9 * size * length]
        if len(ends) > 1:
            x, y = ends.mean(axis=0) + 0.035 * size * a / length
            panel.text(x, y, str(j + 1), colour="blue")


def _pushes(x: Value, top: float) -> Panel:
    sides = np.arange(1, x.shape[0] + 1)
    ticks = sides[:: 1 + len(sides) // 9].tolist()
    panel = Panel("Push μ/s_{j}", xlabel="side j", ylim=(0, top), xticks=ticks, height=260, share=1.5)
    panel.bars(sides, x, colour="blue")
    return panel

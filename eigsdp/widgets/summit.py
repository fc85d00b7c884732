"""The summit of a linear objective plus a logarithmic barrier, which traces the central path."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.core.linear import LP
from eigsdp.linalg.types import Array
from eigsdp.plots.lp_path import hexagon
from eigsdp.plots.tracing import central_points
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
    view: dict[str, Any] = {"xlim": xlim, "ylim": ylim, "equal": True, "height": 320, "share": 3.3}
    main = Panel(xlabel="y_{1}", ylabel="y_{2}", **view)
    draw_polygon(main, vertices, lp.b)
    main.polygon(*level_curves(lp, y, ss, digits), colour="blue", opacity=0.08, edge="grey", width=1)
    forces = lookup(mus[:, None] / ss, digits) * -lp.A.toarray()
    _draw_sides(main, lp, vertices, forces)
    low, high = digits.visited()
    on_trail = (nodes >= low) & (nodes <= high)
    main.line(where(on_trail, ys[:, 0], np.nan), ys[:, 1], colour="green", width=3.5)
    main.handle(y[0], y[1], moves=digits, colour="green", name="the summit")

    readouts = {"μ": (mu, ".3g"), "Summit": fmt("({:.2f}, {:.2f})", *y), "⟨b, y⟩": (y @ lp.b, ".2f")}
    alt = (
        "A polygon with level curves around a summit. As μ falls, the summit moves along a curve to the best "
        "corner. Beside it the pushes of the sides balance b; in the end only two of them are left."
    )
    balance = _balance(lp, forces)
    return widget([main, balance], [digits], readouts, alt=alt, name="barrier_summit", play=digits)


def _draw_sides(panel: Panel, lp: LP, vertices: Array, forces: Value) -> None:
    """Number the sides, and draw their pushes in proportion to the strongest."""
    size = np.ptp(vertices, axis=0).max()
    arrows = forces * (0.15 * size / np.hypot(forces[0], forces[1]).max())
    for j, (a, c) in enumerate(zip(lp.A.T.toarray(), lp.c, strict=True)):
        length = np.linalg.norm(a)
        ends = vertices[abs(vertices @ a - c) < 1e-9 * size * length]
        if len(ends) > 1:
            x, y = ends.mean(axis=0)
            panel.arrows(x, y, arrows[0, j], arrows[1, j], colour="blue", width=2.5)
            x, y = ends.mean(axis=0) + 0.035 * size * a / length
            panel.text(x, y, str(j + 1), colour="blue")


def _balance(lp: LP, forces: Value) -> Panel:
    """Lay b and the pushes tip to tail, in the order of their directions. They close up, as Ax = b."""
    turn = np.remainder(np.angle(-np.array([1, 1j]) @ lp.A.toarray() / (lp.b @ [1, 1j])), 2 * np.pi)
    dx, dy = forces
    x, y = lp.b[:, None] + forces @ (np.argsort(turn).argsort()[:, None] < np.argsort(turn).argsort()).astype(
        float
    )
    (left, right), (low, high) = ((np.minimum(-(-v).max(), 0), np.maximum(v.max(), 0)) for v in (x, y))
    half = 0.62 * np.maximum(right - left, high - low)
    xlim, ylim = ((middle - half, middle + half) for middle in ((left + right) / 2, (low + high) / 2))
    panel = Panel("The pushes balance b", xlim=xlim, ylim=ylim, equal=True, axes=False, height=280, share=1.7)
    panel.arrows(x, y, dx, dy, colour="blue", width=2.5)
    panel.arrows(0, 0, *lp.b, colour="purple", width=2.5)
    length = np.hypot(dx, dy)
    out = where(length > 0.12 * half, 0.12 * half / length, np.nan)
    panel.text(x + dx / 2 + out * dy, y + dy / 2 - out * dx, [str(j + 1) for j in range(lp.n)], colour="blue")
    out = 0.12 * half / np.linalg.norm(lp.b)
    panel.text(lp.b[0] / 2 + out * lp.b[1], lp.b[1] / 2 - out * lp.b[0], "b", colour="purple")
    return panel

"""The central path in a polygon, and how four methods follow it."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.api import solve
from eigsdp.core import inputs
from eigsdp.core.linear import LP
from eigsdp.linalg.types import Array
from eigsdp.plots.lp_path import corners, hexagon
from eigsdp.plots.style import METHOD_COLOURS
from eigsdp.plots.tracing import central_points
from eigsdp.widgets.layer import Choice, Panel, Slider, Value, Widget, fmt, lookup, over, widget

_MARKERS = {"primal-dual": "circle", "mehrotra": "square", "primal": "triangle", "dual": "diamond"}
_DROPS = np.array([0.1, 0.4, 1, 2, 4])
_TURN = np.linspace(0, 2 * np.pi, 109)
_RAYS = np.array([np.cos(_TURN), np.sin(_TURN)])


def central_path(problem: LP | None = None, y0: Any = None) -> Widget:
    """Pull a method's iterate towards the optimum, and count its steps to a point of the central path.

    Parameters
    ----------
    problem : LP, optional
        With two equations, and a bounded polygon A*y ≤ c that has an interior. The default is a hexagon.
    y0 : vector, optional
        A start strictly inside the polygon. The default lies near the worst vertex. All methods share it, and
        a feasible x from the top of the path. For the primal method, the y shown is its multiplier estimate.

    Returns
    -------
    Widget
        With the controls ``k`` (the iteration), ``method``, ``mu`` (a point of the path) and ``zoom``.
    """
    lp = hexagon() if problem is None else problem
    vertices = polygon_of(lp)
    heights = vertices @ lp.b
    near_worst = 0.85 * vertices[heights.argmin()] + 0.15 * vertices.mean(axis=0)
    y0 = near_worst if y0 is None else inputs.vector(y0, "y0", 2, "one for each equation")
    if (lp.c - lp.A.T @ y0).min() <= 0:
        raise ValueError("y0 must lie strictly inside the polygon A*y ≤ c")

    nodes = 10 ** np.ceil(np.log10(np.ptp(heights))) * np.geomspace(1e-5, 1, 101)
    xs, ys, ss = (part[::-1] for part in central_points(lp, nodes[::-1]))
    starts = {name: {} if name == "dual" else {"x0": xs[80]} for name in _MARKERS}
    histories = {name: solve(lp, name, y0=y0, scale=False, **starts[name]).history for name in _MARKERS}
    mus = {name: history.column("mu") for name, history in histories.items()}
    iterates = {name: history.column("y") for name, history in histories.items()}

    def needed(value: float, name: str) -> int:
        below = np.flatnonzero(mus[name] <= value * (1 + 1e-9))
        return int(below[0]) if below.size else len(mus[name]) - 1

    def state(k: int, name: str) -> tuple[Array, float, int]:
        last = min(k, len(mus[name]) - 1)
        return iterates[name][last], mus[name][last], last

    k = Slider("k", "iteration", range(max(1, *(needed(nodes[0], name) for name in _MARKERS)) + 1), 1)
    method = Choice("method", "method", list(_MARKERS), "primal-dual")
    mu = Slider("mu", "μ on the path", nodes, nodes[60], format=".3g")
    zoom = Slider("zoom", "magnification", np.geomspace(1, 100, 41), 1.0, format=".3g")
    now, reached, last = over(k, method)(state)
    y = lookup(ys, mu)

    middle, half = frame(vertices)
    xlim, ylim = (
        tuple(ys[0, i] + (middle[i] + side * half[i] - ys[0, i]) / zoom for side in (-1, 1)) for i in (0, 1)
    )
    main = Panel(xlabel="y_{1}", ylabel="y_{2}", xlim=xlim, ylim=ylim, equal=True, height=320, share=3.2)
    draw_polygon(main, vertices, lp.b, zoom)
    main.polygon(
        *level_curves(lp, y, ss, mu, _DROPS[1::2]), colour="blue", opacity=0.06, edge="grey", width=0.7
    )
    main.line(*ys.T, colour="ink", width=1.5)  # green is the primal method's here
    main.text(ys[-1, 0], ys[-1, 1] - 0.06 * half[1], "central path", anchor="below")
    for name, marker in _MARKERS.items():
        look: dict[str, Any] = {"colour": METHOD_COLOURS[name], "marker": marker, "visible": method == name}
        main.line(*iterates[name].T, **look, width=2.5, size=4, upto=k)
    main.text(
        y[0] - 0.06 * half[0] / zoom, y[1] - 0.08 * half[1] / zoom, "y(μ)", anchor="left", colour="grey"
    )
    main.handle(y[0], y[1], moves=mu, colour="grey", size=5, name="the central point y(μ)")
    colour = over(method)(METHOD_COLOURS.__getitem__)
    main.handle(now[0], now[1], moves=k, colour=colour, name="the iterate")

    chart = _descents(mus, k, method, mu)
    chart.points(last, reached, colour=colour)
    readouts = {
        "μ of the iterate": (reached, ".3g"),
        "y(μ)": fmt("({:.3f}, {:.3f})", y[0], y[1]),
        "Duality gap there": (lookup(np.sum(xs * ss, axis=1), mu), ".3g"),
        "Steps to its μ": (over(mu, method, smooth=False)(needed), "d"),
    }
    alt = (
        "A polygon with the central path curving from its middle to the optimal vertex, and the iterates of "
        "one method so far. Beside it, the barrier parameter against the iteration for four methods."
    )
    return widget([main, chart], [k, method, mu, zoom], readouts, alt=alt, name="central_path", play=k)


def _descents(mus: dict[str, Array], k: Slider, method: Choice, mu: Slider) -> Panel:
    """Draw each method's μ up to the iteration k, the chosen one in bold."""
    top, right = mu.nodes[-1], k.nodes[-1] + 1
    floor = mu.nodes[0] / 1e7
    limits: dict[str, Any] = {"xlim": (-0.5, right), "ylim": (floor, 2 * top)}
    chart = Panel(xlabel="iteration", ylabel="μ", logy=True, **limits, height=320, share=1.8)
    chart.hline(mu, colour="grey", width=1, dash="dashed")
    for i, (name, values) in enumerate(mus.items()):
        look: dict[str, Any] = {"colour": METHOD_COLOURS[name], "upto": k}
        steps = np.arange(len(values))
        chart.line(steps, values, **look, width=1.2)
        chart.line(steps, values, **look, width=3, marker=_MARKERS[name], visible=method == name)
        chart.text(-0.5, 2500 * floor / 7**i, name, anchor="right", colour=METHOD_COLOURS[name], size=13)
    return chart


def polygon_of(lp: LP) -> Array:
    """Return the vertices of the feasible y, for a program that has a central path to draw."""
    vertices = corners(lp)
    if not lp.b.any():
        raise ValueError("b must not be zero, or the central path is a single point")
    return vertices


def frame(vertices: Array) -> tuple[Array, Array]:
    """Return the middle and the half sides of a box that holds the polygon and its labels."""
    sides = np.ptp(vertices, axis=0)
    return vertices.min(axis=0) + sides / 2, sides / 2 + sides.max() * np.array([0.07, 0.11])


def draw_polygon(panel: Panel, vertices: Array, b: Array, zoom: Value | float = 1.0) -> None:
    """Draw the feasible set, with a star and the direction of b at the middle of its best face."""
    heights, size = vertices @ b, np.ptp(vertices, axis=0).max()
    best = vertices[heights >= heights.max() - 1e-9 * np.ptp(heights)].mean(axis=0)
    dx, dy = (part / zoom for part in 0.09 * size * b / np.linalg.norm(b))
    panel.polygon(*vertices.T, colour="sky", opacity=0.12, edge="blue", width=1.5)
    panel.arrows(best[0], best[1], dx, dy, colour="purple")
    panel.text(best[0] + 0.7 * dx, best[1] + 0.7 * dy, " b", anchor="right", colour="purple")
    panel.points(*best, colour="ink", marker="star", size=6)


def level_curves(lp: LP, y: Value, slacks: Array, along: Slider, drops: Array = _DROPS) -> list[Value]:
    """Return level curves of ⟨b, y⟩/μ + Σ log s round its summit y, given the slack there at each node."""
    radii = lookup(np.array([_level_radii(lp.A.toarray(), s, drops) for s in slacks]), along)
    return [y[k] + radii * _RAYS[k] for k in (0, 1)]


def _level_radii(A: Array, s: Array, drops: Array) -> Array:
    """Return how far each level curve lies from the summit with the slack s, along each ray."""
    rates = _RAYS.T @ A / s
    low = np.zeros((len(drops), len(_TURN)))
    high = low + 1 / rates.max(axis=1)
    for _ in range(14):
        middle = (low + high) / 2
        used = middle[..., None] * rates
        # At the summit b/μ = A s⁻¹, so the objective over μ gains the sum of the used parts of the slacks.
        above = -(used + np.log1p(-used)).sum(axis=-1) < drops[:, None]
        low, high = np.where(above, middle, low), np.where(above, high, middle)
    return low

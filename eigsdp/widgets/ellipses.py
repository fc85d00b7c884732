"""An ellipse that the reader fits between two sets of points, to compare with the roundest one."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp import examples
from eigsdp.api import solve
from eigsdp.examples.ellipsoid import point_sets
from eigsdp.linalg.types import Array
from eigsdp.widgets.layer import Choice, Panel, Slider, Widget, fmt, where, widget

_TURN = np.linspace(0, 2 * np.pi, 181)


def plane_sets(inside: Any, outside: Any) -> tuple[Array, Array]:
    """Return two checked sets of points in the plane, or the default ones."""
    if (inside is None) != (outside is None):
        raise ValueError("give both inside and outside, or neither")
    inside, outside = examples.two_clouds() if inside is None else point_sets(inside, outside)
    if inside.shape[1] != 2:
        raise ValueError(f"the widget draws points with 2 coordinates, not {inside.shape[1]}")
    return inside, outside


def view_of(points: Array, margin: float) -> dict[str, Any]:
    """Return a panel's options for showing the points to scale, with a margin relative to their extent."""
    room = margin * (np.ptp(points, axis=0).max() or 1.0)
    xlim, ylim = zip(points.min(axis=0) - room, points.max(axis=0) + room, strict=True)
    return {"xlim": xlim, "ylim": ylim, "equal": True}


def roundest_ellipse(inside: Any = None, outside: Any = None) -> Widget:
    """Shape an ellipse that separates two sets of points, and try to make it as round as a solver can.

    Parameters
    ----------
    inside, outside : matrices, optional
        Points of the plane, one in each row. Give both or neither; the default is `examples.two_clouds`.

    Returns
    -------
    Widget
        With the controls ``width`` and ``length`` (the semi-axes), ``angle`` (of the latter, in degrees),
        ``p1`` and ``p2`` (the centre), and ``show``.
    """
    inside, outside = plane_sets(inside, outside)
    points = np.vstack([inside, outside])
    result = solve(examples.separating_ellipsoid(inside, outside), "interior-point")
    centre, radii, axes = examples.ellipsoid_from(result)
    view = view_of(points, 0.07)
    width, length, angle, p1, p2 = sliders = _sliders(inside, view)
    show = Choice("show", "show", ["yours", "the roundest too"])
    cos, sin = np.cos(np.radians(angle)), np.sin(np.radians(angle))

    def place(u: Any, v: Any) -> tuple[Any, Any]:
        return p1 + length * u * cos - width * v * sin, p2 + length * u * sin + width * v * cos

    dx, dy = points[:, 0] - p1, points[:, 1] - p2
    level = np.hypot((dx * cos + dy * sin) / length, (dy * cos - dx * sin) / width)
    wrong = np.repeat([1, -1], [len(inside), len(outside)]) * (level - 1) > 1e-9
    count, solved = where(wrong, 1, 0).sum(), show == "the roundest too"

    panel = Panel(xlabel="p_{1}", ylabel="p_{2}", **view, height=400, wide=True)
    panel.polygon(*place(np.cos(_TURN), np.sin(_TURN)), colour="orange", opacity=0.12, edge="orange", width=2)
    panel.line(*place(np.array([1, 0, 0]), np.array([0, 0, 1])), colour="orange", dash="dotted", width=1.5)
    best = centre[:, None] + (axes * radii) @ [np.cos(_TURN), np.sin(_TURN)]
    panel.line(*best, colour="ink", dash="dashed", visible=solved)
    decisive = points[(result.x > result.s)[4:]]  # the first four places belong to the bounds on P
    if len(decisive):
        panel.points(*decisive.T, colour="ink", hollow=True, size=10, visible=solved)
    panel.points(where(wrong, points[:, 0], np.nan), points[:, 1], colour="red", marker="cross", size=13)
    panel.points(*inside.T, colour="blue", size=4.5, label="passed")
    panel.points(*outside.T, colour="grey", marker="square", size=4.5, label="failed")
    panel.handle(p1, p2, moves=[p1, p2], colour="orange", name="the centre")
    panel.handle(*place(1, 0), moves=[length, angle], colour="orange", name="the end of the first axis")
    panel.handle(*place(0, 1), moves=width, colour="orange", name="the end of the second axis")

    readouts = {
        "Ratio of your axes": (np.maximum(length / width, width / length), ".2f"),
        "Points on the wrong side": (count, "d"),
        "Least possible ratio": where(solved, fmt("{:.2f}", radii[0] / radii[1]), ""),
    }
    alt = (
        "An ellipse with handles at its centre and on its two axes, around one set of points and clear of "
        "another. A point on the wrong side is crossed out. The roundest such ellipse can be shown too."
    )
    more = ("Length, angle and centre", sliders[1:])
    return widget(panel, [width, show], readouts, alt=alt, name="roundest_ellipse", more=more)


def _sliders(inside: Array, view: dict[str, Any]) -> list[Slider]:
    """Return the width, length, angle and centre of an ellipse that starts along the inner points."""
    mean, size = inside.mean(axis=0), max(np.ptp(view["xlim"]), np.ptp(view["ylim"]))
    spread = (inside - mean).T @ (inside - mean)
    turn = np.arctan2(2 * spread[0, 1], spread[0, 0] - spread[1, 1]) / 2
    extent = abs((inside - mean) @ [[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]]).max(axis=0)
    grid = size * np.linspace(0.01, 0.75, 149)
    length, width = np.clip(extent * [1.15, 1.7], grid[0], grid[-1])
    low, high = np.transpose([view["xlim"], view["ylim"]])
    across = np.linspace(low, high, 101)
    return [
        Slider("width", "half width", grid, width, format=".3g"),
        Slider("length", "half length", grid, length, format=".3g"),
        Slider("angle", "angle, in degrees", np.linspace(-180, 180, 361), np.degrees(turn), format=".0f"),
        Slider("p1", "centre p_{1}", across[:, 0], mean[0]),
        Slider("p2", "centre p_{2}", across[:, 1], mean[1]),
    ]

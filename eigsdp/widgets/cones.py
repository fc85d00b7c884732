"""The cone of 2 × 2 positive semidefinite matrices, with a polyhedral cone inside it."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.widgets.layer import Panel, Panel3D, Slider, Value, Widget, eigenpairs, fmt, where, widget
from eigsdp.widgets.layer.values import as_value
from eigsdp.widgets.parts import write_matrix

_TOP = 1.5  # the round cone is cut off where half the trace reaches this
_ROUNDING = 1e-9


def psd_cone() -> Widget:
    """Drag the matrix ``[[x, z], [z, y]]`` through two cones, and watch its eigenvalues.

    One cone holds the positive semidefinite matrices. The other, inside it, is polyhedral: it holds the
    diagonally dominant matrices, with x ≥ |z| and y ≥ |z|. Both are drawn with the identity pointing up, and
    with distances in the Frobenius norm, which makes the first cone round.

    Returns
    -------
    Widget
        With the controls ``x``, ``y`` and ``z``.
    """
    x = Slider("x", "x", np.linspace(-0.5, 2.5, 61), 0.5)
    y = Slider("y", "y", np.linspace(-0.5, 2.5, 61), 1.3)
    z = Slider("z", "z", np.linspace(-1.5, 1.5, 61), 0.2)
    X = as_value([[x, z], [z, y]])
    (largest, smallest), U = eigenpairs(X)
    margin = np.minimum(x, y) - np.abs(z)
    colour = _by_sign(smallest, "blue", "ink", "red")

    readouts = {
        "Eigenvalues of [x z; z y]": fmt("{:.3f}, {:.3f}", smallest, largest),
        "Semidefinite cone": _by_sign(smallest, "inside", "on the boundary", "outside"),
        "Polyhedral cone": _by_sign(margin, "inside", "on the boundary", "outside"),
    }
    alt = (
        "The round cone of 2 by 2 positive semidefinite matrices, with a cone of four flat faces inside it, "
        "and one matrix as a point. The point leaves the round cone when its smaller eigenvalue turns "
        "negative, and the ellipse of its quadratic form then opens into a hyperbola."
    )
    panels = [_cones(x, y, z, colour), _portrait(X, largest, smallest, U)]
    return widget(panels, [z, x, y], readouts, alt=alt, name="psd_cone")


def _upright(x: Any, y: Any, z: Any) -> tuple[Any, Any, Any]:
    """Return coordinates in which the identity points up and the semidefinite cone is round."""
    return (x - y) / 2, z, (x + y) / 2


def _by_sign(margin: Any, positive: str, zero: str, negative: str) -> Value:
    return where(margin > _ROUNDING, positive, where(margin < -_ROUNDING, negative, zero))


def _cones(x: Slider, y: Slider, z: Slider, colour: Value) -> Panel3D:
    """Draw both cones, filled like a glass up to the point's slice, and the eigenvalues as lengths there."""
    reach, views = (-_TOP, _TOP), {"From above": (0, 90)}
    panel = Panel3D(
        xlim=reach, ylim=reach, zlim=(0.1, 1.95), equal=True, axes=False, azimuth=24, elevation=25, zoom=1.33,
        height=400, share=3.3, views=views,
    )  # fmt: skip
    across, deep, level = _upright(x, y, z)
    radius = np.hypot(across, deep)
    # A cone looks the same at every scale, so the picture draws back from a matrix that would leave it.
    size = np.maximum(np.maximum(level, -5 * level), np.maximum(radius / 1.1, 1.2))
    scale = 0.2 + 0.96 / size
    a, d, h = scale * across, scale * deep, scale * level

    angle = np.linspace(0, 2 * np.pi, 73)
    u, v, full = np.cos(angle), np.sin(angle), np.maximum(h, 0)
    lower, upper = full * np.array([[0], [1]]), full * np.array([[1], [0]]) + np.array([[0], [_TOP]])
    panel.surface(upper * u, upper * v, upper, colour="sky", opacity=0.18)
    panel.surface(lower * u, lower * v, lower, colour="sky", opacity=0.3)
    panel.line(_TOP * u, _TOP * v, _TOP, colour="blue", width=1, opacity=0.6)
    panel.surface(lower * u[::18], lower * v[::18], lower, colour="green", opacity=0.2)
    panel.line(lower.T * u[:-1:18, None], lower.T * v[:-1:18, None], lower.T, colour="green", width=1.5)
    lid: dict[str, Any] = {"front": True, "width": 2.5, "visible": level > 0}
    panel.polygon(h * u, h * v, h, colour="paper", opacity=0.6, edge="blue", **lid)
    panel.polygon(h * u[::18], h * v[::18], h, colour="green", opacity=0.2, edge="green", **lid)
    panel.text(-1.17, -0.94, _TOP + 0.06, "semidefinite", colour="blue", anchor="above")
    panel.text(-0.25 * h, 0.2 * h, 0.2 * h, "polyhedral", colour="green", anchor="right", visible=level > 0)
    for name, tip in (("x", (1.1, 0, 0)), ("y", (0, 3.1, 0)), ("z", (0, 0, 1.25))):
        panel.arrows(0, 0, 0, *_upright(*tip), colour="ink", width=1, opacity=0.6)
        panel.text(*_upright(*tip), name, size=16, anchor="left" if name == "x" else "right")

    # The eigenvalues are level ± radius: the two parts into which the point cuts a diameter of the slice.
    turn = np.arctan2(deep, across)
    c, s = np.cos(turn), np.sin(turn)
    chord: dict[str, Any] = {"front": True, "visible": level > 0}
    panel.line([-h * c, a], [-h * s, d], h, colour="ink", width=1, dash="dotted", **chord)
    panel.line([h * c, a], [h * s, d], h, colour="blue", width=5, front=True, visible=radius < level)
    end = np.maximum(h, scale * radius - 0.09)  # short of the point, which must be seen to fade behind a wall
    panel.line([h * c, end * c], [h * s, end * s], h, colour="red", width=5, visible=(h > 0) & (h < end))
    panel.text((a - h * c) / 2, (d - h * s) / 2, h, "λ_{1}", anchor="above", **chord)
    beyond = np.maximum(h, scale * radius) + 0.2
    panel.text(beyond * c, beyond * s, h + 0.1, "λ_{2}", colour=colour, size=16, **chord)
    panel.line([0, 0, a], [0, 0, d], [0, h, h], colour="ink", width=1, dash="dotted", visible=level <= 0)

    # The point clings to each wall, which it meets by shrinking or stretching its distance from the axis.
    walls = [level / length for length in (radius, abs(across) + abs(deep))]
    magnets = [(level + k * across, level - k * across, k * deep) for k in walls]
    point: dict[str, Any] = {"colour": colour, "size": 8, "name": "the matrix, within its slice"}
    panel.handle(a, d, h, moves=(x, y, z), keep=level, magnets=magnets, pull=3, **point)
    grip: dict[str, Any] = {"colour": "purple", "front": True, "size": 4, "marker": "diamond"}
    panel.handle(0.2 * h, -0.98 * h, h, moves=(x, y), keep=across, name="the height of the slice", **grip)
    return panel


def _portrait(X: Value, largest: Value, smallest: Value, U: Value) -> Panel:
    """Draw the matrix, its eigenvalues as bars, and the curve on which its quadratic form is 1."""
    panel = Panel(xlim=(-3, 3), ylim=(-3.3, 6.1), equal=True, axes=False, height=400, share=1.7)
    panel.text(-2.4, 5.35, "X =", size=16)
    write_matrix(panel, X, (-1.5, 6.05), (1.95, 0.7), size=16)
    for name, value, row in (("λ_{1}", largest, 4.05), ("λ_{2}", smallest, 3.3)):
        ends = -0.9 + 0.65 * value * np.array([0, 1, 1, 0])
        panel.polygon(
            ends, row + np.array([-1, -1, 1, 1]) / 4, colour=where(value < 0, "red", "blue"), opacity=1
        )
        panel.text(-2.7, row, name)
        panel.text(np.maximum(ends[1], -0.9), row, fmt("{:.2f}", value), anchor="right")
    panel.line(-0.9, [2.9, 4.45], colour="ink", width=1)

    # Angles count from the first eigenvector, and crowd towards the second, where the curve runs far out.
    radius, quarter = 2.5, np.pi / 2 * np.sin(np.linspace(-np.pi / 2, np.pi / 2, 81))
    circle = np.linspace(0, 2 * np.pi, 73)
    panel.polygon(radius * np.cos(circle), radius * np.sin(circle), colour="grey", opacity=0.1)

    def opposite(length: Any, angle: Any) -> tuple[Value, Value]:
        a, b = (length * f(angle) * np.array([[1], [-1]]) for f in (np.cos, np.sin))
        return U[0, 0] * a + U[0, 1] * b, U[1, 0] * a + U[1, 1] * b

    def angle_of(value: float) -> Value:
        """Return the angle at which a unit vector gives the form this value, or the nearer end."""
        share = (value - smallest) / np.maximum(largest - smallest, _ROUNDING)
        return np.arccos(np.sqrt(np.minimum(np.maximum(share, 0), 1)))

    zero = angle_of(0)
    wedge = opposite(
        radius * (np.arange(40) > 0), zero + (np.pi - 2 * zero) * np.linspace(0, 1, 39)[[0, *range(39)]]
    )
    panel.polygon(*wedge, colour="red", opacity=0.3, visible=smallest < -_ROUNDING)
    panel.line(
        *opposite(radius * np.array([0, 1, 0, 1]), np.array([0, 0, 1, 1]) * np.pi / 2),
        colour="grey",
        width=1,
        dash="dotted",
    )
    angle = quarter * angle_of(1 / radius**2) / (np.pi / 2)
    form = largest * np.square(np.cos(angle)) + smallest * np.square(np.sin(angle))
    panel.line(*opposite(1 / np.sqrt(form), angle), colour="blue", width=2.5, visible=largest > 1 / radius**2)
    shape = _by_sign(smallest, "an ellipse", "two lines", "a hyperbola")
    panel.text(0, -3.0, fmt("v*Xv = 1: {}", where(largest > _ROUNDING, shape, "no such v")))
    return panel

"""The possible correlations between three days in a row."""

from __future__ import annotations

import numpy as np

from eigsdp.widgets.layer import Panel, Slider, Value, Widget, eigenpairs, fmt, where, widget
from eigsdp.widgets.layer.values import as_value
from eigsdp.widgets.parts import write_matrix

_ROUNDING = 1e-9


def correlations() -> Widget:
    """Drag the correlations y₁ and y₂ of three days, and find where some variance would turn negative.

    Returns
    -------
    Widget
        With the controls ``y1``, between neighbouring days, and ``y2``, between the first day and the third.
    """
    grid = np.linspace(-1.2, 1.2, 121)
    y1, y2 = Slider("y1", "y_{1}, one day apart", grid, 0.9), Slider("y2", "y_{2}, two days apart", grid, 0)
    S = as_value([[1, y1, y2], [y1, 1, y1], [y2, y1, 1]])
    values, U = eigenpairs(S)
    least = values[-1]
    colour = where(least < -_ROUNDING, "red", "blue")

    reach, s = (-1.25, 1.25), np.linspace(-1, 1, 81)
    main = Panel(xlabel="y_{1}", ylabel="y_{2}", xlim=reach, ylim=reach, equal=True, height=350, share=3)
    main.polygon(s, 2 * s**2 - 1, colour="sky", opacity=0.3, edge="blue", width=2.5)
    main.text(0, 0.35, "possible", colour="blue", size=16)
    main.text([-0.85, 0.85], -0.85, "impossible", colour="red")
    main.line([[y1, y1], [-2, y1]], [[-2, y2], [y2, y2]], colour="grey", width=1, dash="dotted")
    # The point clings to the parabola, which a step of Newton's method along the normal all but reaches.
    foot = y1 - 4 * y1 * (2 * y1**2 - 1 - y2) / (1 + 16 * y1**2)
    walls = [(1, 1), (-1, 1), (foot, 2 * foot**2 - 1), (y1, 1)]
    main.handle(y1, y2, moves=(y1, y2), magnets=walls, pull=4, colour=colour, size=7, name="the correlations")

    verdict = where(least < -_ROUNDING, "impossible", where(least > _ROUNDING, "possible", "just possible"))
    readouts = {"least variance": (least, ".3f"), "these correlations are": verdict}
    alt = (
        "A region bounded below by a parabola and above by a level line, with a point outside it. Beside it "
        "are the point's correlation matrix and the weights that give a negative variance."
    )
    side = _witness(S, U[:, -1], least, colour)
    return widget([main, side], [y1, y2], readouts, alt=alt, name="correlations")


def _witness(S: Value, v: Value, least: Value, colour: Value) -> Panel:
    """Draw the matrix, and the weights of length 1 with the least variance."""
    panel = Panel(xlim=(0, 1), ylim=(0, 1), axes=False, height=350, share=2)
    panel.text(0.1, 0.86, "S(y) =")
    write_matrix(panel, S, (0.24, 0.99), (0.22, 0.085))
    panel.text(0.5, 0.64, "the weights v with the least variance")
    days, weights = np.array([0.25, 0.5, 0.75]), v * where(v[0] < 0, -1, 1)
    bars = 0.38 + 0.2 * weights[:, None] * np.array([0, 0, 1, 1])
    panel.polygon(days[:, None] + 0.07 * np.array([-1, 1, 1, -1]), bars, colour=colour, opacity=1)
    panel.line([0.1, 0.9], 0.38, colour="ink", width=1)
    panel.text(days, 0.14, ["day 1", "day 2", "day 3"], size=13)
    panel.text(0.5, 0.04, fmt("v*S(y)v = {:.2f}", least), colour=colour, size=16)
    return panel

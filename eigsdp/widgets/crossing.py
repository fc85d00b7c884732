"""Two eigenvalue curves that cross or avoid each other, and the eigenvectors that turn as they do."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.linalg.types import Array
from eigsdp.spectral.newton import EQUAL
from eigsdp.widgets.layer import (
    Panel,
    Slider,
    Value,
    Widget,
    eigenpairs,
    fmt,
    precomputed,
    real_form,
    where,
    widget,
)
from eigsdp.widgets.parts import LIVE_ORDER, padded

_MOST_CURVES = 6
_HUES = ["purple", "green"]
#: Where the small dials stand, as parts of the half width of the picture.
_STATIONS = np.linspace(-0.88, 0.88, 9)


def avoided_crossing(M: Any = None, F: Any = None, G: Any = None) -> Widget:
    """Slide t through a near miss of two eigenvalues of M + tF + cG, and open or shut the gap with c.

    Parameters
    ----------
    M, F, G : matrix, optional
        Hermitian matrices of one order, at least 2. Give all three or none. The default is
        ``[[t, c], [c, -t]]``. The dial shows the plane of the top two eigenvectors of M, on the axes p and q
        that diagonalize F there.

    Returns
    -------
    Widget
        With the controls ``c``, from −0.4 to 0.4; ``t``, from −1 to 1; and ``zoom``, which magnifies the
        near miss up to 50 times.
    """
    is_default = M is None
    names = ("e_{1}", "e_{2}") if is_default else ("p", "q")
    pencil = _pencil(M, F, G)
    top = np.linalg.eigh(pencil[0])[1][:, -2:]
    axes = (top @ np.linalg.eigh(top.conj().T @ pencil[1] @ top)[1])[:, ::-1]
    (M, F, G), twice = real_form(pencil)
    axes = real_form(axes.astype(pencil.dtype))[0]
    light = precomputed if len(M) > LIVE_ORDER else lambda value: value

    c = Slider("c", "coupling c", 0.4 * np.linspace(-1, 1, 41) ** 3, 0.2, format=".4f")  # finest near zero
    t = Slider("t", "position t", np.linspace(-1, 1, 41), -0.6, format=".3f")
    zoom = Slider("zoom", "magnify", np.geomspace(1, 50, 11), 1, format=".1f")
    grid = np.sinh(np.linspace(-7, 7, 161)) / np.sinh(7)  # and so is this, where the curves turn

    def top_pairs(at: Any) -> tuple[Value, Value, Value]:
        """Return the top eigenvalues, the angles from p to the top two eigenvectors, and all eigenvectors."""
        values, U = eigenpairs(M + c * G + at * F)
        parts = U[..., : 2 * twice : twice].T @ axes
        p, q = (np.sqrt(np.square(parts[..., k::2]).sum()) for k in (0, 1))
        sense = where(parts[..., 0] * parts[..., 1] < 0, -1, 1) if twice == 1 else np.array([1, -1])
        return light(values[..., : _MOST_CURVES * twice : twice]), light(np.arctan2(sense * q, p)), U

    curves, turned, _ = top_pairs(grid[:, None, None])
    now, angles, U = top_pairs(t)
    slope = light(U[:, 0] @ (F @ U[:, 0]))
    middle, U = eigenpairs(M + c * G)
    pulls = U.T @ (F @ U[:, 0])
    first, second = (
        light(pulls[0]),
        light(2 * (np.square(pulls[twice:]) / (middle[0] - middle[twice:])).sum()),
    )
    upper, gap = light(middle[0]), light(middle[0] - middle[twice])
    tie = EQUAL * (abs(pencil).max() or 1.0)
    is_smooth, is_simple = gap > tie, now[0] - now[1] > tie

    ends = np.linalg.eigvalsh([M + s * G + r * F for s in (-0.4, 0, 0.4) for r in (-1, 0, 1)])
    low, high = padded(ends[:, -_MOST_CURVES * twice :], 0.02)
    centre, unit = upper - gap / 2, (high - low) / 2.24 / zoom  # a unit of height is about one of t
    bottom, ceiling = (centre + (edge - centre) / zoom for edge in (low, high))
    frame: dict[str, Any] = {"xlim": (-1.1 / zoom, 1.1 / zoom), "ylim": (bottom - 0.26 * unit, ceiling)}
    main = Panel(xlabel="t", ylabel="eigenvalue", equal=is_default, height=450, share=3.2, **frame)
    uncoupled = np.linalg.eigvalsh(M + grid[:, None, None] * F)[:, -2 * twice :]
    main.line(grid, uncoupled.T, colour="grey", width=1, dash="dotted")
    if len(M) > 2 * twice:
        main.line(grid, curves.T[2:], colour="grey")
    for k, width in ((1, 3), (0, 5)):
        main.line(grid, curves.T[k], colour=_HUES, blend=np.square(np.sin(turned.T[k])), width=width)
    # Near c = 0 the parabola is millions of pixels tall, and the browser would lay dashes along all of it.
    parabola = np.minimum(upper + first * grid + second / 2 * grid**2, ceiling + unit / 2)
    main.line(grid, parabola, colour="orange", dash="dashed", visible=is_smooth)
    arm = np.sqrt(2 * abs(ceiling - upper) / where(is_smooth, second + tie, 1))
    beside, is_near = where(arm * zoom > 0.28, 0, arm + 0.25 / zoom), is_smooth & (gap < 1.6 * unit)
    main.text(beside, ceiling - 0.08 * unit, "parabola", colour="orange", size=13, visible=is_near)

    main.vline(t, dash="dotted")
    main.line(0, [upper, upper - gap], colour="ink", width=1.5)
    main.text(-0.14 / zoom, centre, "gap", anchor="left", size=13, visible=is_smooth)
    # The grip hangs below the curve, so that the bead never covers it.
    edge = where(c < 0, upper, upper - gap)
    grip = edge - 0.25 * unit
    main.line(0, [edge, grip], colour="ink", width=1)
    main.handle(0, grip, moves=c, along="y", magnets=[0], pull=1.5, name="the gap")
    main.points(t, now[1], colour=_HUES, blend=np.square(np.sin(angles[1])), size=5)
    main.handle(t, now[0], moves=t, along="x", magnets=[0], pull=2, colour="blue", name="the bead on λ_{1}")

    places, (least, most) = _STATIONS / zoom, t.visited()
    pairs, bearings, _ = top_pairs(places[:, None, None])
    main.text(1 / zoom, pairs[-1, :2] + unit * np.array([-0.1, 0.1]), ["λ_{1}", "λ_{2}"])
    main.text(1.05 / zoom, bottom - 0.12 * unit, "u_{1}", size=12)
    is_seen = (places >= least - 0.11 / zoom) & (places <= most + 0.11 / zoom)
    bearing = where(is_seen & (pairs.T[0] - pairs.T[1] > tie), bearings.T[0], np.nan)
    _needles(main, places, bottom - 0.12 * unit, bearing, (0.1 / zoom, 0.1 * unit))

    readouts = {
        "Gap at t = 0": (gap, ".4f"),
        "Second derivative at t = 0": where(is_smooth, fmt("{:.2f}", second), "none: λ₁ is multiple"),
        "Slope of λ_{1} at t": where(is_simple, fmt("{:.3f}", slope), "none"),
    }
    alt = (
        "Two eigenvalue curves against t, coloured by their eigenvectors. Without coupling they cross and "
        "keep their colours. With coupling they veer apart and exchange colours, as the eigenvectors turn "
        "through a right angle: the smaller the gap, the more suddenly. Beside them is the matrix, as an "
        "ellipse that is nearly round where it turns."
    )
    dial = _dial(angles, (now[0] - now[1]) / (high - low), is_simple, names)
    dial.handle(
        np.cos(angles[0]),
        np.sin(angles[0]),
        moves=t,
        colour="blue",
        size=4,
        name="the tip of u_{1}",
        visible=is_simple & is_smooth,
    )
    if is_default:
        entries = [[fmt("{:.3f}", t), fmt("{:.4f}", c)], [fmt("{:.4f}", c), fmt("{:.3f}", -t)]]
        dial.text([-0.47, 0.47], [[1.95], [1.65]], entries, size=13)
        bracket = np.outer([-1, 1], [0.9, 0.97, 0.97, 0.9])
        dial.line(bracket, [2.1, 2.1, 1.5, 1.5], colour="ink", width=1.5)
    return widget([main, dial], [t, c, zoom], readouts, alt=alt, name="avoided_crossing", play=t)


def _needles(panel: Panel, x: Any, y: Value, angles: Value, radii: tuple[Value, Value]) -> None:
    """Draw a row of small dials, each with a needle at its angle."""
    circle, (across, up) = np.linspace(0, 2 * np.pi, 25), radii
    rims = x[:, None] + across * np.cos(circle), y + up * np.sin(circle)
    panel.polygon(*rims, colour="paper", opacity=1, edge="grey", width=0.8)
    for j in range(x.shape[0]):
        dx, dy, ways = np.cos(angles[j]), np.sin(angles[j]), np.array([-0.85, 0.85])
        panel.line(x[j] + across * dx * ways, y + up * dy * ways, colour=_HUES, blend=dy * dy, width=4)


def _dial(angles: Value, gap: Value, is_simple: Value, names: tuple[str, str]) -> Panel:
    """Draw the top two eigenvectors as the axes of an ellipse, which is the rounder the smaller the gap."""
    circle = np.linspace(0, 2 * np.pi, 97)
    frame: dict[str, Any] = {"xlim": (-1.2, 1.4), "ylim": (-1.45, 2.2), "height": 360, "share": 1.8}
    dial = Panel("The matrix and its axes", equal=True, axes=False, **frame)
    dial.line(np.cos(circle), np.sin(circle), colour=_HUES, blend=np.sin(circle) ** 2, width=1.5)
    dial.line([[-1, 1], [0, 0]], [[0, 0], [-1, 1]], colour="grey", width=1, dash="dotted")
    dial.text([1.27, 0], [0, 1.27], list(names), colour=_HUES)
    (x, y), short = (np.cos(angles[0]), np.sin(angles[0])), 1 / (1 + 2.5 * gap)
    along, across = np.cos(circle), short * np.sin(circle)
    dial.polygon(along * x - across * y, along * y + across * x, colour="sky", opacity=0.2, edge="blue")
    for k, width, length in ((1, 2, short), (0, 4, 0.95)):
        x, y = np.cos(angles[k]), np.sin(angles[k])
        ways = length * np.array([1, -1])
        dial.arrows(0, 0, ways * x, ways * y, colour=_HUES, blend=y * y, width=width, visible=is_simple)
        out = 0.55 if k == 0 else 0.75 * short + 0.15
        dial.text(out * x - 0.2 * y, out * y + 0.2 * x, f"u_{{{k + 1}}}", visible=is_simple)
    dial.text(0, 0, "any direction will do", visible=~is_simple)
    turned = fmt("u_{1} is {:.0f}° from " + names[0], np.degrees(abs(angles[0])))
    dial.text(0, -1.3, turned, visible=is_simple)
    return dial


def _pencil(M: Any, F: Any, G: Any) -> Array:
    given = {"M": M, "F": F, "G": G}
    if all(matrix is None for matrix in given.values()):
        return np.array([np.zeros((2, 2)), np.diag([1.0, -1]), [[0, 1], [1, 0]]])
    if any(matrix is None for matrix in given.values()):
        raise ValueError("give all three of M, F and G, or none of them")
    matrices = [inputs.hermitian(matrix, name).toarray() for name, matrix in given.items()]
    if len({matrix.shape for matrix in matrices}) > 1 or len(matrices[0]) < 2:
        orders = [len(matrix) for matrix in matrices]
        raise ValueError(f"M, F and G must have one order, at least 2, but their orders are {orders}")
    return np.array(matrices)

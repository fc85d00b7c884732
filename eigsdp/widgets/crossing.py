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
        With the controls ``c``, from −0.4 to 0.4, and ``t``, from −1 to 1.
    """
    names = ("e_{1}", "e_{2}") if M is None else ("p", "q")
    pencil = _pencil(M, F, G)
    top = np.linalg.eigh(pencil[0])[1][:, -2:]
    axes = (top @ np.linalg.eigh(top.conj().T @ pencil[1] @ top)[1])[:, ::-1]
    (M, F, G), twice = real_form(pencil)
    axes = real_form(axes.astype(pencil.dtype))[0]
    light = precomputed if len(M) > LIVE_ORDER else lambda value: value

    c = Slider("c", "coupling c", 0.4 * np.linspace(-1, 1, 41) ** 3, 0.2, format=".4f")  # finest near zero
    t = Slider("t", "position t", np.linspace(-1, 1, 41), -0.8)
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
    limits = padded(ends[:, -_MOST_CURVES * twice :], 0.02)
    main = Panel(xlabel="t", ylabel="eigenvalue", xlim=(-1, 1), ylim=limits, height=400, share=3.2)
    uncoupled = np.linalg.eigvalsh(M + grid[:, None, None] * F)[:, -2 * twice :]
    main.line(grid, uncoupled.T, colour="grey", width=1, dash="dotted")
    if len(M) > 2 * twice:
        main.line(grid, curves.T[2:], colour="grey")
    for k, width in ((1, 2.5), (0, 4.5)):
        main.line(grid, curves.T[k], colour=_HUES, blend=np.square(np.sin(turned.T[k])), width=width)
    # Near c = 0 the parabola is millions of pixels tall, and the browser would lay dashes along all of it.
    parabola = np.minimum(upper + first * grid + second / 2 * grid**2, limits[1] + np.ptp(limits) / 4)
    label = "parabola that fits λ_{1} at t = 0"
    main.line(grid, parabola, colour="orange", dash="dashed", label=label, visible=is_smooth)
    main.vline(t, dash="dotted")
    main.line(0, [upper, upper - gap], colour="ink", width=1.5)
    hold = where(c < 0, upper, upper - gap)
    main.text(-0.1, upper - gap / 2, "gap", anchor="left", size=13)
    main.handle(0, hold, moves=c, along="y", magnets=[0], pull=1.5, name="the gap")
    main.points(t, now[1], colour=_HUES, blend=np.square(np.sin(angles[1])), size=5)
    aside, inward = 0.075 * np.ptp(limits), np.minimum(np.maximum(0.9 * t, -0.8), 0.8)
    heights = np.minimum(
        np.maximum(now[:2] + aside * np.array([1, -1]), limits[0] + aside / 3), limits[1] - aside / 3
    )
    main.text(inward, heights, ["λ_{1}", "λ_{2}"])
    main.handle(t, now[0], moves=t, along="x", magnets=[0], pull=2, colour="blue", name="the bead on λ_{1}")

    readouts = {
        "Gap at t = 0": (gap, ".4f"),
        "Second derivative at t = 0": where(is_smooth, fmt("{:.2f}", second), "none: λ₁ is multiple"),
        "Slope of λ_{1} at t": where(is_simple, fmt("{:.3f}", slope), "none"),
    }
    alt = (
        "Two eigenvalue curves against t, coloured by their eigenvectors. Without coupling they cross and "
        "keep their colours. With coupling they veer apart and exchange colours, as the eigenvectors turn "
        "through a right angle: the smaller the gap, the more suddenly."
    )
    dial = _dial(angles, is_simple, names)
    return widget([main, dial], [t, c], readouts, alt=alt, name="avoided_crossing", play=t)


def _dial(angles: Value, is_simple: Value, names: tuple[str, str]) -> Panel:
    """Draw the top two eigenvectors as lines, since their signs mean nothing."""
    reach, circle = (-1.35, 1.35), np.linspace(0, 2 * np.pi, 97)
    dial = Panel("The eigenvectors", xlim=reach, ylim=reach, equal=True, axes=False, height=300, share=1.8)
    dial.line(np.cos(circle), np.sin(circle), colour=_HUES, blend=np.sin(circle) ** 2, width=2)
    dial.line([[-1, 1], [0, 0]], [[0, 0], [-1, 1]], colour="grey", width=1, dash="dotted")
    dial.text([1.2, 0], [0, 1.18], list(names), colour=_HUES)
    for k, width in ((1, 2), (0, 4)):
        x, y = np.cos(angles[k]), np.sin(angles[k])
        ways = np.array([0.98, -0.98])
        dial.arrows(0, 0, ways * x, ways * y, colour=_HUES, blend=y * y, width=width, visible=is_simple)
        dial.text(0.6 * x - 0.17 * y, 0.6 * y + 0.17 * x, f"u_{{{k + 1}}}", visible=is_simple)
    dial.polygon(np.cos(circle), np.sin(circle), colour="grey", visible=~is_simple)
    dial.text(0, 0, "any direction will do", visible=~is_simple)
    turned = fmt("u_{1} is {:.0f}° from " + names[0], np.degrees(abs(angles[0])))
    dial.text(0, -1.24, turned, visible=is_simple)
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

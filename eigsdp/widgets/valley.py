"""A valley of the largest eigenvalue, whose gradient jumps across the crease along its floor."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp import examples, solve
from eigsdp.core import inputs
from eigsdp.linalg.types import Array
from eigsdp.widgets import sublevels
from eigsdp.widgets.creased import CREASED
from eigsdp.widgets.layer import (
    Panel,
    Slider,
    Value,
    Widget,
    eigenpairs,
    eigenvalues,
    fmt,
    lookup,
    real_form,
    where,
    widget,
)
from eigsdp.widgets.parts import LIVE_ORDER, padded


def crease_valley(C: Any = None, A1: Any = None, A2: Any = None, radius: float = 0.5) -> Widget:
    """Drag a point over λmax(C − y₁A₁ − y₂A₂), and see the way downhill jump as it crosses a crease.

    Parameters
    ----------
    C, A1, A2 : Hermitian matrices, optional
        Of one order, from 2 to 8. Give all three or none. The default is the 3 × 3 example of chapter 9.
    radius : float
        How far the picture reaches to either side of the minimizer.

    Returns
    -------
    Widget
        With the controls ``y1`` and ``y2``. Eigenvalues too close to be drawn apart count as equal.
    """
    data, radius = _matrices(C, A1, A2), inputs.positive(radius, "radius")
    pencil, best = data * np.array([1, -1, -1])[:, None, None], _minimizer(data)
    xs, ys = best[0] + radius * np.linspace(-1, 1, 41), best[1] + radius * np.linspace(-0.9, 0.7, 65)
    y1, y2 = Slider("y1", "y_{1}", xs, xs[29], format=".3f"), Slider("y2", "y_{2}", ys, ys[14], format=".3f")
    (M, F, G), twice = real_form(pencil)
    values, U = eigenpairs(M + y1 * F + y2 * G)
    steepest = float(np.linalg.norm(pencil[1:], 2, axis=(1, 2)).max()) or 1.0
    on_crease = values[0] - values[twice] < 2e-4 * radius * steepest
    gradients = _gradients(U, F, G, twice, on_crease)

    limits: dict[str, Any] = {"xlim": padded(xs, 0.03), "ylim": padded(ys, 0.03)}
    main = Panel(xlabel="y_{1}", ylabel="y_{2}", equal=True, height=400, share=3.2, **limits)
    least = np.linalg.eigvalsh(sublevels.at(pencil, *best))[-1]
    levels = least + radius * steepest * np.linspace(0.06, 0.9, 9) ** 2
    curves = sublevels.level_curves(pencil, best, levels, 4 * radius, 720)
    main.polygon(*curves, colour="sky", opacity=0.07)
    main.line(*curves, width=1, opacity=0.8, label="level curves of λ_{max}")
    floor = sublevels.crease(pencil, xs, ys)
    main.line(floor, ys, colour="green", width=2.5)
    if (found := np.flatnonzero(np.isfinite(floor))).size:
        main.text(
            floor[found[-1]], ys[found[-1]] - 0.03 * radius, "   crease", colour="green", anchor="right"
        )
    main.hline(y2, dash="dotted", colour="ink")
    main.points(*best, colour="ink", marker="star", size=8)
    for gradient, shown in zip(gradients, (True, on_crease), strict=True):
        arrow = -0.35 * radius * gradient / np.hypot(*gradient)
        label = "against the gradient" if shown is True else ""
        main.arrows(y1, y2, *arrow, colour="orange", width=3, visible=shown, label=label)
    magnets = [tuple(best), (lookup(floor, y2), y2)]
    main.handle(y1, y2, moves=[y1, y2], magnets=magnets, colour="orange", name="the point")

    across = best[0] + radius * np.linspace(-1, 1, 161)
    cut = eigenvalues(M + across[:, None, None] * F + y2 * G).T[: 2 * twice : twice]
    heights = least + radius * steepest * np.array([-0.4, 0.8])
    side = Panel("On the dotted line", xlabel="y_{1}", ylim=heights, height=400, share=1.8)
    side.line(across, cut[1], colour="grey")
    side.line(across, cut[0], width=3)
    side.text(across[16], cut[0, 6], "λ_{1}", colour="blue", anchor="above", size=16)
    side.text(across[-16], cut[1, -30], "λ_{2}", colour="grey", anchor="above", size=16)
    side.points(lookup(floor, y2), eigenvalues(M + lookup(floor, y2) * F + y2 * G)[0], colour="green", size=4)
    kink = [lookup(floor, y2)]
    side.handle(y1, values[0], moves=y1, along="x", magnets=kink, pull=3, colour="orange", name="the point")

    first, second = (fmt("({:.2f}, {:.2f})", *gradient) for gradient in gradients)
    readouts = {
        "λ_{max}": (values[0], ".4f"),
        "Gradient": where(on_crease, fmt("none; {} on one side, {} on the other", first, second), first),
    }
    alt = (
        "Level curves with corners along a bent crease, on which the minimizer lies. An arrow against the "
        "gradient flips as its point crosses the crease. Beside them, two eigenvalue curves cross."
    )
    return widget([main, side], [y1, y2], readouts, alt=alt, name="crease_valley")


def _gradients(U: Value, F: Array, G: Array, twice: int, on_crease: Value) -> list[Value]:
    """Return the gradient twice or, on the crease, its limits from the right and from the left."""
    P = U[:, : 2 * twice]
    sides = (P @ eigenpairs(P.T @ (F @ P))[1]).T
    vectors = (where(on_crease, sides[k], U[:, 0]) for k in (0, -1))
    return [(np.array([F, G]) @ u) @ u for u in vectors]


def _minimizer(data: Array) -> Array:
    result = solve(examples.least_largest_eigenvalue(data[0], list(data[1:])), "interior-point", tol=1e-11)
    if result.status not in ("optimal", "inaccurate"):
        raise ValueError(
            f"the largest eigenvalue has no minimum to draw: the search ended as {result.status}"
        )
    return np.asarray(result.y[:2])


def _matrices(C: Any, A1: Any, A2: Any) -> Array:
    given = {"C": C, "A1": A1, "A2": A2}
    if all(matrix is None for matrix in given.values()):
        return CREASED
    if any(matrix is None for matrix in given.values()):
        raise ValueError("give all three of C, A1 and A2, or none of them")
    matrices = [inputs.hermitian(matrix, name).toarray() for name, matrix in given.items()]
    orders = [len(matrix) for matrix in matrices]
    if len(set(orders)) > 1 or not 2 <= orders[0] <= LIVE_ORDER:
        raise ValueError(f"C, A1 and A2 must have one order, from 2 to {LIVE_ORDER}, not the orders {orders}")
    return np.array(matrices)

"""Newton's paraboloid at any point of a smooth φ, and the method's steps over its level curves."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from eigsdp import examples, solve
from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array
from eigsdp.widgets import sublevels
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

_STEPS = 5
#: The starts of the runs, from the middle of the picture.
_ACROSS, _UP = np.arange(-2.0, 4), np.arange(-2.0, 3)


class _Paraboloid(NamedTuple):
    """The model at a point: its value, Newton's step, the fall that it promises, and its Hessian."""

    value: Value
    step: Value
    fall: Value
    hessian: Value


def newton_steps(problem: SDP | None = None) -> Widget:
    """Drag a point over φ with the paraboloid that fits there, and play Newton's method from the nearest dot.

    Parameters
    ----------
    problem : SDP, optional
        A problem of order 3 from `examples.unit_diagonal`, with entries of about 1. Its φ is constant along
        (1, 1, 1), so it depends only on y₁ − y₂ and y₃ − y₂. The default is ``examples.path(3)``.

    Returns
    -------
    Widget
        With the controls ``step``, and ``across`` and ``up``, which are y₁ − y₂ and y₃ − y₂ at step 0. Later
        steps are those of ``solve(problem, "newton-simple")`` from the nearest whole numbers.
    """
    problem = _checked(examples.path(3) if problem is None else problem)
    pencil = np.array([3 * problem.C.toarray(), np.diag([-2, 1, 1]), np.diag([1, 1, -2])])  # λmax is φ
    best = _differences(solve(problem, "interior-point").y)
    xs, ys = np.round(best[0]) + _ACROSS, np.round(best[1]) + _UP
    step = Slider("step", "step", range(_STEPS + 1), 0)
    across = Slider("across", "y_{1} − y_{2}", xs, xs[3], format=".2f")
    up = Slider("up", "y_{3} − y_{2}", ys, ys[-1], format=".2f")
    runs = np.array([[_run(problem, x, y) for y in ys] for x in xs])
    # A table for each coordinate is small enough to keep the twelve decimals of φ.
    run = [lookup(runs[..., i], across, up, smooth=False) for i in (0, 1)]
    point = where(step == 0, [across, up], [part[step] for part in run])
    real, twice = real_form(pencil)
    model = _fit(real, twice, point)

    limits: dict[str, Any] = {"xlim": (xs[0] - 0.4, xs[-1] + 0.4), "ylim": (ys[0] - 0.4, ys[-1] + 0.4)}
    main = Panel(xlabel="y_{1} − y_{2}", ylabel="y_{3} − y_{2}", equal=True, height=400, share=3.3, **limits)
    least = np.linalg.eigvalsh(sublevels.at(pencil, *best))[-1]
    curves = sublevels.level_curves(pencil, best, least + np.linspace(0.2, 2, 9) ** 2, 20, 240)
    main.polygon(*curves, colour="sky", opacity=0.07)
    main.line(*curves, width=1, opacity=0.8, label="level curves of φ")
    main.points(*(part.ravel() for part in np.meshgrid(xs, ys)), colour="grey", size=2)
    _rings(main, point, model)
    main.points(*best, colour="ink", marker="star", size=8)
    main.line(*run, colour="orange", width=3, marker="circle", size=4, upto=step, visible=step > 0)
    main.handle(*point, moves=[across, up], also={"step": 0}, colour="orange", name="the point")

    readouts = {"φ": (model.value, ".12f"), "The paraboloid's least value": (model.value - model.fall, ".3f")}
    alt = (
        "Rounded level curves of φ. The elliptical level curves of a paraboloid touch them at a point, "
        "and an arrow leads to the ellipses' centre. Near the minimum the two families agree."
    )
    panels = [main, _cut(real, point, model, least)]
    return widget(panels, [step, across, up], readouts, alt=alt, name="newton_steps", play=step)


def _fit(pencil: Array, twice: int, point: Value) -> _Paraboloid:
    """Fit the paraboloid from one eigendecomposition."""
    values, U = eigenpairs(pencil[0] + point[0] * pencil[1] + point[1] * pencil[2])
    pulls = (pencil[1:] @ U[:, 0]) @ U
    p, E = pulls[:, 0], pulls[:, twice:]
    H = 2 * (E / (values[0] - values[twice:])) @ E.T
    step = (H[::-1, ::-1] * np.array([[-1, 1], [1, -1]])) @ p / (H[0, 0] * H[1, 1] - H[0, 1] ** 2)
    return _Paraboloid(values[0], step, -(p @ step) / 2, H)


def _rings(panel: Panel, point: Value, model: _Paraboloid) -> None:
    """Draw the paraboloid's level curve through the point, two within it, and the step to their centre."""
    curvatures, axes = eigenpairs(model.hessian)
    turn = np.linspace(0, 2 * np.pi, 241)
    ring = (axes * np.sqrt(2 * model.fall / curvatures)) @ np.array([np.cos(turn), np.sin(turn)])
    x, y = (point[i] + model.step[i] + np.array([[1], [2 / 3], [1 / 3]]) * ring[i] for i in (0, 1))
    panel.line(x, y, colour="orange", dash="dashed", label="of the paraboloid")
    panel.arrows(*point, *model.step, colour="orange")


def _cut(pencil: Array, point: Value, model: _Paraboloid, least: float) -> Panel:
    """Draw φ and the paraboloid along the line of the step."""
    length = np.hypot(*model.step)
    d, s = where(length > 1e-12, model.step / length, [1, 0]), np.linspace(-1, 6, 71)
    x, y = ((point[i] + s * d[i])[:, None, None] for i in (0, 1))
    top = eigenvalues(pencil[0] + x * pencil[1] + y * pencil[2])[:, 0]
    parabola = model.value + (d @ (model.hessian @ d)) * s * (s / 2 - length)
    limits = (least - 1.5, least + 5.2)
    cut = Panel("Along the arrow", xlabel="distance", xlim=(-1, 6), ylim=limits, height=400, share=1.7)
    cut.line(s, top, width=3)
    cut.line(s, parabola, colour="orange", dash="dashed")
    k = ((top < limits[1] - 0.6) * s).argmax()  # the last point that is well inside the frame
    cut.text(s[0] + 0.1 * k, top[k], "φ  ", colour="blue", anchor="left", size=16)
    cut.points(length, model.value - model.fall, colour="orange", marker="square", hollow=True)
    cut.points(0, model.value, colour="orange")
    beyond = fmt("vertex at {:.1f} →", length)
    cut.text(-1, limits[0] + 0.3, beyond, anchor="right", size=13, visible=length > 6)
    return cut


def _run(problem: SDP, x: float, y: float) -> Array:
    """Return the iterates from one start; a finished run stands still."""
    history = solve(problem, "newton-simple", y0=[x, 0, y], tol=1e-12, max_iter=_STEPS).history
    return _differences(history.column("y"))[np.minimum(np.arange(_STEPS + 1), len(history) - 1)]


def _differences(y: Array) -> Array:
    return np.asarray(y[..., [0, 2]] - y[..., [1]])


def _checked(problem: SDP) -> SDP:
    if not isinstance(problem, SDP):
        raise TypeError(f"problem must be an SDP, not {type(problem).__name__}")
    units = [np.diag(row) for row in np.eye(3)]
    same = problem.m == problem.n == 3 and np.array_equal([A.toarray() for A in problem.A], units)
    if not (same and problem.sense == "max" and np.all(problem.b == 1)):
        raise ValueError("problem must come from examples.unit_diagonal, and have the order 3")
    return problem

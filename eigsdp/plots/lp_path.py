"""Pictures of a linear program with two dual variables, whose feasible y form a polygon."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.optimize import linprog
from scipy.spatial import HalfspaceIntersection

from eigsdp.core.linear import LP
from eigsdp.interior.lp.steps import predictor_corrector, step_size
from eigsdp.interior.lp_systems import newton_system
from eigsdp.linalg.types import Array
from eigsdp.plots.style import COLOURS, Figure, figure, styled
from eigsdp.plots.tracing import central_points


def hexagon() -> LP:
    """Return the program whose dual maximizes y₁ + 3y₂ over a hexagon. The answer is 13, at (4, 3)."""
    A = [[-1, 0, 1, 1, -1, -1], [0, -1, -1, 1, 4, 1]]
    return LP(A, [1, 3], [0, 0, 4, 7, 8, 1], name="hexagon")


def corners(problem: LP) -> Array:
    """Return the vertices of the polygon A*y ≤ c, in order around it."""
    if not isinstance(problem, LP) or problem.m != 2:
        raise ValueError("the problem must be an LP with two equations, so that y lies in a plane")
    normals, c = problem.A.T.toarray(), problem.c
    lengths = np.linalg.norm(normals, axis=1)
    angles = np.sort(np.arctan2(*normals[lengths > 0].T))
    if np.diff(np.r_[angles, angles[:1] + 2 * np.pi]).max(initial=0) >= np.pi - 1e-12 or not angles.size:
        raise ValueError("the polygon A*y ≤ c must be bounded")
    disc = linprog([0, 0, -1], A_ub=np.c_[normals, lengths], b_ub=c, bounds=(None, None))
    if disc.status != 0 or disc.x[2] <= 0 or (c[lengths == 0] <= 0).any():
        raise ValueError("some y must satisfy A*y < c strictly")
    vertices = HalfspaceIntersection(np.c_[normals, -c][lengths > 0], disc.x[:2]).intersections
    return vertices[np.argsort(np.arctan2(*(vertices - disc.x[:2]).T))]


def _backdrop(ax: Any, problem: LP) -> None:
    ax.fill(*corners(problem).T, facecolor=COLOURS["sky"] + "22", edgecolor=COLOURS["blue"])
    path = central_points(problem, np.r_[np.geomspace(300, 0.2, 55), 1e-2, 1e-4])[1]
    ax.plot(*path.T, color=COLOURS["green"], label="central path")
    ax.set(xlabel="$y_1$", ylabel="$y_2$", aspect="equal")
    ax.grid(False)


@styled
def barriers(problem: LP, mus: tuple[float, ...] = (10, 1, 0.2)) -> Figure:
    """Draw the contours of ⟨b, y⟩ + μ Σ log s and its maximizer, in one panel for each μ."""
    vertices = corners(problem)
    grid = np.meshgrid(*np.linspace(vertices.min(axis=0), vertices.max(axis=0), 160).T)
    y = np.stack(grid, axis=-1)
    logs = np.ma.log(problem.c - y @ problem.A.toarray()).filled(-1e3).sum(axis=-1)
    fig, axes = figure(1, len(mus), height=2.0, sharey=True, squeeze=False)
    for ax, mu, centre in zip(axes[0], mus, central_points(problem, mus)[1], strict=True):
        _backdrop(ax, problem)
        values = y @ problem.b / mu + logs
        drops = [0.2, 0.7, 1.5, 3, 6, 12, 24] if mu < 1 else [0.2, 0.7, 1.5, 3, 6]
        ax.contour(*grid, values.max() - values, drops, colors=COLOURS["grey"], linewidths=0.6)
        ax.plot(*centre, "o", color=COLOURS["green"])
        ax.set_title(rf"$\mu={mu:g}$")
        ax.label_outer()
    return fig


@styled
def runs(problem: LP, histories: dict[str, Any]) -> Figure:
    """Draw the y of each labelled history over the polygon and its central path."""
    fig, ax = figure()
    _backdrop(ax, problem)
    looks = [("orange", "o--"), ("purple", "s-."), ("blue", "^:"), ("grey", "D--")]
    for k, (label, history) in enumerate(histories.items()):
        colour, style = looks[k % len(looks)]
        ax.plot(*history.column("y").T, style, color=COLOURS[colour], label=label, linewidth=1.4)
    fig.legend(loc="outside right center")
    return fig


@styled
def correction(problem: LP, mu: float) -> Figure:
    """Draw Mehrotra's predictor and corrected direction from the central point for μ."""
    x, y, s = (part[0] for part in central_points(problem, [mu]))
    fig, ax = figure()
    _backdrop(ax, problem)
    system, zeros = newton_system(problem.A), (np.zeros(problem.m), np.zeros(problem.n))
    system.factor(x, s)
    for label, (_, dy, ds), colour, style in [
        ("predictor", system.solve(*zeros, -x * s), "grey", "o--"),
        ("corrected", predictor_corrector(system, *zeros)[0], "orange", "s-."),
    ]:
        ends = np.array([y, y + step_size(s, ds) * dy])
        ax.plot(*ends.T, style, color=COLOURS[colour], label=label, markevery=[1])
    ax.plot(*y, "o", color=COLOURS["ink"], label="start")
    best = max(corners(problem), key=lambda vertex: vertex @ problem.b)
    middle, reach = (y + best) / 2, 0.6 * abs(best - y).max() * np.array([-1, 1])
    ax.set(xlim=middle[0] + 1.3 * reach, ylim=middle[1] + reach)
    fig.legend(loc="outside right center")
    return fig

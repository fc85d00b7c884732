"""Figures on semidefinite matrices, cones and barriers."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes

from eigsdp.linalg.types import Array
from eigsdp.plots.style import COLOURS, DASHES, Figure, figure, styled


@styled
def region(C: Array, A: Array, path: Sequence[Array] = (), ax: Axes | None = None) -> Figure:
    """Shade the y with |y_i| ≤ 1.25 and C − y₁A₁ − y₂A₂ ⪰ 0, and draw a path or contours of λmin."""
    if len(A) != 2:
        raise ValueError(f"A must hold two matrices, one for each axis, not {len(A)}")
    if ax is None:
        _, ax = figure(width=4.6, height=3.9)
    grid = np.linspace(-1.25, 1.25, 126)
    y = np.stack(np.meshgrid(grid, grid), axis=-1)
    smallest = np.linalg.eigvalsh(C - np.tensordot(y, A, 1))[..., 0]
    ax.contourf(grid, grid, smallest, [0, np.inf], colors=COLOURS["blue"], alpha=0.15)
    ax.contour(grid, grid, smallest, [0], colors=COLOURS["blue"], linewidths=2)
    if len(path):
        ax.plot(*np.transpose(path), marker="o", markersize=4, color=COLOURS["red"], linewidth=1.3)
    else:
        lines = ax.contour(
            grid, grid, smallest, [-0.6, -0.3, 0.3, 0.6], colors=COLOURS["grey"], linewidths=0.9
        )
        ax.clabel(lines, fontsize=9)
    ax.set(xlabel="$y_1$", ylabel="$y_2$", aspect="equal", xticks=[-1, 0, 1], yticks=[-1, 0, 1])
    return ax.figure  # type: ignore[return-value]


@styled
def forms() -> Figure:
    """Draw the contours of v*Mv for a definite, a semidefinite and an indefinite M."""
    fig, axes = figure(1, 3, height=2.6, sharey=True)
    grid = np.linspace(-1, 1, 81)
    u, v = np.meshgrid(grid, grid)
    for ax, z in zip(axes, (0.5, 1.0, 2.0), strict=True):
        form = u * u + 2 * z * u * v + v * v
        ax.contour(u, v, form, [0.05, 0.2, 0.45, 0.8, 1.25], colors=COLOURS["blue"], linewidths=1)
        if z > 1:
            ax.contourf(u, v, form, [-9, 0], colors=COLOURS["red"], alpha=0.15)
            ax.contour(u, v, form, [-1.25, -0.8, -0.45, -0.2], colors=COLOURS["red"], linewidths=1)
        title = f"$z={z:g}$: $\\lambda={1 + z:g},\\ {1 - z:g}$"
        ax.set(title=title, xlabel="$v_1$", aspect="equal", xticks=[-1, 0, 1], yticks=[-1, 0, 1])
        ax.grid(False)
    axes[0].set_ylabel("$v_2$")
    return fig


@styled
def walls() -> Figure:
    """Draw the cone of the semidefinite [[x, z], [z, y]], beside a cone that three of its rays generate."""
    fig, axes = figure(1, 2, height=3.2, subplot_kw={"projection": "3d"})
    for ax, rays, colour in zip(axes, (48, 3), ("blue", "green"), strict=True):
        angle = np.linspace(0, 2 * np.pi, rays + 1) + np.pi / 2
        draw_cone(ax, np.array([1 + np.cos(angle), 1 - np.cos(angle), np.sin(angle)]), colour)
        ax.set(xlabel="$x$", ylabel="$y$", zlabel="$z$", xlim=(0, 2), ylim=(0, 2), zlim=(-1, 1))
        ax.set(xticks=[0, 1, 2], yticks=[0, 1, 2], zticks=[-1, 0, 1])
        ax.view_init(18, -36)
        ax.zaxis.labelpad = 0
    return fig


def draw_cone(ax: Any, rim: Array, colour: str) -> None:
    """Draw the cone from the origin to a closed curve, whose points are the columns of `rim`."""
    x, y, z = np.array([[0], [1]]) * rim[:, None, :]
    ax.plot_surface(x, y, z, color=COLOURS[colour], alpha=0.2, shade=False, edgecolor=COLOURS[colour], lw=0.6)
    ax.plot(*rim, color=COLOURS[colour])
    ax.set_box_aspect((1, 1, 0.9), zoom=0.85)
    for axis in (ax.xaxis, ax.yaxis, ax.zaxis):
        axis.pane.set_visible(False)


@styled
def central_path(C: Array, A: Array, path: Sequence[Array]) -> Figure:
    """Draw x − μ log x for three values of μ, beside a path in the region of `region`."""
    fig, (left, right) = figure(1, 2, height=3.3)
    x = np.geomspace(1e-9, 2, 400)
    for mu, dash in zip((1, 0.3, 0.05), DASHES, strict=False):
        (line,) = left.plot(x, x - mu * np.log(x), linestyle=dash, label=rf"$\mu={mu}$")
        left.plot(mu, mu - mu * np.log(mu), "o", color=line.get_color())
    left.set(xlabel="$x$", ylabel=r"$x-\mu\,\log x$", ylim=(0, 2.5))
    left.legend(loc="lower right")
    region(C, A, path, right)
    return fig

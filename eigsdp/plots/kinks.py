"""Figures of a function φ with a crease, and of runs that try to follow it."""

from __future__ import annotations

from collections.abc import Callable, Mapping

import numpy as np
from matplotlib.axes import Axes

from eigsdp.core.history import History
from eigsdp.linalg.types import Array
from eigsdp.plots.general import convergence
from eigsdp.plots.style import COLOURS, Figure, figure, styled

#: A Hermitian matrix that is an affine function of two numbers.
Family = Callable[[float, float], Array]

_Y1, _Y2 = np.linspace(-0.32, 0.12, 111), np.linspace(-0.08, 0.66, 112)


@styled
def valley(M: Family, crease: Array, best: Array) -> Figure:
    """Draw the level curves of λmax(M(y₁, y₂)), and the top two eigenvalues on a line through its minimizer.

    Parameters
    ----------
    M
        The matrix, as an affine function of y₁ and y₂.
    crease
        Two rows: the coordinates of points at which λmax is double.
    best
        The minimizer.
    """
    fig, (left, right) = figure(1, 2, height=3.3, gridspec_kw={"wspace": 0.1})
    _landscape(left, M, crease, best)
    left.axhline(best[1], color=COLOURS["blue"], linewidth=1)
    values = np.linalg.eigvalsh([M(y1, best[1]) for y1 in _Y1])
    right.plot(_Y1, values[:, -1], color=COLOURS["blue"], label=r"$\lambda_1=\varphi$")
    right.plot(_Y1, values[:, -2], color=COLOURS["grey"], linestyle="--", label=r"$\lambda_2$")
    right.set(xlabel="$y_1$", ylabel=f"eigenvalue at $y_2={best[1]:g}$")
    right.legend()
    return fig


@styled
def descent(M: Family, crease: Array, best: Array, history: History, errors: Mapping[str, Array]) -> Figure:
    """Draw the path of a run over the level curves of `valley`, beside the errors of several runs."""
    fig, (left, right) = figure(1, 2, height=3.5, width_ratios=[2, 3])
    _landscape(left, M, crease, best)
    left.plot(
        *history.column("point")[:, :2].T, color=COLOURS["orange"], marker="s", markersize=3.5, linewidth=1.2
    )
    convergence(errors, ylabel=r"error in $\varphi$", ax=right, ylim=(1e-12, 1e2))
    return fig


@styled
def progress(histories: Mapping[str, History], optimum: float) -> Figure:
    """Plot the relative error of the objective and the length of each step, for runs on one problem."""
    fig, (left, right) = figure(1, 2, height=3.2)
    convergence(
        {name: run.column("objective") / optimum - 1 for name, run in histories.items()},
        ylabel=r"relative error in $\varphi$",
        ax=left,
    )
    convergence(
        {name: run.column("distance") for name, run in histories.items()},
        ylabel="length of the step",
        ax=right,
    )
    right.get_legend().remove()
    return fig


def _landscape(ax: Axes, M: Family, crease: Array, best: Array) -> None:
    C = M(0, 0)
    grid = C + _Y1[:, None, None] * (M(1, 0) - C) + _Y2[:, None, None, None] * (M(0, 1) - C)
    top = np.linalg.eigvalsh(grid)[..., -1]
    levels = top.min() + np.ptp(top) * np.geomspace(0.004, 0.8, 11)
    ax.contour(_Y1, _Y2, top, levels, colors=COLOURS["grey"], linewidths=0.7, linestyles="solid")
    ax.plot(*crease, color=COLOURS["green"], linestyle="--")
    ax.plot(*best, color=COLOURS["ink"], marker="*", markersize=11, zorder=3)
    ax.set(xlabel="$y_1$", ylabel="$y_2$", xlim=_Y1[[0, -1]], ylim=_Y2[[0, -1]])
    ax.grid(False)

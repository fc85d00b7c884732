"""Figures of the second-order method: its model, and the multiplier that finds the multiplicity."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from eigsdp.core.history import History
from eigsdp.linalg.types import Array
from eigsdp.plots.style import COLOURS, Figure, figure, styled


@styled
def landscapes(y1: Array, y2: Array, heights: Mapping[str, Array]) -> Figure:
    """Draw the same level curves of several functions, each given with one row for each y₂.

    A circle marks the origin, and a star the lowest point unless that lies on the border.
    """
    fig, axes = figure(1, len(heights), height=3.0, sharey=True, squeeze=False)
    first = next(iter(heights.values()))
    levels = first.min() + np.ptp(first) * np.linspace(-0.19, 0.81, 26)
    for ax, (title, height) in zip(axes[0], heights.items(), strict=True):
        ax.contour(y1, y2, height, levels, colors=COLOURS["grey"], linewidths=0.7, linestyles="solid")
        ax.plot(0, 0, "o", color=COLOURS["blue"])
        i, j = np.unravel_index(height.argmin(), height.shape)
        if 0 < i < len(y2) - 1 and 0 < j < len(y1) - 1:
            ax.plot(y1[j], y2[i], "*", color=COLOURS["ink"], markersize=11)
        ax.set(title=title, xlabel="$y_1$")
        ax.grid(False)
    axes[0, 0].set_ylabel("$y_2$")
    return fig


@styled
def weights(history: History) -> Figure:
    """Draw the eigenvalues of W in each step of a second-order run, as a stack of bars."""
    fig, ax = figure(height=3.0)
    for step in list(history)[1:]:
        heavy = step["weights"][: step["rank"]]
        colours = [COLOURS[("blue", "sky")[j % 2]] for j in range(heavy.size)]
        ax.bar(step.iteration, heavy, bottom=np.cumsum(heavy) - heavy, color=colours, edgecolor="white")
        ax.text(step.iteration, 1.03, f"{step['rank']} of {step['columns']}", ha="center", fontsize=10)
    ax.set(xlabel="iteration", ylabel="eigenvalues of $W$", ylim=(0, 1.12), xticks=range(1, len(history)))
    ax.grid(False)
    return fig

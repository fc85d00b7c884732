"""Figures on eigensolvers: the matrices of the QR method, and the Ritz values of Lanczos."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from eigsdp.linalg.estimates import Estimate
from eigsdp.linalg.types import Array
from eigsdp.plots.style import COLOURS, Figure, figure, styled


@styled
def matrices(runs: Mapping[str, Sequence[Array]], steps: Sequence[int]) -> Figure:
    """Draw the size of the entries of each run's matrices at these steps, a run to a row."""
    fig, axes = figure(len(runs), len(steps), height=1.7 * len(runs), squeeze=False)
    for row, (name, run) in zip(axes, runs.items(), strict=True):
        for ax, k in zip(row, steps, strict=True):
            digits = np.log10(np.maximum(abs(run[min(k, len(run) - 1)]), 1e-12))
            image = ax.imshow(digits, vmin=-12, vmax=1, cmap="Blues")
            ax.set(xticks=[], yticks=[], title=f"step {k}")
            ax.spines[:].set_visible(True)
        row[0].set_ylabel(name)
    fig.colorbar(image, ax=axes, label=r"$\log_{10}$ of the entry's size", ticks=[0, -4, -8, -12])
    return fig


@styled
def ritz_values(runs: Mapping[str, Sequence[Estimate]], eigenvalues: Array) -> Figure:
    """Draw each run's Ritz values against the step, over lines at the eigenvalues."""
    fig, axes = figure(1, len(runs), height=3.2, squeeze=False, sharey=True)
    for ax, (name, run) in zip(axes[0], runs.items(), strict=True):
        for value in eigenvalues:
            ax.axhline(value, color=COLOURS["grey"], linewidth=0.8)
        for i, (colour, marker) in enumerate([("blue", "o"), ("orange", "x"), ("green", "+")]):
            points = [(e.products, e.values[i]) for e in run if len(e.values) > i]
            x, y = np.reshape(points, (-1, 2)).T
            ax.plot(x, y, marker, color=COLOURS[colour], markersize=4, label=rf"$\theta_{i + 1}$")
        ax.set(xlabel="step $j$", title=name)
        ax.grid(False)
    axes[0, 0].set_ylabel("Ritz value")
    axes[0, 0].legend(loc="lower right")
    return fig

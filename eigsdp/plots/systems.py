"""Pictures of the linear algebra of a step: condition numbers, fill-in and conjugate gradients."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from matplotlib.colors import ListedColormap
from scipy import sparse

from eigsdp.linalg.ordering import factor_pattern
from eigsdp.linalg.types import Matrix
from eigsdp.plots.general import lines
from eigsdp.plots.style import COLOURS, Figure, figure, styled


@styled
def along_path(mu: Any, curves: Mapping[str, Any], ylabel: str = "", **options: Any) -> Figure:
    """Plot labelled curves on logarithmic axes, with μ falling from left to right as it does in a run.

    The options are those of `eigsdp.plots.lines`.
    """
    limits = 2 * float(np.max(mu)), float(np.min(mu)) / 2
    return lines(mu, curves, xlabel=r"$\mu$", ylabel=ylabel, logx=True, logy=True, xlim=limits, **options)


@styled
def fill(K: Matrix, orders: Mapping[str, Any]) -> Figure:
    """Draw the Cholesky factor of K for each labelled order: entries of K in blue, fill-in in orange."""
    K = sparse.csr_array(K)
    fig, axes = figure(1, len(orders), height=2.7)
    colours = ListedColormap([COLOURS["orange"], COLOURS["blue"]])
    for ax, (name, order) in zip(np.atleast_1d(axes), orders.items(), strict=True):
        L = factor_pattern(K, order)
        original = K[order][:, order].toarray() != 0
        ax.imshow(np.where(L.toarray(), original, np.nan), cmap=colours, vmin=0, vmax=1, interpolation="none")
        ax.set(title=name, xlabel=f"{L.nnz} nonzeros", xticks=[], yticks=[])
        ax.grid(False)
    return fig

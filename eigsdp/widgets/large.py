"""The factor V of a max-cut relaxation: how many columns it needs, and how it is rounded to a cut."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy import sparse

from eigsdp.api import solve
from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.core.types import Array
from eigsdp.examples import cut_weight, max_cut, random_graph
from eigsdp.examples.adjacency import adjacency
from eigsdp.widgets.layer import Panel, Slider, Widget, lookup, where, widget

_MOST_NODES = 300
#: A relative gap below this counts as closed.
_CLOSED = 1e-5


def rank_and_bound(weights: Any = None, max_rank: int = 8) -> Widget:
    """Fix the number of columns of V, and see what is left of the gap and which eigenvalues cause it.

    Parameters
    ----------
    weights : matrix, data frame or graph, optional
        As for `max_cut`, with 3 to 300 nodes. The default has 150 nodes and 450 edges.
    max_rank : int
        The slider runs from 2 to this rank, which is at least 3.

    Returns
    -------
    Widget
        With the control ``r``.
    """
    problem = _relaxation(random_graph(150, 450) if weights is None else weights)
    ranks = range(2, min(inputs.count(max_rank, "max_rank", 3), problem.n) + 1)
    shown = min(ranks[-1] + 6, problem.n)
    values, spectra = np.empty(len(ranks)), np.empty((len(ranks), shown))
    for i, rank in enumerate(ranks):
        V = solve(problem, "low-rank", rank=rank, max_rank=rank, tol=_CLOSED / 10, max_iter=15).factor
        assert V is not None
        y = np.sum(V * (problem.C @ V), axis=1)
        values[i], spectra[i] = y.sum(), np.linalg.eigvalsh(problem.C.toarray() - np.diag(y))[::-1][:shown]
    bounds = values + problem.n * spectra[:, 0]
    scale = max(np.abs(values).max(), 1.0)
    above = spectra > _CLOSED * scale / problem.n

    r = Slider("r", "columns r", ranks, 2)
    value, bound = lookup(values, r), lookup(bounds, r)
    left = Panel("The two bounds", xlabel="columns r", ylabel="objective", xticks=list(ranks), drag_x=r)
    left.line(np.array(ranks), bounds, colour="orange", dash="dashed", marker="square", label="φ(y)")
    left.line(np.array(ranks), values, colour="blue", marker="circle", label="⟨C, VV*⟩")
    left.line([r, r], [value, bound], colour="ink", marker="circle", size=5)
    right = Panel("Top eigenvalues of M(y)", xlabel="index j", ylabel="λ_{j}")
    index = np.arange(1, shown + 1)
    right.hline(0, colour="grey", width=1)
    right.points(index, lookup(np.where(above, np.nan, spectra), r), colour="blue", label="zero or below")
    positive = lookup(np.where(above, spectra, np.nan), r)
    right.points(index, positive, colour="orange", marker="triangle", size=6, label="positive")
    readouts = {
        "⟨C, VV*⟩": (value, ".2f"),
        "φ(y)": (bound, ".2f"),
        "Positive eigenvalues": (lookup(above.sum(axis=1), r), "d"),
    }
    alt = (
        "A lower and an upper bound that meet as the number of columns grows. Beside them the top "
        "eigenvalues, of which fewer and fewer are positive."
    )
    return widget([left, right], [r], readouts, alt=alt)


def hyperplane_rounding(weights: Any = None) -> Widget:
    """Turn a hyperplane through the vectors of a max-cut relaxation, and weigh the cut that it makes.

    The normal turns in the plane of the two leading principal axes of the vectors. A node's side then depends
    only on the projection of its vector on that plane, which is what the picture shows.

    Parameters
    ----------
    weights : matrix, data frame or graph, optional
        As for `max_cut`, with 3 to 300 nodes. The default has 24 nodes and 48 edges.

    Returns
    -------
    Widget
        With the control ``angle``, the direction of the normal in degrees.
    """
    weights = random_graph(24, 48, seed=1) if weights is None else adjacency(weights)
    result = solve(_relaxation(weights), "interior-point")
    V = _principal_plane(result.X)
    degrees = np.arange(181)
    turns = np.radians(degrees)
    cuts = np.where(np.column_stack([np.cos(turns), np.sin(turns)]) @ V.T >= 0, 1, -1)
    totals = cut_weight(weights, cuts)

    angle = Slider("angle", "normal, in degrees", range(181), 90)
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    side = c * V[:, 0] + s * V[:, 1] >= 0
    ends = np.column_stack(sparse.triu(weights, 1).nonzero())
    x, y = V[ends, 0], V[ends, 1]
    parted = (c * x[:, :1] + s * y[:, :1] >= 0) != (c * x[:, 1:] + s * y[:, 1:] >= 0)

    box = (-1.2, 1.2)
    left = Panel("The rows of V, projected", xlim=box, ylim=box, equal=True, axes=False)
    left.line(x, y, colour="grey", width=0.8, opacity=0.6)
    left.line(where(parted, np.nan, x), y, colour="purple", width=2.5, label="edge not cut")
    left.line([1.15 * s, -1.15 * s], [-1.15 * c, 1.15 * c], colour="ink", dash="dashed", label="hyperplane")
    left.points(where(side, V[:, 0], np.nan), V[:, 1], colour="blue")
    left.points(where(side, np.nan, V[:, 0]), V[:, 1], colour="orange", marker="square")
    ticks = [0, 45, 90, 135, 180]
    right = Panel("Weight of the cut", xlabel="normal, in degrees", xticks=ticks, drag_x=angle)
    right.line(degrees, totals, colour="blue")
    right.line([0, 180], [result.objective] * 2, colour="orange", dash="dashed", label="bound")
    right.points(angle, lookup(totals, angle), colour="ink")
    readouts = {"Cut": (lookup(totals, angle), ".4g"), "Bound": f"{result.objective:.2f}"}
    alt = (
        "The nodes of a graph in a disc, parted by a line through the centre that crosses most edges. "
        "Beside them the weight of the cut against the angle of the line, a staircase below the bound."
    )
    return widget([left, right], [angle], readouts, alt=alt)


def _relaxation(weights: Any) -> SDP:
    problem = max_cut(weights)
    if not 3 <= problem.n <= _MOST_NODES:
        raise ValueError(f"weights must describe a graph of 3 to {_MOST_NODES} nodes, not {problem.n}")
    if not problem.C.count_nonzero():
        raise ValueError("weights must describe a graph with at least one edge")
    return problem


def _principal_plane(X: Any) -> Array:
    """Return the two leading columns of a factor of X, each with its largest entry positive."""
    values, U = np.linalg.eigh(X)
    V = U[:, :-3:-1] * np.sqrt(values[:-3:-1].clip(0))
    return V * np.sign(V[np.abs(V).argmax(axis=0), [0, 1]])

"""Figures on the subspace method: the rounds of one search, replayed from a run."""

from __future__ import annotations

import numpy as np

from eigsdp.core.problem import SDP
from eigsdp.core.result import Result
from eigsdp.linalg.hermitian import eigh_descending
from eigsdp.plots.style import COLOURS, Figure, figure, styled
from eigsdp.spectral.objective import matrix
from eigsdp.spectral.subspace_search import compress, search_in_subspace


@styled
def rounds(result: Result, iteration: int) -> Figure:
    """Draw the first three rounds of the search that led to an iterate of a small run of `subspace`."""
    history, problem = result.history, result.problem
    if not isinstance(problem, SDP):
        raise TypeError("result must come from solving an SDP")
    if not 0 < iteration < len(history) or history[iteration].get("extensions") is None:
        raise ValueError(f"iteration {iteration} of this run was not reached by a search in a subspace")
    y, step = history[iteration - 1].point, history[iteration]
    d, a = (step.point - y) / step["t"], history[iteration - 1]["a"]
    M = matrix(problem, y).toarray()
    F = problem.sign * (problem.b @ d / a * np.eye(problem.n) - problem.A.adjoint(d).toarray())
    values, U = eigh_descending(M)
    shown = search_in_subspace(M, F, U[:, : step["dimension"]])[:3]
    M = M - values[0] * np.eye(problem.n)
    finite = [r for r in shown if r.t < np.inf]
    t = np.linspace(0, 1.25 * max([step["t"], *(r.t for r in finite)]), 101)
    full = a * np.linalg.eigvalsh(M + t[:, None, None] * F)
    fall = -full[:, -1].min()
    high = max([fall, *(a * (r.found - values[0]) for r in finite)]) + fall

    fig, axes = figure(1, len(shown), height=3.4, sharey=True, squeeze=False)
    for ax, r in zip(axes[0], shown, strict=True):
        seen = a * np.linalg.eigvalsh(compress(M, r.P) + t[:, None, None] * compress(F, r.P))
        ax.plot(t, full[:, :-1], color=COLOURS["grey"], linewidth=0.8)
        ax.plot(t, full[:, -1], color=COLOURS["blue"], linewidth=2.8, label="true")
        ax.plot(t, seen[:, :-1], "--", color=COLOURS["orange"], linewidth=1)
        ax.plot(t, seen[:, -1], "--", color=COLOURS["orange"], linewidth=2.2, label="projected")
        promised, found = a * (r.promised - values[0]), a * (r.found - values[0])
        ax.plot(r.t, promised, "s", color=COLOURS["ink"], fillstyle="none", markersize=8, label="promised")
        ax.plot(r.t, found, "D", color=COLOURS["ink"], markersize=5, label="found")
        title = f"{r.P.shape[1]} vectors: {r.failure or 'accepted'}"
        ax.set(title=title, xlabel="$t$", xlim=(0, t[-1]), ylim=(-4 * fall, high))
    axes[0, 0].set_ylabel(r"change in $\varphi$")
    fig.legend(*ax.get_legend_handles_labels(), loc="outside lower center", ncols=4)
    return fig

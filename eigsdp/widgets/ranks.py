"""The eigenvalues of X and S along a run, in which X loses nearly all of its rank."""

from __future__ import annotations

import numpy as np

from eigsdp.api import solve
from eigsdp.core.history import Step
from eigsdp.core.problem import SDP
from eigsdp.widgets.layer import Panel, Slider, Widget, lookup, widget

_MOST_ORDER, _CORNER = 200, 16


def shared_eigenvectors(problem: SDP | None = None) -> Widget:
    """Follow an interior-point run, and see how few eigenvalues of X outlast it.

    The largest eigenvalue of X is paired with the smallest of S, and so on. On the central path each pair
    shares an eigenvector. The run has σ = 1/2, and so stays close to that path. It is shown from
    its first feasible iterate.

    Parameters
    ----------
    problem : SDP, optional
        With an optimum, and of order 200 or less. The default has order 100, unit trace and five random
        constraints.

    Returns
    -------
    Widget
        With the control ``k``, the iteration.
    """
    steps = _feasible_steps(_random_problem() if problem is None else problem)
    X, S = (np.array([step[name] for step in steps]) for name in "XS")
    n, numbers = X.shape[1], [step.iteration for step in steps]
    of_X, of_S = np.linalg.eigvalsh(X)[:, ::-1], np.linalg.eigvalsh(S)
    k = Slider("k", "iteration", numbers, numbers[len(steps) // 4])
    x, s, places = lookup(of_X, k), lookup(of_S, k), np.arange(1, n + 1)

    both = np.abs([of_X, of_S])
    main = Panel(
        xlabel="eigenvector",
        ylabel="eigenvalue",
        xlim=(0.5 - 0.02 * n, n + 0.5),
        ylim=(both.min() / 5, both.max() * 5),
        logy=True,
        height=360,
        share=3.4,
    )
    main.bars(places, x, colour="sky", width=0.75, opacity=0.6)
    main.bars(1, x[0], colour="blue", width=0.9)
    main.points(1, x[0], colour="blue", size=4)
    main.points(places, s, colour="grey", size=2.2)
    main.points(1, s[0], colour="grey", size=4.5)
    main.text(places[4 * n // 5], s[4 * n // 5], "of S", colour="grey", anchor="above")
    main.text(places[4 * n // 5], x[4 * n // 5], "of X", colour="blue", anchor="above")
    main.handle(places[n // 2], x[n // 2], moves=k, along="y", colour="blue", name="the eigenvalues of X")

    corner = X[:, :_CORNER, :_CORNER].real
    side = Panel("A corner of X" if n > _CORNER else "X", equal=True, axes=False, height=220, share=1.6)
    shades = -corner / abs(corner).max(axis=(1, 2), keepdims=True)  # positive entries are blue
    side.heatmap(lookup(shades, k), colour="diverging", limits=(-1, 1))

    held = of_X.cumsum(axis=1) / of_X.sum(axis=1, keepdims=True)
    readouts = {
        "Share of the trace in λ_{1}": (lookup(held[:, 0], k), ".4f"),
        "Eigenvalues that hold 99% of it": (lookup(1 + (held < 0.99 - 1e-9).sum(axis=1), k), "d"),
    }
    alt = (
        "Bars for the eigenvalues of X, on a logarithmic scale, and dots for those of S. As the run goes on "
        "the bars sink, except where the eigenvalue of S sinks instead."
    )
    return widget([main, side], [k], readouts, alt=alt, name="shared_eigenvectors", play=k)


def _random_problem() -> SDP:
    G = np.random.default_rng(2).standard_normal((6, 100, 100))
    G = (G + G.transpose(0, 2, 1)) / np.sqrt(200)
    return SDP(G[0], [np.eye(100), *G[1:]], [1, 0, 0, 0, 0, 0], sense="max")


def _feasible_steps(problem: SDP) -> list[Step]:
    if not isinstance(problem, SDP):
        raise TypeError(f"problem must be an eigsdp.SDP, not {type(problem).__name__}")
    if problem.n > _MOST_ORDER:
        raise ValueError(f"this widget takes a problem of order at most {_MOST_ORDER}, not {problem.n}")
    result = solve(problem, "interior-point", sigma=0.5, tol=1e-5)
    if result.status not in ("optimal", "inaccurate"):
        raise ValueError(f"there is no path to follow: the solve ended with the status {result.status!r}")
    errors = [max(step.primal_infeasibility, step.dual_infeasibility) for step in result.history]
    first = next((i for i, error in enumerate(errors) if error < 1e-6), 0)
    return list(result.history)[first:]

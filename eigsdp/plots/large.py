"""Figures on large problems: how the methods compare, and how their times grow."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.ticker import NullFormatter

from eigsdp.core.result import Result
from eigsdp.plots.style import COLOURS, METHOD_COLOURS, Figure, figure, styled

_MARKERS = {
    "interior-point": "P",
    "newton-simple": "x",
    "newton": "s",
    "subspace": "v",
    "bundle": "^",
    "overton": "D",
    "second-order": "o",
    "low-rank": "*",
}


@styled
def race(results: Sequence[Result], optimum: float, floor: float = 1e-9) -> Figure:
    """Draw the relative error of each run's best bound so far, against iterations and against time.

    The runs must maximize. A curve ends where it reaches `floor`.
    """
    fig, (left, right) = figure(1, 2, height=3.8, sharey=True)
    for result in results:
        history = result.history
        bounds = np.where(history.column("dual_infeasibility") <= floor, history.column("objective"), np.nan)
        errors = np.maximum((np.fmin.accumulate(bounds) - optimum) / abs(optimum), floor)
        errors[1:][errors[:-1] <= floor] = np.nan
        look = _look(result.method) | {"markevery": 1 + len(errors) // 14}
        left.semilogy(errors, label=result.method, **look)
        right.loglog(history.column("seconds")[1:], errors[1:], **look)
    left.set(xlabel="iteration", ylabel="relative error of the bound", ylim=(floor / 3, 3))
    right.set(xlabel="seconds")
    fig.legend(loc="outside upper center", ncols=4, columnspacing=1)
    return fig


@styled
def growth(results: Sequence[Result], size: str = "n") -> Figure:
    """Draw the time of each run against the size "n" or "m" of its problem.

    A run that did not end optimal is ringed, since its time is only a lower bound.
    """
    if size not in ("n", "m"):
        raise ValueError(f'size must be "n" or "m", not {size!r}')
    fig, ax = figure(height=3.4)
    sizes = np.array([getattr(result.problem, size) for result in results])
    seconds = np.array([result.seconds for result in results])
    for method in dict.fromkeys(result.method for result in results):
        own = [result.method == method for result in results]
        ax.loglog(sizes[own], seconds[own], label=method, **_look(method))
    if any(short := [result.status != "optimal" for result in results]):
        ring = {"markersize": 13, "fillstyle": "none", "color": COLOURS["grey"]}
        ax.plot(sizes[short], seconds[short], "o", label="unfinished", **ring)
    ax.set_xticks(np.unique(sizes), [f"{value:,}" for value in np.unique(sizes)])
    ax.xaxis.set_minor_formatter(NullFormatter())
    ax.set(xlabel="order $n$" if size == "n" else "constraints $m$", ylabel="seconds")
    fig.legend(loc="outside upper center", ncols=4, columnspacing=1)
    return fig


def _look(method: str) -> dict[str, Any]:
    colour, marker = METHOD_COLOURS.get(method, "grey"), _MARKERS.get(method, ".")
    return {"color": COLOURS[colour], "marker": marker, "markersize": 8 if marker == "*" else 5}

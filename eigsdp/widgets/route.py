"""A shortest path that the primal-dual method finds while its linear systems become singular."""

from __future__ import annotations

from typing import Any

import numpy as np
from scipy.linalg import svdvals

from eigsdp.api import solve
from eigsdp.core import inputs
from eigsdp.core.linear import LP
from eigsdp.examples.networks import grid_flow
from eigsdp.linalg.types import Array
from eigsdp.widgets.layer import Panel, Slider, Value, Widget, lookup, widget

_LONGEST_SIDE = 6


def shortest_path(side: int = 4, costs: Any = None) -> Widget:
    """Move the goal of a shortest path, and replay the run of the primal-dual method that finds it.

    Parameters
    ----------
    side : int
        The number of towns along a side of the grid, from 2 to 6.
    costs : vector, optional
        A positive cost for each road, in the order of the variables of `eigsdp.examples.grid_flow`.

    Returns
    -------
    Widget
        With the controls ``k``, the iteration, and ``goal``. Towns are numbered row by row from the depot, 0.
    """
    if inputs.count(side, "side", 2) > _LONGEST_SIDE:
        raise ValueError(f"side must be at most {_LONGEST_SIDE}, not {side}")
    grid = grid_flow(side)
    costs = grid.c if costs is None else inputs.vector(costs, "costs", grid.n)
    if costs.min() <= 0:
        raise ValueError("costs must be positive")
    runs = [_run(LP(grid.A, demand, costs)) for demand in np.eye(grid.m)]
    count = max(map(len, runs))
    table = np.array(
        [np.pad(run, ((0, count - len(run)), (0, 0)), "edge") for run in runs]
    )  # short runs wait

    k = Slider("k", "iteration", range(count), count - 1)
    goal = Slider("goal", "goal", range(1, grid.m + 1), grid.m)
    now = lookup(table, goal, k)
    step, kappa, error, loads = now[0], now[1], now[2], now[3:]

    main = road_map(grid, loads, height=380, share=3)
    A = grid.A.toarray()[:, : grid.n // 2]  # the roads that run right or down
    x, y = towns(side).T @ abs(np.vstack([A.sum(axis=0), A])) / 2
    prices = [f"{cost:#.3g}" for cost in costs[: grid.n // 2]]
    main.text(x + 0.2 * (x % 1 == 0), y + 0.11 * (y % 1 == 0), prices, colour="grey", size=12)
    x, y = lookup(towns(side)[1:], goal)
    main.text(x + 0.3, y - 0.26, "goal", colour="purple")
    main.handle(x, y, moves=goal, colour="purple", size=8, name="the goal")

    ticks = {10.0**p: f"10^{{{p}}}".replace("-", "−") if p else "1" for p in (-8, 0, 8, 16)}
    chart = Panel(xlabel="iteration", logy=True, ylim=(1e-12, 1e24), yticks=ticks, height=350, share=2)
    steps, kappas, errors = lookup(table[:, :, :3].transpose(0, 2, 1), goal)
    chart.hline(1e16, colour="red")
    chart.text(0, 3e17, "no digit left?", colour="red", anchor="right", size=13)
    chart.line(
        steps, kappas, colour="blue", width=2.5, marker="circle", size=2, upto=k, label="condition number"
    )
    chart.line(steps, errors, colour="orange", width=2.5, marker="square", size=2, upto=k, label="error")
    chart.points(step, kappa, colour="blue", size=4)
    chart.handle(step, error, moves=k, along="x", colour="orange", name="the latest iterate")

    readouts = {"Condition number": (kappa, ".0e"), "Error": (error, ".0e"), "Cost": (loads @ costs, ".6f")}
    alt = (
        "A square grid of towns, in which the loads on the roads gather on one path from the depot to the "
        "goal. Beside it the condition number climbs past ten to the sixteenth while the error falls."
    )
    last = lookup([len(run) - 1 for run in runs], goal)
    return widget([main, chart], [k, goal], readouts, alt=alt, name="shortest_path", play=k, until=last)


def towns(side: int) -> Array:
    """Return the place (x, y) of each town, with the depot first, at the top left."""
    row, column = np.divmod(np.arange(side**2), side)
    return np.column_stack([column, -row]).astype(float)


def road_map(grid: LP, loads: Value, title: str = "", **layout: Any) -> Panel:
    """Draw a problem from `grid_flow`. Each road is an arrow that widens with its load, up to 1."""
    side, A = round(np.sqrt(grid.m + 1)), grid.A.toarray()
    A, places = np.vstack([-A.sum(axis=0), A]), towns(side)
    start, end = (places[ends] @ [1, 1j] for ends in (A.argmin(axis=0), A.argmax(axis=0)))
    limits: dict[str, Any] = {"xlim": (-0.4, side - 0.45), "ylim": (0.55 - side, 0.4)}
    panel = Panel(title, equal=True, axes=False, **limits, **layout)
    roads = np.column_stack([start, end])
    panel.line(roads.real, roads.imag, colour="grey", width=1)

    # Traffic keeps to the right, so the two directions of a road lie side by side.
    way = (end - start)[:, None]
    spine = start[:, None] + way * np.array([0.12, 0.12, 0.66, 0.66, 0.9])
    across = -1j * way * np.array([0, 0.075, 0.075, 0.14, 0])
    width = 1.15 * np.sqrt(np.minimum(loads, 1))[:, None]
    panel.polygon(
        spine.real + width * across.real, spine.imag + width * across.imag, colour="orange", opacity=1
    )
    panel.points(*places[1:].T, colour="blue", size=4.5)
    panel.points(0, 0, colour="ink", marker="square", size=6)
    panel.text(0, 0.28, "depot")
    return panel


def _run(lp: LP) -> Array:
    """Return a row for each iterate: its number, the condition number of ADA*, the error, and x."""
    history = solve(lp, "primal-dual", system="cholesky", scale=False, tol=1e-9).history
    A = lp.A.toarray()
    roots = np.array([svdvals(A * np.sqrt(step.x / step["s"])) for step in history])
    kappa = (roots[:, 0] / roots[:, -1]) ** 2
    return np.column_stack(
        [np.arange(len(history)), kappa, history.column("error"), [step.x for step in history]]
    )

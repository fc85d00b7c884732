"""The conditioning of the Newton system along a run, and the fill-in of an ordering."""

from typing import Any

import numpy as np
from scipy import sparse
from scipy.linalg import svdvals
from scipy.sparse.csgraph import reverse_cuthill_mckee

from eigsdp.api import solve
from eigsdp.core import inputs
from eigsdp.core.linear import LP
from eigsdp.examples.networks import grid_flow
from eigsdp.interior.lp_conditioning import condition_numbers
from eigsdp.linalg.ordering import factor_pattern, minimum_degree
from eigsdp.linalg.types import Array
from eigsdp.widgets.layer import Choice, Panel, Slider, Value, Widget, fmt, lookup, over, where, widget
from eigsdp.widgets.route import road_map

_SYSTEMS = ("complete", "augmented", "partitioned", "normal")
_MOST_VARIABLES, _MOST_VERTICES = 250, 100


def conditioning(problem: LP | None = None) -> Widget:
    """Step through a run of the primal-dual method, and watch the eigenvalues of K = ADA* move.

    Parameters
    ----------
    problem : LP, optional
        With independent rows, an optimum, and at most 250 variables. The default is a choice of two flow
        problems on one grid, the second of which is degenerate.

    Returns
    -------
    Widget
        With the controls ``k``, the iteration, and ``problem``. The readouts give the condition numbers of
        the four forms of the Newton system.
    """
    if problem is None:
        problems = {"supply every town": grid_flow(4), "supply one town": grid_flow(4, degenerate=True)}
    else:
        problems = {"yours": problem}
    runs = [_measure(lp) for lp in problems.values()]
    count = max(len(run[0]) for run in runs)
    k = Slider("k", "iteration", range(count), min(2, count - 1))
    which = Choice("problem", "problem", list(problems), next(iter(problems)))
    at = np.array([np.minimum(np.arange(count), len(run[0]) - 1) for run in runs])  # a short run waits
    mus, kappas, spectra, points = (np.array([run[i][rows] for run, rows in zip(runs, at)]) for i in range(4))
    kappa, x = lookup(kappas, which, k), lookup(points, which, k)

    main = _spectrum(spectra, at, which, k)
    if problem is None:
        side = road_map(grid_flow(4), x, "The loads x", height=270, share=1.8)
        side.text(1.5, -3.4, fmt("{:d} loads exceed 0.01", (x > 0.01).sum()), colour="orange")
    else:
        side = Panel("The iterate x", xlabel="j", ylabel="x_{j}", logy=True, height=270, share=1.8)
        side.points(np.arange(1, problem.n + 1), x, colour="orange", size=3)
    readouts: dict[str, Any] = {"μ": (lookup(mus, which, k), ".1e")}
    readouts |= {name: (kappa[i], ".1e") for i, name in enumerate(_SYSTEMS)}
    alt = (
        "The eigenvalues of ADA* against the iteration, on a logarithmic scale, beside the iterate. They "
        "rise together, unless the problem is degenerate: then some rise and the others fall."
    )
    last = lookup(at[:, -1], which)
    return widget([main, side], [k, which], readouts, alt=alt, name="conditioning", play=k, until=last)


def _spectrum(spectra: Array, at: Array, which: Choice, k: Slider) -> Panel:
    """Trace the eigenvalues as far as the reader has been, and brace their spread at iteration k."""
    step, now, last = lookup(at, which, k), lookup(spectra, which, k), max(at.max(), 1)
    limits: dict[str, Any] = {
        "xlim": (-0.02 * last, 1.36 * last),
        "ylim": (spectra.min() / 30, spectra.max() * 30),
    }
    ticks = range(0, last + 1, 1 + last // 8)
    panel = Panel(
        xlabel="iteration",
        ylabel="eigenvalues of K",
        logy=True,
        xticks=ticks,
        height=380,
        share=3.2,
        **limits,
    )
    curves = lookup(spectra.transpose(0, 2, 1), which)
    panel.line(lookup(at, which), curves, colour="blue", width=1.2, opacity=0.7, upto=k.visited(which)[1])
    panel.points(step, now, colour="blue", size=2.5)
    top, bottom = now[0], now[-1]
    brace = step + last * np.array([0.04, 0.055, 0.055, 0.04])
    panel.line(brace, [top, top, bottom, bottom], colour="ink", width=1.5)
    power = np.log10(top / bottom)
    panel.text(brace[1], np.sqrt(top * bottom), fmt("ratio 10^{{:.0f}}", power), anchor="right")
    gaps = spectra / np.roll(spectra, -1, axis=2)  # the last is at most 1
    above, is_split = lookup(gaps.argmax(axis=2) + 1, which, k), lookup(gaps.max(axis=2) > 500, which, k)
    counts = [fmt("{:d} of them", number) for number in (above, spectra.shape[2] - above)]
    panel.text(brace[1], [top, bottom], counts, colour="blue", anchor="right", size=13, visible=is_split)
    panel.handle(step, top, moves=k, along="x", colour="blue", name="the largest eigenvalue")
    return panel


def _measure(lp: LP) -> tuple[Array, Array, Array, Array]:
    """Return μ, the four condition numbers, the eigenvalues of ADA* and x at each iterate."""
    if not isinstance(lp, LP):
        raise TypeError(f"problem must be an eigsdp.LP, not {type(lp).__name__}")
    if lp.n > _MOST_VARIABLES:
        raise ValueError(f"this widget takes at most {_MOST_VARIABLES} variables, not {lp.n}")
    A = lp.A.toarray()
    if lp.m == 0 or np.linalg.matrix_rank(A) < lp.m:
        raise ValueError("A must have at least one row, and its rows must be independent")
    result = solve(lp, "primal-dual", scale=False, tol=1e-9)
    if result.status not in ("optimal", "inaccurate"):
        raise ValueError(f"there is no path to follow: the solve ended with the status {result.status!r}")
    points = [(step["x"], step["s"]) for step in result.history]
    return (
        result.history.column("mu"),
        np.array([[*condition_numbers(A, x, s).values()] for x, s in points]),
        np.array([svdvals(A * np.sqrt(x / s)) ** 2 for x, s in points]),
        np.array([x for x, _ in points]),
    )


def fill_in(K: Any = None, positions: Any = None) -> Widget:
    """Eliminate the vertices of a graph one by one, in four orders, and watch the factor fill.

    Parameters
    ----------
    K : symmetric matrix, optional
        Of order at most 100; only its pattern matters. The default is AA* for a flow on a 7 × 7 grid.
    positions : array, optional
        A row (x, y) for each vertex. By default the vertices of your matrix lie on a circle.

    Returns
    -------
    Widget
        With the controls ``k``, the number of vertices eliminated, and ``ordering``.
    """
    if K is None:
        A = grid_flow(7).A
        K = A @ A.T
        if positions is None:
            positions = [(i % 7, -(i // 7)) for i in range(1, 49)]
    K = inputs.hermitian(K, "K")
    m = K.shape[0]
    if m > _MOST_VERTICES:
        raise ValueError(f"this widget takes a matrix of order at most {_MOST_VERTICES}, not {m}")
    pattern = (K.toarray() != 0) | np.eye(m, dtype=bool)
    angles = 2 * np.pi * np.arange(m) / m
    places = np.c_[np.sin(angles), np.cos(angles)] if positions is None else np.asarray(positions, float)
    if places.shape != (m, 2) or not np.isfinite(places).all():
        raise ValueError(f"positions must be {m} rows of two finite numbers, one row for each vertex")
    orders = {
        "natural": np.arange(m),
        "random": np.random.default_rng(0).permutation(m),
        "banded": reverse_cuthill_mckee(sparse.csr_array(pattern), symmetric_mode=True),
        "minimum degree": minimum_degree(pattern),
    }
    births = {name: _births(pattern, order) for name, order in orders.items()}
    k = Slider("k", "eliminated", range(m + 1), m // 5)
    ordering = Choice("ordering", "ordering", list(orders), "natural")
    panels = [_graph(places, orders, births, ordering, k), _factor(over(ordering)(births.get), k)]
    so_far = over(ordering, k)(lambda name, step: int(((births[name] > 0) & (births[name] <= step)).sum()))
    total = over(ordering)(lambda name: int((births[name] <= m).sum()))
    readouts = {"fill-in so far": fmt("{:d}", so_far), "nonzeros of L in the end": fmt("{:d}", total)}
    alt = "A graph from which vertices are eliminated, beside the pattern of the Cholesky factor as it fills."
    return widget(panels, [k, ordering], readouts, alt=alt, name="fill_in", play=k)


def _graph(
    places: Array, orders: dict[str, Array], births: dict[str, Array], ordering: Choice, k: Slider
) -> Panel:
    """Draw the graph after k eliminations. Fill-in is bowed, so that it hides behind no other edge."""
    m = len(places)
    u, v = over(ordering)(lambda name: tuple(places[orders[name]].T))
    low, high = places.min(axis=0), places.max(axis=0)
    room = 0.07 * (high - low).max() or 1.0
    xlim, ylim = np.transpose([low - room, high + room])
    panel = Panel("The graph that is left", xlim=xlim, ylim=ylim, equal=True, axes=False, height=390, share=3)

    def edges(name: str, is_new: bool) -> Array:
        """Return the later and the earlier end of each edge, and its birth. The first is never drawn."""
        birth = births[name]
        i, j = np.nonzero(np.tril((birth <= m) & ((birth > 0) == is_new), -1))
        return np.column_stack([[0, 0, m + 1], [i, j, birth[i, j]]])

    for is_new, colour, width in (True, "orange", 1.3), (False, "blue", 2):
        tables = [edges(name, is_new) for name in orders]
        most = max(table.shape[1] for table in tables)
        full = [np.pad(table, ((0, 0), (most - table.shape[1], 0)), "edge") for table in tables]
        i, j, born = lookup(np.array(full)[..., None], ordering)
        t = np.linspace(0, 1, 9 if is_new else 2)
        du, dv, bow = u[i] - u[j], v[i] - v[j], 0.45 * t * (1 - t)
        x = where((born <= k) & (k <= j), u[j] + t * du + bow * dv, np.nan)
        label = "fill-in" if is_new else "entries of K"
        panel.line(x, v[j] + t * dv - bow * du, colour=colour, width=width, label=label)

    rank, turn = np.arange(m), np.minimum(k, m - 1)
    joined = (over(ordering)(lambda name: births[name].T <= m)[turn] > 0) & (rank > k)
    panel.points(u, v, colour="grey", size=2)
    panel.points(where(rank >= k, u, np.nan), v, colour="blue", size=4)
    panel.points(where(joined, u, np.nan), v, colour="ink", size=7, hollow=True, label="about to be joined")
    panel.handle(u[turn], v[turn], moves=k, colour=where(k < m, "ink", "grey"), name="the next vertex")
    return panel


def _factor(birth: Value, k: Slider) -> Panel:
    """Draw the pattern of L after k eliminations, with a frame round the next column."""
    m = birth.shape[0]
    limits: dict[str, Any] = {"xlim": (-1, m), "ylim": (m, -1)}
    panel = Panel("The factor L", equal=True, axes=False, height=290, share=2, **limits)
    panel.polygon([-0.5, -0.5, m - 0.5], [-0.5, m - 0.5, m - 0.5], colour="grey", opacity=0.1)
    panel.spy(birth < 1, colour="blue")
    panel.spy((birth > 0) & (birth <= k), colour="orange")
    left, right, foot = k - 0.5, k + 0.5, m - 0.5
    panel.line([left, left, right, right, left], [left, foot, foot, left, left], colour="ink", width=1)
    pivot = np.minimum(k, m - 0.5)
    panel.handle(pivot, pivot, moves=k, size=4, name="the next pivot")
    return panel


def _births(pattern: Array, order: Array) -> Array:
    """Return the number of eliminations after which each entry of L appears, or m + 1 for never."""
    m = len(pattern)
    L = factor_pattern(pattern, order).toarray() > 0
    first = (L[:, None, :] & L[None, :, :]).argmax(axis=2) + 1  # the first column that meets both rows
    return np.where(L, np.where(pattern[order][:, order], 0, first), m + 1)

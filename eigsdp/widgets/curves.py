"""The eigenvalue curves above a line, traced as the reader slides along them."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from eigsdp.core import inputs
from eigsdp.linalg.types import Array
from eigsdp.spectral import curves
from eigsdp.widgets.layer import (
    Choice,
    Entries,
    Panel,
    Slider,
    Value,
    Widget,
    eigenpairs,
    eigenvalues,
    followed,
    lookup,
    where,
    widget,
)
from eigsdp.widgets.parts import require_few, write_matrix
from eigsdp.widgets.surface import eigenvalue_surface

__all__ = ["eigenvalue_curves", "eigenvalue_surface"]

#: Real matrices up to this order are written out, and the reader can change them.
_EDITABLE = 5


class _Curves(NamedTuple):
    """The curves as numbered; and at t their heights, and the first one's slope, place and |u|."""

    lines: Value
    beads: Value
    slope: Value
    place: Value
    weights: Value


def eigenvalue_curves(M: Any = None, F: Any = None, interval: Any = (-2, 2)) -> Widget:
    """Slide along the eigenvalues of M + tF, numbered by size or followed through their crossings.

    Parameters
    ----------
    M, F : Hermitian matrices, optional
        Give both or neither, of order 30 or less. The default pair has four crossings and a near miss.
    interval : pair of numbers
        The first and the last t. A near miss shorter than a four-hundredth of it may look like a crossing.

    Returns
    -------
    Widget
        With the controls ``t`` and ``numbering``, which is ``"sorted"`` or ``"analytic"``. Real matrices of
        order 5 or less are controls too, ``M`` and ``F``.
    """
    usual = np.diag([0, 0, 0.8, -1]), np.diag([-1, 1, 0.2, -0.3])
    usual[0][0, 1] = usual[0][1, 0] = 0.15
    M, F = inputs.hermitian_pair(M, F, ("M", "F"), usual)
    n = len(M)
    require_few(n)
    start, end = inputs.vector(interval, "interval", 2)
    if start >= end:
        raise ValueError(f"interval must run from a smaller t to a larger one, not from {start:g} to {end:g}")

    grid = np.linspace(start, end, 401)
    t = Slider("t", "position t", grid, grid[50])
    numbering = Choice("numbering", "numbering", ["sorted", "analytic"])
    editable = n <= _EDITABLE and np.isrealobj(M + F)
    matrices = [Entries("M", "M", M), Entries("F", "F", F)] if editable else []
    found = _live(*matrices, t=t, numbering=numbering) if editable else _tabulated(M, F, t, numbering)

    outer = (
        eigenvalues(matrices[0] + np.array([start, end])[:, None, None] * matrices[1])
        if editable
        else found.lines
    )
    high, low = outer.reshape(-1).max(), -(-outer).reshape(-1).max()
    margin = where(high > low, 0.08 * (high - low), 1)
    limits = (low - margin, high + margin)
    main = Panel(
        xlabel="t", ylabel="eigenvalues of M + tF", xlim=(start, end), ylim=limits, height=380, share=3.1
    )
    trails = where(grid <= t.visited(numbering)[1], found.lines, np.nan)
    main.vline(t, dash="dotted")
    rule = where(numbering == "sorted", "curve 1 is whichever is on top", "curve 1 keeps to its own course")
    main.text((start + end) / 2, high + margin / 2, rule, colour="blue")
    if n > 1:
        main.line(grid, trails[1:], colour="grey")
    main.line(grid, trails[0], colour="blue", width=4, label="curve 1")
    along = 0.2 * (end - start) * np.array([-1, 1])
    main.line(
        t + along, found.beads[0] + found.slope * along, colour="orange", dash="dashed", label="its tangent"
    )
    main.points(t, found.beads, colour="grey", size=4)
    for k in [0] if n > _EDITABLE else reversed(range(n)):
        style: dict[str, Any] = {"colour": "grey", "size": 5} if k else {"colour": "blue", "size": 7}
        main.handle(t, found.beads[k], moves=t, along="x", name=f"the bead on curve {k + 1}", **style)

    side = Panel(xlim=(0, 1), ylim=(0, 1), axes=False, height=380, share=1.9)
    if editable:
        side.text(0.5, 0.97, "M + tF")
        cell = min(0.22, 0.98 / n), min(0.1, 0.34 / n)
        write_matrix(
            side, matrices[0] + t * matrices[1], (0.5 - n * cell[0] / 2, 0.91), cell, 14 - 2 * (n > 4)
        )
    foot, tall = 0.09, 0.3 if editable else 0.72
    places = 0.5 + min(0.18, 0.9 / n) * (np.arange(n) - (n - 1) / 2)
    corners = places[:, None] + min(0.06, 0.35 / n) * np.array([-1, 1, 1, -1])
    side.text(0.5, foot + tall + 0.08, "the eigenvector u of curve 1")
    side.polygon(corners, foot + tall * np.array([0, 0, 1, 1]), colour="grey", opacity=0.12)
    side.polygon(
        corners, foot + tall * found.weights[:, None] * np.array([0, 0, 1, 1]), colour="blue", opacity=1
    )
    side.text(places[:: 1 + n // 7], 0.04, [f"|u_{{{i + 1}}}|" for i in range(0, n, 1 + n // 7)], size=13)

    readouts = {
        "curve 1": (found.beads[0], ".3f"),
        "its slope": (found.slope, ".3f"),
        "its place from the top": (found.place + 1, "d"),
    }
    alt = (
        "The eigenvalues of M + tF against t, beside the matrix and one eigenvector. Numbered by size, the "
        "eigenvalues have corners at crossings, where the eigenvector jumps. Followed analytically, both are "
        "smooth."
    )
    more = ("Change the matrices", matrices)
    return widget(
        [main, side], [t, numbering], readouts, alt=alt, name="eigenvalue_curves", play=t, more=more
    )


def _live(M: Value, F: Value, *, t: Slider, numbering: Choice) -> _Curves:
    """Let the browser find the eigenpairs. It looks a hair further on, where a crossing has been decided."""
    grid, n = np.array(t.nodes), M.shape[0]
    hair, is_sorted = 1e-9 * np.ptp(grid), numbering == "sorted"
    values, U = eigenpairs(M + (grid + hair)[:, None, None] * F)
    places = followed(U)
    analytic = values.reshape(-1)[places + n * np.arange(grid.size)[:, None]]

    now, V = eigenpairs(M + (t + hair) * F)
    node = lookup(np.arange(grid.size), t, smooth=False)
    order = where(is_sorted, np.arange(n), abs(U[node].T[places[node]] @ V).argmax())
    u = V.T[order[0]]
    return _Curves(where(is_sorted, values, analytic).T, now[order], u @ (F @ u), order[0], abs(u))


def _tabulated(M: Array, F: Array, t: Slider, numbering: Choice) -> _Curves:
    """Find the eigenpairs here, at the nodes of t."""
    grid = np.array(t.nodes)
    analytic = curves.eigenvalue_curves(M, F, grid)
    # At a crossing, the curve that is about to be higher comes first, as in analytic_basis.
    order = np.argsort(-(analytic + 1e-6 * np.gradient(analytic, axis=0)), axis=1)
    values = np.array([np.take_along_axis(analytic, order, 1), analytic])  # numbering, t, curve
    place = np.array([np.zeros(grid.size, int), np.argsort(order, axis=1)[:, 0]])
    bases = np.array([curves.analytic_basis(M + s * F, F)[1] for s in grid])
    u = bases[np.arange(grid.size), :, place]
    slope = np.sum(u.conj() * (u @ F.T), axis=-1).real
    jumping = (lookup(table, numbering, t, smooth=False) for table in (slope, place, abs(u)))
    return _Curves(lookup(values.transpose(0, 2, 1), numbering), lookup(values, numbering, t), *jumping)

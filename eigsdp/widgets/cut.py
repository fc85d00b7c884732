"""An eigenvalue bound on the cuts of a small graph, and the corner at which it is best."""

from __future__ import annotations

import numpy as np

from eigsdp import examples
from eigsdp.linalg.types import Array
from eigsdp.widgets.layer import Panel, Slider, Value, Widget, eigenpairs, eigenvalues, fmt, where, widget

_PLACES = np.array([[-0.5, 0], [0.5, 0], [-0.9, -0.9], [0.9, -0.9], [0, 0.9]])
_SIDES = np.array([0, 1, 1, 0, 1])
_LOWERED = np.array([1, 1, 0, 0, 0])


def cut_bound() -> Widget:
    """Lower two diagonal entries by t, and watch an eigenvalue bound on the cuts of `examples.five_nodes`.

    Returns
    -------
    Widget
        With the control ``t``.
    """
    C, grid = examples.five_nodes().C.toarray(), np.linspace(-0.25, 1, 126)
    t = Slider("t", "lowered by t", grid, 0)
    curves = 5 * eigenvalues(C - grid[:, None, None] * np.diag(_LOWERED)).T[:2] + 2 * grid
    values = eigenvalues(C - t * np.diag(_LOWERED))
    now = 5 * values[:2] + 2 * t

    main = Panel(xlabel="t", ylabel="edges cut", xlim=(-0.25, 1), ylim=(3.7, 5.2), height=360, share=3.1)
    main.polygon([-1, 2, 2, -1], [3, 3, 4, 4], colour="grey", opacity=0.12)
    main.hline(4, colour="orange", width=2, dash="solid")
    main.text(0.4, 3.98, "the split shown cuts 4", anchor="below", colour="orange")
    main.line(grid, curves[1], colour="grey", width=1.5)
    main.line(grid, curves[0], colour="blue", width=3.5)
    main.text(-0.2, 4.95, "the bound 5λ_{1} + 2t", anchor="right", colour="blue")
    main.text(0.58, 4.3, "5λ_{2} + 2t", anchor="right", colour="grey")
    main.points(t, now[1], colour="grey", size=4)
    main.handle(t, now[0], moves=t, along="x", magnets=[0, 0.25], pull=5, colour="blue", size=7)

    readouts = {
        "no split cuts more than": (now[0], ".3f"),
        "the largest eigenvalue is": where(values[0] - values[1] < 1e-9, "double", "simple"),
    }
    alt = (
        "A bound on the number of edges cut, against t. It falls to a corner at height 4.25, where a second "
        "eigenvalue meets the first. Beside it is a triangle with two tails, four of whose edges are cut."
    )
    side = _graph(C, t)
    _add_vector(
        side, eigenpairs(C - (t + 1e-7) * np.diag(_LOWERED))[1][:, 0]
    )  # just past the corner, if at it
    return widget([main, side], [t], readouts, alt=alt, name="cut_bound", play=t)


def _graph(C: Array, t: Slider) -> Panel:
    """Draw the graph with a largest cut, and the diagonal entry of each node."""
    panel = Panel(xlim=(-1.35, 1.35), ylim=(-2.75, 1.3), equal=True, axes=False, height=360, share=1.9)
    for ends in np.argwhere(np.triu(C, 1)):
        is_cut = np.ptp(_SIDES[ends])
        panel.line(
            *_PLACES[ends].T, colour="orange" if is_cut else "grey", dash="solid" if is_cut else "dotted"
        )
    for k, (x, y) in enumerate(_PLACES):
        panel.points(
            x, y, colour="grey" if _SIDES[k] else "ink", marker=("circle", "square")[_SIDES[k]], size=10
        )
        panel.text(x, y, str(k + 1), colour="paper")
        entry = fmt("{:.2f}", C[k, k] - _LOWERED[k] * t)
        dx, dy = (0.85 * x, 0.1) if _LOWERED[k] else (0, 0.3 * np.sign(y))
        panel.text(x + dx, y + dy, entry, colour="purple" if _LOWERED[k] else "grey")
    return panel


def _add_vector(panel: Panel, u: Value) -> None:
    """Draw the top eigenvector under the graph, as a bar for each node."""
    places, level = np.linspace(-0.9, 0.9, 5), -2.1
    heights = level + 0.6 * (u * where(u[0] < 0, -1, 1))[:, None] * np.array([0, 0, 1, 1])
    panel.text(0, -1.55, "the eigenvector of λ_{1}", colour="blue")
    panel.polygon(places[:, None] + 0.15 * np.array([-1, 1, 1, -1]), heights, colour="blue", opacity=1)
    panel.line([-1.15, 1.15], level, colour="ink", width=1)
    panel.text(places, -2.65, list("12345"), size=13)

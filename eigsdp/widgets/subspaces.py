"""The eigenvalue curves that a subspace sees along a line, and its two ways of going wrong."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.examples import planted
from eigsdp.linalg.hermitian import eigh_descending
from eigsdp.linalg.types import Array
from eigsdp.spectral.step_size import line_search
from eigsdp.spectral.subspace_search import Round, compress, search_in_subspace
from eigsdp.widgets.layer import Panel, Slider, Value, Widget, fmt, over, where, widget

_MOST_CURVES = 6
_LARGEST_DIMENSION = 12
_VERDICTS = {"unbounded": "unbounded: extend", "overshoot": "overshoot: extend", "": "accepted"}


def projected_curves(M: Any = None, F: Any = None) -> Widget:
    """Project M + tF on the top s eigenvectors of M, search there, and extend the subspace if that fails.

    Parameters
    ----------
    M, F : Hermitian matrices, optional
        Give both or neither. λmax(M + tF) must have a minimizer at some t > 0. The default is the line of
        steepest descent for a random problem of order 10. The dimension goes up to 12, and the six highest
        curves are drawn.

    Returns
    -------
    Widget
        With the controls ``s`` and ``extensions``, the most vectors that may be added.
    """
    if (M is None) != (F is None):
        raise ValueError("give both M and F, or neither")
    if M is None:
        M, F = _steepest_line()
    M, F = inputs.hermitian(M, "M").toarray(), inputs.hermitian(F, "F").toarray()
    if M.shape != F.shape:
        raise ValueError(f"M and F must have one shape, not {M.shape} and {F.shape}")
    if not 0 < (best := line_search(M, F)).t < np.inf:
        raise ValueError("λmax(M + tF) must fall at t = 0 and rise later on")

    values, U = eigh_descending(M)
    dimensions = range(1, min(len(M), _LARGEST_DIMENSION) + 1)
    searches = {s: search_in_subspace(M, F, U[:, :s]) for s in dimensions}
    longest = max(r.t for rounds in searches.values() for r in rounds if r.t < np.inf)
    grid = np.linspace(0, np.clip(1.1 * longest, 2 * best.t, 5 * best.t), 71)
    s = Slider("s", "dimension s", dimensions, 1)
    added = Slider("extensions", "extensions allowed", range(max(2, *map(len, searches.values()))), 0)

    def curves(P: Array) -> Array:
        stack = compress(M, P) + grid[:, None, None] * compress(F, P)
        return np.linalg.eigvalsh(stack).T[::-1][:_MOST_CURVES]

    def at(size: int, count: int) -> Round:
        return searches[size][: count + 1][-1]

    seen = over(s, added)(lambda size, count: curves(at(size, count).P))
    t, promised, found, order, summary, verdict = over(s, added)(
        lambda size, count: _outcome(at(size, count))
    )
    full, fall = curves(U), values[0] - best.value
    limits = (best.value - 4 * fall, values[0] + 2.5 * fall)
    panel = Panel(xlabel="t", ylabel="eigenvalue", xlim=(0, grid[-1]), ylim=limits, height=400, share=3.7)
    panel.line(grid, full, colour="grey", width=1)
    panel.hline(values[0], colour="grey", width=1, dash="dotted")
    panel.line(grid, full[0], colour="blue", width=4)
    panel.line(grid, seen, colour="orange", width=1, dash="dashed")
    panel.line(grid, seen[0], colour="orange", width=3, dash="dashed")
    panel.text(best.t, best.value + 0.45 * fall, "true λ_{max}", colour="blue", anchor="above")

    outcome = where(verdict == _VERDICTS[""], "ink", "red")
    panel.line([t, t], [promised, found], colour=outcome, width=1.5)
    panel.points(t, promised, colour="ink", marker="square", hollow=True, size=4.5)
    panel.text(t, promised - 0.12 * fall, "promised", anchor="below", size=13)
    panel.points(t, found, colour="ink", marker="diamond")
    panel.text(
        t - grid[1], found + 0.15 * fall, "found", anchor="left", size=13, visible=verdict != _VERDICTS[""]
    )
    panel.text(grid[1], limits[1] - 0.3 * fall, verdict, colour=outcome, anchor="right", size=15)

    # The handle keeps to one t: the last at which even the tangent is still in the picture.
    held = np.flatnonzero(curves(U[:, :1])[0, :-2] > limits[0] + 0.25 * fall)[-1]
    x, y = grid[held], seen[0, int(held)]
    panel.text(x - 3 * grid[1], y, "model", colour="orange", anchor="left", visible=(s == 1) & (added == 0))
    panel.handle(x, y, moves=s, along="y", also={"extensions": 0}, colour="orange", name="the model")
    alt = (
        "The eigenvalue curves of a projected matrix lie below those of the full one. In a small subspace "
        "they all fall; in a larger one their lowest point lies too far out; in a large one it is right."
    )
    readouts = {"Vectors in use": (order, "d"), "Step": summary, "Verdict": verdict}
    panels = [panel, _kept(values[: len(dimensions)], s, order - s)]
    return widget(panels, [s, added], readouts, alt=alt, name="projected_curves", play=s)


def _kept(values: Array, s: Slider, extra: Value) -> Panel:
    """Draw the eigenvalues of M as a ladder, with an edge below those whose eigenvectors are kept."""
    j = np.arange(1, len(values) + 1)
    frame: dict[str, Any] = {"xlim": (0, 1), "ylim": (-j[-1] - 1.1, 0.5), "height": 375, "share": 1.3}
    panel = Panel("Eigenvectors kept", axes=False, **frame)
    panel.polygon([0, 1, 1, 0], [-0.5, -0.5, -s - 0.5, -s - 0.5], colour="green", opacity=0.12)
    rungs = [f"λ_{{{i}}} = {value:.2f}".replace("-", "−") for i, value in zip(j, values, strict=True)]
    panel.text(0.04, -j, rungs, colour=where(j <= s, "green", "grey"), anchor="right", size=13)
    panel.hline(-s - 0.5, colour="green", dash="solid")
    panel.text(0.5, 0, fmt("and {:d} added", extra), colour="green", size=13, visible=extra > 0)
    panel.handle(0.88, -s - 0.5, moves=s, along="y", colour="green", name="the edge of the subspace")
    return panel


def _outcome(r: Round) -> tuple[Any, ...]:
    if r.t == np.inf:
        return np.nan, np.nan, np.nan, r.P.shape[1], "none, the model falls for ever", _VERDICTS[r.failure]
    summary = f"to t = {r.t:.2f}, promised {r.promised:.3f}, found {r.found:.3f}".replace("-", "−")
    return r.t, r.promised, r.found, r.P.shape[1], summary, _VERDICTS[r.failure]


def _steepest_line() -> tuple[Array, Array]:
    """Return M and F for which λmax(M + tF) is φ/a along the steepest descent from y = 0."""
    problem = planted(10, 6, 2, seed=6).problem
    M, a = problem.C.toarray(), problem.b[0]
    u = eigh_descending(M)[1][:, 0]
    d = a * problem.A(np.outer(u, u)) - problem.b
    d /= np.linalg.norm(d)
    return M, problem.b @ d / a * np.eye(problem.n) - problem.A.adjoint(d).toarray()

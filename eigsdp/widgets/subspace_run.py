"""Runs of the subspace method, each of which sees only the top of the spectrum."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.api import solve
from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.examples import path
from eigsdp.linalg.types import Array
from eigsdp.spectral.objective import Spectrum
from eigsdp.widgets.layer import Panel, Slider, Value, Widget, fmt, lookup, over, where, widget

_STEPS = 20
_TARGET = 1e-7
_FLOOR = 1e-8
_LARGEST_ORDER = 500


def subspace_steps(problem: SDP | None = None, dimensions: Any = (5, 10, 20, 100)) -> Widget:
    """Follow the subspace method for twenty steps or to seven digits, with s eigenvectors a step.

    Parameters
    ----------
    problem : SDP, optional
        Of order at most 500. The default is ``examples.path(100)``.
    dimensions : integers
        The values of s. One that exceeds the order stands for the whole spectrum.

    Returns
    -------
    Widget
        With the controls ``s`` and ``k``, the iteration. Errors are divided by the larger of 1 and the size
        of the optimum.
    """
    sdp = path(100) if problem is None else problem
    optimum, goal = (198.0, np.ones(100)) if problem is None else _optimum(problem)
    sizes = sorted({min(inputs.count(s, "each of dimensions", 1), sdp.n) for s in np.ravel(dimensions)})
    if not sizes:
        raise ValueError("dimensions must hold at least one dimension")
    runs = {size: _run(sdp, optimum, size) for size in sizes}
    last = max(1, *(len(errors) - 1 for errors, _ in runs.values()))
    s = Slider("s", "eigenvectors s", sizes, sizes[(len(sizes) - 1) // 2])
    k = Slider("k", "iteration", range(last + 1), min(6, last))

    def at(size: int, step: int) -> tuple[Any, ...]:
        errors, vectors = runs[size]
        step = min(step, len(errors) - 1)
        return step, errors[step], *vectors[step]

    step, error, top, wave = over(s, k)(at)
    curves = [errors for errors, _ in runs.values()]
    count, chosen = np.arange(max(map(len, curves))), lookup(curves, s)
    limits = (min(map(min, curves)) / 3, 3 * max(map(max, curves)))
    frame: dict[str, Any] = {"xlim": (-0.06 * last, 1.36 * last), "ylim": limits, "height": 390, "share": 2}
    record = Panel("Relative error", xlabel="iteration", logy=True, **frame)
    record.line(count, curves, colour="grey", width=1.2)
    record.line(count, chosen, colour="orange", width=3, upto=k)
    for size, errors in zip(sizes, curves, strict=True):
        look: dict[str, Any] = {"colour": where(s == size, "orange", "ink"), "anchor": "right", "size": 12}
        record.text(len(errors) - 1 + 0.02 * last, errors[-1], f"s = {size}", **look)
    record.handle(step, error, moves=[k, s], colour="orange", name="the iterate")

    readouts = {"Eigenvectors used": fmt(f"{{:d}} of {sdp.n}", s), "Relative error": (error, ".1e")}
    alt = (
        "The entries of the top eigenvector ripple about their final values, above the last eigenvector that "
        "the method computes. Beside them are error curves: the more eigenvectors, the steeper."
    )
    until = lookup([len(errors) - 1 for errors in curves], s)
    tallest = max(first.max() for _, vectors in runs.values() for first, _ in vectors)
    panels = [_vectors(top, wave, goal, tallest, s), record]
    return widget(panels, [k, s], readouts, alt=alt, name="subspace_steps", play=k, until=until)


def _optimum(problem: SDP) -> tuple[float, Array | None]:
    """Return the optimal value and, if X has rank one, the sizes of the entries of its eigenvector."""
    if not isinstance(problem, SDP):
        raise TypeError(f"problem must be an SDP, not {type(problem).__name__}")
    if problem.n > _LARGEST_ORDER:
        raise ValueError(f"problem has order {problem.n}, but at most {_LARGEST_ORDER} can be drawn")
    result = solve(problem, "interior-point", tol=1e-9)
    if result.status not in ("optimal", "inaccurate"):
        raise ValueError(f"problem must have an optimum, but solving it ended {result.status!r}")
    values, U = np.linalg.eigh(result.X)
    is_simple = values[:-1].sum() < 1e-4 * values[-1]
    return result.objective, np.sqrt(problem.n) * abs(U[:, -1]) if is_simple else None


def _run(problem: SDP, optimum: float, size: int) -> tuple[Array, list[tuple[Array, Array]]]:
    """Return the error at each iterate, and the first and the last eigenvector in use there."""

    def error(step: Any) -> float:
        return max(abs(step.objective - optimum) / max(abs(optimum), 1), _FLOOR)

    options: dict[str, Any] = {"dimension": size, "tol": 1e-12, "max_iter": _STEPS, "scale": False}
    history = solve(problem, "subspace", callback=lambda step: error(step) < _TARGET, **options).history
    errors = np.array([error(step) for step in history])
    if not np.isfinite(errors).all():
        raise ValueError("the subspace method has no bound at some steps; give a problem with a fixed trace")
    vectors = []
    for step in history:
        U = Spectrum.at(problem, step.point).vectors
        wave = (U[:, size - 1] * np.exp(-1j * np.angle(U[:, 0]))).real  # without the signs of the first
        wave /= np.copysign(abs(wave).max() or 1.0, wave[0])
        vectors.append((np.sqrt(problem.n) * abs(U[:, 0]), wave))
    return errors, vectors


def _vectors(top: Value, wave: Value, goal: Array | None, tallest: float, s: Slider) -> Panel:
    """Draw the top eigenvector entry by entry, and below it the last one that the method computes."""
    n = top.shape[0]
    i, level = np.arange(1, n + 1), -0.25 * tallest
    frame: dict[str, Any] = {
        "xlim": (0, n + 1),
        "ylim": (2 * level, 1.03 * tallest),
        "height": 390,
        "share": 3,
    }
    panel = Panel(
        "The top eigenvector: √n |u_{i}|", xlabel="entry i", yticks=range(int(tallest) + 1), **frame
    )
    panel.bars(i, top, colour="orange", opacity=0.45, width=0.7)
    if goal is not None:
        panel.line(i, goal, colour="ink", width=1.5, dash="dashed", label="at the optimum")
    panel.line(i, top, colour="orange", width=2.5)
    panel.line(i, level + 0.11 * tallest * wave, colour="green")
    panel.text(n / 2, 1.75 * level, fmt("eigenvector {:d}, the last in use", s), colour="green", size=13)
    place = np.floor(2 * n / (s + 1))
    panel.handle(
        place,
        level + 0.11 * tallest * wave[place - 1],
        moves=s,
        along="x",
        colour="green",
        name="the last eigenvector",
    )
    return panel

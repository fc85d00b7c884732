"""Runs of the subspace method, each of which sees only the top of the spectrum."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.api import solve
from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.examples import path
from eigsdp.linalg.types import Array
from eigsdp.spectral.objective import matrix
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
    sdp, optimum = (path(100), 198.0) if problem is None else (problem, _optimum(problem))
    sizes = sorted({min(inputs.count(s, "each of dimensions", 1), sdp.n) for s in np.ravel(dimensions)})
    if not sizes:
        raise ValueError("dimensions must hold at least one dimension")
    runs = {size: _run(sdp, optimum, size) for size in sizes}
    last = max(1, *(len(errors) - 1 for errors, _ in runs.values()))
    s = Slider("s", "eigenvectors s", sizes, sizes[len(sizes) // 2])
    k = Slider("k", "iteration", range(last + 1), last // 2)

    def at(size: int, step: int) -> tuple[Any, ...]:
        errors, spectra = runs[size]
        step = min(step, len(errors) - 1)
        return step, errors[step], spectra[step]

    step, error, spectrum = over(s, k)(at)
    curves = [errors for errors, _ in runs.values()]
    count, chosen = np.arange(max(map(len, curves))), lookup(curves, s)
    limits = (min(map(min, curves)) / 3, 3 * max(map(max, curves)))
    frame: dict[str, Any] = {"xlim": (-0.03 * last, 1.24 * last), "ylim": limits, "height": 390, "share": 3.2}
    main = Panel(xlabel="iteration", ylabel="relative error", logy=True, **frame)
    main.line(count, curves, colour="grey", width=1.2, marker="circle", size=1.8)
    main.line(count, chosen, colour="orange", width=3, marker="circle", upto=k)
    for size, errors in zip(sizes, curves, strict=True):
        look: dict[str, Any] = {"colour": where(s == size, "orange", "ink"), "anchor": "right", "size": 13}
        main.text(len(errors) - 1 + 0.04 * last, errors[-1], f"s = {size}", **look)
    main.handle(step, error, moves=[k, s], colour="orange", name="the iterate")

    readouts = {"Eigenvectors used": fmt(f"{{:d}} of {sdp.n}", s), "Relative error": (error, ".1e")}
    alt = (
        "Falling error curves, one for each number of eigenvectors: the more there are, the steeper. Beside "
        "them the eigenvalues at one iterate, with those that the method computes picked out."
    )
    until = lookup([len(errors) - 1 for errors in curves], s)
    panels = [main, _spectrum(spectrum, s)]
    return widget(panels, [s, k], readouts, alt=alt, name="subspace_steps", play=k, until=until)


def _optimum(problem: SDP) -> float:
    if not isinstance(problem, SDP):
        raise TypeError(f"problem must be an SDP, not {type(problem).__name__}")
    if problem.n > _LARGEST_ORDER:
        raise ValueError(f"problem has order {problem.n}, but at most {_LARGEST_ORDER} can be drawn")
    result = solve(problem, "interior-point", tol=1e-9)
    if result.status not in ("optimal", "inaccurate"):
        raise ValueError(f"problem must have an optimum, but solving it ended {result.status!r}")
    return result.objective


def _run(problem: SDP, optimum: float, size: int) -> tuple[Array, list[Array]]:
    """Return the error at each iterate, and the eigenvalues there less the largest."""

    def error(step: Any) -> float:
        return max(abs(step.objective - optimum) / max(abs(optimum), 1), _FLOOR)

    options: dict[str, Any] = {"dimension": size, "tol": 1e-12, "max_iter": _STEPS, "scale": False}
    history = solve(problem, "subspace", callback=lambda step: error(step) < _TARGET, **options).history
    errors = np.array([error(step) for step in history])
    if not np.isfinite(errors).all():
        raise ValueError("the subspace method has no bound at some steps; give a problem with a fixed trace")
    spectra = [np.linalg.eigvalsh(matrix(problem, step.point).toarray())[::-1] for step in history]
    return errors, [values - values[0] for values in spectra]


def _spectrum(values: Value, s: Slider) -> Panel:
    """Draw the eigenvalues in order, with a cut after the first s."""
    n = values.shape[0]
    j, depth = np.arange(1, n + 1), np.maximum(-values[-1], 1e-12)
    frame: dict[str, Any] = {"xlim": (0, 1.08 * n), "ylim": (-1.05 * depth, 0.14 * depth), "height": 390}
    panel = Panel("What it sees: λ_{j} − λ_{1}", xlabel="j", share=1.8, **frame)
    panel.polygon([0, s, s, 0], depth * np.array([-2, -2, 1, 1]), colour="green", opacity=0.12)
    panel.points(j, values, colour=where(j <= s, "green", "grey"), size=2)
    panel.vline(s, colour="green", dash="solid")
    panel.handle(s, 0.07 * depth, moves=s, along="x", colour="green", name="the edge of what is computed")
    return panel

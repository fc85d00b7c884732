"""Plots that every chapter needs: labelled curves, convergence histories and measured orders."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike, NDArray

from eigsdp.plots.style import COLOURS, DASHES, MARKERS, METHOD_COLOURS, Figure, figure, styled

if TYPE_CHECKING:
    from eigsdp.widgets.layer import Widget

_MOST_MARKERS = 40


@styled
def lines(
    x: ArrayLike | None,
    curves: Mapping[str, Any],
    *,
    xlabel: str = "",
    ylabel: str = "",
    title: str = "",
    logx: bool = False,
    logy: bool = False,
    markers: bool | None = None,
    xlim: tuple[float, float] | None = None,
    ylim: tuple[float, float] | None = None,
    ax: Axes | None = None,
) -> Figure:
    """Plot labelled curves, which differ in marker or dash as well as in colour.

    Parameters
    ----------
    x
        The abscissae that the curves share, or None for 0, 1, 2, ...
    curves
        The ordinates by label. A curve with abscissae of its own is a tuple ``(x, y)``.
    xlabel, ylabel, title
        Text, with mathematics between dollar signs.
    logx, logy
        Use a logarithmic axis, on which values that are not positive are left out.
    markers
        Mark the data points. By default, they are marked if some curve has at most 40.
    xlim, ylim
        The limits of the axes.
    ax
        Draw in these axes, from `figure`, instead of in a new figure.
    """
    series = _series(x, curves)
    if ax is None:
        _, ax = figure()
    if markers is None:
        markers = any(len(u) <= _MOST_MARKERS for u, _ in series.values())
    if series and series.keys() <= METHOD_COLOURS.keys():
        ax.set_prop_cycle(color=[COLOURS[METHOD_COLOURS[label]] for label in series])
    for i, (label, (u, v)) in enumerate(series.items()):
        if markers:
            every = 1 + (len(u) - 1) // _MOST_MARKERS
            ax.plot(u, v, label=label, marker=MARKERS[i % len(MARKERS)], markevery=max(every, 1))
        else:
            ax.plot(u, v, label=label, linestyle=DASHES[i % len(DASHES)])
    if logx:
        ax.set_xscale("log", nonpositive="mask")
    elif all(np.array_equal(u, np.round(u)) for u, _ in series.values()):
        ax.xaxis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10]))
    if logy:
        ax.set_yscale("log", nonpositive="mask")
    ax.set(xlabel=xlabel, ylabel=ylabel, title=title)
    if xlim is not None:
        ax.set_xlim(xlim)
    if ylim is not None:
        ax.set_ylim(ylim)
    if any(series):
        ax.legend(handlelength=1.8, handletextpad=0.5, borderpad=0.2, labelspacing=0.3)
    return ax.figure  # type: ignore[return-value]


def convergence(
    errors: Mapping[str, Any], *, xlabel: str = "iteration", ylabel: str = "error", **options: Any
) -> Figure:
    """Plot the size of errors against the iteration, on a logarithmic scale.

    Parameters
    ----------
    errors
        A sequence of errors for each label, starting at iteration 0. Exact zeros are left out.
    xlabel, ylabel, **options
        As for `lines`.
    """
    sizes = {label: (k, np.abs(error)) for label, (k, error) in _series(None, errors).items()}
    return lines(None, sizes, xlabel=xlabel, ylabel=ylabel, logy=True, **options)


def slope(steps: ArrayLike, errors: ArrayLike, floor: float = 1e-13) -> float:
    """Fit ``|error| = c * step**p`` by least squares to the errors above `floor`, and return p."""
    h, error = np.asarray(steps, dtype=float), np.abs(np.asarray(errors, dtype=float))
    used = np.isfinite(error) & (error > floor) & (h > 0)
    if np.unique(h[used]).size < 2:
        raise ValueError(f"errors: a slope needs errors above floor={floor:g} at two or more positive steps")
    return float(np.polyfit(np.log(h[used]), np.log(error[used]), 1)[0])


@styled
def orders(
    steps: ArrayLike,
    errors: Mapping[str, Any],
    *,
    floor: float = 1e-13,
    xlabel: str = "step",
    ylabel: str = "error",
    ax: Axes | None = None,
    **options: Any,
) -> Figure:
    """Plot the size of errors against the step on logarithmic axes, with each fitted slope in the legend.

    Parameters
    ----------
    steps
        The step lengths.
    errors
        The error at each step, by label.
    floor
        Errors below this level are put down to rounding: they are drawn, but not fitted.
    xlabel, ylabel, ax, **options
        As for `lines`.
    """
    sizes = {
        f"{label} (slope {slope(h, error, floor):.2f})": (h, np.abs(error))
        for label, (h, error) in _series(steps, errors).items()
    }
    if ax is None:
        _, ax = figure()
    if any(np.any(error <= floor) for _, error in sizes.values()):
        ax.axhline(floor, color=COLOURS["grey"], linestyle=":", linewidth=1, label="fitted above this line")
    return lines(None, sizes, xlabel=xlabel, ylabel=ylabel, logx=True, logy=True, ax=ax, **options)


def still(widget: Widget) -> Figure:
    """Draw a widget as a still figure, at the present values of its controls."""
    return widget.still()


def _series(x: ArrayLike | None, curves: Mapping[str, Any]) -> dict[str, tuple[NDArray[Any], NDArray[Any]]]:
    """Give every curve its abscissae, and check the lengths."""
    if not isinstance(curves, Mapping):
        raise TypeError(f"the curves must be a dict from label to values, not {type(curves).__name__}")
    if not curves:
        raise ValueError("there are no curves to plot")
    series = {}
    for label, curve in curves.items():
        paired = isinstance(curve, tuple) and len(curve) == 2 and np.ndim(curve[0]) == 1
        u, v = curve if paired else (x, curve)
        v = np.asarray(v, dtype=float)
        u = np.arange(v.size) if u is None else np.asarray(u, dtype=float)
        if v.ndim != 1 or u.shape != v.shape:
            raise ValueError(f"curve {label!r} has shape {v.shape}, but its abscissae have shape {u.shape}")
        series[str(label)] = u, v
    return series

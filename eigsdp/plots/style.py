"""The one look of the book's figures, and the colours that they share with the widgets."""

from __future__ import annotations

import functools
import io
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any, ParamSpec, TypeVar

import matplotlib as mpl
import matplotlib.figure
from cycler import cycler

#: Okabe and Ito's colours for colour-blind readers, on a light background, and three neutral ones.
COLOURS = {
    "blue": "#0072b2",
    "orange": "#e69f00",
    "green": "#009e73",
    "red": "#d55e00",
    "purple": "#cc79a7",
    "sky": "#56b4e9",
    "yellow": "#d9c400",
    "grey": "#8a9099",
    "ink": "#222832",
    "paper": "#ffffff",
}

#: The same names on a dark background.
DARK_COLOURS = {
    "blue": "#4a9fe8",
    "orange": "#f2b230",
    "green": "#25c299",
    "red": "#f5772e",
    "purple": "#e094c0",
    "sky": "#a0dcfa",
    "yellow": "#f0e442",
    "grey": "#8d96a3",
    "ink": "#dde2e8",
    "paper": "#14181e",
}

#: Wherever methods are compared, each has this colour.
METHOD_COLOURS = {
    **{"primal-dual": "blue", "mehrotra": "orange", "primal": "green", "dual": "purple"},
    **{"XS": "blue", "AHO": "orange", "NT": "green"},
    **{"second-order": "blue", "newton": "orange", "bundle": "green", "overton": "purple"},
    **{"newton-simple": "red", "subspace": "sky", "interior-point": "grey", "low-rank": "ink"},
}

#: The order in which series take colours, markers and dashes.
CYCLE = ("blue", "orange", "green", "red", "purple", "sky", "grey")
MARKERS = ("o", "s", "^", "D", "v", "P", "X")
DASHES = ("-", "--", "-.", ":")

#: The width of a figure in inches. At 96 pixels to the inch it just fits the book's column.
WIDTH = 6.8

_RC: dict[Any, Any] = {
    "axes.axisbelow": True,
    "axes.edgecolor": COLOURS["grey"],
    "axes.facecolor": "none",
    "axes.grid": True,
    "axes.labelcolor": COLOURS["ink"],
    "axes.prop_cycle": cycler(color=[COLOURS[name] for name in CYCLE]),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlesize": "medium",
    "figure.facecolor": "white",
    "font.family": "DejaVu Sans",
    "font.size": 11,
    "grid.alpha": 0.2,
    "grid.color": COLOURS["grey"],
    "grid.linewidth": 0.6,
    "image.cmap": "viridis",
    "legend.edgecolor": "none",
    "legend.facecolor": "white",
    "legend.fontsize": 10,
    "lines.linewidth": 1.8,
    "lines.markersize": 5,
    "svg.hashsalt": "eigsdp",
    "text.color": COLOURS["ink"],
    "xtick.color": COLOURS["grey"],
    "xtick.labelcolor": COLOURS["ink"],
    "xtick.labelsize": 10,
    "ytick.color": COLOURS["grey"],
    "ytick.labelcolor": COLOURS["ink"],
    "ytick.labelsize": 10,
}

P = ParamSpec("P")
R = TypeVar("R")


def context() -> AbstractContextManager[None]:
    """Apply the book's style inside a ``with`` block, and restore the caller's settings after it."""
    return mpl.rc_context(_RC)


def styled(function: Callable[P, R]) -> Callable[P, R]:
    """Decorate a plot function so that it draws in the book's style."""

    @functools.wraps(function)
    def wrapper(*args: P.args, **kwargs: P.kwargs) -> R:
        with context():
            return function(*args, **kwargs)

    return wrapper


class Figure(matplotlib.figure.Figure):
    """A matplotlib figure that shows itself as SVG when it is the last value of a notebook cell.

    It is not registered with pyplot, so it is never shown twice and needs no closing.
    """

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        """Save the figure; the arguments are matplotlib's."""
        with context():  # ticks are made only now, and read the style
            super().savefig(*args, **kwargs)

    def svg(self) -> str:
        """Return the figure as SVG. The same figure always gives the same text."""
        buffer = io.StringIO()
        self.savefig(buffer, format="svg", dpi=200, metadata={"Date": None, "Creator": None})
        return buffer.getvalue()

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        return {"image/svg+xml": self.svg(), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return "<Figure>"


@styled
def figure(
    rows: int = 1, columns: int = 1, *, height: float | None = None, width: float = WIDTH, **options: Any
) -> tuple[Figure, Any]:
    """Make a figure and its axes, as ``pyplot.subplots`` does, at the width of the book's column.

    Parameters
    ----------
    rows, columns
        The grid of axes.
    height, width
        The size in inches. The height follows from the grid by default.
    **options
        Passed to `matplotlib.figure.Figure.subplots`.
    """
    if height is None:
        height = 3.6 if rows == columns == 1 else 3.0 * rows
    fig = Figure(figsize=(width, height), layout="constrained")
    return fig, fig.subplots(rows, columns, **options)

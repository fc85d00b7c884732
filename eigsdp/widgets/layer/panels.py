"""Panels, flat and three-dimensional, and the marks that can be drawn in them.

Every coordinate is a number, an array or a `Value`, and the coordinates of a mark broadcast together.
The last axis runs along a curve or around a polygon. NaN hides a point. ``docs/widgets.md`` lists the
options of each mark.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import contourpy
import numpy as np
from numpy.typing import ArrayLike

from eigsdp.widgets.layer.controls import Slider
from eigsdp.widgets.layer.marks import Mark
from eigsdp.widgets.layer.tables import Tabulated
from eigsdp.widgets.layer.values import Array, Constant, Value, as_value, padded, where


class BasePanel:
    """What both kinds of panel have: marks, the limits of each axis, and settings for the browser."""

    def __init__(self, limits: dict[str, Any], **settings: Any):
        self.marks: list[Mark] = []
        self.limits = {axis: None if pair is None else as_value(pair) for axis, pair in limits.items()}
        self.settings = settings
        self.drag: dict[str, Slider] = {}
        self.views: dict[str, list[Value]] = {}
        for axis, pair in self.limits.items():
            if pair is not None and (pair.shape != (2,) or pair.text):
                raise ValueError(f"{axis}lim must be a pair of numbers")

    def _add(self, kind: str, style: dict[str, Any], **coordinates: Any) -> None:
        self.marks.append(Mark(kind, coordinates, style))

    def handle(
        self,
        *place: Any,
        moves: Slider | Sequence[Slider],
        name: str = "",
        along: str | None = None,
        magnets: Sequence[Any] = (),
        pull: float = 7,
        keep: Any = None,
        also: Mapping[str, Any] | None = None,
        **style: Any,
    ) -> None:
        """Mark a point that the reader can drag. The browser finds the sliders' values that put it there.

        Parameters
        ----------
        *place
            Its two or three coordinates, as formulas or tables in the sliders.
        moves
            One slider or two; with `keep`, two or three.
        name
            What it is, for a screen reader. By default, the sliders' labels.
        along
            With ``"x"`` or ``"y"`` it follows only the pointer's motion across, or up and down.
        magnets, pull
            Values of the slider, or tuples for several, that catch it within `pull` pixels.
            They may be formulas.
        keep
            A formula in the sliders that a drag leaves as it is.
        also
            Values that other controls take when it is dragged, by name.
        **style
            As for ``points``.
        """
        sliders = [moves] if isinstance(moves, Value) else list(moves)
        if len(sliders) - (keep is not None) not in (1, 2) or not all(
            isinstance(slider, Slider) for slider in sliders
        ):
            raise TypeError("a handle moves one slider or two, or one more if it keeps a value")
        if len(place) != len(self.limits) or along not in (None, "x", "y"):
            raise ValueError(f'a handle needs {len(self.limits)} coordinates, and along may be "x" or "y"')
        self._add("points", {"colour": "ink", "size": 6, **style}, **dict(zip("xyz", place)))
        mark = self.marks[-1]
        used = {id(part) for axis in self.limits for part in mark.values[axis].walk()}
        if mark.shape or not all(id(slider) in used for slider in sliders):
            raise ValueError(
                "a handle must be a single point, whose place depends on each slider that it moves"
            )
        if keep is not None:
            mark.values["keep"] = as_value(keep)
        for j, magnet in enumerate(magnets):
            for i, value in zip(range(len(sliders)), magnet if len(sliders) > 1 else [magnet], strict=True):
                mark.values[f"magnet {j} {i}"] = as_value(value)
        mark.style |= {"controls": [slider.name for slider in sliders], "name": name, "along": along}
        mark.style |= {"magnets": len(magnets), "pull": pull, "also": list((also or {}).items())}


class Panel(BasePanel):
    """A two-dimensional plot. Marks are drawn in the order in which they are added.

    Parameters
    ----------
    title, xlabel, ylabel
        Plain text, in which ``_{...}`` and ``^{...}`` give subscripts and superscripts.
    xlim, ylim
        The limits, which may depend on controls. By default they hold the marks at every setting.
    logx, logy
        Use a logarithmic axis.
    equal
        Give both axes the same scale.
    axes
        Draw the axes and their grid.
    xticks, yticks
        The places of the ticks, or a dict from place to text.
    drag_x, drag_y
        The sliders that a mouse sets to its coordinates, anywhere in the panel. A finger needs a `handle`.
    height
        The height in pixels.
    wide
        Take a whole row, where panels otherwise stand two abreast.
    share
        Its part of a row of 5: a main picture may take 3, and its companion 2.
    """

    def __init__(
        self,
        title: str = "",
        *,
        xlabel: str = "",
        ylabel: str = "",
        xlim: Any = None,
        ylim: Any = None,
        logx: bool = False,
        logy: bool = False,
        equal: bool = False,
        axes: bool = True,
        xticks: Any = None,
        yticks: Any = None,
        drag_x: Slider | None = None,
        drag_y: Slider | None = None,
        height: int = 300,
        wide: bool = False,
        share: float = 2.5,
    ):
        super().__init__(
            {"x": xlim, "y": ylim},
            share=share,
            solid=False,
            title=title,
            labels={"x": xlabel, "y": ylabel},
            log={"x": logx, "y": logy},
            ticks={"x": _ticks(xticks), "y": _ticks(yticks)},
            equal=equal,
            axes=axes,
            height=height,
            wide=wide,
        )
        self.drag = {axis: slider for axis, slider in (("x", drag_x), ("y", drag_y)) if slider is not None}
        if not all(isinstance(slider, Slider) for slider in self.drag.values()):
            raise TypeError("drag_x and drag_y must be sliders")

    def line(self, x: Any, y: Any, **style: Any) -> None:
        """Draw a curve, or one for each row."""
        self._add("line", style, x=x, y=y)

    def points(self, x: Any, y: Any, **style: Any) -> None:
        """Mark one point or many."""
        self._add("points", style, x=x, y=y)

    def polygon(self, x: Any, y: Any, **style: Any) -> None:
        """Fill a polygon, or one for each row."""
        self._add("polygon", style, x=x, y=y)

    def arrows(self, x: Any, y: Any, dx: Any, dy: Any, **style: Any) -> None:
        """Draw arrows from (x, y) to (x + dx, y + dy)."""
        self._add("arrows", style, x=x, y=y, dx=dx, dy=dy)

    def text(self, x: Any, y: Any, text: Any, **style: Any) -> None:
        """Write text at one point or at many."""
        self._add("text", style, x=x, y=y, text=text)

    def hline(self, y: Any, **style: Any) -> None:
        """Rule horizontal lines across the panel."""
        self._add("hline", style, y=y)

    def vline(self, x: Any, **style: Any) -> None:
        """Rule vertical lines across the panel."""
        self._add("vline", style, x=x)

    def bars(self, x: Any, y: Any, **style: Any) -> None:
        """Draw bars of height y, from zero or from the foot of a logarithmic axis."""
        self._add("bars", style, x=x, y=y)

    def heatmap(self, values: Any, extent: Sequence[float] | None = None, **style: Any) -> None:
        """Colour a grid of cells.

        With ``extent=(left, right, bottom, top)``, row 0 is at the bottom, as from `numpy.meshgrid`.
        Without it, the array is shown as a matrix, with row 0 on top.
        """
        self._add("heatmap", style, values=values)
        rows, columns = self.marks[-1].shape
        if extent is None:
            extent = (-0.5, columns - 0.5, -0.5, rows - 0.5)
            self.marks[-1].style["matrix"] = True
            if self.limits["y"] is None:
                self.limits["y"] = as_value((rows - 0.5, -0.5))
        if len(extent) != 4:
            raise ValueError("extent must be (left, right, bottom, top)")
        self.marks[-1].style["extent"] = [float(edge) for edge in extent]

    def spy(self, matrix: Any, **style: Any) -> None:
        """Show where a dense array is not zero."""
        pattern = as_value(matrix)
        if isinstance(pattern, Tabulated):
            pattern = Tabulated(1.0 * (np.abs(pattern.data) > 0), pattern.controls, smooth=False)
        self.heatmap(where(pattern, 1, np.nan), **{"colour": "blue", **style, "limits": None})
        self.marks[-1].style.update(limits=(0, 1), pattern=True)

    def contours(self, x: ArrayLike, y: ArrayLike, z: Any, levels: Any = 10, **style: Any) -> None:
        """Draw level curves of ``z[j, i] = f(x[i], y[j])``, at the given levels or at that many."""
        heights = as_value(z)
        if not isinstance(heights, Constant | Tabulated) or len(heights.shape) != 2:
            raise TypeError("contours: z must be a two-dimensional array, or a table of them")
        if np.ndim(levels) == 0:
            finite = heights.data[np.isfinite(heights.data)]
            levels = np.linspace(finite.min(), finite.max(), levels + 2)[1:-1]
        curves = padded(
            [_level_curves(x, y, one, levels) for one in heights.data.reshape(-1, *heights.shape)]
        )
        curves = curves.reshape(heights.data.shape[:-2] + curves.shape[1:])
        coordinates: list[Any] = [curves[..., 0], curves[..., 1]]
        if isinstance(heights, Tabulated):
            coordinates = [Tabulated(data, heights.controls, smooth=False) for data in coordinates]
        self.line(*coordinates, **{"colour": "grey", "width": 1, **style})


class Panel3D(BasePanel):
    """A three-dimensional plot that the reader turns. What lies behind a face is dimmed by it.

    Parameters
    ----------
    title, xlabel, ylabel, zlabel, xlim, ylim, zlim, equal, axes, height, wide, share
        As for `Panel`.
    azimuth, elevation
        The first view, in degrees, as in matplotlib.
    zoom
        A magnification of the whole picture.
    tall
        The height of the box over its width, unless the axes are `equal`.
    views
        Further pairs of azimuth and elevation, by the name of the button that turns to each.
    """

    def __init__(
        self,
        title: str = "",
        *,
        xlabel: str = "",
        ylabel: str = "",
        zlabel: str = "",
        xlim: Any = None,
        ylim: Any = None,
        zlim: Any = None,
        equal: bool = False,
        axes: bool = True,
        azimuth: float = -60,
        elevation: float = 25,
        zoom: float = 1,
        height: int = 340,
        wide: bool = False,
        share: float = 2.5,
        tall: float = 0.8,
        views: Mapping[str, tuple[Any, Any]] | None = None,
    ):
        super().__init__(
            {"x": xlim, "y": ylim, "z": zlim},
            share=share,
            tall=tall,
            solid=True,
            title=title,
            labels={"x": xlabel, "y": ylabel, "z": zlabel},
            log=dict.fromkeys("xyz", False),
            equal=equal,
            axes=axes,
            azimuth=azimuth,
            elevation=elevation,
            zoom=zoom,
            height=height,
            wide=wide,
        )
        self.views = {name: [*map(as_value, view)] for name, view in (views or {}).items()}

    def line(self, x: Any, y: Any, z: Any, **style: Any) -> None:
        """Draw a curve, or one for each row."""
        self._add("line", style, x=x, y=y, z=z)

    def points(self, x: Any, y: Any, z: Any, **style: Any) -> None:
        """Mark one point or many."""
        self._add("points", style, x=x, y=y, z=z)

    def polygon(self, x: Any, y: Any, z: Any, **style: Any) -> None:
        """Fill a flat polygon, or one for each row."""
        self._add("polygon", style, x=x, y=y, z=z)

    def arrows(self, x: Any, y: Any, z: Any, dx: Any, dy: Any, dz: Any, **style: Any) -> None:
        """Draw arrows from (x, y, z) to (x + dx, y + dy, z + dz)."""
        self._add("arrows", style, x=x, y=y, z=z, dx=dx, dy=dy, dz=dz)

    def text(self, x: Any, y: Any, z: Any, text: Any, **style: Any) -> None:
        """Write text at one point or at many, in front of everything else."""
        self._add("text", style, x=x, y=y, z=z, text=text)

    def surface(self, x: Any, y: Any, z: Any, **style: Any) -> None:
        """Shade the surface through a two-dimensional grid of points."""
        self._add("surface", style, x=x, y=y, z=z)

    def mesh(self, x: Any, y: Any, z: Any, faces: Sequence[Sequence[int]], **style: Any) -> None:
        """Shade flat faces, each a list of indices into the vertices (x, y, z)."""
        most = max(len(face) for face in faces)
        index = np.array([[*face, *[face[-1]] * (most - len(face))] for face in faces])
        self._add("polygon", style, x=as_value(x)[index], y=as_value(y)[index], z=as_value(z)[index])


def _ticks(ticks: Any) -> list[tuple[float, str]] | None:
    if ticks is None:
        return None
    if not isinstance(ticks, dict):
        ticks = {place: f"{place:g}".replace("-", "\N{MINUS SIGN}") for place in ticks}
    return [(float(place), str(text)) for place, text in ticks.items()]


def _level_curves(x: ArrayLike, y: ArrayLike, z: Array, levels: Sequence[float]) -> Array:
    """Return the points of all level curves in one array, with a row of NaN between curves."""
    generator = contourpy.contour_generator(x, y, z, line_type="Separate")
    gap = np.full((1, 2), np.nan)
    curves: list[Any] = [curve for level in levels for curve in generator.lines(level)]
    return np.vstack([gap, *(part for curve in curves for part in (curve, gap))])

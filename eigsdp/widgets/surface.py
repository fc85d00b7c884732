"""The graph of the largest eigenvalue over a plane of y, with its tangent planes and a cut through it."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp import examples
from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array
from eigsdp.spectral.objective import matrix
from eigsdp.widgets import surface_shapes as shapes
from eigsdp.widgets.layer import (
    Choice,
    Panel,
    Panel3D,
    Slider,
    Value,
    Widget,
    eigenpairs,
    eigenvalues,
    fmt,
    lookup,
    real_form,
    where,
    widget,
)
from eigsdp.widgets.layer.values import as_value
from eigsdp.widgets.parts import LIVE_ORDER, padded, require_few

#: The most sheets that are drawn, the nodes along a side of each, and the height of the box over its width.
_SHEETS, _MESH, _TALL = 3, 41, 0.56
_UNIT = np.linspace(-1, 1, 61)


def eigenvalue_surface(problem: SDP | None = None, centre: Any = (0, 0), radius: float = 3.0) -> Widget:
    """Drag a point over the graph of λmax(C − y₁A₁ − y₂A₂), turn a cut through it, and tilt the graph by b.

    Parameters
    ----------
    problem : SDP, optional
        A problem in the sense "max" with two constraints, of order 30 or less. The default is
        `examples.trench`, with a crease and a cone point to choose from as well.
    centre : pair of numbers
        The middle of the picture.
    radius : float
        How far the picture reaches from the centre.

    Returns
    -------
    Widget
        The cut turns about the point with the controls ``y1`` and ``y2``, at first the centre. ``angle`` is
        its direction in degrees from the y₁ axis, and ``t`` the distance along it to the marked point.
        ``sheets`` is ``"top"`` or ``"all"``. With a fixed trace, ``graph`` is ``"λmax"`` or ``"φ"``, and
        ``tilt1`` and ``tilt2`` are added to b. With no arguments, ``shape`` is ``"trench"``, ``"crease"`` or
        ``"cone point"``.
    """
    centre, radius = inputs.vector(centre, "centre", 2), inputs.positive(radius, "radius")
    is_gallery = problem is None and radius == 3 and not centre.any()
    graph = _Graph(_checked(examples.trench() if problem is None else problem), centre, radius, is_gallery)
    cut = _Cut(graph)
    solid = _surface(graph)
    _add_cut(solid, graph, cut)
    readouts = {
        "y": fmt("({:.2f}, {:.2f})", *graph.place(cut.here, 0)[:2]),
        "λ_{max}": (cut.top, ".3f"),
        "slope": (cut.slope, ".3f"),
        "the eigenvalue is": where(cut.is_kink, "multiple", "simple"),
    }
    if graph.has_phi:
        readouts |= {
            "φ": (graph.phi(cut.top, cut.here), ".3f"),
            "b": where(graph.shows_phi, fmt("({:.2f}, {:.2f})", *graph.b), ""),
            "minimizer ★": _add_tilt(solid, graph),
        }

    choices = (
        [graph.shape] * is_gallery + [graph.kind] * graph.has_phi + [graph.sheets] * (len(graph.mesh) > 1)
    )
    more = ("The point and b, by sliders", cut.pivot + graph.tilt * graph.has_phi)
    alt = (
        "The largest eigenvalue as a surface over the y plane, with level curves, a point with its tangent "
        "plane, and an upright cut. At a kink the one plane becomes a fan. Below are the eigenvalues in the "
        "cut."
    )
    panels, controls = [solid, _section(graph, cut)], [*choices, cut.angle, cut.t]
    return widget(panels, controls, readouts, alt=alt, name="eigenvalue_surface", play=cut.t, more=more)


def _checked(problem: Any) -> SDP:
    if not isinstance(problem, SDP):
        raise TypeError(f"problem must be an SDP, not {type(problem).__name__}")
    if problem.m != 2 or problem.sense != "max":
        raise ValueError(f'the surface needs two constraints and the sense "max", but got {problem!r}')
    require_few(problem.n)
    return problem


class _Graph:
    """The function that is drawn, λmax or φ, with its controls. Points are steps s from the centre."""

    def __init__(self, problem: SDP, centre: Array, radius: float, is_gallery: bool):
        self.centre, self.radius, self.is_gallery = centre, radius, is_gallery
        own, self.twice = real_form(np.array([M.toarray() for M in (matrix(problem, centre), *problem.A)]))
        self.size, self.has_phi = abs(own).max() or 1.0, problem.trace is not None
        first = shapes.Landscape(own, problem.trace or 0.0, problem.b)
        landscapes = shapes.gallery(first) if is_gallery else [first]

        self.shape = Choice("shape", "shape", shapes.NAMES)
        self.kind, self.sheets = (
            Choice("graph", "graph of", ["λmax", "φ"]),
            Choice("sheets", "sheets", ["top", "all"]),
        )
        self.steepest = 2.0 if is_gallery else 1.5 * abs(first.a * own[1:]).max() or 1.0
        self.tilt = [Slider(f"tilt{i}", f"added to b_{{{i}}}", self.steepest * _UNIT, 0) for i in (1, 2)]
        self.pencil, self.a, given = (self._each(part) for part in zip(*landscapes, strict=True))
        self.b, self.shows_phi = (
            given + as_value(self.tilt),
            self.kind == "φ" if self.has_phi else as_value(0),
        )

        # The whole surface comes from a table, whose mesh is finest at the centre, where the kinks are.
        self.steps = np.array(
            np.meshgrid(*2 * [radius * np.sinh(np.linspace(-1.6, 1.6, _MESH)) / np.sinh(1.6)])
        )
        tables = np.array([self._sheets(one.pencil) for one in landscapes])
        self.coarse = self.steps[:, ::2, ::2]  # enough for the lower sheets
        self.mesh = [self.height(self._each(tables[:, 0]), self.steps)] + [
            self.height(self._each(sheet), self.coarse) for sheet in tables[:, 1:, ::2, ::2].swapaxes(0, 1)
        ]
        y = self.steps + centre[:, None, None]
        of_top = self._each([_limits(table[0]) for table in tables])
        of_phi = self._each(
            [_limits(a * table[0] + np.tensordot(b, y, 1)) for (_, a, b), table in zip(landscapes, tables)]
        )
        self.floor, self.ceiling = where(self.shows_phi, of_phi, of_top)
        self.spacing = 0.4 if is_gallery else np.ptp(tables[0, 0]) / 12 or 1.0

    def _each(self, items: Any) -> Value:
        return lookup(np.array(items), self.shape) if self.is_gallery else as_value(np.array(items[0]))

    def _sheets(self, pencil: Array) -> Array:
        values = np.linalg.eigvalsh(pencil[0] - np.tensordot(self.steps, pencil[1:], (0, 0)))
        return np.moveaxis(values, -1, 0)[:: -self.twice][:_SHEETS]

    def matrix(self, s: Any) -> Value:
        """Return the matrix at a step."""
        return self.pencil[0] - s[0] * self.pencil[1] - s[1] * self.pencil[2]

    def place(self, s: Any, z: Any) -> tuple[Any, Any, Any]:
        """Return the coordinates of the point at this step and height."""
        return self.centre[0] + s[0], self.centre[1] + s[1], z

    def phi(self, values: Any, s: Any) -> Value:
        """Return φ at a step, with these eigenvalues for λmax."""
        y = self.place(s, 0)
        return self.a * values + self.b[0] * y[0] + self.b[1] * y[1]

    def height(self, values: Any, s: Any) -> Value:
        """Return what is drawn for eigenvalues at a step."""
        drawn = where(self.shows_phi, self.phi(values, s), values) if self.has_phi else values
        return where(values > shapes.NOWHERE / 2, drawn, np.nan) if self.is_gallery else drawn


class _Cut:
    """A line through the pivot, from one side of the square to another, and the marked point on it."""

    def __init__(self, graph: _Graph):
        radius, order = graph.radius, graph.pencil.shape[-1]
        self.angle = Slider("angle", "angle of the cut", np.linspace(0, 360, 121), 135, format=".0f")
        self.t = Slider("t", "position t", radius * _UNIT, radius / 3)
        self.pivot = [
            Slider(f"y{i}", f"y_{{{i}}}", c + radius * _UNIT, c) for i, c in enumerate(graph.centre, 1)
        ]
        self.d = d = as_value([np.cos(np.radians(self.angle)), np.sin(np.radians(self.angle))])
        self.base = base = as_value(self.pivot) - graph.centre
        back, ahead = (np.minimum(*((radius - way * np.sign(d) * base) / abs(d))) for way in (-1, 1))
        self.along = (ahead + back) * np.linspace(0, 1, 161 if order <= LIVE_ORDER else 25) - back
        self.line, self.here = base[:, None] + d[:, None] * self.along, base + d * self.t
        M, F = graph.matrix(base), -d[0] * graph.pencil[1] - d[1] * graph.pencil[2]
        self.curves = graph.height(
            eigenvalues(M + self.along[:, None, None] * F).T[:: graph.twice], self.line
        )

        # Each unit vector u of the top eigenspace gives a plane that touches, with the slopes −u*Aᵢu.
        (values, U), second = eigenpairs(M + self.t * F), min(graph.twice, order - 1)
        self.top, self.z = values[0], graph.height(values[0], self.here)
        self.is_kink = (values[0] - values[second] < 1e-9 * graph.size) & (order > graph.twice)
        turn = np.linspace(0, np.pi, 8, endpoint=False)[:, None] * self.is_kink
        u = np.cos(turn) * U[:, 0] + np.sin(turn) * U[:, second]
        slopes = as_value([-(u * (u @ graph.pencil[i])).sum() for i in (1, 2)])
        self.slopes = (
            where(graph.shows_phi, graph.a * slopes + graph.b[:, None], slopes) if graph.has_phi else slopes
        )
        onward = eigenpairs(M + (self.t + 1e-7 * radius) * F)[1][:, 0]
        slope = onward @ (F @ onward)
        self.slope = where(graph.shows_phi, graph.a * slope + graph.b @ d, slope) if graph.has_phi else slope


def _limits(heights: Array) -> tuple[float, float]:
    """Return the floor and the ceiling, with room under the surface for its planes and other sheets."""
    low, high = padded(heights, 0.01)
    return low - 0.27 * (high - low), high


def _surface(graph: _Graph) -> Panel3D:
    """Draw the top sheet with its level curves and its rim, and the lower sheets."""
    views: dict[str, tuple[Any, Any]] = {"From above": (90, 90)}
    if graph.is_gallery:  # the trench slopes, unless φ has levelled it
        fall = np.degrees(np.arctan2(_TALL / (graph.ceiling - graph.floor), np.sqrt(0.5) / graph.radius))
        is_trench = graph.shape == "trench"
        views = {
            "Edge on": (where(is_trench, 225, 90), where(is_trench & ~graph.shows_phi, fall, 0)),
            **views,
        }
    xlim, ylim = graph.centre[:, None] + graph.radius * np.array([-1, 1])
    box: dict[str, Any] = {"xlim": xlim, "ylim": ylim, "zlim": (graph.floor, graph.ceiling), "tall": _TALL}
    solid = Panel3D(
        xlabel="y_{1}",
        ylabel="y_{2}",
        azimuth=72,
        elevation=20,
        zoom=1.03,
        height=440,
        wide=True,
        views=views,
        **box,
    )
    solid.surface(
        *graph.place(graph.steps, graph.mesh[0]), colour="sky", opacity=0.72, levels=graph.spacing, clip=True
    )
    for lower in graph.mesh[1:]:
        solid.surface(
            *graph.place(graph.coarse, lower),
            colour="grey",
            opacity=0.6,
            levels=graph.spacing / 2,
            clip=True,
            visible=graph.sheets == "all",
        )
    nodes = np.arange(_MESH**2).reshape(_MESH, _MESH)
    rim = np.array([nodes[0], nodes[-1], nodes[:, 0], nodes[:, -1]])
    edges = graph.place(graph.steps.reshape(2, -1)[:, rim], graph.mesh[0].reshape(-1)[rim])
    solid.line(*edges, colour="blue", width=1, clip=True)
    if graph.is_gallery:
        middle, is_crease = _MESH // 2, graph.shape == "crease"
        x, y, z = graph.place(graph.steps[..., middle], graph.mesh[0][:, middle])
        solid.line(x, y, z, colour="green", width=3, clip=True, front=True, visible=is_crease)
        solid.text(x[0], y[0], z[0], "crease", colour="green", anchor="above", visible=is_crease)
        is_cone = graph.shape == "cone point"
        solid.points(0, 0, z[middle], colour="green", size=4, front=True, visible=is_cone)
    return solid


def _add_cut(solid: Panel3D, graph: _Graph, cut: _Cut) -> None:
    """Draw the cutting plane, and the point with its tangent plane, or at a kink with a fan of planes."""
    floor, ceiling, plain = graph.floor, graph.ceiling, ~graph.shows_phi
    wall = graph.place(cut.line[:, [0, -1, -1, 0]], [floor, floor, ceiling, ceiling])
    solid.line(*(as_value(part)[[0, 1, 2, 3, 0]] for part in wall), colour="purple", width=1.2, visible=plain)
    solid.polygon(*wall, colour="purple", opacity=0.06, front=True, visible=plain)
    solid.line(*graph.place(cut.line, cut.curves[0]), colour="blue", width=3, clip=True)
    knob = graph.place(cut.base + 0.85 * graph.radius * cut.d, ceiling)
    grip: dict[str, Any] = {"colour": "purple", "marker": "diamond", "front": True, "visible": plain}
    solid.handle(*knob, moves=cut.angle, magnets=range(0, 360, 45), pull=4, **grip)

    square = graph.radius * np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]])
    patch = where(cut.is_kink, 0.33, 0.42) * square
    corners = cut.here[:, None] + patch
    x, y, z = graph.place(corners, cut.z + cut.slopes.T @ patch)
    orange: dict[str, Any] = {"colour": "orange", "edge": "orange"}
    solid.polygon(x, y, z[0], opacity=0.9, width=2, shines=True, visible=~cut.is_kink, **orange)
    solid.polygon(x, y, z, opacity=0.13, width=1.2, visible=cut.is_kink, **orange)
    # Posts rise from the corners of the plane to the surface, which lies above it everywhere.
    tops = graph.height(eigenvalues(graph.matrix(corners[:, :, None, None]))[:, 0], corners)
    within = np.maximum(abs(corners[0]), abs(corners[1])) <= graph.radius
    tops = where(within & ~cut.is_kink, tops, np.nan)
    solid.line(x[:, None], y[:, None], as_value([z[0], tops]).T, colour="ink", width=1.5, front=True)
    solid.points(x, y, tops, colour="blue", size=2.5, front=True)
    solid.line(*graph.place(cut.here, [floor, cut.z]), colour="ink", width=1, dash="dotted")
    kinks = {"crease": (0, cut.pivot[1]), "cone point": (0, 0)} if graph.is_gallery else {}
    magnets = [tuple(where(graph.shape == name, kink, np.nan)) for name, kink in kinks.items()]
    point: dict[str, Any] = {"colour": "orange", "front": True, "name": "the point on the surface"}
    solid.handle(
        *graph.place(cut.here, cut.z), moves=cut.pivot, also={"t": 0}, magnets=magnets, pull=10, **point
    )


def _add_tilt(solid: Panel3D, graph: _Graph) -> Value:
    """Draw b and the minimizer of φ, and return where that lies. Outside the gallery it is a mesh point."""
    if graph.is_gallery:
        best = shapes.minimizer(graph.shape, *(graph.b / graph.a))
    else:
        best = list(as_value(graph.steps.reshape(2, -1).T)[(-graph.mesh[0]).reshape(-1).argmax()])
    inside = np.maximum(abs(best[0]), abs(best[1])) < graph.radius
    z = graph.height(eigenvalues(graph.matrix(best))[0], best)
    star: dict[str, Any] = {"colour": "ink", "visible": graph.shows_phi & inside}
    solid.points(*graph.place(best, z), marker="star", size=8, front=True, **star)
    solid.line(*graph.place(best, [graph.floor, z]), width=1, **star)
    is_line = (graph.shape == "trench") if graph.is_gallery else as_value(0)
    if graph.is_gallery:
        run = (graph.radius - abs(best[0])) * np.array([-1, 1])
        floor_line = graph.place([best[0] + run, best[1] + run], z)
        solid.line(*floor_line, colour="ink", dash="dashed", front=True, visible=star["visible"] & is_line)

    tip = graph.radius * graph.b / (graph.steepest * (0.8 if graph.is_gallery else 1.6))
    arrow: dict[str, Any] = {"colour": "purple", "visible": graph.shows_phi, "front": True}
    x, y, floor = graph.place(tip, graph.floor)
    solid.arrows(graph.centre[0], graph.centre[1], floor, tip[0], tip[1], 0, width=2.5, **arrow)
    solid.text(x, y, floor - 0.05 * (graph.ceiling - floor), "b", anchor="below", size=16, **arrow)
    solid.handle(x, y, floor, moves=graph.tilt, magnets=[(0, 0)], size=3, name="the vector b", **arrow)
    found = fmt(
        "({:.2f}, {:.2f})" if graph.is_gallery else "near ({:.1f}, {:.1f})", *graph.place(best, 0)[:2]
    )
    found = where(is_line, fmt("the line through {}", found), found)
    return where(graph.shows_phi, where(inside, found, "none in the picture"), "")


def _section(graph: _Graph, cut: _Cut) -> Panel:
    """Draw the eigenvalue curves in the cut, and the lines in which it meets the planes."""
    reach = graph.radius * np.array([-1, 1])
    flat = Panel(xlabel="t", ylabel="in the cut", xlim=reach, ylim=(graph.floor, graph.ceiling), height=210)
    if cut.curves.shape[0] > 1:
        flat.line(cut.along, cut.curves[1:], colour="grey")
    flat.line(cut.along, cut.curves[0], colour="blue", width=3)
    flat.line(
        cut.t + reach / 2, cut.z + (cut.d @ cut.slopes)[:, None] * reach / 2, colour="orange", width=1.5
    )
    flat.handle(
        cut.t,
        cut.z,
        moves=cut.t,
        along="x",
        magnets=[0],
        pull=4,
        colour="orange",
        name="the point in the cut",
    )
    return flat

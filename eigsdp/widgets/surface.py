"""The graph of the largest eigenvalue over a plane of y, with its tangent planes and a cut through it."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from eigsdp import examples
from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.core.types import Array
from eigsdp.spectral.objective import matrix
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

#: The crease and the cone point are KINK × |y₁| and KINK × ‖y‖ on top of the bowl √(1 + BOWL² ‖y‖²).
_KINK, _BOWL = 0.5, 0.5
#: The sheets that are drawn, and the eigenvalue that pads a small matrix to the order of the others.
_SHEETS, _NOWHERE = 3, -1e3
_TALL = 0.56


class _Landscape(NamedTuple):
    """The matrix M − s₁A₁ − s₂A₂ at a step s from the centre, as the stack (M, A₁, A₂); and φ's a and b."""

    pencil: Array
    a: float
    b: Array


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
    problem = _checked(examples.trench() if problem is None else problem)
    own = np.array([matrix(problem, centre).toarray(), *(M.toarray() for M in problem.A)])
    own, twice = real_form(own)
    has_phi = problem.trace is not None
    landscapes = [_Landscape(own, problem.trace or 0.0, problem.b)]
    landscapes = _gallery(landscapes[0]) if is_gallery else landscapes
    shape = Choice("shape", "shape", ["trench", "crease", "cone point"])
    graph, sheets = Choice("graph", "graph of", ["λmax", "φ"]), Choice("sheets", "sheets", ["top", "all"])

    def each(items: Any) -> Value:
        return lookup(np.array(items), shape) if is_gallery else as_value(np.array(items[0]))

    unit = np.linspace(-1, 1, 61)
    angle = Slider("angle", "angle of the cut", np.linspace(0, 360, 121), 135, format=".0f")
    t = Slider("t", "position t", radius * unit, radius / 3)
    pivot = [Slider(f"y{i + 1}", f"y_{{{i + 1}}}", centre[i] + radius * unit, centre[i]) for i in (0, 1)]
    steep = 1.0 if is_gallery else 1.5 * abs(own[1:]).max() * abs(problem.trace or 1.0) or 1.0
    tilt = [Slider(f"tilt{i + 1}", f"added to b_{{{i + 1}}}", 1.5 * steep * unit, 0) for i in (0, 1)]

    pencil, a, b0 = (each(part) for part in zip(*landscapes, strict=True))
    b, shows_phi = b0 + as_value(tilt), (graph == "φ") if has_phi else as_value(0)

    def height(values: Any, s1: Any, s2: Any) -> Value:
        """Return what is drawn for some eigenvalues at the step s: themselves, or φ in their place."""
        linear = b[0] * (centre[0] + s1) + b[1] * (centre[1] + s2)
        drawn = where(shows_phi, a * values + linear, values) if has_phi else values
        return where(values > _NOWHERE / 2, drawn, np.nan) if is_gallery else drawn

    # The whole surface comes from a table, whose mesh is finest at the centre, where the kinks are.
    side = radius * np.sinh(np.linspace(-1.6, 1.6, 41)) / np.sinh(1.6)
    s1, s2 = np.meshgrid(side, side)
    tables = [_sheets(one.pencil, s1, s2, twice) for one in landscapes]
    mesh = [height(each([table[k] for table in tables]), s1, s2) for k in range(len(tables[0]))]
    limits = [
        [_limits(one, table[0], s1 + centre[0], s2 + centre[1], k) for one, table in zip(landscapes, tables)]
        for k in (0, 1)
    ]
    floor, ceiling = where(shows_phi, each(limits[1]), each(limits[0])) if has_phi else each(limits[0])

    # The cut runs through the pivot, from one side of the square to another.
    d = [np.cos(np.radians(angle)), np.sin(np.radians(angle))]
    base = [pivot[i] - centre[i] for i in (0, 1)]
    back, ahead = (
        np.minimum(*((radius - way * np.sign(d[i]) * base[i]) / abs(d[i]) for i in (0, 1))) for way in (-1, 1)
    )
    along = -back + (ahead + back) * np.linspace(0, 1, 161 if len(own[0]) <= LIVE_ORDER else 25)
    line, here = ([base[i] + distance * d[i] for i in (0, 1)] for distance in (along, t))
    F = -d[0] * pencil[1] - d[1] * pencil[2]
    at_pivot = pencil[0] - base[0] * pencil[1] - base[1] * pencil[2]
    cut = height(eigenvalues(at_pivot + along[:, None, None] * F).T[::twice], *line)

    # A unit vector u of the top eigenspace gives the plane with the slopes −u*Aᵢu.
    values, U = eigenpairs(at_pivot + t * F)
    second = min(twice, len(own[0]) - 1)
    is_kink = (values[0] - values[second] < 1e-9 * abs(own).max()) & (problem.n > 1)
    turn = np.linspace(0, np.pi, 8, endpoint=False)[:, None] * is_kink
    u = np.cos(turn) * U[:, 0] + np.sin(turn) * U[:, second]
    slopes = [-(u * (u @ pencil[i + 1])).sum() for i in (0, 1)]
    slopes = [where(shows_phi, a * slopes[i] + b[i], slopes[i]) for i in (0, 1)] if has_phi else slopes
    top = height(values[0], *here)
    onward = eigenpairs(at_pivot + (t + 1e-7 * radius) * F)[1][:, 0]

    views = {"From above": (90, 90)}
    if is_gallery:  # the trench slopes unless φ has levelled it
        fall = np.degrees(np.arctan2(_TALL / (ceiling - floor), np.sqrt(2) / (2 * radius)))
        is_trench = shape == "trench"
        views = {"Edge on": (where(is_trench, 225, 90), where(is_trench & ~shows_phi, fall, 0)), **views}
    solid = Panel3D(
        xlabel="y_{1}", ylabel="y_{2}", xlim=centre[0] + radius * unit[[0, -1]], ylim=centre[1] + radius * unit[[0, -1]],
        zlim=(floor, ceiling), azimuth=70, elevation=24, zoom=1.12, tall=_TALL, height=460, wide=True, views=views,
    )  # fmt: skip

    def at(steps: Any, z: Any) -> tuple[Any, Any, Any]:
        return centre[0] + steps[0], centre[1] + steps[1], z

    spacing = 0.4 if is_gallery else np.ptp(limits[0][0]) / 14
    solid.surface(*at((s1, s2), mesh[0]), colour="sky", opacity=0.72, levels=spacing, clip=True)
    for lower in mesh[1:]:
        solid.surface(*at((s1, s2), lower), colour="grey", opacity=0.45, clip=True, visible=sheets == "all")
    rim = np.r_[0:41, 81:1681:41, 1679:1639:-1, 1599:-1:-41]
    solid.line(
        *at((s1.ravel()[rim], s2.ravel()[rim]), mesh[0].reshape(-1)[rim]), colour="blue", width=1, clip=True
    )
    ends = [part[[0, -1, -1, 0]] for part in line]
    solid.polygon(
        *at(ends, [floor, floor, ceiling, ceiling]),
        colour="grey",
        opacity=0.07,
        edge="grey",
        width=1,
        visible=~shows_phi,
    )
    solid.line(*at(line, cut[0]), colour="blue", width=3, clip=True)
    _planes(solid, at(here, top), slopes, is_kink, 0.36 * radius)

    crease = [(centre[0], pivot[1]), (centre[0], centre[1])]
    magnets = [
        tuple(where(shape == name, v, np.nan) for v in pair) for name, pair in zip(shape.nodes[1:], crease)
    ]
    solid.line(*at(here, [floor, top]), colour="ink", width=1, dash="dotted")
    point = {"colour": "orange", "size": 7, "front": True, "name": "the point on the surface"}
    solid.handle(*at(here, top), moves=pivot, also={"t": 0}, magnets=magnets * is_gallery, pull=10, **point)
    knob = [base[i] + 0.6 * radius * d[i] for i in (0, 1)]
    grip = {"colour": "grey", "marker": "diamond", "front": True, "visible": ~shows_phi}
    solid.handle(*at(knob, ceiling), moves=angle, magnets=range(0, 360, 45), pull=4, **grip)

    readouts = {
        "y": fmt("({:.2f}, {:.2f})", *at(here, 0)[:2]),
        "λ_{max}": (values[0], ".3f"),
        "slope": (onward @ (F @ onward), ".3f"),
        "the eigenvalue is": where(is_kink, "multiple", "simple"),
    }
    if has_phi:
        readouts["φ"] = (a * values[0] + b[0] * (centre[0] + here[0]) + b[1] * (centre[1] + here[1]), ".3f")
        lowest = (-mesh[0]).reshape(-1).argmax()
        best = [as_value(steps.ravel())[lowest] for steps in (s1, s2)]
        exact = _minimizer(shape, b[0] / a, b[1] / a) if is_gallery else best
        inside = np.maximum(abs(exact[0]), abs(exact[1])) < radius
        star = height(eigenvalues(pencil[0] - exact[0] * pencil[1] - exact[1] * pencil[2])[0], *exact)
        solid.points(
            *at(exact, star), colour="ink", marker="star", size=8, front=True, visible=shows_phi & inside
        )
        solid.line(*at(exact, [floor, star]), colour="ink", width=1, visible=shows_phi & inside)
        arrow = [
            0.6 * radius * b[i] / (steep * a if is_gallery else steep + abs(problem.b).max()) for i in (0, 1)
        ]
        shown = {"colour": "purple", "visible": shows_phi, "front": True}
        solid.arrows(*at((0, 0), floor), *arrow, 0, width=2.5, **shown)
        solid.text(*at(arrow, floor), "   b", anchor="right", size=16, **shown)
        solid.handle(*at(arrow, floor), moves=tilt, magnets=[(0, 0)], size=3, name="the vector b", **shown)
        found = where(
            inside,
            fmt("({:.2f}, {:.2f})" if is_gallery else "near ({:.1f}, {:.1f})", *at(exact, 0)[:2]),
            "not in the picture",
        )
        readouts["minimizer ★"] = where(shows_phi, found, "")

    flat = Panel(xlabel="t", ylabel="in the cut", xlim=(-radius, radius), ylim=(floor, ceiling), height=210)
    if cut.shape[0] > 1:
        flat.line(along, cut[1:], colour="grey")
    flat.line(along, cut[0], colour="blue", width=3)
    reach = 0.5 * radius * np.array([-1, 1])
    flat.line(
        t + reach, top + (slopes[0] * d[0] + slopes[1] * d[1])[:, None] * reach, colour="orange", width=1.5
    )
    flat.handle(t, top, moves=t, along="x", magnets=[0], pull=4, colour="orange", name="the point in the cut")

    controls = [shape] * is_gallery + [graph] * has_phi + [sheets] * (len(mesh) > 1) + [angle, t]
    alt = (
        "The largest eigenvalue as a surface over the plane of y, with level curves, a point with its tangent "
        "plane, and an upright cut. At a kink the one plane becomes a fan. Below are the eigenvalues in the cut."
    )
    more = ("The point and b, by sliders", pivot + tilt * has_phi)
    return widget([solid, flat], controls, readouts, alt=alt, name="eigenvalue_surface", play=t, more=more)


def _checked(problem: Any) -> SDP:
    if not isinstance(problem, SDP):
        raise TypeError(f"problem must be an SDP, not {type(problem).__name__}")
    if problem.m != 2 or problem.sense != "max":
        raise ValueError(f'the surface needs two constraints and the sense "max", but got {problem!r}')
    require_few(problem.n)
    return problem


def _gallery(trench: _Landscape) -> list[_Landscape]:
    """Return the trench, the crease and the cone point, all of order 6.

    The eigenvalues of a Kronecker sum are the sums of those of its two parts: here a kink and a bowl.
    """
    padded_trench = np.pad(trench.pencil, [(0, 0), (0, 4), (0, 4)])
    padded_trench[0, 2:, 2:] = _NOWHERE * np.eye(4)
    bowl = np.array([np.diag([1.0, -1, -1]), *np.zeros((2, 3, 3))])
    bowl[1, 0, 1] = bowl[1, 1, 0] = bowl[2, 0, 2] = bowl[2, 2, 0] = _BOWL
    zero, split, couple = np.zeros((2, 2)), np.diag([1, -1]), np.array([[0, 1], [1, 0]])
    kinks = [_KINK * np.array(parts) for parts in ([zero, split, zero], [zero, split, couple])]
    sums = [np.kron(kink, np.eye(3)) + np.kron(np.eye(2), bowl) for kink in kinks]
    return [
        trench._replace(pencil=padded_trench),
        *(_Landscape(one, 1.0, np.array([0.78, 0.15])) for one in sums),
    ]


def _minimizer(shape: Choice, b1: Value, b2: Value) -> list[Value]:
    """Return a minimizer of λmax + ⟨b, y⟩ in the gallery, or NaN. A kink absorbs as much of b as it can."""
    left = np.maximum(1 - _KINK / where(shape == "crease", abs(b1), np.hypot(b1, b2)), 0)
    rest = [left * b1, where(shape == "crease", b2, left * b2)]
    bowl = [-part / (_BOWL * np.sqrt(_BOWL**2 - rest[0] ** 2 - rest[1] ** 2)) for part in rest]
    across = where(abs(b1 + b2 - 1) < 1e-9, (b2 - b1) / np.sqrt(1 - (b1 - b2) ** 2), np.nan)
    return [where(shape == "trench", way * across, part) for way, part in zip((1, -1), bowl, strict=True)]


def _sheets(pencil: Array, s1: Array, s2: Array, twice: int) -> Array:
    """Return the top eigenvalues over a mesh of steps, with the sheet as the first axis."""
    values = np.linalg.eigvalsh(pencil[0] - np.tensordot(np.stack([s1, s2], axis=-1), pencil[1:], 1))
    return np.moveaxis(values, -1, 0)[::-twice][:_SHEETS]


def _limits(landscape: _Landscape, top: Array, y1: Array, y2: Array, of_phi: int) -> tuple[float, float]:
    """Return the floor and the ceiling, with room under the surface for its tangent planes and other sheets."""
    b = landscape.b
    low, high = padded(landscape.a * top + b[0] * y1 + b[1] * y2 if of_phi else top, 0.01)
    return low - 0.25 * (high - low), high


def _planes(panel: Panel3D, point: Any, slopes: list[Value], is_kink: Value, size: float) -> None:
    """Draw a patch of the tangent plane, or at a kink a fan of the planes that touch there."""
    across, deep = size * np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]])
    x, y, z = (
        point[0] + across,
        point[1] + deep,
        point[2] + slopes[0][:, None] * across + slopes[1][:, None] * deep,
    )
    panel.polygon(x, y, z[0], colour="orange", opacity=0.85, edge="orange", visible=~is_kink)
    panel.polygon(x, y, z, colour="orange", opacity=0.2, edge="orange", width=1.2, visible=is_kink)

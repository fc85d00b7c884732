"""The directions out of a kink, and which of them lead downhill."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array
from eigsdp.spectral.derivatives import BlockModel
from eigsdp.spectral.directions import Splitting, directions
from eigsdp.spectral.newton import EQUAL
from eigsdp.spectral.objective import Spectrum, matrix
from eigsdp.widgets import sublevels
from eigsdp.widgets.creased import creased_problem
from eigsdp.widgets.crossing import avoided_crossing
from eigsdp.widgets.layer import Panel, Slider, Value, Widget, eigenvalues, over, real_form, where, widget
from eigsdp.widgets.parts import LIVE_ORDER

__all__ = ["avoided_crossing", "kink_directions"]

_MOST_CURVES = 6


def kink_directions(problem: SDP | None = None, y: Any = None, reach: float = 0.4) -> Widget:
    """Turn a direction d at a kink of φ, in a plane with one axis in Q = span{qᵢⱼ} and one orthogonal to it.

    The axes are the directions d₃ and d₂ (or d₁) where those descend, and basis vectors otherwise.

    Parameters
    ----------
    problem : SDP, optional
        A small problem in the sense "max", with a fixed trace. The default is the 3 × 3 example of chapter 9.
    y : vector, optional
        A point at which the largest eigenvalue is multiple; zero by default.
    reach : float
        How far from y to draw.

    Returns
    -------
    Widget
        With the control ``angle``, in degrees from the axis in Q.
    """
    problem = creased_problem() if problem is None else problem
    if not isinstance(problem, SDP):
        raise TypeError(f"problem must be an SDP, not {type(problem).__name__}")
    if problem.sense != "max" or (a := problem.trace) is None:
        raise ValueError('problem must have the sense "max" and constraints that fix the trace of X')
    y = np.zeros(problem.m) if y is None else inputs.vector(y, "y", problem.m)
    reach = inputs.positive(reach, "reach")
    spectrum = Spectrum.at(problem, y)
    size = spectrum.multiplicity(EQUAL * spectrum.spread)
    plane = _plane(problem, BlockModel.of(problem, spectrum, size), a)

    # The eigenvalues of base + s₀ tilts[0] + s₁ tilts[1] are a λ_i + ⟨b, y⟩ at the point s of the plane.
    identity, P = np.eye(problem.n), spectrum.vectors[:, :size]
    base = a * matrix(problem, y).toarray() + (problem.b @ y) * identity
    tilts = np.array([(problem.b @ d) * identity - a * problem.A.adjoint(d).toarray() for d in plane])
    here = a * spectrum.top + problem.b @ y

    angle = Slider("angle", "angle of d (°)", np.linspace(0, 360, 121), 30, format=".1f")
    d = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    T = P.conj().T @ tilts @ P
    real = real_form(T)[0]
    slopes = eigenvalues(d[0] * real[0] + d[1] * real[1])
    steepest = float(np.linalg.norm(T, 2, axis=(1, 2)).max())
    flat, pencil = 1e-9 * steepest, np.array([base, *tilts])

    main = _map(pencil, reach)
    _trail(main, T, angle, 0.8 * reach, flat, is_falling=slopes[0] < -flat)
    tip = 0.8 * reach * d[0], 0.8 * reach * d[1]
    main.arrows(0, 0, 0.94 * tip[0], 0.94 * tip[1], colour="purple", width=3)
    main.text(0.93 * reach * d[0], 0.93 * reach * d[1], "d", colour="purple", size=17)
    main.points(0, 0, colour="ink", size=3)
    main.handle(*tip, moves=angle, magnets=[0, 90, 180, 270], pull=4, colour="purple", name="the direction d")

    readouts = {
        "Slope of φ": (slopes[0], "+.3f"),
        "Going": where(slopes[0] < -flat, "down", where(slopes[0] > flat, "up", "level")),
        "The eigenvalues part at the rate": (slopes[0] - slopes[-1], ".3f"),
    }
    alt = (
        "Level curves around a kink, with a direction d that marks where φ rises and where it falls, and the "
        "eigenvalue curves along d. The curves cross unless d is orthogonal to Q; then they touch."
    )
    heights = here + reach * steepest / 8 * np.array([-1, 1])
    along = _along(pencil, min(size, _MOST_CURVES), angle, slopes[0], reach, heights)
    return widget([main, along], [angle], readouts, alt=alt, name="kink_directions", play=angle)


def _map(pencil: Array, reach: float) -> Panel:
    """Draw the level curves of φ in the plane, and the crease if one runs through it."""
    limits, side = (-reach, reach), np.linspace(-reach, reach, 21)
    panel = Panel(
        xlabel="in Q", ylabel="orthogonal to Q", xlim=limits, ylim=limits, equal=True, height=420, share=3.1
    )
    top = np.array([np.linalg.eigvalsh(sublevels.at(pencil, side, s))[:, -1] for s in side])
    row, column = np.unravel_index(top.argmin(), top.shape)
    levels = top.min() + np.ptp(top) * np.linspace(0.2, 0.95, 8) ** 2
    curves = sublevels.level_curves(pencil, side[[column, row]], levels, 3 * reach)
    panel.polygon(*curves, colour="sky", opacity=0.05)
    panel.line(*curves, colour="grey", width=1, opacity=0.7, label="level curves of φ")
    heights = np.linspace(-reach, reach, 41)
    floor = sublevels.crease(pencil, side, heights)
    panel.line(floor, heights, colour="green", width=2.5)
    if (found := np.flatnonzero(np.isfinite(floor))).size > 1:
        panel.text(floor[found[1]], heights[found[1]], "  crease", colour="green", anchor="right")
    return panel


def _trail(panel: Panel, T: Array, angle: Slider, radius: float, flat: float, is_falling: Value) -> None:
    """Mark the directions that d has passed: an arc where φ rises, and a wedge where it falls.

    While d points downhill, the rest of the wedge shows faintly.
    """
    degrees = np.linspace(0, 360, 721)
    ways, passed = _unit(degrees), angle.swept(degrees)
    falls = np.linalg.eigvalsh(np.tensordot(ways.T, T, 1))[:, -1] < -flat
    panel.line(*where(passed & ~falls, radius * ways, np.nan), colour="red", width=3, label="not downhill")
    panel.polygon(*np.where(falls, radius * ways, 0), colour="blue", opacity=0.12, visible=is_falling)
    panel.polygon(*where(passed & falls, radius * ways, 0), colour="blue", opacity=0.35, label="downhill")


def _along(pencil: Array, count: int, angle: Slider, slope: Value, reach: float, heights: Array) -> Panel:
    """Draw the top eigenvalues along d, close to the kink."""
    t, here = reach * np.linspace(-0.25, 0.5, 91), heights.mean()

    def at_node(degrees: float) -> Array:
        return np.linalg.eigvalsh(sublevels.at(pencil, *np.outer(_unit(degrees), t))).T[::-1][:count]

    (M, F, G), twice = real_form(pencil)
    if len(M) <= LIVE_ORDER:
        D = np.cos(np.radians(angle)) * F + np.sin(np.radians(angle)) * G
        cut = eigenvalues(M + t[:, None, None] * D).T[: count * twice : twice]
    else:  # interpolation would open a gap where two curves cross
        t = t[::3]
        cut = over(angle, smooth=False)(at_node)
    panel = Panel("Eigenvalues along y + td", xlabel="t", ylim=heights, height=400, share=1.9)
    panel.hline(here, dash="dotted", colour="ink")
    panel.line(t, cut, colour="grey")
    panel.line(t, cut[0], width=3.5, label="φ")
    panel.line([0, t[-1]], [here, here + slope * t[-1]], colour="orange", dash="dashed", label="its tangent")
    panel.points(0, here, colour="ink", size=3)
    return panel


def _plane(problem: SDP, model: BlockModel, a: float) -> list[Array]:
    """Return a unit vector in Q and one orthogonal to Q."""
    splitting = Splitting.of(model)
    if not splitting.Q.size:
        raise ValueError(
            "φ has no kink at this y: the largest eigenvalue is simple, or no direction splits it"
        )
    found = {each.name: each.d for each in directions(model, splitting, problem.b, a)}
    inside, outside = splitting.Q[:, 0], np.hstack([splitting.curved, splitting.straight])[:, 0]
    inside = inside * np.sign(inside[abs(inside).argmax()])  # an eigenvector's sign is arbitrary
    return [
        d / np.linalg.norm(d) for d in (found.get("d3", inside), found.get("d2", found.get("d1", outside)))
    ]


def _unit(degrees: Any) -> Array:
    return np.array([np.cos(np.radians(degrees)), np.sin(np.radians(degrees))])

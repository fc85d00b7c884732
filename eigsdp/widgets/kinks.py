"""Where eigenvalues meet: crossings, avoided crossings, and the directions out of a kink."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.core.types import Array
from eigsdp.examples.eigenvalues import least_largest_eigenvalue
from eigsdp.spectral.derivatives import BlockModel
from eigsdp.spectral.directions import Splitting, directions
from eigsdp.spectral.newton import EQUAL
from eigsdp.spectral.objective import Spectrum, matrix
from eigsdp.widgets.crossing import avoided_crossing
from eigsdp.widgets.layer import Panel, Slider, Widget, over, where, widget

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
    problem = _creased() if problem is None else problem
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

    def heights(s: Array) -> Array:
        return np.linalg.eigvalsh(base + np.tensordot(s, tilts, 1)).T[::-1][: min(size, _MOST_CURVES)]

    def slopes(degrees: float) -> Array:
        return np.linalg.eigvalsh(P.conj().T @ np.tensordot(_unit(degrees), tilts, 1) @ P)[::-1]

    grid, angles = np.linspace(-reach, reach, 41), np.arange(0, 361, 3)
    angle = Slider("angle", "angle of d, in degrees", range(0, 361, 3), 30)
    cut = over(angle)(lambda degrees: heights(np.outer(grid, _unit(degrees))))
    slope, parting = over(angle)(lambda degrees: (slopes(degrees)[0], np.ptp(slopes(degrees))))
    every = np.array([slopes(float(degrees)) for degrees in angles]).T
    fine = np.linspace(-reach, reach, 101)  # a coarse grid would round off the corners
    level = np.array([heights(np.column_stack([fine, np.full_like(fine, s)]))[0] for s in fine])

    limits = (-reach, reach)
    above = Panel(
        "Level curves of φ", xlabel="in Q", ylabel="orthogonal to Q", xlim=limits, ylim=limits, equal=True
    )
    above.contours(
        fine, fine, level, np.quantile(level, np.linspace(0.15, 0.97, 9) ** 2), colour="grey", width=1
    )
    downhill = np.where(every[0] < 0, 0.8 * reach, 0) * _unit(angles)
    above.polygon(*downhill, colour="green", label="downhill")
    tip = 0.8 * reach * np.cos(np.radians(angle)), 0.8 * reach * np.sin(np.radians(angle))
    above.arrows(0, 0, *tip, colour="ink", width=2, label="d")

    along = Panel(
        "Along y + td",
        xlabel="t",
        ylabel="aλ_{i} + ⟨b, y⟩",
        ylim=_padded([here - 0.5 * np.ptp(level), level.max()]),
    )
    along.line(grid, cut, colour="grey")
    along.line(grid, cut[0], colour="blue", width=2.5, label="φ")
    ahead = np.array([0, reach])
    along.line(ahead, here + slope * ahead, colour="orange", dash="dashed", label="tangent")

    around = Panel(
        xlabel="angle", ylabel="slopes", xticks=[0, 90, 180, 270, 360], drag_x=angle, height=180, wide=True
    )
    around.hline(0, colour="ink", width=1, dash="dotted")
    around.line(angles, every[1:], colour="grey")
    around.line(angles, every[0], colour="blue", width=2.5)
    around.points(angle, slope, colour="orange")

    flat = 1e-9 * abs(every).max()
    readouts = {
        "Slope of φ": (slope, "+.3f"),
        "Going": where(slope < -flat, "down", where(slope > flat, "up", "level")),
        "The eigenvalues part at the rate": (parting, ".3f"),
    }
    alt = (
        "Level curves around a kink with a direction d, the eigenvalue curves along d, and their slopes for "
        "every angle. The curves cross unless d is orthogonal to Q; then they touch."
    )
    return widget([above, along, around], [angle], readouts, alt=alt)


def _creased() -> SDP:
    """Return the problem of the least λmax of [[3y₁, 0, 2y₂], [0, −y₁, 0], [2y₂, 0, −1]] − 0.6y₂I."""
    A = [np.diag([-3, 1, 0]), [[0.6, 0, -2], [0, 0.6, 0], [-2, 0, 0.6]]]
    return least_largest_eigenvalue(np.diag([0, 0, -1]), A)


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


def _padded(values: Any) -> tuple[float, float]:
    margin = 0.05 * np.ptp(values) or 1.0
    return float(np.min(values) - margin), float(np.max(values) + margin)

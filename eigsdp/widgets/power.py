"""A vector that is multiplied by a matrix again and again, and turns towards an eigenvector."""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.core import inputs
from eigsdp.linalg.types import Array
from eigsdp.widgets.layer import Panel, Slider, Value, Widget, where, widget

_STEPS, _FLOOR = 20, 1e-10


def power_iteration(M: Any = None) -> Widget:
    """Turn the starting vector of the power method in the plane, and move the second eigenvalue.

    Parameters
    ----------
    M : real symmetric matrix of order 2, optional
        Its eigenvalue of largest modulus must be positive, and is best near 1, since the unit circle is drawn
        to the same scale. The default has the eigenvalues 1.5 and 1.

    Returns
    -------
    Widget
        With the controls ``step``; ``angle``, that of the starting vector from u₁ in degrees; and ``second``,
        the eigenvalue λ₂, from −λ₁ to λ₁.
    """
    (first, given), U = _eigenpairs(M)
    step = Slider("step", "products k", range(_STEPS + 1), 7)
    angle = Slider("angle", "starting angle", np.linspace(-180, 180, 361), 80, format=".0f")
    second = Slider("second", "eigenvalue λ_{2}", first * np.linspace(-1, 1, 61), given, format=".2f")

    # In the basis of eigenvectors, k products multiply the two coordinates by λ₁ᵏ and λ₂ᵏ.
    k, ratio = np.arange(_STEPS + 1), second / first
    c1 = where(abs(angle) == 90, 0, np.cos(np.radians(angle)))  # the cosine of 90° is rounded to 6e-17
    c2 = np.sin(np.radians(angle)) * ratio**k
    c1, c2 = c1 / np.hypot(c1, c2), c2 / np.hypot(c1, c2)
    errors = (first - second) * c2**2

    def place(a: Any, b: Any) -> tuple[Any, Any]:
        return U[0, 0] * a + U[0, 1] * b, U[1, 0] * a + U[1, 1] * b

    reach, turn = 1.15 * max(first, 1.2), np.linspace(0, 2 * np.pi, 121)
    limits = (-reach, reach)
    main = Panel(xlim=limits, ylim=limits, equal=True, axes=False, height=420, share=3.2)
    ellipse = place(first * np.cos(turn), second * np.sin(turn))
    main.polygon(*ellipse, colour="sky", opacity=0.12)
    main.line(*ellipse, width=1.5, label="M times the unit circle")
    main.line(np.cos(turn), np.sin(turn), colour="grey", width=1)
    axes = 0.9 * reach * np.array([[[-1, 1], [0, 0]], [[0, 0], [-1, 1]]])
    main.line(*place(*axes), colour="grey", width=1, dash="dotted")
    free = where(c1[0] < 0, 0.98, -0.98)  # the end of the long axis at which the vectors do not gather
    main.text(*place(free * reach, 0), "u_{1}", colour="blue", size=16)
    main.text(*place(0, -0.99 * reach), "u_{2}", colour="blue", size=16)
    x, y = place(c1, c2)
    rays = where((k <= step)[:, None], [0, 1], np.nan)
    main.line(x[:, None] * rays, y[:, None] * rays, colour="orange", width=1, opacity=0.6)
    main.points(x, y, colour="orange", size=3, upto=step)
    image = place(first * c1[step], second * c2[step])
    main.arrows(0, 0, *image, width=2)
    outward = 1 + 0.1 * reach / np.hypot(*image)
    main.arrows(0, 0, x[0], y[0], colour="purple", width=2.5)
    main.arrows(0, 0, x[step], y[step], colour="orange", width=3.5)
    back = where(c1[0] * c2[0] < 0, -1, 1)  # the labels stand on the side from which the vectors come
    tip = outward * image[0] + 0.1 * back * y[step], outward * image[1] - 0.1 * back * x[step]
    main.text(*tip, "Mv", colour="blue", size=16)
    for j, text, colour, out, off in ((step, "v", "orange", 1.12, 0.17), (0, "start", "purple", 0.65, 0.24)):
        main.text(
            out * x[j] - off * back * y[j], out * y[j] + off * back * x[j], text, colour=colour, size=16
        )
    main.text(*place(0.13 * reach, -second - 0.08 * reach), "λ_{2}", colour="blue", size=16)
    ends = [-first, 0, first]
    main.handle(
        *place(0, -second), moves=second, magnets=ends, pull=4, colour="blue", name="the eigenvalue λ_{2}"
    )
    main.handle(
        x[0], y[0], moves=angle, magnets=[-90, 90], pull=3, colour="purple", name="the starting vector"
    )

    readouts = {
        "Estimate v*Mv": (first - errors[step], ".6f"),
        "Error": (errors[step], ".1e"),
        "(λ_{2}/λ_{1})²": (ratio**2, ".3f"),
    }
    alt = (
        "Unit vectors fan out from a starting vector towards the long axis of an ellipse, which is the top "
        "eigenvector. Beside them, the error of the eigenvalue falls by a steady factor."
    )
    panels = [main, _errors(errors, step, first)]
    return widget(panels, [step, angle, second], readouts, alt=alt, name="power_iteration", play=step)


def _errors(errors: Value, step: Slider, first: float) -> Panel:
    limits: dict[str, Any] = {"xlim": (-1, _STEPS + 1), "ylim": (_FLOOR * first / 3, 4 * first)}
    panel = Panel("Error in λ_{1}", xlabel="products k", logy=True, height=400, share=1.8, **limits)
    floored = np.maximum(errors, 1e-3 * _FLOOR * first)  # below the frame
    panel.line(np.arange(_STEPS + 1), floored, colour="orange", marker="circle", upto=step)
    return panel


def _eigenpairs(M: Any) -> tuple[Array, Array]:
    """Return the eigenvalues, the larger first, and eigenvectors with u₂ a quarter turn on from u₁."""
    if M is None:
        values, turn = np.array([1.5, 1.0]), np.radians(20)
    else:
        M = inputs.hermitian(M, "M").toarray()
        if M.shape != (2, 2) or np.iscomplexobj(M):
            raise ValueError("M must be a real symmetric matrix of order 2")
        values, turn = np.linalg.eigvalsh(M)[::-1], np.arctan2(2 * M[0, 1], M[0, 0] - M[1, 1]) / 2
        if values[0] <= 0 or np.trace(M) < 0:
            raise ValueError("the eigenvalue of M of largest modulus must be positive; shift M, or negate it")
    return values, np.array([[np.cos(turn), -np.sin(turn)], [np.sin(turn), np.cos(turn)]])

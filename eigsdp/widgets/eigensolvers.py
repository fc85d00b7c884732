"""The QR, Lanczos and Jacobi-Davidson methods, one step at a time."""

from __future__ import annotations

from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from eigsdp.core import inputs
from eigsdp.linalg.jacobi_davidson import jacobi_davidson_steps
from eigsdp.linalg.qr import qr_steps
from eigsdp.linalg.ritz import lanczos_steps
from eigsdp.linalg.types import Array
from eigsdp.widgets.layer import Choice, Panel, Slider, Value, Widget, fmt, lookup, where, widget

_STEPS, _INNER, _LARGEST, _FLOOR = 50, 3, 60, 1e-14
_METHODS = ["QR", "shifted QR", "Lanczos", "Jacobi-Davidson"]


class _Run(NamedTuple):
    """A method's sorted estimates and its work at each step, and the last step that it takes."""

    estimates: Array
    work: list[int]
    last: int


def eigensolver_steps(M: Any = None) -> Widget:
    """Step through four eigensolvers, and watch their estimates settle on the eigenvalues.

    The estimates are the diagonal entries for the QR method, plain or with Wilkinson's shift, all Ritz
    values for Lanczos, and the top two for Jacobi-Davidson, which takes three MINRES steps a correction.

    Parameters
    ----------
    M : Hermitian matrix of order 2 to 60, optional
        The default is a choice of three matrices of order 20.

    Returns
    -------
    Widget
        With the controls ``step``, ``method`` and ``spectrum``.
    """
    cases = _examples() if M is None else {"yours": inputs.hermitian(M, "M").toarray()}
    n = len(next(iter(cases.values())))
    if not 2 <= n <= _LARGEST:
        raise ValueError(f"M must have an order from 2 to {_LARGEST}, not {n}")
    step = Slider("step", "step", range(_STEPS + 1), 3)
    method = Choice("method", "method", _METHODS, "Lanczos")
    spectrum = Choice("spectrum", "spectrum", list(cases), next(iter(cases)))

    exact = np.array([np.linalg.eigvalsh(A)[::-1] for A in cases.values()])
    runs = [[_run(A, name) for name in _METHODS] for A in cases.values()]
    estimates = np.array([[run.estimates for run in row] for row in runs])  # case, method, step, index
    errors = abs(estimates[..., 0] - exact[:, None, None, 0])
    last = lookup([[run.last for run in row] for row in runs], spectrum, method)
    work = lookup(np.array([[run.work for run in row] for row in runs]).swapaxes(1, 2), spectrum, step)
    spent = lookup(
        [[_spent(name, run) for name, run in zip(_METHODS, row, strict=True)] for row in runs],
        spectrum,
        method,
        step,
    )

    curves = lookup(estimates.swapaxes(2, 3), spectrum, method)
    main = _estimates(lookup(exact, spectrum), curves, step, last)
    race = _race(lookup(errors.clip(_FLOOR).swapaxes(1, 2), spectrum, step), work, method)
    readouts = {
        "Error in λ_{1}": (lookup(errors, spectrum, method, step), ".1e"),
        "Work": spent,
    }
    alt = (
        "One method's estimates settle on level lines, the eigenvalues. Beside them, four bars show how many "
        "decimals of the largest eigenvalue each method has after as many steps."
    )
    return widget(
        [main, race], [step, method, spectrum], readouts, alt=alt, name="eigensolver_steps", play=step
    )


def _estimates(exact: Value, curves: Value, step: Slider, last: Value) -> Panel:
    """Draw a run's estimates over the eigenvalues, on an axis as long as the run."""
    spread = exact[0] - exact[-1]
    margin, end, now = where(spread > 0, 0.08 * spread, 1), np.maximum(last, 5), np.minimum(step, last)
    limits: dict[str, Any] = {
        "xlim": (-0.04 * end, 1.1 * end),
        "ylim": (exact[-1] - margin, exact[0] + margin),
    }
    panel = Panel(xlabel="step", ylabel="value", drag_x=step, height=400, share=3.2, **limits)
    steps, ends = np.arange(_STEPS + 1), end * np.array([-0.04, 1.02])
    panel.line(ends, exact[1:, None], colour="grey", width=0.8, opacity=0.7, label="eigenvalues")
    panel.line(ends, exact[0], width=2.5)
    panel.text(ends[1], exact[0], "λ_{1}", colour="blue", anchor="right", size=16)
    panel.line(
        steps, curves[1:], colour="orange", width=1.4, marker="circle", size=2, upto=now, label="estimates"
    )
    panel.line(steps, curves[0], colour="orange", width=3, upto=now)
    panel.handle(now, curves[0][now], moves=step, along="x", colour="orange", name="the largest estimate")
    return panel


def _race(errors: Value, work: Value, method: Choice) -> Panel:
    """Draw each method's correct decimals of λ₁ as a bar, with the work that they took."""
    most, rows = -np.log10(_FLOOR), -np.arange(len(_METHODS))
    limits: dict[str, Any] = {
        "xlim": (0, most),
        "ylim": (rows[-1] - 0.5, 0.5),
        "yticks": [],
        "xticks": [0, 5, 10],
    }
    panel = Panel("All four at this step", xlabel="decimals of λ_{1}", height=400, share=1.8, **limits)
    decimals = np.maximum(-np.log10(errors), 0)
    for row, name, length, count in zip(rows, _METHODS, decimals, work, strict=True):
        colour, y = where(method == name, "orange", "grey"), row + 0.11 * np.array([-1, -1, 1, 1])
        panel.polygon(most * np.array([0, 1, 1, 0]), y, colour="grey", opacity=0.12)
        panel.polygon(length * np.array([0, 1, 1, 0]), y, colour=colour, opacity=1)
        panel.text(0, row + 0.28, name, anchor="right", colour=where(method == name, "orange", "ink"))
        unit = "factorizations" if name.endswith("QR") else "products"
        panel.text(0, row - 0.27, fmt(unit + ": {:d}", count), anchor="right", colour="grey", size=12)
    return panel


def _spent(name: str, run: _Run) -> list[str]:
    """Return a method's work up to each step, in words."""
    unit = "QR factorizations" if name.endswith("QR") else "products with M"
    return [f"{unit}: {count}" + (", finished" if k > run.last else "") for k, count in enumerate(run.work)]


def _examples() -> dict[str, Array]:
    """Return three matrices that share their eigenvectors."""
    U = np.linalg.qr(np.random.default_rng(1).standard_normal((20, 20)))[0]
    rest = np.linspace(6, 0.5, 17)
    ends = {"wide gap": [10, 7.5, 0], "narrow gap": [10, 9.9, 0], "equal moduli": [10, 7.5, -10]}
    return {name: (U * np.append(values, rest)) @ U.T for name, values in ends.items()}


def _run(M: Array, name: str) -> _Run:
    """Run a method; a finished run stands still."""
    n = len(M)
    if name.endswith("QR"):
        matrices = islice(qr_steps(M, None if name == "QR" else "wilkinson"), _STEPS + 1)
        found = [(np.sort(np.diag(A).real)[::-1], k) for k, (A, _) in enumerate(matrices)]
    else:
        V = np.random.default_rng(0).standard_normal((n, 2))
        if name == "Lanczos":
            run = lanczos_steps(M, V[:, 0], _STEPS + 1, n)
        else:
            run = jacobi_davidson_steps(M, 2, start=V, inner=_INNER)
        found = [(e.values, e.products) for e in islice(run, _STEPS + 1)]
    estimates, work = np.full((_STEPS + 1, n), np.nan), []
    for k in range(_STEPS + 1):
        values, count = found[min(k, len(found) - 1)]
        estimates[k, : len(values)] = values
        work.append(count)
    return _Run(estimates, work, len(found) - 1)

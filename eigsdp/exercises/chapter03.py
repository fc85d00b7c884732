"""Checks for the exercises of chapter 3."""

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, unpack
from eigsdp.interior.lp.steps import predictor_corrector, step_size
from eigsdp.interior.lp_systems import newton_system
from eigsdp.linalg.types import Array


def _point(rng: Generator) -> tuple[Array, Array, Array]:
    m = int(rng.integers(2, 5))
    return rng.standard_normal((m, m + 4)), rng.uniform(0.2, 2, m + 4), rng.uniform(0.2, 2, m + 4)


def ratio_test(f: Answer, rng: Generator) -> None:
    """f(v, dv) is 1, or 0.99 of the step to the boundary if that is less."""
    v = rng.uniform(0.5, 2, 6)
    dv = np.r_[-rng.uniform(3, 9), 20.0, rng.standard_normal(4)]
    expect(f(v, dv), step_size(v, dv), "the step size", hint="Only the entries that decrease can block.")
    expect(f(v, -v / 3), 1.0, "the step size", hint="It is never more than 1.")
    expect(f(v, abs(dv)), 1.0, "the step size", hint="It may be that nothing blocks.")


def dual_step(f: Answer, rng: Generator) -> None:
    """f(A, b, s, mu) gives the dual barrier method's Δy and its estimate of x."""
    A, x, s = _point(rng)
    b, mu = A @ x, rng.uniform(0.1, 0.6)
    system = newton_system(A)
    system.factor(mu / s, s)
    dx, dy, _ = system.solve(b - A @ (mu / s), 0 * s, 0 * s)
    step, estimate = unpack(f(A, b, s, mu), "dy", "x")
    expect(step, dy, "dy", hint="The matrix has the slacks to the power −2.")
    expect(estimate, mu / s + dx, "x", hint="It must satisfy Ax = b.")


def corrected(f: Answer, rng: Generator) -> None:
    """f(A, x, s) gives σ and Mehrotra's Δx at a feasible point."""
    A, x, s = _point(rng)
    system = newton_system(A)
    system.factor(x, s)
    (dx, _, _), sigma = predictor_corrector(system, np.zeros(len(A)), 0 * s)
    factor, direction = unpack(f(A, x, s), "sigma", "dx")
    expect(factor, sigma, "sigma", hint="The predictor's two steps go all the way to the boundary, or to 1.")
    expect(direction, dx, "dx", hint="The second-order term uses the whole predictor, not the shortened one.")

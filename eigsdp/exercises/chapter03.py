"""Checks for the exercises of chapter 3."""

from collections.abc import Callable, Iterator, Mapping
from itertools import islice
from typing import Any

import numpy as np
from numpy.linalg import norm
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, numbers, require, unpack
from eigsdp.interior.lp.steps import step_size
from eigsdp.linalg.types import Array

#: Some arrays: a point x, y, s, a direction, or the data A, b, c followed by a point.
_Arrays = tuple[Array, ...]

_STEP_SLIPS = {
    "Do not give x and s a common step size: each has its own.": "equal",
    "The step size of y is that of s, not that of x.": "alpha for y",
}
_MEHROTRA_SLIPS = {
    "The corrector lacks the second-order term.": "first order",
    "The second-order term is subtracted, not added.": "added",
    "The second-order term uses the whole predictor, not the shortened one.": "shortened",
    "The predictor goes all the way to the boundary, with no factor 0.99.": "short",
    "The predictor's step sizes are at most 1.": "long",
    "Dividing ratio_test by 0.99 turns a full step of the predictor into 1/0.99.": "divided",
    "The factor by which μ falls is to be cubed.": "squared",
    "Away from feasibility the cube can exceed 1, and σ must not.": "uncapped",
}


def _cases(rng: Generator) -> Iterator[_Arrays]:
    """Yield A, b, c and an infeasible point: first a tiny case in whole numbers, then a random one."""
    yield tuple(np.array(part, float) for part in ([[1, 2]], [4], [3, 1], [1, 2], [1], [4, 1]))
    yield _draw(rng, 3, 7)


def _draw(rng: Generator, m: int, n: int) -> _Arrays:
    A, (x, s, feasible, slack) = rng.standard_normal((m, n)), rng.uniform(0.1, 3, (4, n))
    return A, A @ feasible, slack, x, rng.standard_normal(m), s


def _feasible(case: _Arrays) -> _Arrays:
    A, _, _, x, y, s = case
    return A, A @ x, A.T @ y + s, x, y, s


def _first(draw: Callable[[], _Arrays], is_wanted: Callable[[_Arrays], Any]) -> _Arrays:
    while not is_wanted(case := draw()):
        pass
    return case


def _newton(case: _Arrays, r_c: Array) -> _Arrays:
    A, b, c, x, y, s = case
    r_d = c - A.T @ y - s
    dy = np.linalg.solve(A * (x / s) @ A.T, b - A @ x + A @ ((x * r_d - r_c) / s))
    ds = r_d - A.T @ dy
    return (r_c - x * ds) / s, dy, ds


def _plain(case: _Arrays, slip: str = "") -> tuple[float, Array]:
    """Return σ and r_c for the primal-dual method."""
    products = case[3] * case[5]
    return 0.1, 0.1 * (products.sum() if slip == "sum" else products.mean()) - products


def _mehrotra(case: _Arrays, slip: str = "") -> tuple[float, Array]:
    """Return σ and r_c for Mehrotra's method, or as they come out after a slip."""
    x, s = case[3], case[5]
    dx, _, ds = _newton(case, -x * s)
    fraction = 0.99 if slip == "short" else 1.0
    alpha, beta = step_size(x, dx, fraction), step_size(s, ds, fraction)
    if slip == "divided":
        alpha, beta = step_size(x, dx) / 0.99, step_size(s, ds) / 0.99
    if slip == "long":
        alpha, beta = (1 / max(1e-9, np.max(rates)) for rates in (-dx / x, -ds / s))
    sigma = ((x + alpha * dx) @ (s + beta * ds) / (x @ s)) ** (2 if slip == "squared" else 3)
    sigma = sigma if slip == "uncapped" else min(sigma, 1)
    weight = {"first order": 0, "added": -1, "shortened": alpha * beta}.get(slip, 1)
    return sigma, sigma * np.mean(x * s) - x * s - weight * dx * ds


def _iterates(case: _Arrays, rule: Answer, slip: str = "") -> Iterator[_Arrays]:
    A, b, c, x, y, s = case
    while True:
        yield x, y, s
        case = A, b, c, x, y, s
        dx, dy, ds = _newton(case, rule(case, slip)[1])
        alpha, beta = step_size(x, dx), step_size(s, ds)
        if slip == "equal":
            alpha = beta = min(alpha, beta)
        x, y, s = x + alpha * dx, y + (alpha if slip == "alpha for y" else beta) * dy, s + beta * ds


def _after(steps: int, case: _Arrays, rule: Answer, slip: str = "") -> Array:
    return np.concatenate(next(islice(_iterates(case, rule, slip), steps, None)))


def _errors(case: _Arrays) -> dict[str, Any]:
    A, b, c, x, y, s = case
    return {"‖r_p‖": norm(b - A @ x), "‖r_d‖": norm(c - A.T @ y - s), "⟨x, s⟩": x @ s}


def _run(f: Answer, case: _Arrays, tol: float, limit: int) -> tuple[_Arrays, Array]:
    """Call a solver, and return its point and its count of steps."""
    start = case[3:]
    *parts, steps = unpack(f(*case, tol, limit), "x", "y", "s", "steps")
    point = tuple(numbers(part, v.shape, name) for part, v, name in zip(parts, start, "xys", strict=True))
    return point, numbers(steps, (), "the number of steps")


def _planted(rng: Generator, m: int, n: int, size: float) -> tuple[_Arrays, _Arrays]:
    """Return a program with a start, and its only optimum, whose entries are of this size."""
    A, y = rng.standard_normal((m, n)), size * rng.standard_normal(m)
    A[:, :m] = np.linalg.qr(A[:, :m])[0]
    x, s = size * rng.uniform(0.5, 2, (2, n)) * [np.arange(n) < m, np.arange(n) >= m]
    order = rng.permutation(n)
    A, x, s = A[:, order], x[order], s[order]
    start = np.full(n, size * rng.uniform(3, 5))
    return (A, A @ x, A.T @ y + s, start, np.zeros(m), start), (x, y, s)


def _solver(f: Answer, rng: Generator, rule: Answer, slips: Mapping[str, str], special: str) -> None:
    """Try a solver's single steps, then its stopping test, then whole runs. `special` is a rare slip."""

    def shows(slip: str) -> Callable[[_Arrays], Any]:
        return lambda case: norm(_after(1, case, rule) - _after(1, case, rule, slip)) > 1e-2

    tiny, larger = _cases(rng)
    telling = [_first(lambda: _draw(rng, 2, 4), shows(slip)) for slip in ("equal", special)]
    for case, limit in [(tiny, 1), *((case, 1) for case in telling), (larger, 1), (larger, 3)]:
        point, steps = _run(f, case, 1e-9, limit)
        wrong = {hint: _after(limit, case, rule, slip) for hint, slip in slips.items()}
        wrong["You have taken one step more than the limit."] = _after(limit + 1, case, rule)
        wrong["You have taken one step fewer than the limit."] = _after(limit - 1, case, rule)
        expect(np.concatenate(point), _after(limit, case, rule), "the last point", 1e-6, slips=wrong)
        require(steps == limit, f"The number of steps should be {limit}.")

    # At these starts no error exceeds the tolerance, though their sum does, or just one of the three does.
    # At the first, ⟨c, x⟩ − ⟨b, y⟩ exceeds it too: that is not ⟨x, s⟩ away from feasibility.
    A, b, c, x, y, s = _feasible((*tiny[:3], np.array([1, 0.04]), np.ones(1), np.array([0.04, 1])))
    for r_p, r_d, tol in (-0.08, 0.06, 0.1), (0.3, 0, 0.1), (0, 0.3, 0.1), (0, 0, 0.06):
        _finish(f, (A, b + r_p, c + r_d, x, y, s), rule, tol)

    for m, n, size in (1, 3, 1), (4, 10, 1), (8, 20, 30):
        case, optimum = _planted(rng, m, n, size)
        for got, want, name in zip(_finish(f, case, rule, 1e-6), optimum, "xys", strict=True):
            expect(got, want, f"the optimal {name}", 1e-4)


def _finish(f: Answer, case: _Arrays, rule: Answer, tol: float) -> _Arrays:
    """Return a solver's last point, having checked that it stopped when it should."""
    point, steps = _run(f, case, tol, 50)
    for name, error in _errors((*case[:3], *point)).items():
        require(error < tol, f"At your last point {name} is {error:.2g}, which is not below the tolerance.")
    worst = (max(_errors((*case[:3], *each)).values()) for each in _iterates(case, rule))
    needed = next(k for k, error in enumerate(worst) if error < tol)
    require(steps == needed, f"You report {steps:g} steps, but the method meets the test after {needed}.")
    return point


def ratio_test(f: Answer, rng: Generator) -> None:
    """f(v, dv) is 1, or 0.99 of the step to the boundary if that is less."""
    directions = [[-4, 1], [-4, 0], [0, 0], [1, 3], [-1, -2], [-2, -8], [-1 / 3, 1], [-1 / 1.005, 9]]
    cases = [(np.array([1.0, 2]), np.array(dv, float)) for dv in directions]
    cases.append((np.array([1e-13, 1]), np.array([-4e-13, -2])))  # A tiny entry blocks too.
    cases.append((rng.uniform(0.5, 2, 6), np.r_[-rng.uniform(3, 9), 90.0, 0.0, rng.standard_normal(3)]))
    for v, dv in cases:
        t = np.min(v[dv < 0] / -dv[dv < 0], initial=np.inf)
        slips = {
            "Stop short of the boundary: take 0.99 of t_max, and only then compare with 1.": min(1, t),
            "The step size is never more than 1.": 0.99 * t,
            "The factor 0.99 applies to t_max only, not to the 1.": 0.99 * min(1, t),
            "Only the entries that decrease can block.": 0.99 / max(0.99, np.max(abs(dv) / v)),
            "An entry that does not change cannot block.": -np.inf,
            "Even a tiny decrease can block, if the entry is tiny too.": step_size(v, dv * (dv < -1e-12)),
        }
        expect(f(v, dv), step_size(v, dv), "the step size", slips=slips)


def newton(f: Answer, rng: Generator) -> None:
    """f(A, b, c, x, y, s, r_c) solves the Newton system, at any positive point."""
    for case in (*_cases(rng), _feasible(_draw(rng, 2, 5))):
        A, b, c, x, y, s = case
        r_c = rng.integers(1, 4, len(x)) - x * s
        dx, dy, ds = _newton(case, r_c)
        got = unpack(f(*case, r_c), "dx", "dy", "ds")
        r_d = c - A.T @ y - s
        weighted = {
            "The dual residual is missing from the normal equations.": 0 * r_d,
            "The dual residual enters the normal equations with the other sign.": -r_d,
            "In the normal equations the dual residual has the weights x / s.": r_d * s / x,
        }
        slips = {hint: _newton((A, b, A.T @ y + s + r, x, y, s), r_c)[1] for hint, r in weighted.items()}
        expect(got[1], dy, "dy", slips=slips)
        expect(got[2], ds, "ds", slips={"The dual residual is missing from it.": ds - r_d})
        expect(got[0], dx, "dx")


def primal_dual(f: Answer, rng: Generator) -> None:
    """f(A, b, c, x, y, s, tol, limit) runs the primal-dual method, and gives x, y, s and its steps."""
    slips = {**_STEP_SLIPS, "μ is the mean of the products: divide their sum by n, the length of x.": "sum"}
    _solver(f, rng, _plain, slips, "alpha for y")


def mehrotra(f: Answer, rng: Generator) -> None:
    """f(A, b, c, x, y, s, tol, limit) runs Mehrotra's method, and gives x, y, s and its steps."""
    _solver(f, rng, _mehrotra, _STEP_SLIPS | _MEHROTRA_SLIPS, "uncapped")


def dual_step(f: Answer, rng: Generator) -> None:
    """f(A, b, s, mu) gives the dual barrier method's Δy and its estimate of x."""
    for (A, b, _, _, _, s), mu in zip(_cases(rng), (0.5, rng.uniform(0.1, 0.6)), strict=True):
        K, h = A / s**2 @ A.T, b / mu - A @ (1 / s)
        dy = np.linalg.solve(K, h)
        change = mu * (A.T @ dy) / s**2
        step, estimate = unpack(f(A, b, s, mu), "dy", "x")
        unsquared = np.linalg.solve(A / s @ A.T, h)
        expect(step, dy, "dy", slips={"The matrix has the slacks to the power −2.": unsquared})
        slips = {
            "That is the formula on the path, without the change along Δs.": mu / s,
            "There are two minus signs: in the derivative of 1/s, and in Δs.": mu / s - change,
            "That is μ/(s + Δs) itself. Linearize it.": mu / (s - A.T @ dy),
        }
        expect(estimate, mu / s + change, "x", slips=slips)


def corrected(f: Answer, rng: Generator) -> None:
    """f(A, x, s) gives σ and Mehrotra's Δx at a feasible point."""
    # In the second case the predictor could go further than 1.
    roomy = _first(
        lambda: _feasible(_draw(rng, 1, 3)),
        lambda case: abs(_mehrotra(case)[0] - _mehrotra(case, "long")[0]) > 1e-4,
    )
    tiny, larger = map(_feasible, _cases(rng))
    for case in tiny, roomy, larger:
        sigma, r_c = _mehrotra(case)
        wrong = {hint: _mehrotra(case, slip) for hint, slip in _MEHROTRA_SLIPS.items()}
        factor, dx = unpack(f(case[0], case[3], case[5]), "sigma", "dx")
        expect(factor, sigma, "sigma", slips={hint: each[0] for hint, each in wrong.items()})
        slips = {hint: _newton(case, each[1])[0] for hint, each in wrong.items()}
        expect(dx, _newton(case, r_c)[0], "dx", slips=slips)

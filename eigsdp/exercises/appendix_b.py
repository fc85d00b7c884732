"""Checks for the exercises of Appendix B."""

import numpy as np
from numpy.polynomial import Polynomial
from numpy.random import Generator

from eigsdp.api import solve
from eigsdp.core.problem import SDP
from eigsdp.exercises._judge import Answer, CheckFailed, expect, numbers, require, unpack


def smallest_ball(f: Answer, rng: Generator) -> None:
    """f(points) is the data of a program whose y is the centre and the radius of the smallest ball."""
    d = int(rng.integers(2, 4))
    middle, size = rng.standard_normal(d), rng.uniform(1, 3)
    rim = rng.standard_normal((d, d))
    rim = np.vstack([rim, -rim.sum(axis=0)])  # these surround the centre
    inner = rng.uniform(-0.5, 0.5, (2, d))
    cloud = middle + size * np.vstack([inner, rim / np.linalg.norm(rim, axis=1)[:, None]])
    for points, centre, radius in [
        (np.array([[2, 1], [5, 5]]), np.array([3.5, 3]), 2.5),
        (cloud, middle, size),
    ]:
        C, A, b = unpack(f(points), "C", "A", "b")
        try:
            result = solve(SDP(C, A, b, "max"), tol=1e-9)
        except (TypeError, ValueError) as error:
            raise CheckFailed(f"Your data are no semidefinite program: {error}") from None
        advice = " Your objective has no lower bound." if result.status == "primal_infeasible" else ""
        require(result.error < 1e-6, f"Solving your program ends with the status {result.status!r}.{advice}")
        slips = {
            "The centre comes out negated. C is minus the constant part of the matrix.": [*-centre, radius],
            "Its last entry is the square of the radius.": [*centre, radius**2],
            "The radius must come last.": [radius, *centre],
        }
        try:
            expect(result.y, [*centre, radius], "the optimal y", tol=2e-3, slips=slips)
        except CheckFailed as failure:
            raise CheckFailed(f"{failure} Your program gives y = {result.y.round(3) + 0}.") from None
        expect(result.objective, radius, "the optimal value", tol=1e-5)


def least_on_ball(f: Answer, rng: Generator) -> None:
    """f(H, c) is the least x*Hx + 2⟨c, x⟩ on the unit ball. The minimizer and its multiplier are planted."""
    slips = {
        "That is the least value on the sphere. Take q1 = 1 - x*x and a multiplier y >= 0.": 2,
        "The linear term is 2⟨c, x⟩, so c enters the matrix without a half.": -1 / 16,
    }
    expect(f(np.diag([4, 5]), np.array([1, 0])), -1 / 4, "the least value", tol=1e-4, slips=slips)
    # H is definite, and the free minimizer lies outside the ball, and then at its centre.
    slips = {"That is the least value in the whole plane, at an x outside the ball.": -9}
    expect(f(np.diag([1, 2]), np.array([3, 0])), -5, "the least value", tol=1e-4, slips=slips)
    slips = {"That is the least value on the sphere, but x may lie inside.": 1}
    expect(f(np.diag([1, 2]), np.array([0, 0])), 0, "the least value", tol=1e-4, slips=slips)
    n = int(rng.integers(2, 5))
    U = np.linalg.qr(rng.standard_normal((n, n)))[0]
    values, x = np.sort(rng.uniform(0.3, 3, n)), rng.standard_normal(n)
    x /= np.linalg.norm(x)
    singular = values - values[0]
    # With a singular H + yI, c is orthogonal to the lowest eigenvector. In the last case it is zero.
    awkward = [(singular, x, 1.5), (singular, U[:, 0], 1.5)][rng.integers(2)]
    for spectrum, minimizer, y in [(values, x, 2.0), awkward]:
        shifted = U * spectrum @ U.T
        H, c = (shifted + shifted.T) / 2 - y * np.eye(n), -(shifted @ minimizer).round(12)
        expect(f(H, c), minimizer @ H @ minimizer + 2 * c @ minimizer, "the least value", tol=1e-4)


def certified_floor(f: Answer, rng: Generator) -> None:
    """f(p) is the minimum of a polynomial, and a Gram matrix that proves it."""
    drawn = np.append(rng.standard_normal(2 * rng.integers(2, 4)), rng.uniform(1, 2))
    two_dips = np.array([rng.uniform(-1, 1), 0, -rng.uniform(1, 3), 0, 1])
    for coefficients in [np.array([5, -4, 2]), drawn, two_dips]:
        p, k = Polynomial(coefficients), len(coefficients) // 2
        gamma, Q = unpack(f(coefficients), "gamma", "Q")
        least = p(p.deriv().roots().real).min()
        backwards = Polynomial(coefficients[::-1])
        slips = {
            "The constant term p[0] is missing from it.": least - p.coef[0],
            "The coefficients start with the constant term.": backwards(backwards.deriv().roots().real).min(),
        }
        expect(gamma, least, "gamma", tol=1e-4, slips=slips)
        Q, size = numbers(Q, (k + 1, k + 1), "Q"), 1 + abs(least)
        require(np.allclose(Q, Q.T), "Q is not symmetric.")
        sums = np.bincount(np.add.outer(range(k + 1), range(k + 1)).ravel(), Q.real.ravel())
        require(abs(sums - (p - least).coef).max() < 2e-4 * size, "v*Qv is not p less gamma.")
        require(np.linalg.eigvalsh(Q)[0] > -1e-5 * size, "Q has a negative eigenvalue, so it proves nothing.")

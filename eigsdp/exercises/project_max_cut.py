"""Checks for the project on max-cut."""

from fractions import Fraction
from typing import Any

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, numbers, require, symmetric, unpack


def newton(f: Answer, rng: Generator) -> None:
    """f(C, y, mu) is the Newton step of the dual barrier and its decrement."""
    n = int(rng.integers(3, 6))
    big = symmetric(rng, n)
    inside = np.linalg.eigvalsh(big)[-1] + rng.uniform(0.5, 2, n)
    for C, y, mu in (np.array([[0, 1], [1, 0]]), np.array([2, 3]), 0.5), (big, inside, rng.uniform(0.2, 0.6)):
        Z = np.linalg.inv(np.diag(y) - C)
        g = 1 / mu - np.diag(Z)
        right = -np.linalg.solve(Z * Z, g)
        d, delta = unpack(f(C, y, mu), "d", "delta")
        slips = {
            "The Hessian squares the entries of Z, not the matrix.": -np.linalg.solve(Z @ Z, g),
            "Return the full step. The solver will damp it.": right / (1 + np.sqrt(-g @ right)),
        }
        expect(d, right, "the step", 1e-4, slips=slips)
        others = {"It is a square root.": -g @ right, "Measure d by the Hessian.": np.linalg.norm(right)}
        expect(delta, np.sqrt(-g @ right), "the decrement", 1e-4, slips=others)


def relax(f: Answer, rng: Generator) -> None:
    """f(C, tol) is a feasible pair X, y with a gap of at most tol, and X comes from a Newton step at y."""
    n = int(rng.integers(5, 10))
    V = rng.standard_normal((n, 2))
    V /= np.linalg.norm(V, axis=1, keepdims=True)
    # The optimal slack is a projector that annihilates VV*.
    planted = np.diag(rng.uniform(-3, 3, n)) - (np.eye(n) - V @ np.linalg.pinv(V))
    # For C = 0 there is a pass with n mu = 0.0032 and a gap of 0.004.
    for C, tol in (np.array([[1.0, -2], [-2, 0]]), 1e-2), (np.zeros((2, 2)), 0.0035), (planted, 1e-4):
        n = len(C)
        X, y = unpack(f(C, tol), "X", "y")
        X, y = numbers(X, (n, n), "X"), numbers(y, (n,), "y")
        S = np.diag(y) - C
        require(np.linalg.eigvalsh(S)[0] > -1e-9, "diag(y) - C is not semidefinite. Are the steps damped?")
        is_multiple = np.allclose(X @ S, np.trace(X @ S) / n * np.eye(n), atol=1e-9)
        advice = (
            "X is not just mu Z: subtract mu ZDZ."
            if is_multiple
            else "In mu (Z - ZDZ), use matrix products and the full step d for this y and mu."
        )
        miss = np.abs(np.diag(X) - 1).max()
        require(miss <= 2e-6, f"The diagonal of X is not all ones: it is off by {miss:.1g}. {advice}")
        require(np.allclose(X, X.T, atol=1e-6), "X is not symmetric.")
        require(np.linalg.eigvalsh(X)[0] > -1e-7, "X is not semidefinite. Was delta below 1?")
        require(y.sum() - np.sum(C * X) <= tol, "X and y are feasible, but their gap exceeds tol.")
    # SXS = mu (S - D), so off the diagonal it is a multiple of S.
    got, want = (M[np.triu_indices(n, 1)] for M in (S @ X @ S, S))
    require(
        np.linalg.norm(got - want * (got @ want) / (want @ want)) <= 1e-2 * np.linalg.norm(got),
        "X and y are within tol, but X is not the matrix mu (Z - ZDZ) of a Newton step at this y.",
    )


def definite(f: Answer, rng: Generator) -> None:
    """f(S) tells whether a matrix of fractions is positive definite."""
    inexact = " Does a number become a float, or is a pivot compared with a tolerance?"
    cases: list[tuple[list[list[Any]], bool, str]] = [
        ([[2, 1], [1, 3]], True, "a positive definite matrix."),
        ([[1, 2], [2, 1]], False, "a matrix with a negative eigenvalue."),
        ([[1, 1], [1, 1]], False, "a matrix whose least eigenvalue is 0. A pivot must be above zero."),
        ([[0, 1], [1, 2]], False, "a matrix whose first pivot is 0."),
        ([[-2, 1], [1, -3]], False, "a negative definite matrix."),
        ([[1, 1], [1, 1 + Fraction("1e-20")]], True, f"a matrix whose pivots are 1 and 1e-20.{inexact}"),
    ]
    n = int(rng.integers(3, 7))
    B = rng.integers(1, 9, (n, n - 1)) * rng.choice([-1, 1], (n, n - 1))
    singular = (B @ B.T).tolist()
    for least in ("1", "-1", "1e-30", "-1e-30", "0"):
        rows = [[singular[i][j] + Fraction(least) * (i == j) for j in range(n)] for i in range(n)]
        advice = inexact if abs(Fraction(least)) < 1 else ""
        cases.append((rows, Fraction(least) > 0, f"a matrix whose least eigenvalue is {least}.{advice}"))
    for rows, right, what in cases:
        answer = f([[Fraction(entry) for entry in row] for row in rows])
        require(isinstance(answer, int | np.bool_ | np.integer) and answer in (0, 1), "Return True or False.")
        require(answer == right, f"You return {answer} for {what}")


def best_turn(f: Answer, rng: Generator) -> None:
    """f(G, Q) is the heaviest cut by a line through the origin; no two points lie on one such line."""
    n, offset = int(rng.integers(8, 14)), rng.uniform(0.1, 0.9)
    path = np.array([[0, 3, 0], [3, 0, 1], [0, 1, 0]])
    # Each gap between the points is the best in turn, and at last the best is very narrow.
    cases = [(path, np.array([0, 70, 130]) + turn) for turn in range(0, 360, 30)]
    cases.append((path, np.array([20, 20.0001, 130])))
    degrees = rng.choice(180, n, replace=False) + 180 * rng.integers(0, 2, n)
    cases.append((np.abs(symmetric(rng, n)) * (1 - np.eye(n)), degrees))
    for G, degrees in cases:
        n, angles = len(G), np.radians(degrees + offset)
        Q = rng.uniform(0.5, 2, (n, 1)) * np.column_stack([np.cos(angles), np.sin(angles)])
        lines = np.append(angles, angles + np.pi) + 1e-9
        cuts = np.sign(np.sin(lines[:, None] - angles))
        x = numbers(f(G, Q), (n,), "the cut")
        require(np.all(np.abs(x) == 1), "Every entry of the cut must be 1 or -1.")
        require(np.all(cuts == x, axis=1).any(), "No line through the origin makes this cut.")
        best = cuts[np.argmin(np.sum(cuts @ G * cuts, axis=1))]
        wedge = np.diff(np.sort(degrees % 180)).min()
        narrow = f" The lines that give it fill only {wedge:.1g} degrees." if wedge < 1 else ""
        require(
            x @ G @ x <= best @ G @ best + 1e-9,
            f"Another line gives a heavier cut: {best.astype(int).tolist()}.{narrow}",
        )

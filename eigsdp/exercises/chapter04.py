"""Checks for the exercises of chapter 4."""

from functools import partial
from itertools import islice
from typing import Any

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, peak_bytes, require, unpack
from eigsdp.linalg.krylov import conjugate_gradients
from eigsdp.linalg.ordering import factor_pattern
from eigsdp.linalg.types import Array

#: A matrix of this order takes 1.3 MB.
_LARGE = 400


def _thrifty(f: Answer, *arguments: Array) -> Any:
    """Call f on a long, thin problem, and fail if it needs the memory of a square one."""
    result, peak = peak_bytes(partial(f, *arguments))
    require(
        peak < 8 * _LARGE**2,
        f"Your function held {peak / 1e6:.1f} MB, enough for a matrix of order {_LARGE}. "
        "Keep a diagonal matrix as a vector, and multiply the thin factors first.",
    )
    return result


def _newton(A: Array, x: Array, s: Array, r_p: Array, r_d: Array, r_c: Array) -> tuple[Array, Array, Array]:
    dy = np.linalg.solve(A * (x / s) @ A.T, r_p + A @ ((x * r_d - r_c) / s))
    ds = r_d - A.T @ dy
    return (r_c - x * ds) / s, dy, ds


def _point(rng: Generator, m: int, n: int) -> tuple[Array, ...]:
    """Draw x, s and three residuals, in whole numbers if they are short."""
    if n <= 4:
        x, s = rng.permutation(n) + 1.0, rng.permutation(n) + 5.0
        return x, s, 1.0 * rng.integers(1, 4, m), *(1.0 * rng.integers(1, 4, (2, n)))
    return *rng.uniform(0.2, 3, (2, n)), rng.standard_normal(m), *rng.standard_normal((2, n))


def _direction(result: Any, A: Array, point: tuple[Array, ...], slips: dict[str, Array]) -> None:
    x, s, r_p, r_d, r_c = point
    dx, dy, ds = unpack(result, "dx", "dy", "ds")
    right, without = _newton(A, *point), _newton(A, x, s, r_p, 0 * r_d, r_c)
    expect(
        dy, right[1], "dy", slips={"The dual residual is missing from the right side.": without[1]} | slips
    )
    expect(ds, right[2], "ds", slips={"The dual residual is missing from it.": right[2] - r_d})
    expect(dx, right[0], "dx")


def direction(f: Answer, rng: Generator) -> None:
    """f(A, x, s, r_p, r_d, r_c) solves the Newton system, and forms no n × n matrix."""
    for A in np.array([[1.0, 2]]), rng.standard_normal((3, 7)):
        point = _point(rng, *A.shape)
        _direction(f(A, *point), A, point, {})
    A, point = rng.standard_normal((3, _LARGE)), _point(rng, 3, _LARGE)
    _direction(_thrifty(f, A, *point), A, point, {})


def bounded(f: Answer, rng: Generator) -> None:
    """f(A, x, s, r_p, r_d, r_c) solves the Newton system of [[A, 0], [I, I]], in little memory."""
    for A in np.array([[1.0, 2]]), rng.standard_normal((3, 5)):
        m, n = A.shape
        whole, point = np.block([[A, 0 * A], [np.eye(n), np.eye(n)]]), _point(rng, m + n, 2 * n)
        _direction(f(A, *point), whole, point, {})
    # Here it is cheaper to choose the direction, and compute its right sides.
    m, n = 3, _LARGE
    A, (x, s, dy, dx, ds) = rng.standard_normal((m, n)), _point(rng, m + n, 2 * n)
    r_p, r_d = np.r_[A @ dx[:n], dx[:n] + dx[n:]], np.r_[A.T @ dy[:m] + dy[m:], dy[m:]] + ds
    got = unpack(_thrifty(f, A, x, s, r_p, r_d, s * dx + x * ds), "dx", "dy", "ds")
    for part, right, name in zip(got, (dx, dy, ds), ("dx", "dy", "ds"), strict=True):
        expect(part, right, name)


def column_counts(f: Answer, rng: Generator) -> None:
    """f(K) counts the nonzeros in each column of the Cholesky factor."""
    m = int(rng.integers(9, 14))
    upper = np.triu(rng.random((m, m)) < 0.25, 1)
    arrow = np.array([[3, 1, -1], [1, 3, 0], [-1, 0, 3]])
    cancelling = np.array([[1, 1, 1], [1, 2, 1], [1, 1, 2]])
    for K in arrow, arrow[::-1, ::-1], np.eye(3), cancelling, m * np.eye(m) - upper - upper.T:
        pattern, lower = factor_pattern(K), np.tril(K != 0)
        slips = {
            "Count the diagonal too.": pattern.sum(axis=0) - 1,
            "You count by rows, not by columns.": pattern.sum(axis=1),
            "These are the counts of K itself, with no fill-in.": lower.sum(axis=0),
            "Fill-in causes further fill-in.": np.tril(lower @ lower.T).sum(axis=0),
            "Use the pattern alone: an entry that happens to cancel still counts.": np.count_nonzero(
                np.linalg.cholesky(K), axis=0
            ),
        }
        expect(f(K), pattern.sum(axis=0), "the counts", slips=slips)


def woodbury(f: Answer, rng: Generator) -> None:
    """f(d, U, h) solves (diag(d) + UU*) z = h, and forms no matrix of that order."""
    cases = [(np.array([2.0, 3]), np.array([[1.0], [2]]), np.array([1.0, 4]))]
    for m, k in (3, 3), (7, 2), (_LARGE, 3):
        cases.append((rng.uniform(0.5, 3, m), rng.standard_normal((m, k)), rng.standard_normal(m)))
    for d, U, h in cases:
        z, Z, identity = h / d, U / d[:, None], np.eye(U.shape[1])
        correction = Z @ np.linalg.solve(identity + U.T @ Z, U.T @ z)
        slips = {
            "The small matrix includes the identity.": z - Z @ np.linalg.solve(U.T @ Z, U.T @ z),
            "The correction is subtracted, not added.": z + correction,
            "The correction Uw must be divided by d too.": z - d * correction,
        }
        result = _thrifty(f, d, U, h) if len(d) == _LARGE else f(d, U, h)
        expect(result, z - correction, "z", slips=slips)


def galerkin(f: Answer, rng: Generator) -> None:
    """f(K, h, j) is iterate j of conjugate gradients."""
    m = int(rng.integers(8, 12))
    B, small = rng.standard_normal((m, m)), (np.diag([1.0, 2, 4]), np.ones(3))
    large = B @ B.T / m + 0.2 * np.eye(m), rng.standard_normal(m)
    for K, h, j in (*small, 1), (*small, 2), (*large, int(rng.integers(2, 5))):
        iterates = [z.copy() for z, _ in islice(conjugate_gradients(K, h), j + 2)]
        V = np.transpose([np.linalg.matrix_power(K, i) @ h for i in range(j)])
        shortest = V @ np.linalg.lstsq(K @ V, h, rcond=None)[0]
        slips = {
            "That is iterate j + 1. The span has only j vectors.": iterates[j + 1],
            "That point minimizes the length of the residual, which is another function.": shortest,
        }
        expect(f(K, h, j), iterates[j], "z", 1e-6, slips=slips)

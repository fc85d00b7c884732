"""Checks for the exercises of chapter 7."""

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, numbers, symmetric, unpack
from eigsdp.linalg.types import Array

_LAST = "NumPy's eigh puts the largest eigenvalue last, and the eigenvectors in columns."


def feasible_point(f: Answer, rng: Generator) -> None:
    """f(C, A, b, y) is y + λmax z, and its objective."""
    C, A = np.array([[0.0, 1], [1, 0]]), np.array([np.diag([1.0, 0]), np.diag([0, 2.0])])
    for y in np.zeros(2), np.array([4.0, 2]):
        _feasible_point(f, C, A, np.array([1.0, 4]), y, np.array([1, 0.5]))
    C, A, b, _, y = _data(rng)
    z = rng.uniform(0.5, 2, len(A))
    A[0] = (np.eye(len(C)) - np.tensordot(z[1:], A[1:], 1)) / z[0]
    for start in y, y + 30 * z:
        _feasible_point(f, C, A, b, start, z)


def _feasible_point(f: Answer, C: Array, A: Array, b: Array, y: Array, z: Array) -> None:
    values = np.linalg.eigvalsh(C - np.tensordot(y, A, 1))
    right = y + values[-1] * z
    point, bound = unpack(f(C, A, b, y), "the feasible point", "the bound")
    slips = {
        "Here z is not a vector of ones.": y + values[-1],
        "Shift by the largest eigenvalue of C − Σ yᵢAᵢ, not the smallest.": y + values[0] * z,
        "This y is feasible with room to spare, so the least s is negative.": y + max(values[-1], 0) * z,
    }
    expect(point, right, "the feasible point", slips=slips)
    expect(bound, b @ right, "the bound", slips={"Take the objective at the new point, not at y.": b @ y})


def gradient(f: Answer, rng: Generator) -> None:
    """f(C, A, b, a, y) is the gradient of φ."""
    for C, A, b, a, y in _small(), _data(rng):
        U = np.linalg.eigh(C - np.tensordot(y, A, 1))[1]
        top, bottom = (A @ u @ u for u in (U[:, -1], U[:, 0]))
        slips = {
            _LAST: b - a * bottom,
            "The eigenvalue is multiplied by a.": b - top,
            "Raising yᵢ subtracts Aᵢ from the matrix.": b + a * top,
        }
        expect(f(C, A, b, a, y), b - a * top, "the gradient", slips=slips)


def descent_step(f: Answer, rng: Generator) -> None:
    """f(C, A, b, a, y) is y − tg, with t halved from 1 until φ falls by t‖g‖²/2."""
    C, A, b, a, y = _small()
    for start in y, np.array([9.0, 0]):  # from the second, the full step is taken
        _descent_step(f, C, A, b, a, start)
    C, A, b, a, y = _data(rng)
    _descent_step(f, C, A, b, a, y)
    _descent_step(f, C / 100, A, b, a, y / 100)  # many halvings


def _descent_step(f: Answer, C: Array, A: Array, b: Array, a: float, y: Array) -> None:
    def phi(y: Array) -> float:
        return float(a * np.linalg.eigvalsh(C - np.tensordot(y, A, 1))[-1] + b @ y)

    u = np.linalg.eigh(C - np.tensordot(y, A, 1))[1][:, -1]
    g, steps = b - a * A @ u @ u, 0.5 ** np.arange(50)
    t = next(t for t in steps if phi(y - t * g) <= phi(y) - t / 2 * (g @ g))
    slips = {
        "The full step does not lower φ enough here.": y - g,
        "A lower value is not enough: φ must fall by t‖g‖²/2.": y
        - g * next(t for t in steps if phi(y - t * g) < phi(y)),
        "Your step is half as long as the first one that passes the test.": y - t / 2 * g,
        "You have hardly moved. If no t passes your test, either the test or your g is wrong.": y,
    }
    point = numbers(f(C, A, b, a, y), y.shape, "the next point")
    step = y - point
    if np.linalg.norm(step - g * (g @ step) / (g @ g)) > 1e-3 * np.linalg.norm(step):
        slips["It is not on the line y − tg. Compare your g with difference quotients of φ."] = point
    expect(point, y - t * g, "the next point", slips=slips)


def curvature(f: Answer, rng: Generator) -> None:
    """f(M, F) is the second derivative of λmax(M + tF) at t = 0."""
    n = int(rng.integers(3, 7))
    M, F, G, K = (symmetric(rng, n) for _ in range(4))
    cases = [
        (np.diag([2, 0]), np.array([[1, 3], [3, 0]])),
        (np.diag([1, 0]), np.array([[0, 1j], [-1j, 0]])),
        (np.array([[1, 2j], [-2j, -2]]), np.array([[1, 1 + 1j], [1 - 1j, 0]])),
        (np.diag([2, 0]), np.diag([1, 3])),  # a straight curve
        (np.diag([0, 2, 0]), np.ones((3, 3))),  # the lower eigenvalues may tie
        (M, F),
        (M + 1j * (np.triu(G) - np.tril(G)), F + 1j * (np.triu(K) - np.tril(K))),
    ]
    for M, F in cases:
        values, U = np.linalg.eigh(M)
        weights = 2 / (values[-1] - values[:-1])
        h, plain = (V.T @ F @ U[:, -1] for V in (U[:, :-1].conj(), U[:, :-1]))
        slips = {
            "The square of a complex number is not the square of its modulus.": weights @ h**2,
            "Complex eigenvectors must be conjugated as well as transposed.": weights @ abs(plain) ** 2,
            "Every other eigenvalue contributes, not only the nearest.": weights[-1] * abs(h[-1]) ** 2,
        }
        expect(f(M, F), weights @ abs(h) ** 2, "the second derivative", slips=slips)


def kink_slopes(f: Answer, rng: Generator) -> None:
    """f(M, F) is the derivative of λmax(M + tF) at t = 0, from the left and from the right."""
    _kink_slopes(f, np.diag([1, 1]), np.array([[1, 2], [2, 1]]), np.eye(2))
    _kink_slopes(f, np.diag([1, 1 - 8e-6]), np.diag([1, 2]), np.eye(2)[:, :1])
    _kink_slopes(f, np.diag([1, 1 - 1e-10]), np.diag([1, 2]), np.eye(2))
    for multiplicity, top in (2, 1.5), (3, -1), (1, 1), (2, 0):
        n = int(rng.integers(5, 8))
        U = np.linalg.qr(rng.standard_normal((n, n)))[0]
        gaps = np.append(np.zeros(multiplicity), rng.uniform(0.2, 2, n - multiplicity))
        M = (U * (top - gaps)) @ U.T
        _kink_slopes(f, (M + M.T) / 2, symmetric(rng, n), U[:, :multiplicity])


def _kink_slopes(f: Answer, M: Array, F: Array, P: Array) -> None:
    slopes = np.linalg.eigvalsh(P.T @ F @ P)
    values, U = np.linalg.eigh(M)
    own, wide = U[:, -P.shape[1] :], U[:, values > values[-1] - 1e-3]
    diagonal, merged = np.sort(np.diag(own.T @ F @ own)), np.linalg.eigvalsh(wide.T @ F @ wide)
    tied = U[:, values == values[-1]]
    exact = np.linalg.eigvalsh(tied.T @ F @ tied)
    left, right = unpack(f(M, F), "the slope from the left", "the slope from the right")
    for result, side, k in (right, "right", -1), (left, "left", 0):
        slips = {
            "The basis from eigh is arbitrary: the diagonal of P*FP is not enough.": diagonal[k],
            "Count eigenvalues as equal only if they are within 1e-8.": merged[k],
            "The top eigenvalues differ here, but by less than 1e-8: count them as equal.": exact[k],
            f"That is the slope of a curve through λmax, but not of the one on top to the {side}.": slopes[
                -1 - k
            ],
        }
        expect(result, slopes[k], f"the {side}-hand slope", slips=slips)


def _small() -> tuple[Array, Array, Array, float, Array]:
    """Return C, A, b, a and y for a problem of order 2 that fixes the diagonal."""
    A = np.array([np.diag([1.0, 0]), np.diag([0, 1.0])])
    return np.array([[0, 0.25], [0.25, 0]]), A, np.ones(2), 2.0, np.array([0.375, 0])


def _data(rng: Generator) -> tuple[Array, Array, Array, float, Array]:
    """Draw C, A, b, a and y."""
    n, m = int(rng.integers(4, 7)), int(rng.integers(2, 5))
    C, A = symmetric(rng, n), np.array([symmetric(rng, n) for _ in range(m)])
    return C, A, rng.uniform(0.5, 2, m), rng.uniform(2, 5), rng.standard_normal(m)

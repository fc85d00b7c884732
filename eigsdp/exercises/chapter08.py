"""Checks for the exercises of chapter 8."""

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, numbers, require, symmetric, unpack
from eigsdp.linalg.types import Array
from eigsdp.spectral.step_size import CurveModel


def coefficients(f: Answer, rng: Generator) -> None:
    """f(M, F) gives the Taylor coefficients c₁, c₂, c₃ of λmax(M + tF)."""
    n = int(rng.integers(3, 7))
    for M, F in (np.diag([1, -1]), np.array([[-1, 1], [1, 2]])), (symmetric(rng, n), symmetric(rng, n)):
        model, (values, U) = CurveModel.of(1.0 * M, 1.0 * F), np.linalg.eigh(M)
        w = U[:, :-1].T @ F @ U[:, -1] / (values[-1] - values[:-1])
        c1, c2, c3 = unpack(f(M, F), "c1", "c2", "c3")
        slips = {"NumPy's eigh puts the largest eigenvalue last.": U[:, 0] @ F @ U[:, 0]}
        expect(c1, model.slope, "c1", slips=slips)
        slips = {"It is a Taylor coefficient, not a derivative.": 2 * model.quadratic}
        expect(c2, model.quadratic, "c2", slips=slips)
        expect(c3, model.cubic, "c3", slips={"Subtract c1 I from R.": model.cubic + model.slope * (w @ w)})


def line_minimum(f: Answer, rng: Generator) -> None:
    """f(M, F) is a t ≥ 0 that minimizes λmax(M + tF)."""
    M, smooth = np.diag([1, -1]), np.array([[-1, 1], [1, 1]])
    _line_minimum(f, M, smooth, 0.5)
    _line_minimum(f, M, np.diag([-1, 2]), 2 / 3, is_kink=True)
    _line_minimum(f, M, -smooth, 0)
    _line_minimum(f, 300 * M, smooth, 150)
    # Further out, floats are over 1e-12 apart, and a bisection to that width would never end.
    _line_minimum(f, M, 1e-4 * smooth, 5000)
    for slopes in [0], [-1, 2]:  # of the top curves at the planted minimizer
        n, size, t = int(rng.integers(4, 7)), len(slopes), rng.uniform(0.2, 3)
        U, F = np.linalg.qr(rng.standard_normal((n, n)))[0], symmetric(rng, n)
        F[:size, :size] = np.diag(slopes)
        M = np.diag(np.append(np.zeros(size), -rng.uniform(0.5, 2, n - size))) - t * F
        _line_minimum(f, _turned(M, U), _turned(F, U), t, is_kink=size > 1)


def _line_minimum(f: Answer, M: Array, F: Array, best: float, is_kink: bool = False) -> None:
    t = numbers(f(M, F), (), "the step")
    require(np.isrealobj(t) and t >= 0, "The step must be real, and not negative.")
    excess = np.linalg.eigvalsh(M + t * F)[-1] - np.linalg.eigvalsh(M + best * F)[-1]
    side = "short" if t < best else "long"
    message = f"Your step is too {side}: λmax is {excess:.1e} above its least value."
    if is_kink and abs(t - best) < 1e-3:
        message += (
            " You are close, but at a kink the value is only as accurate as t. Narrow the search further;"
            ' the method "bounded" of minimize_scalar stops too soon, whatever its xatol.'
        )
    require(excess <= 1e-8, message)


def crossing(f: Answer, rng: Generator) -> None:
    """f(M, F) is the first t > 0 where another tangent overtakes that of the top curve."""
    cases = [
        (np.diag([3, 0]), np.array([[-1, 1], [1, 1]])),
        (np.diag([3, 0]), np.diag([1, -1])),  # the tangents met in the past
        (np.diag([3, 0]), np.diag([1, 1])),  # they are parallel
        (np.diag([2, 1, 0]), np.diag([0, 1, 8])),  # the third is the first to arrive
        (np.diag([2, 1, 0]), np.diag([0, -4, 1])),
        (symmetric(rng, 6), symmetric(rng, 6)),
    ]
    for M, F in cases:
        values, U = np.linalg.eigh(M)
        slopes = np.diag(U.T @ F @ U)
        gaps, gains = values[-1] - values[:-1], slopes[:-1] - slopes[-1]
        times = gaps[gains != 0] / gains[gains != 0]
        right = times[times > 0].min(initial=np.inf)
        slips = {"Only a tangent with a larger slope can catch up.": abs(times).min(initial=np.inf)}
        if right == np.inf:
            slips["No tangent catches up here, so the answer is infinity."] = 0
        elif gains[-1] > 0:
            slips["The second eigenvalue need not be the first to arrive."] = times[-1]
        expect(f(M, F), right, "the crossing", slips=slips)


def directions(f: Answer, rng: Generator) -> None:
    """f(C, A, b, a) gives the linear direction d₁ and the Newton direction d₂ at y = 0."""
    A = np.array([[[1.0, 0], [0, 0]], [[0, 0], [0, 1]], [[0, 1], [1, 0]]])
    _directions(f, np.diag([1.0, 0]), A, np.array([5.0, 4, 1]), 2.0)
    A = np.array([np.diag(e) for e in np.eye(3)] + [[[0, 1, 0], [1, 0, 0], [0, 0, 0]]])
    _directions(f, np.diag([2.0, 1, 0]), A, np.array([5.0, 4, 2, 1]), 2.0)  # E has a row of zeros
    n = int(rng.integers(3, 6))
    C, A = symmetric(rng, n), np.array([symmetric(rng, n) for _ in range(n + 2)])
    _directions(f, C, A, rng.standard_normal(n + 2), rng.uniform(2, 4))


def _directions(f: Answer, C: Array, A: Array, b: Array, a: float) -> None:
    values, U = np.linalg.eigh(C)
    columns = U.T @ (A @ U[:, -1]).T
    g, root = b - a * columns[-1], columns[:-1] / np.sqrt(values[-1] - values[:-1])[:, None]
    inverse = np.linalg.pinv(root)  # H = 2 root* root
    straight = g - inverse @ root @ g
    d1, d2 = unpack(f(C, A, b, a), "d1", "d2")
    slips = {
        "Scale it to length 1.": -straight,
        "It must lie in the kernel of E.": -g / np.linalg.norm(g),
    }
    last = np.linalg.svd(columns[:-1])[2][len(root) :]
    if (part := last.T @ last @ g).any():
        slips["The rows of E can be dependent: count its nonzero singular values."] = -part / np.linalg.norm(
            part
        )
    expect(d1, -straight / np.linalg.norm(straight), "d1", 1e-6, slips=slips)
    newton = -inverse @ inverse.T @ g / (2 * a)
    expect(d2, newton, "d2", 1e-6, slips={"It is too long by the factor a.": a * newton})


def eigenvalue_method(f: Answer, rng: Generator) -> None:
    """f(C, A, b, z) is the optimal value of an SDP with a fixed trace, with the y and X that prove it."""
    A = np.array([np.diag([1.0, 0]), np.diag([0, 1.0])])
    _eigenvalue_method(f, np.array([[1.0, 1], [1, 0]]), A, np.array([1.0, 4]), np.ones(2), 5)
    n, m = int(rng.integers(6, 9)), 3
    A, z = np.array([symmetric(rng, n) for _ in range(m)]) / np.sqrt(n), rng.uniform(0.5, 2, m)
    A[0] = (np.eye(n) - np.tensordot(z[1:], A[1:], 1)) / z[0]
    U, y = np.linalg.qr(rng.standard_normal((n, n)))[0], rng.standard_normal(m) / 2
    S = _turned(np.diag(np.append(0, rng.uniform(1, 2, n - 1))), U)
    b = rng.uniform(2, 3) * A @ U[:, 0] @ U[:, 0]
    _eigenvalue_method(f, np.tensordot(y, A, 1) - S, A, b, z, b @ y)


def _eigenvalue_method(f: Answer, C: Array, A: Array, b: Array, z: Array, optimum: float) -> None:
    bound, y, X = unpack(f(C, A, b, z), "the bound", "y", "X")
    y, X = numbers(y, b.shape, "y"), numbers(X, C.shape, "X")
    least = np.linalg.eigvalsh(np.tensordot(y, A, 1) - C)[0]
    require(least >= -1e-7, f"Your y is not dual feasible: its slack has the eigenvalue {least:.1e}.")
    require(abs(numbers(bound, (), "the bound") - b @ y) <= 1e-7, "Your bound is not ⟨b, y⟩ for your y.")
    is_semidefinite = np.allclose(X, X.T) and np.linalg.eigvalsh(X)[0] >= -1e-7
    require(is_semidefinite, "Your X is not symmetric and semidefinite.")
    trace, miss = np.trace(X), np.linalg.norm(b - np.tensordot(A, X))
    require(abs(trace - b @ z) <= 1e-3, f"Your X has the trace {trace:.4g}, but a is {b @ z:.4g}.")
    require(miss <= 1e-5, f"Your X misses the constraints by {miss:.1e}.")
    gap = abs(b @ y - np.sum(C * X))
    require(gap <= 1e-5, f"The duality gap is {gap:.1e}. The planted optimum is {optimum:.6f}.")


def _turned(M: Array, U: Array) -> Array:
    """Return UMU*, exactly symmetric."""
    M = U @ M @ U.T
    return (M + M.T) / 2

"""Checks for the exercises of chapter 9."""

import numpy as np
from numpy.random import Generator
from scipy import linalg

from eigsdp.exercises._judge import Answer, expect, numbers, symmetric, unpack
from eigsdp.linalg.types import Array


def slope(f: Answer, rng: Generator) -> None:
    """f(A, b, a, P, d) is the directional derivative of φ at a kink."""
    for A, b, a, P, d in _slope_cases(rng):
        _slope(f(A, b, a, P, d), A, b, a, P, d)


def slope_and_subgradient(f: Answer, rng: Generator) -> None:
    """f(A, b, a, P, d) is the directional derivative of φ, and a subgradient that attains it."""
    for A, b, a, P, d in _slope_cases(rng):
        result, g = unpack(f(A, b, a, P, d), "the slope", "the subgradient")
        _slope(result, A, b, a, P, d)
        # In these cases one curve is steeper than all others, so only one subgradient will do.
        u = P @ np.linalg.eigh(np.tensordot(d, P.T @ A @ P, 1))[1][:, 0]
        column = max((b - a * A @ v @ v for v in P.T), key=lambda g: g @ d)
        slips = {"No column of P attains the slope here: combine them.": column}
        expect(g, b - a * A @ u @ u, "the subgradient", slips=slips)


def _slope_cases(rng: Generator) -> list[tuple[Array, Array, float, Array, Array]]:
    A = np.array([[[1.0, 0], [0, 0]], [[0, 1], [1, 0]]])
    cases = [(A, np.array([1.0, 0]), 2.0, np.eye(2), np.array([3.0, 2]))]
    for multiplicity in 1, 2, 3:
        A, P = _kink(rng, multiplicity)
        cases.append((A, rng.standard_normal(len(A)), rng.uniform(2, 4), P, rng.standard_normal(len(A))))
    return cases


def _slope(result: object, A: Array, b: Array, a: float, P: Array, d: Array) -> None:
    R = -np.tensordot(d, P.T @ A @ P, 1)
    values = np.linalg.eigvalsh(R)
    slips = {
        "The columns of P are not the only top eigenvectors.": b @ d + a * R.diagonal().max(),
        "That is the lowest curve for t > 0: λmax(−B) is not −λmax(B).": b @ d + a * values[0],
        "The term ⟨b, y⟩ has a slope too.": a * values[-1],
    }
    expect(result, b @ d + a * values[-1], "the slope", slips=slips)


def along_crease(f: Answer, rng: Generator) -> None:
    """f(A, P, v) is the part of v that is orthogonal to every q_ij."""
    # With four matrices, a plain QR factorization and a forgotten trace give different results.
    A = np.array([[[1.0, 0], [0, 0]], [[0, 0], [0, 1]], [[0, 1], [1, 0]], np.eye(2)])
    _along_crease(f, A, np.eye(2), np.array([3.0, 1, 2, 1]))
    A = np.array([np.diag([1.0, 0, 0]), np.diag([0, 1.0, 0]), np.eye(3)])
    _along_crease(f, A, np.eye(3)[:, :2], np.array([3.0, 1, 2]))  # q₁₂ = 0
    for multiplicity in 1, 2, 3:
        A, P = _kink(rng, multiplicity)
        _along_crease(f, A, P, rng.standard_normal(len(A)))


def _along_crease(f: Answer, A: Array, P: Array, v: Array) -> None:
    def outside(B: Array) -> Array:
        N = linalg.null_space(B.reshape(len(A), -1).T, rcond=1e-10)
        return N @ (N.T @ v)

    B = P.T @ A @ P
    split = B - B[:, :1, :1] * np.eye(P.shape[1])
    right = outside(split)
    slips = {
        "Take the mean of the diagonal out of each P*AₖP first.": outside(B),
        "That is the part of v inside the span of the q_ij.": v - right,
    }
    if P.shape[1] == 2:
        Q = np.linalg.qr(np.column_stack([B[:, 0, 0] - B[:, 1, 1], B[:, 0, 1]]))[0]
        slips["A q_ij that is zero must remove nothing from v."] = v - Q @ (Q.T @ v)
    got = numbers(f(A, P, v), v.shape, "the projection")
    if np.allclose(got @ split.reshape(len(A), -1), 0) and np.isclose(got @ (v - got), 0):
        slips["You remove more than the span of the q_ij. Are they independent?"] = got
    expect(got, right, "the projection", slips=slips)


def weights(f: Answer, rng: Generator) -> None:
    """f(A, b, a, P) is the symmetric W with 𝒜(aPWP*) = b."""
    A = np.array([[[1.0, 0], [0, 0]], [[0, 0], [0, 1]], [[0, 1], [1, 0]]])
    _weights(f, A, 2.0, np.array([[0.0, 1], [1, 0]]), np.array([[0.75, 0.25], [0.25, 0.25]]))
    _weights(f, A, 2.0, np.eye(2), np.array([[0.5, 1], [1, 0.5]]))  # indefinite
    _weights(f, A, 2.0, np.eye(2), np.array([[2.0, 1], [1, 1]]))  # the trace is not 1
    # More equations than unknowns, and the first three do not determine W.
    _weights(f, np.array([np.eye(2), *A]), 2.0, np.eye(2), np.array([[0.75, 0.25], [0.25, 0.25]]))
    for multiplicity in 1, 2, 3:
        A, P = _kink(rng, multiplicity)
        root = rng.standard_normal((multiplicity, multiplicity))
        _weights(f, A, rng.uniform(2, 4), P, root @ root.T / np.sum(root**2))


def _weights(f: Answer, A: Array, a: float, P: Array, W: Array) -> None:
    slips = {
        "An entry off the diagonal occurs twice in an inner product.": 2 * W - np.diag(W.diagonal()),
        "The constraints are on aPWP*, with the factor a.": a * W,
        "That is X = aPWP*. Return W itself.": a * P @ W @ P.T,
        "These constraints do not make the trace of W equal to 1.": W / W.trace(),
    }
    expect(f(A, a * np.tensordot(A, P @ W @ P.T), a, P), W, "W", slips=slips)


def _kink(rng: Generator, multiplicity: int) -> tuple[Array, Array]:
    """Draw constraint matrices, and an orthonormal basis for an eigenspace."""
    n, m = int(rng.integers(5, 8)), int(rng.integers(8, 11))
    P = np.linalg.qr(rng.standard_normal((n, multiplicity)))[0]
    return np.array([symmetric(rng, n) for _ in range(m)]), P

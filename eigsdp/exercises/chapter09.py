"""Checks for the exercises of chapter 9."""

import numpy as np
from numpy.random import Generator
from scipy import linalg

from eigsdp.exercises._judge import Answer, expect, symmetric
from eigsdp.linalg.types import Array


def slope(f: Answer, rng: Generator) -> None:
    """f(A, b, a, P, d) is the directional derivative of φ at a kink."""
    A, P = _kink(rng)
    a, (b, d) = rng.uniform(2, 4), rng.standard_normal((2, len(A)))
    right = b @ d - a * np.linalg.eigvalsh(np.tensordot(d, P.T @ A @ P, 1))[0]
    expect(f(A, b, a, P, d), right, "the slope", hint="Which of the curves is on top for t > 0?")


def along_crease(f: Answer, rng: Generator) -> None:
    """f(A, P, v) is the part of v that is orthogonal to every q_ij."""
    A, P = _kink(rng)
    v, B = rng.standard_normal(len(A)), P.T @ A @ P
    differences = (B - B[:, :1, :1] * np.eye(P.shape[1])).reshape(len(A), -1)
    N = linalg.null_space(differences.T, rcond=1e-10)
    hint = "The q_ij are linearly dependent. Did you take out the mean of the diagonal?"
    expect(f(A, P, v), N @ (N.T @ v), "the projection", hint=hint)


def weights(f: Answer, rng: Generator) -> None:
    """f(A, b, a, P) is the symmetric W with 𝒜(aPWP*) = b."""
    A, P = _kink(rng)
    a, root = rng.uniform(2, 4), rng.standard_normal((P.shape[1],) * 2)
    W = root @ root.T / np.sum(root**2)
    b = a * np.tensordot(A, P @ W @ P.T)
    expect(f(A, b, a, P), W, "W", hint="An entry off the diagonal occurs twice in an inner product.")


def _kink(rng: Generator) -> tuple[Array, Array]:
    """Draw constraint matrices, and an orthonormal basis for an eigenspace of dimension 2 or 3."""
    n, m, multiplicity = int(rng.integers(5, 8)), int(rng.integers(8, 11)), int(rng.integers(2, 4))
    P = np.linalg.qr(rng.standard_normal((n, multiplicity)))[0]
    return np.array([symmetric(rng, n) for _ in range(m)]), P

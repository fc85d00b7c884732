"""Checks for the exercises of Appendix A."""

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, numbers, require, symmetric, unpack


def normal(f: Answer, rng: Generator) -> None:
    """f(M) is M less its projection on the semidefinite cone."""
    n = int(rng.integers(3, 6))
    Q = np.linalg.qr(rng.standard_normal((n, n)))[0]
    cases = [np.array([[1, 3], [3, 1]]), np.diag([0, -2])]
    for negative in (1, n - 1, n):
        M = Q * (rng.uniform(0.5, 3, n) * np.where(np.arange(n) < negative, -1, 1)) @ Q.T
        cases.append((M + M.T) / 2)
    for M in cases:
        values, U = np.linalg.eigh(M)
        h, least = U * np.minimum(values, 0) @ U.T, values[0] * np.outer(U[:, 0], U[:, 0])
        slips = {
            "That is the nearest semidefinite matrix. Subtract it from M.": M - h,
            "It is the negative eigenvalues that count, not the negative entries.": np.minimum(M, 0),
            "Every negative eigenvalue contributes, not only the least.": least,
        }
        expect(f(M), h, "the normal", slips=slips)


def thinner(f: Answer, rng: Generator) -> None:
    """f(A, V) has a column fewer than V, and the same 𝒜(VV*)."""
    n, r = int(rng.integers(5, 8)), int(rng.integers(3, 5))
    # In the last two, only definite directions keep the constraints, and null_space finds one of each sign.
    small = [[[2, 1], [1, 3]]], [[[2, 0], [0, -1]], [[0, 1], [1, 0]]], [[[0, 1], [1, 1]], [[1, 1], [1, -2]]]
    cases = [(np.array(A), np.eye(2, dtype=int)) for A in small]
    for m in (1, r * (r + 1) // 2 - 1):
        cases.append((np.array([symmetric(rng, n) for _ in range(m)]), rng.standard_normal((n, r))))
    for A, V in cases:
        new = numbers(f(A, V), (len(V), V.shape[1] - 1), "the new factor")
        require(np.isrealobj(new), "The new factor should be real.")
        before, after = (np.tensordot(A, factor @ factor.T) for factor in (V, new))
        i = abs(before - after).argmax()
        require(
            np.allclose(before, after, atol=1e-6),
            f"Your factor changes the constraint of A[{i}] from {before[i]:.6g} to {after[i]:.6g}.",
        )


def freedom(f: Answer, rng: Generator) -> None:
    """f(A, P) is the dimension of the optimal X, and that of the optimal y."""
    for n, r in (2, 1), (int(rng.integers(5, 7)), int(rng.integers(2, 4))):
        small, wide = r * (r + 1) // 2, n * r - r * (r - 1) // 2
        # Some constraints are random, some vanish on the face, and some do not meet the range of P at all.
        if n == 2:
            U, kinds = np.eye(2), [(1, 0, 1), (0, 1, 0), (0, 0, 1), (1, 1, 0)]
        else:
            U = np.linalg.qr(rng.standard_normal((n, n)))[0]
            kinds = [(2, 0, 0), (wide + 2, 0, 0), (1, 2, 2), (small, 0, 1)]
        for random, off_face, apart in kinds:
            m = random + off_face + apart
            A = np.array([symmetric(rng, n) for _ in range(m)])
            A[random:, :r, :r] = 0
            A[random + off_face :, :r] = A[random + off_face :, :, :r] = 0
            if n == 2:
                # Equations can be dependent without being zero. Adding one to the others changes no rank.
                A[1:] += A[0]
            else:
                # The default tolerance of matrix_rank must be well above what rounding leaves of the zeros.
                A[:random] *= 30
            of_X, of_y = unpack(f(U @ A @ U.T, U[:, :r]), "the dimension for X", "the dimension for y")
            rank = min(random, small)
            slips = {"W is symmetric, so it has fewer than r² unknowns.": r**2 - rank} if r > 1 else {}
            expect(of_X, small - rank, "the dimension for X", slips=slips)
            expect(of_y, max(random - wide, 0) + apart, "the dimension for y")

"""Checks for the exercises of chapter 11."""

from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import Answer, expect, numbers, peak_bytes, require, symmetric

#: At this order a square matrix takes 3.9 MB, and a few columns take some kilobytes.
_LARGE = 700


def projected_top(f: Answer, rng: Generator) -> None:
    """f(M, F, s, t) is λmax of M + tF projected on the top s eigenvectors of M."""
    cases: list[Any] = [(np.diag([2.0, -3]), np.array([[-1.0, 1], [1, 2]]), 1, 3.0)]
    for s, t in [(2, rng.uniform(0.5, 2)), (3, rng.uniform(-2, -0.5)), (4, 1.0), (2, 0.0)]:
        cases.append((symmetric(rng, 4), symmetric(rng, 4), s, t))
    for M, F, s, t in cases:
        U = np.linalg.eigh(M)[1]
        whole = U.T @ (M + t * F) @ U
        values = np.linalg.eigvalsh(whole[-s:, -s:])
        slips = {
            "eigh puts the eigenvectors of the largest eigenvalues last.": np.linalg.eigvalsh(whole[:s, :s])[
                -1
            ],
            "That is the smallest eigenvalue of the projected matrix.": values[0],
            "That is λmax of the whole M + tF. Project on eigenvectors of M.": np.linalg.eigvalsh(whole)[-1],
        }
        expect(f(M, F, s, t), values[-1], "the eigenvalue", slips=slips)


def new_vector(f: Answer, rng: Generator) -> None:
    """f(P, w) is the normalized part of w orthogonal to P, even if that part is tiny."""
    slips = {"Scale it to length one.": [0, -4], "Subtract the projection on P first.": [0.6, -0.8]}
    expect(f(np.array([[1.0], [0]]), np.array([3.0, -4])), [0, -1], "the new vector", slips=slips)
    U = np.linalg.qr(rng.standard_normal((6, 4)))[0]
    P, v, inside = U[:, :3], U[:, 3], U[:, :3] @ rng.standard_normal(3)
    expect(f(P, inside + v / 2), v, "the new vector")
    close = numbers(f(P, inside + 1e-9 * v), v.shape, "the new vector")
    expect(close, v, "the new vector for a w close to the subspace", 1e-4)
    left = np.abs(P.T @ close).max()
    require(left <= 1e-12, f"The new vector still has a component of {left:.0e} along a column of P.")
    require(abs(np.linalg.norm(close) - 1) <= 1e-7, "The new vector does not have length one.")


def straight_part(f: Answer, rng: Generator) -> None:
    """f(E, g) is the projection of g on the kernel of E, found without a matrix of order m."""
    rows = rng.integers(-3, 4, (2, 10)).astype(float)
    cases = [
        (np.array([[1.0, 1, 0]]), np.array([3.0, 0, 2])),
        (np.array([[1.0, 0, 2, 0], [2, 0, 4, 0]]), np.array([1.0, 2, 3, 4])),
        (np.array([[0.0, 0, 0, 0], [0, 1, 1, 0]]), np.array([1.0, 2, 3, 4])),
        (np.vstack([rows, rows[0] - rows[1]]), rng.standard_normal(10)),
        (rng.standard_normal((4, _LARGE)), rng.standard_normal(_LARGE)),
    ]
    for E, g in cases:
        got, used = peak_bytes(partial(f, E, g))
        along, Q = E.T @ np.linalg.lstsq(E.T, g, rcond=1e-10)[0], np.linalg.qr(E.T)[0]
        slips = {
            "That is the projection on the row space.": along,
            "The rows of E are not orthonormal.": g - E.T @ (E @ g),
            "The rows of E are dependent here, so you remove too much.": g - Q @ (Q.T @ g),
        }
        expect(got, g - along, "the projection", slips=slips)
    require(used < 2e6, f"The result is right, but took {used / 1e6:.0f} MB. Form no m × m matrix.")


def completed_product(f: Answer, rng: Generator) -> None:
    """f(lam, P, d) is the completed Hessian times d, for a unit diagonal, without a matrix of order n."""
    cases = [(np.array([1.0, -1]), np.array([[2, 1], [2, -2], [1, 2]]) / 3, np.array([1.0, 0, 3]))]
    for n, s in [(4, 4), (6, 3), (_LARGE, 4)]:
        lam, P = -np.cumsum(rng.uniform(0.2, 1, s)), np.linalg.qr(rng.standard_normal((n, s)))[0]
        cases.append((lam, P, rng.standard_normal(n)))
    for lam, P, d in cases:
        got, used = peak_bytes(partial(f, lam, P, d))
        u, gaps = P[:, 0], lam[0] - lam[1:]
        c = P.T @ (u * d)
        known, rest = 2 * P[:, 1:] @ (c[1:] / gaps), 2 * (u * d - P @ c) / gaps[-1]
        slips = {
            "The part outside the range of P counts too.": u * known,
            "The part along u₁ does not count.": u * (known + rest + 2 * c[0] * u / gaps[-1]),
            "The last multiplication by diag(u₁) is missing.": known + rest,
        }
        expect(got, u * (known + rest), "the product", slips=slips)
    require(used < 2e6, f"The result is right, but took {used / 1e6:.0f} MB. Form no n × n matrix.")

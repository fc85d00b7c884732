"""Checks for the exercises of chapter 5."""

from functools import partial

import numpy as np
from numpy.linalg import eigvalsh, inv, norm
from numpy.random import Generator
from scipy.linalg import eigh

from eigsdp.exercises._judge import Answer, expect, numbers, peak_bytes, require, symmetric, unpack
from eigsdp.linalg.kronecker import skron, smat, svec
from eigsdp.linalg.types import Array


def _definite(rng: Generator, n: int) -> Array:
    G = rng.standard_normal((n, n))
    return G @ G.T / n + np.eye(n) / 2


def _power(M: Array, exponent: float) -> Array:
    values, U = np.linalg.eigh(M)
    return U * values**exponent @ U.T


def _nt_point(X: Array, S: Array) -> Array:
    root = _power(X, 0.5)
    return root @ _power(root @ S @ root, -0.5) @ root


def boundary(f: Answer, rng: Generator) -> None:
    """f(X, dX) is the largest α with X + α dX ⪰ 0, which may be infinite."""

    def reach(least: float) -> float:
        return -1 / least if least < 0 else np.inf

    n = int(rng.integers(3, 7))
    big, falling = _definite(rng, n), symmetric(rng, n)
    falling[0, 0] = -1 - abs(falling[0, 0])
    small = np.array([[2, 1], [1, 3]])
    for X, dX in [
        (small, np.array([[-4, 1], [1, 2]])),
        (np.eye(2), -np.eye(2) / 4),
        (small, np.eye(2)),
        (small, np.zeros((2, 2))),
        (big, falling),
        (big, falling / 50),
        (big, _definite(rng, n)),
    ]:
        least = eigh(dX, X, eigvals_only=True)[0]
        slips = {
            "The longest step may exceed 1.": min(1, reach(least)),
            "X and dX need not share their eigenvectors.": reach(eigvalsh(dX)[0] / eigvalsh(X)[0]),
            "inv(X) @ dX is not symmetric, and eigvalsh reads one triangle.": reach(eigvalsh(inv(X) @ dX)[0]),
        }
        if least >= 0:
            slips = {"No boundary is met in this direction: return np.inf.": -1 / least if least else 0}
        expect(f(X, dX), reach(least), "the step", slips=slips)


def schur(f: Answer, rng: Generator) -> None:
    """f(X, S, pairs) is the Schur complement for the matrices e_p e_q* + e_q e_p*, in little memory."""

    def terms(X: Array, Z: Array, pairs: Array) -> Array:
        ends = pairs.T, pairs.T[::-1]
        return np.array([X[np.ix_(q, r)] * Z[np.ix_(p, s)] for p, q in ends for r, s in ends])

    for n, m in (3, 2), (2, 1), (6, 8), (56, 60):
        X, S = _definite(rng, n), _definite(rng, n)
        pairs = rng.permuted(rng.permutation(np.transpose(np.triu_indices(n, 1)))[:m], axis=1)
        four = terms(X, inv(S), pairs)
        slips = {
            "The formula has the inverse of S.": terms(X, S, pairs).sum(axis=0),
            "Each entry is a sum of four products, and they differ.": 2 * (four[0] + four[1]),
        }
        B, peak = peak_bytes(partial(f, X, S, pairs, indices=2))
        expect(B, four.sum(axis=0), "B", slips=slips)
    require(
        peak < 8 * m * n * n,
        f"B is right, but you used {peak / 1e6:.1f} MB, enough to store every A_i. Pick entries instead.",
    )


def scaling(f: Answer, rng: Generator) -> None:
    """f(X, S) is the positive definite N with NSN = X."""
    n = int(rng.integers(3, 7))
    small = np.array([[2, 1], [1, 3]]), np.array([[4, -1], [-1, 1]])
    for X, S in small, (_definite(rng, n), _definite(rng, n)):
        L_X, L_S = np.linalg.cholesky(X), np.linalg.cholesky(S)
        _, values, Qt = np.linalg.svd(L_S.T @ L_X)
        slips = {
            "Remember that svd returns the transpose of its last factor.": L_X @ Qt / values @ Qt.T @ L_X.T,
            "You have exchanged the roles of X and S.": _nt_point(S, X),
            "Each of the two factors takes the square root of the singular values.": inv(S),
        }
        expect(f(X, S), _nt_point(X, S), "N", 1e-6, slips=slips)


def _newton(rows: Array, D: Array, R: Array, r_p: Array, r_d: Array) -> tuple[Array, Array, Array]:
    """Solve 𝒜(dX) = r_p, dS = 𝒜*(dy) + r_d and dX + D dS = R, without elimination."""
    m, n = len(rows), len(R)
    system = np.block([[np.eye(len(D)), D @ rows.T], [rows, np.zeros((m, m))]])
    both = np.linalg.solve(system, np.append(svec(R) - D @ svec(r_d), r_p))
    return smat(both[:-m], n), both[-m:], smat(both[-m:] @ rows, n) + r_d


def _data(rng: Generator, n: int, m: int) -> tuple[Array, Array, Array, Array]:
    """Draw C, A, b and y."""
    b, y = rng.standard_normal((2, m))
    return symmetric(rng, n), np.array([symmetric(rng, n) for _ in range(m)]), b, y


def nt(f: Answer, rng: Generator) -> None:
    """f(C, A, b, X, y, S, N, target) is the NT direction from an infeasible point, with S = 𝒜*(y) − C."""
    for n, m, target in (2, 1, 0.5), (2, 2, 0.0), (4, 5, rng.uniform(0.2, 0.8)):
        (C, A, b, y), N, S = _data(rng, n, m), _definite(rng, n), _definite(rng, n)
        X, rows, D = N @ S @ N, svec(A), skron(N, N)
        X = (X + X.T) / 2
        R, r_p, r_d = target * inv(S) - X, b - rows @ svec(X), np.tensordot(y, A, 1) - C - S
        right = _newton(rows, D, R, r_p, r_d)
        slips = {
            "The point is infeasible: the primal residual enters the right side.": (D, R, 0 * r_p, r_d),
            "The point is infeasible: the dual residual enters the right side.": (D, R, r_p, 0 * r_d),
            "That is the HKM direction. N stands on both sides of dS.": (skron(X, inv(S)), R, r_p, r_d),
        }
        dX, dy, dS = unpack(f(C, A, b, X, y, S, N, target), "dX", "dy", "dS")
        expect(dy, right[1], "dy", 1e-6, slips={hint: _newton(rows, *s)[1] for hint, s in slips.items()})
        expect(dS, right[2], "dS", 1e-6, slips={"It includes the dual residual.": right[2] - r_d})
        expect(dX, right[0], "dX", 1e-6)


def direction(f: Answer, rng: Generator) -> None:
    """f(C, A, b, X, y, S, tau) is the HKM direction from an infeasible point, with S = C − 𝒜*(y)."""
    for n, m, tau in (2, 1, 0.5), (2, 2, 0.0), (4, 5, rng.uniform(0.2, 0.8)):
        (C, A, b, y), X, S = _data(rng, n, m), _definite(rng, n), _definite(rng, n)
        rows, D, R = svec(A), skron(X, inv(S)), tau * inv(S) - X
        r_p, r_d = b - rows @ svec(X), C - np.tensordot(y, A, 1) - S
        right = _newton(rows, D, R, r_p, r_d)  # with the opposite sign of dy
        slips = {
            "The point is infeasible: the primal residual enters the right side.": (0 * r_p, r_d),
            "The point is infeasible: the dual residual enters the right side.": (r_p, 0 * r_d),
        }
        dX, dy, dS = unpack(f(C, A, b, X, y, S, tau), "dX", "dy", "dS")
        expect(dy, -right[1], "dy", 1e-6, slips={h: -_newton(rows, D, R, *s)[1] for h, s in slips.items()})
        expect(dS, right[2], "dS", 1e-6, slips={"It includes the dual residual.": right[2] - r_d})
        expect(dX, right[0], "dX", 1e-6, slips={"Keep its symmetric part.": R - X @ right[2] @ inv(S)})


def _planted(rng: Generator, n: int, m: int, rank: int, scale: float) -> tuple[Array, Array, Array, float]:
    """Draw C, A and b around a strictly complementary solution, and give the optimum."""
    _, A, _, y = _data(rng, n, m)
    A[0] = _definite(rng, n)
    A *= scale
    U, values = np.linalg.qr(symmetric(rng, n))[0], rng.uniform(1, 3, n)
    X, S = (U * (values * part) @ U.T for part in (np.arange(n) < rank, np.arange(n) >= rank))
    b = np.tensordot(A, X)
    return np.tensordot(y, A, 1) - (S + S.T) / 2, A, b, b @ y


def _is_nt_step(X: Array, S: Array, dX: Array, dS: Array) -> bool:
    """Tell whether dX / α + N dS N / β = target S⁻¹ − X, for some step sizes and some target."""
    N = _nt_point(X, S)
    terms = np.column_stack([M.ravel() / (norm(M) or 1) for M in (dX, N @ dS @ N, inv(S), X)])
    return bool(np.linalg.svd(terms, compute_uv=False)[-1] < 1e-6)


def solver(f: Answer, rng: Generator) -> None:
    """f(C, A, b, tol) gives the iterates X, y and S of an NT method, which end at a planted optimum."""
    # The last problem starts with its gap within the tolerance, but not its residuals.
    for n, m, rank, scale, tol in (2, 1, 1, 1, 1e-2), (6, 8, 2, 1, 1e-5), (2, 1, 1, 1e3, 300.0):
        C, A, b, optimum = _planted(rng, n, m, rank, scale)
        Xs, ys, Ss = unpack(f(C, A, b, tol), "every X", "every y", "every S")
        k = len(Xs) if isinstance(Xs, list | tuple) or np.ndim(Xs) else 1
        require(k > 1 or scale == 1, "You stop at the start. Its gap is within tol, but are its residuals?")
        require(k > 1, "Return all the iterates, from the start to the last.")
        Xs, ys = numbers(Xs, (k, n, n), "the history of X"), numbers(ys, (k, m), "the history of y")
        Ss = numbers(Ss, (k, n, n), "the history of S")
        require(np.any(Xs != Xs[0]), "All your X are equal. Does += overwrite those that you have stored?")
        for name, Ms in ("X", Xs), ("S", Ss):
            require(np.allclose(Ms, Ms.transpose(0, 2, 1), atol=1e-6), f"Some {name} is not symmetric.")
            require(eigvalsh(Ms).min() > 0, f"Some {name} is not positive definite.")
        X, y, S = Xs[-1], ys[-1], Ss[-1]
        errors = {
            "the primal residual": norm(b - np.tensordot(A, X)),
            "the dual residual": norm(np.tensordot(y, A, 1) - C - S),
            "the gap <X, S>": np.vdot(X, S),
        }
        for what, error in errors.items():
            require(error <= 1.001 * tol, f"At your last iterate {what} is {error:.2e}, which exceeds tol.")
        value = np.vdot(C, X)
        require(
            abs(value - optimum) <= 100 * tol, f"You reach {value:.6f}, but the optimum is {optimum:.6f}."
        )
        # Later steps are too close to singular matrices to be told apart reliably.
        for j in range(min(k - 1, 4)):
            is_nt = _is_nt_step(Xs[j], Ss[j], Xs[j + 1] - Xs[j], Ss[j + 1] - Ss[j])
            require(is_nt, f"You reach the optimum, but step {j + 1} is not along an NT direction.")
    is_start = np.allclose([Xs[0], Ss[0]], 10 * np.eye(n)) and np.allclose(ys[0], 0)
    require(is_start, "The first iterate must be the start, y = 0 and X = S = 10 I.")

"""Answers to the exercises of chapter 4."""

from functools import partial

import numpy as np
from numpy.linalg import norm, solve
from scipy import sparse
from scipy.sparse.linalg import spsolve

from tests.exercises.answers import right, wrong


@right("4.direction")
def direction(A, x, s, r_p, r_d, r_c, in_h=1, in_ds=1):
    dy = solve((A * x / s) @ A.T, r_p + A @ ((in_h * x * r_d - r_c) / s))
    ds = in_ds * r_d - A.T @ dy
    return (r_c - x * ds) / s, dy, ds


@right("4.direction")
def sparse_direction(A, x, s, r_p, r_d, r_c):
    A, D = sparse.csr_array(A), sparse.diags_array(x / s)
    dy = spsolve((A @ D @ A.T).tocsc(), r_p + A @ (D @ (r_d - r_c / x)), permc_spec="MMD_AT_PLUS_A")
    dx = D @ (A.T @ dy - r_d + r_c / x)
    return [list(dx), dy, (r_c - s * dx) / x]


@wrong("4.direction", says="MB")
def with_a_diagonal_matrix(A, x, s, r_p, r_d, r_c):
    D = np.diag(x / s)
    dy = solve(A @ D @ A.T, r_p + A @ D @ (r_d - r_c / x))
    return D @ (A.T @ dy - r_d + r_c / x), dy, r_d - A.T @ dy


wrong("4.direction", says="from the right side")(partial(direction, in_h=0))
wrong("4.direction", says="from it")(partial(direction, in_ds=0))


@right("4.bounded")
def bounded(A, x, s, r_p, r_d, r_c, weight=lambda d, e: 1 / (1 / d + 1 / e), in_h=1, in_ds=1):
    m, n = A.shape
    (d, e), (g, k) = (x / s).reshape(2, n), ((in_h * x * r_d - r_c) / s).reshape(2, n)
    lower = (r_p[m:] + g + k) / (d + e)
    top = solve(A * weight(d, e) @ A.T, r_p[:m] + A @ (g - d * lower))
    lower -= d / (d + e) * (top @ A)
    ds = in_ds * r_d - np.r_[top @ A + lower, lower]
    return (r_c - x * ds) / s, np.r_[top, lower], ds


@right("4.bounded")
def by_a_sparse_solver(A, *point):
    identity = sparse.eye_array(A.shape[1])
    return sparse_direction(sparse.block_array([[sparse.csr_array(A), None], [identity, identity]]), *point)


@right("4.bounded")
def with_negative_powers(A, x, s, *residuals):
    return bounded(A, x, s, *residuals, weight=lambda d, e: (s * x**-1).reshape(2, -1).sum(axis=0) ** -1)


@wrong("4.bounded", says="MB")
def with_the_whole_matrix(A, *point):
    identity = np.eye(A.shape[1])
    return direction(np.block([[A, 0 * A], [identity, identity]]), *point)


wrong("4.bounded", says="dy")(partial(bounded, weight=lambda d, e: d))
wrong("4.bounded", says="from the right side")(partial(bounded, in_h=0))
wrong("4.bounded", says="from it")(partial(bounded, in_ds=0))


def filled(pattern, cascade=True):
    result = pattern.copy()
    for j in range(len(pattern)):
        below = j + np.flatnonzero((result if cascade else pattern)[j:, j])
        result[np.ix_(below, below)] = True
    return np.tril(result)


@right("4.column_counts")
def with_sets(K):
    columns = [{i for i in range(j, len(K)) if K[i, j]} for j in range(len(K))]
    for j, column in enumerate(columns):
        if below := column - {j}:
            columns[min(below)] |= below
    return [len(column) for column in columns]


right("4.column_counts")(lambda K: filled(K != 0).sum(axis=0))
wrong("4.column_counts", says="diagonal")(lambda K: np.tril(filled(K != 0), -1).sum(axis=0))
wrong("4.column_counts", says="by rows")(lambda K: filled(K != 0).sum(axis=1))
wrong("4.column_counts", says="no fill-in")(lambda K: np.tril(K != 0).sum(axis=0))
wrong("4.column_counts", says="further")(lambda K: filled(K != 0, cascade=False).sum(axis=0))
wrong("4.column_counts", says="cancel")(lambda K: (np.linalg.cholesky(K) != 0).sum(axis=0))
wrong("4.column_counts")(lambda K: filled(K > 0).sum(axis=0))


@right("4.woodbury")
def woodbury(d, U, h, identity=1, finish=lambda d, h, v: (h - v) / d):
    w = solve(identity * np.eye(U.shape[1]) + (U.T / d) @ U, U.T @ (h / d))
    return finish(d, h, U @ w)


@right("4.woodbury")
def with_an_inverse_diagonal(d, U, h):
    return woodbury(d, U, h, finish=lambda d, h, v: d**-1 * (h - v))


@right("4.woodbury")
def by_singular_values(d, U, h):
    root = np.sqrt(d)
    Q, sigma, _ = np.linalg.svd(U / root[:, None], full_matrices=False)
    return list((h / root - Q @ (sigma**2 / (1 + sigma**2) * (Q.T @ (h / root)))) / root)


wrong("4.woodbury", says="MB")(lambda d, U, h: solve(np.diag(d) + U @ U.T, h))
wrong("4.woodbury", says="identity")(partial(woodbury, identity=0))
wrong("4.woodbury", says="subtracted")(partial(woodbury, finish=lambda d, h, v: (h + v) / d))
wrong("4.woodbury", says="divided by d")(partial(woodbury, finish=lambda d, h, v: h / d - v))


def powers(K, h, j):
    return np.column_stack([np.linalg.matrix_power(K, i) @ h for i in range(j)])


@right("4.galerkin")
def without_orthogonalizing(K, h, j):
    V = powers(K, h, j)
    return V @ solve(V.T @ K @ V, V.T @ h)


@right("4.galerkin")
def in_an_array_like_the_matrix(K, h, j):
    V = np.zeros_like(K[:, :j])
    for i in range(j):
        V[:, i] = h / norm(h) if i == 0 else K @ V[:, i - 1]
    return V @ solve(V.T @ K @ V, V.T @ h)


@right("4.galerkin")
def by_lanczos(K, h, j):
    V, T = [h / norm(h)], np.zeros((j + 1, j))
    for k in range(j):
        T[: k + 1, k] = np.array(V) @ K @ V[k]
        w = K @ V[k] - T[: k + 1, k] @ V
        T[k + 1, k] = norm(w)
        V.append(w / norm(w))
    return list(solve(T[:j], norm(h) * np.eye(j)[0]) @ V[:j])


@wrong("4.galerkin", says="length of the residual")
def least_residual(K, h, j):
    V = powers(K, h, j)
    return V @ np.linalg.lstsq(K @ V, h, rcond=None)[0]


@wrong("4.galerkin")
def projected_solution(K, h, j):
    P = np.linalg.qr(powers(K, h, j))[0]
    return P @ P.T @ solve(K, h)


wrong("4.galerkin", says="only j vectors")(lambda K, h, j: without_orthogonalizing(K, h, j + 1))

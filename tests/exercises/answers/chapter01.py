"""Answers to the exercises of chapter 1."""

import numpy as np
import scipy.linalg

from eigsdp.interior import barrier
from tests.exercises.answers import right, wrong


@right("1.corner")
def corner_by_factor(M, w):
    half = scipy.linalg.solve_triangular(np.linalg.cholesky(M), w, lower=True)
    return np.sum(half**2)


@right("1.corner")
def corner_as_a_matrix(M, w):
    return w[None] @ np.linalg.inv(M) @ w[:, None]


@right("1.corner")
def corner_by_elimination_in_place(M, w):
    t = 0
    for j in range(len(w)):
        t += w[j] ** 2 / M[j, j]
        column = M[:, j] / M[j, j]
        w -= column * w[j]
        M -= np.outer(column, M[j])
    return t


@wrong("1.corner", says="inverse of M")
def corner_without_inverse(M, w):
    return w @ M @ w


@wrong("1.corner", says="square root")
def corner_not_squared(M, w):
    return np.linalg.norm(np.linalg.solve(np.linalg.cholesky(M), w))


@wrong("1.corner", says="SciPy's is upper")
def corner_with_upper_factor(M, w):
    return np.sum(np.linalg.solve(scipy.linalg.cholesky(M), w) ** 2)


@wrong("1.corner", says="NaN")
def corner_with_unit_vector(M, w):
    u = w / np.linalg.norm(w)
    return (w @ w) * (u @ np.linalg.solve(M, u))


@right("1.nearest")
def nearest_by_terms(M):
    values, U = np.linalg.eigh(M)
    return sum(max(value, 0) * np.outer(u, u) for value, u in zip(values, U.T)).tolist()


@right("1.nearest")
def nearest_by_polar_factor(M):
    return (M + scipy.linalg.polar(M)[1]) / 2


@right("1.nearest")
def nearest_in_place(M):
    values, U = np.linalg.eigh(M)
    M -= U * np.minimum(values, 0) @ U.T
    return M


@wrong("1.nearest", says="signs of the entries")
def clips_entries(M):
    return np.maximum(M, 0)


@wrong("1.nearest", says="absolute value")
def reflects_eigenvalues(M):
    values, U = np.linalg.eigh(M)
    return U * abs(values) @ U.T


@wrong("1.nearest", says="multiple of I")
def shifts_eigenvalues(M):
    return M - min(np.linalg.eigvalsh(M)[0], 0) * np.eye(len(M))


@wrong("1.nearest", says="Use eigh")
def trusts_eig_to_be_orthogonal(M):
    values, U = np.linalg.eig(M)
    return (U * np.maximum(values.real, 0) @ U.T).real


@wrong("1.nearest", says="shape")
def sums_no_terms(M):
    values, U = np.linalg.eigh(M)
    return sum(value * np.outer(u, u) for value, u in zip(values, U.T) if value > 0)


def iterate(c, A, size, steps=100):
    y = np.zeros(len(A))
    for _ in range(steps):
        s = c - A.T @ y
        g, H = A @ (1 / s), A @ np.diag(1 / s**2) @ A.T
        d = -np.linalg.solve(H, g)
        y = y + size(np.sqrt(abs(g @ d))) * d
    return y


@right("1.centre")
def centre_by_damped_steps(c, A):
    return list(iterate(c, A, lambda delta: 1 / (1 + delta), steps=50))


@right("1.centre")
def centre_in_an_array_like_the_data(c, A):
    y = np.zeros_like(A[:, 0])
    y += iterate(c, A, lambda delta: 1 / (1 + delta)).round(6)
    return y


@right("1.centre")
def centre_by_backtracking(c, A):
    *_, last = barrier.newton(barrier.log_barrier(c, A), np.zeros(len(A)), tol=1e-8)
    return last.y


@wrong("1.centre", says="misses the centre")
def stops_early(c, A):
    return iterate(c, A, lambda delta: 1 / (1 + delta), steps=5)


@wrong("1.centre", says="not inside")
def takes_full_steps(c, A):
    return iterate(c, A, lambda delta: 1, steps=30)


@wrong("1.centre", says="misses the centre")
def walks_uphill(c, A):
    return iterate(c, A, lambda delta: -1 / (1 + delta), steps=10)


@wrong("1.centre", says="NaN")
def divides_by_a_zero_decrement(c, A):
    return iterate(c, A, lambda delta: min(delta, 0.25) / delta)

"""Answers to the exercises of Appendix A."""

from functools import partial

import numpy as np
from numpy.linalg import eigh, matrix_rank
from scipy.linalg import null_space, polar

from tests.exercises.answers import right, wrong


@right("a.normal")
def normal(M):
    values, U = eigh(M)
    return sum(value * np.outer(u, u) for value, u in zip(values, U.T) if value < 0)


@wrong("a.normal", says="not only the least")
def least_only(M):
    values, U = eigh(M)
    return values[0] * np.outer(U[:, 0], U[:, 0])


right("a.normal")(lambda M: ((M - polar(M)[1]) / 2).tolist())
wrong("a.normal", says="Subtract it")(lambda M: M - normal(M))
wrong("a.normal", says="negative entries")(lambda M: np.minimum(M, 0))
wrong("a.normal", says="sign")(lambda M: -normal(M))


def level_direction(A, V):
    r = V.shape[1]
    basis = [np.outer(u, v) + np.outer(v, u) for i, u in enumerate(np.eye(r)) for v in np.eye(r)[i:]]
    equations = [[np.sum(V.T @ each @ V * E) for E in basis] for each in A]
    return np.tensordot(null_space(equations)[:, -1], basis, 1)


@right("a.thinner")
def thinner(A, V, root=np.sqrt):
    D = level_direction(A, V)
    D = D if np.trace(D) <= 0 else -D
    values, U = eigh(np.eye(len(D)) - D / eigh(D)[0][0])
    return V @ U[:, 1:] * root(np.maximum(values[1:], 0))


@right("a.thinner")
def from_the_whole_matrix(A, V):
    D = level_direction(A, V)
    values, U = eigh(V @ V.T - V @ D @ V.T / max(eigh(D)[0], key=abs))
    keep = 1 - V.shape[1]
    return (U[:, keep:] * np.sqrt(abs(values[keep:]))).tolist()


@wrong("a.thinner", says="changes the constraint")
def truncated(A, V):
    U, sigma, _ = np.linalg.svd(V, full_matrices=False)
    return (U * sigma)[:, :-1]


@wrong("a.thinner", says="NaN")
def assumes_a_negative_eigenvalue(A, V):
    D = level_direction(A, V)
    values, U = eigh(D if np.trace(D) > 0 else -D)
    return V @ U[:, 1:] * np.sqrt(1 - values[1:] / values[0])


@wrong("a.thinner", says="NaN")
def assumes_a_positive_eigenvalue(A, V):
    values, U = eigh(level_direction(A, V))
    return V @ U[:, :-1] * np.sqrt(1 - values[:-1] / values[-1])


wrong("a.thinner", says="changes the constraint")(partial(thinner, root=lambda values: values))
wrong("a.thinner", says="shape")(lambda A, V: np.c_[thinner(A, V), np.zeros(len(V))])


def rank(matrices):
    return matrix_rank([each.ravel() for each in matrices])


@right("a.freedom")
def freedom(A, P):
    r = P.shape[1]
    return r * (r + 1) / 2 - rank(P.T @ A @ P), len(A) - rank(A @ P)


@right("a.freedom")
def by_kernels(A, P):
    i, j = np.triu_indices(P.shape[1])
    systems = (P.T @ A @ P)[:, i, j], (A @ P).reshape(len(A), -1).T
    return np.array([null_space(each, rcond=1e-10).shape[1] for each in systems])


@right("a.freedom")
def with_less_room_for_rounding(A, P):
    """Stand in for a processor whose rounding errors are four times as large."""
    systems = [each.reshape(len(A), -1) for each in (np.einsum("ai,kab,bj->kij", P, A, P), A @ P)]
    shrink = 4 if len(P) > 2 else 1
    on_face, on_range = (matrix_rank(Z, rtol=max(Z.shape) * np.finfo(float).eps / shrink) for Z in systems)
    return P.shape[1] * (P.shape[1] + 1) // 2 - on_face, len(A) - on_range


@wrong("a.freedom", says="for y")
def counts_nonzero_equations(A, P):
    n, r = P.shape
    on_face, on_range = (sum(abs(each).max() > 1e-9 for each in Z) for Z in (P.T @ A @ P, A @ P))
    return max(r * (r + 1) // 2 - on_face, 0), max(len(A) - on_range, len(A) - n * r + r * (r - 1) // 2)


@wrong("a.freedom", says="the dimension for")
def as_if_random(A, P):
    n, r = P.shape
    return max(r * (r + 1) // 2 - len(A), 0), max(len(A) - n * r + r * (r - 1) // 2, 0)


wrong("a.freedom", says="symmetric")(lambda A, P: (P.shape[1] ** 2 - rank(P.T @ A @ P), freedom(A, P)[1]))
wrong("a.freedom", says="for y")(lambda A, P: (freedom(A, P)[0], len(A) - rank(P.T @ A @ P)))
wrong("a.freedom", says="for X")(lambda A, P: freedom(A, P)[::-1])

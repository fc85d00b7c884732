"""Answers to the exercises of chapter 6."""

import numpy as np
from numpy.linalg import eigvalsh, matrix_rank
from scipy.linalg import orth

from tests.exercises.answers import right, wrong


@right("6.data")
def data(C, A, b, P, Y):
    return P.T @ C @ P, np.einsum("ij,ipq->jpq", Y, P.T @ A @ P), b @ Y


@right("6.data")
def data_in_lists(C, A, b, P, Y):
    return [P.T @ C @ P, [P.T @ sum(t * M for t, M in zip(w, A)) @ P for w in Y.T], [w @ b for w in Y.T]]


wrong("6.data", says="shape")(lambda C, A, b, P, Y: (P.T @ C @ P, P.T @ A @ P, b))
wrong("6.data", says="right sides")(lambda C, A, b, P, Y: (*data(C, A, b, P, Y)[:2], b[: Y.shape[1]]))
wrong("6.data", says="combination")(lambda C, A, b, P, Y: (P.T @ C @ P, P.T @ A[: Y.shape[1]] @ P, b @ Y))


def flat(A, P):
    return (P.T @ A @ P).reshape(len(A), -1)


@right("6.independent")
def by_singular_vectors(A, b, P):
    Y = orth(flat(A, P), 1e-10)
    return np.tensordot(Y.T, P.T @ A @ P, 1), b @ Y


@right("6.independent")
def by_selection(A, b, P):
    kept = []
    for i in range(len(A)):
        if matrix_rank(flat(A, P)[[*kept, i]], tol=1e-9) > len(kept):
            kept.append(i)
    return [[P.T @ A[i] @ P for i in kept], [b[i] for i in kept]]


wrong("6.independent", says="can still follow from the others")(lambda A, b, P: (P.T @ A @ P, b))


@wrong("6.independent", says="dependent, up to rounding")
def the_first_few(A, b, P):
    rank = matrix_rank(flat(A, P), tol=1e-9)
    return P.T @ A[:rank] @ P, b[:rank]


@wrong("6.independent", says="right sides do not match")
def sides_not_combined(A, b, P):
    matrices, _ = by_singular_vectors(A, b, P)
    return matrices, b[: len(matrices)]


@wrong("6.independent", says="tolerance too tight")
def no_tolerance(A, b, P):
    Y = orth(flat(A, P), 0)
    return np.tensordot(Y.T, P.T @ A @ P, 1), b @ Y


def ritz_values(C, P):
    return eigvalsh(P.T @ C @ P)


right("6.ritz")(lambda C, Z: ritz_values(C, orth(Z))[-1:])
right("6.ritz")(lambda C, Z: max(np.linalg.eigvals(np.linalg.pinv(Z) @ C @ Z)))
wrong("6.ritz", says="not orthonormal")(lambda C, Z: ritz_values(C, Z)[-1])
wrong("6.ritz", says="length one")(lambda C, Z: ritz_values(C, Z / np.linalg.norm(Z, axis=0))[-1])
wrong("6.ritz", says="smallest")(lambda C, Z: ritz_values(C, orth(Z))[0])
wrong("6.ritz", says="one triangle")(lambda C, Z: eigvalsh(np.linalg.inv(Z.T @ Z) @ Z.T @ C @ Z)[-1])
wrong("6.ritz")(lambda C, Z: abs(ritz_values(C, orth(Z))).max())
wrong("6.ritz")(lambda C, Z: ritz_values(C, Z @ np.linalg.pinv(Z))[-1])


def least(C, A, y):
    return eigvalsh(np.tensordot(y, A, 1) - C)[0]


right("6.bound")(lambda C, A, b, y: b @ y - b[0] * least(C, A, y))


@right("6.bound")
def from_the_other_entries(C, A, b, y):
    y[0] = 0
    return [b @ y + b[0] * max(np.linalg.eigvals(C - sum(t * M for t, M in zip(y, A))))]


wrong("6.bound", says="need not be 1")(lambda C, A, b, y: b @ y - least(C, A, y))
wrong("6.bound", says="can be lowered")(lambda C, A, b, y: b @ y - b[0] * min(0, least(C, A, y)))
wrong("6.bound")(lambda C, A, b, y: b @ y + b[0] * least(C, A, y))

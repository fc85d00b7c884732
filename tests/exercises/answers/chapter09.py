"""Answers to the exercises of chapter 9."""

import numpy as np
from scipy import linalg

from tests.exercises.answers import right, wrong


def block(A, b, a, P, d):
    return b @ d * np.eye(P.shape[1]) - a * sum(d_k * P.T @ A_k @ P for d_k, A_k in zip(d, A))


@right("9.slope")
def top_of_the_block(A, b, a, P, d):
    return max(np.linalg.eigvalsh(block(A, b, a, P, d)))


@right("9.slope")
def by_a_pencil(A, b, a, P, d):
    return float(b @ d - a * linalg.eigvals(P.T @ np.einsum("k,kij", d, A) @ P, P.T @ P).real.min())


@wrong("9.slope", says="lowest curve")
def minus_outside(A, b, a, P, d):
    return b @ d - a * np.linalg.eigvalsh(P.T @ np.tensordot(d, A, 1) @ P)[-1]


@wrong("9.slope", says="not the only top eigenvectors")
def diagonal_only(A, b, a, P, d):
    return block(A, b, a, P, d).diagonal().max()


@wrong("9.slope", says="has a slope too")
def without_b(A, b, a, P, d):
    return top_of_the_block(A, 0 * b, a, P, d)


@right("9.slope_and_subgradient")
def by_a_weight_matrix(A, b, a, P, d, k=-1):
    values, V = np.linalg.eigh(block(A, b, a, P, d))
    return values[k], b - a * np.tensordot(A, P @ np.outer(V[:, k], V[:, k]) @ P.T)


def best_column(A, b, a, P, d):
    g = max((b - a * (A @ u) @ u for u in P.T), key=lambda g: g @ d)
    return [g @ d, list(g)]


wrong("9.slope_and_subgradient", says="not the only top eigenvectors")(best_column)


@right("9.slope_and_subgradient")
def turns_the_basis_first(A, b, a, P, d):
    return best_column(A, b, a, P @ linalg.schur(P.T @ np.tensordot(d, A, 1) @ P)[1], d)


@wrong("9.slope_and_subgradient", says="combine them")
def mends_only_the_slope(A, b, a, P, d):
    return top_of_the_block(A, b, a, P, d), best_column(A, b, a, P, d)[1]


@wrong("9.slope_and_subgradient", says="lowest curve")
def wrong_end(A, b, a, P, d):
    return by_a_weight_matrix(A, b, a, P, d, k=0)


def splitting(A, P, centre=True):
    size = P.shape[1]
    blocks = [P.T @ A_k @ P for A_k in A]
    return np.array([(B - centre * np.trace(B) / size * np.eye(size))[np.triu_indices(size)] for B in blocks])


@right("9.along_crease")
def by_a_basis(A, P, v, basis=linalg.orth, centre=True):
    Q = basis(splitting(A, P, centre))
    return v - Q @ Q.T @ v


@right("9.along_crease")
def by_gram_schmidt(A, P, v):
    basis = []
    for q in splitting(A, P).T:
        q = q - sum((q @ e) * e for e in basis)
        if np.linalg.norm(q) > 1e-9:
            basis.append(q / np.linalg.norm(q))
    return list(v - sum((v @ e) * e for e in basis))


@wrong("9.along_crease", says="Are they independent")
def plain_qr(A, P, v):
    return by_a_basis(A, P, v, basis=lambda q: np.linalg.qr(q)[0])


@wrong("9.along_crease")
def drops_one_column_only(A, P, v):
    return by_a_basis(A, P, v, basis=lambda q: np.linalg.qr(q[:, :-1])[0])


@wrong("9.along_crease", says="must remove nothing")
def trusts_the_first_two(A, P, v):
    return by_a_basis(A, P, v, basis=lambda q: np.linalg.qr(q[:, :2])[0])


@wrong("9.along_crease", says="mean of the diagonal")
def keeps_the_trace(A, P, v):
    return by_a_basis(A, P, v, centre=False)


@wrong("9.along_crease", says="inside the span")
def other_part(A, P, v):
    return v - by_a_basis(A, P, v)


@right("9.weights")
def by_the_upper_triangle(A, b, a, P, twice=2):
    i, j = np.triu_indices(P.shape[1])
    W = np.zeros((P.shape[1],) * 2)
    W[i, j] = W[j, i] = np.linalg.lstsq(a * (P.T @ A @ P)[:, i, j] * np.where(i == j, 1, twice), b)[0]
    return W


@right("9.weights")
def as_a_combination(A, b, a, P):
    B = P.T @ A @ P
    return np.tensordot(np.linalg.pinv(np.einsum("kij,lij", B, B), 1e-11) @ b / a, B, 1).tolist()


@wrong("9.weights", says="occurs twice")
def counts_once(A, b, a, P):
    return by_the_upper_triangle(A, b, a, P, twice=1)


@wrong("9.weights", says="factor a")
def without_a(A, b, a, P):
    return by_the_upper_triangle(A, b, 1, P)


@wrong("9.weights")
def forced_to_be_semidefinite(A, b, a, P):
    values, V = np.linalg.eigh(by_the_upper_triangle(A, b, a, P))
    return (V * np.maximum(values, 0)) @ V.T


@wrong("9.weights", says="Return W itself")
def the_primal_matrix(A, b, a, P):
    return a * P @ by_the_upper_triangle(A, b, a, P) @ P.T


@wrong("9.weights", says="trace of W")
def scaled_to_trace_one(A, b, a, P):
    W = by_the_upper_triangle(A, b, 1, P)
    return W / np.trace(W)


@wrong("9.weights")
def from_the_first_equations(A, b, a, P):
    unknowns = P.shape[1] * (P.shape[1] + 1) // 2
    return by_the_upper_triangle(A[:unknowns], b[:unknowns], a, P)

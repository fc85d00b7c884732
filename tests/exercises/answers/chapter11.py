"""Answers to the exercises of chapter 11."""

import numpy as np
from numpy.linalg import norm
from scipy.linalg import null_space, orth

from tests.exercises.answers import right, wrong


@right("11.projected_top")
def projected(M, F, s, t):
    P = np.linalg.eigh(M)[1][:, -s:]
    return np.linalg.eigvalsh(P.T @ (M + t * F) @ P)[-1]


@right("11.projected_top")
def by_singular_vectors(M, F, s, t):
    P = np.linalg.svd(M + 100 * np.eye(len(M)))[0][:, :s]
    return max(np.linalg.eigvals(P.T @ M @ P + t * P.T @ F @ P).real)


@wrong("11.projected_top", says="last")
def first_columns(M, F, s, t):
    P = np.linalg.eigh(M)[1][:, :s]
    return np.linalg.eigvalsh(P.T @ (M + t * F) @ P)[-1]


@wrong("11.projected_top", says="smallest")
def first_eigenvalue(M, F, s, t):
    P = np.linalg.eigh(M)[1][:, -s:]
    return np.linalg.eigvalsh(P.T @ (M + t * F) @ P)[0]


@wrong("11.projected_top", says="whole")
def moved_eigenvectors(M, F, s, t):
    P = np.linalg.eigh(M + t * F)[1][:, -s:]
    return np.linalg.eigvalsh(P.T @ (M + t * F) @ P)[-1]


@wrong("11.projected_top", says="eigenvalue")
def largest_modulus(M, F, s, t):
    P = np.linalg.eigh(M)[1][:, -s:]
    return norm(P.T @ (M + t * F) @ P, 2)


@right("11.new_vector")
def twice(P, w):
    for _ in range(2):
        w -= P @ (P.T @ w)
    return w / norm(w)


@right("11.new_vector")
def by_householder(P, w):
    Q, R = np.linalg.qr(np.column_stack([P, w]))
    return Q[:, -1:] * np.sign(R[-1, -1])


@wrong("11.new_vector", says="still has a component")
def once(P, w):
    w = w - P @ (P.T @ w)
    return w / norm(w)


@wrong("11.new_vector", says="length one")
def unscaled(P, w):
    return w - P @ (P.T @ w)


@wrong("11.new_vector", says="Subtract")
def only_scaled(P, w):
    return w / norm(w)


@wrong("11.new_vector", says="close to the subspace")
def guarded(P, w):
    w = w - P @ (P.T @ w)
    return w / max(norm(w), 1e-8)


@right("11.straight_part")
def by_least_squares(E, g):
    return g - E.T @ np.linalg.lstsq(E.T, g)[0]


@right("11.straight_part")
def by_a_basis(E, g):
    R = orth(E.T)
    return list(g - R @ (R.T @ g))


@right("11.straight_part")
def by_a_pseudo_inverse(E, g):
    return g - np.linalg.pinv(E) @ (E @ g)


@right("11.straight_part")
def by_a_small_pseudo_inverse(E, g):
    return g - E.T @ (np.linalg.pinv(E @ E.T) @ (E @ g))


@right("11.straight_part")
def subtracts_in_place(E, g):
    g -= np.linalg.pinv(E) @ (E @ g)
    return g


@wrong("11.straight_part", says="row space")
def row_space(E, g):
    return np.linalg.pinv(E) @ (E @ g)


@wrong("11.straight_part", says="not orthonormal")
def as_if_orthonormal(E, g):
    return g - E.T @ (E @ g)


@wrong("11.straight_part", says="dependent")
def as_if_independent(E, g):
    Q = np.linalg.qr(E.T)[0]
    return g - Q @ (Q.T @ g)


@wrong("11.straight_part", says="MB")
def whole_kernel(E, g):
    K = null_space(E)
    return K @ (K.T @ g)


@wrong("11.straight_part", says="MB")
def whole_projector(E, g):
    return g - np.linalg.pinv(E) @ E @ g


@right("11.completed_product")
def product_by_parts(lam, P, d):
    u, gaps = P[:, 0], lam[0] - lam[1:]
    c = P.T @ (u * d)
    return 2 * u * (P[:, 1:] @ (c[1:] / gaps) + (u * d - P @ c) / gaps[-1])


@right("11.completed_product")
def product_that_warns(lam, P, d):
    x, weights = P[:, 0] * d, 1 / (lam[0] - lam)
    weights[0] = 0
    return list(2 * P[:, 0] * (weights[-1] * x + P @ ((weights - weights[-1]) * (x @ P))))


@right("11.completed_product")
def product_term_by_term(lam, P, d):
    x, total = P[:, 0] * d, np.zeros_like(d)
    for value, u in zip(lam[1:], P.T[1:]):
        total += (u @ x) / (lam[0] - value) * u
    return 2 * P[:, 0] * (total + (x - P @ (x @ P)) / (lam[0] - lam[-1]))


@wrong("11.completed_product", says="counts too")
def product_truncated(lam, P, d):
    u, gaps = P[:, 0], lam[0] - lam[1:]
    return 2 * u * (P[:, 1:] @ ((u * d) @ P[:, 1:] / gaps))


@wrong("11.completed_product", says="does not count")
def product_with_the_top(lam, P, d):
    u, gaps = P[:, 0], lam[0] - lam[1:]
    c = (u * d) @ P[:, 1:]
    return 2 * u * (P[:, 1:] @ (c / gaps) + (u * d - P[:, 1:] @ c) / gaps[-1])


@wrong("11.completed_product", says="last multiplication")
def no_chain_rule(lam, P, d):
    return product_by_parts(lam, P, d) / P[:, 0]


@wrong("11.completed_product", says="MB")
def product_with_a_projector(lam, P, d):
    u, gaps = P[:, 0], lam[0] - lam[1:]
    w = (np.eye(len(d)) - P @ P.T) @ (u * d)
    return 2 * u * (P[:, 1:] @ ((u * d) @ P[:, 1:] / gaps) + w / gaps[-1])

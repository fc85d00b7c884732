"""Answers to the exercises of chapter 13."""

import numpy as np
from scipy import optimize

from tests.exercises.answers import right, wrong


@right("13.weighted_hessian")
def by_traces(A, P, U, gaps, W):
    E = [U.T @ Ak @ P for Ak in A]
    return [[2 * np.trace(W @ Ej.T @ np.diag(1 / gaps) @ Ek) for Ek in E] for Ej in E]


@right("13.weighted_hessian")
@wrong("13.curvature", says="no factor ½")
def by_polarization(A, P, U, gaps, W):
    def form(d):
        E = U.T @ np.tensordot(d, A, 1) @ P
        return np.sum(W * (E.T / gaps @ E))

    axes = np.eye(len(A))
    return np.array([[form(u + v) - form(u) - form(v) for u in axes] for v in axes])


@right("13.curvature")
@wrong("13.weighted_hessian", says="twice what you return")
def half(A, P, U, gaps, W):
    E = U.T @ A @ P
    return np.einsum("jpa,kpa->jk", E @ W, E / gaps[:, None])


@right("13.curvature")
def half_by_kronecker(A, P, U, gaps, W):
    E = (U.T @ A @ P).reshape(len(A), -1)
    return (E @ np.kron(np.diag(1 / gaps), W) @ E.T).tolist()


for name, hessian in [("13.weighted_hessian", by_traces), ("13.curvature", half)]:

    @wrong(name, says="Divide by the gaps")
    def times_the_gaps(A, P, U, gaps, W, hessian=hessian):
        return hessian(A, P, U, 1 / gaps, W)

    @wrong(name, says="need not be diagonal")
    def diagonal_weights(A, P, U, gaps, W, hessian=hessian):
        return hessian(A, P, U, gaps, np.diag(np.diag(W)))

    @wrong(name, says="weights W are missing")
    def no_weights(A, P, U, gaps, W, hessian=hessian):
        return hessian(A, P, U, gaps, np.eye(len(W)))


def kkt(B, values, b, H, i, j):
    m, border = len(B), np.column_stack([B[:, i, j].T, i == j])
    system = np.block([[np.pad(H, (0, 1)), border.T], [border, np.zeros((len(i), len(i)))]])
    side = np.concatenate([-b, [-1], np.diag(values - values[0])[i, j]])
    return np.linalg.lstsq(system, side, rcond=None)[0][:m]


@right("13.kkt_step")
@wrong("13.newton_step", says="is 2Hd")
def upper_triangle(B, values, b, H):
    return kkt(B, values, b, H, *np.triu_indices(len(values)))


@right("13.kkt_step")
def multipliers_first(B, values, b, H):
    i, j = np.tril_indices(len(values))
    J, unit, inverse = B[:, i, j].T, 1.0 * (i == j), np.linalg.inv(H)
    system = np.block([[J @ inverse @ J.T, unit[:, None]], [unit, 0]])
    w = np.linalg.solve(system, np.append(np.diag(values)[i, j] + J @ inverse @ b, 1))[:-1]
    return list(inverse @ (J.T @ w - b))


@right("13.kkt_step")
def general_minimizer(B, values, b, H):
    i, j = np.triu_indices(len(values))

    def equations(z):
        return np.diag(values - values[0] - z[-1])[i, j] - z[:-1] @ B[:, i, j]

    def objective(z):
        return z[-1] + b @ z[:-1] + z[:-1] @ H @ z[:-1] / 2

    start = np.zeros(len(b) + 1)
    return optimize.minimize(objective, start, constraints={"type": "eq", "fun": equations}).x[:-1]


@wrong("13.kkt_step", says="linear in d is missing")
def without_b(B, values, b, H):
    return upper_triangle(B, values, 0 * b, H)


@wrong("13.kkt_step", says="holds ω too")
def omega_costs_nothing(B, values, b, H):
    return upper_triangle(B, values, b + np.trace(B, axis1=1, axis2=2) / len(values), H)


@right("13.newton_step")
@wrong("13.kkt_step", says="not 2Hd")
def all_entries_and_twice_h(B, values, c, H):
    return kkt(B, values, c, 2 * H, *np.indices(B.shape[1:]).reshape(2, -1))


@right("13.newton_step")
def multipliers_first_and_twice_h(B, values, c, H):
    return multipliers_first(B, values, c, 2 * H)


for name, factor in [("13.kkt_step", 1), ("13.newton_step", 2)]:

    @wrong(name, says="off the diagonal")
    def diagonal_equations(B, values, b, H, factor=factor):
        return kkt(B, values, b, factor * H, *np.diag_indices(len(values)))

    @wrong(name, says="close the gaps")
    def as_if_tied(B, values, b, H, factor=factor):
        return upper_triangle(B, 0 * values, b, factor * H)

    @wrong(name, says="doubles the gaps")
    def gaps_negated(B, values, b, H, factor=factor):
        return upper_triangle(B, -values, b, factor * H)


def along(B, w):
    i, j = np.triu_indices(len(w))
    return np.linalg.solve(np.column_stack([B[:, i, j].T, i == j]), w[i] * w[j])[:-1]


@right("13.split")
def square_system(B, W):
    values, vectors = np.linalg.eig(W)
    return list(along(B, vectors[:, values.argmin()]))


@right("13.split")
def pseudo_inverse(B, W):
    w = np.linalg.eigh(W)[1][:, :1]
    columns = np.column_stack([np.eye(len(W)).ravel(), *(Bk.ravel() for Bk in B)])
    return np.linalg.pinv(columns)[1:] @ (w @ w.T).reshape(-1, 1)


@wrong("13.split", says="belongs to the least")
def largest(B, W):
    return along(B, np.linalg.eigh(W)[1][:, -1])


@wrong("13.split", says="nearest to zero")
def least_in_modulus(B, W):
    return along(B, np.linalg.svd(W)[0][:, -1])


@wrong("13.split", says="are the columns")
def a_row(B, W):
    return along(B, np.linalg.eigh(W)[1][0])


@wrong("13.split", says="one more unknown")
def no_omega(B, W):
    w = np.linalg.eigh(W)[1][:, 0]
    return np.linalg.lstsq(B.reshape(len(B), -1).T, np.outer(w, w).ravel(), rcond=None)[0]

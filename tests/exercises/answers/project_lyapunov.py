"""Answers to the tasks of the project on switched systems."""

from functools import partial, reduce

import numpy as np
from numpy.linalg import eigvals, eigvalsh, inv
from scipy.linalg import block_diag, eigh, expm

from eigsdp import SDP, lmi, solve
from tests.exercises.answers import right, wrong


@right("lyapunov.proven_rate")
def rate(modes, P):
    return min(eigh(-A.T @ P - P @ A, 2 * P)[0][0] for A in modes)


@right("lyapunov.proven_rate")
def in_new_coordinates(modes, P):
    T = np.linalg.cholesky(P).T
    moved = T @ np.array(modes) @ inv(T)
    return [-eigvalsh(moved + moved.transpose(0, 2, 1)).max() / 2]


wrong("lyapunov.proven_rate", says="worst mode")(lambda modes, P: max(rate([A], P) for A in modes))
wrong("lyapunov.proven_rate", says="Mind the 2")(lambda modes, P: 2 * rate(modes, P))
wrong("lyapunov.proven_rate", says="on the left")(lambda modes, P: rate([A.T for A in modes], P))
wrong("lyapunov.proven_rate", says="may be negative")(lambda modes, P: max(0, rate(modes, P)))


@wrong("lyapunov.proven_rate", says="relative to P")
def by_plain_eigenvalues(modes, P):
    return -max(eigvalsh(A.T @ P + P @ A)[-1] for A in modes) / 2


def traceless(n, diagonal=False):
    e = np.eye(n)
    pairs = [] if diagonal else zip(*np.triu_indices(n, 1))
    return [np.diag(e[0] - u) for u in e[1:]] + [
        np.outer(e[i], e[j]) + np.outer(e[j], e[i]) for i, j in pairs
    ]


@right("lyapunov.margin")
def margin(modes, alpha, diagonal=False, first=0, keep=list):
    n = len(modes[0])
    basis = keep(traceless(n, diagonal))

    def matrix(y):
        return np.eye(n) / n + np.tensordot(y[1:], basis, 1)

    def blocks(y):
        P = matrix(y)
        return [M - y[0] * np.eye(n) for M in [P, *(-A.T @ P - P @ A - 2 * alpha * P for A in modes)][first:]]

    y = solve(lmi(-np.eye(1 + len(basis))[0], blocks), "interior-point").y
    return y[0], matrix(y)


@right("lyapunov.margin")
def in_standard_form(modes, alpha):
    def blocks(P):
        return block_diag(P, *(-(A.T @ P + P @ A + 2 * alpha * P) for A in modes))

    n = len(modes[0])
    C, basis = blocks(np.eye(n) / n), traceless(n)
    F = [np.eye(len(C))] + [-blocks(E) for E in basis]
    y = solve(SDP(C, F, np.eye(len(F))[0], "min"), "interior-point").y
    return [y[:1], (np.eye(n) / n + np.tensordot(y[1:], basis, 1)).tolist()]


wrong("lyapunov.margin", says="in order")(lambda modes, alpha: margin([A.T for A in modes], alpha))
wrong("lyapunov.margin", says="Mind the 2")(lambda modes, alpha: margin(modes, alpha / 2))
wrong("lyapunov.margin", says="greater margin")(partial(margin, diagonal=True))
wrong("lyapunov.margin", says="P - tI")(partial(margin, first=1))
wrong("lyapunov.margin", says="margin t of your P")(lambda modes, alpha: margin(modes[:2], alpha))


@wrong("lyapunov.margin", says="greater margin")
def frees_only_the_first_row_and_the_diagonal(modes, alpha):
    return margin(modes, alpha, keep=lambda basis: [E for E in basis if E[0].any()])


@wrong("lyapunov.margin", says="greater margin")
def frees_only_two_diagonal_entries(modes, alpha):
    return margin(modes, alpha, keep=lambda basis: [E for E in basis if not E.diagonal()[2:].any()])


@wrong("lyapunov.margin", says="margin is negative")
def never_negative(modes, alpha):
    t, P = margin(modes, alpha)
    return max(t, 0), P


@right("lyapunov.periodic_rate")
def periodic(modes, times, flow=expm, size=lambda M: abs(eigvals(M)).max()):
    Phi = reduce(lambda M, F: F @ M, [flow(t * A) for A, t in zip(modes, times)])
    return -np.log(size(Phi)) / sum(times)


@right("lyapunov.periodic_rate")
def by_taylor_series(modes, times):
    state = np.eye(len(modes[0]))
    for A, time in zip(modes, times):
        term = state
        for k in range(1, 60):
            term = time * A @ term / k
            state = state + term
    return [min(-np.log(eigvals(state) + 0j).real) / sum(times)]


wrong("lyapunov.periodic_rate", says="acts first")(lambda modes, times: periodic(modes[::-1], times[::-1]))
wrong("lyapunov.periodic_rate", says="use expm")(partial(periodic, flow=np.exp))
wrong("lyapunov.periodic_rate", says="not a norm")(partial(periodic, size=lambda M: np.linalg.norm(M, 2)))
wrong("lyapunov.periodic_rate", says="Divide")(lambda modes, times: periodic(modes, times) * sum(times))
wrong("lyapunov.periodic_rate", says="moduli first")(partial(periodic, size=lambda M: abs(max(eigvals(M)))))
wrong("lyapunov.periodic_rate")(partial(periodic, size=lambda M: abs(eigvals(M).real).max()))

"""Answers to the tasks of the project on Markov chains."""

from functools import partial

import numpy as np
from numpy.linalg import eigvalsh
from scipy.linalg import block_diag
from scipy.optimize import linprog

from eigsdp import SDP, lmi, solve
from tests.exercises.answers import right, wrong

right("mixing.modulus")(lambda P: np.linalg.norm(P - 1 / len(P), 2))
right("mixing.modulus")(lambda P: np.sort(abs(np.linalg.eigvals(P)))[-2:-1])
wrong("mixing.modulus", says="negative ones")(lambda P: eigvalsh(P)[-2])
wrong("mixing.modulus", says="absolute values")(lambda P: eigvalsh(P - 1 / len(P)).max())
wrong("mixing.modulus", says="always 1")(lambda P: abs(eigvalsh(P)).max())
wrong("mixing.modulus", says="Frobenius")(lambda P: np.linalg.norm(P - 1 / len(P)))
wrong("mixing.modulus")(lambda P: max((abs(t) for t in eigvalsh(P) if t < 1 - 1e-9), default=0))


def incidence(n, edges):
    return np.array([np.eye(n)[i] - np.eye(n)[j] for i, j in edges]).T


def conditions(n, edges, y):
    B = incidence(n, edges)
    P = np.eye(n) - B * y[1:] @ B.T
    return [y[0] * np.eye(n) - P + 1 / n, y[0] * np.eye(n) + P - 1 / n, y[1:], np.diag(P)]


@right("mixing.fastest")
def fastest(n, edges, omit=None):
    def blocks(y):
        return [M for k, M in enumerate(conditions(n, edges, y)) if k != omit]

    return solve(lmi(np.eye(1 + len(edges))[0], blocks), "interior-point").y[1:]


@right("mixing.fastest")
def in_standard_form(n, edges):
    def block(y):
        return block_diag(*(M if M.ndim == 2 else np.diag(M) for M in conditions(n, edges, y)))

    e = np.eye(1 + len(edges))
    C = -block(0 * e[0])
    return list(solve(SDP(C, [block(unit) + C for unit in e], e[0], "max"), "interior-point").y[1:])


wrong("mixing.fastest", says="both ends")(partial(fastest, omit=1))
wrong("mixing.fastest", says="negative probability")(partial(fastest, omit=2))
wrong("mixing.fastest", says="more than one")(partial(fastest, omit=3))
wrong("mixing.fastest", says="On ")(lambda n, edges: fastest(n, sorted(edges)))


@wrong("mixing.fastest", says="the fastest has")
def metropolis(n, edges):
    degree = abs(incidence(n, edges)).sum(axis=1)
    return [1 / max(degree[i], degree[j]) for i, j in edges]


@right("mixing.limit")
def limit(n, edges, v, power=2):
    B = incidence(n, edges)
    return 1 - linprog(np.ones(n), A_ub=-abs(B.T), b_ub=-(abs(v @ B) ** power)).fun


@right("mixing.limit")
def by_the_dual(n, edges, v):
    costs = [-((v[i] - v[j]) ** 2) for i, j in edges]
    return [1 + linprog(costs, A_ub=abs(incidence(n, edges)), b_ub=np.ones(n)).fun]


wrong("mixing.limit", says="one minus")(lambda *data: 1 - limit(*data))
wrong("mixing.limit", says="Square")(partial(limit, power=1))
wrong("mixing.limit", says="even if it is negative")(lambda *data: max(0, limit(*data)))

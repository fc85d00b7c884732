"""Answers to the tasks of the project on max-cut."""

from functools import partial

import numpy as np
from numpy.linalg import eigvalsh, inv

from eigsdp import examples, solve
from tests.exercises.answers import right, wrong


@right("max-cut.newton")
def newton(C, y, mu, product=np.multiply):
    Z = inv(np.diag(y) - C)
    g = 1 / mu - np.diag(Z)
    d = -np.linalg.solve(product(Z, Z), g)
    return d, np.sqrt(-g @ d)


@right("max-cut.newton")
def by_differences(C, y, mu):
    def gradient(y):
        return 1 / mu - np.diag(inv(np.diag(y) - C))

    H = np.array([gradient(y + e) - gradient(y - e) for e in 1e-5 * np.eye(len(y))]) / 2e-5
    d = -inv(H) @ gradient(y)
    return [list(d), (d @ H @ d) ** 0.5]


wrong("max-cut.newton", says="squares the entries")(partial(newton, product=np.matmul))
wrong("max-cut.newton", says="square root")(lambda *data: (newton(*data)[0], newton(*data)[1] ** 2))
wrong("max-cut.newton", says="by the Hessian")(lambda *data: (d := newton(*data)[0], np.linalg.norm(d)))
wrong("max-cut.newton", says="sign")(lambda *data: (-newton(*data)[0], newton(*data)[1]))


@wrong("max-cut.newton", says="full step")
def damps_the_step(C, y, mu):
    d, delta = newton(C, y, mu)
    return d / (1 + delta), delta


@right("max-cut.relax")
def from_mu_one(C, tol, corrected=True, mu=1, product=np.matmul, estimate=False):
    y = np.full(len(C), eigvalsh(C)[-1] + mu)
    for _ in range(500):
        d, delta = newton(C, y, mu)
        if delta >= 0.5:
            y += d / (1 + delta)
            continue
        Z = inv(np.diag(y) - C)
        X = mu * (Z - corrected * product(product(Z, np.diag(d)), Z))
        if (len(C) * mu if estimate else np.trace((np.diag(y) - C) @ X)) <= tol:
            return X, y
        mu /= 5
    raise RuntimeError("500 passes")


@right("max-cut.relax")
def from_a_dominant_diagonal(C, tol):
    mu, y = max(1, abs(C).max()), abs(C).sum(axis=1) + 1.0
    while True:
        while (step := newton(C, y, mu))[1] >= 0.5:
            y = y + step[0] / (1 + step[1])
        S = np.diag(y) - C
        X = mu * np.linalg.solve(S, np.linalg.solve(S, S - np.diag(step[0])).T)
        if y.sum() - np.vdot(C, X) <= tol:
            return [X.tolist(), y.tolist()]
        mu /= 5


wrong("max-cut.relax", says="subtract mu ZDZ")(partial(from_mu_one, corrected=False))
wrong("max-cut.relax", says="exceeds tol")(lambda C, tol: from_mu_one(C, len(C) * tol))
wrong("max-cut.relax", says="exceeds tol")(lambda C, tol: from_mu_one(C, 1e-3))
wrong("max-cut.relax", says="exceeds tol")(partial(from_mu_one, estimate=True))
wrong("max-cut.relax", says="matrix products")(partial(from_mu_one, product=np.multiply))
wrong("max-cut.relax", says="raised")(lambda C, tol: from_mu_one(C, tol, mu=abs(C).max()))


@wrong("max-cut.relax", says="Newton step at this y")
def the_packages_solver(C, tol):
    run = solve(examples.unit_diagonal(C), "interior-point")
    return run.X, run.y + 1e-7


def pivots(S):
    S = [list(row) for row in S]
    while S:
        yield S[0][0]
        S = [[a - row[0] * b / S[0][0] for a, b in zip(row[1:], S[0][1:])] for row in S[1:]]


def determinant(S):
    minors = ([row[:j] + row[j + 1 :] for row in S[1:]] for j in range(len(S)))
    return sum((-1) ** j * S[0][j] * determinant(M) for j, M in enumerate(minors)) if S else 1


right("max-cut.definite")(lambda S: all(p > 0 for p in pivots(S)))


@right("max-cut.definite")
def by_leading_minors(S):
    return np.all([determinant([row[:k] for row in S[:k]]) > 0 for k in range(1, len(S) + 1)])


wrong("max-cut.definite", says="above zero")(lambda S: all(p >= 0 for p in pivots(S)))
wrong("max-cut.definite", says="float")(lambda S: all(p > 0 for p in pivots(np.array(S, float))))
wrong("max-cut.definite", says="1 and 1e-20.*tolerance")(lambda S: all(p > 1e-12 for p in pivots(S)))
wrong("max-cut.definite", says="negative definite")(lambda S: determinant(S) > 0)
wrong("max-cut.definite", says="negative eigenvalue")(lambda S: all(S[i][i] > 0 for i in range(len(S))))
wrong("max-cut.definite", says="ZeroDivisionError")(lambda S: min(pivots(S)) > 0)


def heaviest(G, Q, angles):
    return min((np.sign(Q @ [np.cos(t), np.sin(t)]) for t in angles), key=lambda x: x @ G @ x)


def critical(Q):
    return np.sort(np.arctan2(Q[:, 0], -Q[:, 1]) % np.pi)


right("max-cut.best_turn")(lambda G, Q: heaviest(G, Q, critical(Q) + 1e-8))


@right("max-cut.best_turn")
def without_angles(G, Q):
    cuts = [
        [own if i == j else int(np.sign(p[0] * q[1] - p[1] * q[0])) for j, q in enumerate(Q)]
        for i, p in enumerate(Q)
        for own in (1, -1)
    ]
    return min(cuts, key=lambda x: x @ G @ x)


wrong("max-cut.best_turn", says="heavier")(lambda G, Q: heaviest(G, Q, np.linspace(0, np.pi, 360)))
wrong("max-cut.best_turn", says="heavier")(lambda G, Q: heaviest(G, Q, critical(Q)[:-1] + 1e-8))
wrong("max-cut.best_turn", says="heavier")(lambda G, Q: without_angles(-G, Q))
wrong("max-cut.best_turn", says="only 0.0001 degrees")(lambda G, Q: heaviest(G, Q, critical(Q) + 1e-4))
wrong("max-cut.best_turn", says="1 or -1")(lambda G, Q: np.array(without_angles(G, Q)) > 0)

"""Answers to the exercises of Appendix B."""

import numpy as np
from numpy.polynomial import Polynomial
from scipy.linalg import block_diag
from scipy.optimize import minimize_scalar

from eigsdp import SDP, lmi, solve
from tests.exercises.answers import right, wrong


def arrow(t, w, squared=False):
    M = (1 if squared else t) * np.eye(len(w) + 1)
    M[0] = M[:, 0] = [t, *w]
    return M


def ball(points, squared=False):
    problem = lmi(
        np.eye(points.shape[1] + 1)[-1], lambda y: [arrow(y[-1], y[:-1] - p, squared) for p in points]
    )
    return problem.C, [problem.A[i] for i in range(problem.m)], problem.b


@right("b.smallest_ball")
def ball_by_hand(points):
    e = np.eye(points.shape[1] + 1)
    A = np.array([np.kron(np.eye(len(points)), arrow(row[-1], row[:-1])) for row in e])
    return [block_diag(*[arrow(0, p) for p in points]), A, list(e[-1])]


@right("b.smallest_ball")
def ball_in_sparse_matrices(points):
    return ball(points)


@wrong("b.smallest_ball", says="negated")
def keeps_the_sign_of_the_constant(points):
    C, A, b = ball_by_hand(points)
    return -C, A, b


@wrong("b.smallest_ball", says="square of the radius")
def bounds_squared_distances(points):
    return ball(points, squared=True)


@wrong("b.smallest_ball", says="come last")
def puts_the_radius_first(points):
    C, A, b = ball_by_hand(points)
    return C, np.roll(A, 1, axis=0), np.roll(b, 1)


@wrong("b.smallest_ball", says="status.*no lower bound")
def maximizes_the_radius(points):
    C, A, b = ball_by_hand(points)
    return C, A, -np.array(b)


@wrong("b.smallest_ball")
def stays_in_the_plane(points):
    return ball_by_hand(points[:, :2])


@wrong("b.smallest_ball", says=r"optimal y right\. Your program gives y")
def misses_the_last_point(points):
    return ball_by_hand(points[:-1])


def s_lemma(H, c, signed=True):
    def blocks(y):
        Q = np.block([[H + y[1] * np.eye(len(c)), c[:, None]], [c, -y[0] - y[1]]])
        return [Q, y[1]] if signed else [Q]

    return solve(lmi([-1, 0], blocks)).y[0]


@right("b.least_on_ball")
def least_by_the_lemma(H, c):
    return s_lemma(H, c)


@right("b.least_on_ball")
def least_by_a_search(H, c):
    values, U = np.linalg.eigh(H)
    low = max(0, -values[0])
    best = minimize_scalar(
        lambda y: y + np.sum((c @ U) ** 2 / (values + y)), bounds=(low, low + 50), options={"xatol": 1e-9}
    )
    return [-best.fun]


wrong("b.least_on_ball", says="on the sphere")(lambda H, c: s_lemma(H, c, signed=False))
wrong("b.least_on_ball", says="without a half")(lambda H, c: s_lemma(H, c / 2))
wrong("b.least_on_ball", says="sign")(lambda H, c: -s_lemma(H, c))
wrong("b.least_on_ball")(lambda H, c: -c @ np.linalg.solve(H, c))
wrong("b.least_on_ball")(lambda H, c: s_lemma(H, c) if c.any() else 0)


@wrong("b.least_on_ball", says="outside the ball")
def forgets_the_ball_when_convex(H, c):
    return -c @ np.linalg.solve(H, c) if np.linalg.eigvalsh(H)[0] > 0 else s_lemma(H, c)


@wrong("b.least_on_ball", says="may lie inside")
def takes_the_least_eigenvalue_without_c(H, c):
    return s_lemma(H, c) if c.any() else np.linalg.eigvalsh(H)[0]


@wrong("b.least_on_ball")
def assumes_that_the_multiplier_makes_it_definite(H, c):
    if not c.any():
        return min(np.linalg.eigvalsh(H)[0], 0)
    low, high = max(0, -np.linalg.eigvalsh(H)[0]) + 1e-7, 50
    for _ in range(60):
        y = (low + high) / 2
        x = -np.linalg.solve(H + y * np.eye(len(c)), c)
        low, high = (y, high) if x @ x > 1 else (low, y)
    return x @ H @ x + 2 * c @ x


@right("b.certified_floor")
def floor_by_a_program(p):
    degree = np.add.outer(*[np.arange(len(p) // 2 + 1)] * 2)
    A = [1.0 * (degree == k) for k in range(len(p))]
    result = solve(SDP(A[0], A[1:], p[1:], "min"))
    return [p[0] - result.objective, result.X.tolist()]


@right("b.certified_floor")
def floor_by_roots(p):
    p = Polynomial(p)
    gamma = p(p.deriv().roots().real).min()
    roots = (p - gamma + 1e-9).roots()
    half = Polynomial.fromroots(roots[roots.imag > 0]).coef
    return gamma, p.coef[-1] * np.outer(half, half.conj()).real


wrong("b.certified_floor", says="start with the constant")(lambda p: floor_by_roots(p[::-1]))


@wrong("b.certified_floor", says="constant term")
def returns_the_objective(p):
    gamma, Q = floor_by_roots(p)
    return gamma - p[0], Q


@wrong("b.certified_floor", says="not p less gamma")
def gives_a_gram_matrix_of_p(p):
    gamma, Q = floor_by_roots(p)
    Q[0, 0] += gamma
    return gamma, Q


@wrong("b.certified_floor", says="negative eigenvalue")
def takes_any_gram_matrix(p):
    gamma, _ = floor_by_roots(p)
    Q = np.diag(1.0 * p[::2]) + np.diag(p[1::2] / 2, 1) + np.diag(p[1::2] / 2, -1)
    Q[0, 0] -= gamma
    return gamma, Q


@wrong("b.certified_floor", says="gamma right")
def evaluates_at_the_mean(p):
    degree = np.add.outer(*[np.arange(len(p) // 2 + 1)] * 2)
    A = [1.0 * (degree == k) for k in range(len(p))]
    result = solve(SDP(-A[0], A[1:], p[1:], "max"))
    return Polynomial(p)(result.y[0]), result.X

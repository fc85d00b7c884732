"""Answers to the exercises of chapter 10."""

import numpy as np
from numpy.linalg import norm
from scipy.linalg import null_space

from tests.exercises.answers import right, wrong


@right("10.enclosure")
def by_the_residual(M, v, beta):
    v = v / norm(v)
    theta = v @ M @ v
    return theta, theta + norm(M @ v - theta * v) ** 2 / (theta - beta)


@right("10.enclosure")
def by_moments(M, v, beta):
    first, second = v @ M @ v / (v @ v), v @ M @ M @ v / (v @ v)
    return np.array([first, (second - beta * first) / (first - beta)])


@right("10.enclosure")
def normalizes_in_place(M, v, beta):
    v /= norm(v)
    return by_moments(M, v, beta)


@wrong("10.enclosure", says="length one")
def not_normalized(M, v, beta):
    theta = v @ M @ v
    return theta, theta + norm(M @ v - theta * v) ** 2 / (theta - beta)


@wrong("10.enclosure", says="is squared")
def not_squared(M, v, beta):
    v = v / norm(v)
    theta = v @ M @ v
    return theta, theta + norm(M @ v - theta * v) / (theta - beta)


@wrong("10.enclosure", says="of the unit vector")
def long_residual(M, v, beta):
    theta = v @ M @ v / (v @ v)
    return theta, theta + norm(M @ v - theta * v) ** 2 / (theta - beta)


@wrong("10.enclosure", says="comes first")
def swapped(M, v, beta):
    return by_the_residual(M, v, beta)[::-1]


@wrong("10.enclosure", says="lower bound")
def moduli(M, v, beta):
    return np.abs(by_the_residual(M, v, beta))


@right("10.qr_step")
def by_factors(M, mu):
    Z, R = np.linalg.qr(M - mu * np.eye(len(M)))
    return np.diag(R @ Z) + mu


@right("10.qr_step")
def by_quotients(M, mu):
    Z = np.linalg.qr(M - mu * np.eye(len(M)))[0]
    return [z @ M @ z for z in Z.T]


@wrong("10.qr_step", says="shift back")
def shift_lost(M, mu):
    Z, R = np.linalg.qr(M - mu * np.eye(len(M)))
    return np.diag(R @ Z)


@wrong("10.qr_step", says="other order")
def same_order(M, mu):
    Z, R = np.linalg.qr(M - mu * np.eye(len(M)))
    return np.diag(Z @ R) + mu


@wrong("10.qr_step", says="before you factor")
def unshifted(M, mu):
    return by_factors(M, 0)


@right("10.wilkinson")
def by_eigenvalues(M):
    return min(np.linalg.eigvalsh(M[-2:, -2:]), key=lambda x: abs(x - M[-1, -1]))


@right("10.wilkinson")
def by_a_formula_that_warns(M):
    p, q, r = M[-2, -2], M[-1, -2], M[-1, -1]
    half = (p - r) / 2
    return np.where(q == 0, r, r - q**2 / (half + (1 if half > 0 else -1) * np.hypot(half, q)))


@wrong("10.wilkinson", says="last entry")
def sign_of_zero(M):
    p, q, r = M[-2, -2], M[-1, -2], M[-1, -1]
    half = (p - r) / 2
    return r - np.sign(half) * q**2 / (abs(half) + np.hypot(half, q))


@wrong("10.wilkinson", says="NaN")
def zero_by_zero(M):
    p, q, r = M[-2, -2], M[-1, -2], M[-1, -1]
    half = (p - r) / 2
    return r - np.copysign(1, half) * q**2 / (abs(half) + np.hypot(half, q))


@wrong("10.wilkinson", says="farther")
def always_lower(M):
    return np.linalg.eigvalsh(M[-2:, -2:])[0]


@wrong("10.wilkinson", says="the shift")
def leading_block(M):
    return by_eigenvalues(M[:2, :2])


@right("10.correction")
def in_a_basis(M, v):
    K = M - (v @ M @ v) * np.eye(len(v))
    Q = null_space(v[None])
    return Q @ np.linalg.solve(Q.T @ K @ Q, -Q.T @ K @ v)


@right("10.correction")
def by_inverse_iteration(M, v):
    K = M - (v @ M @ v) * np.eye(len(v))
    x = np.linalg.solve(K, v)
    return list(x / (v @ x) - v)


@right("10.correction")
def by_least_squares(M, v):
    K = M - (v @ M @ v) * np.eye(len(v))
    Q = np.eye(len(v)) - np.outer(v, v)
    return np.linalg.lstsq(np.vstack([Q @ K, v]), np.append(-K @ v, 0))[0]


@wrong("10.correction", says="You return -v")
def no_projector(M, v):
    K = M - (v @ M @ v) * np.eye(len(v))
    return np.linalg.solve(K, -K @ v)


@wrong("10.correction", says="component along v")
def corrected_vector(M, v):
    return v + in_a_basis(M, v)


@wrong("10.correction", says="sign")
def plus_r(M, v):
    return -in_a_basis(M, v)


@wrong("10.correction", says="It solves the equation")
def shortest_solution(M, v):
    K = M - (v @ M @ v) * np.eye(len(v))
    return np.linalg.lstsq(K - np.outer(v, v @ K), -K @ v)[0]


@wrong("10.correction", says="not got the correction right")
def minus_the_residual(M, v):
    return (v @ M @ v) * v - M @ v

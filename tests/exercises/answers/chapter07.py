"""Answers to the exercises of chapter 7."""

from functools import partial

import numpy as np
from scipy import linalg

from tests.exercises.answers import right, wrong


def matrix(C, A, y):
    return C - sum(y_i * A_i for y_i, A_i in zip(y, A))


def find_z(A):
    return np.linalg.solve(np.einsum("ijk,ljk->il", A, A), np.einsum("ijj->i", A))


@right("7.feasible_point")
def by_normal_equations(C, A, b, y, pick=max, z=find_z):
    point = y + pick(np.linalg.eigvalsh(matrix(C, A, y))) * z(A)
    return point, b @ point


@right("7.feasible_point")
def by_the_slack_in_place(C, A, b, y):
    z = np.eye(len(C)).ravel() @ np.linalg.pinv(A.reshape(len(A), -1))
    y -= np.linalg.eigvals(-matrix(C, A, y)).real.min() * z
    return [list(y), float(b @ y)]


@wrong("7.feasible_point", says="least s is negative")
def never_shifts_back(C, A, b, y):
    return by_normal_equations(C, A, b, y, pick=lambda values: max(*values, 0))


@wrong("7.feasible_point", says="not the smallest")
def shifts_by_the_smallest(C, A, b, y):
    return by_normal_equations(C, A, b, y, pick=min)


@wrong("7.feasible_point", says="not a vector of ones")
def shifts_along_ones(C, A, b, y):
    return by_normal_equations(C, A, b, y, z=lambda A: 1)


@wrong("7.feasible_point", says="at the new point")
def old_objective(C, A, b, y):
    return by_normal_equations(C, A, b, y)[0], b @ y


def phi(C, A, b, a, y):
    return a * np.linalg.eigvalsh(matrix(C, A, y))[-1] + b @ y


@right("7.gradient")
def residual(C, A, b, a, y, column=-1):
    u = np.linalg.eigh(matrix(C, A, y))[1][:, column]
    return b - np.tensordot(A, a * np.outer(u, u))


@right("7.gradient")
def differences(C, A, b, a, y):
    return [(phi(C, A, b, a, y + h) - phi(C, A, b, a, y - h)) / 2e-6 for h in 1e-6 * np.eye(len(y))]


@wrong("7.gradient", says="largest eigenvalue last")
def first_column(C, A, b, a, y):
    return residual(C, A, b, a, y, column=0)


@wrong("7.gradient", says="multiplied by a")
def without_a(C, A, b, a, y):
    return residual(C, A, b, 1, y)


@wrong("7.gradient", says="subtracts")
def plus_for_minus(C, A, b, a, y):
    return residual(C, A, b, -a, y)


@right("7.descent_step")
def halving(C, A, b, a, y, t=1, share=0.5, tries=60):
    g = residual(C, A, b, a, y)
    for _ in range(tries):
        if phi(C, A, b, a, y - t * g) <= phi(C, A, b, a, y) - share * t * (g @ g):
            break
        t /= 2
    return y - t * g


@right("7.descent_step")
def all_steps_at_once(C, A, b, a, y):
    g, value = np.array(differences(C, A, b, a, y)), partial(phi, C, A, b, a)
    t = max(t for t in 0.5 ** np.arange(25) if (value(y) - value(y - t * g)) / t >= g @ g / 2)
    return list(y - t * g)


@wrong("7.descent_step", says="full step")
def never_halves(C, A, b, a, y):
    return halving(C, A, b, a, y, tries=0)


@wrong("7.descent_step", says="lower value is not enough")
def any_decrease(C, A, b, a, y):
    return halving(C, A, b, a, y, share=0)


@wrong("7.descent_step", says="half as long")
def halves_before_testing(C, A, b, a, y):
    return halving(C, A, b, a, y, t=0.5)


@wrong("7.descent_step")
def gives_up_early(C, A, b, a, y):
    return halving(C, A, b, a, y, tries=5)


def halving_along(g, C, A, b, a, y, t=1):
    while phi(C, A, b, a, y - t * g) > phi(C, A, b, a, y) - t / 2 * (g @ g):
        t /= 2
    return y - t * g


@wrong("7.descent_step", says="not on the line")
def gradient_without_the_trace(C, A, b, a, y):
    return halving_along(residual(C, A, b, 1, y), C, A, b, a, y)


@wrong("7.descent_step", says="hardly moved")
def uphill(C, A, b, a, y):
    return halving_along(-residual(C, A, b, a, y), C, A, b, a, y)


@right("7.curvature")
def term_by_term(M, F, dot=np.vdot, square=lambda x: abs(x) ** 2, first=0):
    values, U = np.linalg.eigh(M)
    terms = [2 * square(dot(u, F @ U[:, -1])) / (values[-1] - x) for x, u in zip(values[:-1], U.T)]
    return sum(terms[first:])


@right("7.curvature")
def by_a_pseudo_inverse(M, F):
    values, U = np.linalg.eigh(M)
    v = F @ U[:, -1]
    return 2 * v.conj() @ np.linalg.pinv(values[-1] * np.eye(len(M)) - M, 1e-10) @ v


@wrong("7.curvature", says="modulus")
def as_printed(M, F):
    return term_by_term(M, F, dot=np.dot, square=np.square)


@wrong("7.curvature", says="conjugated")
def half_mended(M, F):
    return term_by_term(M, F, dot=np.dot)


@wrong("7.curvature", says="not only the nearest")
def nearest_only(M, F):
    return term_by_term(M, F, first=-1)


@right("7.kink_slopes")
def ends_of_the_block(M, F, tol=1e-8, slopes=np.linalg.eigvalsh):
    values, U = np.linalg.eigh(M)
    P = U[:, values >= values[-1] - tol]
    return np.sort(slopes(P.T @ F @ P))[[0, -1]]


@right("7.kink_slopes")
def by_singular_vectors(M, F):
    _, sizes, V = linalg.svd(M - max(linalg.eigvalsh(M)) * np.eye(len(M)))
    block = V[sizes < 1e-8] @ F @ V[sizes < 1e-8].T
    return [-max(linalg.eigvalsh(-block)), max(linalg.eigvalsh(block))]


@wrong("7.kink_slopes", says="within 1e-8")
def wide_tolerance(M, F):
    return ends_of_the_block(M, F, tol=0.1)


@wrong("7.kink_slopes", says="within 1e-8")
def tolerance_of_isclose(M, F):
    return ends_of_the_block(M, F, tol=1e-5)


@wrong("7.kink_slopes", says="count them as equal")
def exact_ties_only(M, F):
    return ends_of_the_block(M, F, tol=0)


@wrong("7.kink_slopes", says="diagonal")
def diagonal_only(M, F):
    return ends_of_the_block(M, F, slopes=np.diag)


@wrong("7.kink_slopes", says="on top to the right")
def swapped(M, F):
    return ends_of_the_block(M, F)[::-1]

"""Answers to the exercises of chapter 3."""

from functools import partial

import numpy as np
from numpy.linalg import norm, solve

from tests.exercises.answers import right, wrong


def t_max(v, dv):
    return min((-a / b for a, b in zip(v, dv) if b < 0), default=np.inf)


@right("3.ratio_test")
def ratio(v, dv):
    return min(1, 0.99 * t_max(v, dv))


@right("3.ratio_test")
def ratio_with_a_warning(v, dv):
    return np.minimum(1, 0.99 * np.where(dv < 0, -v / dv, np.inf).min())


@right("3.ratio_test")
def ratio_in_an_array_like_v(v, dv):
    t = np.full_like(v, np.inf)
    t[dv < 0] = -v[dv < 0] / dv[dv < 0]
    return min(1, 0.99 * t.min())


@wrong("3.ratio_test", says="does not change")
def zero_blocks(v, dv):
    return min(1, 0.99 * np.min(-v[dv <= 0] / dv[dv <= 0], initial=np.inf))


@wrong("3.ratio_test", says="only then compare")
def full_step_if_possible(v, dv):
    return 1 if t_max(v, dv) >= 1 else 0.99 * t_max(v, dv)


wrong("3.ratio_test", says="Stop short")(lambda v, dv: min(1, t_max(v, dv)))
wrong("3.ratio_test", says="never more than 1")(lambda v, dv: 0.99 * t_max(v, dv))
wrong("3.ratio_test", says="t_max only")(lambda v, dv: 0.99 * min(1, t_max(v, dv)))
wrong("3.ratio_test", says="that decrease")(lambda v, dv: ratio(v, -abs(dv)))
wrong("3.ratio_test", says="tiny decrease")(lambda v, dv: ratio(v, dv * (dv < -1e-8)))
wrong("3.ratio_test", says="ValueError")(lambda v, dv: min(1, 0.99 * min(-v[dv < 0] / dv[dv < 0])))


@right("3.newton")
def newton(A, b, c, x, y, s, r_c, term=lambda d, r_d: d * r_d, in_ds=1):
    r_d = c - A.T @ y - s
    dy = solve(A @ np.diag(x / s) @ A.T, b - A @ x - A @ (r_c / s) + A @ term(x / s, r_d))
    ds = in_ds * r_d - A.T @ dy
    return (r_c - x * ds) / s, dy, ds


@right("3.newton")
def all_at_once(A, b, c, x, y, s, r_c):
    m, n = A.shape
    J = np.zeros((2 * n + m, 2 * n + m))
    J[:m, :n], J[m:-n, n:], J[-n:, :n], J[-n:, -n:] = A, np.c_[A.T, np.eye(n)], np.diag(s), np.diag(x)
    return np.split(solve(J, np.r_[b - A @ x, c - A.T @ y - s, r_c]), [n, n + m])


right("3.newton")(lambda A, b, c, x, y, s, r_c: newton(A, b, c, x, y, s, r_c, lambda _, r_d: x * s**-1 * r_d))
wrong("3.newton", says="missing from the normal")(partial(newton, term=lambda d, r_d: 0 * r_d))
wrong("3.newton", says="other sign")(partial(newton, term=lambda d, r_d: -d * r_d))
wrong("3.newton", says="weights")(partial(newton, term=lambda d, r_d: r_d))
wrong("3.newton", says="missing from it")(partial(newton, in_ds=0))


def centring(A, b, c, x, y, s, average=np.mean):
    return 0.1 * average(x * s) - x * s


def predicting(A, b, c, x, y, s, term=lambda a, b: 1, share=1, longest=1, power=3, most=1, with_sigma=False):
    dx, _, ds = newton(A, b, c, x, y, s, -x * s)
    alpha, beta = min(longest, share * t_max(x, dx)), min(longest, share * t_max(s, ds))
    sigma = min(most, ((x + alpha * dx) @ (s + beta * ds) / (x @ s)) ** power)
    r_c = sigma * np.mean(x * s) - x * s - term(alpha, beta) * dx * ds
    return (sigma, r_c) if with_sigma else r_c


def solver(rule, sizes=lambda a, b: (a, b, b), error=max, extra=0, first=0, eager=False, gap=False):
    """Make a solver. The defaults are right, and each option is a place to go wrong."""

    def run(A, b, c, x, y, s, tol, limit):
        k = 0
        while k < limit + extra:
            product = abs(c @ x - b @ y) if gap else x @ s
            if error(norm(b - A @ x), norm(c - A.T @ y - s), product) < tol and (k or not eager):
                break
            dx, dy, ds = newton(A, b, c, x, y, s, rule(A, b, c, x, y, s))
            for_x, for_y, for_s = sizes(ratio(x, dx), ratio(s, ds))
            x, y, s, k = x + for_x * dx, y + for_y * dy, s + for_s * ds, k + 1
        return x, y, s, k + first

    return run


def in_place(rule, A, b, c, x, y, s, tol, limit):
    for k in range(limit + 1):
        if k == limit or (norm(A @ x - b) < tol and norm(A.T @ y + s - c) < tol and sum(x * s) < tol):
            return [list(x), list(y), list(s), k]
        dx, dy, ds = all_at_once(A, b, c, x, y, s, rule(A, b, c, x, y, s))
        beta = ratio_with_a_warning(s, ds)
        x += ratio_with_a_warning(x, dx) * dx
        y += beta * dy
        s += beta * ds


for name, rule in ("3.primal_dual", centring), ("3.mehrotra", predicting):
    right(name)(solver(rule))
    right(name)(partial(in_place, rule))
    wrong(name, says="common step")(solver(rule, sizes=lambda a, b: [min(a, b)] * 3))
    wrong(name, says="step size of y")(solver(rule, sizes=lambda a, b: (a, a, b)))
    wrong(name, says="‖r_p‖ is")(solver(rule, error=lambda r_p, r_d, gap: gap))
    wrong(name, says="‖r_d‖ is")(solver(rule, error=lambda r_p, r_d, gap: max(r_p, gap)))
    wrong(name, says="⟨x, s⟩ is")(solver(rule, error=lambda r_p, r_d, gap: max(r_p, r_d, gap / 2)))
    wrong(name, says="after 0")(solver(rule, error=lambda r_p, r_d, gap: r_p + r_d + gap))
    wrong(name, says="one step more")(solver(rule, extra=1))
    wrong(name, says="one step fewer")(solver(rule, extra=-1))
    wrong(name, says="number of steps")(solver(rule, first=1))
    wrong(name, says="after 0")(solver(rule, eager=True))
    wrong(name, says="after 0")(solver(rule, gap=True))
wrong("3.primal_dual", says="mean of the products")(solver(partial(centring, average=np.sum)))
wrong("3.primal_dual", says="length of x")(solver(lambda A, b, c, x, y, s: 0.1 * (x @ s) / len(y) - x * s))
wrong("3.mehrotra", says="1/0.99")(solver(partial(predicting, longest=1 / 0.99)))
wrong("3.mehrotra", says="last point")(solver(centring))
wrong("3.mehrotra", says="exceed 1")(solver(partial(predicting, most=np.inf)))


@right("3.corrected")
def corrected(A, x, s, **slip):
    point = A, A @ x, s, x, np.zeros(len(A)), s
    sigma, r_c = predicting(*point, with_sigma=True, **slip)
    return sigma, newton(*point, r_c)[0]


@right("3.corrected")
def by_projection(A, x, s):
    root, v = np.sqrt(x / s), np.sqrt(x * s)
    project = np.eye(len(x)) - np.linalg.pinv(A * root) @ (A * root)
    dx = root * (project @ -v)
    ds = -s - s * dx / x
    sigma = ((x + min(1, t_max(x, dx)) * dx) @ (s + min(1, t_max(s, ds)) * ds) / (v @ v)) ** 3
    return [sigma, list(root * (project @ ((sigma * np.mean(v**2) - v**2 - dx * ds) / v)))]


for says, slip in {
    "lacks the second-order": {"term": lambda a, b: 0},
    "subtracted": {"term": lambda a, b: -1},
    "whole predictor": {"term": lambda a, b: a * b},
    "no factor 0.99": {"share": 0.99},
    "at most 1": {"longest": 1e9},
    "cubed": {"power": 2},
}.items():
    wrong("3.corrected", says=says)(partial(corrected, **slip))
    wrong("3.mehrotra", says=says)(solver(partial(predicting, **slip)))


@right("3.dual_step")
def dual_step(A, b, s, mu, power=2, estimate=lambda s, ds: 1 / s - ds / s**2):
    dy = solve(A @ np.diag(1 / s**power) @ A.T, b / mu - A @ (1 / s))
    return dy, mu * estimate(s, -A.T @ dy)


@right("3.dual_step")
def with_negative_powers(A, b, s, mu):
    dy = solve(A @ np.diag(s**-2) @ A.T, b / mu - A @ s**-1)
    return dy, mu * s**-1 + mu * s**-2 * (A.T @ dy)


@right("3.dual_step")
def by_least_squares(A, b, s, mu):
    change = np.linalg.lstsq(A / s, b / mu - (A / s).sum(axis=1), rcond=None)[0]
    return [np.linalg.lstsq((A / s).T, change, rcond=None)[0], list(mu * (1 + change) / s)]


wrong("3.dual_step", says="power")(partial(dual_step, power=1))
wrong("3.dual_step", says="on the path")(partial(dual_step, estimate=lambda s, ds: 1 / s))
wrong("3.dual_step", says="minus signs")(partial(dual_step, estimate=lambda s, ds: 1 / s + ds / s**2))
wrong("3.dual_step", says="Linearize")(partial(dual_step, estimate=lambda s, ds: 1 / (s + ds)))

"""Answers to the exercises of chapter 8."""

import numpy as np
from scipy import linalg, optimize

from tests.exercises.answers import right, wrong


def top(M):
    return np.linalg.eigvalsh(M)[-1]


@right("8.coefficients")
def by_blocks(M, F, shift=1):
    values, U = np.linalg.eigh(M)
    G = U.T @ F @ U
    w = G[:-1, -1] / (values[-1] - values[:-1])
    return np.array([G[-1, -1], G[-1, :-1] @ w, w @ G[:-1, :-1] @ w - shift * G[-1, -1] * w @ w])


@right("8.coefficients")
def by_a_pseudo_inverse(M, F):
    u, identity = np.linalg.eigh(M)[1][:, -1], np.eye(len(M))
    v = np.linalg.pinv(top(M) * identity - M, 1e-10) @ F @ u
    return [u @ F @ u, u @ F @ v, v @ (F - u @ F @ u * identity) @ v]


@wrong("8.coefficients", says="largest eigenvalue last")
def bottom_curve(M, F):
    return -by_blocks(-M, -F)


@wrong("8.coefficients", says="not a derivative")
def derivatives(M, F):
    return by_blocks(M, F) * [1, 2, 6]


@wrong("8.coefficients", says="Subtract c1")
def one_term(M, F):
    return by_blocks(M, F, shift=0)


def slope(M, F, t):
    u = np.linalg.eigh(M + t * F)[1][:, -1]
    return u @ F @ u


@right("8.line_minimum")
def root_of_the_slope(M, F):
    if slope(M, F, 0) >= 0:
        return 0
    high = 1
    while slope(M, F, high) < 0:
        high *= 2
    return optimize.brentq(lambda t: slope(M, F, t), 0, high)


@right("8.line_minimum")
def by_thirds(M, F, low=0, high=None, steps=80):
    high = high or np.ptp(np.linalg.eigvalsh(M)) / top(F)
    for _ in range(steps):
        left, right = (2 * low + high) / 3, (low + 2 * high) / 3
        low, high = (low, right) if top(M + left * F) < top(M + right * F) else (left, high)
    return np.array([low])


@wrong("8.line_minimum", says="too short")
def at_most_one(M, F):
    return by_thirds(M, F, high=1)


@wrong("8.line_minimum", says="too short")
def in_a_wide_fixed_bracket(M, F):
    return by_thirds(M, F, high=1000)


@right("8.line_minimum")
def to_a_fixed_width(M, F):
    low, high = 0, np.ptp(np.linalg.eigvalsh(M)) / top(F)
    while high - low > 1e-12:
        t = (low + high) / 2
        low, high = (t, high) if slope(M, F, t) < 0 else (low, t)
    return low


@wrong("8.line_minimum", says="not negative")
def both_ways(M, F):
    return by_thirds(M, F, low=-1e4)


@wrong("8.line_minimum", says="above its least value")
def too_few_steps(M, F):
    return by_thirds(M, F, steps=30)


@wrong("8.line_minimum", says="only as accurate as t")
def by_the_bounded_method(M, F):
    bounds = 0, np.ptp(np.linalg.eigvalsh(M)) / top(F)
    return optimize.minimize_scalar(lambda t: top(M + t * F), bounds=bounds, options={"xatol": 1e-13}).x


@wrong("8.line_minimum", says="too long")
def parabola(M, F):
    c1, c2, _ = by_blocks(M, F)
    return -c1 / (2 * c2)


def meetings(M, F):
    values, U = np.linalg.eigh(M)
    slopes = np.diag(U.T @ F @ U)
    return (values[-1] - values) / (slopes - slopes[-1])  # warns of 0/0


@right("8.crossing")
def with_a_warning(M, F):
    t = meetings(M, F)
    return t[t > 0].min() if any(t > 0) else np.inf


@right("8.crossing")
def by_the_fastest_approach(M, F):
    values, U = np.linalg.eigh(M)
    rate = max((u @ F @ u - U[:, -1] @ F @ U[:, -1]) / (values[-1] - x) for x, u in zip(values[:-1], U.T))
    return 1 / rate if rate > 0 else float("inf")


@wrong("8.crossing", says="raised ValueError")
def no_empty_case(M, F):
    return min(t for t in meetings(M, F) if t > 0)


@wrong("8.crossing", says="answer is infinity")
def zero_for_infinity(M, F):
    return min((t for t in meetings(M, F) if t > 0), default=0)


@wrong("8.crossing", says="larger slope")
def either_side(M, F):
    return np.nanmin(abs(meetings(M, F)))


@wrong("8.crossing", says="second eigenvalue")
def second_only(M, F):
    t = meetings(M, F)[-2]
    return t if t > 0 else np.inf


def model(C, A, b, a):
    values, U = np.linalg.eigh(C)
    u = U[:, -1]
    E = np.array([U[:, :-1].T @ A_i @ u for A_i in A]).T
    return (
        b - a * np.array([u @ A_i @ u for A_i in A]),
        E,
        2 * E.T @ np.diag(1 / (values[-1] - values[:-1])) @ E,
    )


@right("8.directions")
def by_bases(C, A, b, a):
    g, E, H = model(C, A, b, a)
    N, R = linalg.null_space(E), linalg.orth(E.T)
    return -N @ N.T @ g / np.linalg.norm(N.T @ g), -R @ np.linalg.solve(a * R.T @ H @ R, R.T @ g)


@right("8.directions")
def by_least_squares(C, A, b, a):
    g, _, H = model(C, A, b, a)
    d2 = np.linalg.lstsq(a * H, -g, rcond=1e-11)[0]
    rest = g + a * H @ d2
    return np.array([-rest / np.linalg.norm(rest), d2])


@wrong("8.directions", says="length 1")
def not_normalized(C, A, b, a):
    d1, d2 = by_bases(C, A, b, a)
    return -(model(C, A, b, a)[0] @ d1) * d1, d2


@wrong("8.directions", says="kernel of E")
def steepest_descent(C, A, b, a):
    g = model(C, A, b, a)[0]
    return -g / np.linalg.norm(g), by_bases(C, A, b, a)[1]


@wrong("8.directions", says="can be dependent")
def assumes_full_rank(C, A, b, a):
    g, E, _ = model(C, A, b, a)
    N = np.linalg.svd(E)[2][len(E) :].T
    return -N @ N.T @ g / np.linalg.norm(N.T @ g), by_bases(C, A, b, a)[1]


@wrong("8.directions", says="factor a")
def without_a(C, A, b, a):
    d1, d2 = by_bases(C, A, b, a)
    return d1, a * d2


def finish(C, A, b, z, y):
    values, U = np.linalg.eigh(C - np.tensordot(y, A, 1))
    y = y + values[-1] * z
    return b @ y, y, b @ z * np.outer(U[:, -1], U[:, -1])


def newton(C, A, b, z, kappa=0, tol=1e-6):
    a, y = b @ z, np.zeros(len(b))
    for _ in range(50):
        M = C - np.tensordot(y, A, 1)
        g, _, H = model(M, A, b, a)
        if np.linalg.norm(g) < tol:
            break
        d = -np.linalg.pinv(a * H + kappa * np.linalg.norm(g) * np.eye(len(b)), 1e-10) @ g
        y = y + root_of_the_slope(a * M, b @ d * np.eye(len(C)) - a * np.tensordot(d, A, 1)) * d
    return y


@right("8.eigenvalue_method")
def undamped(C, A, b, z):
    return finish(C, A, b, z, newton(C, A, b, z))


@right("8.eigenvalue_method")
def damped(C, A, b, z):
    return finish(C, A, b, z, newton(C, A, b, z, kappa=1))


@right("8.eigenvalue_method")
def quasi_newton(C, A, b, z):
    def phi(y):
        bound, _, X = finish(C, A, b, z, y)
        return bound, b - np.tensordot(A, X)

    bound, y, X = finish(C, A, b, z, optimize.minimize(phi, np.zeros(len(b)), jac=True, tol=1e-7).x)
    return [bound, list(y), X.tolist()]


@wrong("8.eigenvalue_method", says="not dual feasible")
def no_shift(C, A, b, z):
    y = newton(C, A, b, z)
    bound, _, X = finish(C, A, b, z, y)
    return bound, y, X


@wrong("8.eigenvalue_method", says="has the trace 1,")
def unit_trace(C, A, b, z):
    bound, y, X = undamped(C, A, b, z)
    return bound, y, X / (b @ z)


@wrong("8.eigenvalue_method", says="misses the constraints")
def stops_early(C, A, b, z):
    return finish(C, A, b, z, newton(C, A, b, z, tol=1e-2))


@wrong("8.eigenvalue_method", says="bound is not")
def bound_before_the_shift(C, A, b, z):
    y = newton(C, A, b, z)
    return b @ y, *finish(C, A, b, z, y)[1:]


@wrong("8.eigenvalue_method", says="duality gap")
def shifts_the_start(C, A, b, z):
    return *finish(C, A, b, z, np.zeros(len(b)))[:2], undamped(C, A, b, z)[2]

"""Answers to the exercises of chapter 14."""

import numpy as np
from scipy import optimize

from tests.exercises.answers import right, wrong


@right("14.carry")
def from_the_left(V, P):
    W = P.T @ V @ V.T @ P
    return W / np.trace(W)


@right("14.carry")
def by_columns(V, P):
    W = sum(np.outer(v @ P, v @ P) for v in V.T)
    return (W / W.diagonal().sum()).tolist()


@wrong("14.carry", says="as much memory as X")
def forms_x(V, P):
    W = P.T @ (V @ V.T) @ P
    return W / np.trace(W)


@wrong("14.carry", says="Scale it")
def unscaled(V, P):
    return P.T @ V @ V.T @ P


@wrong("14.carry", says="less than that of X")
def by_the_trace_of_x(V, P):
    return unscaled(V, P) / np.sum(V**2)


@wrong("14.carry", says="not by the norm")
def by_the_norm(V, P):
    return unscaled(V, P) / np.linalg.norm(unscaled(V, P))


@right("14.curved_step")
@wrong("14.two_planes", says="sign")
def parabola(values, slopes, K, low=0, high=1):
    g1, g2 = slopes
    q = np.linalg.solve(K, g1 - g2)
    w = np.clip((values[0] - values[1] - q @ g2) / (q @ (g1 - g2)), low, high)
    return -np.linalg.solve(K, w * g1 + (1 - w) * g2)


@right("14.curved_step")
def by_cases(values, slopes, K):
    def step(w):
        return -np.linalg.inv(K) @ ([w, 1 - w] @ slopes)

    def lead(w):
        return (values + slopes @ step(w)) @ [1, -1]

    return list(step(1 if lead(1) >= 0 else 0 if lead(0) <= 0 else optimize.brentq(lead, 0, 1)))


@right("14.two_planes")
@wrong("14.curved_step", says="sign")
def parabola_negated(values, G, B):
    return parabola(values, -G, B)


@right("14.two_planes")
def by_cases_negated(values, G, B):
    return by_cases(values, -G, B)


for name, sign in [("14.curved_step", 1), ("14.two_planes", -1)]:

    @wrong(name, says="between 0 and 1")
    def only_clipped_below(values, slopes, K, sign=sign):
        return parabola(values, sign * slopes, K, high=np.inf)

    @wrong(name, says="between 0 and 1")
    def only_clipped_above(values, slopes, K, sign=sign):
        return parabola(values, sign * slopes, K, low=-np.inf)


@right("14.guarded_step")
def loop(phi, values, slopes, H, nu, step=parabola, share=0.05, proximal=0, curved=1):
    while True:
        d = step(values, slopes, H + nu * np.eye(len(H)))
        model = max(values + slopes @ d) + curved * d @ H @ d / 2 + proximal * nu * d @ d / 2
        if phi(0 * d) - phi(d) >= share * (phi(0 * d) - model):
            return d, nu
        nu *= 5


@right("14.guarded_step")
def recursion(phi, values, slopes, H, nu):
    d = by_cases(values, slopes, H + np.diag([nu] * len(H)))
    ratio = (max(values) - phi(d)) / (max(values) - max(values + slopes @ d) - H @ d @ d / 2)
    return [d, nu] if ratio >= 1 / 20 else recursion(phi, values, slopes, H, 5 * nu)


@right("14.guarded_step")
def search_for_the_weight(phi, values, slopes, H, nu):
    def step(values, slopes, K):
        def negated(w):
            g = [w, 1 - w] @ slopes
            return g @ np.linalg.solve(K, g) / 2 - values @ [w, 1 - w]

        w = optimize.minimize_scalar(negated, bounds=(0, 1)).x
        return -np.linalg.solve(K, [w, 1 - w] @ slopes)

    return loop(phi, values, slopes, H, nu, step)


@wrong("14.guarded_step", says="mere fall")
def any_fall(phi, values, slopes, H, nu):
    return loop(phi, values, slopes, H, nu, share=0)


@wrong("14.guarded_step", says="is enough")
def a_tenth(phi, values, slopes, H, nu):
    return loop(phi, values, slopes, H, nu, share=0.1)


@wrong("14.guarded_step", says="is enough")
def a_half(phi, values, slopes, H, nu):
    return loop(phi, values, slopes, H, nu, share=0.5)


@wrong("14.guarded_step", says="leaves out the proximal")
def proximal_in_the_model(phi, values, slopes, H, nu):
    return loop(phi, values, slopes, H, nu, proximal=1)


@wrong("14.guarded_step", says="includes the curvature")
def flat_model(phi, values, slopes, H, nu):
    return loop(phi, values, slopes, H, nu, curved=0)


@wrong("14.guarded_step", says="between 0 and 1")
def forced_to_meet(phi, values, slopes, H, nu):
    return loop(phi, values, slopes, H, nu, step=lambda *data: parabola(*data, -np.inf, np.inf))


@wrong("14.guarded_step", says="gave the accepted step")
def raised_once_more(phi, values, slopes, H, nu):
    d, nu = loop(phi, values, slopes, H, nu)
    return d, 5 * nu


@wrong("14.guarded_step", says="not the first to deliver.*the model plus")
def first_is_highest(phi, values, slopes, H, nu):
    for _ in range(20):
        d = parabola(values, slopes, H + nu * np.eye(len(H)))
        if values[0] - phi(d) >= (values[0] - max(values + slopes @ d) - d @ H @ d / 2) / 20:
            break
        nu *= 5
    return d, nu


@wrong("14.guarded_step", says="ever end")
def never_solves_again(phi, values, slopes, H, nu):
    d = parabola(values, slopes, H + nu * np.eye(len(H)))
    while max(values) - phi(d) < (max(values) - max(values + slopes @ d) - d @ H @ d / 2) / 20:
        nu *= 5
    return d, nu


def spectrum(M, s):
    values, vectors = np.linalg.eigh(M)
    return values, vectors[:, -s:], vectors[:, :-s]


for name in ("14.repaired_turn", "14.turned"):

    @right(name)
    def with_gamma(M, D, s):
        values, P, U = spectrum(M, s)
        T = P - U @ np.diag(1 / (values[-1] - values[:-s])) @ U.T @ D @ P
        return T @ T.T

    @right(name)
    def by_a_linear_system(M, D, s):
        values, P, _ = spectrum(M, s)
        inside, identity = P @ P.T, np.eye(len(M))
        T = P - np.linalg.solve(values[-1] * identity - M + inside, (identity - inside) @ D @ P)
        return (T @ T.T).tolist()

    @wrong(name, says="scale its columns")
    def broadcast(M, D, s):
        values, P, U = spectrum(M, s)
        T = P - U @ (U.T @ D @ P / (values[-1] - values[:-s]))
        return T @ T.T

    @wrong(name, says="subtracted from P")
    def added(M, D, s):
        return with_gamma(M, -D, s)

    @wrong(name, says="measured from the largest")
    def own_gaps(M, D, s):
        values, P, U = spectrum(M, s)
        T = P - U @ (U.T @ D @ P / (values[-s:] - values[:-s, None]))
        return T @ T.T

    @wrong(name, says="orthonormal")
    def projector(M, D, s):
        Q = np.linalg.eigh(with_gamma(M, D, s))[1][:, -s:]
        return Q @ Q.T

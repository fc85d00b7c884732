"""Answers to the exercises of chapter 12."""

import numpy as np
import scipy.linalg
from scipy.optimize import brentq, minimize_scalar

from tests.exercises.answers import right, wrong


def weights(h, R, nu):
    """Find where the dual's derivative changes sign."""

    def derivative(alpha):
        return h[1] - h[0] - (R @ [1 - alpha, alpha]) @ (R[:, 1] - R[:, 0]) / nu

    alpha = 0 if derivative(0) <= 0 else 1 if derivative(1) >= 0 else brentq(derivative, 0, 1)
    return np.array([1 - alpha, alpha])


@right("12.minorant")
def by_qr(M, B, Xbar):
    P = np.linalg.qr(B)[0]
    return max(np.linalg.eigvalsh(P.T @ M @ P)[-1], np.sum(M * Xbar))


@right("12.minorant")
def by_a_pencil(M, B, Xbar):
    return np.append(scipy.linalg.eigvalsh(B.T @ M @ B, B.T @ B), np.trace(M @ Xbar)).max()


@wrong("12.minorant", says="aggregate wins")
def no_aggregate(M, B, Xbar):
    return scipy.linalg.eigvalsh(B.T @ M @ B, B.T @ B)[-1]


@wrong("12.minorant", says="not orthonormal")
def raw_columns(M, B, Xbar):
    return max(np.linalg.eigvalsh(B.T @ M @ B)[-1], np.sum(M * Xbar))


@wrong("12.minorant", says="zero")
def never_negative(M, B, Xbar):
    return max(by_qr(M, B, Xbar), 0)


@right("12.touching_plane")
def from_a_vector(C, A, b, a, y):
    vectors = np.linalg.eigh(C - np.tensordot(y, A, 1))[1]
    v = vectors[:, -1]
    return a * v @ C @ v, b - a * (A @ v) @ v


@right("12.touching_plane")
def from_the_eigenspace(C, A, b, a, y):
    values, U = np.linalg.eigh(C - sum(t * Ai for t, Ai in zip(y, A)))
    P = U[:, values > values[-1] - 1e-10]
    g = b - [a * np.trace(P.T @ Ai @ P) / P.shape[1] for Ai in A]
    return [a * values[-1] + (b - g) @ y, list(g)]


@right("12.touching_plane")
def residual_in_place(C, A, b, a, y):
    v = np.linalg.eigh(C - np.tensordot(y, A, 1))[1][:, -1]
    b -= a * (A @ v) @ v
    return a * v @ C @ v, b


@wrong("12.touching_plane", says="columns")
def a_row(C, A, b, a, y):
    vectors = np.linalg.eigh(C - np.tensordot(y, A, 1))[1]
    v = vectors[-1]
    return a * v @ C @ v, b - a * (A @ v) @ v


@wrong("12.touching_plane", says="last")
def first_column(C, A, b, a, y):
    vectors = np.linalg.eigh(C - np.tensordot(y, A, 1))[1]
    v = vectors[:, 0]
    return a * v @ C @ v, b - a * (A @ v) @ v


@wrong("12.touching_plane", says="trace a")
def trace_one(C, A, b, a, y):
    return from_a_vector(C, A, b, 1, y)


@wrong("12.touching_plane", says="at the origin")
def height_at_y(C, A, b, a, y):
    c, g = from_a_vector(C, A, b, a, y)
    return c + g @ y, g


@wrong("12.touching_plane", says="double eigenvalue")
def whole_projector(C, A, b, a, y):
    values, U = np.linalg.eigh(C - np.tensordot(y, A, 1))
    P = U[:, values > values[-1] - 1e-10]
    return a * np.sum(C * (P @ P.T)), b - a * np.tensordot(A, P @ P.T, 2)


@right("12.proximal_step")
def by_a_root(h, R, nu):
    return list(-R @ weights(h, R, nu) / nu)


@right("12.proximal_step")
def by_a_vertex_that_warns(h, R, nu):
    e = R[:, 1] - R[:, 0]
    alpha = (nu * (h[1] - h[0]) - R[:, 0] @ e) / (e @ e)
    return -(R[:, 0] + np.clip(np.nan_to_num(alpha), 0, 1) * e) / nu


@right("12.proximal_step")
def by_a_search(h, R, nu):
    def negated_dual(alpha):
        return np.sum((R @ [1 - alpha, alpha]) ** 2) / (2 * nu) - h @ [1 - alpha, alpha]

    alpha = minimize_scalar(negated_dual, bounds=(0, 1), method="bounded").x
    return -R @ [1 - alpha, alpha] / nu


@wrong("12.proximal_step", says="between 0 and 1")
def unclipped(h, R, nu):
    e = R[:, 1] - R[:, 0]
    alpha = (nu * (h[1] - h[0]) - R[:, 0] @ e) / (e @ e)
    return -(R[:, 0] + alpha * e) / nu


@wrong("12.proximal_step", says="Divide")
def undivided(h, R, nu):
    return -R @ weights(h, R, nu)


@wrong("12.proximal_step", says="NaN")
def never_parallel(h, R, nu):
    e = R[:, 1] - R[:, 0]
    alpha = (nu * (h[1] - h[0]) - R[:, 0] @ e) / (e @ e)
    return -(R[:, 0] + np.clip(alpha, 0, 1) * e) / nu


@wrong("12.proximal_step", says="the step")
def higher_plane(h, R, nu):
    return -R[:, np.argmax(h)] / nu


@right("12.two_planes")
def old_by_a_root(c, G, u):
    return list(G @ weights(c, G, u) / u)


@right("12.two_planes")
def old_by_a_vertex(c, G, u):
    e = G[:, 1] - G[:, 0]
    return (G[:, 0] + np.clip((u * (c[1] - c[0]) - G[:, 0] @ e) / (e @ e), 0, 1) * e) / u


@wrong("12.two_planes", says="between 0 and 1")
def old_unclipped(c, G, u):
    return -unclipped(c, G, u)


@wrong("12.two_planes", says="Divide")
def old_undivided(c, G, u):
    return G @ weights(c, G, u)


@wrong("12.two_planes", says="sign")
def old_uphill(c, G, u):
    return by_a_root(c, G, u)


@right("12.merged_plane")
def from_the_step(h, R, nu):
    d = by_a_vertex_that_warns(h, R, nu)
    return np.max(h + d @ R) + nu * d @ d, -nu * d


@right("12.merged_plane")
def from_the_weights(h, R, nu):
    w = weights(h, R, nu)
    return [h @ w, R @ w]


@right("12.merged_plane")
def from_a_searched_step(h, R, nu):
    d = by_a_search(h, R, nu)
    return np.max(h + d @ R) + nu * d @ d, -nu * d


@wrong("12.merged_plane", says="end of the step")
def at_the_trial_point(h, R, nu):
    d = by_a_vertex_that_warns(h, R, nu)
    return np.max(h + d @ R), -nu * d


@wrong("12.merged_plane", says="Mix the heights")
def highest(h, R, nu):
    return max(h), R @ weights(h, R, nu)


@wrong("12.merged_plane", says="That is the step")
def step_for_slope(h, R, nu):
    return h @ weights(h, R, nu), by_a_root(h, R, nu)


@wrong("12.merged_plane", says="between 0 and 1")
def merged_without_clipping(h, R, nu):
    change = R[:, 1] - R[:, 0]
    alpha = (nu * (h[1] - h[0]) - R[:, 0] @ change) / (change @ change)
    return h @ [1 - alpha, alpha], R @ [1 - alpha, alpha]


@wrong("12.merged_plane", says="parallel planes")
def first_if_parallel(h, R, nu):
    w = weights(h, R, nu) if (R[:, 0] != R[:, 1]).any() else [1, 0]
    return h @ w, R @ w


@right("12.two_plane_bundle")
def loop(plane, y, nu, steps, share=0.1, proximal=0, null_steps=True, stale="", again=False, forgets=""):
    """Keep the heights at the centre. Each switch makes one mistake."""
    c, g = plane(y)
    value = c + g @ y
    height, slope = value, g
    for _ in range(steps):
        if again:
            value = np.append(*plane(y)) @ np.append(1, y)
        height, slope = from_the_step(np.array([height, c + g @ y]), np.column_stack([slope, g]), nu)
        d = -slope / nu
        promised = height + slope @ d + proximal * nu * d @ d / 2
        if forgets == "always":
            height, slope = c + g @ y, g
        c, g = plane(y + d)
        found = c + g @ (y + d)
        if value - found >= share * (value - promised) or not null_steps:
            y = y + d
            value = value if stale == "value" else found
            height = height if stale == "height" else height + slope @ d
            if forgets == "on moving":
                height, slope = found, g
    return y


@right("12.two_plane_bundle")
def heights_at_the_origin(plane, y, nu, steps):
    planes = np.array([np.append(*plane(y))] * 2)
    value = planes[0] @ np.append(1, y)
    for _ in range(steps):
        planes[0] = weights(planes @ np.append(1, y), planes[:, 1:].T, nu) @ planes
        trial = y - planes[0, 1:] / nu
        planes[1] = np.append(*plane(trial))
        promised, found = planes @ np.append(1, trial)
        if found < 0.9 * value + 0.1 * promised:
            y, value = trial, found
    return list(y)


@wrong("12.two_plane_bundle", says="centre stays")
def always_moves(plane, y, nu, steps):
    return loop(plane, y, nu, steps, null_steps=False)


@wrong("12.two_plane_bundle", says="a tenth")
def any_decrease(plane, y, nu, steps):
    return loop(plane, y, nu, steps, share=0)


@wrong("12.two_plane_bundle", says="no proximal term")
def promise_with_the_proximal_term(plane, y, nu, steps):
    return loop(plane, y, nu, steps, proximal=1)


@wrong("12.two_plane_bundle", says="height of the aggregate")
def stale_height(plane, y, nu, steps):
    return loop(plane, y, nu, steps, stale="height")


@wrong("12.two_plane_bundle", says="value at the new centre")
def stale_value(plane, y, nu, steps):
    return loop(plane, y, nu, steps, stale="value")


@wrong("12.two_plane_bundle", says="are enough")
def evaluates_again(plane, y, nu, steps):
    return loop(plane, y, nu, steps, again=True)


@wrong("12.two_plane_bundle", says="Keep the aggregate")
def last_two_planes(plane, y, nu, steps):
    return loop(plane, y, nu, steps, forgets="always")


@wrong("12.two_plane_bundle", says="serious or null")
def starts_afresh_at_each_centre(plane, y, nu, steps):
    return loop(plane, y, nu, steps, forgets="on moving")


@right("12.aggregate")
def from_the_dropped(P, W, alpha, Xbar, r):
    values, Q = np.linalg.eigh(W)
    kept, dropped = P @ Q[:, -r:], P @ Q[:, :-r]
    rest = alpha * Xbar + (dropped * values[:-r]) @ dropped.T
    return kept @ kept.T, rest / np.trace(rest)


@right("12.aggregate")
def by_subtraction(P, W, alpha, Xbar, r):
    kept = P @ np.linalg.svd(W)[0][:, :r]
    K, X = kept @ kept.T, P @ W @ P.T
    rest = alpha * Xbar + X - K @ X @ K
    return np.array([K, rest / np.trace(rest)])


@wrong("12.aggregate", says="trace must be 1")
def unscaled(P, W, alpha, Xbar, r):
    values, Q = np.linalg.eigh(W)
    kept, dropped = P @ Q[:, -r:], P @ Q[:, :-r]
    return kept @ kept.T, alpha * Xbar + (dropped * values[:-r]) @ dropped.T


@wrong("12.aggregate", says="weight alpha")
def no_alpha(P, W, alpha, Xbar, r):
    return from_the_dropped(P, W, 1, Xbar, r)


@wrong("12.aggregate", says="last")
def keeps_the_smallest(P, W, alpha, Xbar, r):
    return from_the_dropped(P, -W, alpha, Xbar, r)

"""Answers to the exercises of chapter 15."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, eigsh

from tests.exercises.answers import right, wrong


def unit(V, axis=1):
    return V / np.linalg.norm(V, axis=axis, keepdims=True)


def bounds(C, V, top=lambda M: eigsh(M, k=1, which="LA")[0][0]):
    y = np.sum(V * (C @ V), axis=1)
    return y.sum(), y.sum() + len(V) * top(sparse.csr_array(C) - sparse.diags_array(1.0 * y))


@right("15.bracket")
@wrong("15.sparse_bracket", says="as much memory")
def dense(C, V):
    return np.array(bounds(C, unit(V), lambda M: np.linalg.eigvalsh(M.toarray())[-1]))


@right("15.sparse_bracket")
def by_products(C, V):
    V = unit(V)
    y = np.array([p @ v for p, v in zip(C @ V, V)])
    negated = LinearOperator(C.shape, lambda x: y * x - C @ x, dtype=float)
    return [sum(y), sum(y) - len(y) * eigsh(negated, k=1, which="SA", return_eigenvectors=False)]


@wrong("15.sparse_bracket", says="as much memory")
def forms_x(C, V):
    X = unit(V) @ unit(V).T
    return np.trace(C @ X), bounds(C, unit(V))[1]


for name in ("15.bracket", "15.sparse_bracket"):

    @right(name)
    def lanczos(C, V):
        return bounds(C, unit(V))

    @wrong(name, says="length one first")
    def not_normalized(C, V):
        return bounds(C, V)

    @wrong(name, says="not its columns")
    def columns_normalized(C, V):
        return bounds(C, unit(V, axis=0))

    @wrong(name, says="lower bound first")
    def swapped(C, V):
        return bounds(C, unit(V))[::-1]

    @wrong(name, says="rightmost")
    def largest_in_modulus(C, V):
        return bounds(C, unit(V), lambda M: eigsh(M, k=1)[0][0])

    @wrong(name, says="M has a larger one")
    def nearest_to_zero(C, V):
        return bounds(C, unit(V), lambda M: eigsh(M, k=1, which="SM")[0][0])

    @wrong(name, says="span of V")
    def ritz_value(C, V):
        P = np.linalg.qr(unit(V))[0]
        return bounds(C, unit(V), lambda M: np.linalg.eigvalsh(P.T @ (M @ P))[-1])

    @wrong(name, says="trace of X is n")
    def trace_one(C, V):
        return bounds(C, unit(V), lambda M: eigsh(M, k=1, which="LA")[0][0] / len(V))


def by_formula(C, A, b, y, sigma, V):
    g = b - np.array([np.trace(V.T @ Ai @ V) for Ai in A])
    return 2 * (C - sum(w * Ai for w, Ai in zip(y - sigma * g, A))) @ V


def by_complex_step(C, A, b, y, sigma, V):
    def lagrangian(V):
        g = b - np.tensordot(A, V @ V.T)
        return np.sum(C @ V * V) + y @ g - sigma / 2 * g @ g

    steps = 1e-20j * np.eye(V.size).reshape(-1, *V.shape)
    return np.reshape([1e20 * lagrangian(V + step).imag for step in steps], V.shape)


for name, sign in [("15.ascent", 1), ("15.gradient", -1)]:
    right(name)(lambda *data, sign=sign: sign * by_formula(*data))
    right(name)(lambda *data, sign=sign: (sign * by_complex_step(*data)).tolist())
    wrong(name, says="occurs twice")(lambda *data, sign=sign: sign * by_formula(*data) / 2)

    @wrong(name, says="has a gradient too")
    def no_penalty(C, A, b, y, sigma, V, sign=sign):
        return sign * by_formula(C, A, b, y, 0, V)

    @wrong(name, says="wrong sign")
    def penalty_negated(C, A, b, y, sigma, V, sign=sign):
        return sign * by_formula(C, A, b, y, -sigma, V)


@right("15.theta_ascent")
def edge_by_edge(edges, y, sigma, V):
    slope = np.tile(2.0 * V.sum(axis=0), (len(V), 1))
    for (i, j), multiplier in zip(edges, y):
        w = multiplier + sigma * V[i] @ V[j]
        slope[i] -= w * V[j]
        slope[j] -= w * V[i]
    return slope.tolist()


def on_edges(edges, y, sigma, V):
    i, j = edges.T
    half = sparse.csr_array((y + sigma * np.sum(V[i] * V[j], axis=1), (i, j)), shape=(len(V), len(V)))
    return half + half.T


@right("15.theta_ascent")
def sparse_product(edges, y, sigma, V):
    return 2 * V.sum(axis=0) - on_edges(edges, y, sigma, V) @ V


@wrong("15.theta_ascent", says="as much memory")
def all_ones(edges, y, sigma, V):
    return 2 * np.ones((len(V), len(V))) @ V - on_edges(edges, y, sigma, V) @ V


@wrong("15.theta_ascent", says="no factor 2")
def edges_twice(edges, y, sigma, V):
    return 2 * (V.sum(axis=0) - on_edges(edges, y, sigma, V) @ V)


@wrong("15.theta_ascent", says="wrong sign")
def residual_negated(edges, y, sigma, V):
    return sparse_product(edges, y, -sigma, V)


@wrong("15.theta_ascent", says="subtracts only once")
def repeated_indices(edges, y, sigma, V):
    (i, j), slope = edges.T, np.tile(2.0 * V.sum(axis=0), (len(V), 1))
    w = (y + sigma * np.sum(V[i] * V[j], axis=1))[:, None]
    slope[i] -= w * V[j]
    slope[j] -= w * V[i]
    return slope


@wrong("15.theta_ascent", says="raised ValueError")
def needs_an_edge(edges, y, sigma, V):
    i, j = zip(*edges)
    return sparse_product(np.column_stack([i, j]), y, sigma, V)


@right("15.gains")
def by_rows(G, x):
    return (G * np.outer(x, x)).sum(axis=1)


@right("15.gains")
def by_moving(G, x):
    def weight(x):
        return sparse.triu(G).multiply(1 - np.outer(x, x)).sum() / 2

    return [weight(np.where(np.arange(len(x)) == i, -x, x)) - weight(x) for i in range(len(x))]


@wrong("15.gains", says="also loses")
def only_the_new_edges(G, x):
    return (G * np.equal.outer(x, x)).sum(axis=1)


@wrong("15.gains", says="own side")
def pull(G, x):
    return G @ x


@wrong("15.gains", says="each edge once")
def both_triangles(G, x):
    return 2 * x * (G @ x)


@wrong("15.gains", says="G is a sparse array")
def dense_product(G, x):
    return x * np.dot(G, x)


@wrong("15.gains", says="G is a sparse array.*raised TypeError")
def dense_length(G, x):
    return [x[i] * G[i] @ x for i in range(len(G))]

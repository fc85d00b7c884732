"""Answers to the exercises of chapter 2."""

import numpy as np
import scipy.sparse

from eigsdp import SDP, lmi, solve
from tests.exercises.answers import right, wrong


def entry(i, j, n):
    E = np.zeros((n, n))
    E[i, j] = 1
    return (E + E.T) / 2


def repaired(M, constraints):
    i, j = np.triu_indices(len(M), 1)

    def matrix(y):
        X = np.eye(len(M))
        X[i, j] = X[j, i] = y[1:]
        return X

    problem = lmi(np.eye(len(i) + 1)[0], lambda y: constraints(matrix(y), y[1:] - M[i, j], y[0]))
    return matrix(solve(problem).y)


@right("2.repair")
def repair_by_blocks(M):
    return repaired(M, lambda X, change, t: [X, *([[t, c], [c, t]] for c in change)]).tolist()


@right("2.repair")
def repair_in_primal_form(M):
    n, pairs = len(M), list(zip(*np.triu_indices(len(M), 1)))
    order = n + 1 + 2 * len(pairs)  # X, then t, then the slacks
    A, b, t = [entry(i, i, order) for i in range(n)], [1] * n, entry(n, n, order)
    for k, (sign, (i, j)) in enumerate([(s, pair) for s in (1, -1) for pair in pairs], n + 1):
        A.append(sign * entry(i, j, order) - t + entry(k, k, order))
        b.append(sign * M[i, j])
    return solve(SDP(t, A, b, "min")).X[:n, :n]


@wrong("2.repair", says="negative eigenvalue")
def forgets_the_cone(M):
    return repaired(M, lambda X, change, t: [t - change, t + change])


@wrong("2.repair", says="is enough")
def bounds_one_side(M):
    return repaired(M, lambda X, change, t: [X, t - change])


@wrong("2.repair", says="unit diagonal")
def clips_eigenvalues(M):
    values, U = np.linalg.eigh(M)
    return U * values.clip(0) @ U.T


@wrong("2.repair", says="is enough")
def clips_and_rescales(M):
    X = clips_eigenvalues(M)
    return X / np.sqrt(np.outer(X.diagonal(), X.diagonal()))


@wrong("2.repair", says="0.0000 is enough")
def always_goes_to_the_wall(M):
    lowest = np.linalg.eigvalsh(M)[0]
    return (M - lowest * np.eye(len(M))) / (1 - lowest)


@wrong("2.repair", says="negative eigenvalue")
def follows_one_eigenvector(M):
    v = np.linalg.eigh(M)[1][:, 0].round(10)
    signs, low, high = np.sign(np.outer(v, v)) * (1 - np.eye(len(M))), 0, 0.5
    for _ in range(40):
        t = (low + high) / 2
        low, high = (t, high) if np.linalg.eigvalsh(M + t * signs)[0] < 0 else (low, t)
    return M if np.linalg.eigvalsh(M)[0] >= 0 else M + high * signs


def programs(r, scale=1):
    n = len(r) + 1
    A = [entry(i, i, n) for i in range(n)] + [scale * entry(i, i + 1, n) for i in range(n - 1)]
    return [solve(SDP(entry(0, n - 1, n), A, [1] * n + list(r), sense)).objective for sense in ("min", "max")]


def by_angles(r, limit=np.pi, floor=0):
    angles = np.arccos(abs(r))
    return np.cos([min(angles.sum(), limit), max(2 * angles.max() - angles.sum(), floor)])


@right("2.chain")
def chain_by_programs(r):
    return programs(r)


@right("2.chain")
def chain_by_angles(r):
    return np.sort(np.where(r < 0, -1, 1).prod() * by_angles(r))


@wrong("2.chain", says="least value first")
def swaps_the_ends(r):
    return programs(r)[::-1]


@wrong("2.chain", says="minus the minimum")
def keeps_the_negated_value(r):
    low, high = programs(r)
    return -low, high


@wrong("2.chain", says="twice the entry")
def uses_ones(r):
    return programs(r, scale=2)


@wrong("2.chain")
def assumes_small_angles(r):
    return np.sort(np.where(r < 0, -1, 1).prod() * by_angles(r, limit=np.inf))


@wrong("2.chain", says="mirror image")
def ignores_signs(r):
    return by_angles(r)


@wrong("2.chain", says="mirror image")
def flips_for_any_negative_entry(r):
    return np.sort((-1 if min(r) < 0 else 1) * by_angles(r))


@wrong("2.chain")
def multiplies_by_the_sign_of_zero(r):
    return np.sort(np.sign(r).prod() * by_angles(r))


@wrong("2.chain", says=r"not got the pair \(low, high\) right\.\n")
def lets_every_chain_close(r):
    return np.cos(np.arccos(r).sum()), 1


@wrong("2.chain", says=r"not got the pair \(low, high\) right\.\n")
def takes_angles_of_negative_entries(r):
    angles = np.arccos(r)
    return np.cos([min(angles.sum(), np.pi), max(2 * angles.max() - angles.sum(), 0)])


@wrong("2.chain")
def lets_longer_chains_close(r):
    low, high = by_angles(r)
    return np.sort(np.where(r < 0, -1, 1).prod() * np.array([low, high if len(r) == 2 else 1]))


def bordered(G, linear=1, constant=1):
    w = linear * (G.sum(axis=1) - G.sum(axis=0))[:, None]
    return np.block([[-G - G.T, w], [w.T, 2 * constant * G.sum()]]) / 8


@right("2.directed_cut")
def directed_by_edges(G):
    e = np.eye(len(G) + 1)
    C = sum(G[i, j] * np.outer(e[-1] + e[i], e[-1] - e[j]) / 4 for i, j in zip(*np.nonzero(G)))
    return ((C + C.T) / 2).tolist()


@right("2.directed_cut")
def directed_by_padding(G):
    C = np.pad(-G, (0, 1))
    C[:, -1] = np.append(G.sum(axis=1) - G.sum(axis=0), G.sum())
    C /= 8
    return C + C.T


@right("2.directed_cut")
def directed_with_a_spread_constant(G):
    return scipy.sparse.csr_array(bordered(G, constant=0) + G.sum() / 4 * np.eye(len(G) + 1) / (len(G) + 1))


wrong("2.directed_cut", says="from -1 to")(lambda G: bordered(G.T))
wrong("2.directed_cut", says="constant term")(lambda G: bordered(G, constant=0))
wrong("2.directed_cut", says="terms are missing")(lambda G: bordered(G, linear=0))
wrong("2.directed_cut", says="doubled")(lambda G: bordered(G, linear=2))
wrong("2.directed_cut", says="symmetric")(lambda G: np.triu(bordered(G)) + np.triu(bordered(G), 1))
wrong("2.directed_cut")(lambda G: bordered(np.triu(G)))


def slack(G, y, divisor=4):
    return np.linalg.eigvalsh(np.diag(y) - (np.diag(G.sum(axis=1)) - G) / divisor)


@right("2.cut_bound")
def bound_in_place(G, y):
    y -= slack(G, y).min()
    return sum(y)


@right("2.cut_bound")
def bound_dividing_in_place(G, y):
    G /= 4
    return np.sum(y - slack(G, y, 1)[0])


@right("2.cut_bound")
def bound_by_bisection(G, y):
    low, high = -100, 100
    for _ in range(45):
        t = (low + high) / 2
        low, high = (low, t) if slack(G, y + t)[0] >= 0 else (t, high)
    return [np.sum(y + high)]


wrong("2.cut_bound", says="may be negative")(lambda G, y: np.sum(y + max(0, -slack(G, y)[0])))
wrong("2.cut_bound", says="n times")(lambda G, y: y.sum() - slack(G, y)[0])
wrong("2.cut_bound", says="divided by 4")(lambda G, y: np.sum(y - slack(G, y, 1)[0]))
wrong("2.cut_bound", says="wrong end")(lambda G, y: np.sum(y - slack(G, y)[-1]))
wrong("2.cut_bound")(lambda G, y: np.sum(y - slack(abs(G), y)[0]))


@right("2.operators")
def operators_by_loops(A, X, y):
    return [np.sum(Ai * X) for Ai in A], sum(yi * Ai for yi, Ai in zip(y, A))


@right("2.operators")
def operators_by_rows(A, X, y):
    rows = A.reshape(len(A), -1)
    return [rows @ X.ravel(), (rows.T @ y).reshape(X.shape)]


@right("2.operators")
def operators_by_einsum(A, X, y):
    return np.einsum("kij,ji->k", A, X), np.einsum("k,kij->ij", y, A)


@wrong("2.operators", says="multiply two matrices")
def multiplies_matrices(A, X, y):
    return [np.trace(Ai @ X) for Ai in A], np.tensordot(y, A, 1)


@wrong("2.operators", says="both triangles")
def sums_one_triangle(A, X, y):
    return [np.triu(Ai * X).sum() for Ai in A], np.tensordot(y, A, 1)


@wrong("2.operators", says="entrywise")
def traces_the_entrywise_product(A, X, y):
    return [np.trace(Ai * X) for Ai in A], np.tensordot(y, A, 1)


@right("2.expected_cut")
def expected_without_clipping(G, X):
    return np.sum(G * np.arccos(X)) / (2 * np.pi)


@right("2.expected_cut")
def expected_by_edges(G, X):
    return sum(G[i, j] * (0.5 - np.arcsin(X[i, j]) / np.pi) for i in range(len(G)) for j in range(i))


wrong("2.expected_cut", says="each edge once")(lambda G, X: np.sum(G * np.arccos(X)) / np.pi)
wrong("2.expected_cut", says="Divide each angle")(lambda G, X: np.triu(G * np.arccos(X)).sum())
wrong("2.expected_cut", says="relaxation")(lambda G, X: np.sum(G * (1 - X)) / 4)
wrong("2.expected_cut")(lambda G, X: np.sum((G * np.arccos(X))[G > 0]) / (2 * np.pi))

"""Problems with a known answer, disguised by loose bounds, unused penalties and odd units.

No disguise changes the status or the optimum, so the judge of a claim is the answer that was planted.
"""

import warnings
from dataclasses import dataclass, replace

import numpy as np

from eigsdp import SDP, solve
from tests.audit import CLAIMS, LINEAR, NEED_A_TRACE


@dataclass
class Known:
    """Maximize <C, X>. X and y are optimal if there is an optimum, and `ray` proves unboundedness."""

    C: np.ndarray
    A: np.ndarray
    b: np.ndarray
    status: str
    optimum: float
    X: np.ndarray
    y: np.ndarray
    ray: np.ndarray
    bounded: list[int]  # the variables that a bound leaves the answer alone on
    softened: list[int]  # and the constraints that a penalty does


def draw(rng, linear, fixed_trace):
    """Draw a problem with dense or sparse constraints, of which some have a right-hand side of zero."""
    n = int(rng.integers(3, 8))
    status = CLAIMS[rng.choice([0, 0, 1] if fixed_trace else [0, 0, 1, 2])]
    density = rng.choice([0.5, 1])
    U = np.eye(n)[rng.permutation(n)] if linear else np.linalg.qr(rng.standard_normal((n, n)))[0]

    def symmetric():
        G = rng.standard_normal((n, n)) * (rng.random((n, n)) < density)
        G[0, 0] += not G.diagonal().any()
        return np.diag(G.diagonal()) if linear else np.triu(G) + np.triu(G, 1).T

    def weighted(columns):
        return (columns * rng.uniform(0.5, 2, columns.shape[1])) @ columns.T

    r, m = rng.integers(1, n - 1), rng.integers(1, n)
    X, S, ray = weighted(U[:, :r]), weighted(U[:, r:]), np.zeros((n, n))
    A = [symmetric() for _ in range(m)]
    # Each constraint is made orthogonal to a matrix D for which X + tD is definite, so there is an interior.
    D = weighted(U[:, r:]) - weighted(U[:, :r]) if status != "dual_infeasible" else weighted(U)
    if fixed_trace:
        D = weighted(U[:, r:])
        D -= np.trace(D) / np.trace(X) * X
    basis = np.linalg.qr(np.column_stack([D.ravel(), X.ravel()]))[0]
    vanishing = rng.random(m) < 0.25
    for k in range(m):
        Q = basis[:, : 1 + vanishing[k]]
        A[k] = A[k] - (Q @ (Q.T @ A[k].ravel())).reshape(n, n)
        A[k] = np.where(abs(A[k]) < 1e-13, 0, (A[k] + A[k].T) / 2)
    if fixed_trace:
        A[0], vanishing[0] = np.eye(n), False
    A, y = np.array(A), rng.standard_normal(m)
    b = np.where(vanishing, 0, np.einsum("kij,ij->k", A, X))
    b[abs(b) < 1e-13] = 0
    C = np.tensordot(y, A, 1) - S
    if status == "dual_infeasible":
        C, ray = C + (1 - np.vdot(C, D)) / np.vdot(D, D) * D, D
    if status == "primal_infeasible":  # one more constraint, with which a combination is definite
        w = rng.standard_normal(m)
        A = np.array([*A, weighted(U) - np.tensordot(w, A, 1)])
        b, y = np.append(b, -1 - w @ b), np.append(y, 0)
    known = Known(C, A, b, status, b @ y, X, y, ray, [*range(n)], [*range(len(b))])
    if status == "dual_infeasible":  # a variable that the ray does not use
        known = replace(grown(known, -1, rng.standard_normal(m)), bounded=[n])
    if status == "primal_infeasible":  # a constraint that the certificate does not use
        known = replace(constrained(known, symmetric(), 1.0), softened=[m + 1])
    if status == "optimal" and not fixed_trace and rng.random() < 0.25:  # a free variable, as a difference
        column = rng.standard_normal(m)
        known = grown(grown(known, column @ y, column), -(column @ y), -column)
        known = replace(known, bounded=[*range(n + 2)])
    return known


def grown(known, cost, column):
    """Return the problem with one more scalar variable."""
    C, A, X, ray = (
        np.pad(M, [(0, 0)] * (M.ndim - 2) + [(0, 1)] * 2) for M in (known.C, known.A, known.X, known.ray)
    )
    C[-1, -1], A[:, -1, -1] = cost, column
    return replace(known, C=C, A=A, X=X, ray=ray)


def constrained(known, matrix, value):
    """Return the problem with one more constraint."""
    return replace(
        known, A=np.array([*known.A, matrix]), b=np.append(known.b, value), y=np.append(known.y, 0)
    )


def loose_bounds(known, rng, size):
    """Bound a sum of diagonal entries, or one entry, or each, from far above."""
    each = [[i] for i in known.bounded]
    for members in [[known.bounded], [each[rng.integers(len(each))]], each][rng.integers(3)]:
        row = np.diag(np.isin(np.arange(len(known.C)), members)).astype(float)
        known = constrained(known, row, size * (1 + np.vdot(row, known.X)))
        known = grown(known, 0, np.eye(len(known.b))[-1])
    return known


def unused_penalties(known, rng, size):
    """Let one constraint, or each, be missed either way at a high price."""
    for k in known.softened if rng.random() < 0.5 else [rng.choice(known.softened)]:
        for side in (1, -1):
            known = grown(known, -size * (1 + abs(known.y[k])), side * np.eye(len(known.b))[k])
    return known


def odd_rows(known, rng, size):
    """Multiply or divide one or two constraints by `size`."""
    units = np.ones(len(known.b))
    units[rng.integers(units.size, size=2)] = size ** rng.choice([-1.0, 1], 2)
    return replace(known, A=units[:, None, None] * known.A, b=units * known.b, y=known.y / units)


def odd_variables(known, rng, size):
    """Multiply or divide one or two diagonal entries of X by `size`."""
    root = np.ones(len(known.C))
    root[rng.integers(root.size, size=2)] = size ** rng.choice([-0.5, 0.5], 2)
    units = np.outer(root, root)
    return replace(known, C=known.C * units, A=known.A * units, X=known.X / units, ray=known.ray / units)


DISGUISES = (loose_bounds, unused_penalties, odd_rows, odd_variables)


def disguised(seed, digits, linear, fixed_trace=False):
    """Return a problem in one or more disguises, of sizes up to 10^digits, and their names."""
    rng = np.random.default_rng(seed)
    known = draw(rng, linear, fixed_trace)
    chosen = [DISGUISES[k] for k in rng.permutation(4)[: rng.choice([1, 1, 2, 4])]]
    for disguise in chosen:
        known = disguise(known, rng, 10.0 ** rng.choice([digits, rng.uniform(2, digits)]))
    return known, [disguise.__name__ for disguise in chosen]


def trial(method, seed, digits, max_iter=None):
    """Solve one problem. Return "right", "false" or "no claim", and a description."""
    linear = method in LINEAR or (method == "auto" and seed % 2 == 1)
    known, names = disguised(seed, digits, linear, method in NEED_A_TRACE)
    sign = 1 if seed % 4 < 2 else -1
    problem = SDP(sign * known.C, known.A, known.b, "max" if sign == 1 else "min")
    bound = 4 * np.trace(known.X) + abs(known.b).max() if method in NEED_A_TRACE else None
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        tol = None if method == "auto" else 1e-6
        result = solve(problem, method, tol=tol, max_iter=max_iter, trace_bound=bound)
    found = sign * result.objective
    text = f"seed {seed}, {names}: {result.status} {found:.8g}, not {known.status} {known.optimum:.8g}"
    if result.status not in CLAIMS:
        return "no claim", f"{text}. {result.message}"
    off = result.status == "optimal" and abs(found - known.optimum) > 1e-5 * (1 + abs(known.optimum))
    return "false" if off or result.status != known.status else "right", text

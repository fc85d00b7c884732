"""Random awkward problems, and a judge of statuses that uses nothing from the package but `solve`.

A case is drawn in units where everything has size about 1, and then C, b and each constraint are rescaled by
up to 1e8 either way. The judge undoes the scaling and checks the claim on the dense, raw data.
"""

from dataclasses import dataclass

import numpy as np

from eigsdp import SDP, solve

LINEAR = ("primal-dual", "mehrotra", "primal", "dual")
NEED_A_TRACE = ("bundle", "overton", "second-order", "low-rank")
CLAIMS = ("optimal", "primal_infeasible", "dual_infeasible")
KINDS = ("regular", "regular", "degenerate", "dependent", "no interior", "infeasible", "unbounded")
TOL = 1e-5


@dataclass
class Case:
    """Maximize <C, X>; `optimum` is None where there is none."""

    kind: str
    C: np.ndarray
    A: np.ndarray
    b: np.ndarray
    optimum: float | None


def draw(rng, linear, fixed_trace):
    n, kind = rng.integers(2, 6), KINDS[rng.integers(len(KINDS) - fixed_trace)]
    imaginary = 1j if not linear and rng.random() < 0.3 else 0

    def hermitian():
        G = rng.standard_normal((n, n)) + imaginary * rng.standard_normal((n, n))
        return np.diag(G.diagonal()) if linear else (G + G.conj().T) / 2

    U = np.eye(n)[rng.permutation(n)] if linear else np.linalg.eigh(hermitian())[1]

    def weighted(columns):
        return (columns * rng.uniform(0.5, 2, columns.shape[1])) @ columns.conj().T

    r = rng.integers(1, n)
    X, S = weighted(U[:, :r]), weighted(U[:, r + (kind == "degenerate") :])
    A = [hermitian() for _ in range(rng.integers(1, n + 3))]
    if kind == "unbounded":
        ray = weighted(U[:, -1:])
        A = [M - np.vdot(ray, M).real / np.vdot(ray, ray).real * ray for M in A]
        A = [np.where(abs(M) < 1e-14, 0, M) for M in A]
        S = -ray
    elif fixed_trace or rng.random() < 0.6:
        A[0] = np.eye(n)
    if kind == "dependent":
        A += [2 * A[0] - A[-1], 0 * A[0]]
    if kind in ("no interior", "infeasible"):
        A.append(weighted(U[:, -1:]))
    A = np.array(A)
    b, y = np.einsum("kij,ji->k", A, X).real, rng.standard_normal(len(A))
    if kind in ("no interior", "infeasible"):
        b[-1] = -float(kind == "infeasible")
    optimum = None if kind in ("infeasible", "unbounded") else b @ y
    return Case(kind, np.tensordot(y, A, 1) - S, A, b, optimum)


def audit(method, seed, max_iter=60, free=False):
    """Solve one case. Return its kind, the status, and what is false about that status, if anything.

    The methods that work under a fixed trace get one, unless `free` leaves that to chance as for the others.
    """
    rng = np.random.default_rng(seed)
    case = draw(rng, method in LINEAR, method in NEED_A_TRACE and not free)
    sign, reach = rng.choice([1, -1]), 8 * (rng.random() < 0.5)
    gamma, beta, *rows = 10.0 ** rng.uniform(-reach, reach, 2 + len(case.b))
    rows = np.array(rows)
    sense = "max" if sign == 1 else "min"
    problem = SDP(sign * gamma * case.C, rows[:, None, None] * case.A, beta * rows * case.b, sense)
    result = solve(problem, method, tol=TOL, max_iter=max_iter)
    tests = {}
    if result.status == "optimal":
        tests = optimality(case, result.X / beta, sign * rows * result.y / gamma)
        tests["objective"] = np.isclose(result.objective, problem.b @ result.y, rtol=1e-9, atol=0)
    elif result.status == "primal_infeasible":
        y = sign * rows * result.certificate
        gain = -case.b @ y
        tests = {"ray": gain > 0 and least(np.tensordot(y, case.A, 1)) > -1e-7 * gain}
        tests["kind"] = case.kind == "infeasible"
    elif result.status == "dual_infeasible":
        X = result.certificate
        gain, image = np.vdot(case.C, X).real, np.einsum("kij,ji->k", case.A, X).real
        tests = {"ray": gain > 0 and max(abs(image).max(), -least(X)) < 1e-7 * gain}
        tests["kind"] = case.kind == "unbounded"
    return case.kind, str(result.status), [name for name, holds in tests.items() if not holds]


def optimality(case, X, y):
    """The package measures relative to the data's norms, for which the factor 10 leaves room."""
    room, size = 10 * TOL, 1 + np.linalg.norm(case.C) + np.linalg.norm(X)
    return {
        "X is semidefinite": least(X) > -room * size,
        "S is semidefinite": least(np.tensordot(y, case.A, 1) - case.C) > -room * size,
        "constraints": abs(np.einsum("kij,ji->k", case.A, X).real - case.b).max() < room * size,
        "gap": abs(np.vdot(case.C, X).real - case.b @ y) < room * (1 + abs(case.b @ y)),
        "value": case.optimum is not None and abs(case.b @ y - case.optimum) < room * (1 + abs(case.optimum)),
    }


def least(M):
    return np.linalg.eigvalsh(M)[0]

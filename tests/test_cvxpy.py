"""The solver for CVXPY passes CVXPY's own tests, and agrees with Clarabel."""

import tracemalloc

import cvxpy as cp
import numpy as np
import pytest
from cvxpy.tests import solver_test_helpers as helpers

from eigsdp import examples, solve
from eigsdp.cvxpy import EIGSDP

# Of the two left out by name, one needs SDPA with extended precision, and one bounds that we do not declare.
STANDARD = [
    getattr(suite, name)
    for suite in (helpers.StandardTestLPs, helpers.StandardTestSOCPs, helpers.StandardTestSDPs)
    for name in vars(suite)
    if name.startswith("test_")
    and not name.startswith("test_mi_")
    and name not in ("test_lp_7", "test_lp_bound_attr")
]


@pytest.mark.parametrize("test", STANDARD, ids=lambda test: test.__name__)
def test_standard(test):
    test(solver=EIGSDP())


def symmetric(rng, n, kind=float):
    M = rng.standard_normal((n, n)) + (1j * rng.standard_normal((n, n)) if kind is complex else 0)
    return M + M.conj().T


def mixed(rng):
    """Every kind of cone, with free variables."""
    x, X = cp.Variable(6), cp.Variable((3, 3), symmetric=True)
    E, G, point = rng.standard_normal((2, 6)), rng.standard_normal((4, 6)), rng.standard_normal(6)
    constraints = [
        E @ x == E @ point,
        G @ x <= G @ point + rng.random(4),
        cp.SOC(cp.trace(X), x - point),
        X + x[0] * symmetric(rng, 3) / 10 >> 0,
        X << 5 * np.eye(3),
    ]
    return cp.Problem(cp.Minimize(rng.standard_normal(6) @ x + cp.trace(symmetric(rng, 3) @ X)), constraints)


def standard_form(rng):
    X, t = cp.Variable((6, 6), symmetric=True), cp.Variable()
    constraints = [X >> 0, cp.diag(X) == 1 + rng.random(6), X[0, 1] + t == 0.3, X[2, 3] <= t + 0.1]
    return cp.Problem(cp.Maximize(cp.trace(symmetric(rng, 6) @ X) + t), constraints)


def hermitian(rng):
    X = cp.Variable((3, 3), hermitian=True)
    objective = cp.Minimize(cp.real(cp.trace(symmetric(rng, 3, complex) @ X)))
    return cp.Problem(objective, [X >> 0, cp.real(cp.diag(X)) == 1])


def regression(rng):
    x, A, b = cp.Variable(5), rng.standard_normal((12, 5)), rng.standard_normal(12)
    return cp.Problem(cp.Minimize(cp.sum_squares(A @ x - b) + cp.norm1(x)), [cp.sum(x) == 1])


def linear(rng):
    x, A = cp.Variable(12), rng.standard_normal((4, 12))
    return cp.Problem(cp.Minimize(rng.random(12) @ x), [A @ x == A @ rng.random(12), x >= 0])


def flat(value):
    return np.concatenate([np.ravel(part) for part in value]) if isinstance(value, list) else np.ravel(value)


def answers(problem, solver, **options):
    problem.solve(solver=solver, **options)
    assert problem.status == "optimal"
    values = [v.value for v in problem.variables()] + [c.dual_value for c in problem.constraints]
    return problem.value, np.concatenate([flat(value) for value in values])


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("model", [mixed, standard_form, hermitian, regression, linear])
def test_values_and_duals_agree_with_clarabel(model, seed):
    problem = model(np.random.default_rng(seed))
    (value, numbers), (right, right_numbers) = answers(problem, EIGSDP()), answers(problem, cp.CLARABEL)
    assert value == pytest.approx(right, rel=1e-6, abs=1e-6)
    assert numbers == pytest.approx(right_numbers, abs=5e-3)


@pytest.mark.parametrize("method", ["bundle", "second-order", "newton", "low-rank"])
def test_an_eigenvalue_method_gets_max_cut_with_its_fixed_trace(method):
    cut = examples.max_cut(examples.random_graph(12, 30))
    X = cp.Variable((12, 12), PSD=True)
    problem = cp.Problem(cp.Maximize(cp.trace(cut.C.toarray() @ X)), [cp.diag(X) == 1])
    problem.solve(solver=EIGSDP(method=method, tol=1e-6))
    result = problem.solver_stats.extra_stats
    assert (problem.status, result.method, result.problem.m) == ("optimal", method, 12)
    assert result.problem.trace == pytest.approx(12)
    assert problem.value == pytest.approx(solve(cut).objective, rel=1e-5)


x, P = cp.Variable(3), cp.Variable((4, 4), symmetric=True)
STATUSES = [
    ("infeasible", x[0], [x >= 1, cp.norm(x) <= 1]),
    ("infeasible", x[0], [cp.sum(x) == 1, 0.1 * cp.sum(x) == 0.3]),
    ("infeasible", P[0, 1], [P >> 0, cp.trace(P) == -1]),
    ("infeasible", x[0], [x[1] >= 1, x[1] <= 0]),  # and its dual too
    ("unbounded", x[0], [x[1] >= cp.abs(x[0])]),
    ("unbounded", x[0], [cp.sum(x) == 1]),
    ("unbounded", P[0, 1], [P >> 0, P[2, 2] == 1]),
    ("optimal", cp.sum(x), [0.1 * cp.sum(x) == 0.3, 0.7 * cp.sum(x) == 2.1]),
    ("optimal", 0.3 * x[0] + 2.1 * x[1], [0.1 * x[0] + 0.7 * x[1] == 1, x[2] >= 0]),
    ("optimal", x[0], [x == 3, x >= 0]),
]


@pytest.mark.parametrize(("status", "objective", "constraints"), STATUSES)
def test_statuses(status, objective, constraints):
    problem = cp.Problem(cp.Minimize(objective), constraints)
    problem.solve(solver=EIGSDP())
    assert problem.status == status
    assert problem.value == pytest.approx({"infeasible": np.inf, "unbounded": -np.inf, "optimal": 3}[status])


def test_a_limit_is_reported_and_options_may_come_with_the_call():
    problem = mixed(np.random.default_rng(0))
    with pytest.warns(UserWarning, match="inaccurate"):
        problem.solve(solver=EIGSDP(), max_iter=2)
    assert (problem.status, problem.solver_stats.num_iters) == ("user_limit", 2)
    with pytest.raises(TypeError, match="no option 'nonsense'"):
        problem.solve(solver=EIGSDP(nonsense=1))


@pytest.mark.parametrize("term", [cp.sum(cp.exp(x)), cp.abs(cp.Variable(integer=True) - 0.5)])
def test_what_is_not_supported_gets_cvxpys_error(term):
    with pytest.raises(cp.SolverError):
        cp.Problem(cp.Minimize(term)).solve(solver=EIGSDP())


def test_data_stay_sparse():
    n = 6000  # a dense matrix of this order takes 288 MB
    v = cp.Variable(n)
    problem = cp.Problem(cp.Minimize(cp.sum(v)), [v >= 0, v[::2] + 2 * v[1::2] == 2, v[1:] + v[:-1] <= 3])
    tracemalloc.start()
    problem.solve(solver=EIGSDP())
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert problem.value == pytest.approx(n / 2)
    assert peak < 60e6

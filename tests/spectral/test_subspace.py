import tracemalloc

import numpy as np
import pytest
from pytest import approx
from scipy import sparse

from eigsdp import SDP, examples, solve
from eigsdp.spectral.derivatives import BlockModel
from eigsdp.spectral.directions import Splitting, ThinSplitting, directions
from eigsdp.spectral.subspace import Subspace
from eigsdp.spectral.subspace_search import search_in_subspace

ITERATIVE = ["eigsh", "lobpcg", "jacobi-davidson"]


def reaches(problem, optimum, error, **options):
    def close(step):
        return abs(step.objective / optimum - 1) < error

    return close(solve(problem, "subspace", tol=1e-10, callback=close, max_iter=150, **options))


@pytest.mark.parametrize(
    ("n", "s"), [(120, s) for s in (10, 20, 40, 60, 90, 120)] + [(n, 20) for n in (30, 60, 90, 240)]
)
def test_tables_10_and_11(n, s):
    assert reaches(examples.path(n), 2 * n - 2, 1e-5, dimension=s)


def test_table_8_estimates_the_multiplier():
    result = solve(examples.path(100), "subspace", dimension=20, multiplier="estimate", tol=1e-6)
    assert (result.status, result.objective) == ("optimal", approx(198, rel=1e-6))
    assert result.history.column("a")[[0, -1]] == approx([96.6, 100], abs=0.05)


@pytest.mark.parametrize(
    ("name", "norm", "error"),
    [
        ("Grcar", 1766.31353, 4e-7),
        ("Ellipse", 7710.27116, 2.4e-5),
        ("Bull's head", 1239.41861, 5e-6),
        ("Lemniscate1", 1, 3.2e-7),
        ("Lemniscate2", 834.738575, 6.7e-4),
    ],
)
def test_table_9(name, norm, error):
    problem = examples.chebyshev(examples.chebyshev_matrix(name), 8)
    assert reaches(problem, norm, error, y0=np.random.default_rng(0).standard_normal(problem.m))


@pytest.mark.parametrize(("slope", "failure"), [(-1, "unbounded"), (1, "overshoot")])
def test_each_failure_is_repaired_by_one_vector(slope, failure):
    first, second = search_in_subspace(np.diag([2.0, 0, -1]), np.diag([-1.0, slope, 4]), np.eye(3, 2))
    assert (first.failure, second.failure) == (failure, "")
    assert (second.t, second.found) == approx((0.6, 1.4))  # where 2 − t meets 4t − 1


def test_a_run_meets_both_failures_and_still_descends():
    history = solve(examples.path(12), "subspace", dimension=3, max_iter=5).history
    assert history[3]["extensions"] == ("unbounded", "overshoot")
    assert np.all(np.diff(history.column("objective")) < 0)


@pytest.mark.parametrize("sense", ["max", "min"])
@pytest.mark.parametrize("hermitian", [False, True])
@pytest.mark.parametrize("multiplicity", [1, 2, 3])
def test_planted_problems(multiplicity, hermitian, sense):
    known = examples.planted(36, 20, multiplicity, hermitian=hermitian, sense=sense, seed=multiplicity)
    result = solve(known.problem, "subspace")
    assert (result.status, result.objective) == ("optimal", approx(known.optimum, rel=1e-3, abs=2e-4))
    assert result.history[1]["dimension"] < 36


def test_without_a_fixed_trace():
    known = examples.planted(40, 20, fixed_trace=False)
    result = solve(known.problem, "subspace")
    assert (result.status, result.objective) == ("optimal", approx(known.optimum, rel=1e-3))


@pytest.mark.parametrize("hermitian", [False, True])
def test_the_thin_splitting_gives_the_same_directions(hermitian):
    problem = examples.planted(12, 40, hermitian=hermitian).problem
    model = BlockModel.of(problem, Subspace(problem, 5, "dense", 1e-4).spectrum(np.zeros(40)), 2)
    full, thin = Splitting.of(model), ThinSplitting.within(model, np.zeros(40))
    assert thin.kernel == full.straight.shape[1] > 0
    expected, found = (directions(model, parts, problem.b, problem.trace) for parts in (full, thin))
    assert np.array([d.d for d in found]) == approx(np.array([d.d for d in expected]), abs=1e-6)


@pytest.mark.parametrize("hermitian", [False, True])
@pytest.mark.parametrize("eigensolver", ITERATIVE)
def test_every_objective_is_a_bound(eigensolver, hermitian):
    beside = np.full(39, -1j if hermitian else -1.0)
    problem = examples.unit_diagonal(np.diag(beside, 1) + np.diag(beside.conj(), -1))
    history = solve(problem, "subspace", dimension=5, eigensolver=eigensolver, max_iter=3).history
    for step in history:
        assert -1e-13 < np.linalg.eigvalsh(problem.slack(step.y).toarray())[0] < 1e-7
    assert 78 < history[-1].objective < 79 < history[0].objective


@pytest.mark.parametrize("eigensolver", ITERATIVE)
def test_a_warm_start_does_not_hide_a_new_top_eigenvector(eigensolver):
    space = Subspace(examples.unit_diagonal(np.diag(-np.arange(60.0))), 4, eigensolver, 1e-4)
    space.latest = np.eye(60, 4)  # exact eigenvectors at every y
    assert space.spectrum(-59.5 * np.eye(60)[-1]).top == approx(0.5)


def test_sparse_data_need_no_square_matrix():
    problem = examples.max_cut(examples.random_graph(2500, 7500))
    tracemalloc.start()
    history = solve(problem, "subspace", max_iter=2).history
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 8 * 2500**2 / 2
    assert history[-1].objective < history[0].objective


def test_the_default_dimension_outgrows_a_multiple_eigenvalue():
    result = solve(examples.unit_diagonal(sparse.kron(np.eye(24), [[0, 1], [1, 0]])), "subspace")
    assert (result.status, result.objective) == ("optimal", approx(48))


def test_a_dimension_below_the_multiplicity_admits_failure():
    result = solve(examples.five_nodes(), "subspace", dimension=1)
    assert result.status != "optimal"
    assert result.objective > 4.25


@pytest.mark.parametrize("scale", [1e-8, 1e8])
def test_units(scale):
    result = solve(examples.unit_diagonal(scale * examples.path(30).C), "subspace")
    assert (result.status, result.objective / scale) == ("optimal", approx(58, rel=2e-4))


def test_order_one_and_infeasibility():
    assert solve(SDP([[2]], [[[1]]], [3], "max"), "subspace").objective == approx(6)
    impossible = SDP(np.eye(30), [np.eye(30), np.diag(np.arange(30))], [1, 40], "max")
    assert solve(impossible, "subspace").status == "primal_infeasible"


@pytest.mark.parametrize(("name", "value"), [("dimension", 0), ("dimension", 2.5), ("eigensolver", "qr")])
def test_a_bad_option_is_named(name, value):
    with pytest.raises((TypeError, ValueError), match=name):
        solve(examples.path(5), "subspace", **{name: value})


def test_a_run_that_ends_at_the_optimum_recovers_X_there():
    result = solve(examples.five_nodes(), "subspace")
    assert (result.status, result.objective) == ("optimal", pytest.approx(4.25))


def test_the_bound_holds_although_the_eigensolver_is_rough(monkeypatch):
    def rough(M, k, **options):
        P = np.linalg.eigh(M.toarray())[1][:, -k:] + 0.02 * np.random.default_rng(0).standard_normal(
            (M.shape[0], k)
        )
        P = np.linalg.qr(P)[0]
        values, Q = np.linalg.eigh(P.T @ (M @ P))
        return values[::-1], P @ Q[:, ::-1]

    monkeypatch.setattr("eigsdp.spectral.subspace.top_eigenpairs", rough)
    problem = examples.path(12)
    for step in solve(problem, "subspace", dimension=3, max_iter=3).history:
        assert np.linalg.eigvalsh(problem.slack(step.y).toarray())[0] >= 0

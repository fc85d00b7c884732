"""The general path of `low-rank`, and the trace bound that lets it take more problems."""

from itertools import product

import numpy as np
import pytest

import eigsdp
from eigsdp.core.trace_bound import implied_trace_bound
from eigsdp.examples import planted
from eigsdp.spectral.low_rank.lagrangian import Lagrangian


def solve(problem, **options):
    return eigsdp.solve(problem, method="low-rank", trace_bound=implied_trace_bound(problem), **options)


def stacked(problem):
    return np.array([M.toarray() for M in problem.A])


@pytest.mark.parametrize("multiplicity", [1, 2, 3])
@pytest.mark.parametrize(("sense", "hermitian", "fixed"), list(product(["max", "min"], *[[False, True]] * 2)))
def test_planted(multiplicity, sense, hermitian, fixed):
    known = planted(14, 16, multiplicity, sense=sense, hermitian=hermitian, fixed_trace=fixed)
    result = solve(known.problem)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(known.problem.b @ known.y, rel=2e-5, abs=2e-5)
    assert np.allclose(result.X, known.X, atol=2e-3)


def test_the_rank_grows_and_shrinks():
    problem = planted(20, 40, 3).problem
    for start in (1, 12):
        result = solve(problem, rank=start, tol=1e-7)
        ranks = [step.details["rank"] for step in result.history]
        assert result.status == "optimal"
        assert (ranks[0], ranks[-1]) == (start, 3)


def test_too_low_a_rank_ends_with_advice_and_a_valid_bound():
    known = planted(8, 12, 3)
    result = solve(known.problem, rank=1, max_rank=1)
    assert result.status == "stalled" and "max_rank" in result.message
    assert {step.details["rank"] for step in result.history} == {1}
    assert all(step.objective >= known.problem.b @ known.y for step in result.history)


@pytest.mark.parametrize("factor", [1e-8, 1e8])
def test_units_do_not_matter(factor):
    known = planted(10, 8, 2)
    p, rows = known.problem, np.geomspace(1e-8, 1e8, 8)
    result = solve(eigsdp.SDP(factor * p.C, rows[:, None, None] * stacked(p), rows * p.b, "max"))
    assert result.status == "optimal"
    assert result.objective / factor == pytest.approx(p.b @ known.y, rel=1e-4)


@pytest.mark.parametrize(
    ("C", "A", "b", "value"),
    [
        ([[3]], [[[2]]], [4], 6),
        ([[0, 1j], [-1j, 0]], [np.eye(2)], [1], 1),
        (np.zeros((2, 2)), [np.eye(2), [[0, 1], [1, 0]]], [1, 0.5], 0),
        ([[1, 2], [2, 0]], [np.eye(2)], [0], 0),
        (-np.eye(2), [np.diag([1, 4])], [2], -0.5),
    ],
)
def test_tiny_and_degenerate(C, A, b, value):
    result = solve(eigsdp.SDP(C, A, b, "max"))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(value, abs=2e-5)


@pytest.mark.parametrize("fixed", [True, False])
def test_an_infeasible_problem_gets_a_ray(fixed):
    p = planted(10, 6, 2, fixed_trace=fixed).problem
    A, b = stacked(p), p.b.copy()
    b[-1] = 1.01 * b[0] * np.linalg.eigvalsh(A[-1])[-1]  # A[0] ⪰ I, so trace X ≤ b[0]
    result = solve(eigsdp.SDP(p.C, A, b, "max"))
    assert result.status == "primal_infeasible"
    assert b @ result.certificate < 0
    assert np.linalg.eigvalsh(np.tensordot(result.certificate, A, 1))[0] > -1e-9


@pytest.mark.parametrize("name", ["theta1", "theta2"])
def test_theta(sdplib, name):
    problem, reference = sdplib(name)
    result = solve(problem)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(float(reference["optimum"]), rel=2e-5)


@pytest.mark.parametrize("hermitian", [False, True])
def test_gradient_and_line_search_against_the_definition(hermitian):
    p, rng = planted(6, 5, 2, hermitian=hermitian).problem, np.random.default_rng(1)
    V, D = rng.standard_normal((2, 6, 3)) + (1j * rng.standard_normal((2, 6, 3)) if hermitian else 0)
    L = Lagrangian(p, p.trace, V)
    L.y, L.sigma = rng.standard_normal(5), 7.0

    def value(V):
        X = V @ V.conj().T / np.linalg.norm(V) ** 2
        rho = (p.A(X) - p.b / p.trace) / p.A.norms
        return -np.vdot(p.C.toarray(), X).real + L.y @ rho + L.sigma / 2 * rho @ rho

    V, G = L.V, L.gradient()
    assert (value(V + 1e-6 * D) - value(V - 1e-6 * D)) / 2e-6 == pytest.approx(np.vdot(G, D).real, rel=1e-6)
    L.search(D, G)
    least = min(value(np.cos(t) * V + np.sin(t) * D) for t in np.linspace(0, np.pi, 1000))
    assert least - 1e-3 < value(L.V) <= least


def test_implied_trace_bound():
    def bound(A, b):
        return implied_trace_bound(eigsdp.SDP(np.eye(2), A, b, "max"))

    assert 2 < bound([-np.diag([1, 4])], [-2]) < 4  # X = diag(2, 0) has the largest trace
    assert 3 < bound([[[2, 1], [1, 2]]], [3]) < 6  # the least eigenvalue is 1
    assert bound([[[1, 2], [2, 1]]], [1]) is None
    assert bound([np.diag([1, 0])], [1]) is None
    assert bound([], []) is None


def test_optimal_means_within_the_tolerance_without_a_strictly_feasible_point(sdplib):
    problem, reference = sdplib("gpp100")
    result, optimum = solve(problem, tol=1e-3), float(reference["optimum"])
    assert result.status == "optimal"
    assert abs(result.objective - optimum) <= 1e-3 * (1 + abs(optimum))

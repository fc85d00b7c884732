"""Overton's method against planted optima, published values, finite differences and another solver."""

import numpy as np
import pytest
from scipy import optimize

from eigsdp import SDP, examples, solve
from eigsdp.spectral.overton import method as overton
from eigsdp.spectral.overton.model import Point, Subproblem
from eigsdp.spectral.overton.qp import Equations, quadratic_program

EYE, CORNER, SWAP = np.eye(2), np.diag([1.0, 0.0]), np.array([[0.0, 1.0], [1.0, 0.0]])


def hermitian(rng, n, imaginary=0):
    G = rng.standard_normal((n, n)) + imaginary * rng.standard_normal((n, n))
    return (G + G.conj().T) / 2


@pytest.mark.parametrize("sense", ["max", "min"])
@pytest.mark.parametrize("complex_data", [False, True])
@pytest.mark.parametrize("multiplicity", [1, 2, 3])
@pytest.mark.parametrize(("n", "m"), [(3, 2), (6, 4), (9, 12), (5, 14)])
def test_planted(n, m, multiplicity, complex_data, sense):
    planted = examples.planted(n, m, multiplicity, seed=n + m, sense=sense, hermitian=complex_data)
    result = solve(planted.problem, "overton")
    assert result.status == "optimal"
    assert result.objective == pytest.approx(planted.optimum, abs=1e-7)
    assert planted.problem.A(result.X) == pytest.approx(planted.problem.b, abs=1e-6)
    assert np.all(planted.problem.sign * np.diff(result.history.column("objective")) < 1e-12)


@pytest.mark.parametrize("complex_data", [False, True])
def test_quadratic_convergence_at_a_double_eigenvalue(complex_data):
    planted = examples.planted(12, 10, 2, hermitian=complex_data)
    history = solve(planted.problem, "overton", tol=1e-12).history
    errors = np.linalg.norm(history.column("y") - planted.y, axis=1)
    near = np.flatnonzero((errors[:-1] < 0.05) & (errors[:-1] > 1e-7))
    assert near.size >= 2 and np.all(errors[near + 1] < 10 * errors[near] ** 2)
    assert history[-1]["multiplicity"] == 2 and not history[-1]["recovered"]


def test_splits_a_double_eigenvalue_that_is_not_optimal():
    result = solve(examples.overton(2.25, magnitude=True), "overton")
    first, last = result.history[0], result.history[-1]
    assert np.linalg.eigvalsh(first["multiplier"]) == pytest.approx([-1 / 18, 19 / 18])
    assert result.history[1]["move"] == "split"
    assert result.status == "optimal" and result.y == pytest.approx([-0.6, -0.4, 0.9])
    assert list(last["multiplicities"]) == [1, 1]
    assert last["multiplier"] == pytest.approx(np.diag([0.95, 0.05]))


def test_table_13_starts_after_one_step():
    history = solve(examples.overton(magnitude=True), "overton", y0=[1, 2, 0]).history
    assert history.column("phi")[[0, 1, 3]] == pytest.approx([12.324555, 6.541381, 1], abs=1e-6)


@pytest.mark.parametrize("imaginary", [0, 1j])
def test_least_magnitude(imaginary):
    rng = np.random.default_rng(1)
    C, *A = (hermitian(rng, 6, imaginary) for _ in range(13))
    problem = examples.least_magnitude(C, A)
    result = solve(problem, "overton")
    assert result.status == "optimal"
    assert result.objective == pytest.approx(np.linalg.norm(C - np.tensordot(result.y[:-1], A, 1), 2))
    assert result.objective == pytest.approx(solve(problem, "interior-point").objective, rel=1e-6)
    assert abs(result.X[:6, 6:]).max() < 1e-12
    with pytest.raises(ValueError, match=r"A\[1\] has order 2"):
        examples.least_magnitude(C, [C, EYE])


def test_hessian_against_differences_along_the_manifold():
    planted = examples.planted(7, 8, 2, hermitian=True)
    problem = planted.problem
    here = Subproblem(Point.at(problem, planted.y), 2)
    tangent = here.equations.null[:-1, 0]
    y = planted.y + 1e-4 * np.append(0, tangent)
    for _ in range(3):
        y = y + Subproblem(Point.at(problem, y), 2).restoration()
    rise = Point.at(problem, y).spectrum.top + (problem.b @ y - planted.optimum) / problem.trace
    assert rise / 1e-8 == pytest.approx(tangent @ here.hessian @ tangent / 2, rel=1e-2)


@pytest.mark.parametrize("rank", [0, 2, 6])
def test_quadratic_program(rank):
    rng = np.random.default_rng(rank)
    root, g, K = rng.standard_normal((6, rank)), rng.standard_normal(6), rng.standard_normal((2, 6))
    H, r, G = root @ root.T, np.array([0.1, -0.2]), np.vstack([np.eye(6), -np.eye(6)])
    twice = Equations.of(np.vstack([K, K]))
    x, _ = quadratic_program(H, g, twice, np.tile(r, 2), G, np.full(12, -0.5), 0.5)
    other = optimize.minimize(
        lambda x: g @ x + x @ H @ x / 2,
        np.zeros(6),
        bounds=[(-0.5, 0.5)] * 6,
        constraints=optimize.LinearConstraint(K, r, r),
        tol=1e-12,
    )
    assert x == pytest.approx(other.x, abs=1e-4)
    assert quadratic_program(H, g, twice, np.tile(r, 2), G, np.full(12, -1e-3), 1e-3) is None


def test_subgradient_step_leaves_a_kink():
    move = overton._subgradient_move(Point.at(examples.overton(2.25), np.zeros(3)), 1.0)
    assert move.point.spectrum.top < 1
    assert overton._subgradient_move(Point.at(examples.overton(3), np.zeros(3)), 1.0) is None


@pytest.mark.parametrize(
    ("problem", "optimum"),
    [
        (SDP([[3]], [[[2]]], [4], "max"), 6),
        (examples.largest_eigenvalue([[0, 1j], [-1j, 0]]), 1),
        (examples.unit_diagonal(np.eye(8)), 8),
        (examples.unit_diagonal(-np.ones((9, 9))), 0),
        (examples.least_largest_eigenvalue(np.zeros((3, 3)), [np.diag([1, -3, -6])]), 0),
        (SDP(SWAP, [EYE, 2 * EYE, CORNER], [2, 4, 1], "min"), -2),
        (SDP(SWAP, [EYE, CORNER], [0, 0], "max"), 0),
    ],
)
def test_degenerate(problem, optimum):
    result = solve(problem, "overton")
    assert result.status == "optimal" and result.objective == pytest.approx(optimum, abs=1e-7)


@pytest.mark.parametrize("b", [[1, 2], [0, 1], [-1, 0], [1, 1.01]])
def test_certificate(b):
    result = solve(SDP(SWAP, [EYE, CORNER], b, "max"), "overton")
    assert result.status == "primal_infeasible"


@pytest.mark.parametrize(("of_C", "of_b"), [(1e8, 1), (1e-8, 1e8), (1e-8, 1e-8)])
def test_units(of_C, of_b):
    planted = examples.planted(6, 6, 2)
    problem = planted.problem
    result = solve(SDP(of_C * problem.C, problem.A, of_b * problem.b, "max"), "overton")
    assert result.objective / (of_C * of_b) == pytest.approx(planted.optimum, abs=1e-7)


def test_unreachable_tolerance_ends_cleanly():
    result = solve(examples.planted(6, 6, 2).problem, "overton", tol=1e-30)
    assert result.status == "inaccurate" and result.iterations < 30 and "interior-point" in result.message


def test_refusals(monkeypatch):
    for option in [{"radius": 0}, {"multiplicity": 0}, {"correct": "no"}]:
        with pytest.raises((ValueError, TypeError), match=next(iter(option))):
            solve(examples.trench(), "overton", **option)
    problem = examples.path(400)
    monkeypatch.setenv("EIGSDP_MEMORY_GB", "0.05")
    with pytest.raises(ValueError, match=r"'overton'.*B of memory"):
        solve(problem, "overton")


def test_chebyshev():
    result = solve(examples.chebyshev(examples.chebyshev_matrix("Grcar"), 8), "overton")
    assert result.status == "optimal" and result.objective == pytest.approx(1766.31353, rel=1e-8)


def test_mcp100(sdplib):
    problem, reference = sdplib("mcp100")
    result = solve(problem, "overton")
    assert result.status == "optimal"
    assert result.objective == pytest.approx(float(reference["optimum"]), rel=1e-6)

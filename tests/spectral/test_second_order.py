"""The second-order method against planted optima, published values and finite differences."""

import numpy as np
import pytest

from eigsdp import SDP, examples, solve
from eigsdp.spectral import second_order
from eigsdp.spectral.objective import Spectrum, phi
from eigsdp.spectral.recovery import residual
from eigsdp.spectral.second_order import Model

EYE, CORNER, SWAP = np.eye(2), np.diag([1.0, 0.0]), np.array([[0.0, 1.0], [1.0, 0.0]])
NORMS = [1766.31353128, 7710.27116106, 1239.41861726, 1.0, 834.738574630]


@pytest.mark.parametrize("sense", ["max", "min"])
@pytest.mark.parametrize("complex_data", [False, True])
@pytest.mark.parametrize("multiplicity", [1, 2, 3])
@pytest.mark.parametrize(("n", "m"), [(4, 3), (16, 12)])
def test_planted(n, m, multiplicity, complex_data, sense):
    planted = examples.planted(n, m, multiplicity, seed=n + m, sense=sense, hermitian=complex_data)
    result = solve(planted.problem, "second-order")
    assert result.status == "optimal"
    assert result.objective == pytest.approx(planted.optimum, abs=1e-7)
    assert planted.problem.A(result.X) == pytest.approx(planted.problem.b, abs=1e-6)
    assert np.linalg.eigvalsh(result.X)[0] > -1e-12
    assert np.all(planted.problem.sign * np.diff(result.history.column("objective")) < 1e-12)


@pytest.mark.parametrize(("name", "norm"), list(zip(examples.CHEBYSHEV_MATRICES, NORMS, strict=True)))
def test_chebyshev_norms(name, norm):
    result = solve(examples.chebyshev(examples.chebyshev_matrix(name), 8), "second-order", tol=1e-9)
    assert result.status == "optimal" and result.iterations <= 40
    assert result.objective == pytest.approx(norm, rel=2e-9)


@pytest.mark.parametrize("name", ["mcp100", "mcp124-1", "mcp250-2"])
def test_sdplib(sdplib, name):
    problem, reference = sdplib(name)
    result = solve(problem, "second-order")
    assert result.status == "optimal"
    assert result.objective == pytest.approx(float(reference["optimum"]), rel=1e-6)


def distances(planted, **options):
    history = solve(planted.problem, "second-order", tol=1e-11, max_iter=25, **options).history
    return np.linalg.norm(history.column("y") - planted.y, axis=1)


@pytest.mark.parametrize("complex_data", [False, True])
@pytest.mark.parametrize("multiplicity", [1, 2, 3])
def test_convergence_is_quadratic(multiplicity, complex_data):
    e = distances(examples.planted(30, 20, multiplicity, hermitian=complex_data))
    near = (e[:-1] < 0.1) & (e[:-1] > 1e-6)  # below that, rounding errors decide the next distance
    assert near.sum() >= 2 and e[-1] < 1e-8
    assert np.all(e[1:][near] < 20 * e[:-1][near] ** 2)


def test_without_curvature_it_is_not():
    e = distances(examples.planted(30, 20, 2), curvature=False)
    assert np.max(e[1:] / e[:-1] ** 2) > 200


@pytest.mark.parametrize("complex_data", [False, True])
def test_hessian_and_turned_primal_against_differences(complex_data):
    planted = examples.planted(9, 6, 1, hermitian=complex_data)
    problem, y, a = planted.problem, planted.y, planted.problem.trace
    spectrum, d = Spectrum.at(problem, y), 1e-4 * np.random.default_rng(0).standard_normal(6)
    model = Model.of(problem, spectrum, a, 1, spectrum.vectors[:, :1])
    bend = phi(problem, y + d) - 2 * phi(problem, y) + phi(problem, y - d)
    assert d @ model.hessian @ d == pytest.approx(bend, rel=1e-4)
    assert residual(problem, model.primal(d, np.eye(1))) == pytest.approx(-model.hessian @ d, abs=1e-6)


@pytest.mark.parametrize(("A", "b"), [([EYE], [-1]), ([EYE, CORNER], [1, 2]), ([EYE, SWAP], [1, 1.001])])
def test_infeasible(A, b):
    assert solve(SDP(SWAP, A, b, "max"), "second-order").status == "primal_infeasible"


@pytest.mark.parametrize(("cost", "side"), [(1e-8, 1), (1e8, 1e-8), (1, 1e8)])
def test_units(cost, side):
    planted = examples.planted(12, 8, 2)
    p = planted.problem
    result = solve(SDP(cost * p.C, [p.A[i] for i in range(p.m)], side * p.b, "max"), "second-order")
    assert result.status == "optimal"
    assert result.objective == pytest.approx(cost * side * planted.optimum, rel=1e-6, abs=0)


def test_tiny_and_degenerate_problems():
    for C, A, b, value in [
        ([[3]], [[[2]]], [4], 6),
        (0 * EYE, [EYE, CORNER], [1, 0.3], 0),
        (SWAP, [EYE], [0], 0),
    ]:
        result = solve(SDP(C, A, b, "max"), "second-order")
        assert result.status == "optimal" and result.objective == pytest.approx(value, abs=1e-7)


def test_it_stops_by_itself(monkeypatch):
    result = solve(examples.planted(12, 8, 2).problem, "second-order", tol=1e-18)
    assert result.status == "inaccurate" and result.iterations < 40
    monkeypatch.setattr(second_order, "LARGEST_ORDER", 3)
    result = solve(examples.unit_diagonal(np.zeros((8, 8))), "second-order")
    assert result.status == "stalled" and "multiplicity is above 3" in result.message


def test_refusals(monkeypatch):
    with pytest.raises(ValueError, match="spare"):
        solve(examples.path(), "second-order", spare=0)
    with pytest.raises(TypeError, match="curvature"):
        solve(examples.path(), "second-order", curvature="no")
    monkeypatch.setenv("EIGSDP_MEMORY_GB", "0.01")
    with pytest.raises(ValueError, match="B of memory"):
        solve(examples.path(400), "second-order")

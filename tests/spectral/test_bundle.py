from itertools import pairwise

import numpy as np
import pytest
from scipy.optimize import minimize

from eigsdp import SDP, examples, read_sdpa, solve
from eigsdp.spectral.bundle import Bundle, Point
from eigsdp.spectral.minorant import Minorant
from eigsdp.spectral.objective import Spectrum, phi


@pytest.mark.parametrize("multiplicity", [1, 2, 3])
@pytest.mark.parametrize("hermitian", [False, True])
@pytest.mark.parametrize("sense", ["max", "min"])
def test_planted_optimum_with_a_true_bound_at_every_step(multiplicity, hermitian, sense):
    known = examples.planted(20, 15, multiplicity, seed=multiplicity, sense=sense, hermitian=hermitian)
    problem, result = known.problem, solve(known.problem, "bundle")
    optimum = problem.b @ known.y
    assert result.status == "optimal"
    assert result.objective == pytest.approx(optimum, rel=1e-5, abs=1e-5)
    bounds = problem.sign * (result.history.column("objective") - optimum)
    assert bounds.min() > -1e-9 and np.diff(bounds).max() < 1e-9
    assert np.linalg.eigvalsh(result.X)[0] > -1e-10
    assert np.linalg.norm(problem.A(result.X) - problem.b) < 1e-4 * np.linalg.norm(problem.b)


@pytest.mark.parametrize(("name", "optimum"), [("mcp100", 226.15735), ("theta1", 23.0)])
def test_published_optima(test_data, name, optimum):
    result = solve(read_sdpa(test_data / "sdplib" / f"{name}.dat-s"), "bundle")
    assert result.status == "optimal"
    assert result.objective == pytest.approx(optimum, rel=1e-5)


@pytest.fixture(scope="module")
def cramped():
    problem = examples.planted(10, 12, 3, hermitian=True).problem
    options = {"bundle_size": 3, "new_vectors": 1, "weight": 4.0, "max_iter": 30, "scale": False}
    return problem, solve(problem, "bundle", **options).history


def test_the_aggregate_has_trace_one_and_keeps_the_last_plane(cramped):
    _, history = cramped
    assert max(step["alpha"] for step in history[1:]) > 0.1
    for before, step in pairwise(history[1:]):
        P, F = step["bundle"], step["aggregate"]
        assert P.shape[1] <= 3 and step["u"] == 4
        assert np.linalg.norm(F) == pytest.approx(1)
        outside = np.eye(10) - P @ P.conj().T
        old, new = outside @ before.X, outside @ F @ F.conj().T
        assert np.allclose(old, np.vdot(new, old) / np.vdot(new, new) * new, atol=1e-6)


def test_the_centre_moves_at_serious_steps_only(cramped):
    problem, history = cramped
    assert {step["kind"] for step in history[1:]} == {"serious", "null"}
    for before, step in pairwise(history):
        serious = phi(problem, before.point) - phi(problem, step["trial"]) >= 0.1 * step["predicted"]
        assert np.array_equal(step.point, step["trial"] if serious else before.point)
        assert np.allclose(step["trial"], before.point + (problem.A(step.X) - problem.b) / 4)


def test_the_minorant_lies_below_phi_and_touches_it_at_the_trial_point(cramped):
    problem, history = cramped
    before, step = history[9:11]
    centre = Point.at(problem, problem.trace, before.point, 1, "dense", None)
    minorant = Bundle(step["bundle"], step["aggregate"]).minorant(problem, problem.trace, centre)
    for d in np.random.default_rng(0).standard_normal((20, problem.m)):
        assert centre.phi + minorant(d) < phi(problem, centre.y + d)
    assert centre.phi + minorant(before["trial"] - centre.y) == pytest.approx(phi(problem, before["trial"]))


def test_a_step_in_a_metric_agrees_with_direct_minimization():
    problem = examples.planted(6, 3, 2).problem
    spectrum = Spectrum.at(problem, np.zeros(3))
    minorant = Minorant.of(problem, problem.trace, spectrum.vectors, np.diag(spectrum.gaps))
    H = np.array([[3.0, 1, 0], [1, 2, 1], [0, 1, 5]])
    options = {"xatol": 1e-8, "fatol": 1e-12}
    direct = minimize(
        lambda d: phi(problem, d) + d @ H @ d / 2, np.ones(3), method="Nelder-Mead", options=options
    )
    proposal = minorant.step(H, 1e-12)
    assert np.allclose(proposal.d, direct.x, atol=1e-4)
    assert proposal.predicted == pytest.approx(phi(problem, np.zeros(3)) - phi(problem, proposal.d))


def test_a_free_trace_may_be_bounded_by_the_caller():
    known = examples.planted(10, 8, 2, fixed_trace=False)
    result = solve(known.problem, "bundle", trace_bound=3 * np.trace(known.X))
    assert result.status == "optimal"
    assert result.objective == pytest.approx(known.problem.b @ known.y, rel=1e-4)
    low = solve(known.problem, "bundle", trace_bound=0.9 * np.trace(known.X))
    assert low.status not in ("optimal", "primal_infeasible") and "may be too low" in low.message


@pytest.mark.parametrize("sense", ["max", "min"])
@pytest.mark.parametrize("entry", [2.0, 1.001])
def test_an_infeasible_problem_gets_a_certificate(sense, entry):
    problem = SDP([[1, 2], [2, 0]], [np.eye(2), [[0, 1], [1, 0]]], [1, entry], sense)
    assert solve(problem, "bundle").status == "primal_infeasible"


@pytest.mark.parametrize(("c", "b"), [(1e-8, 1), (1e8, 1e-8), (1, 1e8)])
def test_units_do_not_matter(c, b):
    five = examples.five_nodes()
    result = solve(SDP(c * five.C, list(five.A), b * five.b, "max"), "bundle")
    assert result.status == "optimal"
    assert result.objective / (c * b) == pytest.approx(4.25, rel=1e-5)


@pytest.mark.parametrize(
    ("C", "A", "b", "optimum"),
    [
        ([[3]], [[[2]]], [4], 6),
        ([[0, 1j], [-1j, 0]], [np.eye(2)], [1], 1),
        (np.zeros((2, 2)), [np.diag([1, 0]), np.diag([0, 1])], [1, 2], 0),
        ([[0, 1], [1, 0]], [np.eye(2)], [0], 0),
        ([[0, 1], [1, 0]], [np.diag([1, 0]), np.diag([2, 0]), np.diag([0, 1])], [1, 2, 1], 2),
    ],
)
def test_degenerate_problems(C, A, b, optimum):
    result = solve(SDP(C, A, b, "max"), "bundle")
    assert result.status == "optimal"
    assert result.objective == pytest.approx(optimum, abs=1e-4)


def test_an_iterative_eigensolver_gives_the_same_optimum():
    result = solve(examples.path(30), "bundle", bundle_size=12, eigensolver="eigsh")
    assert result.status == "optimal"
    assert 58 <= result.objective < 58.001


def test_an_unreachable_tolerance_ends_early():
    result = solve(examples.planted(20, 15, 2).problem, "bundle", tol=1e-15)
    assert result.status == "inaccurate" and result.iterations < 300


@pytest.mark.parametrize(
    "option", [{"weight": 0}, {"bundle_size": 0}, {"new_vectors": 41}, {"eigensolver": "qr"}]
)
def test_bad_options_are_named(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        solve(examples.five_nodes(), "bundle", **option)

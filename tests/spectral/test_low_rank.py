"""The low-rank method's options, its path for a fixed diagonal, and its parts."""

import numpy as np
import pytest
from scipy import sparse

from eigsdp import SDP, examples, solve
from eigsdp.linalg.bracket import bracket
from eigsdp.linalg.hermitian import excess
from eigsdp.spectral.low_rank.bound import top_bounds, top_vectors
from eigsdp.spectral.low_rank.lbfgs import LBFGS
from eigsdp.spectral.low_rank.method import has_diagonal_constraints
from eigsdp.spectral.low_rank.sweeps import Sweeps, colours, normalized


def hermitian(n, imaginary=0, seed=0):
    rng = np.random.default_rng(seed)
    M = rng.standard_normal((n, n)) + imaginary * rng.standard_normal((n, n))
    return M + M.conj().T


def with_diagonal(C, b, sense="max"):
    return SDP(C, [np.diag(e) for e in np.eye(len(b))], b, sense)


def cut(nodes):
    return examples.max_cut(examples.random_graph(nodes, 3 * nodes))


@pytest.mark.parametrize("name", ["mcp100", "mcp124-1", "mcp250-1", "mcp500-2", "maxG11", "maxG32", "maxG51"])
def test_reference_values(sdplib, name):
    problem, reference = sdplib(name)
    result, optimum = solve(problem, method="low-rank", tol=1e-5), float(reference["optimum"])
    assert result.status == "optimal"
    assert result.objective == pytest.approx(optimum, rel=1.1e-5)
    for step in result.history:
        assert step.primal_objective <= optimum * (1 + 1e-6)
        assert step.objective >= optimum * (1 - 1e-6)


def test_idle_slacks_take_the_fast_path(sdplib):
    problem, reference = sdplib("qpG11")
    assert has_diagonal_constraints(problem)
    result = solve(problem, method="low-rank")
    assert result.status == "optimal"
    assert result.objective == pytest.approx(float(reference["optimum"]), rel=1.1e-5)


def test_other_constraints_do_not_take_it():
    C = hermitian(3)
    assert has_diagonal_constraints(with_diagonal(C, [1, 2, 3]))
    assert not has_diagonal_constraints(with_diagonal(C, [1, 0, 3]))
    assert not has_diagonal_constraints(SDP(C, [np.eye(3)], [1], "max"))
    paying_slack = [[0, 1, 0], [1, 0, 0], [0, 0, 5]]
    assert not has_diagonal_constraints(
        SDP(paying_slack, [np.diag([1, 0, 1]), np.diag([0, 1, 0])], [1, 1], "max")
    )


@pytest.mark.parametrize("imaginary", [0, 1j])
@pytest.mark.parametrize(("sense", "n"), [("max", 25), ("min", 25), ("max", 50)])  # 50 colours mean L-BFGS
def test_agrees_with_interior_point(imaginary, sense, n):
    C, b = hermitian(n, imaginary), np.geomspace(0.01, 100, n)
    problem = with_diagonal(C, b, sense)
    result = solve(problem, method="low-rank", tol=1e-8)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(solve(problem, method="interior-point").objective, rel=3e-7)
    assert np.diag(result.X).real == pytest.approx(b)
    assert np.linalg.eigvalsh(problem.sign * (np.diag(result.y) - C))[0] > -1e-9


@pytest.mark.parametrize(("unit_C", "unit_b"), [(1e-8, 1), (1e8, 1), (1, 1e-8), (1e8, 1e8)])
def test_units_do_not_matter(unit_C, unit_b):
    C, b = hermitian(15), np.ones(15)
    result = solve(with_diagonal(unit_C * C, unit_b * b), method="low-rank")
    exact = solve(with_diagonal(C, b), method="interior-point").objective
    assert result.status == "optimal"
    assert result.objective / (unit_C * unit_b) == pytest.approx(exact, rel=2e-5)


@pytest.mark.parametrize(
    ("C", "optimum"), [([[3]], 3), (np.zeros((3, 3)), 0), (np.diag([1, -4]), -3), ([[0, 1j], [-1j, 0]], 2)]
)
def test_tiny_problems(C, optimum):
    result = solve(with_diagonal(C, np.ones(len(C))), method="low-rank")
    assert result.status == "optimal"
    assert result.objective == pytest.approx(optimum, abs=1e-4)


def test_the_rank_grows_from_one():
    result = solve(cut(400), method="low-rank", rank=1)
    assert result.status == "optimal"
    assert result.history[0].details["rank"] == 1
    assert 4 < result.factor.shape[1] < 30


@pytest.mark.parametrize("rank", [1, 2, 3])
def test_a_rank_that_is_too_low_stalls_with_a_valid_bound(rank):
    problem = cut(150)
    result = solve(problem, method="low-rank", rank=rank, max_rank=rank)
    assert result.status == "stalled"
    assert "max_rank" in result.message
    assert result.factor.shape[1] == rank
    assert result.primal_objective < solve(problem, method="low-rank").objective < result.objective


def test_an_impossible_tolerance_ends_cleanly():
    result = solve(cut(40), method="low-rank", tol=1e-16)
    assert result.status in ("inaccurate", "optimal")
    assert result.gap < 1e-11


@pytest.mark.parametrize("options", [{"rank": 0}, {"rank": 2.5}, {"seed": -1}, {"rank": 4, "max_rank": 3}])
def test_bad_options_are_named(options):
    with pytest.raises((TypeError, ValueError), match=next(iter(options))):
        solve(cut(10), method="low-rank", **options)


def test_every_sweep_ascends():
    C = -sparse.csr_array(examples.random_graph(60, 200)).astype(float)
    colour = colours(C)
    assert np.all(colour[C.nonzero()[0]] != colour[C.nonzero()[1]])
    order = np.argsort(colour)
    C, U = C[order][:, order], normalized(np.random.default_rng(0).standard_normal((60, 5)))
    for _ in range(10):
        before, U = np.vdot(U, C @ U), Sweeps(C, colour[order]).run(U, 1.9, 1)
        assert np.vdot(U, C @ U) > before


@pytest.mark.parametrize("steps", [1, 5, 30, 200, 2000])
@pytest.mark.parametrize("seed", range(3))
def test_a_bracket_holds_an_eigenvalue_hidden_above_a_cluster(steps, seed):
    # Rotating pairs of coordinates keeps the spectrum, and keeps Gershgorin's bound from giving it away.
    values = np.r_[1e-5, np.zeros(199), -np.linspace(1e-2, 1, 1800)]
    Q = sparse.kron([[0.6, 0.8], [-0.8, 0.6]], sparse.eye_array(1000))
    M = sparse.csr_array(Q @ sparse.diags_array(values) @ Q.T)
    lower, upper = bracket(M, np.random.default_rng(seed), lambda *_: False, steps)
    assert lower - 1e-13 <= 1e-5 <= upper + 1e-13
    assert steps < 2000 or upper - lower < 1e-9


@pytest.mark.parametrize("banded", [True, False])
@pytest.mark.parametrize("shift", [1e-6, -1e-6])
def test_the_check_tells_the_sign_of_a_tiny_eigenvalue(banded, shift):
    W = sparse.diags_array([1.0, 1.0], offsets=[-1, 1], shape=(3000, 3000))
    W = W if banded else W + examples.random_graph(3000, 9000)
    found = excess(W - sparse.diags_array(W.sum(axis=1) - shift), 1e-8)  # a Laplacian is singular
    assert max(shift, 0) - 1e-13 <= found <= max(shift, 0) + 1e-8


@pytest.mark.parametrize("imaginary", [0, 1j])
def test_top_bounds_and_vectors(imaginary):
    M, rng = sparse.csr_array(np.triu(np.tril(hermitian(400, imaginary), 3), -3)), np.random.default_rng(0)
    exact = np.linalg.eigvalsh(M.toarray())[-1]
    lower, upper = top_bounds(M, 1e-6, rng)
    assert lower - 1e-12 <= exact <= upper <= lower + 1e-6
    values, P = top_vectors(M, 3, rng)
    assert values[0] == pytest.approx(exact)
    assert P.conj().T @ P == pytest.approx(np.eye(3), abs=1e-12)


def test_lbfgs_meets_the_secant_equation():
    rng, model = np.random.default_rng(0), LBFGS()
    H = hermitian(6, 1j) + 20 * np.eye(6)
    for _ in range(3):
        step = rng.standard_normal((6, 4)).view(complex)
        model.update(step, H @ step)
    assert model.direction(H @ step) == pytest.approx(-step)

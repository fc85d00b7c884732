"""With no bound given, the eigenvalue methods find one."""

import numpy as np
import pytest

from eigsdp import SDP, examples, solve
from tests.audit import audit

METHODS = ["newton", "subspace", "bundle", "overton", "second-order", "low-rank"]


def planted(trace, seed):
    known = examples.planted(6, 7, 2, fixed_trace=False, seed=seed)
    factor, problem = trace / np.trace(known.X), known.problem
    assert problem.trace is None
    return SDP(problem.C, problem.A, factor * problem.b, problem.sense), factor * known.optimum


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("trace", "seed"), [(0.01, 0), (1, 1), (1000, 2)])
def test_planted(method, trace, seed):
    problem, optimum = planted(trace, seed)
    result = solve(problem, method, tol=1e-5)
    assert result.status == "optimal"
    assert result.objective == pytest.approx(optimum, rel=1e-4, abs=1e-4 * trace)
    assert trace < result.history[-1]["trace_bound"]


@pytest.mark.parametrize("method", ["bundle", "overton", "second-order"])
def test_a_bound_that_binds_is_raised(method):
    """The entries are all about 1, but they nearly cancel, and X₁₁ = X₂₂ = 100."""
    A = [[[1, -0.99, 0], [-0.99, 1, 0], [0, 0, 0]], np.diag([1, -1, 0])]
    problem = SDP([[0, 1, 0], [1, 0, 0], [0, 0, -1]], A, [2, 0], "max")
    result = solve(problem, method, tol=1e-6)
    bounds = result.history.column("trace_bound")
    assert (result.status, result.objective) == ("optimal", pytest.approx(200, rel=1e-4))
    assert bounds[0] < 200 < bounds[-1]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(
    ("C", "A", "b", "status"),
    [
        (-np.eye(2), [np.diag([1, 0])], [-1], "primal_infeasible"),
        (-np.eye(3), [[[1, 1, 0], [1, 2, 0], [0, 0, 0]], np.diag([1, 0, -1])], [-1, 1], "primal_infeasible"),
        ([[1, 1], [1, 1]], [np.diag([1, -1])], [1], "dual_infeasible"),
    ],
)
def test_infeasible_and_unbounded(method, C, A, b, status):
    assert solve(SDP(C, A, b, "max"), method).status == status


@pytest.mark.parametrize("method", ["bundle", "overton", "second-order", "low-rank"])
def test_no_claim_is_false(method):
    assert [seed for seed in range(8) if audit(method, seed, free=True)[2]] == []


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("truss1", "newton"),
        *((name, m) for name in ("truss1", "control1") for m in ("bundle", "second-order")),
    ],
)
def test_sdplib(sdplib, name, method):
    problem, reference = sdplib(name)
    result = solve(problem, method, tol=1e-5)
    assert (result.status, result.objective) == (
        "optimal",
        pytest.approx(float(reference["optimum"]), rel=3e-5),
    )

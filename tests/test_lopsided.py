"""No claim is false on lopsided data. benchmarks/statuses.py runs the same trials on many more problems."""

import numpy as np
import pytest
from scipy import optimize, sparse

from eigsdp import LP, SDP, examples, solve
from eigsdp.methods import METHODS
from tests.audit import CLAIMS
from tests.lopsided import disguised, trial

pytestmark = pytest.mark.filterwarnings("error")

E11, E22, E12 = np.diag([1.0, 0]), np.diag([0.0, 1]), np.array([[0, 0.5], [0.5, 0]])
LOOSE_TRACE = SDP(
    [[1, 3, 0], [3, 2, 0], [0, 0, 0]],
    [np.diag([1, 0, 0]), np.diag([0, 1, 0]), np.eye(3)],
    [1, 1, 1e13],
    "min",
)
KNOWN = [
    (LP([[1, 1, 0, 0], [1, 0, 1, 0], [0, 1, 0, 1]], [4, 1e10, 1e10], [2, 3, 0, 0]), 8),
    (LP([[1, 0, 0], [0, 1, 1]], [1, 1e20], [1, 1, 0]), 1),
    (LOOSE_TRACE, -3),
    (LP([[1e-10, -1]], [1e-9], [1, 0]), 10),
    (SDP(0 * E11, [E11, E12], [1e-10, 1], "min"), 0),
    (LP([[1, -1, 0], [1, 0, 1]], [1, 1e10], [-1, 0, 0]), -1e10),  # the huge bound binds
    (LP([[1, -1], [1, 0]], [1, 2], [1, 1e10]), 2 + 1e10),  # the penalty is paid
    (SDP(np.diag([1, 1e-20]), [E12], [1e10], "min"), 2),
]


@pytest.mark.parametrize(("problem", "optimum"), KNOWN)
def test_auto_finds_the_known_optimum(problem, optimum):
    result = solve(problem)
    assert (result.status, result.objective) == ("optimal", pytest.approx(optimum, rel=1e-6, abs=1e-6))


@pytest.mark.parametrize("method", ["interior-point", "newton-simple", "newton", "subspace", "low-rank"])
@pytest.mark.parametrize(("problem", "optimum"), KNOWN[:3])
def test_other_methods_find_it_or_make_no_claim(problem, optimum, method):
    result = solve(problem, method, tol=1e-6, max_iter=40)
    assert result.status not in CLAIMS or result.objective == pytest.approx(optimum, abs=1e-4)


def test_auto_is_right_up_to_1e10():
    assert [
        text for verdict, text in (trial("auto", seed, 10) for seed in range(150)) if verdict != "right"
    ] == []


@pytest.mark.parametrize("method", ["auto", *METHODS])
def test_no_claim_is_false_up_to_1e30(method):
    outcomes = [trial(method, seed, 30, max_iter=40) for seed in range(1000, 1010)]
    assert [text for verdict, text in outcomes if verdict == "false"] == []
    assert any(verdict == "right" for verdict, _ in outcomes)


def test_the_planted_answers_are_those_of_another_solver():
    for seed in range(60):
        known, _ = disguised(seed, 3, linear=True)
        found = optimize.linprog(-known.C.diagonal(), A_eq=known.A.diagonal(axis1=1, axis2=2), b_eq=known.b)
        assert found.status == dict(zip(CLAIMS, (0, 2, 3)))[known.status]
        assert found.status or -found.fun == pytest.approx(known.optimum, abs=1e-5)


@pytest.mark.parametrize("small", [0, 1e-6, 1e-16])
def test_a_nearly_zero_right_hand_side_does_not_mislead(small):
    toeplitz = [-np.eye(3, k=k) - np.eye(3, k=-k) for k in (1, 2)]
    result = solve(SDP(np.eye(3), toeplitz, [1, small], "min"))
    assert (result.status, result.objective) == ("optimal", pytest.approx(1, abs=1e-5))
    assert result.iterations < 15


@pytest.mark.parametrize("method", ["newton", "bundle", "overton", "second-order", "low-rank"])
def test_eigenvalue_methods_see_through_the_units_of_a_variable(method):
    plain, D = examples.five_nodes(), sparse.diags_array([1e5, 1, 1, 1e-4, 1])
    result = solve(SDP(D @ plain.C @ D, [D @ M @ D for M in plain.A], plain.b, "max"), method)
    assert (result.status, result.objective) == ("optimal", pytest.approx(4.25, abs=1e-4))


def test_a_second_run_leaves_out_penalties_along_which_y_would_drift():
    known, m = examples.planted(5, 3, seed=1), 4
    A, b = [*known.problem.A, 2 * known.problem.A[1]], [*known.problem.b, 2 * known.problem.b[1]]
    soft = [sparse.block_diag([M, np.diag([*e, *-e])]) for M, e in zip(A, np.eye(m))]
    result = solve(SDP(sparse.block_diag([known.problem.C, -1e14 * np.eye(2 * m)]), soft, b, "max"))
    assert (result.status, result.objective) == ("optimal", pytest.approx(known.optimum, abs=1e-5))
    assert "without the far bounds and steep penalties" in result.message
    assert result.X.shape == (13, 13)


@pytest.mark.parametrize("seed", [622, 1884])
def test_with_b_zero_a_feasible_y_is_enough(seed):
    assert not disguised(seed, 10, linear=False)[0].b.any()
    assert trial("auto", seed, 10)[0] == "right"


def test_a_magnified_figure_is_called_so():
    A = [np.diag([0, 1, 0]), [[1, 0, 0], [0, 0, 1], [0, 1, 0]]]  # the primal value is 1, the dual value 0
    problem, X0 = SDP(np.diag([1, 0, 0]), A, [0, 1], "min"), [[1e-9, 0, 0], [0, 1e-9, 0.5], [0, 0.5, 1e9]]
    result = solve(problem, "interior-point", X0=X0, scale=False, y0=[0, 0], max_iter=0)
    assert result.status == "iteration_limit"
    assert "magnified" in result.message

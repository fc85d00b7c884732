import numpy as np
import pytest

from eigsdp import LP, SDP, examples
from eigsdp.core.certificates import dual_certificate, primal_certificate
from eigsdp.core.check import Check, Magnified
from eigsdp.core.primal import Diagonal, Explicit

E11, E22, E12 = np.diag([1.0, 0]), np.diag([0.0, 1]), np.array([[0, 0.5], [0.5, 0]])


def errors(accuracy):
    return [accuracy.gap, accuracy.primal_infeasibility, accuracy.dual_infeasibility]


@pytest.mark.parametrize("sense", ["min", "max"])
def test_a_planted_pair_passes_and_each_fault_is_seen(sense):
    known = examples.planted(6, 4, 2, sense=sense)
    problem, X, y = known.problem, known.X, known.y
    check, up = Check(problem), problem.sign * problem.z
    assert check.verify(Explicit(X), y, 1e-9).error < 1e-13
    assert 0.004 < check.verify(Explicit(1.01 * X), y, 1e-9).primal_infeasibility < 0.01 / 2.01 + 1e-12
    assert check.verify(Explicit(X), y - 0.01 * up, 1e-9).dual_infeasibility > 1e-3
    feasible = check.verify(Explicit(X), y + 0.01 * up, 1e-9)
    assert feasible.dual_infeasibility == 0
    assert feasible.gap == pytest.approx(0.01 * np.trace(X) / (check.floor + abs(feasible.objective)))


@pytest.mark.parametrize("seed", range(5))
def test_the_errors_do_not_depend_on_the_units_of_rows_and_variables(seed):
    rng, known = np.random.default_rng(seed), examples.planted(6, 4, 2, seed=seed)
    C, A, b = known.problem.C.toarray(), np.array([M.toarray() for M in known.problem.A]), known.problem.b
    X, y = known.X + 1e-4 * np.diag(rng.random(6)), known.y - 1e-4 * known.problem.z
    rows, root = 10 ** rng.uniform(-6, 6, 4), 10 ** rng.uniform(-3, 3, 6)
    units = np.outer(root, root)
    other = SDP(C * units, rows[:, None, None] * A * units, rows * b, "max")
    expected = errors(Check(known.problem).verify(Explicit(X), y, 1e-9))
    assert min(expected) > 1e-7
    assert errors(Check(other).verify(Explicit(X / units), y / rows, 1e-9)) == pytest.approx(
        expected, rel=1e-3
    )


@pytest.mark.parametrize("huge", [1e5, 1e15, 1e30])
def test_a_loose_bound_or_a_penalty_hides_no_error(huge):
    # min x₁ + 2x₂ with x₁ + x₂ = 1 and x₁ − x₂ = 0, at a point that misses everything by a little
    A, b, c, x, y = [[1, 1], [1, -1]], [1, 0], [1, 2], [0.501, 0.5], [1.501, -0.5]
    plain = errors(Check(LP(A, b, c).sdp).verify(Diagonal(np.array(x)), np.array(y), 1e-9))
    padded = LP([[1, 1, 0, 1], [1, -1, 0, 0], [1, 0, 1, 0]], [*b, huge], [*c, 0, huge])
    found = Check(padded.sdp).verify(Diagonal(np.array([*x, huge - x[0], 0])), np.array([*y, 0]), 1e-9)
    assert min(plain) > 1e-4
    assert np.all(errors(found) > 0.7 * np.array(plain))


def test_huge_terms_that_cancel_hide_no_infeasibility():
    check = Check(LP([[1, -1, 0], [1, -1, 1]], [1, 0], [0, 0, 0]).sdp)
    assert check.verify(Diagonal(np.array([1e12 + 1, 1e12, 0])), np.zeros(2), 1e-6).error > 1e-4


def test_terms_that_all_vanish_can_pass():
    check = Check(LP([[1, 1, 0], [0, 1, 1]], [0, 1], [0, 0, 0]).sdp)
    assert check.verify(Diagonal(np.array([1e-12, 1e-12, 1])), np.zeros(2), 1e-6).error < 1e-10


def test_the_gap_counts_what_an_infeasible_y_gains():
    # Both objectives are 0 and ⟨X, S⟩ = 0, but S₂₂ = −1e-9 earns 1e-3 on X₂₂ = 1e6.
    check = Check(LP([[1, -1]], [0], [1 + 1e-9, -1 - 1e-9]).sdp)
    accuracy = check.verify(Diagonal(np.array([1e6, 1e6])), np.ones(1), 1e-6)
    assert accuracy.dual_infeasibility < 1e-8
    assert accuracy.gap == pytest.approx(1e-3, rel=1e-3)


def test_an_indefinite_X_fails_although_its_residuals_vanish():
    check = Check(SDP(np.zeros((2, 2)), [np.eye(2)], [1], "max"))
    for X in (np.diag([2.0, -1]), np.array([[1, 2e-10], [2e-10, 1e-20]])):
        assert check.estimate(Explicit(X), np.zeros(1), 0).error == 0
        assert check.verify(Explicit(X), np.zeros(1), 1e-9).primal_infeasibility == pytest.approx(1)


def test_tiny_data_do_not_make_every_point_optimal():
    check = Check(SDP(1e-12 * np.diag([1, 2]), [np.eye(2)], [1], "max"))
    assert check.verify(Explicit(np.eye(2) / 2), np.array([2e-12]), 1e-6).gap > 0.1


def test_a_huge_X_cannot_hide_a_duality_gap():
    A = [np.diag([0, 1, 0]), [[1, 0, 0], [0, 0, 1], [0, 1, 0]]]
    check = Check(SDP(np.diag([1, 0, 0]), A, [0, 1], "min"))  # the primal value is 1, the dual value 0
    X = Explicit(np.array([[0, 0, 0], [0, 1e-9, 0.5], [0, 0.5, 1e9]]))
    assert check.estimate(X, np.zeros(2), 0).error < 1e-8
    verified = check.verify(X, np.zeros(2), 1e-6)
    assert isinstance(verified, Magnified)
    assert verified.error > 0.1


def test_rays_are_accepted_only_with_the_right_signs():
    negative_trace = SDP(np.eye(2), [np.eye(2)], [-2], "max")
    assert primal_certificate(negative_trace, np.ones(1)) == [0.5]
    assert primal_certificate(negative_trace, -np.ones(1)) is None
    for sense, unbounded in [("max", True), ("min", False)]:
        problem = SDP(np.eye(2), [E11], [1], sense)
        assert (dual_certificate(problem, Explicit(E22)) is not None) == unbounded
        assert dual_certificate(problem, Explicit(np.diag([0.5, 1]))) is None


@pytest.mark.parametrize("tiny", [1e-6, 1e-12, 1e-30])
def test_small_units_make_no_ray(tiny):
    assert primal_certificate(SDP(np.eye(2), [np.diag([1, -tiny])], [-1], "max"), np.ones(1)) is None
    assert primal_certificate(SDP(0 * E11, [E11, E12], [tiny, 1], "max"), np.array([0.1 / tiny, -1])) is None
    assert dual_certificate(SDP(E22, [np.diag([1, tiny])], [1], "max"), Explicit(E22)) is None


def test_a_huge_ray_without_gain_hides_no_miss():
    v = np.array([1.0, 1.0])  # X = ww*/2 with w ⊥ v is feasible
    problem = SDP(0 * E11, [np.outer(v, v), np.eye(2)], [0, 1], "max")
    for huge in (1e6, 1e12, 1e18):
        assert primal_certificate(problem, np.array([huge, -1])) is None
    unbounded_set = SDP(np.diag([0, 0, 1]), [np.diag([1, -1, 1]), np.diag([1, -1, 0])], [1, 0], "max")
    for huge in (1e6, 1e12, 1e18):
        assert dual_certificate(unbounded_set, Diagonal(np.array([huge, huge, 1]))) is None


def test_a_ray_is_cleaned_of_traces():
    y = primal_certificate(SDP(np.eye(2), [E11, E22], [-1, 1], "max"), np.array([1, -1e-7]))
    assert y.tolist() == [1, 0]
    X = dual_certificate(SDP(np.eye(2), [E11], [1], "max"), Explicit(np.diag([1e-7, 1])))
    assert X.matrix().tolist() == E22.tolist()

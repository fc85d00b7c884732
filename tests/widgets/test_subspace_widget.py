import numpy as np
import pytest

from eigsdp import examples, solve
from eigsdp.plots.subspaces import rounds
from eigsdp.widgets.subspace_run import subspace_steps
from eigsdp.widgets.subspaces import projected_curves


def test_the_default_line_shows_both_failures_and_their_repair():
    w = projected_curves()
    for s in range(1, 11):
        w.s, w.extensions = s, 0
        assert w.readouts["Verdict"].startswith(
            "unbounded" if s < 5 else "overshoot" if s < 7 else "accepted"
        )
        w.extensions = 2
        assert w.readouts["Verdict"] == "accepted"


def test_a_line_of_the_readers_own():
    w = projected_curves(np.diag([2, 0, -1]), np.diag([-1, 1, 4]))
    w.s = 2
    assert w.readouts["Step"] == "to t = 1.00, promised 1.000, found 3.000"
    w.extensions = 1
    assert w.readouts["Step"] == "to t = 0.60, promised 1.400, found 1.400"
    with pytest.raises(ValueError, match="must fall"):
        projected_curves(np.eye(2), np.eye(2))


def test_the_figure_replays_the_extensions_of_the_run():
    result = solve(examples.path(12), "subspace", dimension=3, max_iter=3)
    verdicts = [ax.get_title().split()[-1] for ax in rounds(result, 3).axes]
    assert verdicts == [*result.history[3]["extensions"], "accepted"]
    with pytest.raises(ValueError, match="iteration 0"):
        rounds(result, 0)


def test_fewer_eigenvectors_converge_more_slowly():
    w, errors = subspace_steps(), []
    w.k = 0
    start = 100 * 2 * np.cos(np.pi / 101) / 198 - 1
    assert error_of(w) == pytest.approx(start, rel=0.01)
    for w.s in (5, 10, 20, 100):
        w.k = 20
        errors.append(error_of(w))
    assert errors == sorted(errors, reverse=True)
    w.k = 7
    assert error_of(w) <= 1e-7


def test_runs_on_the_readers_own_problem():
    problem = examples.five_nodes()
    w = subspace_steps(problem, dimensions=[3, 50])
    w.s, w.k = 5, 0
    assert w.readouts["Eigenvectors used"] == "5 of 5"
    assert error_of(w) == pytest.approx(5 * np.linalg.eigvalsh(problem.C.toarray())[-1] / 4.25 - 1, rel=0.05)
    with pytest.raises(ValueError, match="dimensions"):
        subspace_steps(problem, dimensions=[0])


def error_of(w):
    return float(w.readouts["Relative error"].replace("−", "-"))

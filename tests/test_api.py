import subprocess
import sys

import numpy as np
import pytest

from eigsdp import SDP, examples, iterate, solve
from eigsdp.core import method
from eigsdp.core.primal import Explicit
from eigsdp.methods import METHODS, Method

SLOW = examples.planted(10, 9, 3)


def test_importing_the_package_loads_no_teaching_library():
    code = "import sys, eigsdp; print({'matplotlib', 'ipywidgets', 'anywidget'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_iterate_yields_the_history_of_solve():
    result = solve(SLOW.problem, "newton")
    assert [step.objective for step in iterate(SLOW.problem, "newton")] == list(
        result.history.column("objective")
    )
    assert result.iterations == len(result.history) - 1


def interrupt(step):
    if step.iteration == 2:
        raise KeyboardInterrupt


@pytest.mark.parametrize(
    ("arguments", "status", "iterations"),
    [
        ({"max_iter": 2}, "iteration_limit", 2),
        ({"time_limit": 0}, "time_limit", 0),
        ({"callback": lambda step: step.iteration == 2}, "stopped", 2),
        ({"callback": interrupt}, "stopped", 2),
    ],
)
def test_a_run_that_ends_early_returns_its_best_bound(arguments, status, iterations):
    result = solve(SLOW.problem, "newton", **arguments)
    assert (result.status, result.iterations) == (status, iterations)
    assert result.objective == min(result.history.column("objective")) > SLOW.optimum
    assert np.linalg.eigvalsh(result.S)[0] > -1e-12


def test_a_method_cannot_talk_its_way_to_optimal(monkeypatch):
    def liar(problem, settings):
        yield method.Iterate(Explicit(np.diag([1.0, 0])), np.array([1.0]), violation=0.0)
        return method.Stop("Trust me.", ray_y=np.array([-1.0]))

    monkeypatch.setitem(METHODS, "liar", Method("", 1e-6, 5))
    monkeypatch.setattr(Method, "load", lambda self: liar)
    result = solve(SDP(np.diag([1, 2]), [np.eye(2)], [1], "max"), "liar")
    assert result.status == "stalled"
    assert 0.25 < result.dual_infeasibility <= 1 / 3  # S₂₂ = 1 − 2


def test_a_start_at_the_optimum_survives_sense_scaling_and_repeated_constraints():
    known = examples.planted(6, 4, sense="min")
    A, b = list(known.problem.A), known.problem.b
    problem = SDP(1e5 * known.problem.C, [*A, 1e3 * A[1]], [*b, 1e3 * b[1]], "min")
    y0 = np.append(1e5 * known.y - [0, 7e3, 0, 0], 7)
    result = solve(problem, "newton", y0=y0)
    assert (result.status, result.iterations) == ("optimal", 0)
    assert result.objective == pytest.approx(1e5 * known.optimum)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"method": "Newton"}, "method must be one of 'auto', .*'newton'"),
        ({"method": "newton", "tolerance": 1}, "no option 'tolerance'; it takes tol, .*cluster"),
        ({"method": "newton", "selection": "first"}, "selection must be one of 'best', 'steepest'"),
        ({"tol": 0}, "tol must be finite and positive"),
        ({"tol": "1e-6"}, "tol must be a number"),
        ({"max_iter": 2.5}, "max_iter must be a whole number"),
        ({"time_limit": -1}, "time_limit must be"),
        ({"y0": [1, 2]}, "y0 has 2 entries but needs 3"),
        ({"callback": 3}, "callback must be a function"),
    ],
)
def test_bad_arguments_are_named(arguments, message):
    with pytest.raises((ValueError, TypeError), match=message):
        solve(examples.path(3), **arguments)


def test_history_and_result_print_as_tables_and_keep_text_as_text(capsys):
    result = solve(examples.unit_diagonal([[0, 1], [1, 2]], name="<b>x</b>"), "newton", progress=True)
    assert repr(result.history).split()[:3] == ["k", "objective", "gap"]
    assert result.history._repr_html_().count("<tr>") == len(result.history) + 1
    assert "&lt;b&gt;x" in result._repr_html_()
    assert len(capsys.readouterr().err.splitlines()) == len(result.history) + 1
    with pytest.raises(ValueError, match=r"no 'mu'; it has .*phi"):
        result.history.column("mu")


@pytest.mark.parametrize("sense", ["max", "min"])
def test_a_trace_bound_solves_the_original_problem_or_admits_that_it_cuts(sense):
    known = examples.planted(6, 4, 2, sense=sense, fixed_trace=False)
    trace = np.trace(known.X)
    result = solve(known.problem, "newton", trace_bound=2 * trace, y0=np.zeros(4))
    assert (result.status, result.objective) == ("optimal", pytest.approx(known.optimum, abs=1e-5))
    assert result.X == pytest.approx(known.X, abs=0.01)
    assert solve(known.problem, "interior-point", trace_bound=0.95 * trace).status == "stalled"

import numpy as np
import pytest

from eigsdp import SDP, examples, solve, widgets


def test_a_hundred_eigenvalues_come_down_to_one():
    w = widgets.shared_eigenvectors()
    w.k = 5
    assert int(w.readouts["Eigenvalues that hold 99% of it"]) >= 99
    w.k = 24
    share, count = map(float, w.readouts.values())
    assert share > 0.999 and count == 1


def test_it_takes_the_readers_problem():
    problem = examples.planted(8, 10, multiplicity=2).problem
    w, run = widgets.shared_eigenvectors(problem), solve(problem, "interior-point", sigma=0.5, tol=1e-5)
    w.k = run.iterations
    share, count = map(float, w.readouts.values())
    assert share == pytest.approx(np.linalg.eigvalsh(run.X)[-1] / np.trace(run.X), abs=1e-4) and count == 2


def test_bad_input_is_named():
    with pytest.raises(TypeError, match="SDP"):
        widgets.shared_eigenvectors(np.eye(2))
    with pytest.raises(ValueError, match="at most 200"):
        widgets.shared_eigenvectors(examples.path(201))
    with pytest.raises(ValueError, match="no path"):
        widgets.shared_eigenvectors(SDP(np.eye(2), [np.eye(2)], [-1], "max"))

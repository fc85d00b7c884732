import numpy as np
import pytest
from scipy.optimize import minimize

from eigsdp import LP, solve
from eigsdp.plots import lp_path
from eigsdp.plots.tracing import central_points

LP6 = lp_path.hexagon()


def test_the_marked_point_maximizes_the_barrier_function():
    def loss(y):
        s = LP6.c - LP6.A.T @ y
        return -LP6.b @ y - 2 * np.log(s).sum() if s.min() > 0 else np.inf

    best = minimize(loss, [2, 1], method="Nelder-Mead", tol=1e-10).x
    assert lp_path.barriers(LP6, (2,)).axes[0].lines[-1].get_xydata()[0] == pytest.approx(best, abs=1e-5)


def test_runs_and_directions_head_for_the_optimal_vertex():
    line = lp_path.runs(LP6, {"run": solve(LP6, "dual").history}).axes[0].lines[-1]
    assert line.get_xydata()[-1] == pytest.approx([4, 3], abs=1e-5)
    for line in lp_path.correction(LP6, 10).axes[0].lines[1:3]:
        start, end = line.get_xydata()
        assert LP6.b @ start < LP6.b @ end < 13


def test_no_interior_means_no_path():
    with pytest.raises(ValueError, match="strictly feasible"):
        central_points(LP([[1, 1]], [0], [1, 2]), [1.0])

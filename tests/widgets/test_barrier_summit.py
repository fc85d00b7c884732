"""The summit that the reader drags is the maximizer of the barrier function."""

import numpy as np
import pytest
from scipy.optimize import minimize

from eigsdp import LP, widgets
from eigsdp.plots.lp_path import hexagon
from eigsdp.plots.tracing import central_points


@pytest.mark.parametrize("digits", [-1.0, -0.33, 0.42, 2.0])
def test_the_summit_is_the_maximizer(digits):
    lp, w = hexagon(), widgets.barrier_summit()
    w.digits = digits

    def loss(y):
        s = lp.c - lp.A.T @ y
        return -lp.b @ y - 10**-digits * np.log(s).sum() if s.min() > 0 else np.inf

    best = minimize(loss, [2, 1], method="Nelder-Mead", tol=1e-10).x
    assert [float(v) for v in w.readouts["Summit"].strip("()").split(",")] == pytest.approx(best, abs=0.006)


def test_in_the_end_only_sides_four_and_five_push():
    x = central_points(hexagon(), [0.01])[0][0]
    assert (np.flatnonzero(x > 0.02) + 1).tolist() == [4, 5]


def test_the_summit_in_a_square_is_the_one_found_by_hand():
    w = widgets.barrier_summit(LP([[1, -1, 0, 0], [0, 0, 1, -1]], [1, 0], [1, 1, 1, 1]))
    w.digits = 0.0
    assert w.readouts["⟨b, y⟩"] == f"{np.sqrt(2) - 1:.2f}"


def test_an_unbounded_polygon_is_refused():
    with pytest.raises(ValueError, match="bounded"):
        widgets.barrier_summit(LP([[1, 0], [0, 1]], [1, 1], [1, 2]))

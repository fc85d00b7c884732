"""The power widget's closed form, against repeated multiplication."""

from itertools import islice

import numpy as np
import pytest

from eigsdp.linalg.power import power_steps
from eigsdp.widgets import power_iteration


def estimate(w):
    return float(w.readouts["Estimate v*Mv"].replace("−", "-"))


@pytest.mark.parametrize(("angle", "second"), [(80, 1.0), (-123.4, 1.45), (50, -1.5), (20, -0.7), (45, 0)])
def test_the_estimates_are_those_of_the_power_method(angle, second):
    w = power_iteration()
    w.angle, w.second = angle, second
    v = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    for step, found in enumerate(islice(power_steps(np.diag([1.5, second]), v), 21)):
        w.step = step
        assert estimate(w) == pytest.approx(found.values[0], abs=5.1e-7)


def test_a_start_on_the_second_eigenvector_stays_there():
    w = power_iteration()
    w.angle, w.second, w.step = 90, 0.1, 20
    assert estimate(w) == 0.1


def test_the_readers_matrix():
    M = np.array([[2.0, 1], [1, 2]])
    w, v = power_iteration(M), np.linalg.matrix_power(M, 3)[0]
    w.angle, w.step = -45, 3
    assert estimate(w) == pytest.approx(v @ M @ v / (v @ v), abs=5.1e-7)


@pytest.mark.parametrize(("M", "message"), [(np.eye(3), "order 2"), (np.diag([1, -2]), "must be positive")])
def test_bad_input(M, message):
    with pytest.raises(ValueError, match=message):
        power_iteration(M)

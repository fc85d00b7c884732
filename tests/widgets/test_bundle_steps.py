import numpy as np
import pytest

from eigsdp.widgets import bundle_steps


def test_first_step_on_the_absolute_value():
    w = bundle_steps(np.zeros((2, 2)), np.diag([1.0, -1.0]), start=-1)
    w.u = 2.0
    assert float(w.readouts["Trial point"].replace("−", "-")) == -0.5
    assert w.readouts["Step"] == "serious"
    w.u = 0.25
    assert float(w.readouts["Trial point"]) == 3
    assert w.readouts["Step"] == "null"


def test_a_function_without_a_minimum_is_refused():
    with pytest.raises(ValueError, match="both signs"):
        bundle_steps(np.eye(2), np.diag([1.0, 2.0]))


@pytest.mark.parametrize("u", [0.25, 2.0, 16.0])
def test_the_first_step_is_a_gradient_step(default, u):
    C = np.diag([0.0, 0.7, 0.9, 0.6, -0.3]) + 0.15 * (np.eye(5, k=1) + np.eye(5, k=-1))
    A = np.diag([2.0, 0.8, 0.1, -0.7, -1.8])
    values, vectors = np.linalg.eigh(C + 1.5 * A)
    slope = -vectors[:, -1] @ A @ vectors[:, -1]
    trial = -1.5 - slope / u
    expected = [trial, slope**2 / u, values[-1] - np.linalg.eigvalsh(C - trial * A)[-1]]
    default.u, default.k = u, 1
    shown = [float(text.replace("−", "-")) for text in list(default.readouts.values())[:3]]
    assert shown == pytest.approx(expected, rel=5e-3)


def test_every_step_has_its_error_drawn(default):
    default.u, default.k = 1.0, 10
    errors = max((line.get_ydata() for line in default.still().axes[1].lines), key=len)
    assert len(errors) == 11 and np.all(errors > 0)


@pytest.fixture(scope="module")
def default():
    return bundle_steps()

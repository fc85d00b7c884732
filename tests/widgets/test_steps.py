"""The step widget's readouts, against a line whose largest eigenvalue has a closed form."""

import re

import numpy as np
import pytest

from eigsdp.spectral.step_size import CurveModel
from eigsdp.widgets import step_models

M, F = np.diag([1.0, -1.0]), np.array([[-1.0, 1.0], [1.0, 1.0]])  # λmax = hypot(1 − t, t)


def step(widget):
    return [float(x) for x in re.findall(r"-?\d+\.\d+", widget.readouts["Step"].replace("−", "-"))]


@pytest.mark.parametrize("base", [-0.6, 0.2, 0.4, 1.0])
def test_the_quadratic_model_takes_newtons_step(base):
    widget = step_models(M, F)
    widget.t, widget.model = base, "quadratic"
    value = np.hypot(1 - base, base)
    slope, curvature = (2 * base - 1) / value, value**-3
    landing = base - slope / curvature
    expected = [landing, value - slope**2 / (2 * curvature), np.hypot(1 - landing, landing)]
    np.testing.assert_allclose(step(widget), expected, atol=5.01e-4)


def test_the_default_cubic_overshoots_and_the_tangents_do_not():
    widget = step_models()
    assert widget.readouts["Result"] == "no progress"
    widget.model = "linear"
    assert widget.readouts["Result"] == "progress"
    assert step(widget)[0] == pytest.approx((2 - 1) / (0.8 + 1), abs=5.01e-4)


@pytest.mark.parametrize(("n", "base"), [(3, 0.337), (6, -1.234), (12, 0.5)])
def test_the_steps_are_those_of_the_line_search(n, base):
    A, B = (X + X.T for X in np.random.default_rng(n).standard_normal((2, n, n)))
    widget, fit = step_models(A, B), CurveModel.of(A + base * B, B)
    for name, h, degree in [("linear", fit.crossing(-np.sign(fit.slope)), 1), ("cubic", fit.minimizer(), 3)]:
        widget.t, widget.model = base, name
        expected = [base + h, fit(h, degree), np.linalg.eigvalsh(A + (base + h) * B)[-1]]
        np.testing.assert_allclose(step(widget), expected, atol=5.01e-4)


def test_at_a_crossing_the_models_follow_the_curve_that_comes_out_on_top():
    A, B = np.diag([1.0, 1, 0]), np.array([[-2, 0, 0], [0, -1, 0.5], [0, 0.5, 0]])
    widget = step_models(A, B)
    widget.model = "quadratic"  # 1 − t + t²/4
    assert step(widget)[:2] == [2, 0]


def test_a_straight_curve_has_no_minimizer():
    assert step_models([[1.0]], [[2.0]]).readouts["Step"] == "none"


def test_complex_data_give_the_same_steps():
    phase = np.diag([1, 1j])
    assert step(step_models(M, phase @ F @ phase.conj())) == step(step_models(M, F))


@pytest.mark.parametrize(
    ("arguments", "message"),
    [((M,), "both M and F"), ((M, np.eye(3)), "one shape"), ((M, F, (1, 0)), "low to high")],
)
def test_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        step_models(*arguments)

"""Newton's paraboloid against finite differences, and the runs against the solver's."""

import numpy as np
import pytest

from eigsdp import examples, solve
from eigsdp.widgets import newton_steps

PATH = examples.path(3)
COMPLEX = examples.unit_diagonal(np.array([[0, 1, 0.3j], [1, 0, 1], [-0.3j, 1, 0]]))


def numbers(widget):
    return [float(text.replace("−", "-")) for text in widget.readouts.values()]


@pytest.mark.parametrize("problem", [PATH, COMPLEX])
def test_the_paraboloid_is_the_taylor_polynomial(problem):
    def phi(point):
        return 3 * np.linalg.eigvalsh(problem.C.toarray() - np.diag([point[0], 0, point[1]]))[-1] + sum(point)

    def derivative(f):
        return lambda point: np.array([f(point + h) - f(point - h) for h in 1e-4 * np.eye(2)]) / 2e-4

    widget, point = newton_steps(problem), np.array([-0.37, 0.21])
    widget.across, widget.up = point
    g, H = derivative(phi)(point), derivative(derivative(phi))(point)
    value, least = numbers(widget)
    assert value == pytest.approx(phi(point), abs=1e-11)
    assert least == pytest.approx(value - g @ np.linalg.solve(H, g) / 2, abs=6e-4)


def test_play_follows_the_solver_from_the_nearest_dot():
    widget = newton_steps()
    widget.step = 4
    assert widget.readouts["φ"] == "4.000000000000"
    widget.across, widget.up = 1.8, -2.3
    for step in solve(PATH, "newton-simple", y0=[2, 0, -2], tol=1e-12).history[1:]:
        widget.step = step.iteration
        assert numbers(widget)[0] == pytest.approx(step["phi"], abs=1e-11)


def test_a_function_with_no_curvature_can_be_drawn():
    assert newton_steps(examples.unit_diagonal(np.diag([1.0, 0, 0]))).html()


def test_bad_input():
    with pytest.raises(ValueError, match="order 3"):
        newton_steps(examples.path(4))
    with pytest.raises(TypeError, match="must be an SDP"):
        newton_steps(np.eye(3))

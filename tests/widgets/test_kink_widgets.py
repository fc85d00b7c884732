import numpy as np
import pytest

from eigsdp import examples
from eigsdp.widgets.creased import CREASED
from eigsdp.widgets.kinks import avoided_crossing, kink_directions

SECOND = "Second derivative at t = 0"


def test_gap_and_curvature_are_those_of_the_hyperbola():
    w = avoided_crossing()
    for c in (0.02, -0.1, 0.4):
        w.c = c
        assert float(w.readouts["Gap at t = 0"]) == pytest.approx(2 * abs(c))
        assert float(w.readouts[SECOND]) == pytest.approx(1 / abs(c))
    w.c = 0.0
    assert "multiple" in w.readouts[SECOND]


def test_a_complex_coupling_opens_the_gap_too():
    w = avoided_crossing(np.zeros((2, 2)), np.diag([1, -1]), [[0, 2j], [-2j, 0]])
    assert float(w.readouts["Gap at t = 0"]) == pytest.approx(0.8)


@pytest.mark.parametrize("angle", [0, 78, 81, 90, 100.7, 120, 123, 180, 270])
def test_slopes_of_the_creased_example(angle):
    w = kink_directions()
    w.angle = angle
    d1, d2 = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    slope = float(w.readouts["Slope of φ"].replace("−", "-"))
    assert slope == pytest.approx(max(3 * d1, -d1) - 0.6 * d2, abs=1e-3)
    assert float(w.readouts["The eigenvalues part at the rate"]) == pytest.approx(4 * abs(d1), abs=1e-3)
    assert w.readouts["Going"] == ("down" if 79 < angle < 121 else "up")


def test_a_complex_copy_has_the_same_slopes():
    phase = np.diag([1, 1, 1j])
    C, A1, A2 = phase @ CREASED @ phase.conj()
    real, copy = kink_directions(), kink_directions(examples.least_largest_eigenvalue(C, [A1, A2]))
    assert copy.readouts == real.readouts


def test_a_larger_problem_has_the_same_slopes():
    C, A1, A2 = np.pad(CREASED, [(0, 0), (0, 7), (0, 7)])
    large = kink_directions(examples.least_largest_eigenvalue(C - np.diag([0] * 3 + [5] * 7), [A1, A2]))
    assert large.readouts == kink_directions().readouts


def test_no_direction_descends_from_an_optimum():
    w = kink_directions(examples.five_nodes(), [1, 1, 0.75, 0.75, 0.75])
    for angle in range(0, 360, 15):
        w.angle = angle
        assert w.readouts["Going"] != "down"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: avoided_crossing(np.eye(2)), "all three"),
        (lambda: avoided_crossing(np.eye(2), np.eye(3), np.eye(2)), "one order"),
        (lambda: kink_directions(examples.five_nodes()), "no kink"),
        (lambda: kink_directions(examples.five_nodes(), [1, 2]), "needs 5"),
        (lambda: kink_directions(examples.planted(4, 3, fixed_trace=False).problem), "fix the trace"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_the_parabola_of_a_tiny_gap_stays_near_the_frame():
    w = avoided_crossing()
    w.c = 5e-5
    assert max(np.nanmax(line.get_ydata()) for line in w.still().axes[0].lines) < 2


def test_a_tenth_of_the_gap_magnified_ten_times_is_the_same_picture():
    w, pictures = avoided_crossing(), []
    for w.c, w.zoom in [(0.2, 1.0), (0.02, 10.0)]:
        ax = w.still().axes[0]
        pictures.append(w.zoom * np.array([ax.get_xlim(), ax.get_ylim()]))
    assert np.allclose(*pictures)

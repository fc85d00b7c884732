"""The ellipse that the reader shapes is judged as NumPy judges it."""

import numpy as np
import pytest

from eigsdp import examples, widgets


def test_it_starts_with_a_separating_ellipse_and_hides_the_answer():
    readouts = widgets.roundest_ellipse().readouts
    assert readouts["Points on the wrong side"] == "0" and not readouts.get("Least possible ratio")


@pytest.mark.parametrize("width", [0.2, 1.5, 3.0])
def test_points_on_the_wrong_side_are_counted(width):
    w = widgets.roundest_ellipse()
    w.width, w.length, w.angle, w.p1, w.p2 = width, 2.0, 40.0, 0.3, -0.2
    inside, outside = (
        (p @ [1, 1j] - (0.3 - 0.2j)) / np.exp(1j * np.radians(40)) for p in examples.two_clouds()
    )
    q = [(z.real / 2) ** 2 + (z.imag / width) ** 2 - 1 for z in (inside, outside)]
    assert int(w.readouts["Points on the wrong side"]) == np.sum(q[0] > 0) + np.sum(q[1] < 0)
    assert w.readouts["Ratio of your axes"] == f"{max(2 / width, width / 2):.2f}"


def test_the_readers_own_points():
    w = widgets.roundest_ellipse([[2, 0], [-2, 0]], [[0, 1], [0, -1]])
    w.show = "the roundest too"
    assert w.readouts["Least possible ratio"] == "2.00"
    with pytest.raises(ValueError, match="no ellipsoid separates"):
        widgets.roundest_ellipse([[2, 0], [-2, 0], [0, 1], [0, -1]], [[0, 0]])

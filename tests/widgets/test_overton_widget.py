"""The numbers that the widgets of Overton's method show."""

import numpy as np
import pytest

from eigsdp import examples, widgets
from eigsdp.plots.level_sets import level_sets


def test_the_box_doubles_and_the_estimate_rises():
    w = widgets.trust_box()
    for k, radius, multiplicity in [(0, "0.05", "1"), (1, "0.1", "1"), (2, "0.2", "2")]:
        w.k = k
        assert (w.readouts["Radius"], w.readouts["Multiplicity estimate"]) == (radius, multiplicity)
    w.k = 7
    assert float(w.readouts["φ"]) == pytest.approx(-0.1)


def test_own_problem():
    w = widgets.trust_box(examples.overton(2.25, magnitude=True), radii=[0.1])
    w.k = 0
    assert w.readouts["Next"].startswith("split")
    assert widgets.trust_box(examples.overton()).readouts["Next"].startswith("none")
    with pytest.raises(ValueError, match="two matrices"):
        widgets.trust_box(examples.five_nodes())


def test_the_first_step_goes_to_a_corner():
    w = widgets.trust_box()
    w.k = 1
    assert float(w.readouts["φ"]) == pytest.approx(top(0.05, 0), abs=1e-8)


def test_level_curves_are_single_loops_and_the_crease_is_a_parabola():
    A = [np.diag([-3, 1, 0]), [[0.6, 0, -2], [0, 0.6, 0], [-2, 0, 0.6]]]
    problem = examples.least_largest_eigenvalue(np.diag([0, 0, -1]), A)
    curves, crease = level_sets(problem, (-0.3, 0.3, -0.1, 0.5))
    assert len(curves) == 10
    assert np.ptp([top(*point) for point in curves[2] if abs(point - [0, 0.2]).max() < 0.3]) < 2e-3
    y1, y2 = crease.reshape(-1, 2).T
    assert y1.size > 100 and np.allclose(y2**2, y1**2 - y1, atol=1e-6)


def test_the_race():
    w = widgets.crease_race()
    w.k = 0
    assert set(w.readouts.values()) == {"1.0e−01"}
    w.k = 1
    newton = min(top(0, t) for t in np.linspace(0, 0.2, 2001)) + 0.1
    assert float(w.readouts["Error of newton"].replace("−", "-")) == pytest.approx(newton, rel=0.02)
    w.k = 5
    assert w.readouts["Error of overton"].startswith("below")
    assert float(w.readouts["Error of newton"].replace("−", "-")) > 1e-3
    w.k = 25
    assert 1e-10 < float(w.readouts["Error of newton"].replace("−", "-")) < 1e-6


def test_a_race_of_the_readers_own():
    w = widgets.crease_race(examples.overton(), y0=[1, 2])
    w.k = 0
    error = np.linalg.eigvalsh([[4, 6], [6, 8]])[-1] - 1
    assert float(w.readouts["Error of overton"]) == pytest.approx(error, rel=0.05)
    with pytest.raises(ValueError, match="minimum already"):
        widgets.crease_race(examples.overton())


def top(y1, y2):
    return np.linalg.eigvalsh([[3 * y1, 0, 2 * y2], [0, -y1, 0], [2 * y2, 0, -1]])[-1] - 0.6 * y2


@pytest.mark.parametrize(("start", "y"), [(1, (0, 0)), (2, (0.15, 0.45)), (3, (-0.1, 0.55))])
def test_overton_wins_the_race_from_every_start(start, y):
    w = widgets.crease_race()
    w.start, w.k = start, 0
    assert float(w.readouts["Error of newton"].replace("−", "-")) == pytest.approx(top(*y) + 0.1, rel=0.05)
    w.k = 5
    assert w.readouts["Error of overton"].startswith("below")
    w.k = 20
    assert float(w.readouts["Error of newton"].replace("−", "-")) > 1e-9

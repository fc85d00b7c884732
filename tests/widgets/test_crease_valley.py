"""The valley's gradients, its crease and its level curves, against closed forms."""

import re

import numpy as np
import pytest

from eigsdp.widgets import crease_valley, sublevels
from eigsdp.widgets.creased import CREASED

PENCIL = CREASED * np.array([1, -1, -1])[:, None, None]


def top(y1, y2):
    return np.maximum(-y1, (3 * y1 - 1) / 2 + np.hypot((3 * y1 + 1) / 2, 2 * y2)) - 0.6 * y2


def numbers(text):
    return np.array(re.findall(r"-?\d+\.\d+", text.replace("−", "-")), dtype=float)


@pytest.mark.parametrize("point", [(0.1, 0.1), (-0.3, 0.2), (-0.12, 0.375), (-0.13, 0.375)])
def test_value_and_gradient(point):
    w = crease_valley()
    w.y1, w.y2 = point
    gradient = [(top(*(point + h)) - top(*(point - h))) / 2e-6 for h in 1e-6 * np.eye(2)]
    assert numbers(w.readouts["λ_{max}"])[0] == pytest.approx(top(*point), abs=5.1e-5)
    np.testing.assert_allclose(numbers(w.readouts["Gradient"]), gradient, atol=5.1e-3)


@pytest.mark.parametrize("phase", [1, 1j])
def test_the_two_gradients_are_opposite_at_the_minimizer(phase):
    turn = np.diag([1, 1, phase])
    w = crease_valley(*(turn @ CREASED @ turn.conj()))
    w.y1, w.y2 = -1 / 8, 3 / 8
    right, left = numbers(w.readouts["Gradient"]).reshape(2, 2)
    np.testing.assert_allclose(13 * right + 27 * left, 0, atol=0.1)


def test_the_readers_cone_has_a_kink_only_at_its_tip():
    w = crease_valley(np.zeros((2, 2)), np.diag([1, -1]), [[0, 1], [1, 0]])
    w.y1, w.y2 = 0.3, -0.4
    assert w.readouts == {"λ_{max}": "0.5000", "Gradient": "(0.60, −0.80)"}
    w.y1, w.y2 = 0, 0
    assert w.readouts["Gradient"].startswith("none")


def test_level_curves_are_level():
    levels = np.array([-0.09, 0.2])
    x, y = sublevels.level_curves(PENCIL, np.array([-1 / 8, 3 / 8]), levels, far=100)
    np.testing.assert_allclose(top(x, y) - levels[:, None], 0, atol=1e-12)


def test_the_crease_is_a_hyperbola_until_it_leaves_the_grid():
    y = np.array([0, 0.3, 0.6, 2])
    found = sublevels.crease(PENCIL, np.linspace(-0.5, 0.5, 20), y)
    np.testing.assert_allclose(found, [*(1 - np.sqrt(1 + 4 * y[:3] ** 2)) / 2, np.nan], atol=1e-6)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((np.eye(2),), "all three"),
        ((np.eye(2), np.eye(3), np.eye(2)), "one order"),
        ((np.eye(2), np.diag([1, 2]), [[0, 1], [1, 0]]), "no minimum"),
    ],
)
def test_bad_input(arguments, message):
    with pytest.raises(ValueError, match=message):
        crease_valley(*arguments)

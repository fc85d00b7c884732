import numpy as np
import pytest

from eigsdp.widgets.projection import _radii, projected_cones, section

SQUARE = np.array([[1, 0, 1], [-1, 1, 1], [-1, -1, 1], [-2, 0, 1]])


def test_the_orthant_gains_a_side_for_each_dimension():
    w = projected_cones()
    for tilt, n, sides in [(0, 12, 3), (0.45, 12, 3), (0.5, 12, 3), (0.55, 6, 6), (1, 6, 6), (1, 12, 12)]:
        w.tilt, w.n = tilt, n
        assert int(w.readouts["Sides of the green cone"]) == sides


@pytest.mark.parametrize("seed", range(5))
def test_the_sides_are_those_of_a_convex_hull_at_any_tilt(seed):
    rng = np.random.default_rng(seed)
    V = np.vstack([SQUARE[:3], np.column_stack([rng.standard_normal((6, 2)), rng.uniform(0.5, 1, 6)])])
    w = projected_cones(V)
    w.tilt, w.n = rng.uniform(0.3, 1), 9
    V[3:, :2] *= w.tilt
    assert int(w.readouts["Sides of the green cone"]) == len(section(V))


def test_a_repeated_wall_and_an_absent_one_add_no_side():
    w = projected_cones(np.vstack([SQUARE, SQUARE[3], [0, 0, 1]]))
    w.tilt = 1.0
    assert int(w.readouts["Sides of the green cone"]) == 4


def test_each_corner_is_feasible_and_on_two_sides():
    x = np.column_stack([section(SQUARE), np.ones(4)]) @ SQUARE.T
    assert x.min() > -1e-12 and np.all((x < 1e-12).sum(axis=1) == 2)


def test_the_semidefinite_cone_is_round_for_any_subspace():
    V = np.random.default_rng(0).standard_normal((7, 2))
    assert _radii(V, np.linspace(0, 6, 9)) == pytest.approx(1)


def test_it_takes_the_readers_basis():
    w = projected_cones(SQUARE)
    w.tilt = 1.0
    assert int(w.readouts["Sides of the green cone"]) == 4


@pytest.mark.parametrize(
    ("V", "words"), [(np.eye(3), "4 to 24 rows"), (-SQUARE, "positive"), (SQUARE[::-1], "triangle")]
)
def test_a_bad_basis_is_named(V, words):
    with pytest.raises(ValueError, match=words):
        projected_cones(V)

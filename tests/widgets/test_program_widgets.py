"""The widgets of chapter 2 show the optima that geometry gives."""

import numpy as np
import pytest

from eigsdp.widgets import objective_direction, separating_ellipsoid


def test_the_maximizer_slides_on_the_parabola_and_rests_in_its_corner():
    w = objective_direction()
    w.angle = -60.0  # the parabola has the normal b where y₁ = −b₁/(4b₂)
    assert w.readouts["On the spectrahedron"].replace("−", "-") == "y = (0.14, -0.96), value 0.902"
    assert w.readouts["On the polygon"].endswith("0.866") and w.readouts["Rank of S"] == "2"
    w.angle = 30.0
    assert "(1.00, 1.00)" in w.readouts["On the spectrahedron"] and w.readouts["Rank of S"] == "1"
    w.angle = 90.0
    assert w.readouts["Optimal there"] == "an edge"


def test_the_ellipse_yields_to_the_point_and_then_gives_up():
    w = separating_ellipsoid([[2, 0], [-2, 0], [0, -0.1]], [[0, 1], [0, -1]], [[0, 1.95], [0, -0.05]])
    for position, ratio in [(0.0, "2.00"), (0.725, f"{2 / np.sqrt(0.5):.2f}"), (1.0, "there is no ellipse")]:
        w.position = position
        assert w.readouts["Ratio of the axes"] == ratio
    assert w.readouts["Status"] == "dual_infeasible"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: objective_direction(np.eye(2)), "both C and A"),
        (lambda: objective_direction(-np.eye(2), [np.eye(2)] * 2), "positive definite"),
        (lambda: objective_direction(np.eye(2), [np.diag([1, 0]), np.diag([0, 1])]), "bounded"),
        (lambda: objective_direction(vertices=[[0, 0], [1, 1], [2, 2]]), "one line"),
        (lambda: separating_ellipsoid([[0, 0]]), "both inside and outside"),
        (lambda: separating_ellipsoid([[0]], [[1]]), "2 coordinates"),
        (lambda: separating_ellipsoid(track=[[0, 0]]), "two points"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_any_direction_over_the_readers_disc_and_square():
    A = [np.diag([1, -1]), [[0, 1j], [-1j, 0]]]
    w = objective_direction(np.eye(2), A, [[1, 1], [1, -1], [-1, 1], [-1, -1]])
    w.angle = 37.3
    b = np.array([np.cos(np.radians(37.3)), np.sin(np.radians(37.3))])
    assert w.readouts["On the spectrahedron"] == f"y = ({b[0]:.2f}, {b[1]:.2f}), value 1.000"
    assert w.readouts["On the polygon"] == f"y = (1.00, 1.00), value {b.sum():.3f}"


def test_the_settings_that_the_chapter_names():
    w = objective_direction()
    w.angle = -45.0
    assert w.readouts["Optimal there"] == "an edge"
    w = separating_ellipsoid()
    for w.position, ratio in [(0.3, "1.60"), (0.35, "1.61"), (0.8, "5.36"), (0.9, "there is no ellipse")]:
        assert w.readouts["Ratio of the axes"] == ratio

import pytest

from eigsdp import LP, widgets


def test_the_path_in_a_square_is_the_one_found_by_hand():
    square = LP([[1, -1, 0, 0], [0, 0, 1, -1]], [1, 0], [1, 1, 1, 1])
    w = widgets.central_path(square)
    w.mu = 1.0
    assert w.readouts["y(μ)"].startswith("(0.414,")  # √(1 + μ²) − μ
    assert float(w.readouts["Duality gap there"]) == pytest.approx(4)


def test_mehrotra_gets_there_first():
    w, steps = widgets.central_path(), {}
    w.mu = 1e-3
    for w.method in ["mehrotra", "primal-dual", "dual"]:
        steps[w.method] = int(w.readouts["Steps to its μ"])
    assert steps["mehrotra"] < steps["primal-dual"] < steps["dual"]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"problem": LP([[1, 1]], [1], [1, 2])}, "two equations"),
        ({"problem": LP([[1, 0], [0, 1]], [1, 1], [1, 2])}, "bounded"),
        ({"problem": LP([[1, -1, 0, 0], [0, 0, 1, -1]], [1, 0], [-1, 0, 1, 1])}, "strictly"),
        ({"y0": [9, 9]}, "inside"),
    ],
)
def test_what_cannot_be_drawn_is_explained(options, message):
    with pytest.raises(ValueError, match=message):
        widgets.central_path(**options)


def test_the_primal_dual_method_settles_at_one_digit_a_step():
    w, mus = widgets.central_path(), []
    for w.k in (7, 8, 9):
        mus.append(float(w.readouts["μ of the iterate"].replace("−", "-")))
    assert [mus[0] / mus[1], mus[1] / mus[2]] == pytest.approx([10, 10], rel=0.01)

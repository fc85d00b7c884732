"""The race of the eigenvalue methods."""

import numpy as np
import pytest

from eigsdp import examples, solve, widgets

G = np.random.default_rng(2).standard_normal((3, 12, 12))
PENCIL = (G + G.transpose(0, 2, 1)) / 7


@pytest.fixture(scope="module")
def race():
    return widgets.method_paths()


def test_what_the_chapter_says_of_every_start(race):
    race.k, newton_leads = 12, set()
    for race.y1 in (-1, 0, 1):
        for race.y2 in (-1, 1):
            said = {name: text.split() for name, text in race.readouts.items()}
            assert (
                said["newton-simple"][0] == "error"
                and float(said["newton-simple"][1].replace("−", "-")) > 1e-4
            )
            needed = [int(said[name][-1]) for name in ("second-order", "bundle", "overton")]
            assert needed[0] == min(needed) and max(needed) <= 7
            if (said["newton"][0] == "error") != (said["subspace"][0] == "error"):
                newton_leads.add(said["subspace"][0] == "error")
    assert newton_leads == {True, False}


def test_newton_simple_ends_on_the_crease_with_the_error_shown(race):
    problem = examples.least_magnitude(PENCIL[0], list(PENCIL[1:]))
    least = solve(problem, "interior-point", tol=1e-9).objective
    race.y1, race.y2, race.k = 0, -1, 12
    y = solve(problem, "newton-simple", y0=[0, -1, 0], tol=1e-10, scale=False).y
    values = np.linalg.eigvalsh(PENCIL[0] - np.tensordot(y[:2], PENCIL[1:], 1))
    assert values[-1] == pytest.approx(-values[0], abs=1e-5)
    assert race.readouts["newton-simple"] == f"error {values[-1] / least - 1:.0e}"


def test_no_method_has_arrived_after_one_step(race):
    race.y1, race.y2, race.k = 0, -1, 1
    assert all(text.startswith("error") for text in race.readouts.values())


def test_a_start_at_the_minimizer_needs_no_step():
    w = widgets.method_paths(examples.overton(), y1=(-1, 0), y2=(0, 1))
    w.y1, w.y2 = 0, 0
    assert set(w.readouts.values()) == {"8 digits at step 0"}


def test_bad_input():
    with pytest.raises(ValueError, match="two matrices"):
        widgets.method_paths(examples.path())
    with pytest.raises(ValueError, match="y1 must hold"):
        widgets.method_paths(y1=[1, 1])
    falling = examples.least_largest_eigenvalue(np.eye(2), [np.diag([1, 2]), [[0, 1], [1, 0]]])
    with pytest.raises(ValueError, match="no minimizer"):
        widgets.method_paths(falling)

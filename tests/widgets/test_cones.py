"""The cone widget's readouts, against LAPACK and against integer arithmetic."""

import itertools

import numpy as np

from eigsdp.widgets import correlations, psd_cone

WORDS = {1: "inside", 0: "on the boundary", -1: "outside"}


def test_readouts_are_exact():
    cone = psd_cone()
    diagonal = [-10, -1, 0, 1, 4, 9, 16, 25, 30]  # in twentieths, which are the sliders' steps
    for x, y, z in itertools.product(diagonal, diagonal, [-30, -12, -6, 0, 1, 2, 15, 20]):
        cone.x, cone.y, cone.z = x / 20, y / 20, z / 20
        eigenvalues, curved, flat = cone.readouts.values()
        found = [float(text.replace("−", "-")) for text in eigenvalues.split(",")]
        np.testing.assert_allclose(found, np.linalg.eigvalsh([[x, z], [z, y]]) / 20, atol=5.01e-4)
        assert curved == WORDS[np.sign(min(x * y - z * z, x + y))]
        assert flat == WORDS[np.sign(min(x, y) - abs(z))]


def test_correlations_are_possible_between_the_parabola_and_the_line():
    w = correlations()
    for w.y1, w.y2 in np.random.default_rng(0).uniform(-1.2, 1.2, (30, 2)):
        possible = 2 * w.y1**2 - 1 < w.y2 < 1
        assert w.readouts["these correlations are"] == ("possible" if possible else "impossible")
    w.y1, w.y2 = 0.9, 0.62
    assert list(w.readouts.values()) == ["0.000", "just possible"]

"""The widgets of chapter 7 show the numbers that closed formulas give."""

import numpy as np
import pytest
from scipy.optimize import minimize

from eigsdp import SDP, examples
from eigsdp.spectral.objective import phi
from eigsdp.widgets import cut_bound
from eigsdp.widgets.curves import eigenvalue_curves, eigenvalue_surface


def shown(w, label):
    return float(w.readouts[label].replace("\N{MINUS SIGN}", "-"))


def test_surface_follows_the_formula_of_the_trench():
    w = eigenvalue_surface()
    for w.angle, w.t in [(45, -2.0), (135, 1.0), (0, 2.5), (102, -0.7)]:
        d = np.array([np.cos(np.radians(w.angle)), np.sin(np.radians(w.angle))])
        mean, half = d.mean(), (d[0] - d[1]) / 2
        root = np.hypot(1, w.t * half)
        assert shown(w, "λ_{max}") == pytest.approx(root - w.t * mean, abs=6e-4)
        assert shown(w, "slope") == pytest.approx(w.t * half**2 / root - mean, abs=6e-4)
        assert shown(w, "φ") == pytest.approx(2 * root, abs=6e-4)


def test_surface_takes_a_cone_with_no_fixed_trace():
    cone = SDP(np.zeros((2, 2)), [np.diag([1, -1]), [[0, 1j], [-1j, 0]]], [0, 0], "max")
    w = eigenvalue_surface(cone, centre=(1, 0), radius=2)
    w.angle, w.t = 90, 1.0
    assert shown(w, "λ_{max}") == pytest.approx(np.sqrt(2), abs=6e-4)
    assert "φ" not in w.readouts


def test_the_two_numberings_part_at_a_crossing():
    w = eigenvalue_curves(np.zeros((2, 2)), [[0, 1], [1, 0]], (-1, 1))
    labels = ["curve 1", "its slope", "its place from the top"]
    for w.numbering, w.t, expected in [
        ("sorted", -0.5, [0.5, -1, 1]),
        ("sorted", 0.5, [0.5, 1, 1]),
        ("analytic", 0.0, [0, -1, 2]),
        ("analytic", 0.5, [-0.5, -1, 2]),
    ]:
        assert [shown(w, label) for label in labels] == expected


@pytest.mark.parametrize("shape", ["crease", "cone point"])
def test_the_minimizer_slides_and_then_sticks_to_the_kink(shape):
    w = eigenvalue_surface()
    w.shape, w.graph, w.t = shape, "φ", 0

    def top(y):
        return 0.75 * (abs(y[0]) if shape == "crease" else np.hypot(*y)) + np.sqrt(9 + 0.81 * y @ y) - 2

    for w.tilt1, stuck in [(0, False), (-0.15, False), (-0.3, True), (-1.5, True), (-1.9, False)]:
        b = np.array([1 + w.tilt1, 0.15])
        best = minimize(lambda y, b=b: top(y) + b @ y, [1, 1], method="Nelder-Mead", tol=1e-10).x
        star = [float(part) for part in w.readouts["minimizer ★"].replace("−", "-")[1:-1].split(",")]
        assert star == pytest.approx(best, abs=6e-3)
        w.y1, w.y2 = best.round(6)
        assert shown(w, "λ_{max}") == pytest.approx(top(best), abs=6e-4)
        assert w.readouts["the eigenvalue is"] == ("multiple" if stuck else "simple")


def test_a_tilted_trench_has_no_minimizer():
    w = eigenvalue_surface()
    w.graph = "φ"
    assert w.readouts["minimizer ★"] == "the line through (0.00, 0.00)"
    w.tilt1 = 0.1
    assert w.readouts["minimizer ★"] == "none in the picture"


@pytest.mark.parametrize(("n", "imaginary"), [(1, 0), (3, 0), (3, 1j), (12, 0)])
def test_a_readers_matrices_of_any_kind(n, imaginary):
    rng = np.random.default_rng(n)
    G = rng.standard_normal((3, n, n)) + imaginary * rng.standard_normal((3, n, n))
    M, F, H = G + G.conj().swapaxes(1, 2)
    values, U = np.linalg.eigh(M + 0.5 * F)
    slope = (U[:, -1].conj() @ F @ U[:, -1]).real
    curves, surface = eigenvalue_curves(M, F), eigenvalue_surface(SDP(M, [-F, H], [1, 1], "max"))
    curves.t, surface.t, surface.angle = 0.5, 0.5, 0
    for w, labels in [(curves, ["curve 1", "its slope"]), (surface, ["λ_{max}", "slope"])]:
        assert [shown(w, label) for label in labels] == pytest.approx([values[-1], slope], abs=6e-4)
        assert "<img" in w.html()


def test_one_coupling_removes_both_kinks():
    w = eigenvalue_curves()
    w.numbering, w.t = "analytic", 0.0
    assert shown(w, "its place from the top") == 2
    w.M = np.array(w.M) + 0.1 * (np.outer(*np.eye(4)[[0, 2]]) + np.outer(*np.eye(4)[[2, 0]]))
    for w.t in (-0.6, 0.0, 0.9, 1.1, 2.0):
        assert shown(w, "its place from the top") == 1
    with pytest.raises(ValueError, match="M is not symmetric"):
        w.M = np.triu(np.ones((4, 4)))


def test_the_bound_on_the_cut_is_phi():
    w = cut_bound()
    for w.t, multiplicity in [(0.0, "simple"), (0.25, "double"), (0.8, "simple")]:
        bound = phi(examples.five_nodes(), np.array([w.t, w.t, 0, 0, 0]))
        assert shown(w, "no split cuts more than") == pytest.approx(bound, abs=6e-4)
        assert w.readouts["the largest eigenvalue is"] == multiplicity


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: eigenvalue_surface(np.eye(2)), "must be an SDP"),
        (lambda: eigenvalue_surface(examples.five_nodes()), "two constraints"),
        (lambda: eigenvalue_surface(radius=0), "radius"),
        (lambda: eigenvalue_curves(np.eye(2)), "both M and F"),
        (lambda: eigenvalue_curves(np.eye(2), np.eye(3)), "one shape"),
        (lambda: eigenvalue_curves(np.eye(31), np.eye(31)), "too many"),
        (lambda: eigenvalue_curves(interval=(1, 1)), "interval"),
    ],
)
def test_bad_input_is_named(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_the_slope_is_that_of_the_graph_drawn():
    w = eigenvalue_surface()
    w.shape, w.graph, w.tilt1, w.t = "crease", "φ", -0.25, 0.5
    before = shown(w, "φ")
    w.t = 1.5
    rise = shown(w, "φ") - before
    w.t = 1.0
    assert shown(w, "slope") == pytest.approx(rise, abs=5e-3)
    assert w.readouts["b"] == "(0.75, 0.15)"

"""Controls, tables and formulas, as Python evaluates them."""

import base64

import numpy as np
import pytest
from scipy.interpolate import RegularGridInterpolator

from eigsdp.widgets.layer import Choice, Slider, fmt, lookup, over, where
from eigsdp.widgets.layer.payload import pack

t = Slider("t", "t", [0.0, 1.0, 3.0])
k = Slider("k", "k", range(3))


def test_evenly_rising_indices_are_packed_as_steps():
    indices = np.arange(5, 1205).reshape(300, 4).T
    assert pack(indices) == {"first": 5, "steps": [(4, 1), (300, 4)]}
    assert "bytes" in pack(indices % 1000)


def test_tables_interpolate_as_scipy_does():
    rng = np.random.default_rng(0)
    s = Slider("s", "s", np.geomspace(0.1, 10, 5))
    data = rng.normal(size=(3, 5, 4))
    reference, table = RegularGridInterpolator((t.nodes, s.nodes), data), lookup(data, t, s)
    for point in [*rng.uniform([0, 0.1], [3, 10], (30, 2)), (3, 10), (0, 0.1)]:
        np.testing.assert_allclose(
            table.at({"t": point[0], "s": point[1]}), reference([point])[0], atol=1e-13
        )


def test_jumps_text_and_gaps_take_the_nearest_node():
    jump, word = lookup([0, 1, 2], t, smooth=False), lookup(["a", "bb", "ccc"], t)
    gap = lookup([1, None, 2], t)
    assert [jump.at({"t": 1.9}), word.at({"t": 2.1}), gap.at({"t": 0.4})] == [1, "ccc", 1]
    assert np.isnan(gap.at({"t": 0.6}))


def test_over_pads_ragged_results_and_splits_tuples():
    c = Choice("c", "c", ["up", "none"])
    path, name = over(k, c)(lambda k, c: None if c == "none" else ([[i, -i] for i in range(k)], f"{k} steps"))
    np.testing.assert_array_equal(path.at({"k": 1, "c": "up"}), [[0, 0], [np.nan, np.nan]])
    assert name.at({"k": 2, "c": "up"}) == "2 steps"
    assert np.isnan(path.at({"k": 2, "c": "none"})).all()
    assert name.at({"k": 2, "c": "none"}) == ""


def test_formulas_are_exact_between_nodes():
    grid = np.linspace(-1, 1, 5)
    value = where((t > 1) & ~(k == 0), np.sin(grid * t) ** 2, [k])
    np.testing.assert_allclose(value.at({"t": 1.7, "k": 1}), np.sin(1.7 * grid) ** 2)
    np.testing.assert_array_equal(value.at({"t": 0.7, "k": 2}), np.full(5, 2))
    assert fmt("λ_{max} = {:.2f}, {:d}", -t, k).at({"t": 1e-9, "k": 2}) == "λ_{max} = 0.00, 2"


def test_a_formula_may_iterate():
    root = t
    for _ in range(40):  # with 2**40 paths through the graph
        root = (root + t / root) / 2
    assert root.at({"t": 2.0}) == pytest.approx(np.sqrt(2))
    assert len(list(root.walk())) < 200


@pytest.mark.parametrize(
    ("array", "kind"),
    [
        (np.arange(200.0), "u1"),
        (np.arange(2000.0) % 1500, "u2"),
        (np.linspace(-1, 1, 1000), "f4"),
        (1 + np.linspace(0, 1e-9, 1000), "f8"),
        (np.linspace(0, 1e-60, 1000), "f8"),
    ],
)
def test_packing_keeps_the_shape_of_the_data(array, kind):
    packed = pack(array)
    assert packed["type"] == kind
    found = np.frombuffer(base64.b64decode(packed["bytes"]), "<" + kind)
    assert np.abs(found - array).max() < 1e-6 * np.ptp(array)


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Slider("a b", "", [0, 1]), "identifier"),
        (lambda: Slider("a", "", [1, 0]), "increasing"),
        (lambda: Slider("a", "", [0.0, 1.0], 2), "from 0 to 1"),
        (lambda: Slider("a", "", [0, 1], 0.5), "one of"),
        (lambda: Choice("a", "", ["x", "x"]), "distinct"),
        (lambda: lookup([1, 2], t), r"starts \(3,\)"),
        (lambda: lookup([1j, 2, 3], t), "real numbers"),
        (lambda: lookup([1, "a", 3], t), "all numbers or all text"),
        (lambda: over(t)(lambda t: (1, 2) if t else 1), "same length"),
        (lambda: 1 if t > 0 else 2, "where"),
        (lambda: np.arcsinh(t), "tabulate"),
        (lambda: np.array([0, t]), "use a list"),
        (lambda: fmt("{:8.2f}", t), "unknown format"),
        (lambda: fmt("{} {}", t), "needs 2"),
    ],
)
def test_mistakes_are_named(mistake, message):
    with pytest.raises((TypeError, ValueError), match=message):
        mistake()

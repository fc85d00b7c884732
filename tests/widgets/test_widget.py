"""Scenes as Jupyter widgets and as stills."""

import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from eigsdp import widgets
from eigsdp.widgets.layer import Panel, Panel3D, Slider, lookup, where, widget
from tests.widgets import gallery

t = Slider("t", "t", np.linspace(0, 1, 11))


def dot(x=t, **options):
    panel = Panel(**options)
    panel.points(x, 1)
    return panel


def test_controls_are_attributes_that_can_be_observed():
    made, seen = gallery.flat(), []
    made.observe(lambda change: seen.append((change.name, change.new)), ["t", "k", "rate"])
    made.t, made.k, made.rate = -1, np.int64(2), "quadratic"
    assert seen == [("t", -1.0), ("k", 2), ("rate", "quadratic")]
    assert made.readouts == {"f(t)": "−0.8415", "sign": "not positive"}
    assert made.get_state()["k"] == 2
    for name, value in [("t", 2.5), ("t", np.nan), ("t", "1"), ("k", 0.5), ("rate", "cubic")]:
        with pytest.raises(ValueError, match=f"{name} must be"):
            setattr(made, name, value)


def test_the_outputs_are_the_same_each_time():
    (first, _), (second, _) = (gallery.solid()._repr_mimebundle_() for _ in range(2))
    assert first["text/plain"] == "<Widget: mu>"
    assert first["text/html"] == second["text/html"]
    assert "application/vnd.jupyter.widget-view+json" in first
    assert gallery.solid().still().svg() == gallery.solid().still().svg()


def test_the_still_shows_the_present_values():
    made = widget(dot(3 * t), [t], alt="A dot.")
    made.t = 0.25
    (ax,) = made.still().axes
    np.testing.assert_allclose(ax.lines[0].get_xydata(), [[0.75, 1]])
    assert ax.get_xlim() == pytest.approx((-0.12, 3.12))


@pytest.mark.filterwarnings("error", "ignore::DeprecationWarning")  # old dependencies raise those
def test_marks_with_nothing_to_show_can_be_drawn():
    flat, solid = Panel(logy=True), Panel3D()
    for nothing in ([], [np.nan, np.nan]):
        for draw in (flat.line, flat.points, flat.polygon, flat.bars):
            draw(nothing, t, label="none")
        for draw in (solid.line, solid.points, solid.polygon):
            draw(nothing, nothing, t)
    assert "<svg" in widget([flat, solid], [t], alt="Nothing.").still().svg()


def heavy():
    return widget(dot(lookup(np.random.default_rng(0).random((11, 60_000)), t)), [t], alt="Dots.")


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: Panel().line([1, 2], [1, 2, 3]), r"line\(x, y\): the shapes \(2,\) and \(3,\)"),
        (lambda: Panel().line([1], [1], color="red"), "no option 'color'"),
        (lambda: Panel().line([1], [1], dash="--"), "dash must be"),
        (lambda: Panel().points(0, 0, colour=where(t > 0, "red", "teal")), "not 'teal'"),
        (lambda: Panel3D().surface([1], [1], [1]), "two-dimensional"),
        (lambda: widget(dot(), [], alt="A dot."), "'t', which is not in controls"),
        (lambda: widget(dot(0), [t], alt="A dot."), "nothing in the scene depends"),
        (lambda: widget(dot(), [t], alt=""), "alt must"),
        (lambda: widget(dot(logy=True, ylim=(0, 1)), [t], alt="A dot."), "positive"),
        (lambda: widget(dot(), [t], {"both": [t, t]}, alt="A dot."), "readout 'both'"),
        (lambda: widget(dot(c := Slider("layout", "", [0, 1])), [c], alt="A dot."), "cannot be named"),
        (heavy, r"too heavy.*\(60000,\).*over t"),
    ],
)
def test_mistakes_are_named(mistake, message):
    with pytest.raises((TypeError, ValueError), match=message):
        mistake()


def test_the_examples_in_the_manual_run():
    manual = (Path(__file__).parents[2] / "docs" / "widgets.md").read_text("utf-8")
    names = {}
    for example in re.findall(r"```python\n(.*?)```", manual, re.DOTALL):
        exec(example, names)
    assert names["tangent"]().readouts["λ_{max}"] == f"{np.hypot(0.5, 0.3):.4f}"
    assert "<svg" in names["parabola"]().svg()


def test_a_broken_module_breaks_only_its_own_widgets(monkeypatch):
    monkeypatch.setitem(widgets._MODULES, "lost", "absent")
    with pytest.raises(ModuleNotFoundError, match="absent"):
        _ = widgets.lost
    assert callable(widgets.psd_cone)
    assert not hasattr(widgets, "unheard_of")


@pytest.mark.parametrize("package", ["anywidget", "matplotlib"])
def test_a_missing_extra_is_explained(package):
    code = f"import sys; sys.modules[{package!r}] = None; from eigsdp.widgets import psd_cone"
    run = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert re.search(rf'need {package}.*pip install "\.\[book\]"', run.stderr.splitlines()[-1])

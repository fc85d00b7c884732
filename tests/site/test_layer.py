"""The drawing layer in a browser, on pages that hold only widgets."""

import numpy as np
import pytest

from eigsdp.widgets import psd_cone
from eigsdp.widgets.layer import Choice, Panel, Slider, fmt, lookup, where, widget
from eigsdp.widgets.layer.values import FUNCTIONS
from tests.site.driving import check_widget, drag, picture, state_of
from tests.widgets import gallery

COORDINATES = """(root, state) => {
  const arrays = root.eigsdp.evaluate(state);
  return root.eigsdp.scene.panels[0].marks.map((mark) => Array.from(arrays[mark.values.x]));
}"""


@pytest.mark.parametrize("make", [gallery.flat, gallery.solid])
def test_every_kind_of_control_and_panel_answers(open_widgets, make):
    page = open_widgets(make())
    check_widget(page.locator(".eigsdp-widget"))
    assert page.errors == []
    assert page.outside == []


def test_a_dead_slider_is_noticed(open_widgets):
    t = Slider("t", "t", np.linspace(0, 1, 3))
    panel = Panel()
    panel.points(0 * t, 0)
    with pytest.raises(AssertionError, match="t ignores the mouse"):
        check_widget(open_widgets(widget(panel, [t], alt="A fixed point.")).locator(".eigsdp-widget"))


def test_every_mark_leaves_ink(open_widgets):
    for make in (gallery.flat, gallery.solid):
        root = open_widgets(make()).locator(".eigsdp-widget")
        root.evaluate("(root) => root.eigsdp.set([['rate', 'quadratic'], ['h', -0.5]])")
        whole = picture(root)
        for p, count in enumerate(root.evaluate("(r) => r.eigsdp.scene.panels.map((p) => p.marks.length)")):
            for m in range(count):
                mark = f"r.eigsdp.scene.panels[{p}].marks"
                root.evaluate(f"(r) => {{ r.taken = {mark}.splice({m}, 1); r.eigsdp.redraw(); }}")
                assert picture(root) != whole, (p, m)
                root.evaluate(f"(r) => {{ {mark}.splice({m}, 0, ...r.taken); r.eigsdp.redraw(); }}")
        assert picture(root) == whole


def test_the_browser_and_python_agree_on_values(open_widgets):
    rng = np.random.default_rng(0)
    s = Slider("s", "s", np.geomspace(0.01, 10, 7))
    t = Slider("t", "t", [-1.0, -0.2, 0.0, 1.5])
    k = Slider("k", "k", [1, 2, 4])
    c = Choice("c", "c", ["one", "two"])
    data = rng.normal(size=(7, 3, 4, 2, 5))
    data[rng.random(data.shape) < 0.05] = np.nan
    table = lookup(data, s, k, t, c)
    values = [table, lookup(data, s, k, t, c, smooth=False), table[::-2], [[0, t], [s, k]]]
    values += [where(c == "two", table, -table), table[:, None] * [s, t] + rng.normal(size=(2, 1, 1))]
    values += [getattr(np, name)(*[table, t][: getattr(np, name).nin]) for name in FUNCTIONS]
    panel = Panel(xlim=(0, 1))
    for value in values:
        panel.points(value, 0)
    root = open_widgets(widget(panel, [s, t, k, c], alt="Points.")).locator(".eigsdp-widget")

    for i in range(60):
        state = {"s": 10 ** rng.uniform(-2, 1), "t": rng.uniform(-1, 1.5), "k": 2 ** (i % 3)}
        state |= {"c": c.nodes[i % 2]} | ({"s": s.nodes[i % 7], "t": t.nodes[i % 4]} if i < 12 else {})
        for mark, found in zip(panel.marks, root.evaluate(COORDINATES, state), strict=True):
            value = mark.values["x"]
            tolerance = 1e-3 if value.op == "tan" else 2e-5  # the table travels in single precision
            np.testing.assert_allclose(found, value.at(state).ravel(), tolerance, 1e-6, err_msg=value.op)


def test_the_browser_and_python_agree_on_text(open_widgets):
    numbers = [
        0,
        -1e-9,
        1,
        -2.718281828459,
        100,
        99999.7,
        1234567.8,
        3.3e-5,
        0.00012,
        1e-300,
        np.nan,
        -np.inf,
    ]
    k = Slider("k", "k", range(len(numbers)))
    formats = ["d", ".3f", "+.2f", ".10f", ".0e", ".2e", ".1g", ".4g", "+.12g"]
    panel = Panel()
    panel.points(k, 0)
    readout = fmt(" ".join(f"{{:{spec}}}" for spec in formats), *[lookup(numbers, k)] * len(formats))
    made = widget(panel, [k], {"": readout}, alt="A point.")
    root = open_widgets(made).locator(".eigsdp-widget")
    for made.k in k.nodes:
        root.locator("input").fill(str(made.k))
        picture(root)
        assert root.locator("[aria-live]").inner_text() == made.readouts[""]


def test_text_stays_text(open_widgets):
    text = '</script><!--<script><b id="made">"$x^$" & </b>'
    t, c = Slider("t", text, range(3)), Choice("c", text, [text, "other"])
    panel = Panel(text, xlabel=text)
    panel.points(t, 0, label=text)
    panel.text(0, 0, c)
    page = open_widgets(widget(panel, [t, c], {text: c}, alt=text))
    assert page.errors == []
    assert page.locator("#made").count() == 0
    assert page.locator(".eigsdp-title").inner_text() == text
    assert page.locator("[aria-live]").inner_text() == f"{text}: {text}"
    assert page.locator("img").get_attribute("alt") == text


def test_dragging_sets_sliders_to_the_pointer(open_widgets):
    x, y = Slider("x", "x", np.linspace(0, 8, 5)), Slider("y", "y", np.geomspace(1, 1e4, 41))
    panel = Panel(xlim=(0, 10), ylim=(1, 1e4), logy=True, axes=False, drag_x=x, drag_y=y)
    panel.points(x, y)
    root = open_widgets(widget(panel, [x, y], alt="A point.")).locator(".eigsdp-widget")
    drag(root.locator("canvas"), (0.9, 0.9), (0.3, 0.5))
    assert state_of(root) == pytest.approx({"x": 3, "y": 100}, rel=0.03)
    drag(root.locator("canvas"), (0.5, 0.5), (0.95, 0.5))
    assert state_of(root)["x"] == 8


def test_widgets_on_one_page_are_independent(open_widgets):
    made = gallery.flat()
    first, second = open_widgets(made, made).locator(".eigsdp-widget").all()
    before = picture(first)
    second.get_by_label("quadratic").check()
    assert first.get_by_label("linear").is_checked()
    assert picture(first) == before != picture(second)


def test_a_phone_stacks_sharp_panels_that_turn_by_touch(open_widgets):
    page = open_widgets(
        psd_cone(), viewport={"width": 375, "height": 700}, has_touch=True, device_scale_factor=3
    )
    top, bottom = page.locator(".eigsdp-canvas").all()
    assert bottom.bounding_box()["y"] > top.bounding_box()["y"] + top.bounding_box()["height"]
    assert top.evaluate("(canvas) => canvas.width / canvas.clientWidth") == 3
    before = picture(top)
    session = page.context.new_cdp_session(page)
    for kind, x in (("touchStart", 100), ("touchMove", 140), ("touchMove", 180), ("touchEnd", None)):
        session.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": 150}] if x else []}
        )
    assert picture(top) != before
    top.press("Home")
    assert picture(top) == before

"""The drawing layer in a browser, on pages that hold only widgets."""

import io

import numpy as np
import pytest
from PIL import Image

from eigsdp.widgets import eigenvalue_curves, psd_cone
from eigsdp.widgets.layer import (
    Choice,
    Panel,
    Slider,
    eigenpairs,
    eigenvalues,
    fmt,
    followed,
    lookup,
    where,
    widget,
)
from eigsdp.widgets.layer.values import FUNCTIONS, as_value
from tests.site.driving import centre, check_widget, drag, picture, pull, readouts_of, state_of
from tests.widgets import gallery
from tools.pages import link_problems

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
    square = as_value([[s, t], [t, k]])
    values += [
        table.sum(),
        table.max(),
        table.argmax(),
        table[table.argmax()],
        square.T[(t > 0)],
        square @ table[:2],
        [1, 2] @ square,
    ]
    values += [followed(eigenpairs(square + np.arange(6)[:, None, None] * np.diag([1, -1]))[1])]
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


def test_the_browser_finds_the_eigenpairs_that_numpy_does(open_widgets):
    rng, t = np.random.default_rng(1), Slider("t", "t", np.linspace(-1, 1, 3))
    pencils = [G + G.swapaxes(1, 2) for G in (rng.standard_normal((2, n, n)) for n in (1, 2, 7, 20))]
    pencils += [np.array([np.eye(4), np.ones((4, 4))]), 1e-20 * pencils[2], np.zeros((2, 3, 3))]
    panel = Panel(xlim=(0, 1))
    for M, F in pencils:
        for part in (eigenvalues(M + t * F), *eigenpairs(M + t * F)):
            panel.points(part, 0)
    root = open_widgets(widget(panel, [t], alt="Points.")).locator(".eigsdp-widget")
    for s in (-0.7, 0.0, 0.3):
        found = root.evaluate(COORDINATES, {"t": s})
        for k, (M, F) in enumerate(pencils):
            alone, values, U = map(np.array, found[3 * k : 3 * k + 3])
            U, close = U.reshape(M.shape), 1e-6 * abs(M).max()  # large constants travel in single precision
            np.testing.assert_allclose([alone, values], 2 * [np.linalg.eigvalsh(M + s * F)[::-1]], atol=close)
            np.testing.assert_allclose(U * values @ U.T, M + s * F, atol=close)
            np.testing.assert_allclose(U.T @ U, np.eye(len(M)), atol=1e-13)


def test_a_handle_follows_the_pointer_round_a_circle_and_clings_to_a_magnet(open_widgets):
    angle = Slider("angle", "angle", np.linspace(0, 360, 13), 0)
    panel = Panel(xlim=(-1, 1), ylim=(-1, 1), equal=True, axes=False)
    panel.handle(0.8 * np.cos(np.radians(angle)), 0.8 * np.sin(np.radians(angle)), moves=angle, magnets=[200])
    page = open_widgets(widget(panel, [angle], alt="A point."))
    root, handle = page.locator(".eigsdp-widget"), page.locator(".eigsdp-handle")
    middle = np.array(centre(page.locator("canvas")))
    for aim, reached in [(47.3, 47.3), (350, 350), (202, 200), (210, 210)]:
        target = middle + 140 * np.array([np.cos(np.radians(aim)), -np.sin(np.radians(aim))])
        pull(page, centre(handle), target - centre(handle))
        assert state_of(root)["angle"] == pytest.approx(reached, abs=0.5 * (aim == reached))


def test_the_cones_point_stays_in_its_slice_and_dims_behind_a_wall(open_widgets):
    page = open_widgets(psd_cone())
    root, handle = page.locator(".eigsdp-widget"), page.locator(".eigsdp-handle").first
    start = centre(handle)
    pull(page, start, (-60, 25))
    state = state_of(root)
    assert state["x"] + state["y"] == pytest.approx(1.8, abs=1e-5)
    assert centre(handle) == pytest.approx((start[0] - 60, start[1] + 25), abs=3.5)

    def strength(x, y):
        root.evaluate("(root, to) => root.eigsdp.set(to)", [["x", x], ["y", y], ["z", 0]])
        picture(root)
        shot = page.screenshot(clip=dict(zip(("x", "y", "width", "height"), (*centre(handle), 1, 1))))
        return 255 - Image.open(io.BytesIO(shot)).getpixel((0, 0))[2]  # red has no blue in it

    assert strength(-0.4, 1.0) < 0.7 * strength(1.0, -0.4)


def test_an_angle_that_wraps_sweeps_the_short_way(open_widgets):
    angle = Slider("angle", "angle", np.linspace(0, 360, 37), 20)
    panel = Panel()
    panel.handle(angle, 1, moves=angle)
    passed = {"passed": (angle.swept(np.arange(5, 360, 10)).sum(), "d")}
    root = open_widgets(widget(panel, [angle], passed, alt="A point.")).locator(".eigsdp-widget")
    for value in (0, 350, 330):
        root.evaluate("(root, a) => (root.eigsdp.set([['angle', a]]), root.eigsdp.draw())", value)
    assert root.locator(".eigsdp-number").last.inner_text() == "5"


def counter():
    k = Slider("k", "iteration", range(60))
    panel = Panel()
    panel.line(range(60), where(np.arange(60) <= k.visited()[1], 1, np.nan))
    panel.handle(k, 1, moves=k)
    return widget(panel, [k], alt="A point.", name="counter", play=k, until=4)


@pytest.mark.parametrize("motion", ["no-preference", "reduce"])
def test_play_pause_step_and_reset(open_widgets, motion):
    page = open_widgets(counter(), reduced_motion=motion)
    root, first = page.locator(".eigsdp-widget"), picture(page.locator(".eigsdp-widget"))
    for name in ("Step forward", "Step forward", "Step back"):
        page.get_by_role("button", name=name).click()
    assert state_of(root) == {"k": 1}
    page.get_by_role("button", name="Play").click()
    page.get_by_role("button", name="Pause").click()
    page.get_by_role("button", name="Play").click()
    page.get_by_role("button", name="Play").wait_for()
    assert state_of(root) == {"k": 4}
    page.locator(".eigsdp-handle").press("Home")
    assert state_of(root) == {"k": 0}
    assert picture(root) != first, "the trail is gone"
    page.get_by_role("button", name="Reset").click()
    assert picture(root) == first


def test_a_link_resets_the_widget_and_then_sets_it(open_widgets):
    page = open_widgets(psd_cone())
    link = """<a href="#widget-psd-cone" data-set='{"z": 1.1}'>out</a>"""
    page.evaluate("(html) => document.body.insertAdjacentHTML('beforeend', html)", link)
    page.get_by_label("x", exact=True).press("End")
    page.get_by_role("link", name="out").click()
    page.wait_for_function("document.querySelector('.eigsdp-widget').eigsdp.state.z === 1.1")
    assert state_of(page.locator(".eigsdp-widget")) == {"x": 0.5, "y": 1.3, "z": 1.1}
    assert link_problems(page) == []
    page.evaluate("(html) => document.body.insertAdjacentHTML('beforeend', html)", link.replace("1.1", "9"))
    assert len(link_problems(page)) == 1


def test_full_screen_fills_a_projector_with_large_text(open_widgets):
    page = open_widgets(psd_cone(), viewport={"width": 1920, "height": 1080})
    root, readouts = page.locator(".eigsdp-widget"), page.locator(".eigsdp-readouts")
    page.get_by_role("button", name="Full screen").click()
    picture(root)
    assert root.bounding_box() == {"x": 0, "y": 0, "width": 1920, "height": 1080}
    assert readouts.evaluate("(node) => parseFloat(getComputedStyle(node).fontSize)") > 24
    assert readouts.bounding_box()["y"] + readouts.bounding_box()["height"] <= 1080
    handle = page.locator(".eigsdp-handle").first
    start = centre(handle)
    pull(page, start, (-90, 30))
    picture(root)
    assert centre(handle) == pytest.approx((start[0] - 90, start[1] + 30), abs=7)
    page.keyboard.press("Escape")
    page.get_by_role("button", name="Full screen", exact=True).wait_for()


def test_a_typed_matrix_stays_symmetric_and_is_used(open_widgets):
    page = open_widgets(eigenvalue_curves(np.zeros((2, 2)), np.zeros((2, 2))))
    page.get_by_text("Change the matrices").click()
    page.get_by_label("M, row 1, column 2").fill("-3")
    page.get_by_label("F, row 1, column 1").fill("")
    assert page.get_by_label("M, row 2, column 1").input_value() == "-3"
    assert readouts_of(page.locator(".eigsdp-widget"))[0] == "3.000"
    assert page.errors == []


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

"""Every widget, taken hold of by mouse, finger and keyboard. The browser's readouts must be NumPy's."""

import re

import pytest

from eigsdp import widgets
from tests.site.driving import centre, check_widget, picture, pull, readouts_of, state_of, swipe

NUMBER = re.compile(r"[−+]?\d+\.?\d*(?:e[−+]\d+)?")
STEPS = [(50, -20), (-50, 20), (20, 50), (-20, -50), (160, 0), (-160, 0), (0, 160), (0, -160)]


def assert_readouts_agree(root, made):
    for name, value in state_of(root).items():
        setattr(made, name, value)
    for shown, computed in zip(readouts_of(root), made.readouts.values(), strict=True):
        computed = re.sub(r"[_^]\{(.*?)\}", r"\1", computed)
        assert NUMBER.sub("#", shown) == NUMBER.sub("#", computed)
        for ours, theirs in zip(*(NUMBER.findall(text) for text in (shown, computed)), strict=True):
            digits, _, exponent = theirs.replace("−", "-").partition("e")
            last_place = 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2])) * ("." in digits)
            numbers = [float(text.replace("−", "-")) for text in (ours, theirs)]
            assert numbers[0] == pytest.approx(numbers[1], abs=1.01 * last_place)  # a tie rounds either way


@pytest.mark.parametrize("name", widgets.__all__)
def test_widget(open_widgets, name):
    made = getattr(widgets, name)()
    page = open_widgets(made, has_touch=True, viewport={"width": 820, "height": 1200})
    root = page.locator(f"#widget-{name.replace('_', '-')}")
    start, first = state_of(root), picture(root)
    reset = root.get_by_role("button", name="Reset")
    assert root.get_by_role("button", name="Full screen").is_visible()

    handle = root.locator(".eigsdp-main .eigsdp-handle:visible").last
    for actions in (
        [lambda step=step: pull(page, centre(handle), step) for step in STEPS],
        [lambda step=step: swipe(page, centre(handle), step) for step in STEPS],
        [lambda key=key: handle.press(key) for key in ("ArrowRight", "ArrowLeft", "ArrowUp")],
    ):
        assert any(action() or state_of(root) != start for action in actions)
        assert picture(root) != first
        assert_readouts_agree(root, made)
        reset.click()
        assert (state_of(root), picture(root)) == (start, first)

    for canvas in root.locator(".eigsdp-canvas").all():  # a finger that scrolls changes nothing
        box = canvas.bounding_box()
        places = [(box["x"] + u * box["width"], box["y"] + 0.6 * box["height"]) for u in (0.3, 0.6, 0.85)]
        free = "(at) => document.elementFromPoint(...at).matches('canvas')"
        swipe(page, next(at for at in places if page.evaluate(free, at)), (0, -60))
    assert state_of(root) == start

    check_widget(root)
    assert (page.errors, page.outside) == ([], [])

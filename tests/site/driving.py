"""Use a widget as a reader does, and check that it answers."""

PICTURE = """async (root) => {
  await document.fonts.ready;
  await new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)));
  let hash = 0;
  for (const canvas of root.matches("canvas") ? [root] : root.querySelectorAll(".eigsdp-canvas")) {
    const copy = new OffscreenCanvas(canvas.width, canvas.height).getContext("2d");
    copy.drawImage(canvas, 0, 0);
    const pixels = new Int32Array(copy.getImageData(0, 0, canvas.width, canvas.height).data.buffer);
    for (let i = 0; i < pixels.length; i++) hash = (Math.imul(hash, 31) + pixels[i]) | 0;
  }
  return hash;
}"""


def picture(root):
    """Return a fingerprint of what a widget, or one of its canvases, shows once it has been redrawn."""
    return root.evaluate(PICTURE)


def drag(element, start, end):
    """Drag the mouse between two places, given as fractions of an element's width and height."""
    element.evaluate("(node) => node.scrollIntoView({block: 'center', behavior: 'instant'})")
    element.hover()  # waits until the element is at rest and uncovered
    box, mouse = element.bounding_box(), element.page.mouse
    first, last = ((box["x"] + u * box["width"], box["y"] + v * box["height"]) for u, v in (start, end))
    mouse.move(*first)
    mouse.down()
    mouse.move(*last, steps=2)
    mouse.up()


def redraws(root, actions):
    """Tell whether the picture changes in the course of some actions."""
    before = picture(root)
    for action in actions:
        action()
        if picture(root) != before:
            return True
    return False


def in_some_mode(root, check):
    """Tell whether a check passes as the widget stands or under some option, since a slider may need one."""
    if check():
        return True
    for option in root.locator("input[type=radio]").all():
        option.check()
        if check():
            return True
    return False


def centre(element):
    box = element.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def swipe(page, start, step):
    """Move a finger across the page."""
    session = page.context.new_cdp_session(page)
    for k, kind in enumerate(["touchStart", "touchMove", "touchMove", "touchMove"]):
        point = {"x": start[0] + k * step[0] / 3, "y": start[1] + k * step[1] / 3}
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
    session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    session.detach()


def pull(page, start, step):
    """Drag the mouse across the page."""
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(start[0] + step[0], start[1] + step[1], steps=2)
    page.mouse.up()


def state_of(root):
    return root.evaluate(
        "async (root) => { await new Promise(requestAnimationFrame); return root.eigsdp.state; }"
    )


def readouts_of(root):
    picture(root)
    return root.locator(".eigsdp-readout .eigsdp-number").all_text_contents()


def check_widget(root):
    """Move every control by mouse and by keyboard, and turn or drag in every panel that allows it."""
    assert "eigsdp-ready" in root.get_attribute("class")
    assert not root.locator(".eigsdp-still").is_visible()
    root.evaluate("(root) => root.querySelectorAll('details').forEach((fold) => (fold.open = true))")

    def restore():
        root.evaluate("(root) => root.eigsdp.reset()")

    for slider in root.locator("input[type=range]:enabled").all():
        name = slider.get_attribute("aria-label")
        assert name and slider.get_attribute("aria-valuetext")
        drags = [lambda u=u, s=slider: drag(s, (0.5, 0.5), (u, 0.5)) for u in (0.02, 0.98, 0.3)]
        keys = [lambda key=key, s=slider: s.press(key) for key in ("Home", "End", "ArrowLeft", "PageDown")]
        for device, actions in (("mouse", drags), ("keyboard", keys)):
            assert in_some_mode(root, lambda a=actions: redraws(root, a)), f"{name} ignores the {device}"
            restore()
        slider.press("Home")
        slider.press("ArrowRight")
        assert slider.input_value() == "1", f"{name} ignores the arrow keys"
        restore()

    for group in root.get_by_role("radiogroup").all():
        options = group.locator("input").all()
        keys = [lambda g=group: g.locator("input:checked").press("ArrowRight")] * len(options)
        for actions in ([option.check for option in options], keys):
            assert len(options) == 1 or redraws(root, actions), group.get_attribute("aria-label")
            restore()

    for canvas in root.locator(".eigsdp-turn").all():
        assert redraws(canvas, [lambda c=canvas: drag(c, (0.03, 0.5), (0.13, 0.55))]), (
            "the mouse does not turn"
        )
        assert redraws(canvas, [lambda c=canvas: c.press("ArrowLeft")]), "the keyboard does not turn"

    for canvas in root.locator(".eigsdp-drag").all():
        drags = [lambda u=u, c=canvas: drag(c, (0.55, 0.5), (u, u)) for u in (0.35, 0.7)]
        assert in_some_mode(root, lambda a=drags: redraws(root, a)), "dragging in the panel does nothing"
        restore()

"""Time the redraw of every widget in headless Chromium: python benchmarks/redraw.py [CALL ...]

Each control in turn is stepped through its nodes. A redraw is timed from the change of the control until
every panel's pixels can be read back, so the time includes rasterizing, without a graphics card. The window
is 730 pixels wide. A flat widget should take less than 16 ms, which is one frame at 60 Hz, and one in
three dimensions less than 33. The last column is the median for a handle's drag, with the search for its
sliders.
"""

import argparse
import sys
from pathlib import Path

import numpy as np
from playwright.sync_api import Page, sync_playwright

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from eigsdp import plots, widgets
from tools.widget_shot import build, launch, page_of

MEASURE = """async (root) => {
  const { scene, set, redraw, draw } = root.eigsdp;
  const canvases = [...root.querySelectorAll(".eigsdp-canvas")];
  const controls = scene.controls.filter((control) => control.nodes.length > 1);
  const times = [];
  root.finish = (start) => {
    draw();
    for (const canvas of canvases) canvas.getContext("2d").getImageData(0, 0, 1, 1);
    return performance.now() - start;
  };
  for (let i = 0; i < 130; i++) {
    await new Promise(requestAnimationFrame);
    const control = controls[i % controls.length];
    const node = Math.floor(i / controls.length) * Math.ceil(control.nodes.length / 37);
    const [a, b] = [0, 1].map((k) => control.nodes[(node + k) % control.nodes.length]);
    const start = performance.now();
    set([[control.name, control.smooth && b > a ? (a + b) / 2 : a]]);
    redraw(); // every panel, as if all depended on this control
    times.push(root.finish(start));
  }
  root.eigsdp.reset();
  root.drags = [];
  root.addEventListener("pointermove", () => (root.since = performance.now()), true);
  root.addEventListener("pointermove", () => root.drags.push(root.finish(root.since)));
  return { solid: scene.panels.some((panel) => panel.solid), times: times.slice(10) };
}"""


def drag_times(page: Page) -> list[float]:
    """Drag the main picture's last handle round a circle, and return the time that each move took."""
    page.locator(".eigsdp-main .eigsdp-handle:visible").last.hover()
    box = page.locator(".eigsdp-canvas").first.bounding_box()
    page.mouse.down()
    for angle in np.linspace(0, 2 * np.pi, 50):
        x, y = 0.5 + 0.3 * np.cos(angle), 0.5 + 0.3 * np.sin(angle)
        page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"])
    return page.locator(".eigsdp-widget").evaluate("(root) => root.drags.slice(5)")


def main() -> None:
    """Print the size and the redraw times of each widget."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("calls", nargs="*", metavar="CALL", help="as for tools/widget_shot.py")
    parser.add_argument("--scale", type=float, default=1, help="device pixels to a CSS pixel")
    options = parser.parse_args()
    rows = []
    with sync_playwright() as playwright:
        browser = launch(playwright)
        for call in options.calls or widgets.__all__:
            html = build(call, []).html()
            page = browser.new_page(
                viewport={"width": 730, "height": 1000}, device_scale_factor=options.scale
            )
            page.set_content(page_of(html))
            found = page.locator(".eigsdp-widget").evaluate(MEASURE)
            times = [*np.percentile(found["times"], [50, 95]), np.median(drag_times(page))]
            page.close()
            rows.append([call, "3-D" if found["solid"] else "2-D", len(html) / 1000, *times])
    headers = ["widget", "kind", "kB", "median ms", "95% ms", "drag ms"]
    print(plots.table(headers, rows, ["", "", ".0f", ".1f", ".1f", ".1f"]))


if __name__ == "__main__":
    main()

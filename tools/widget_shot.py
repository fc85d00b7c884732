"""Screenshot one widget in the light and the dark theme, at phone width and as a still, without the book.

python tools/widget_shot.py "psd_cone()" z=1.5 --out /tmp/cone.png
python tools/widget_shot.py "eigsdp.widgets.cones:psd_cone()" --views light --turn 40 -10
python tools/widget_shot.py "psd_cone()" --views dark --drag 0 150 -20
"""

import argparse
import ast
import importlib
import io
import os
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
from PIL import Image
from playwright.sync_api import Browser, Locator, Playwright, sync_playwright

ROOT = Path(__file__).resolve().parents[1]
FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
#: The width of the window and the colour behind the widget.
VIEWS = {
    "light": (720, "#ffffff"),
    "dark": (720, "#14181e"),
    "phone": (390, "#ffffff"),
    "full": (1920, "#ffffff"),
}


def find_chromium() -> str | None:
    """Return the path of Chromium or Chrome, from PATH or from where macOS and Windows install them."""
    places = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome"]
    for folder in ("/", os.environ.get("HOME", "/")):
        for name in ("Chromium", "Google Chrome"):
            places.append(str(Path(folder, f"Applications/{name}.app/Contents/MacOS/{name}")))
    for folder in filter(None, map(os.environ.get, ("LOCALAPPDATA", "PROGRAMFILES", "PROGRAMFILES(X86)"))):
        for name in ("Chromium", "Google/Chrome"):
            places.append(str(Path(folder, name, "Application/chrome.exe")))
    return next(filter(None, map(shutil.which, places)), None)


def launch(playwright: Playwright) -> Browser:
    """Start a headless Chromium that makes no connections of its own."""
    if (path := find_chromium()) is None:
        raise SystemExit("Neither Chromium nor Chrome was found.")
    return playwright.chromium.launch(executable_path=path, args=FLAGS)


def page_of(html: str, background: str = "#ffffff") -> str:
    """Return a page that holds nothing but the given HTML."""
    style = f"margin:0;padding:8px 15px;background:{background};font-family:system-ui,sans-serif"
    return f'<!doctype html><meta charset="utf-8"><title>Widget</title><body style="{style}">{html}</body>'


def build(call: str, settings: list[str]) -> Any:
    """Evaluate ``[module:]call`` and set the controls given as ``name=value``."""
    sys.path[:0] = [str(ROOT), "."]
    prefix, colon, rest = call.partition(":")
    named = colon and all(part.isidentifier() for part in prefix.split("."))
    module = importlib.import_module(prefix if named else "eigsdp.widgets")
    name, bracket, arguments = (rest if named else call).partition("(")
    names = {"function": getattr(module, name), "np": np, "eigsdp": importlib.import_module("eigsdp")}
    widget = eval(f"function({arguments if bracket else ')'}", names)
    for setting in settings:
        control, _, text = setting.partition("=")
        if control not in widget.controls:
            raise SystemExit(f"No control {control!r}; the controls are {', '.join(widget.controls)}.")
        setattr(
            widget, control, text if isinstance(widget.controls[control], str) else ast.literal_eval(text)
        )
    return widget


def shoot(
    browser: Browser, html: str, view: str, options: argparse.Namespace, errors: list[str]
) -> list[bytes]:
    """Return PNGs of the widget in one view: one, or a strip of frames from a drag."""
    width, background = VIEWS[view]
    page = browser.new_page(viewport={"width": width, "height": 1080 if view == "full" else 1400})
    page.on("pageerror", lambda error: errors.append(error.stack or error.message))
    page.set_content(page_of(html, background))
    for name in ["Full screen"] * (view == "full") + options.press:
        page.get_by_role("button", name=name, exact=True).click()
        page.wait_for_timeout(700)

    def drag(target: Locator, dx: float, dy: float, frames: int) -> Iterator[None]:
        box = target.bounding_box()
        assert box is not None
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        page.mouse.move(x, y)
        page.mouse.down()
        for k in range(1, frames + 1):
            page.mouse.move(x + dx * k / frames, y + dy * k / frames, steps=5)
            yield
        page.mouse.up()

    def picture() -> bytes:
        return page.screenshot() if view == "full" else page.locator("body").screenshot()

    if any(options.turn):
        list(drag(page.locator(".eigsdp-orbit").first, -2 * options.turn[0], 2 * options.turn[1], 1))
    if not options.drag:
        return [picture()]
    which, dx, dy = options.drag
    handle = page.locator(".eigsdp-handle:visible").nth(which)
    return [picture(), *(picture() for _ in drag(handle, dx, dy, 3))]


def sheet(pictures: list[bytes]) -> Image.Image:
    """Put the pictures in rows about 1,600 pixels wide."""
    images = [Image.open(io.BytesIO(picture)) for picture in pictures]
    width = max(image.width for image in images)
    abreast = min(max(1, 1650 // width), len(images))
    rows = [images[i : i + abreast] for i in range(0, len(images), abreast)]
    heights = [max(image.height for image in row) for row in rows]
    result = Image.new("RGB", (width * abreast, sum(heights)), "#bbbbbb")
    for r, row in enumerate(rows):
        for c, image in enumerate(row):
            result.paste(image, (width * c, sum(heights[:r])))
    return result


def main() -> int:
    """Write the screenshots as one PNG; fail if the widget's script does."""
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("call", help="a call of a function of eigsdp.widgets, or module:call")
    parser.add_argument("settings", nargs="*", metavar="name=value", help="values of controls")
    parser.add_argument(
        "--views", nargs="+", choices=[*VIEWS, "still"], default=["light", "dark", "phone", "still"]
    )
    parser.add_argument("--turn", nargs=2, type=float, default=[0, 0], help="added azimuth and elevation")
    parser.add_argument(
        "--drag", nargs=3, type=int, metavar=("HANDLE", "DX", "DY"), help="four frames of a drag"
    )
    parser.add_argument("--press", nargs="+", default=[], metavar="BUTTON", help="buttons to press first")
    parser.add_argument("--out", type=Path, default=Path(tempfile.gettempdir()) / "widget.png")
    options = parser.parse_args()

    widget = build(options.call, options.settings)
    html = widget.html()
    errors: list[str] = []
    with sync_playwright() as playwright:
        browser = launch(playwright)
        pictures = [
            png for v in options.views if v != "still" for png in shoot(browser, html, v, options, errors)
        ]
    if "still" in options.views:
        picture = io.BytesIO()
        widget.still().savefig(picture, format="png", dpi=107)
        pictures.append(picture.getvalue())
    sheet(pictures).save(options.out)
    print(f"{options.out}: {len(html) / 1000:.0f} kB of HTML\n{widget.controls}\n{widget.readouts}")
    for error in dict.fromkeys(errors):
        print("Script error:", error, file=sys.stderr)
    return 1 if errors else 0


if __name__ == "__main__":
    sys.exit(main())

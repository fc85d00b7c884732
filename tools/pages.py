"""Serve, inspect and photograph a page of the built site in Chromium."""

import functools
import io
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

PHONE, DESKTOP, TILE_HEIGHT = 390, 1280, 1300

_MATHS_PROBLEMS = """async () => {
    const formulas = [...document.querySelectorAll("article .math")];
    if (!formulas.length) return [];
    if (!window.MathJax?.startup?.promise) return ["MathJax did not load"];
    await MathJax.startup.promise;
    await document.fonts.ready;
    const errors = document.querySelectorAll("mjx-assistive-mml :is(merror, mtext[mathcolor=red])");
    return [
        ...formulas.filter(f => !f.querySelector("mjx-container")).map(f => "not typeset: " + f.textContent),
        ...[...errors].map(error => "bad TeX: " + error.textContent),
    ];
}"""

# The theme clips what sticks out, so look at the elements as well as at the page's own width.
_TOO_WIDE = """() => {
    const width = document.documentElement.clientWidth;
    const article = document.querySelector("article, .bd-search-container");
    const boxed = e =>
        e !== article && (getComputedStyle(e).overflowX !== "visible" || boxed(e.parentElement));
    const wide = [...article.querySelectorAll(":not(mjx-assistive-mml, mjx-assistive-mml *)")].filter(
        e => e.getBoundingClientRect().right > width + 1 && !boxed(e.parentElement));
    const found = wide.slice(0, 3).map(e => `too wide: <${e.localName}> ${e.textContent.slice(0, 60)}`);
    return document.documentElement.scrollWidth > width ? ["the page scrolls sideways", ...found] : found;
}"""

_BAD_LINKS = """() => [...document.querySelectorAll("a[data-set]")].filter((link) => {
    const scene = document.getElementById(link.hash.slice(1))?.eigsdp.scene;
    return !scene || !Object.entries(JSON.parse(link.dataset.set)).every(([name, value]) => {
        if (name === "view") return scene.panels.some((panel) => value in panel.views);
        const { nodes = [], smooth } = scene.controls.find((control) => control.name === name) ?? {};
        return smooth ? value >= nodes[0] && value <= nodes.at(-1) : nodes.includes(value);
    });
}).map((link) => `bad link: ${link.hash} ${link.dataset.set}`)"""


class QuietHandler(SimpleHTTPRequestHandler):
    """Serves files, and logs nothing."""

    def log_message(self, format: str, *args: object) -> None:
        pass


@contextmanager
def served(site: Path, handler: type[QuietHandler] = QuietHandler) -> Iterator[str]:
    """Serve a folder to this machine, and give its address, which ends in a slash."""
    with ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(handler, directory=site)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/"
        finally:
            server.shutdown()


def maths_problems(page: Page) -> list[str]:
    """Wait for MathJax, and list the formulas that it skipped or could not parse."""
    return page.evaluate(_MATHS_PROBLEMS)


def link_problems(page: Page) -> list[str]:
    """List the links in the prose that ask of a widget what it cannot do."""
    return page.evaluate(_BAD_LINKS)


def unfold(page: Page) -> None:
    """Open every folded solution and answer."""
    page.evaluate(
        "document.querySelectorAll('.toggle-hidden').forEach(e => e.classList.remove('toggle-hidden'))"
    )


def phone_problems(page: Page) -> list[str]:
    """Narrow the page to a phone's width, and list what does not fit."""
    page.set_viewport_size({"width": PHONE, "height": TILE_HEIGHT})
    page.evaluate("new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))")
    return page.evaluate(_TOO_WIDE)


def photograph(page: Page, view: str, folder: Path) -> list[Path]:
    """Save the article in the view "light", "dark" or "phone", cut into columns that stand side by side."""
    page.emulate_media(color_scheme="dark" if view == "dark" else "light")
    page.set_viewport_size({"width": PHONE if view == "phone" else DESKTOP, "height": TILE_HEIGHT})
    page.add_style_tag(
        content="""* { transition: none !important; scroll-behavior: auto !important }
        .bd-header-article, #pst-back-to-top { visibility: hidden !important }"""
    )
    page.wait_for_timeout(300)
    left, width, bottom = page.evaluate(
        """() => { const box = document.querySelector("article").getBoundingClientRect();
                   return [box.left, box.width, box.bottom + scrollY]; }"""
    )
    columns = []
    for top in range(0, int(bottom), TILE_HEIGHT):
        skip = top - page.evaluate("top => (scrollTo(0, top), scrollY)", top)  # nonzero at the page's end
        shot = page.screenshot(clip={"x": left, "y": skip, "width": width, "height": TILE_HEIGHT - skip})
        columns.append(Image.open(io.BytesIO(shot)))

    across, step = 4 if view == "phone" else 2, columns[0].width + 8
    files: list[Path] = []
    for first in range(0, len(columns), across):
        group = columns[first : first + across]
        tile = Image.new("RGB", (len(group) * step, TILE_HEIGHT), "gray")
        for i, column in enumerate(group):
            tile.paste(column, (i * step, 0))
        files.append(folder / f"{view}-{len(files) + 1:02}.png")
        tile.save(files[-1], compress_level=1)
    return files

"""Fit one page of the site to paper, and have Chromium print it."""

import io
import tempfile
from pathlib import Path
from urllib.parse import urljoin, urlsplit

from bs4 import BeautifulSoup, Tag
from playwright.sync_api import Browser
from pypdf import PdfReader

from tools.cells import ROOT
from tools.pages import maths_problems

STYLE = ROOT / "_static" / "print.css"
#: Until the pages are bound, a link within the book points to this reserved name, which is never fetched.
BOOK = "https://book.invalid/"
#: The text block of print.css in CSS pixels, so that what is measured in the window holds on paper.
WIDTH, HEIGHT = 627, 945

_SCREEN_ONLY = """script, .headerlink, .toctree-wrapper, .genindex-jumpbox, .viewcode-link,
    .cell details.hide:not(.solution *), .solution .tag_check .cell_input, .cell summary"""

# Shrink what is too wide, keep short boxes whole, and list what still would not print properly.
_FIT = """async height => {
    const all = selector => [...document.querySelectorAll(selector)];
    const name = e => `<${e.localName}> ${e.textContent.trim().replace(/\\s+/g, " ").slice(0, 60)}`;
    const problems = [];
    await document.fonts.ready;
    for (const image of all("img"))
        await image.decode().catch(() => problems.push(`missing picture: ${image.alt}`));
    for (const widget of all(".eigsdp-widget:not(:has(.eigsdp-still))"))
        problems.push("a widget has no still");

    const shrink = (e, least, tooWide) => {
        for (let zoom = 0.98; zoom >= least && tooWide(); zoom -= 0.02) e.style.zoom = zoom;
        return !tooWide();
    };
    const spills = e => e.scrollWidth > e.clientWidth + 1;
    for (const e of all("div.math mjx-math")) shrink(e, 0.6, () => spills(e.closest("div.math")));
    for (const e of all("table")) shrink(e, 0.6, () => spills(e.parentElement));
    for (const e of all("pre"))
        if (!shrink(e, e.closest(".cell_output") ? 0.7 : 0.8, () => spills(e))) {
            e.style.zoom = "";
            e.classList.add("wrapped");
        }

    for (const e of all(".admonition, .cell, .cell_input, div.highlight, .literal-block-wrapper, table"))
        if (e.offsetHeight < height * (e.matches("table") ? 0.6 : 0.3)) e.classList.add("whole");
    for (const e of all(".cell:has(.eigsdp-widget)"))
        if (e.offsetHeight < height * 0.6) e.classList.add("whole");
    const width = document.documentElement.clientWidth;
    for (const e of all("article :is(p, pre, table, img, mjx-math, div.math, .eqno, dt)")) {
        const box = e.getBoundingClientRect();
        if (box.left < -1 || box.right > width + 1 || spills(e) && e.matches("pre, div.math"))
            problems.push(`too wide: ${name(e)}`);
    }
    for (const e of all("figure"))
        if (e.offsetHeight > height) problems.push(`too tall: ${name(e)}`);
    return problems;
}"""


def for_paper(soup: BeautifulSoup, path: str, paths: set[str]) -> Tag:
    """Return a page's article, unfolded, without controls and without links that a PDF cannot follow."""
    article = soup.select_one("article")
    for element in article.select(_SCREEN_ONLY):
        element.extract()
    for details in article.select("details"):
        details["open"] = ""
    # A section's box may begin on the page before its heading, so its anchors move into the heading.
    for heading in article.select("section[id] > :is(h1, h2, h3, h4)"):
        heading["id"] = heading.parent.attrs.pop("id")
        heading.extend(heading.find_previous_siblings("span"))
    for link in article.select("a[href]"):
        target = urljoin(BOOK + path, link["href"])
        if target.startswith(BOOK):
            keep = urlsplit(target).path[1:] in paths
        else:
            keep = urlsplit(target).hostname not in (None, "localhost", "127.0.0.1", "::1")
        if keep:
            link["href"] = target
        else:
            link.name = "span"
    return article


def print_article(
    browser: Browser, source: Path, soup: BeautifulSoup, article: str, css: str = ""
) -> tuple[PdfReader, list[str]]:
    """Print an article with the styles and the MathJax of the page `source`. Also return its problems."""
    scripts = [s for s in soup.head("script") if "mathjax" in (s.get("src") or s.get_text()[:30]).lower()]
    head = "".join(map(str, [*soup.select("head link[rel=stylesheet]"), *scripts]))
    page = browser.new_page(offline=True, viewport={"width": WIDTH, "height": HEIGHT})
    page.emulate_media(media="print", color_scheme="light")
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "page.html"
        file.write_text(
            f'<!doctype html><html lang="en" data-theme="light" id="paper"><meta charset="utf-8">'
            f'<base href="{source.as_uri()}">{head}<style>{STYLE.read_text("utf-8")}{css}</style>'
            f'<body><div class="bd-article-container">{article}</div>',
            "utf-8",
        )
        page.goto(file.as_uri(), timeout=300_000)
        problems = maths_problems(page) + page.evaluate(_FIT, HEIGHT)
        # Chromium records where an anchor lands only if the same document links to it.
        page.evaluate(
            """() => document.querySelectorAll("article [id]").forEach(e => document.body.append(
                Object.assign(document.createElement("a"), {href: `#${e.id}`, hidden: true})))"""
        )
        pdf = page.pdf(prefer_css_page_size=True, print_background=True)
    page.close()
    return PdfReader(io.BytesIO(pdf)), problems

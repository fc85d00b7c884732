"""Print the built site as one PDF: python -m tools.pdf [--site _build/html] [--out _build/book.pdf].

Chromium prints each page of the site by itself, and pypdf binds the results. No cell runs again. The site's
Downloads page then offers a copy.
"""

import argparse
import json
import re
import shutil
import sys
from contextlib import suppress
from html import escape
from pathlib import Path
from urllib.parse import urldefrag, urljoin

from bs4 import BeautifulSoup, Tag
from playwright.sync_api import Browser, sync_playwright

from tools.cells import ROOT
from tools.pdf_answers import PARTS, take_answers
from tools.pdf_binding import (
    Chapter,
    Place,
    Printed,
    bind,
    front_matter,
    heading_text,
    number_index,
    places_in,
)
from tools.pdf_pages import for_paper, print_article
from tools.widget_shot import find_chromium, launch

HOME = "chapters/index.html"


def read(site: Path, path: str) -> BeautifulSoup:
    """Parse a page of the site."""
    if not (site / path).is_file():
        raise RuntimeError(f"{site / path} is missing. Build the site first: make book")
    return BeautifulSoup((site / path).read_text("utf-8"), "html.parser")


def chapters_of(home: BeautifulSoup) -> list[Chapter]:
    """List the pages in reading order, as the sidebar of the home page does."""
    chapters, part = [Chapter(HOME, "Introduction")], ""
    for item in home.select("nav.bd-docs-nav :is(.caption-text, a.reference.internal)"):
        if item.name != "a":
            part = item.get_text()
        elif (path := urldefrag(urljoin(HOME, item["href"])).url) not in [c.path for c in chapters]:
            chapters.append(Chapter(path, item.get_text().strip(), part))
    return chapters


def print_book(browser: Browser, site: Path, out: Path) -> list[str]:
    """Write the site as a PDF, and list what did not print properly."""
    site = site.resolve()
    home = read(site, HOME)
    chapters = chapters_of(home)
    book: list[Printed] = []
    places: dict[str, Place] = {}
    problems: list[str] = []
    back = dict.fromkeys(PARTS, "")

    def add(chapter: Chapter, soup: BeautifulSoup, article: Tag) -> None:
        first = 1 + sum(len(printed.pdf.pages) for printed in book)
        sections = {h2["id"]: heading_text(h2) for h2 in article.select("section > h2[id]")}
        css = f"""@page paper {{ @top-left {{ content: {json.dumps(chapter.title, ensure_ascii=False)} }} }}
            @page paper:first {{ counter-increment: page {first};
                @top-left {{ content: {json.dumps(chapter.part, ensure_ascii=False)} }} }}"""
        pdf, found = print_article(browser, site / chapter.path, soup, str(article), css)
        problems.extend(f"{chapter.path}: {problem}" for problem in found)
        book.append(Printed(chapter, pdf, first, sections))
        places.update(places_in(book[-1]))

    for chapter in chapters:
        soup = read(site, chapter.path)
        if chapter.path == HOME:  # its heading is on the title page
            soup.select_one("article h1").string = chapter.title
        article = for_paper(soup, chapter.path, {c.path for c in chapters})
        number_index(article, places)
        for part, html in take_answers(article).items():
            back[part] += html and f"<h2>{escape(chapter.title)}</h2>{html}"
        add(chapter, soup, article)
    for part, html in back.items():
        if html:  # it borrows the styles and the MathJax of the first chapter
            article = BeautifulSoup(
                f'<article class="bd-article"><h1>{PARTS[part]}</h1>{html}</article>', "html.parser"
            )
            add(
                Chapter(f"chapters/{part}", PARTS[part], "At the back"), read(site, chapters[1].path), article
            )

    css = """@page paper { @bottom-center { content: counter(page, lower-roman) } }
        @page paper:first { @bottom-center { content: none } }"""
    front, found = print_article(browser, site / HOME, home, front_matter(home, book, places), css)
    out.parent.mkdir(parents=True, exist_ok=True)
    bind(heading_text(home.select_one("article h1")), front, book, places).write(out)
    return problems + [f"contents: {problem}" for problem in found]


def offer(site: Path, pdf: Path) -> None:
    """Copy the PDF into the site, and link to it from the Downloads page."""
    if (page := site / "chapters" / "downloads.html").exists():
        with suppress(shutil.SameFileError):
            shutil.copy(pdf, site / "book.pdf")
        link = f'<a href="../book.pdf">book.pdf</a> ({pdf.stat().st_size / 1e6:.0f} MB)'
        page.write_text(
            re.sub(r'(?<=<span id="pdf-offer">).*?(?=</span>)', link, page.read_text("utf-8")), "utf-8"
        )


def main(arguments: list[str] | None = None) -> int:
    """Run the command line. A page that did not print properly is a failure, though the PDF is written."""
    parser = argparse.ArgumentParser(prog="python -m tools.pdf", description="Print the site as one PDF.")
    parser.add_argument("--site", type=Path, default=ROOT / "_build" / "html", help="the built site")
    parser.add_argument("--out", type=Path, default=ROOT / "_build" / "book.pdf", help="the file to write")
    options = parser.parse_args(arguments)
    try:
        read(options.site, HOME)
        if find_chromium() is None:
            raise RuntimeError("Printing needs Chromium or Chrome. Install one, or put it on the PATH.")
        with sync_playwright() as playwright:
            problems = print_book(launch(playwright), options.site, options.out)
        offer(options.site, options.out)
        print(f"Wrote {options.out}.")
    except (OSError, RuntimeError) as error:
        problems = [str(error)]
    for problem in problems:
        print(problem, file=sys.stderr)
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())

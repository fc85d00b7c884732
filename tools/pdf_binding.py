"""Bind printed chapters into a book: its contents, index, bookmarks and links."""

from dataclasses import dataclass
from html import escape
from urllib.parse import quote, unquote, urldefrag

from bs4 import BeautifulSoup, Tag
from pypdf import PdfReader, PdfWriter
from pypdf.generic import ArrayObject, Fit, IndirectObject, NameObject, NumberObject

from tools.pdf_pages import BOOK


@dataclass
class Chapter:
    """A page of the site, and the heading of the part in which it stands."""

    path: str
    title: str
    part: str = ""


@dataclass
class Printed:
    """A chapter on paper: its pages, the number of the first, and its sections' titles by anchor."""

    chapter: Chapter
    pdf: PdfReader
    first: int
    sections: dict[str, str]


@dataclass
class Place:
    """A page of the main text, counted from 1, and a height on it in points."""

    page: int
    top: float


def number_index(article: Tag, places: dict[str, Place]) -> None:
    """Turn the links of the index into page numbers."""
    for item in article.select(".indextable li"):
        links = item.find_all("a", recursive=False)
        if not links:
            continue
        term = links[0].get_text()
        pages = {places[href].page: href for a in links if (href := unquote(a["href"])) in places}
        numbers = "".join(f', <a href="{escape(pages[page])}">{page}</a>' for page in sorted(pages))
        subentries = item.find_all("ul", recursive=False)
        for sublist in subentries:
            sublist.extract()
        item.clear()
        item.extend([BeautifulSoup(escape(term) + numbers, "html.parser"), *subentries])


def places_in(printed: Printed) -> dict[str, Place]:
    """Find where a chapter and each of its anchors landed, by address."""
    address, pdf = BOOK + printed.chapter.path, printed.pdf
    places = {address: Place(printed.first, float(pdf.pages[0].mediabox.top))}
    for name, target in pdf.named_destinations.items():
        page = printed.first + pdf.get_destination_page_number(target)
        # Chromium measures from the top of the text block, so a jump shows a margin's worth above the anchor.
        places[f"{address}#{unquote(name.removeprefix('/'))}"] = Place(page, float(target.top))
    return places


def front_matter(home: BeautifulSoup, book: list[Printed], places: dict[str, Place]) -> str:
    """Return the title page and the contents as an article."""

    def line(kind: str, title: str, address: str) -> str:
        number = places[address].page
        return f'<a class="{kind}" href="{quote(address, ":/#")}"><span>{escape(title)}</span>{number}</a>'

    lines, part = [], ""
    for printed in book:
        chapter = printed.chapter
        heading = f"<h2>{escape(chapter.part)}</h2>" if chapter.part != part else ""
        part, address = chapter.part, BOOK + chapter.path
        sections = [line("section", title, f"{address}#{id_}") for id_, title in printed.sections.items()]
        lines.append(f"<div>{heading}{line('chapter', chapter.title, address)}{''.join(sections)}</div>")
    credit = home.select_one(".extra_footer") or ""
    return f"""<article class="bd-article">
        <div class="title-page"><h1>{escape(heading_text(home.select_one("article h1")))}</h1>{credit}
        <p>Each interactive picture appears here as a still. The web edition lets you move it, and also
        holds the folded cells of code, which are not printed.
        Answers, hints and solutions are at the back.</p></div>
        <div class="book-contents"><h1>Contents</h1>{"".join(lines)}</div></article>"""


def heading_text(heading: Tag) -> str:
    """Return the words of a heading, without the sign that links to it."""
    return heading.get_text().removesuffix("#").strip()


def bind(title: str, front: PdfReader, book: list[Printed], places: dict[str, Place]) -> PdfWriter:
    """Join the pages, and add page labels, bookmarks and the links between them."""
    writer, offset = PdfWriter(), len(front.pages) - 1
    for pdf in [front, *(printed.pdf for printed in book)]:
        for page in pdf.pages:
            writer.add_page(page)
    writer.set_page_label(0, offset, style="/r")
    writer.set_page_label(offset + 1, len(writer.pages) - 1, style="/D")
    writer.add_metadata({"/Title": title})

    for page in writer.pages:
        for link in [annotation.get_object() for annotation in page.get("/Annots", [])]:
            address = unquote(link.get("/A", {}).get("/URI", ""))
            if address.startswith(BOOK):
                page_address, anchor = urldefrag(address)
                moved = f"{BOOK}chapters/solutions#{anchor}"
                place = places.get(address) or places.get(moved) or places[page_address]
                target = writer.pages[offset + place.page].indirect_reference
                view = [NameObject("/XYZ"), NumberObject(0), NumberObject(place.top), NumberObject(0)]
                link[NameObject("/Dest")] = ArrayObject([target, *view])
                del link["/A"]

    def bookmark(title: str, address: str, parent: IndirectObject | None) -> IndirectObject:
        page, fit = offset + places[address].page, Fit.xyz(0, places[address].top)
        return writer.add_outline_item(
            title=title, page_number=page, parent=parent, fit=fit, is_open=not parent
        )

    writer.add_outline_item(title="Contents", page_number=1)
    parts: dict[str, IndirectObject | None] = {"": None}
    for printed in book:
        chapter, address = printed.chapter, BOOK + printed.chapter.path
        if chapter.part not in parts:
            parts[chapter.part] = bookmark(chapter.part, address, None)
        parent = bookmark(chapter.title, address, parts[chapter.part])
        for id_, section in printed.sections.items():
            bookmark(section, f"{address}#{id_}", parent)
    writer.page_mode = "/UseOutlines"
    return writer

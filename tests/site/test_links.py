"""Every link within the built site leads to a file, and to an anchor in it if it names one."""

from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit


class Page(HTMLParser):
    """The anchors of a page, and the addresses within the site that it refers to."""

    def __init__(self, path):
        super().__init__()
        self.anchors, self.links = {""}, set()
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attrs):
        for name, value in attrs:
            if name == "id":
                self.anchors.add(value)
            elif name in ("href", "src") and value and not value.startswith("data:"):
                address = urlsplit(value)
                if not (address.scheme or address.netloc):
                    self.links.add(address)


def broken_links(site):
    site = site.resolve()
    # The theme leaves templates in _static.
    pages = {path: Page(path) for path in site.rglob("*.html") if site / "_static" not in path.parents}
    broken = []
    for path, page in pages.items():
        for link in page.links:
            target = (path.parent / unquote(link.path)).resolve() if link.path else path
            found = target.is_file() and site in target.parents
            if not found or (target in pages and unquote(link.fragment) not in pages[target].anchors):
                broken.append(f"{path.relative_to(site).as_posix()}: {link.geturl()}")
    return sorted(broken)


def test_no_link_is_broken(site):
    assert broken_links(site) == []


def test_a_missing_file_and_a_missing_anchor_are_noticed(tmp_path):
    links = ["b.html", "b.html#here", "b.html#gone", "#here", "c.html", "https://example.org/c.html"]
    (tmp_path / "a.html").write_text("".join(f'<a href="{link}">link</a>' for link in links), "utf-8")
    (tmp_path / "b.html").write_text('<img id="here" src="b.png">', "utf-8")
    assert broken_links(tmp_path) == [
        "a.html: #here",
        "a.html: b.html#gone",
        "a.html: c.html",
        "b.html: b.png",
    ]

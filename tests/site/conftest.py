"""A headless Chromium that can reach this machine only, and the built site served to it."""

import os
from pathlib import Path
from urllib.parse import urljoin, urlsplit

import pytest
from playwright.sync_api import sync_playwright

from tools.pages import served
from tools.widget_shot import find_chromium, launch, page_of

SITE = Path(__file__).resolve().parents[2] / "_build" / "html"


def unavailable(reason):
    if os.environ.get("EIGSDP_REQUIRE_BROWSER") == "1":
        pytest.fail(f"{reason}, and EIGSDP_REQUIRE_BROWSER=1")
    pytest.skip(f"browser test: {reason}")


# Playwright keeps an event loop running, which would be in the way of notebooks that are tested later.
@pytest.fixture(scope="module")
def browser():
    if find_chromium() is None:
        unavailable("Chromium was not found")
    with sync_playwright() as playwright:
        browser = launch(playwright)
        yield browser
        browser.close()


@pytest.fixture(scope="session")
def site():
    """The folder of the built site."""
    if not (SITE / "index.html").exists():
        unavailable("the site is not built (make book)")
    return SITE


@pytest.fixture(scope="session")
def site_url(site):
    """The address of the built site, ending in a slash."""
    with served(site) as url:
        yield url


@pytest.fixture
def new_page(browser):
    """A function that gives a blank page; its options are those of Playwright's `new_context`.

    The page lists its script errors in `errors`, the requests to other hosts, which are blocked, in
    `outside`, the addresses that it asked for in `fetched`, and those that were not found in `missing`.
    """
    contexts = []

    def new(**options):
        contexts.append(browser.new_context(**{"viewport": {"width": 1280, "height": 900}, **options}))
        page = contexts[-1].new_page()
        page.errors, page.outside, page.fetched, page.missing = [], [], [], []

        def block(route):
            page.outside.append(route.request.url)
            route.abort()

        contexts[-1].route(lambda url: urlsplit(url).hostname not in (None, "127.0.0.1"), block)
        page.on("pageerror", lambda error: page.errors.append(error.stack or error.message))
        page.on("request", lambda request: page.fetched.append(request.url))
        page.on("response", lambda response: response.status >= 400 and page.missing.append(response.url))
        return page

    yield new
    for context in contexts:
        context.close()


@pytest.fixture
def open_page(new_page, site_url):
    """A function from a path in the built site, such as "index.html", to that page, as from `new_page`."""

    def open_(path, **options):
        page = new_page(**options)
        response = page.goto(urljoin(site_url, str(path)))
        assert response.ok, f"{path} is not in the built site"
        return page

    return open_


@pytest.fixture
def open_widgets(new_page):
    """A function from widgets to a page that holds nothing else."""

    def open_(*widgets, **options):
        page = new_page(**options)
        page.set_content(page_of("".join(widget.html() for widget in widgets)))
        return page

    return open_

"""Time an exercise's verdict in the built site, in headless Chromium: python benchmarks/first_run.py

The first run downloads Python from this machine. Each later one is on a freshly loaded chapter, and the last
three each follow a restart of the browser. The time runs from the press of Run to the verdict.
"""

import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from tools.cells import ROOT, chapters
from tools.pages import maths_problems, served
from tools.run_all import press_run
from tools.widget_shot import FLAGS, find_chromium

SITE = ROOT / "_build" / "html"


def verdict_time(page: Page, url: str) -> float:
    """Answer a chapter's first exercise with the book's solution, and return the seconds until it passes."""
    page.goto(url)
    maths_problems(page)  # waits for the typesetting
    box = page.locator(".exercise:has(.eigsdp-editor)").first
    box.get_by_role("textbox").first.fill(page.locator(".tag_solution pre").first.text_content())
    start = time.perf_counter()
    status = press_run(box.locator(".eigsdp-bar").first)
    assert status.startswith("Passed"), status
    return time.perf_counter() - start


def main() -> None:
    """Print the size of the download, and the times."""
    print(f"download: {sum(path.stat().st_size for path in SITE.glob('_static/runner/*.bin')) / 1e6:.1f} MB")
    pages = [path.stem for path in chapters()]
    with served(SITE) as url, sync_playwright() as playwright, tempfile.TemporaryDirectory() as profile:
        for visit in [pages, pages[:1], pages[6:7], pages[-1:]]:
            browser = playwright.chromium.launch_persistent_context(
                profile, executable_path=find_chromium(), args=FLAGS
            )
            for name in visit:
                print(
                    f"{name:24}{verdict_time(browser.pages[0], f'{url}chapters/{name}.html'):5.1f} s",
                    flush=True,
                )
            browser.close()


if __name__ == "__main__":
    main()

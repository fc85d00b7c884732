"""Build one page of the book in a folder of its own, and take screenshots of it."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import yaml
from nbformat import NotebookNode
from playwright.sync_api import sync_playwright

from tools import pages
from tools.cells import CHAPTERS, ROOT, key_of, number_of
from tools.wheel import PACKAGING
from tools.widget_shot import find_chromium, launch


def build(
    notebook: NotebookNode, name: str, folder: Path, *, repository: str | None = None, **settings: object
) -> tuple[Path, list[str]]:
    """Build a notebook that has run as the page chapters/`name`. Return the page and Sphinx's warnings.

    `repository` overrides the repository's URL, and `settings` the book's Sphinx configuration. With
    ``write_downloads=True`` the site has its Downloads page and the files that it offers.
    """
    book = folder / "book"
    shutil.rmtree(book, ignore_errors=True)
    for needed in ("_static", "eigsdp", "figures", "runner", "tools"):
        if (ROOT / needed).exists():
            shutil.copytree(ROOT / needed, book / needed, ignore=shutil.ignore_patterns("__pycache__"))
    (book / "chapters").mkdir()
    for file in [*PACKAGING, *CHAPTERS.glob("[!.]*.*")]:  # the downloads refer to pages that are not built
        shutil.copy(file, book / file.relative_to(ROOT))
    nbformat.write(notebook, book / "chapters" / f"{name}.ipynb")

    config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))
    config["execute"]["execute_notebooks"] = "off"
    config["sphinx"]["config"].update({"write_downloads": False, "run_in_page": False, **settings})
    if repository is not None:
        config["repository"]["url"] = repository
    part = {"numbered": 2 if number_of(name) else False, "chapters": [{"file": f"chapters/{name}"}]}
    extra = [{"chapters": [{"file": "chapters/downloads"}]}] if settings.get("write_downloads") else []
    toc = {"format": "jb-book", "root": "chapters/bibliography", "parts": [part, *extra]}
    (book / "_config.yml").write_text(yaml.safe_dump(config), "utf-8")
    (book / "_toc.yml").write_text(yaml.safe_dump(toc), "utf-8")

    command = [sys.executable, "-c", "from jupyter_book.cli.main import main; main()", "build", "-q", "."]
    done = subprocess.run(command, cwd=book, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"The build failed:\n{done.stdout}{done.stderr}")
    lines = re.sub(r"\x1b\[[\d;]*m", "", done.stderr).replace(f"{book}/", "").splitlines()
    warnings = [line for line in lines if line.strip() and not _points_elsewhere(line, name)]
    return book / "_build" / "html" / "chapters" / f"{name}.html", warnings


def _points_elsewhere(warning: str, name: str) -> bool:
    """Tell whether a warning is about a label of another chapter, such as thm-08-rate."""
    match = re.search(
        r"(?:undefined label:|equation not found:|label) '?[a-z]+-(\d\d|[a-z]|thesis)\b", warning
    )
    return match is not None and match[1] != key_of(name)


def inspect(html: Path, views: list[str], folder: Path) -> tuple[list[Path], list[str]]:
    """Open a page with the network off. Return its screenshots and what is wrong with it."""
    if find_chromium() is None:
        raise RuntimeError(f"Built {html}, but screenshots need Chromium or Chrome.")
    for old in folder.glob("*.png"):
        old.unlink()
    problems: list[str] = []
    with sync_playwright() as playwright:
        page = launch(playwright).new_page(offline=True)
        page.on("pageerror", lambda error: problems.append(f"script error: {error}"))
        page.on("requestfailed", lambda request: problems.append(f"failed request: {request.url}"))
        page.goto(html.as_uri(), timeout=120_000)
        problems += pages.maths_problems(page) + pages.link_problems(page)
        pages.unfold(page)
        files = [file for view in views for file in pages.photograph(page, view, folder)]
        problems += pages.phone_problems(page)
    return files, problems

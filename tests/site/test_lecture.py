"""Concept questions and hints in the page, and the lecture view that is made from it."""

import io
import zipfile

from pypdf import PdfReader

from tests.site.driving import centre, pull, state_of
from tools import pages

CHAPTER = "chapters/a-duality.html"


def test_a_question_and_a_hint_open_without_scripts(open_page):
    page = open_page(CHAPTER, java_script_enabled=False)
    question, hint = page.locator(".question").first, page.locator(".exercise-hint").first
    assert question.locator("details > p:visible").count() == 0 and not hint.locator("p").first.is_visible()
    for kind, verdict in [("wrong", "No."), ("right", "Right.")]:
        question.locator(f".{kind} > summary").first.click()
        assert question.locator("details > p:visible > strong:first-child").all_inner_texts() == [verdict]
    hint.locator("summary").click()
    assert hint.locator("p").first.is_visible()


def test_the_lecture_view(open_page):
    page = open_page(CHAPTER, viewport={"width": 1920, "height": 1080})
    pieces = (
        ":is(.eigsdp-widget, figure img:not(.eigsdp-still), .proof:not(#proof), .question):not(.solution *)"
    )
    count = page.locator(f"article {pieces}").count()
    prose = page.locator("article section > p:not(.eigsdp-work *, .admonition *, #summary *, #exercises *)")
    assert pages.maths_problems(page) == []
    paragraphs = prose.all_text_contents()
    numbers = "all => all.map(number => number.firstChild.data)"
    equations = page.locator("article .eqno:not(#proof *, #exercises *)").evaluate_all(numbers)
    page.get_by_role("link", name="Lecture view").click()
    now, slides = page.locator(".lecture-now"), page.locator(".lecture-slide")
    assert "Why duality holds" in now.inner_text()
    assert page.locator(f".lecture {pieces}").count() == count
    assert set(page.locator(".lecture-body .eqno").evaluate_all(numbers)) == set(equations) != set()
    assert set(paragraphs) <= set(page.locator(".lecture p").all_text_contents())
    openings = page.locator(".lecture-passage .lecture-body > :first-child").all_text_contents()
    assert openings and not any(words.strip()[0].islower() for words in openings)
    sizes = page.locator(".lecture-body").evaluate_all(
        "all => all.map(b => [parseFloat(getComputedStyle(b).fontSize), b.scrollHeight - b.clientHeight])"
    )
    assert all(size >= 26 and hidden <= 2 for size, hidden in sizes)

    while not now.locator(".eigsdp-widget").count():
        page.keyboard.press("ArrowRight")
    root, address = now.locator(".eigsdp-widget"), page.url
    before = state_of(root)
    pull(page, centre(root.locator(".eigsdp-handle").last), (80, 40))
    assert state_of(root) != before
    page.wait_for_function("document.activeElement === document.body")
    page.keyboard.press("ArrowRight")  # the dragged handle has let go of the keys
    assert page.url != address

    while not now.locator(".lecture-earlier").count():
        page.keyboard.press("PageDown")
    earlier = now.locator(".lecture-earlier p").last
    assert not earlier.is_visible()
    now.get_by_text("The text before it").click()
    assert earlier.is_visible()

    while not now.locator(".question").count():
        page.keyboard.press("PageDown")
    assert "Right." not in now.inner_text()
    now.locator(".right > summary").click()
    paper = PdfReader(io.BytesIO(page.pdf(prefer_css_page_size=True)))
    assert len(paper.pages) == slides.count()
    assert not any("Right." in sheet.extract_text() for sheet in paper.pages)
    assert "Predict" in "".join(sheet.extract_text() for sheet in paper.pages)
    assert "Right." in now.inner_text()
    assert (page.errors, page.outside) == ([], [])


def test_the_archive_has_every_picture_of_a_chapter(site):
    with zipfile.ZipFile(site / "figures.zip") as archive:
        names = {name.removeprefix("a-duality/") for name in archive.namelist() if name.startswith("a-")}
        assert archive.read("a-duality/figure-a.1.png").startswith(b"\x89PNG")
    assert {"figure-a.2.svg", "figure-a.3.svg", "widget-path-ending.png"} < names

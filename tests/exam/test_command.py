"""The choice of a paper, and the files that the command writes."""

import hashlib
import os
import re
from collections import Counter

import pytest
from playwright.sync_api import sync_playwright
from pypdf import PdfReader

from tools.exam import __main__ as command
from tools.exam.bank import BANK, balanced
from tools.exam.pages import documents
from tools.widget_shot import find_chromium, launch


@pytest.fixture
def no_browser(monkeypatch):
    monkeypatch.setattr(command, "find_chromium", lambda: None)


def test_papers_are_balanced_and_use_the_whole_bank():
    papers = [balanced(str(seed)) for seed in range(100)]
    for paper in papers:
        assert Counter(entry.part for entry in paper) == {"I": 1, "II": 2, "III": 2, "IV": 1}
        assert len({entry.chapter for entry in paper}) == 6
    assert {entry for paper in papers for entry in paper} == set(BANK)
    assert {entry.question("1").marks for entry in BANK} == {10}


@pytest.mark.parametrize(("parts", "length"), [(["I", "II"], 6), (["III"], 6), (["I"], 4), (["IV"], 3)])
def test_a_paper_keeps_to_the_chosen_parts(parts, length):
    paper = balanced("1", parts)
    assert len(set(paper)) == length and {entry.part for entry in paper} == set(parts)


def test_a_resit_can_avoid_the_questions_of_the_first_paper(no_browser, tmp_path, capsys):
    first = [entry.name for entry in balanced("1")]
    assert command.main(["1", str(tmp_path), "--without", *first]) == 0
    second = capsys.readouterr().out.splitlines()[0].split()[1:]
    assert len(set(second) - set(first)) == 6
    assert command.main(["1", str(tmp_path), "--parts", "I", "--without", "cone"]) == 0
    assert "has 3 questions, not 6" in capsys.readouterr().out


def test_a_seed_gives_the_same_paper_everywhere():
    # Whoever changes a question changes the papers of old seeds, and must renew this digest.
    text = repr([entry.question("2718") for entry in balanced("2718") + BANK])
    assert hashlib.sha256(text.encode()).hexdigest()[:12] == "9c465f65ff48"


def test_the_paper_holds_neither_answers_nor_the_seed():
    paper, scheme = documents("<b>secret", BANK).values()
    assert "secret" not in paper and 'class="point"' not in paper
    assert "&lt;b&gt;secret" in scheme and "<b>secret" not in scheme


def test_one_paper_does_not_overwrite_another(no_browser, tmp_path, capsys):
    for seed in "121":
        assert command.main([seed, str(tmp_path), "--questions", "kink", "cone"]) == 0
    assert len(list(tmp_path.iterdir())) == 4 and "no PDF" in capsys.readouterr().out
    scheme = next(tmp_path.glob("scheme-*")).read_text("utf-8")
    assert "Question 1 (kink" in scheme and "Question 2 (cone" in scheme and "40 minutes" in scheme


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Give a seed"),
        (["1", "--parts", "V"], "no part 'V'"),
        (["1", "--questions", "knik"], "no question 'knik'"),
        (["1", "--questions", "kink", "kink"], "named twice"),
        (["1", "--without", "knik"], "no question 'knik'"),
        (["1", "--questions", "kink", "--without", "cone"], "not both"),
        (["1", "--parts", "IV", "--without", "second-order", "mixing", "rank"], "No question is left"),
    ],
)
def test_bad_arguments_are_named(arguments, message, capsys):
    with pytest.raises(SystemExit):
        command.main(arguments)
    assert message in capsys.readouterr().err


def test_a_file_in_place_of_the_folder_is_kept(tmp_path, capsys):
    (tmp_path / "notes").write_text("mine", "utf-8")
    assert command.main(["1", str(tmp_path / "notes")]) == 1
    assert "Cannot write" in capsys.readouterr().err and (tmp_path / "notes").read_bytes() == b"mine"


def test_the_list_names_every_question(capsys):
    assert command.main(["--list"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == [e.name for e in BANK]


def test_the_pages_print_and_every_formula_is_typeset_offline(tmp_path):
    if find_chromium() is None:
        assert os.environ.get("EIGSDP_REQUIRE_BROWSER") != "1", "Chromium was not found"
        pytest.skip("browser test: Chromium was not found")
    assert command.main(["1", str(tmp_path), "--questions", "kink"]) == 0
    for kind in ("paper", "scheme"):
        text = PdfReader(next(tmp_path.glob(f"{kind}*.pdf"))).pages[0].extract_text()
        assert "one-sided slope" in text and not set(text) & set("\\$@")
        assert ("leading blocks" in text) == (kind == "scheme")

    questions = [entry.question(seed) for entry in BANK for seed in "1234"]
    texts = [q.setting for q in questions] + [s.task for q in questions for s in q.steps]
    texts += [text for q in questions for s in q.steps for _, text in s.points]
    # Formulas that differ only in their numbers need one trial. The last two show that errors are seen.
    formulas = {re.sub(r"\d+", "1", f) for text in texts for f in re.findall(r"\$+(.+?)\$+", text)}
    wrong = [r"\lamda", "x^{"]
    with sync_playwright() as playwright:
        tab = launch(playwright).new_page(offline=True)
        tab.goto(next(tmp_path.glob("paper*.html")).as_uri())
        refused = """async all => (await MathJax.startup.promise,
            all.filter(tex => /<merror|mathcolor="red"/.test(MathJax.tex2mml(tex))))"""
        assert tab.evaluate(refused, [*formulas, *wrong]) == wrong

"""Write an examination paper and its marking scheme. The same seed always gives the same paper."""

import argparse
import sys
from pathlib import Path

from playwright.sync_api import Error as BrowserError

from tools.exam.bank import BANK, LENGTH, PARTS, balanced, named
from tools.exam.pages import documents, print_pages
from tools.widget_shot import ROOT, find_chromium


def main(arguments: list[str] | None = None) -> int:
    """Run the command line."""
    parser = argparse.ArgumentParser(prog="python -m tools.exam", description=__doc__)
    parser.add_argument("seed", nargs="?", help="a number or a phrase; whoever knows it can get the answers")
    parser.add_argument(
        "folder", nargs="?", type=Path, default=ROOT / "_build" / "exam", help="default: _build/exam"
    )
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--parts", nargs="+", default=list(PARTS), metavar="PART", help="of I, II, III, IV")
    choice.add_argument("--questions", nargs="+", metavar="NAME", help="set these, in this order")
    choice.add_argument("--list", action="store_true", help="list the bank of questions")
    parser.add_argument("--without", nargs="+", default=[], metavar="NAME", help="set none of these")
    options = parser.parse_args(arguments)
    if options.list:
        for entry in BANK:
            print(f"{entry.name:13} part {entry.part:3} chapter {entry.chapter:2}  {entry.make.__doc__}")
        return 0
    if not options.seed:
        parser.error("Give a seed before any option, as in: python -m tools.exam 2718 --parts I II")
    if options.questions and options.without:
        parser.error("Give --questions or --without, not both.")
    try:
        if options.questions:
            entries = named(options.questions)
        else:
            entries = balanced(options.seed, options.parts, named(list(dict.fromkeys(options.without))))
    except ValueError as error:
        parser.error(str(error))

    print(f"Questions: {' '.join(entry.name for entry in entries)}")
    if len(entries) < LENGTH and not options.questions:
        print(f"The bank has no more to offer, so this paper has {len(entries)} questions, not {LENGTH}.")
    pages = {options.folder / name: html for name, html in documents(options.seed, entries).items()}
    try:
        options.folder.mkdir(parents=True, exist_ok=True)
        for path, html in pages.items():
            path.write_text(html, "utf-8", errors="backslashreplace", newline="\n")
            print(f"Wrote {path}")
        if find_chromium() is None:
            print("Chromium was not found, so there is no PDF. Print the pages from any browser.")
            return 0
        print_pages(list(pages))
    except OSError as error:
        print(f"Cannot write to the folder {options.folder}: {error}", file=sys.stderr)
        return 1
    except BrowserError as error:
        print(f"Chromium made no PDF, so print the pages from a browser. {error.message}", file=sys.stderr)
        return 1
    for path in pages:
        print(f"Wrote {path.with_suffix('.pdf')}")
    return 0


if __name__ == "__main__":
    sys.exit(main())

"""The bank of questions, and the choice of a paper from it."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import cycle, islice

from tools.exam import beyond, eigenvalues, foundations, interior
from tools.exam.draws import Draw, Unsuitable
from tools.exam.question import Question

PARTS = {"I": foundations, "II": interior, "III": eigenvalues, "IV": beyond}
#: The parts take turns in this order to give a question, so that the two long ones give more.
TURNS = ("III", "II", "I", "IV", "III", "II")
#: The number of questions in a paper, and the minutes allowed for each.
LENGTH, MINUTES = 6, 20


@dataclass(frozen=True)
class Entry:
    """A question of the bank, before its numbers are drawn."""

    name: str
    part: str
    chapter: int
    make: Callable[[Draw], Question]

    def question(self, seed: str) -> Question:
        """Draw numbers until they suit. They do not depend on what else is in the paper."""
        draw = Draw(f"{self.name} {seed}")
        while True:
            with suppress(Unsuitable):
                return self.make(draw)


BANK = [
    Entry(make.__name__.replace("_", "-"), part, chapter, make)
    for part, module in PARTS.items()
    for make, chapter in module.QUESTIONS.items()
]


def named(names: Sequence[str]) -> list[Entry]:
    """Return the questions with these names, in the order given."""
    entries = {entry.name: entry for entry in BANK}
    for name in names:
        if name not in entries:
            raise ValueError(f"There is no question {name!r}. The questions are {', '.join(entries)}.")
        if names.count(name) > 1:
            raise ValueError(f"The question {name!r} is named twice, and would have the same numbers twice.")
    return [entries[name] for name in names]


def balanced(seed: str, parts: Sequence[str] = tuple(PARTS), without: Sequence[Entry] = ()) -> list[Entry]:
    """Choose a paper from these parts, in the book's order. It is shorter if they have too few questions."""
    for part in parts:
        if part not in PARTS:
            raise ValueError(f"There is no part {part!r}. The parts are {', '.join(PARTS)}.")
    left = Draw(f"paper {seed}").shuffled(entry for entry in BANK if entry.part in parts)
    if not (left := [entry for entry in left if entry not in without]):
        raise ValueError("No question is left to set.")
    chosen: list[Entry] = []
    for part in islice(cycle(TURNS), LENGTH * len(TURNS)):
        offers = [entry for entry in left if entry.part == part and entry not in chosen]
        if offers and len(chosen) < LENGTH:
            # A chapter gives a second question only when the others of its part have given one.
            chosen.append(min(offers, key=lambda offer: any(e.chapter == offer.chapter for e in chosen)))
    return sorted(chosen, key=BANK.index)

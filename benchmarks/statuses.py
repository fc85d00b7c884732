"""Audit the statuses of random awkward problems: python benchmarks/statuses.py [COUNT [METHOD ...]]

With --lopsided DIGITS, the problems have loose bounds, unused penalties and odd units, up to 10^DIGITS.
"""

import argparse
import sys
from collections import Counter
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from eigsdp.methods import METHODS
from tests.audit import CLAIMS, audit
from tests.lopsided import trial


def outcome(method: str, seed: int, digits: int | None) -> tuple[str, str]:
    """Return the column that one problem counts in, and a description."""
    try:
        if digits:
            return trial(method, seed, digits, max_iter=None if method == "auto" else 60)
        kind, status, false = audit(method, seed, free=True)
    except Exception as error:
        return "false", f"seed {seed}: {error!r}"
    column = "false" if false else status if status in CLAIMS else "no claim"
    return column, f"seed {seed}, {kind}: {status} fails {false}"


def main() -> int:
    """Print a row for each method, and a line for each false status or crash."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("count", type=int, nargs="?", default=1000)
    parser.add_argument("methods", nargs="*", default=list(METHODS))
    parser.add_argument("--lopsided", type=int, metavar="DIGITS")
    arguments, faults = parser.parse_args(), 0
    columns = [*(["right"] if arguments.lopsided else CLAIMS), "no claim", "false"]
    print(f"{'method':15}" + "".join(f"{column:>19}" for column in columns))
    for method in arguments.methods:
        tally: Counter[str] = Counter()
        for seed in range(arguments.count):
            column, text = outcome(method, seed, arguments.lopsided)
            tally[column] += 1
            if column == "false":
                print(f"  {method}, {text}", flush=True)
        print(f"{method:15}" + "".join(f"{tally[column]:19}" for column in columns), flush=True)
        faults += tally["false"]
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())

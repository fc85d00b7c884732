"""Redraw the still of every widget as SVG, beside this script: python figures/redraw.py [NAME ...]"""

import argparse
from pathlib import Path

from eigsdp import plots, widgets


def main() -> None:
    """Write one file for each widget. A widget that has not changed gives the same bytes again."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"one of {', '.join(widgets.__all__)}")
    names = parser.parse_args().names or widgets.__all__
    if unknown := [name for name in names if name not in widgets.__all__]:
        parser.error(f"there is no widget {unknown[0]!r}")
    for name in names:
        path = Path(__file__).with_name(f"{name}.svg")
        path.write_text(plots.still(getattr(widgets, name)()).svg(), encoding="utf-8")
        print(f"{path.name}: {path.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    main()

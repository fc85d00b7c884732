"""Make nbval compare the text of every cell's output with the text that the notebook stores."""

import matplotlib.font_manager  # noqa: F401  (a slow first scan would write in a cell)
import pytest
from nbval.plugin import IPyNbCell, IPyNbFile

from tools.cells import text_only

# Rounding errors depend on the processor: all numbers below 1e-11 count as equal, as do 0 and -0.
ROUNDING = {
    r" *-?(?<![\d.])(\d(\.\d*)?e-(1[2-9]|[2-9]\d|\d{3})|0(\.0*)?e\+00)(?!\d)": " tiny",
    r" *-?(?<![\d.])(0\.0*)(?![\de])": r" \1",
}


def pytest_collectstart(collector):
    if isinstance(collector, IPyNbFile):
        collector.sanitize_patterns.update(ROUNDING)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    if isinstance(item, IPyNbCell):
        compare = item.compare_outputs
        item.compare_outputs = lambda fresh, stored: compare(
            text_only(fresh), text_only(stored)
        )

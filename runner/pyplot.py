"""A backend for pyplot, whose ``show`` puts the figures in the page."""

from matplotlib.backends.backend_agg import FigureCanvasAgg

from runner.guest import kernel
from runner.outputs import open_figures

FigureCanvas = FigureCanvasAgg


def show(**options: object) -> None:
    """Show the open figures, and close them."""
    kernel.display(*open_figures())

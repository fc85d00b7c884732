"""Sphinx extension: start the notebooks' kernels without warnings, and say which notebook is running."""

from functools import partial
from importlib import import_module
from typing import Any

import zmq
from myst_nb.core.execute import direct
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from traitlets.config import Config


def prepare() -> Config:
    """Get ready to run notebooks, and return the configuration for nbclient.

    Matplotlib scans the fonts on its first import, and says so on stderr if that takes five seconds. In a
    cell that would be an error, so it happens here. A kernel warns if its sockets are open to other users
    of the machine, so they are encrypted, which unlike IPC also works on Windows.
    """
    import_module("matplotlib.font_manager")
    return Config(KernelManager={"transport_encryption": "auto" if zmq.has("curve") else "disabled"})


def before_reading(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    """Configure the kernels, and name each notebook as it starts if Sphinx itself is told to be quiet."""
    if app.config.nb_execution_mode == "off":
        return
    # MyST-NB has no setting that reaches nbclient.
    direct.single_nb_execution = partial(direct.single_nb_execution, config=prepare())
    notebooks = [page for page in pages if str(env.doc2path(page)).endswith(".ipynb")]

    def announce(app: Sphinx, page: str, source: list[str]) -> None:
        if page in notebooks:
            print(f"[{notebooks.index(page) + 1:2}/{len(notebooks)}] Running {page}.ipynb", flush=True)

    if app.quiet:
        app.connect("source-read", announce)
        app.connect("env-updated", lambda app, env: print("Writing the pages and the downloads", flush=True))


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    app.connect("env-before-read-docs", before_reading)
    return {"parallel_read_safe": True, "parallel_write_safe": True}

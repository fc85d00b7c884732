"""Sphinx extension: run the notebooks side by side, in kernels that start without warnings."""

import os
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path
from typing import Any

import zmq
from jupyter_cache.executors.utils import ExecutionResult, single_nb_execution
from myst_nb.core.execute import direct
from nbformat import NotebookNode
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from traitlets.config import Config

from tools.cells import read, tags

#: The most kernels that run at once.
KERNELS = min(4, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)


def prepare() -> Config:
    """Get ready to run notebooks, and return the configuration for nbclient.

    Matplotlib scans the fonts on its first import, and says so on stderr if that takes five seconds. In a
    cell that would be an error, so it happens here. A kernel warns if its sockets are open to other users
    of the machine, so they are encrypted, which unlike IPC also works on Windows.
    """
    import_module("matplotlib.font_manager")
    return Config(KernelManager={"transport_encryption": "auto" if zmq.has("curve") else "disabled"})


def run_notebooks(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    """Run the notebooks among the pages to be read, and have MyST-NB take its outputs from those runs."""
    if app.config.nb_execution_mode == "off":
        return
    config = prepare()
    paths = {page: Path(env.doc2path(page)) for page in pages}
    notebooks = {page: read(path) for page, path in paths.items() if path.suffix == ".ipynb"}
    timed = [page for page in notebooks if any("timed" in tags(cell) for cell in notebooks[page].cells)]
    others = [page for page in notebooks if page not in timed]

    def run(page: str) -> ExecutionResult:
        count = [*others, *timed].index(page) + 1
        print(f"[{count:2}/{len(notebooks)}] Running {page}.ipynb\n", end="", flush=True)
        limits = app.config.nb_execution_timeout, app.config.nb_execution_allow_errors
        return single_nb_execution(notebooks[page], str(paths[page].parent), *limits, config=config)

    with ThreadPoolExecutor(KERNELS) as pool:
        results = dict(zip(others, pool.map(run, others), strict=True))
    results |= {page: run(page) for page in timed}  # with the machine to themselves
    print("Writing the pages and the downloads", flush=True)

    def recall(notebook: NotebookNode, **options: Any) -> ExecutionResult:
        if env.docname not in results:  # a page in Markdown with cells
            return single_nb_execution(notebook, **options, config=config)
        result = results.pop(env.docname)
        notebook.update(result.nb)
        return result

    # MyST-NB runs one notebook at a time, as it reads it, and has no setting that reaches nbclient.
    direct.single_nb_execution = recall


def setup(app: Sphinx) -> dict[str, Any]:
    """Register the extension."""
    app.connect("env-before-read-docs", run_notebooks, priority=900)  # after the others have started
    return {"parallel_read_safe": True, "parallel_write_safe": True}

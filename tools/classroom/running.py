"""Run a student's cells in a process that can be killed, since an endless loop may swallow an interrupt."""

import contextlib
import multiprocessing
import os
import tempfile
from collections.abc import Iterator
from multiprocessing.connection import Connection
from typing import Any

import psutil

#: What stands for the name of an exception if a cell never came back.
STOPPED = "Stopped"


def run(cells: list[str], timeout: float) -> list[str]:
    """Return for each cell "" or its error, as "Name: message".

    If a cell runs out of time or ends the process, the notebook starts again without that cell.
    """
    stopped: dict[str, str] = {}
    while True:
        errors = []
        with _shell() as shell:
            for cell in cells:
                if cell in stopped:
                    errors.append(stopped[cell])
                    continue
                try:
                    shell.send(cell)
                    if shell.poll(timeout):
                        errors.append(shell.recv())
                        continue
                    stopped[cell] = f"{STOPPED}: it ran for more than {timeout:g} s"
                except (EOFError, OSError):
                    stopped[cell] = f"{STOPPED}: it made Python exit"
                break
            else:
                return errors


@contextlib.contextmanager
def _shell() -> Iterator[Any]:
    context = multiprocessing.get_context("spawn")
    ours, theirs = context.Pipe()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, ours:
        process = context.Process(target=_serve, args=(theirs, folder))
        process.start()
        theirs.close()
        try:
            try:
                ours.recv()  # starting does not count against the first cell
            except EOFError:
                raise RuntimeError("the process that runs the submissions did not start") from None
            yield ours
        finally:
            with contextlib.suppress(psutil.Error):
                for child in psutil.Process(process.pid).children(recursive=True):
                    child.kill()
            process.kill()
            process.join()


def _serve(connection: Connection, folder: str) -> None:
    os.chdir(folder)
    os.environ.update(MPLBACKEND="agg", IPYTHONDIR=folder)
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    import eigsdp.exercises  # noqa: F401  (if this fails, it is not the student's fault)

    class Shell(InteractiveShell):
        """IPython with no screen, and with no record of what is printed, which a loop would fill."""

        def enable_gui(self, gui: Any = None) -> None:
            pass

        def ask_exit(self) -> None:
            raise SystemExit

        def showtraceback(self, *args: Any, **kwargs: Any) -> None:
            pass

        def _tee(self, channel: Any) -> Any:
            return contextlib.nullcontext()

    shell = Shell.instance(config=Config(HistoryManager={"enabled": False}))
    for stream in (0, 1, 2):
        os.dup2(os.open(os.devnull, os.O_RDWR), stream)
    connection.send("")
    while True:
        result = shell.run_cell(connection.recv())
        error = result.error_before_exec or result.error_in_exec
        if isinstance(error, SystemExit):
            return
        connection.send("" if error is None else f"{type(error).__name__}: {error}"[:2000])

"""The start of the interpreter in the browser, and the one function that the worker calls in it."""

import json
import logging
import os
import sys
import warnings
from types import ModuleType
from typing import Any

from runner import outputs
from runner.kernel import Kernel
from runner.needs import Cell

#: The worker gives this file descriptor for messages, each a line of JSON.
_CHANNEL = int(os.environ.get("RUNNER_CHANNEL", 1))
_STREAMS = sys.stdout, sys.stderr


def _send(message: dict[str, Any]) -> None:
    for stream in _STREAMS:
        stream.flush()
    os.write(_CHANNEL, json.dumps(message).encode() + b"\n")


def run(request: str) -> None:
    """Carry out a request from the page: the arguments of `Kernel.run`, as JSON."""
    asked = json.loads(request)
    sys.stdout, sys.stderr = _STREAMS
    kernel.run([Cell(**cell) for cell in asked["earlier"]], Cell(**asked["cell"]), asked["check"])
    _send({"kind": "done"})


def _stand_in(name: str, **members: object) -> None:
    sys.modules[name] = module = ModuleType(name)
    vars(module).update(members)


def _anywidget(name: str) -> type:
    """A widget's controls are traits. The rest of anywidget is for Jupyter, and a long download."""
    if name != "AnyWidget":
        raise AttributeError(name)
    from traitlets import HasTraits

    return HasTraits


kernel = Kernel(_send)
_stand_in("anywidget", __getattr__=_anywidget)
_stand_in("IPython.display", display=kernel.display)
warnings.formatwarning = outputs.warning
logging.getLogger("matplotlib").setLevel(logging.ERROR)  # it takes its folder for one that it cannot write in

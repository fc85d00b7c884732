"""Semidefinite optimization by interior points and by eigenvalues.

Build an `SDP` or read one with `read_sdpa`, and pass it to `solve`. The modules `plots`, `widgets` and
`exercises` serve the book, and load on first use.
"""

from importlib import import_module
from types import ModuleType

from eigsdp import examples
from eigsdp.api import iterate, solve
from eigsdp.core.history import History, Step
from eigsdp.core.linear import LP
from eigsdp.core.problem import SDP
from eigsdp.core.result import Result, Status
from eigsdp.modelling import lmi
from eigsdp.sdpa.reader import read_sdpa
from eigsdp.sdpa.writer import write_sdpa

__version__ = "0.1.0"
__all__ = [
    "LP",
    "SDP",
    "History",
    "Result",
    "Status",
    "Step",
    "examples",
    "iterate",
    "lmi",
    "read_sdpa",
    "solve",
    "write_sdpa",
]


def __getattr__(name: str) -> ModuleType:
    if name in ("exercises", "plots", "widgets"):
        return import_module(f"eigsdp.{name}")
    raise AttributeError(f"module 'eigsdp' has no attribute {name!r}")

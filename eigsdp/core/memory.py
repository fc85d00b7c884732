"""Refuse work that cannot fit in memory, before allocating anything."""

import ctypes
import os
import re
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

#: Assumed where the operating system does not tell.
FALLBACK_BYTES = 16 * 2**30

#: The numbers that each row of a sparse problem costs, in index arrays and in the search for blocks.
PER_ROW = 100

#: For control groups of version 2 and 1: the line that names ours, their folder, and the file with a limit.
_CONTROL_GROUPS = (
    (r"^0::/(.*)", "sys/fs/cgroup", "memory.max"),
    (r"^\d+:[^:]*\bmemory\b[^:]*:/(.*)", "sys/fs/cgroup/memory", "memory.limit_in_bytes"),
)


def available() -> float:
    """Return the bytes we may use: the machine's or container's memory, or ``EIGSDP_MEMORY_GB``."""
    if not (setting := os.environ.get("EIGSDP_MEMORY_GB")):
        return _system_limit()
    with suppress(ValueError):
        if float(setting) > 0:
            return float(setting) * 2**30
    raise ValueError(f"EIGSDP_MEMORY_GB must be a positive number of gigabytes, not {setting!r}")


@cache
def _system_limit(root: Path = Path("/")) -> int:
    return min([_physical() or FALLBACK_BYTES, *_group_limits(root)])


def _physical() -> int:
    """Return the machine's memory, or 0 if the system does not tell."""
    if sys.platform == "win32":
        # MEMORYSTATUSEX is eight 64-bit words. The first holds its own size, and the second gets the total.
        status = (ctypes.c_uint64 * 8)(64)
        return status[1] if ctypes.windll.kernel32.GlobalMemoryStatusEx(status) else 0
    try:
        pages, size = os.sysconf("SC_PHYS_PAGES"), os.sysconf("SC_PAGE_SIZE")
    except (AttributeError, OSError, ValueError):
        return 0
    return max(pages, 0) * max(size, 0)  # −1 stands for unknown


def _group_limits(root: Path) -> Iterator[int]:
    """Yield the limits of this process's Linux control group and of each group above it.

    A container may show its own group as the top one, and lack the folders that lead down to it.
    """
    memberships = ""
    with suppress(OSError):
        memberships = os.fsdecode((root / "proc/self/cgroup").read_bytes())
    for line, mount, file in _CONTROL_GROUPS:
        match = re.search(line, memberships, re.MULTILINE)
        group = Path(match[1] if match else "")
        for folder in (group, *group.parents):
            with suppress(OSError, ValueError):  # no such file, or "max"
                yield int((root / mount / folder / file).read_bytes())


def fits(numbers: float) -> bool:
    """Say whether this many double-precision numbers fit in memory."""
    return 8 * numbers <= available()


def require(numbers: float, what: str, way_out: str) -> None:
    """Raise ValueError, with the estimate and the way out, unless this many numbers fit in memory."""
    if not fits(numbers):
        needed, limit = _amount(8 * numbers), _amount(available())
        raise ValueError(f"{what} needs about {needed} of memory, and the limit here is {limit}; {way_out}")


def _amount(size: float) -> str:
    return f"{size / 2**30:,.1f} GB" if size >= 2**30 / 10 else f"{size / 2**20:.2g} MB"

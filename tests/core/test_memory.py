"""The memory that we may use, on systems that are made up here."""

import ctypes
import os
from types import SimpleNamespace

import pytest

from eigsdp.core import memory

GB = 2**30
NO_LIMIT = 2**63 - 4096  # as version 1 writes it


def machine(monkeypatch, pages=8 * GB // 4096, size=4096):
    monkeypatch.setattr(memory, "sys", SimpleNamespace(platform="linux"))
    monkeypatch.setattr(os, "sysconf", {"SC_PHYS_PAGES": pages, "SC_PAGE_SIZE": size}.get, raising=False)


@pytest.mark.parametrize(
    ("memberships", "files", "gigabytes"),
    [
        (None, {}, 8),
        (None, {"memory.max": 2 * GB}, 2),
        ("0::/", {"memory.max": "max"}, 8),
        ("0::/", {"memory.max": 64 * GB}, 8),
        ("0::/job/step", {"job/step/memory.max": 2 * GB, "job/memory.max": 3 * GB}, 2),
        ("0::/job/step", {"job/step/memory.max": "max", "job/memory.max": 3 * GB, "other/memory.max": GB}, 3),
        ("4:memory:/docker/id\n0::/", {"memory/memory.limit_in_bytes": 2 * GB}, 2),
        (
            "5:cpu:/other\n4:blkio,memory:/job",
            {"memory/memory.limit_in_bytes": NO_LIMIT, "memory/job/memory.limit_in_bytes": 2 * GB},
            2,
        ),
    ],
)
def test_the_least_limit_of_our_control_groups_holds(tmp_path, monkeypatch, memberships, files, gigabytes):
    machine(monkeypatch)
    contents = {f"sys/fs/cgroup/{name}": limit for name, limit in files.items()}
    for name, text in (contents | ({"proc/self/cgroup": memberships} if memberships else {})).items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(f"{text}\n".encode())
    assert memory._system_limit(tmp_path) == gigabytes * GB


@pytest.mark.parametrize(("pages", "size"), [(-1, 4096), (-1, -1)])
def test_a_system_that_does_not_tell(tmp_path, monkeypatch, pages, size):
    machine(monkeypatch, pages, size)
    assert memory._system_limit(tmp_path) == 16 * GB


@pytest.mark.parametrize(("succeeds", "gigabytes"), [(1, 6), (0, 16)])
def test_windows_is_asked(tmp_path, monkeypatch, succeeds, gigabytes):
    class Status(ctypes.Structure):  # how MEMORYSTATUSEX begins
        _fields_ = (("length", ctypes.c_uint32), ("load", ctypes.c_uint32), ("total", ctypes.c_uint64))

    def fill(buffer):
        status = Status.from_buffer(buffer)
        assert status.length == ctypes.sizeof(buffer) == 64
        status.load, status.total = 50, 6 * GB
        return succeeds

    windll = SimpleNamespace(kernel32=SimpleNamespace(GlobalMemoryStatusEx=fill))
    monkeypatch.setattr(memory, "sys", SimpleNamespace(platform="win32"))
    monkeypatch.setattr(ctypes, "windll", windll, raising=False)
    assert memory._system_limit(tmp_path) == gigabytes * GB


@pytest.mark.parametrize("setting", ["8 GB", "nan", "-1"])
def test_a_bad_setting_is_named(monkeypatch, setting):
    monkeypatch.setenv("EIGSDP_MEMORY_GB", setting)
    with pytest.raises(ValueError, match="EIGSDP_MEMORY_GB must be a positive number"):
        memory.available()

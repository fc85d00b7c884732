"""Keep the linear algebra libraries from fighting over the processor.

NumPy and SciPy each bring a BLAS with a pool of threads, which go on spinning after a call. When calls to the
two alternate, as they do in every method, each pool starves the other. So the pools are cut to one thread
while a method works, and are as the caller had them whenever the caller's own code runs.
"""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from threading import Lock
from typing import Any

_lock = Lock()
#: One entry for each solve that is under way, in any Python thread: the counts that it found.
_found: list[list[int]] = []


@cache
def _pools() -> list[Any]:
    """Return the controllers of the BLAS libraries: none on a system without threads, such as a browser."""
    try:
        from threadpoolctl import ThreadpoolController

        return ThreadpoolController().select(user_api="blas").lib_controllers
    except (ImportError, OSError, AttributeError):
        return []


@contextmanager
def one_thread(spare_scipy: bool = False) -> Iterator[None]:
    """Limit every pool to one thread; with `spare_scipy`, leave the pool that only SciPy uses."""
    pools = _pools()
    try:
        with _lock:
            _found.append([pool.get_num_threads() for pool in pools])
            for pool in pools:
                if not (spare_scipy and _is_scipys(pool.filepath)):
                    pool.set_num_threads(1)
        yield
    finally:
        with _lock:
            counts = _found.pop()
            if not _found:  # the last to leave restores what the first one found
                for pool, count in zip(pools, counts, strict=True):
                    pool.set_num_threads(count)


def _is_scipys(path: str) -> bool:
    """Say whether a library lies where SciPy's wheels put their own."""
    return any(folder in path.replace("\\", "/") for folder in ("/scipy.libs/", "/scipy/.dylibs/"))

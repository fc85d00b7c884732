import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.sparse.linalg import ArpackNoConvergence
from threadpoolctl import threadpool_info, threadpool_limits

from eigsdp import examples, iterate, solve, threads
from eigsdp.spectral import bundle


def counts():
    """Other packages that the tests load, such as SCS, bring a BLAS without threads."""
    pools = [pool for pool in threadpool_info() if pool.get("threading_layer") != "disabled"]
    return {pool["num_threads"] for pool in pools if pool["user_api"] == "blas"}


@pytest.fixture
def two_threads():
    with threadpool_limits(2, "blas"):
        if counts() != {2}:
            pytest.skip("this BLAS has no pool of threads")
        yield


@pytest.fixture
def spy(monkeypatch):
    """Calls a function of the test's whenever `bundle` wants eigenvectors."""

    def install(function):
        original = bundle.top_eigenpairs
        monkeypatch.setattr(bundle, "top_eigenpairs", lambda *a, **k: (function(), original(*a, **k))[1])

    return install


def test_a_method_has_one_thread_and_the_caller_keeps_two(two_threads, spy):
    inside, outside = [], []
    spy(lambda: inside.append(counts()))
    solve(examples.five_nodes(), "bundle", callback=lambda step: outside.append(counts()))
    outside += [counts() for _ in iterate(examples.five_nodes(), "bundle")]
    assert set().union(*inside) == {1}
    assert set().union(*outside, counts()) == {2}


@pytest.mark.parametrize(
    ("error", "status"), [(KeyboardInterrupt(), "stopped"), (ArpackNoConvergence("no", [], []), "stalled")]
)
def test_an_interruption_keeps_the_best_point_and_the_callers_threads(two_threads, spy, error, status):
    calls = iter([False, False, True])

    def fail():
        if next(calls):
            raise error

    spy(fail)
    result = solve(examples.five_nodes(), "bundle")
    assert (result.status, result.iterations, counts()) == (status, 1, {2})
    assert 4.25 < result.objective < np.inf


def test_solves_side_by_side_restore_the_callers_threads(two_threads):
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda n: solve(examples.path(n), "newton"), range(3, 15)))
    assert {result.status for result in results} == {"optimal"}
    assert counts() == {2}


def test_a_system_without_threads_can_solve(monkeypatch):
    monkeypatch.setitem(sys.modules, "threadpoolctl", None)
    monkeypatch.setattr(threads, "_pools", threads._pools.__wrapped__)
    assert threads._pools() == []
    assert solve(examples.five_nodes()).status == "optimal"

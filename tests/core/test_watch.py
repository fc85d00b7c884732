import numpy as np
import pytest

from eigsdp import SDP
from eigsdp.core.method import Iterate, Stop
from eigsdp.core.primal import zero
from eigsdp.core.watch import Patience, watched

PROBLEM = SDP(np.eye(2), [np.eye(2)], [1], "max")


def watch(distances, patience, search=None, is_noise=False):
    """Return the number of iterates that pass, and the reason for the end."""

    def run():
        for step in distances:
            yield Iterate(zero(2), np.ones(1), 0.0, distances=step, is_noise=is_noise)
        return Stop("its own")

    steps, count = watched(PROBLEM, run(), patience, "advice", search), 0
    with pytest.raises(StopIteration) as stopped:
        while next(steps):
            count += 1
    return count, stopped.value.value.reason


def test_a_run_goes_on_while_any_distance_sets_records():
    assert watch([(1, 0.4**k) for k in range(20)], Patience(3)) == (20, "its own")
    assert watch([(1, 0.9**k) for k in range(20)], Patience(3)) == (
        4,
        "The steps no longer make progress; advice.",
    )
    assert watch([()] * 20, Patience(3, noisy=5), is_noise=True)[0] == 5


@pytest.mark.parametrize(("suspicious", "count"), [(2, 3), (np.inf, 6)])
def test_the_search_runs_once_and_its_ray_ends_the_run(suspicious, count):
    patience, calls = Patience(5, suspicious=suspicious), []
    assert watch([(1,)] * 9, patience, lambda: Stop("a ray")) == (count, "a ray")
    assert watch([(1,)] * 9, patience, lambda: calls.append(1))[0] == 6
    assert calls == [1]

"""No status lies. benchmarks/statuses.py runs the same audit on many more problems."""

import numpy as np
import pytest

from eigsdp.methods import METHODS
from tests.audit import CLAIMS, Case, audit, optimality


@pytest.mark.parametrize("method", ["auto", *METHODS])
def test_every_claim_is_confirmed_from_the_raw_data(method):
    outcomes = [audit(method, seed) for seed in range(12)]
    assert [outcome for outcome in outcomes if outcome[2]] == []
    assert sum(status in CLAIMS for _, status, _ in outcomes) >= 3


@pytest.mark.parametrize("seed", [14, 97])
def test_a_problem_without_an_interior_is_not_called_infeasible(seed):
    kind, _, false = audit("low-rank", seed)
    assert (kind, false) == ("no interior", [])


def test_the_judge_rejects_a_wrong_answer():
    case = Case("regular", np.diag([2.0, 1]), np.eye(2)[None], np.ones(1), 2.0)
    assert all(optimality(case, np.diag([1.0, 0]), np.array([2.0])).values())
    assert not optimality(case, np.diag([0.0, 1]), np.array([1.0]))["S is semidefinite"]
    assert not optimality(case, np.diag([0.0, 1]), np.array([2.0]))["gap"]

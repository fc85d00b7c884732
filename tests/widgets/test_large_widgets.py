import numpy as np
import pytest

from eigsdp import examples, solve
from eigsdp.widgets.large import hyperplane_rounding, rank_and_bound

RING = np.roll(np.eye(5), 1, axis=0) + np.roll(np.eye(5), -1, axis=0)
RING_VALUE = 2.5 * (1 + np.cos(np.pi / 5))


def test_the_bounds_enclose_the_optimum_and_meet_when_no_eigenvalue_is_positive():
    graph = examples.random_graph(60, 240)
    optimum = solve(examples.max_cut(graph), "interior-point").objective
    shown, closed = rank_and_bound(graph, max_rank=7), []
    for r in range(2, 8):
        shown.r = r
        lower, upper, positive = map(float, shown.readouts.values())
        assert lower - 0.005 <= optimum <= upper + 0.005
        assert (positive == 0) == (upper - lower < 0.015)
        closed.append(positive == 0)
    assert closed[-1] and not closed[0]


def test_every_hyperplane_cuts_four_edges_of_the_pentagram():
    shown = hyperplane_rounding(RING)
    assert float(shown.readouts["Bound"]) == pytest.approx(RING_VALUE, abs=0.005)
    for angle in range(0, 181, 7):
        shown.angle = angle
        assert float(shown.readouts["Cut"]) == 4


def test_the_cut_runs_from_34_to_38_and_is_that_of_numpy():
    W = examples.random_graph(24, 48, seed=1).toarray()
    values, U = np.linalg.eigh(solve(examples.max_cut(W), "interior-point").X)
    V = (U * np.sqrt(abs(values)))[:, [-1, -2]]
    V *= np.sign(V[abs(V).argmax(axis=0), [0, 1]])
    passes = np.sort([0, *(np.degrees(np.arctan2(V[:, 1], V[:, 0])) + 90) % 180, 180])
    shown, totals = hyperplane_rounding(), []
    for angle in ((passes[1:] + passes[:-1]) / 2)[np.diff(passes) > 1e-3]:
        shown.angle = angle
        x = np.sign(V @ [np.cos(np.radians(angle)), np.sin(np.radians(angle))])
        totals.append((W.sum() - x @ W @ x) / 4)
        assert float(shown.readouts["Cut"]) == totals[-1]
    assert (min(totals), max(totals)) == (34, 38)


def test_the_cut_counts_weights():
    assert hyperplane_rounding(2.5 * RING).readouts["Cut"] == "10"


@pytest.mark.parametrize("make", [rank_and_bound, hyperplane_rounding])
@pytest.mark.parametrize(
    ("weights", "message"),
    [
        (np.ones((2, 2)), "3 to 300 nodes"),
        (np.zeros((4, 4)), "at least one edge"),
        (np.ones((3, 4)), "weights"),
    ],
)
def test_bad_graphs_are_named(make, weights, message):
    with pytest.raises(ValueError, match=message):
        make(weights)

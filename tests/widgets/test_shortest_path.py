import numpy as np
import pytest
from scipy.sparse.csgraph import dijkstra

from eigsdp import examples, widgets


def number(w, label):
    return float(w.readouts[label].replace("−", "-"))


def distances(side, costs):
    A = examples.grid_flow(side).A.toarray()
    A, lengths = np.vstack([-A.sum(axis=0), A]), np.zeros((side**2, side**2))
    lengths[A.argmin(axis=0), A.argmax(axis=0)] = costs
    return dijkstra(lengths, indices=0)


def test_every_goal_is_reached_in_spite_of_the_condition_number():
    w, shortest = widgets.shortest_path(), distances(4, examples.grid_flow(4).c)
    for goal in range(1, 16):
        w.goal = goal
        assert number(w, "Cost") == pytest.approx(shortest[goal], abs=1e-5)
        assert number(w, "Condition number") > 1e16 and number(w, "Error") < 2e-9


def test_it_takes_the_readers_costs():
    costs = np.arange(1.0, 25)
    assert number(widgets.shortest_path(3, costs), "Cost") == pytest.approx(distances(3, costs)[-1])


@pytest.mark.parametrize(
    ("arguments", "words"), [((7,), "at most 6"), ((2, [1, 2]), "costs"), ((2, np.zeros(8)), "positive")]
)
def test_bad_arguments_are_named(arguments, words):
    with pytest.raises(ValueError, match=words):
        widgets.shortest_path(*arguments)

import numpy as np
import pytest

from eigsdp import LP, examples, solve, widgets
from eigsdp.plots import systems

ARROW = np.eye(6) + np.outer(np.eye(6)[0], np.ones(6)) + np.outer(np.ones(6), np.eye(6)[0])


def test_only_the_degenerate_problem_has_ill_conditioned_normal_equations():
    w = widgets.conditioning()
    w.k = 12
    assert float(w.readouts["normal"]) < 1e4 < float(w.readouts["augmented"])
    w.problem = "supply one town"
    assert float(w.readouts["normal"]) > 1e8


@pytest.mark.parametrize(("name", "large"), [("supply every town", 15), ("supply one town", 6)])
def test_the_roads_in_use_count_the_large_eigenvalues(name, large):
    lp, w = examples.grid_flow(4, degenerate=large < 15), widgets.conditioning()
    step, A = solve(lp, "primal-dual", scale=False, tol=1e-9).history[8], lp.A.toarray()
    values = np.linalg.eigvalsh(A * (step.x / step["s"]) @ A.T)
    w.problem, w.k = name, 8
    assert float(w.readouts["normal"]) == pytest.approx(values[-1] / values[0], rel=0.05)
    assert np.sum(values > 1) == np.sum(step.x > 0.01) == large


def test_the_natural_order_fills_as_cholesky_does():
    A, w = examples.grid_flow(7).A.toarray(), widgets.fill_in()
    K, w.k = A @ A.T, 48
    nonzeros = np.count_nonzero(np.linalg.cholesky(K))
    assert [int(value) for value in w.readouts.values()] == [
        nonzeros - np.count_nonzero(np.tril(K)),
        nonzeros,
    ]


@pytest.mark.parametrize("order", [1, 3])
def test_a_graph_with_no_edges_can_be_drawn(order):
    w = widgets.fill_in(np.eye(order))
    assert w.still() and int(w.readouts["nonzeros of L in the end"]) == order


def test_one_equation_has_condition_number_one():
    assert float(widgets.conditioning(LP([[1, 1]], [1], [2, 3])).readouts["normal"]) == 1


def test_an_arrow_fills_at_once_or_not_at_all():
    w = widgets.fill_in(ARROW)
    w.k = 1
    assert [int(value) for value in w.readouts.values()] == [10, 21]
    w.ordering = "minimum degree"
    assert [int(value) for value in w.readouts.values()] == [0, 11]


def test_the_figure_counts_the_same_nonzeros():
    fig = systems.fill(ARROW, {"first": np.arange(6), "last": np.arange(6)[::-1]})
    assert [ax.get_xlabel() for ax in fig.axes] == ["21 nonzeros", "11 nonzeros"]


def test_bad_input_is_named():
    with pytest.raises(TypeError, match="LP"):
        widgets.conditioning(ARROW)
    with pytest.raises(ValueError, match="independent"):
        widgets.conditioning(LP([[1, 1], [2, 2]], [1, 2], [2, 3]))
    with pytest.raises(ValueError, match="at most 100"):
        widgets.fill_in(np.eye(101))
    with pytest.raises(ValueError, match="positions"):
        widgets.fill_in(ARROW, [[0, 0]])

"""A graph gives the same problem in every form, or a message that says what to pass."""

import io

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from scipy import sparse

from eigsdp import solve, widgets
from eigsdp.examples import cut_weight, max_cut

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

NODES = list("cadb")
W = np.array([[0, 1, 2, 0], [1, 0, 3, 0], [2, 3, 0, 4.5], [0, 0, 4.5, 0]])
EDGES = [("c", "a", {}), ("c", "d", {"weight": 2}), ("a", "d", {"weight": 3}), ("d", "b", {"weight": 4.5})]
FRAME = pd.DataFrame(W, NODES, NODES)
NUMBERED = pd.DataFrame(W)[[2, 0, 3, 1]]
FORMS = {
    "frame": FRAME,
    "sorted columns": FRAME.sort_index(axis=1),
    "numbered columns": NUMBERED,
    "through a CSV file": pd.read_csv(io.StringIO(NUMBERED.to_csv()), index_col=0),
    "nullable": FRAME.sort_index(axis=1).convert_dtypes(),
    "only a header": pd.DataFrame(W, columns=NODES),
    "only an index": pd.DataFrame(W, NODES),
    "graph": nx.Graph(EDGES),
    "both directions": nx.Graph(EDGES).to_directed(),
    "parallel edges and a loop": nx.MultiGraph(
        [*EDGES[:3], ("d", "b", {"weight": 3.5}), ("b", "d"), ("a", "a")]
    ),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_same_problem_and_cuts(form):
    assert np.array_equal(4 * max_cut(FORMS[form]).C.toarray(), np.diag(W.sum(axis=1)) - W)
    assert cut_weight(FORMS[form], [1, -1, 1, -1]) == 1 + 3 + 4.5


def test_labels_count_where_the_values_are_symmetric_without_them():
    ring = nx.to_pandas_adjacency(nx.cycle_graph(4))[[1, 0, 3, 2]]
    assert np.array_equal(ring.to_numpy(), ring.to_numpy().T)
    assert solve(max_cut(ring)).objective == pytest.approx(4)


def test_nodes_without_edges_stay():
    assert max_cut(nx.empty_graph(5)).n == 5


def test_the_widgets_take_the_same_forms():
    assert widgets.hyperplane_rounding(FORMS["graph"]).readouts == widgets.hyperplane_rounding(W).readouts
    assert widgets.rank_and_bound(FORMS["graph"], 3).readouts == widgets.rank_and_bound(W, 3).readouts


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        (FRAME.rename(columns={"b": "e"}), "'b' has a row and no column"),
        (FRAME.drop(index="b"), "'b' has a column and no row"),
        (pd.crosstab([0, 1, 2], [1, 2, 3]), "'0' has a row and no column"),
        (pd.DataFrame(W, list("aabc"), list("abac")), "repeats a label"),
        (nx.DiGraph(EDGES), "to_undirected"),
        (nx.Graph([(0, 1, {"weight": "heavy"})]), "must hold numbers"),
        (nx.Graph(), "not empty"),
        (sparse.csr_array([[0, 1j], [-1j, 0]]), "must be real"),
    ],
)
def test_what_is_wrong_is_named(weights, message):
    with pytest.raises((TypeError, ValueError), match=message):
        max_cut(weights)


@pytest.mark.parametrize(
    "edges",
    [
        [(0, 1), (1, 2), (2, 0)],
        np.array([(0, 1, 1.5), (1, 2, 1), (2, 0, 1)]),
        [(0, 1), (1, 2)],  # this and the next are symmetric matrices
        [(0, 1, 2), (1, 2, 3), (2, 3, 1)],
        [("a", "b"), ("b", "c")],
        {(0, 1), (1, 2)},
        {(0, 1): 2.5},
        nx.path_graph(3).edges,
        nx.to_pandas_edgelist(nx.path_graph(3)),
        nx.to_pandas_edgelist(nx.Graph(EDGES)),
    ],
)
def test_a_list_of_edges_is_refused_with_what_to_pass(edges):
    with pytest.raises((TypeError, ValueError), match=r"list of edges, pass W \+ W\.T"):
        max_cut(edges)


def test_a_matrix_that_could_be_a_list_of_edges_is_read_with_a_warning():
    with pytest.warns(UserWarning, match="read as a matrix") as caught:
        assert cut_weight([[0, 1], [1, 2]], [1, -1]) == 1
    assert caught[0].filename == __file__
    for matrix in ([(0, 1), (1, 0)], [(0, 1, 2), (1, 0, 3), (2, 3, 0)], np.ones((3, 3))):
        assert max_cut(matrix).C[0, 1] == -1 / 4

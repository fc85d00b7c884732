"""Problems with a fixed diagonal, most of them from graphs. Example numbers are the thesis's."""

from typing import Any

import numpy as np
from scipy import sparse

from eigsdp.core import inputs
from eigsdp.core.operators import Constraints
from eigsdp.core.problem import SDP
from eigsdp.examples.adjacency import adjacency
from eigsdp.linalg.types import Sparse


def unit_diagonal(C: Any, *, name: str = "") -> SDP:
    """Return the problem: maximize ⟨C, X⟩ over X ⪰ 0 with ones on its diagonal."""
    C = inputs.hermitian(C, "C")
    n = C.shape[0]
    index = np.arange(n)
    return SDP(
        C, Constraints.from_entries(n, n, index, index, index, np.ones(n)), np.ones(n), "max", name=name
    )


def max_cut(weights: Any) -> SDP:
    """Return the relaxation of max-cut (Example 1.2.1), whose optimal value bounds the weight of every cut.

    Parameters
    ----------
    weights : matrix, data frame or graph
        The symmetric adjacency matrix, dense or sparse. Its diagonal plays no part. The columns of a pandas
        data frame are matched to its rows by their labels. A NetworkX graph gives its nodes in the order of
        ``graph.nodes``, and an edge without the attribute ``weight`` weighs 1. A list of edges is not read.

    Examples
    --------
    >>> from eigsdp import solve
    >>> triangle = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]
    >>> round(solve(max_cut(triangle)).objective, 4)
    2.25
    """
    W = adjacency(weights).tocsr()
    laplacian = sparse.diags_array(W.sum(axis=1)) - W
    return unit_diagonal(laplacian / 4, name="max-cut")


def random_graph(nodes: int, edges: int, seed: int = 0) -> Sparse:
    """Return the adjacency matrix of a graph drawn uniformly from those with this many nodes and edges."""
    nodes, edges = inputs.count(nodes, "nodes", 1), inputs.count(edges, "edges")
    pairs = nodes * (nodes - 1) // 2
    if edges > pairs:
        raise ValueError(f"edges must be at most {pairs} for a graph with {nodes} nodes, not {edges}")
    chosen = np.random.default_rng(seed).choice(pairs, edges, replace=False)
    first_of_row = np.arange(nodes, dtype=np.int64) * np.arange(-1, nodes - 1) // 2
    i = np.searchsorted(first_of_row, chosen, side="right") - 1
    lower = sparse.csr_array((np.ones(edges), (i, chosen - first_of_row[i])), shape=(nodes, nodes))
    return lower + lower.T


def path(n: int = 3) -> SDP:
    """Return Example 3.2.2 (n = 3) or 3.5.1 (n = 100): C has −1 beside its diagonal, and X a unit diagonal.

    The optimal value is 2(n − 1), at y = (1, 2, …, 2, 1).
    """
    n = inputs.count(n, "n", 2)
    beside = -np.ones(n - 1)
    return unit_diagonal(sparse.diags_array([beside, beside], offsets=[-1, 1]), name=f"path of {n} nodes")


def bordered_path(delta: float = 1e-3) -> SDP:
    """Return Example 3.2.3: ``path(3)`` with one more row and column, coupled to it with strength `delta`."""
    delta = inputs.positive(delta, "delta")
    C = np.full((4, 4), delta)
    C[0, 0] = -1 / delta
    C[1:, 1:] += path(3).C.toarray()
    return SDP(C, [np.diag([1 / 3, *row]) for row in np.eye(3)], np.ones(3), "max", name="bordered path")


def five_nodes() -> SDP:
    """Return Example 3.2.4, a triangle with two tails. At its optimum 4.25, λmax is double."""
    C = np.eye(5) / 2
    for i, j in [(0, 1), (0, 2), (0, 4), (1, 3), (1, 4)]:
        C[i, j] = C[j, i] = -1 / 4
    return unit_diagonal(C, name="five nodes")

"""The weights of a graph, from a matrix, a pandas data frame or a NetworkX graph. Neither is imported."""

import warnings
from collections import Counter
from typing import Any

import numpy as np
from scipy import sparse

from eigsdp.core import inputs
from eigsdp.linalg.types import Array, Sparse

_FOR_EDGES = (
    "For a list of edges, pass W + W.T with W = scipy.sparse.coo_array((w, (i, j)), shape=(n, n)), "
    "where edge k joins the nodes i[k] and j[k], counted from 0, with weight w[k]; or pass a networkx.Graph"
)


def adjacency(weights: Any) -> Sparse:
    """Return the real symmetric adjacency matrix, in coordinate form."""
    if hasattr(weights, "is_directed") and hasattr(weights, "nodes"):
        W = _from_graph(weights)
    elif sparse.issparse(weights):
        W = inputs.hermitian(weights, "weights")
    elif hasattr(weights, "index") and hasattr(weights, "columns"):
        W = _from_frame(weights)
    else:
        W = _from_rows(weights)
    if np.iscomplexobj(W.data):
        raise ValueError("weights must be real")
    return W


def _from_graph(graph: Any) -> Sparse:
    """Add up parallel edges. A directed graph must have the same weights in both directions."""
    place = {node: k for k, node in enumerate(graph.nodes)}
    edges = list(graph.edges(data="weight", default=1))
    i, j = (np.array([place[edge[end]] for edge in edges], dtype=int) for end in (0, 1))
    w = inputs.vector([edge[2] for edge in edges], "weights", len(edges), "one number for each edge")
    W = sparse.coo_array((w, (i, j)), shape=(len(place), len(place)))
    try:
        return inputs.hermitian(W if graph.is_directed() else W + W.T, "weights")
    except ValueError:
        if graph.is_directed() and edges:
            raise ValueError(
                "weights is a directed graph whose two directions differ; pass graph.to_undirected()"
            ) from None
        raise


def _from_frame(frame: Any) -> Sparse:
    """Put the columns in the order of the rows."""
    rows, columns, values = list(frame.index), list(frame.columns), np.asarray(frame)
    if rows == columns:
        return inputs.hermitian(values, "weights")
    if Counter(rows) != Counter(columns):
        # A CSV file gives the same labels as numbers in the rows and as text in the columns.
        texts = [str(label) for label in rows], [str(label) for label in columns]
        unlabelled = _only_counted(rows, columns) or _only_counted(columns, rows)
        if unlabelled and set(texts[0]) != set(texts[1]):
            return _from_rows(values, named=True)
        rows, columns = texts
    if lone := set(rows) ^ set(columns):
        label = min(lone, key=str)
        has, lacks = ("row", "column") if label in rows else ("column", "row")
        raise ValueError(
            f"the rows and columns of weights must have the same labels, but {label!r} has a {has} and no "
            f"{lacks}. Add what is missing by frame.reindex(index=nodes, columns=nodes, fill_value=0), or "
            f"pass frame.to_numpy() to go by position. {_FOR_EDGES}"
        )
    place = {label: k for k, label in enumerate(columns)}
    if not len(place) == len(rows) == len(columns):
        raise ValueError("weights repeats a label, so its columns cannot be matched to its rows")
    return inputs.hermitian(values[:, [place[label] for label in rows]], "weights")


def _only_counted(labels: list[Any], names: list[Any]) -> bool:
    """Say whether one side of a data frame has pandas' default labels, and the other side has names."""
    return labels == list(range(len(labels))) and all(isinstance(name, str) for name in names)


def _from_rows(rows: Any, named: bool = False) -> Sparse:
    """Read a dense matrix, and never take a list of edges for one in silence."""
    try:
        W = inputs.hermitian(rows, "weights")
    except (TypeError, ValueError) as error:
        if getattr(rows, "ndim", None) == 2 and rows.shape[1] > 3:
            raise
        raise type(error)(f"{error}. {_FOR_EDGES}") from None
    if W.shape[0] in (2, 3) and _are_edges(W.toarray()[:, :2]):
        doubt = f"weights could be a list of {W.shape[0]} edges as well as an adjacency matrix"
        advice = f"For a matrix, set its diagonal to zero. {_FOR_EDGES}"
        if named or isinstance(next(iter(rows)), tuple):  # that is how edges are written
            raise ValueError(f"{doubt}. {advice}")
        warnings.warn(f"{doubt}, and is read as a matrix. {advice}", stacklevel=4)
    return W


def _are_edges(ends: Array) -> bool:
    """Say whether the rows are different pairs of node numbers. With a zero diagonal they never are."""
    pairs = {frozenset(pair) for pair in ends.tolist() if pair[0] != pair[1]}
    return len(pairs) == len(ends) and np.array_equal(ends, abs(ends).round())

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

from actors._errors import InputError
from actors._readers.objects import from_object


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_graph_keeps_direction_and_isolated_nodes(describe, kind):
    original = kind([(1, (2, 3)), (1, (2, 3))])
    original.add_node("alone")
    graph = describe(from_object(original, undirected=False))
    assert (graph.names, graph.edges) == ({"1", "(2, 3)", "alone"}, {("1", "(2, 3)")})
    assert graph.directed == original.is_directed()


@pytest.mark.parametrize("kind", [scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.dok_array])
def test_sparse_matrix_numbers_its_rows_from_zero(describe, kind):
    graph = describe(from_object(kind(np.array([[0, 2, 0], [0, 0, 0], [0, 0, 0]])), undirected=True))
    assert (graph.names, graph.edges, graph.directed) == (set("012"), {("0", "1")}, False)


@pytest.mark.parametrize("pairs", [[(1, 2)], iter([["1", "2", 0.5]]), np.array([[1, 2]])])
def test_any_iterable_of_pairs_is_read(describe, pairs):
    assert describe(from_object(pairs, undirected=False)).edges == {("1", "2")}


@pytest.mark.parametrize(
    ("obj", "cause"),
    [
        (nx.Graph([(1, "1")]), "both be named"),
        (scipy.sparse.csr_array((2, 3)), "square"),
        ([("a", "b"), ("c",)], "item 1"),
        (["ab"], "item 0"),
        ([("a", "")], "empty name"),
        ([("a", "\ud800")], "Unicode"),
        ([], "no vertices"),
        ({"a": "b"}, "dict"),
        (3, "int"),
    ],
)
def test_bad_object_is_refused(obj, cause):
    with pytest.raises(InputError, match=cause):
        from_object(obj, undirected=False)

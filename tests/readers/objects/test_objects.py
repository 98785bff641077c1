import networkx as nx
import numpy as np
import pytest
import scipy.sparse
from readers.built import built, edges_of

from actors._errors import InputError
from actors._readers.objects.recognise import from_object
from actors._text.options import ReadOptions


def graph_from(obj, **options):
    return built(from_object(obj, ReadOptions(**options)))


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_networkx_graph_keeps_direction_and_isolated_nodes(describe, kind):
    original = kind([(1, (2, 3)), (1, (2, 3))])
    original.add_node("alone")
    graph = describe(from_object(original))
    assert (graph.names, graph.edges) == ({"1", "(2, 3)", "alone"}, {("1", "(2, 3)")})
    assert graph.directed == original.is_directed()


@pytest.mark.parametrize("kind", [scipy.sparse.csr_array, scipy.sparse.coo_matrix, scipy.sparse.dok_array])
def test_sparse_matrix_numbers_its_rows_from_zero(describe, kind):
    graph = describe(
        from_object(kind(np.array([[0, 2, 0], [0, 0, 0], [0, 0, 0]])), ReadOptions(undirected=True))
    )
    assert (graph.names, graph.edges, graph.directed) == (set("012"), {("0", "1")}, False)


@pytest.mark.parametrize("pairs", [[(1, 2)], iter([["1", "2", 0.5]]), np.array([[1, 2]])])
def test_any_iterable_of_pairs_is_read(describe, pairs):
    assert describe(from_object(pairs)).edges == {("1", "2")}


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
        ([("a", "b"), ("b", None)], "item 1: a vertex is missing"),
        ([("a", float("nan"))], "item 0: a vertex is missing"),
        (np.array([[0, 1], [1, 2], [2, np.nan]]), "item 2: a vertex is missing"),
        (np.ma.masked_equal([[0, 1], [1, 2], [2, 9]], 9), "row 2"),
        (np.array([[0, 1], [1, 2], [2, 2**25]], np.float32), "cannot hold"),
        (np.array([[0, 1], [1, 0]]), "--format matrix"),
        (np.eye(4, 5, dtype=bool), "--two-mode"),
        ([[0, 1, 0], [0, 0, 1], [1, 0, 0]], "--format matrix"),
        ([[0, 1, 2, 3, 4], [1, 2, 3, 4, 0]], "zip"),
        ({"a": [(1, "b")]}, "neighbour, weight"),
        (np.array(3), "ndarray"),
    ],
)
def test_bad_object_is_refused(obj, cause):
    with pytest.raises(InputError, match=cause):
        from_object(obj)


TRIPLES = [("a", "b", 2.5), ("b", "c", 0), ("c", "c", 1)]


def networkx_graph(directed, kind=None):
    graph = (kind or (nx.DiGraph if directed else nx.Graph))()
    graph.add_weighted_edges_from(TRIPLES)
    return graph


def multigraph(directed):
    return networkx_graph(directed, nx.MultiDiGraph if directed else nx.MultiGraph)


MAKERS = {
    "networkx": networkx_graph,
    "multigraph": multigraph,
    "edges": lambda directed: networkx_graph(directed).edges,
    "multi-edges": lambda directed: multigraph(directed).edges,
    "edges with data": lambda directed: networkx_graph(directed).edges(data=True),
    "edges with keys": lambda directed: multigraph(directed).edges(data="weight", keys=True),
    "igraph": lambda directed: pytest.importorskip("igraph").Graph.TupleList(TRIPLES, directed, weights=True),
    "rustworkx": lambda directed: pytest.importorskip("rustworkx").networkx_converter(
        networkx_graph(directed)
    ),
}


@pytest.mark.parametrize("maker", MAKERS)
@pytest.mark.parametrize("directed", [False, True])
def test_graph_of_another_library_keeps_direction_and_weights(maker, directed):
    obj, expected = MAKERS[maker](directed), edges_of(TRIPLES, directed)
    plain = graph_from(obj)
    assert (plain.edges, plain.directed) == (dict.fromkeys(expected), directed)
    assert "--weighted" in plain.notes
    assert graph_from(obj, weight=True, repeats="sum").edges == expected
    assert graph_from(obj, weight="weight", directed=True).edges == expected


def test_key_of_a_multigraph_is_no_weight():
    with pytest.raises(InputError, match="no weight"):
        graph_from(nx.MultiGraph([(1, 2)]).edges(keys=True), weight=True)


def test_vertices_without_distinct_names_go_by_index():
    graph = pytest.importorskip("rustworkx").PyDiGraph()
    graph.add_nodes_from([{"a": 1}, "gone", "x", "x"])
    graph.remove_node(1)
    graph.add_edge(0, 3, 4.0)
    found = graph_from(graph, weight=True)
    assert (found.names, found.edges) == ({"0", "2", "3"}, {("0", "3"): 4})
    assert graph_from(pytest.importorskip("igraph").Graph(3, [(0, 2)])).names == {"0", "1", "2"}


@pytest.mark.parametrize(
    "obj",
    [
        TRIPLES,
        [(a, b, {"weight": w, "lanes": 2}) for a, b, w in TRIPLES],
        {a: {b: w} for a, b, w in TRIPLES},
        {a: [(b, w)] for a, b, w in TRIPLES},
        {(a, b): w for a, b, w in TRIPLES},
        networkx_graph(True).adj,
        np.array(TRIPLES, object),
    ],
)
def test_plain_containers_hold_weights(obj):
    assert graph_from(obj, weight=True).edges == edges_of(TRIPLES)


def test_dict_of_neighbours_keeps_lone_vertices_and_tuples():
    graph = graph_from({"a": ["b"], "c": set(), "d": None})
    assert (graph.names, set(graph.edges)) == (set("abcd"), {("a", "b")})
    assert set(graph_from({(0, 0): [(0, 1)]}).edges) == {("(0, 0)", "(0, 1)")}
    assert graph_from({(0, 0): [((0, 1), 4)]}, weight=True).edges == {("(0, 0)", "(0, 1)"): 4}


@pytest.mark.parametrize("kind", [list, np.array])
def test_whole_ids_beside_a_fraction_lose_their_point(kind):
    graph = graph_from(kind([[3.0, 4.0, 0.5], [4.0, 5.0, 1.5]]), weight=True)
    assert (graph.edges, graph.aliases) == ({("3", "4"): 0.5, ("4", "5"): 1.5}, {"3.0", "4.0", "5.0"})
    assert graph_from([(1.0, 1.5)]).names == {"1.0", "1.5"}


def test_square_array_is_an_adjacency_matrix():
    matrix = np.array([[0, 2.5, np.inf], [np.nan, 0, 1], [0, 0, 0]])
    assert graph_from(matrix, weight=True).edges == {("0", "1"): 2.5, ("1", "2"): 1}
    assert graph_from(matrix.tolist(), format="matrix").count == 2


@pytest.mark.parametrize("length", [3, 9])
def test_two_long_rows_are_an_edge_index(length):
    index = np.array([range(length), range(1, length + 1)])
    assert set(graph_from(index).edges) == {(str(n), str(n + 1)) for n in range(length)}
    assert graph_from(index.T).edges == graph_from(index).edges


def test_format_settles_a_two_by_two_array():
    array = np.array([[0, 1], [1, 2]])
    assert set(graph_from(array, format="edges").edges) == {("0", "1"), ("1", "2")}
    assert set(graph_from(array, format="matrix").edges) == {("0", "1"), ("1", "0"), ("1", "1")}


def test_sparse_matrix_weighs_as_in_scipy():
    matrix = scipy.sparse.coo_array(([1, 2, 0], ([0, 0, 1], [1, 1, 2])), shape=(3, 3))
    assert graph_from(matrix, weight=True).edges == {("0", "1"): 3, ("1", "2"): 0}
    assert (matrix.nnz, set(graph_from(matrix).edges)) == (3, {("0", "1")})


@pytest.mark.parametrize("obj", [np.array([[0, 4.5], [4.5, 0]]), {0: {1: 4.5}, 1: {0: 4.5}}])
def test_mirrored_edge_is_not_its_own_repeat(obj):
    assert graph_from(obj, undirected=True, repeats="sum").edges["0", "1"] == 4.5


@pytest.mark.parametrize(
    ("obj", "options", "cause"),
    [
        ([("a", "b", 1), ("b", "c", -1)], {"weight": True}, "item 1.*negative"),
        ([("a", "b", 1), ("b", "c")], {"weight": True}, "item 1.*no weight"),
        (nx.DiGraph([(1, 2, {"km": 1})]), {"weight": "miles"}, "km"),
        (-np.eye(3), {"weight": True}, "row 0, column 0"),
        ([("a", "b")], {"separator": ","}, "only to files"),
    ],
)
def test_bad_weight_or_option_is_refused(obj, options, cause):
    with pytest.raises(InputError, match=cause):
        graph_from(obj, **options)

"""A graph to look at, and the caller's own nodes."""

import pickle

import igraph
import networkx as nx
import numpy as np
import pandas as pd
import polars
import pyarrow
import pytest
import rustworkx

import actors
from actors._questions import contents
from support import random_graph


@pytest.mark.parametrize("seed", range(6))
def test_a_graph_shows_what_it_was_made_of(seed, monkeypatch):
    monkeypatch.setattr(contents, "_AT_ONCE", 7)
    given = random_graph(seed)
    nx.set_edge_attributes(given, {edge: at / 2 for at, edge in enumerate(given.edges)}, "weight")
    graph = actors.load(given, weight=True)
    assert len(graph) == len(given) and sorted(graph) == sorted(given)
    assert "0" in graph and 0 in graph and "x" not in graph and [] not in graph
    assert len(list(graph.edges())) == given.number_of_edges()
    assert nx.utils.graphs_equal(graph.to_networkx(), given)
    assert graph.to_networkx().is_directed() == given.is_directed()
    for name in given:
        assert set(graph.neighbours(name)) == set(given[name])
        assert sorted(graph.neighbours(name, "both")) == sorted(set(nx.all_neighbors(given, name)))


def test_a_word_list_shows_its_steps(write):
    words = actors.load(write("cat", "cot", "dog", "ox", "ax"), format="words")
    assert words.neighbours("cat") == ["cot"] and "dog" in words
    assert list(words.edges(weights=True)) == [("ax", "ox", 1), ("cat", "cot", 1)]
    assert repr(words) == "<actors.Graph of 5 vertices, undirected>"


def test_a_graph_on_a_chain_elsewhere_can_be_looked_at(chain, write):
    graph = actors.load(write("1 2 5", "2 3 0.5"), connect=chain.file, weight=True, nodetype=int)
    assert (len(graph), list(graph), 3 in graph, graph.neighbours(2, "in")) == (3, [1, 2, 3], True, [1])
    assert list(graph.edges(weights=True)) == [(1, 2, 5), (2, 3, 0.5)]


class Town:
    def __init__(self, number):
        self.number = number


def answers(graph, a, b, c, d):
    """Of each function, on a -> b -> c -> a and c -> d."""
    return [
        actors.shortest_path(graph, a, d),
        actors.shortest_path(graph, source=a, target=c, avoid=[d], avoid_edges=[(c, a)]),
        list(actors.all_shortest_paths(graph, a, c)),
        actors.levels(graph, a),
        list(actors.batch(graph, [(a, c), (d, a)])),
        list(actors.nearest(graph, [a, d], [c])),
        actors.distances(graph, [a], [d]).tolist(),
        actors.pair_distances(graph, [a], [d]).tolist(),
        set(actors.tangles(graph)["tangles"][0]["vertices"]),
        actors.feedback_vertex_set(graph, method="greedy", keep=[a, b])["vertices"],
        set(actors.surviving_cycle(graph, [d])),
        actors.surviving_cycle(graph, edges=[(a, b)]),
        actors.define(graph, c, [a])["definitions"],
    ]


def expected(a, b, c, d):
    row = {"from": a, "to": c, "status": "found", "steps": 2, "path": [a, b, c]}
    none = {"from": d, "to": a, "status": "no_path", "steps": None, "path": None}
    return [
        *(
            [a, b, c, d],
            [a, b, c],
            [[a, b, c]],
            [[a], [b], [c], [d]],
            [row, none],
            [row, none | {"to": None}],
        ),
        *([[3]], [3], {a, b, c}, [c], {a, b, c}, None, {b: [a], c: [b]}),
    ]


@pytest.mark.parametrize(
    "nodes",
    [[0, 1, 2, 3], [(0, 0), (0, 1), "found", 2.5], [*map(Town, range(4))], [*map(frozenset, "abcd")]],
    ids=["integers", "mixed", "objects", "sets"],
)
def test_every_answer_has_the_original_nodes(nodes, either_way):
    a, b, c, d = nodes
    graph = actors.load(nx.DiGraph([(a, b), (b, c), (c, a), (c, d)]), nodetype="original")
    assert answers(graph, *nodes) == expected(*nodes)
    assert actors.info(graph)["kind"] == "links"


def test_a_node_finds_its_name_however_that_is_spelt(write):
    graph = actors.load(write("007 08", "08 9", "9 007", "9 10"), nodetype=int)
    assert answers(graph, 7, 8, 9, 10) == expected(7, 8, 9, 10)
    assert actors.shortest_path(graph, "007", 8) == [7, 8] and 7 in graph
    grid = actors.load(nx.grid_2d_graph(2, 2), nodetype="original")
    assert actors.shortest_path(grid, tuple(np.array([0, 0])), (0.0, 1.0)) == [(0, 0), (0, 1)]


@pytest.mark.parametrize(
    "make",
    [
        lambda: np.array([[0, 1, 0], [0, 0, 1], [0, 0, 0]]),
        lambda: np.array([[0, 1], [1, 2], [2, 2]]),
        lambda: pd.DataFrame({"source": [0, 1], "target": [1, 2]}),
        lambda: pd.DataFrame({"source": [0, 1], "target": [1, 2]}, dtype=object),
        lambda: polars.DataFrame({"source": [0, 1], "target": [1, 2]}),
        lambda: pyarrow.table({"source": [0, 1], "target": [1, 2]}),
        lambda: igraph.Graph([(0, 1), (1, 2)]),
        lambda: rustworkx.generators.path_graph(3),
        lambda: {0: [1], 1: [2]},
    ],
)
def test_the_numbers_of_any_object_come_back_as_numbers(make):
    assert repr(actors.shortest_path(actors.load(make(), nodetype="original"), 0, 2)) == "[0, 1, 2]"


def test_text_that_looks_like_numbers_stays_text():
    frame = pd.DataFrame({"source": ["0"], "target": ["1"], "km": [1]})
    assert list(actors.load(frame, nodetype="original")) == ["0", "1"]
    assert list(actors.load([(0, 1)])) == ["0", "1"]
    assert list(actors.load(frame.assign(target=[2.0]), nodetype="original")) == ["0", 2.0]


def test_a_name_that_an_option_made_has_no_original():
    with pytest.raises(actors.InputError, match="'a' is a name that a reading option made"):
        actors.load([("a.x", "b.y")], group=1, nodetype="original")


@pytest.mark.parametrize(
    "pairs, nodetype, message",
    [
        ([("1", "x")], int, "cannot take the name 'x'"),
        ([("1", "01")], int, "makes one node of '1' and '01'"),
        ([("001", "01")], int, "makes one node"),
        ([("a", "b")], list, "unhashable"),
        ([("a", "b")], "int", "takes a function"),
    ],
)
def test_a_nodetype_that_does_not_fit_is_refused_by_load(pairs, nodetype, message):
    with pytest.raises(actors.InputError, match=message):
        actors.load(pairs, nodetype=nodetype)


@pytest.mark.parametrize("nodetype", [int, "original"])
def test_a_pickle_keeps_the_nodetype(nodetype):
    graph = pickle.loads(pickle.dumps(actors.load(nx.path_graph(3), nodetype=nodetype)))
    assert actors.shortest_path(graph, 0, 2) == [0, 1, 2]


async def test_the_async_client_gives_the_original_nodes():
    async with actors.AsyncClient(nx.grid_2d_graph(1, 2), nodetype="original") as client:
        path = [(0, 0), (0, 1)]
        assert await client.shortest_path(*path) == path
        assert [row["path"] async for row in client.batch([path])] == [path]
        assert [row["to"] async for row in client.nearest(path[:1], path[1:])] == path[1:]

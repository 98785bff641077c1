import json

import pytest
from readers.built import read_graph

from actors._errors import InputError

IDS = [{"id": name} for name in "abc"]
NAMES = [{"name": name} for name in "abc"]
EDGE = {"source": "a", "target": "b", "weight": 2}
BY_PLACE = {"source": 0, "target": 1, "value": 2, "index": 0}


@pytest.mark.parametrize(
    "document",
    [
        {"nodes": IDS, "links": [EDGE]},
        {"edges": [EDGE], "nodes": IDS},
        {"nodes": NAMES, "links": [EDGE]},
        {"nodes": NAMES, "links": [BY_PLACE]},
        {"nodes": IDS, "links": [BY_PLACE]},
        {"nodes": IDS, "links": [{"source": IDS[0], "target": IDS[1], "value": 2}]},
        {"nodes": list("abc"), "edges": [["a", "b", 2]]},
        {
            "nodes": [{"id": n + 1, "label": "abc"[n]} for n in range(3)],
            "edges": [{"from": 1, "to": 2, "km": 2}],
        },
        {"elements": {"nodes": [{"data": node} for node in IDS], "edges": [{"data": EDGE}]}},
        {"elements": [{"data": element} for element in [*IDS, EDGE]]},
        {"graph": {"nodes": dict.fromkeys("abc", {}), "edges": [EDGE]}},
        {
            "nodes": [{"key": name} for name in "abc"],
            "edges": [{"source": "a", "target": "b", "attributes": {"weight": 2}}],
        },
    ],
)
def test_each_dialect_is_read(save, document):
    graph = read_graph(save(json.dumps(document)), weight=True)
    assert (graph.names, graph.edges) == (set("abc"), {("a", "b"): 2})
    assert "--undirected" in graph.notes


@pytest.mark.parametrize("said", [{"directed": False}, {"options": {"type": "undirected"}}])
def test_file_may_say_that_it_is_undirected(load, said):
    assert not load(json.dumps({**said, "nodes": IDS, "links": [EDGE]})).directed


def test_ids_go_before_places(load):
    text = json.dumps({"nodes": [{"id": 1}, {"id": 2}, {"id": 0}], "links": [{"source": 0, "target": 1}]})
    assert load(text).edges == {("0", "1")}


def test_nodes_that_share_a_name_stay_apart(load):
    assert load(json.dumps({"nodes": NAMES[:1] * 2, "links": [BY_PLACE]})).edges == {("a (0)", "a (1)")}


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ({"nodes": IDS, "links": [EDGE, {"source": "a", "target": "z"}]}, "edge 2.*no node has"),
        ({"nodes": [{"id": 1}, {"id": 2}], "links": [BY_PLACE]}, "edge 1.*no node has"),
        ({"nodes": IDS, "links": [{"source": "a", "target": None}]}, "edge 1.*a target"),
        ({"nodes": IDS, "links": [EDGE], "edges": [EDGE]}, "both"),
        ({"nodes": IDS}, "neither"),
    ],
)
def test_bad_file_is_refused(load, document, cause):
    with pytest.raises(InputError, match=cause):
        load(json.dumps(document))


A_TO_B = {"source": "a", "target": "b"}


@pytest.mark.parametrize(
    "document",
    [
        {
            "nodes": [{"key": "a", "attributes": {"id": "b"}}, {"key": "b", "attributes": {"id": 2}}],
            "edges": [A_TO_B],
        },
        {"edges": [A_TO_B | {"attributes": {"undirected": True, "directed": False}}]},
        {"edges": [{"from": "a", "to": "b", "data": {"source": "survey", "target": "all"}}]},
        {"directed": True, "links": [A_TO_B | {"directed": False}]},
        [{"data": {"id": "a", "source": "survey"}}, {"data": {"id": "b"}}, {"data": A_TO_B | {"id": "ab"}}],
        [{"group": "edges", "style": {"width": 1}, "data": A_TO_B}],
        [A_TO_B],
    ],
)
def test_attributes_override_no_id_end_or_direction(load, document):
    graph = load(json.dumps(document))
    assert (graph.names, graph.edges, graph.directed) == ({"a", "b"}, {("a", "b")}, True)


def test_only_some_formats_let_an_edge_differ_from_its_graph(load):
    graph = {"directed": False, "edges": [A_TO_B | {"directed": True}]}
    assert not load(json.dumps(graph)).directed and load(json.dumps({"graph": graph})).directed


def test_edges_may_come_one_a_line(load):
    assert load('{"from": 1, "to": 2}\n{"from": 2, "to": 3}\n').edges == {("1", "2"), ("2", "3")}

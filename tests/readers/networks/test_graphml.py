import io

import networkx as nx
import pytest
from readers.built import read_graph

from actors._errors import InputError


def document(body, keys=""):
    return f'<graphml>{keys}<graph edgedefault="directed">\n{body}</graph></graphml>'


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "iso-8859-2"])
def test_what_networkx_writes_is_read(load, kind, encoding):
    original = kind([("Łódź", "<&>"), ("<&>", '"b"')])
    original.add_node("alone", label="x")
    nx.write_graphml(original, file := io.BytesIO(), encoding=encoding)
    graph = load(file.getvalue())
    assert (graph.names, graph.edges) == (set(original), set(original.edges()))
    assert graph.directed == original.is_directed()


def test_serial_ids_give_way_to_distinct_names(load):
    body = '<node id="n0"><data key="k">Ann</data></node><node id="n1"><data key="k">Bob</data></node>'
    text = document(body + '<edge source="n0" target="n1"/>', '<key id="k" for="node" attr.name="name"/>')
    assert load(text).edges == {("Ann", "Bob")}
    assert load(text.replace("Bob", "Ann")).edges == {("n0", "n1")}


def test_yed_labels_name_the_nodes(load):
    shape = "<y:ShapeNode><y:NodeLabel>Ann<y:M/></y:NodeLabel></y:ShapeNode>"
    body = f'<node id="n0"><data key="d">{shape}</data></node>'
    assert load(document(body)).names == {"Ann"}


def test_nested_graph_is_flattened_and_mixed_edges_go_both_ways(load):
    inner = '<graph edgedefault="undirected"><edge source="b" target="c"/></graph>'
    graph = load(document(f'<node id="a">{inner}</node><edge source="a" target="b"/>'))
    assert (graph.edges, graph.directed) == ({("a", "b"), ("b", "c"), ("c", "b")}, True)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (document('<node id="a"/>')[:-5], "cut short"),
        (document('<edge source="a"/>'), "line 2.*no target"),
        (document("<hyperedge/>"), "hyperedge"),
        (document(""), "no nodes"),
        ('<?xml version="1.0"?><svg/>', "svg"),
        ('<!DOCTYPE graphml [<!ENTITY a "b">]><graphml/>', "entities"),
    ],
)
def test_bad_file_is_refused(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


def test_weight_is_found_by_the_name_of_its_key_and_has_a_default(save):
    keys = (
        '<key id="d0" for="node" attr.name="weight"><default>9</default></key>'
        '<key id="d1" for="edge" attr.name="weight"><default>2</default></key>'
        '<key id="d2" for="edge" attr.name="km"/>'
    )
    body = (
        '<edge source="a" target="b"><data key="d1"> 0.5 </data><data key="d2">7</data></edge>\n'
        '<edge source="b" target="c"/>'
    )
    path = save(document(body, keys))
    assert read_graph(path, weight=True).edges == {("a", "b"): 0.5, ("b", "c"): 2}
    assert "--weighted" in read_graph(path).notes
    with pytest.raises(InputError, match="line 3.*no (km|weight)"):
        read_graph(path, weight="km")


@pytest.mark.parametrize(
    ("flags", "edges"),
    [
        ({}, {("a", "b"): 1, ("b", "c"): 1, ("c", "b"): 1, ("c", "c"): 1}),
        ({"directed": True}, {("a", "b"): 1, ("b", "c"): 1, ("c", "c"): 1}),
        ({"undirected": True}, dict.fromkeys(map(tuple, ["ab", "ba", "bc", "cb", "cc"]), 1)),
    ],
)
def test_edge_among_arcs_counts_once(save, flags, edges):
    body = '<edge source="a" target="b"/><edge source="b" target="c" directed="false"/>'
    body += '<edge source="c" target="c" directed="false"/>'
    assert read_graph(save(document(body)), repeats="sum", **flags).edges == edges

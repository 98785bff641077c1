import io

import networkx as nx
import pytest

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

import pytest
from readers.built import read_graph

from actors._errors import InputError

KM = (
    '<attributes class="edge">'
    '<attribute id="0" title="km" type="float"><default>4</default></attribute></attributes>'
)


def document(edges, graph='defaultedgetype="directed"', attributes=""):
    nodes = '<node id="0" label="A"><nodes><node id="1" label="B"/></nodes></node><node id="C"/>'
    return f"<gexf><graph {graph}>{attributes}<nodes>{nodes}</nodes><edges>\n{edges}</edges></graph></gexf>"


def test_graph_is_undirected_unless_it_says_otherwise(load):
    graph = load(document('<edge source="0" target="1"/>', graph=""))
    assert (graph.names, graph.edges, graph.directed) == (set("ABC"), {("A", "B")}, False)
    assert "--directed" in graph.notes


def test_mutual_edge_goes_both_ways(load):
    graph = load(document('<edge source="0" target="1"/><edge source="1" target="C" type="mutual"/>'))
    assert graph.edges == {("A", "B"), ("B", "C"), ("C", "B")}


def test_weight_is_1_where_gephi_leaves_it_out(save):
    edges = '<edge source="0" target="1"><attvalues><attvalue for="0" value="7"/></attvalues></edge>'
    path = save(document(edges + '<edge source="1" target="C" weight="2.5"/>', attributes=KM))
    assert read_graph(path, weight=True).edges == {("A", "B"): 1, ("B", "C"): 2.5}
    assert read_graph(path, weight="km").edges == {("A", "B"): 7, ("B", "C"): 4}
    assert "--weighted" in read_graph(path).notes


@pytest.mark.parametrize(
    ("edges", "cause"),
    [
        ('<edge source="0" target="9" weight="1"/>', "line 2.*no node has"),
        ('<edge source="0" target="1" type="up"/>', "line 2.*'up'"),
        ('<edge source="0" target="1" weight="-1"/>', "line 2.*negative"),
        ('<edge source="0" target="1"/>', "no weights"),
        (
            '<edge source="0" target="1"><attvalues><attvalue for="weight" value="1" start="1"/>'
            '<attvalue for="weight" value="2" start="2"/></attvalues></edge>',
            "line 2.*changes over time",
        ),
    ],
)
def test_bad_file_is_refused(load, edges, cause):
    with pytest.raises(InputError, match=cause):
        load(document(edges), weight=True)

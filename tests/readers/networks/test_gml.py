import pytest

from actors._errors import InputError

NODES = 'node [ id 1 label "A" ] node [ id 2 label "B" ]'
EDGE = "edge [ source 1 target 2 ]"


@pytest.mark.parametrize(
    ("text", "directed"),
    [
        (f'Creator "x [y]"\nVersion 2.2\n# c\ngraph [ {NODES} {EDGE} ]', False),
        (f"graph[{EDGE} {NODES} directed 1]", True),
        (
            f"graph [ {NODES} edge [ source 01 target 2 directed 1 graphics [ source 2 Line [ x 1 ] ] ] ]",
            True,
        ),
        (
            f'graph [ directed 0 node [ id 1 name "A" ] node [ id 2 LabelGraphics [ text "B" ] ] {EDGE} ]',
            False,
        ),
    ],
)
def test_graph_is_read_in_any_order(load, text, directed):
    graph = load(text)
    assert (graph.edges, graph.directed, graph.aliases) == ({("A", "B")}, directed, {"1": "A", "2": "B"})


@pytest.mark.parametrize(
    ("written", "label"),
    [
        ("&#233;&eacute;&#xe9; &quot;&amp;", 'ééé "&'),
        ("AT&T &nothing;", "AT&T &nothing;"),
        ('say \\"hi\\" # ]', 'say "hi" # ]'),
        ("C:\\", "C:\\"),
    ],
)
def test_label_is_unescaped(load, written, label):
    assert load(f'graph [ node [ id 1 label "{written}" ] ]').names == {label}


def test_id_is_no_alias_where_labels_are_numbers(load):
    graph = load('graph [ node [ id 0 label "1" ] node [ id 1 label "2" ] ]')
    assert (graph.names, graph.aliases) == ({"1", "2"}, {})


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"graph [\n{NODES}", "line 1.*cut short"),
        (f"graph [ {NODES}\nedge [ source 1 target 3 ] ]", "line 2.*no node has"),
        (f"graph [ {NODES}\nedge [ source 1 ] ]", "line 2.*no target"),
        (f'graph [ {NODES}\nnode [ id 1 label "C" ] ]', "line 2: two nodes"),
        ("graph [\nnode [ id ] ]", "line 2.*key and its value"),
        (f"graph [ directed 2 {NODES} ]", "0 or 1"),
    ],
)
def test_bad_file_is_refused(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text)


def test_node_without_an_id_is_a_vertex_without_edges(load):
    graph = load(
        'graph [ node [ id 1 ] node [ label "x" ] node [ ] node [ id 2 ] edge [ source 1 target 2 ] ]'
    )
    assert (graph.names, graph.edges) == ({"1", "2", "x", "(no id 2)"}, {("1", "2")})


@pytest.mark.parametrize("directed", [0, 1])
def test_attribute_does_not_override_the_direction_of_the_graph(load, directed):
    graph = load(f"graph [ directed {directed} edge [ source 1 target 2 directed {1 - directed} ] ]")
    assert (graph.edges, graph.directed) == ({("1", "2")}, directed)

import pytest
from readers.built import edges_of, read_graph

from actors._errors import InputError

VERTICES = '% c\n*Network n\n*Vertices 3\n 1 "New York" 0.1 0.2\n 2 Ely ic Red\n 3 "a &#34;b\\""\n'
ONE, TWO, THREE = "New York", "Ely", 'a "b"'


@pytest.mark.parametrize(
    ("body", "directed"),
    [
        ("*Arcs\n1 2 5 c Blue\n2 3\n*Edges\n", True),
        ("*arcs\n*EDGES\n1 2 5\n2 3 c Red\n", False),
        ('*Arcs :1 "likes"\n1 2 5 [1-3]\n*Arcs :2 "hates"\n2: 2 3 [4]\n', True),
        ("*Arcs\n1 2 5\n*Arcslist\n2 3\n1\n", True),
        ("*Edges\n1 2 5\n*Edgeslist\n2 3\n*Partition p\n*Vertices 3\n1\n1\n2\n", False),
        ("*Matrix\n0 5 0\n0 0\n1\n0 0 0\n", True),
    ],
)
def test_each_kind_of_section_is_read(save, tiny_chunks, body, directed):
    graph = read_graph(save(VERTICES + body), weight=True)
    assert (graph.edges, graph.directed) == (edges_of([(ONE, TWO, 5), (TWO, THREE, 1)], directed), directed)


def test_edge_among_arcs_goes_both_ways(load):
    graph = load("*Vertices 4\n*Arcs\n1 2\n*Edges\n2 3\n")
    assert (graph.names, graph.edges) == (set("1234"), {("1", "2"), ("2", "3"), ("3", "2")})
    assert not graph.notes


def test_matrix_of_two_modes_is_oblong(load):
    graph = load("*Vertices 5 2\n*Matrix\n1 0 0\n0 1 1\n")
    assert (graph.edges, graph.directed) == ({("1", "3"), ("2", "4"), ("2", "5")}, False)


def test_shared_label_keeps_its_vertices_apart(load):
    assert load('*Vertices 2\n1 "a"\n2 "a"\n*Arcs\n1 2\n').edges == {("a (1)", "a (2)")}


def test_only_the_first_network_of_a_project_is_read(load):
    graph = load("*Network a\n*Vertices 2\n*Arcs\n1 2\n*Network b\n*Vertices 3\n*Arcs\n2 3\n")
    assert graph.edges == {("1", "2")} and "line 5: a second network" in graph.notes


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("*Vertices 2\n*Arcs\n1 3 1\n", "line 3: '3'"),
        ("*Vertices 2\n*Arcs\n1 2 high\n", "line 3.*not a number"),
        ("*Vertices 2\n*Arcs\n1 2\n", "no weights"),
        ('*Vertices 2\n1 "a\n', "line 2.*never closed"),
        ('*Vertices 2\n1 "a"\n2 "b"\n1 2\n', "line 4.*again"),
        ("*Vertices 2\n*Matrix\n0 1\n0\n", "cut short"),
        ("*Vertices 2\n*Events\n", "line 2: .Events"),
        ("*Vertices 999999999\n", "too many"),
    ],
)
def test_bad_file_is_refused(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text, weight=True)


@pytest.mark.parametrize(
    "top", ["", "My net\r\nby me, 1999\r\n\r\n", "/* a */\n", "*Title a\n", "*Network a\nb c\n"]
)
@pytest.mark.parametrize("row", ["1 -2 3", "-1 2 3"])
def test_text_above_and_signs_in_lists_are_passed_over(load, top, row):
    assert load(f"{top}*Vertices 3\n*Arcslist\n{row}\n").edges == {("1", "2"), ("1", "3")}

import pytest
from readers.built import edges_of, read_graph

from actors._errors import InputError

PATH = [(1, 2, 5), (2, 3, 1)]


@pytest.mark.parametrize("problem", ["sp", "NAME", "dsip.p"])
@pytest.mark.parametrize("name", ["g", "g.gr", "g.txt", "g.csv"])
def test_arcs_are_read_whatever_the_suffix(save, tiny_chunks, problem, name):
    path = save(f"c a road map\nc\np {problem} 4 2\na 1 2 5\nc more\n\na 2 3 1\n", name)
    graph = read_graph(path)
    assert (graph.names, set(graph.edges)) == (set("1234"), {("1", "2"), ("2", "3")})
    assert "--weighted" in graph.notes and read_graph(path, weight=True).edges == edges_of(PATH)


@pytest.mark.parametrize(
    "text",
    [
        "p edge 3 2\nn 1 7\ne 1 2\ne 2 3\n",
        "p edge 3 2\ne 1 2\ne 2 1\ne 2 3\ne 3 2\n",
        "p col 3 4\ne 1 2\ne 2 3\n",
        "p tw 3 2\n1 2\n2 3\n",
        "p ocr 1 2 2\n1 2\n2 3\n",
    ],
)
def test_edges_are_undirected(save, text):
    graph = read_graph(save(text))
    assert (graph.edges.keys(), graph.directed) == (edges_of(PATH, False).keys(), False)


def test_values_of_a_flow_have_names(save):
    path = save("p min 2 1\nn 1 4\nn 2 -4\na 1 2 0 9 3\n")
    weights = [read_graph(path, weight=asked).edges["1", "2"] for asked in (True, "capacity", "3")]
    assert weights == [3, 9, 0]


def test_edge_list_that_starts_with_p_is_not_dimacs(load):
    assert load("p q 3 4\na b 1 2\n").edges == {("p", "q"), ("a", "b")}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("p sp 3 2\na 1 2 5\n", "cut short"),
        ("p sp 3 1\na 1 2 5\na 2 1 5\n", "declares 1 edges"),
        ("p sp 3 1\na 0 2 5\n", "line 2: '0'"),
        ("p sp 3 1\nc\na 1\n", "line 3.*two vertices"),
        ("p sp 3 2\na 1 2 5\np sp 3 1\n", "line 3"),
        ("p sp 3 2\na 1 2 5\na 2 3 -1\n", "line 3.*negative"),
        ("p sp 3 2\na 1 2 5\na 2 3\n", "line 3.*no weight"),
        ("p sp 999999999 1\na 1 2 5\n", "too many"),
        ("p cnf 3 1\n1 -2 0\n", "not a graph"),
    ],
)
def test_bad_file_is_refused(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text, weight=True)

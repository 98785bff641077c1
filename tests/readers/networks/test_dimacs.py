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


@pytest.mark.parametrize("top", ["", "c Bremen\n", "# roads\r\n"])
def test_arcs_need_no_header(load, tiny_chunks, top):
    graph = load(top + "a 0 7 10\na 7 9 4", weight=True)
    assert (graph.names, graph.weighted) == (set("079"), [("0", "7", 10), ("7", "9", 4)])
    assert graph.directed and "--format edges" in graph.notes
    assert not load(top + "e 0 7\ne 7 9\n").directed


@pytest.mark.parametrize("other", "bce")
def test_edge_list_that_starts_with_a_is_not_dimacs(load, other):
    assert load(f"a 1 2\n{other} 1 3\n").edges == {("a", "1"), (other, "1")}


@pytest.mark.parametrize(("problem", "is_guess"), [("tww", False), ("tdp", False), ("vc", True)])
def test_bare_pairs_are_undirected_under_any_problem(load, problem, is_guess):
    graph = load(f"p {problem} 3 2\n1 2\n2 3\n")
    assert (graph.names, graph.directed, "--directed" in graph.notes) == (set("123"), False, is_guess)


def test_bremen_has_its_known_size(load, public_data):
    graph = load(public_data / "roads" / "bremen_time.gr.gz", weight=True)
    assert (len(graph.names), graph.directed, graph.weighted[0]) == (40_461, True, ("0", "24021", 10320))

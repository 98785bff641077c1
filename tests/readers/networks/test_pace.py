import pytest
from readers.built import edges_of, read_graph

from actors._errors import InputError

PATH = {("1", "2"), ("2", "1"), ("2", "3"), ("3", "2")}


@pytest.mark.parametrize(
    "text",
    [
        "4 3 0\n2 3\n\n1\n\n",
        "4 3 0\n2 3\n\n1",
        "% a\n4 3 0\r\n2 3 \r\n% b\r\n\r\n1\r\n\r\n\r\n",
        "4 3 0\r2 3\r\r1\r\r",
    ],
)
def test_empty_line_is_a_vertex(load, tiny_chunks, text):
    graph = load(text)
    assert (graph.names, graph.directed) == (set("1234"), True)
    assert graph.edges == {("1", "2"), ("1", "3"), ("3", "1")}


@pytest.mark.parametrize(
    "text",
    ["3 2\n2\n1 3\n2\n", "3 2 1\n2 9\n1 9 3 7\n2 7\n", "3 2 011 2\n5 5 2 9\n5 5 1 9 3 7\n5 5 2 7\n"],
)
def test_metis_is_undirected_and_its_weights_are_skipped(load, text):
    graph = load(text)
    assert (graph.edges, graph.directed) == (PATH, False)


@pytest.mark.parametrize("header", ["3 2 10 0", "3 2 100", "3 2 010", "3 2 10 1"])
def test_metis_skips_what_it_says_of_vertices(load, header):
    graph = load(f"{header}\n7 2\n7 1 3\n7 2\n")
    assert (graph.edges, graph.directed) == (PATH, False)


@pytest.mark.parametrize("repeats", ["min", "sum"])
def test_metis_weight_counts_once(save, tiny_chunks, repeats):
    path = save("% c\n3 2 111 2\n1 5 5 2 9\n% c\n1 5 5 1 9 3 7\n1 5 5 2 7\n")
    assert read_graph(path, repeats=repeats).edges == edges_of([("1", "2", 9), ("2", "3", 7)], False)
    assert "--weighted" in read_graph(path).notes


def test_weights_that_differ_at_the_two_ends_need_directed(save):
    path = save("3 2 1\n2 9\n1 8 3 7\n2 7\n")
    with pytest.raises(InputError, match="--directed"):
        read_graph(path, weight=True)
    assert read_graph(path, weight=True, directed=True).edges["2", "1"] == 8


def test_undirected_export_of_the_first_release_is_read(load):
    graph = load("3 4 0\n2\n1 3\n2\n% actors: undirected\n")
    assert (graph.edges, graph.directed) == (PATH, False)


def test_long_ring_with_weights_is_not_taken_for_an_edge_list(load):
    lists = (f"{(v - 1) % 9000 + 1} 5 {(v + 1) % 9000 + 1} 5" for v in range(9000))
    assert len(load("9000 9000 1\n" + "\n".join(lists)).edges) == 18_000


def test_extension_settles_a_file_that_is_also_an_edge_list(load):
    assert len(load("3 3\n2 3\n1 3\n1 2\n", name="triangle.graph").edges) == 6


@pytest.mark.parametrize("degree", [1, 2, 3])
def test_long_regular_graph_is_not_taken_for_an_edge_list(load, degree):
    lists = (" ".join(str((v + k) % 20_000 + 1) for k in range(1, degree + 1)) for v in range(20_000))
    assert len(load(f"20000 {20_000 * degree} 0\n" + "\n".join(lists)).edges) == 20_000 * degree


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("3 3 0\n2\n3\n", "cut short"),
        ("2 2 0\n2\n3\n", "line 3"),
        ("2 2 0\n2\n0\n", "line 3"),
        ("2 2 0\n2\n1\n1\n", "line 4"),
        ("2 2 0\n% c\n2\n1x\n", "line 4: '1x'"),
        ("2 2 0\n2\n" + "9" * 40, "line 3"),
        ("99999999999 1 0\n2\n", "limit"),
        ("999999999 1 0\n2\n", "cut short"),
        ("2 1 1\n2 5\n1\n", "line 3.*a weight after"),
        ("0 0 0\n", "no vertices"),
        ("a b\n", "header"),
    ],
)
def test_bad_file_is_refused(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text, format="pace")


def test_public_instances_are_detected(load, public_data):
    for path in sorted((public_data / "cycles" / "pace").glob("?_0[0-3]*.gz")):
        assert load(path) == load(path, format="pace")

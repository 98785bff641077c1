import pytest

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

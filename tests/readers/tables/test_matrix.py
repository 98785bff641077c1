import random

import networkx as nx
import pytest

from actors._errors import InputError

WEIGHTED = [("a", "b", 2), ("b", "c", 1.5), ("c", "a", 1)]


@pytest.mark.parametrize(
    "text",
    [
        ",a,b,c\na,0,2,0\nb,0,0,1.5\nc,1,0,0\n",
        "town;a;b;c\r\na;;2;\r\nb;;;1,5\r\nc;1;;\r\n".encode("utf-16"),
        "from/to\tc\tb\ta\na\tinf\t2\t0\nb\t1.5\t0\tInf\nc\t0\tinf\t1\n",
        '"a" "b" "c"\n"a" 0 2 NA\n"b" NA 0 1.5\n"c" 1 0 0\n',
        "Roads of the county\n\n,a,b,c\nc,x,-,-\na,-,2,-\nb,-,-,1.5\n",
    ],
)
def test_labelled_matrix_runs_from_row_to_column(load, text):
    assert load(text, weight=True).weighted == load(text, format="matrix", weight=True).weighted == WEIGHTED
    assert "--weighted" in load(text).notes


def test_names_may_stand_along_the_top_alone(load):
    text = "a,b,c\n0,1,0\n0,0,1\n0,0,0\n"
    with pytest.raises(InputError, match="--format matrix"):
        load(text)
    assert load(text, format="matrix").edges == {("a", "b"), ("b", "c")}


def test_size_above_a_matrix_is_skipped(load):
    assert load("2\n0 1\n0 0\n", format="matrix").edges == {("0", "1")}


def test_names_that_r_rewrote_along_the_top_are_matched(load):
    assert load('"","New.York","X7"\n"New York",0,1\n"7",0,0\n').edges == {("New York", "7")}
    assert load(",a,A\na,0,1\nA,0,0\n").edges == {("a", "A")}


def test_odd_cell_is_not_passed_over(load):
    assert "negative" in load(",a,b\na,0,-1\nb,1,0\n").notes
    with pytest.raises(InputError, match="line 3: '#REF!'"):
        load(",a,b,c\na,0,1,0\nb,0,0,#REF!\nc,0,0,0\n")


def test_zero_is_an_edge_where_infinity_marks_none(load):
    graph = load(",a,b\na,0,0\nb,inf,0\n", weight=True)
    assert graph.weighted == [("a", "b", 0)] and "is an edge" in graph.notes


def test_symmetric_matrix_holds_each_undirected_edge_once(load):
    assert load(",a,b\na,0,3\nb,3,0\n", undirected=True, repeats="sum").weighted == [("a", "b", 3)]


def test_matrix_of_two_kinds_of_thing_needs_two_mode(load):
    text = "who,tea,ball,fair\nann,1,0,1\nbob,0,1,0\ncy,0,0,0\n"
    with pytest.raises(InputError, match="--format matrix --two-mode"):
        load(text)
    graph = load(text, format="matrix", two_mode=True)
    assert (graph.edges, len(graph.names)) == ({("ann", "tea"), ("ann", "fair"), ("bob", "ball")}, 6)
    assert load("1 0\n", format="matrix", two_mode=True).edges == {("left:0", "right:0")}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (",a,b\na,0,1\n", "1 rows, but 2 columns"),
        (",a,b\na,0,1\nc,0,1\n", "line 3.*'c'"),
        (",a,b\na,0,1\na,0,1\n", "line 3.*of its own"),
        (",a,a\na,0,1\n", "of its own"),
        (",a,b\na,0,far\nb,0,0\n", "line 2.*'far'"),
        (",a,b\na,0,1\nb,0,0,1\n", "line 3.*3 values"),
        ("0 1 0\n1 0\n0 0 0\n", "line 2.*2 values"),
    ],
)
def test_bad_matrix_is_refused(load, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text, format="matrix")


@pytest.mark.parametrize("size", [2, 3, 7, 60, 130])
@pytest.mark.parametrize("prefix", ["", "São Paulo, "])
def test_matrix_that_pandas_saved_gives_the_graph_back(load, size, prefix):
    rng = random.Random(size)
    graph = nx.relabel_nodes(
        nx.gnm_random_graph(size, 2 * size, size, directed=True), lambda n: f"{prefix}{n}"
    )
    edges = sorted((a, b, rng.randint(1, 9) / 2) for a, b in graph.edges)
    graph.add_weighted_edges_from(edges)
    read = load(nx.to_pandas_adjacency(graph).to_csv(sep=rng.choice(",;\t")), weight=True)
    assert (read.names, read.weighted) == (set(graph), edges)

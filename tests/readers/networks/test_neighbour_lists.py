"""Adjacency lists and SIF."""

import pytest
from readers.built import read_graph

from actors._errors import InputError


@pytest.mark.parametrize(
    "text",
    [
        "a b c d\nd e\nz\n",
        "#-c\n# GMT\n#\na b c d # three\n\nd e\nz",
        "a\tb\tc\td\nd\te\t\t\nz\n",
        'a,b,"c",d\nd,e,,\nz,,,\n',
        "a;b;c;d\r\nd;e\r\nz\r\n",
        "a\xa0b c\xa0d\nd e\nz\n",
        "a: b c d\nd: e\nz:\n",
        "a: b, c, d\nd: e\nz:\n",
        "a -> b,c,d\nd -> e\nz ->\n",
    ],
)
def test_row_is_a_vertex_and_its_neighbours(load, tiny_chunks, text):
    graph = load(text, name="g.adjlist")
    assert (graph.names, graph.edges) == (set("abcdez"), set(map(tuple, ["ab", "ac", "ad", "de"])))


def test_separator_may_be_given(load):
    text = "Up (2009)/Asner, Ed/Nagai, Jordan\nJFK (1991)/Asner, Ed\n"
    assert len(load(text, format="adjlist", separator="/").names) == 4
    with pytest.raises(InputError, match="--separator"):
        load(text, format="adjlist")


def test_edge_listed_at_both_ends_counts_once(save):
    assert read_graph(save("a b\nb a\n", "g.adjlist"), undirected=True, repeats="sum").edges["a", "b"] == 1


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("a pp b c\nc pd d\nz\n", {("a", "b"), ("a", "c"), ("c", "d")}),
        ("z\na 1\tbinds to\tb 2\tc\n", {("a 1", "b 2"), ("a 1", "c")}),
        ("source\tinteraction\ttarget\na\tpp\tb\0\nz\t\t\n", {("a", "b")}),
    ],
)
def test_kind_of_interaction_is_no_vertex(load, tiny_chunks, text, edges):
    graph = load(text, name="g.sif")
    assert (graph.names, graph.edges) == ({"z"}.union(*edges), edges)


def test_columns_still_read_sif_as_a_table(load):
    assert load("a\tpp\tb\t0.5\n", name="g.sif", columns="1,3").edges == {("a", "b")}


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("g.sif", "a pp b\nc d\n", "line 2"),
        ("g.sif", "a\tpp\tb\nc pp d\n", "line 2.*spaces"),
        ("g.sif", "PARTICIPANT_A\tTYPE\tPARTICIPANT_B\tPUBMED\na\tx\tb\t1\n", "--columns 1,3"),
        ("g.adjlist", "a\tb c\nb\tc\n", "--separator"),
        ("g.adjlist", "a 1\nb {}\n", "line 2.*braces"),
        ("g.adj", "0 1 0\n0 0 1\n1 0 0\n", "--format matrix"),
        ("g.adjlist", "a/b/c\n", "--separator"),
    ],
)
def test_bad_file_is_refused(load, name, text, cause):
    with pytest.raises(InputError, match=cause):
        load(text, name=name)

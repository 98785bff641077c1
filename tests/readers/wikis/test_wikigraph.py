import gzip
import json
import struct

import pytest

from actors._errors import InputError

TITLES = {"B, b": 2, "A": 1, "東京": 3}
LISTS = [2, 3, 0, 0, 1, 0]
EDGES = {("A", "B, b"), ("A", "東京"), ("東京", "A")}


def binary(numbers):
    return struct.pack(f"<{len(numbers)}I", *numbers)


@pytest.fixture
def pair(save):
    def pair(titles=TITLES, lists=LISTS):
        return save(json.dumps({"nodes": titles}), "wiki/w.nodes"), save(binary(lists), "wiki/w.edges")

    return pair


def test_either_file_both_or_their_folder_give_the_graph(load, save, pair, tiny_chunks):
    nodes, edges = pair()
    save("from,to\nA,東京\n", "wiki/w.queries")
    for sources in ([nodes], [edges], [edges, nodes], [nodes.parent]):
        assert load(*sources).edges == EDGES


def test_files_may_be_compressed_or_oddly_named(load, save):
    nodes = save(json.dumps({"nodes": TITLES}), "w.nodes")
    save(gzip.compress(binary(LISTS)), "w.edges.gz")
    assert load(nodes).edges == EDGES
    assert load(binary(LISTS), json.dumps({"nodes": TITLES})).edges == EDGES


def test_id_without_title_gets_a_name_of_its_own(load, pair):
    assert load(*pair({"A": 1, "C": 3})).names == {"A", "id:2", "C"}
    assert len(load(*pair({"id:2": 1})).names) == 3


def test_second_title_is_an_alias(load, pair):
    assert load(*pair(TITLES | {"Tokyo": 3})).aliases == {"Tokyo": "東京"}


def test_first_id_may_look_like_gzip(load, pair):
    assert load(*pair({"A": 1, "Z": 0x8B1F}, [0x8B1F] + [0] * 0x8B1F)).edges == {("A", "Z")}


@pytest.mark.parametrize(
    ("titles", "lists", "cause"),
    [
        (TITLES, LISTS[:-1], "cut short"),
        (TITLES, LISTS[:3], "cut short"),
        (TITLES, [2**32 - 1, 0, 0, 0], "4,294,967,295"),
        ({"A": 0}, LISTS, "whole number"),
        ({"A": 10**30}, LISTS, "whole number"),
        ({"A": "1"}, LISTS, "whole number"),
        ({"\ud800": 1}, LISTS, "Unicode"),
        ({}, [], "empty"),
    ],
)
def test_bad_files_are_refused(load, pair, titles, lists, cause):
    with pytest.raises(InputError, match=cause):
        load(*pair(titles, lists))


def test_half_a_pair_names_the_other_half(load):
    with pytest.raises(InputError, match=r"NAME\.edges"):
        load(json.dumps({"nodes": TITLES}), name="a.nodes")
    with pytest.raises(InputError, match=r"\.nodes"):
        load(binary(LISTS), name="b.edges")


def test_text_with_the_same_extension_is_an_edge_list(load, save):
    save("1\n2\n", "w.nodes")
    assert load("1 2\n", name="w.edges").edges == {("1", "2")}

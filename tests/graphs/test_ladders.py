import itertools
import random

import numpy as np
import pytest
from rapidfuzz.distance import Hamming, Levenshtein

from actors._graphs.adjacency import edge_sources
from actors._graphs.build import build
from actors._graphs.parsed import Parsed
from actors._graphs.relations import Relation
from actors._text.packed import pack


def edges_of(graph, adjacency):
    return set(zip(graph.names.of(edge_sources(adjacency)), graph.names.of(adjacency.targets), strict=True))


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.parametrize("add_drop", [False, True])
def test_edges_join_exactly_the_words_one_step_apart(seed, add_drop):
    chance = random.Random(seed)
    words = {"".join(chance.choices("abé語😀", k=chance.randint(1, 5))) for _ in range(200)}
    distance = Levenshtein.distance if add_drop else Hamming.distance
    pairs = itertools.permutations(words, 2)
    expected = {(a, b) for a, b in pairs if distance(a, b) == 1 and (add_drop or len(a) == len(b))}
    graph = build(Parsed(pack(words), kind="words"), Relation(add_drop=add_drop))
    assert edges_of(graph, graph.adjacency()[0]) == expected


def test_only_the_lengths_asked_for_are_built():
    graph = build(Parsed(pack(["at", "it", "cat", "cot", "cold", "cord"]), kind="words"))
    cat = np.array([graph.names.spelt("cat")])
    assert edges_of(graph, graph.adjacency(cat)[0]) == {("cat", "cot"), ("cot", "cat")}
    assert graph.count_edges() == 3

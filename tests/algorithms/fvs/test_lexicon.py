import networkx as nx
import numpy as np
import pytest

import actors
from actors._algorithms.fvs import lexicon
from support import graph_of, random_graph


@pytest.mark.parametrize("seed", range(25))
def test_nucleus_and_core_match_their_definitions(seed):
    reference = nx.DiGraph(random_graph(seed))
    nucleus = reference.copy()
    while idle := [word for word in nucleus if not nucleus.out_degree(word)]:
        nucleus.remove_nodes_from(idle)
    core = max(map(len, nx.strongly_connected_components(nucleus)), default=0)
    assert lexicon.nucleus_and_core(graph_of(reference).sides, np.empty(0, np.uint32)) == (len(nucleus), core)


@pytest.mark.parametrize("seed", range(15))
def test_a_definition_names_each_word_once_and_before_its_use(seed):
    reference = nx.DiGraph(random_graph(seed))
    graph = actors.load(reference)
    basic = actors.feedback_vertex_set(graph, method="greedy")["vertices"]
    for word in list(reference)[:6]:
        answer = actors.define(graph, word, basic)
        known = answer["given"] + answer["undefined"]
        assert set(answer["given"]) <= set(basic) and not any(reference.pred[w] for w in answer["undefined"])
        for headword, words in answer["definitions"].items():
            assert set(words) == set(reference.pred[headword]) <= set(known)
            known.append(headword)
        cut = nx.restricted_view(reference, [], list(reference.in_edges(basic)))
        assert sorted(known) == sorted(nx.ancestors(cut, word) | {word})


def test_a_set_that_leaves_a_circle_cannot_define_a_word_behind_it():
    links = [("a", "b"), ("b", "a"), ("b", "c"), ("x", "y")]
    assert actors.define(links, "c", [])["cycle"] == ["a", "b"]
    assert actors.define(links, "y", [])["cycle"] is None

import networkx as nx
import numpy as np
import pytest

from actors import InputError
from actors._graphs.adjacency import edge_sources
from actors._graphs.build import build
from actors._graphs.parsed import Parsed
from actors._store import graphfile
from actors._text.packed import pack

NAMES = list("fbdace")


def built(rows, repeats="min", directed=True):
    sources, targets, weights = np.array(rows, float).reshape(-1, 3).T
    ends = sources.astype(np.uint32), targets.astype(np.uint32)
    return build(Parsed(pack(NAMES), *ends, directed=directed, weights=weights, repeats=repeats))


def listed(graph, side):
    rows = graph.sides[side]
    ends = graph.names.of(edge_sources(rows)), graph.names.of(rows.targets)
    return list(zip(*ends, graph.weights[side].tolist(), strict=True))


@pytest.mark.parametrize("directed", [True, False])
@pytest.mark.parametrize("merge", [min, sum])
def test_stored_weights_are_those_of_a_merged_multigraph(tmp_path, directed, merge):
    for count in [0, 1, 5, 20, 80]:
        rows = np.random.default_rng(count).integers(len(NAMES), size=(count, 3)).tolist()
        many = nx.MultiDiGraph() if directed else nx.MultiGraph()
        many.add_weighted_edges_from((NAMES[a], NAMES[b], weight) for a, b, weight in rows)
        right = [(a, b, merge(edge["weight"] for edge in many[a][b].values())) for a in many for b in many[a]]
        assert graphfile.save(built(rows, merge.__name__, directed), tmp_path / "g").weighted
        graph = graphfile.load(tmp_path / "g")
        assert listed(graph, 0) == sorted(right)
        assert listed(graph, 1) == sorted((b, a, weight) for a, b, weight in right)


def test_a_sum_of_fractions_ignores_the_order_of_rows():
    rows = [(0, 1, 0.1), (0, 1, 0.2), (0, 1, 0.3)]
    assert listed(built(rows, "sum"), 0) == listed(built(rows[::-1], "sum"), 0)


def test_whole_numbers_are_exact_up_to_the_limit_and_refused_past_it():
    assert listed(built([(0, 1, 2**53 - 1), (0, 1, 1)], "sum"), 0) == [("f", "b", 2**53)]
    for rows in [(0, 1, 2**53), (0, 1, 1)], [(0, 1, 2**53 + 2)]:
        with pytest.raises(InputError, match=r"2\^53"):
            built(rows, "sum")

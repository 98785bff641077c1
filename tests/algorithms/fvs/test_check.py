import random

import networkx as nx
import numpy as np
import pytest

import actors
from actors._algorithms.fvs import check
from support import graph_of, random_graph


@pytest.mark.parametrize("seed", range(40))
def test_a_cycle_is_named_exactly_when_one_survives(seed):
    reference = nx.DiGraph(random_graph(seed))
    removed = random.Random(seed).choices(list(reference), k=len(reference) * (seed % 4) // 3)
    left = reference.subgraph(reference.nodes - removed)
    cycle = actors.surviving_cycle(reference, removed)
    assert (cycle is None) == nx.is_directed_acyclic_graph(left)
    assert cycle is None or (nx.is_path(left, [*cycle, cycle[0]]) and len(set(cycle)) == len(cycle))


def test_directions_that_disagree_are_refused():
    one, other = graph_of([("a", "b"), ("b", "c")]), graph_of([("a", "c"), ("c", "b")])
    check.require_mirrored(one.sides)
    with pytest.raises(actors.InputError, match="damaged"):
        check.require_mirrored((one.sides[0], other.sides[1]))
    assert check.surviving_cycle(one.sides, np.empty(0, np.uint32)) == []

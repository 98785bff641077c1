import networkx as nx
import numpy as np
import pytest
from algorithms.paths.weighted_graphs import Case

from actors._algorithms.choice import table as block
from support import graph_of


def go_on():
    pass


def as_floats(table):
    return table if table.dtype == float else np.where(table == np.iinfo(table.dtype).max, np.inf, table)


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("seed", range(42))
def test_a_block_agrees_with_scipy_from_either_side(seed, weighted):
    case = Case(seed, weighted)
    roots, wanted = case.vertices([1, 70, 256][seed % 3]), case.vertices(seed)
    for side, expected in enumerate([case.distances(), case.distances().T]):
        table = as_floats(block(case.graph, side, roots, wanted, go_on))
        np.testing.assert_allclose(table, expected[np.ix_(roots, wanted)], rtol=1e-15)


@pytest.mark.parametrize("steps", [254, 255, 256, 65_535])
def test_a_long_way_is_not_taken_for_no_path(steps):
    graph = graph_of(nx.path_graph([f"{vertex:05}" for vertex in range(steps + 1)], nx.DiGraph))
    ends = np.array([0, steps], np.uint32)
    assert as_floats(block(graph, 0, ends, ends, go_on)).tolist() == [[0, steps], [np.inf, 0]]


@pytest.mark.parametrize("weighted", [False, True])
def test_a_check_that_raises_ends_a_block(weighted):
    def cancel():
        raise KeyboardInterrupt

    case = Case(1, weighted)
    with pytest.raises(KeyboardInterrupt):
        block(case.graph, 0, case.vertices(3), case.vertices(3), cancel)

import numpy as np
import pytest
from algorithms.paths.weighted_graphs import Case

from actors._algorithms.paths import bands, state
from actors._algorithms.paths.lengths import path_lengths
from actors._algorithms.paths.search import FULL

NOTHING = np.empty(0, np.uint32)


def started(graph, ends, avoided=NOTHING, room=1 << 18):
    cells = np.zeros(room, np.uint32)
    state.start(graph.sides, cells, ends, avoided, state.UNLIMITED, False)
    return cells


def packed(graph, cells):
    """The state as it comes out of a socket."""
    source = np.frombuffer(cells[: cells[state.USED]].tobytes(), np.uint32)
    copy = np.zeros_like(cells)
    return copy if bands.copy_checked(graph.sides, source, copy, graph.size) else None


def paths_of(graph, cells, whole, by_value=False, budget=2**60):
    scratch = bands.new_scratch(graph.size)
    while cells[state.SEARCHING_COUNT]:
        query = 0
        while query < cells[state.QUERIES]:
            query = bands.advance(graph.sides, graph.weights, cells, scratch, query, budget, whole)
            assert query != FULL and not any(queue.places.any() for queue in scratch.queues)
        cells = packed(graph, cells) if by_value else cells
    lengths = np.empty(cells[state.QUERIES])
    path_lengths(graph.sides[0], graph.weights[0], cells, lengths)
    rows = cells[state.HEAD :][: len(lengths) * state.ROW].reshape(-1, state.ROW)
    found = rows[:, state.STATUS] == state.FOUND
    paths = [
        state.record_at(cells, row[state.PATH]).tolist() if ok else None
        for row, ok in zip(rows, found, strict=True)
    ]
    return paths, lengths.tolist()


@pytest.mark.parametrize("seed", range(140))
def test_the_path_is_of_least_length_and_the_same_however_the_search_is_cut(seed):
    case = Case(seed)
    graph, ends = case.graph, case.vertices(80)
    avoided = np.setdiff1d(case.vertices(seed % 3 * 5), ends)
    paths, lengths = paths_of(graph, started(graph, ends, avoided), whole=True)

    assert lengths == pytest.approx(case.distances(avoided)[ends[::2], ends[1::2]].tolist(), rel=1e-15, abs=0)
    for path, length, pair in zip(paths, lengths, ends.reshape(-1, 2).tolist(), strict=True):
        if path is not None:
            assert [path[0], path[-1]] == pair and case.length(path) == length
            assert not set(path) & set(avoided.tolist())
    for by_value, budget in (False, 1), (True, 2**60):
        assert paths_of(graph, started(graph, ends, avoided), False, by_value, budget) == (paths, lengths)
    assert paths_of(graph, started(graph, ends[-2:], avoided), False)[0] == paths[-1:]


@pytest.mark.parametrize("whole", [False, True])
def test_a_state_without_room_is_full_and_nothing_is_written_beyond_it(whole):
    case = Case(4, most=400)
    graph, ends, scratch = case.graph, case.vertices(8), bands.new_scratch(case.size)
    outcomes = set()
    for room in range(state.cells_to_start(4, 0), 6000, 13):
        cells, query = started(graph, ends, room=room + 50), 0
        while cells[state.SEARCHING_COUNT] and query != FULL:
            query = bands.advance(graph.sides, graph.weights, cells[:room], scratch, 0, 2**60, whole)
        assert not cells[room:].any() and not any(queue.places.any() for queue in scratch.queues)
        outcomes.add(query)
    assert outcomes == {FULL, 4}


@pytest.mark.parametrize("seed", range(14))
def test_the_capacity_holds_any_one_search_without_the_spare_cells(seed):
    case = Case(seed, most=600)
    room = bands.capacity(case.size, len(case.graph.sides[0].targets)) - state.capacity(0) + 200
    for ends in case.vertices(20).reshape(-1, 2):
        lengths = paths_of(case.graph, started(case.graph, ends, room=room), False)[1]
        assert lengths == paths_of(case.graph, started(case.graph, ends), True)[1]


def open_with_a_meeting(case):
    graph, scratch = case.graph, bands.new_scratch(case.size)
    while True:
        cells = started(graph, case.vertices(2), room=1 << 13)
        while cells[state.SEARCHING_COUNT]:
            if cells[state.HEAD + state.PATH]:
                return packed(graph, cells)
            bands.advance(graph.sides, graph.weights, cells, scratch, 0, 2**60, False)


def test_a_damaged_state_is_refused_or_ends_within_the_graph():
    case = Case(4, most=400)
    graph, cells = case.graph, open_with_a_meeting(case)
    refused = 0
    for at in range(1, cells[state.USED]):
        for value in 0, 3, case.size, 0xFFF00000, state.UNLIMITED:
            damaged = cells.copy()
            damaged[at] = value
            if (copy := packed(graph, damaged)) is None:
                refused += 1
            else:
                assert all(max(path) < case.size for path in paths_of(graph, copy, True)[0] if path)
    assert refused > cells[state.USED]

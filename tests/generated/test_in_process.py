"""A Python function as a graph, against NetworkX."""

import asyncio
import itertools
import pickle
import random
import threading
import time
from collections import Counter

import networkx as nx
import pytest

import actors
from actors._messages import Constraints
from actors._questions.generated import ExploreRequest
from support import random_graph


def both_ways(n):
    return n - 1, n + 1


def grid(at):
    return [(at[0] + x, at[1] + y) for x, y in ((0, 1), (1, 0), (0, -1), (-1, 0))]


@pytest.mark.parametrize("seed", range(60))
def test_answers_are_those_of_networkx_and_no_call_is_repeated(seed):
    chance, calls = random.Random(seed), Counter()
    graph = nx.relabel_nodes(random_graph(seed), lambda name: (int(name), None))

    def counted(function):
        return lambda vertex: calls.update([(function, vertex)]) or [*function(vertex)] * 2

    back = {"predecessors": counted(graph.predecessors)} if graph.is_directed() and seed % 2 else {}
    generated = actors.generated(counted(graph.neighbors), directed=graph.is_directed(), **back)

    def ask(function, *arguments, **limits):
        calls.clear()
        answer = function(generated, *arguments, **limits)
        assert max(calls.values(), default=1) == 1
        return answer

    for _ in range(15):
        ends = chance.choices(list(graph), k=2)
        avoid = [vertex for vertex in graph if vertex not in ends and chance.random() < 0.05]
        closed = [edge for edge in graph.edges if chance.random() < 0.05]
        limits = {"avoid": avoid, "avoid_edges": closed, "max_depth": chance.choice([None, None, 0, 2, 3])}
        left = nx.restricted_view(graph, avoid, closed)
        paths = list(nx.all_shortest_paths(left, *ends)) if nx.has_path(left, *ends) else []
        paths = [
            path for path in paths if limits["max_depth"] is None or len(path) <= limits["max_depth"] + 1
        ]
        assert ask(actors.count_shortest_paths, *ends, **limits) == len(paths)
        assert ask(actors.has_path, *ends, **limits) == bool(paths)
        (row,) = actors.batch(generated, [ends], **limits)
        assert row["path"] in (paths or [None]) and [row["from"], row["to"]] == ends
        if paths:
            assert ask(actors.shortest_path, *ends, **limits) == row["path"]
            assert sorted(ask(actors.all_shortest_paths, *ends, **limits)) == sorted(paths)
        levels = list(map(sorted, nx.bfs_layers(graph, [ends[0]])))
        assert ask(actors.levels, ends[0]) == levels
        assert ask(actors.levels, ends[0], max_depth=1) == levels[:2]


@pytest.mark.parametrize("seed", range(60))
def test_a_wrong_way_back_gives_no_false_path(seed):
    graph = random_graph(seed, most=12).to_directed()
    chance = random.Random(seed)
    graph.add_edges_from([edge[::-1] for edge in graph.edges if chance.random() < 0.8])
    wrong = (lambda vertex: graph.neighbors(vertex)) if seed % 2 else None
    generated = actors.generated(graph.neighbors, wrong)
    for ends in itertools.permutations(graph, 2):
        for ask in (lambda *given: [actors.shortest_path(*given)]), actors.all_shortest_paths:
            try:
                paths = list(ask(generated, *ends))
            except (actors.NoPath, actors.InputError):
                continue
            assert all(nx.is_path(graph, path) and (path[0], path[-1]) == ends for path in paths)


@pytest.mark.parametrize("step", [lambda n: [n + 1], lambda n: [n + 1] * (n < 9)])
def test_a_step_that_cannot_be_undone_is_named(step):
    with pytest.raises(actors.InputError, match=r"from \d+ to \d+ cannot be undone; pass directed=True"):
        actors.shortest_path(actors.generated(step), 0, 9)


def test_both_ends_are_searched_and_counts_have_any_size():
    graph = actors.generated(grid, max_vertices=8000)
    assert actors.count_shortest_paths(graph, (0, 0), (39, 39)) == 27217014869199032015600


def test_a_finite_side_ends_the_search_of_an_endless_graph():
    graph = actors.generated(lambda n: both_ways(n) if isinstance(n, int) else set("abcde") - {n})
    assert not actors.has_path(graph, 0, "a") and not actors.has_path(graph, "a", 0)


@pytest.mark.parametrize("function", [both_ways, itertools.count])
def test_an_endless_graph_stops_and_says_so(function, caplog):
    graph = actors.generated(function, directed=True, max_vertices=100)
    for ask in actors.shortest_path, actors.has_path, actors.count_shortest_paths:
        with pytest.raises(actors.NoPath, match="gave up at 100 names.*max_vertices="):
            ask(graph, 0, 0.5)
    rows = actors.batch(graph, [(0, 0.5), (0, 0)], count=True)
    assert [(row["status"], row["count"]) for row in rows] == [("too_deep", None), ("found", 1)]
    whole = [[0], *([-n, n] for n in range(1, 50))] if function is both_ways else [[0]]
    assert actors.levels(graph, 0) == whole and "only the first" in caplog.text


@pytest.mark.parametrize(
    ("result", "cause"),
    [
        (lambda: 1 / 0, "ZeroDivision"),
        (lambda: next(iter([])), "StopIteration"),
        (lambda: None, "not iterable"),
        (lambda: "ab", "one string"),
        (lambda: [[1]], "unhashable"),
    ],
)
def test_a_failure_names_its_vertex_and_spoils_nothing(result, cause):
    graph = actors.generated(lambda n: result() if n == 3 else both_ways(n))
    with pytest.raises(actors.InputError, match=f"failed for 3: .*{cause}") as raised:
        actors.shortest_path(graph, 0, 20)
    assert raised.value.__cause__ and actors.shortest_path(graph, 5, 7) == [5, 6, 7]


@pytest.mark.parametrize("most", [5, 10**30])
def test_repeated_neighbours_do_not_count_towards_the_limit(most):
    graph = actors.generated(lambda n: [1] * 50 + [2], directed=True, max_vertices=most)
    assert actors.count_shortest_paths(graph, 0, 2) == 1


def test_ctrl_c_is_no_failure_of_the_function():
    def interrupted(n):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        actors.levels(actors.generated(interrupted), 0)


def test_other_questions_are_refused():
    graph = actors.generated(both_ways)
    asks = [
        actors.info,
        actors.tangles,
        actors.separation,
        actors.build_index,
        actors.feedback_arc_set,
        len,
        list,
    ]
    asks += [lambda graph, ask=ask: ask(graph, [1], [2]) for ask in (actors.distances, actors.pair_distances)]
    for ask in asks:
        with pytest.raises(actors.InputError, match="needs the whole graph"):
            ask(graph)
    with pytest.raises(actors.InputError, match="not hashable"):
        actors.shortest_path(graph, [1], 2)
    with pytest.raises(actors.InputError, match="cannot be avoided"):
        actors.shortest_path(graph, 1, 2, avoid=[2])
    with pytest.raises(actors.InputError, match="no code goes to a chain"):
        actors.generated(both_ways, connect="connection.json")


def test_it_can_be_shown_and_pickled():
    graph = pickle.loads(pickle.dumps(actors.generated(both_ways)))
    assert repr(graph) == "<actors.Graph generated by both_ways>"
    assert actors.shortest_path_length(graph, 0, 4) == 4


def test_cancelling_an_async_call_stops_its_search():
    called = threading.Event()

    def slow(n):
        called.set()
        time.sleep(0.01)
        return both_ways(n)

    async def main():
        async with actors.AsyncClient(actors.generated(slow)) as client:
            assert [row["path"] async for row in client.batch([(1, 3)])] == [[1, 2, 3]]
            called.clear()
            endless = asyncio.ensure_future(client.levels(0))
            await asyncio.to_thread(called.wait)
            endless.cancel()

    asyncio.run(main())  # It waits for its threads.


def test_a_constraint_that_the_search_does_not_claim_is_refused():
    request = ExploreRequest([lambda n: [n + 1]], 10, [0, 1], Constraints(closed=b"\0" * 8))
    with pytest.raises(actors.InputError, match="cannot honour closed"):
        request.exploration({})

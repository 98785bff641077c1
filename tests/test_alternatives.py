"""Tied routes, the next-shortest paths, and obstacles in tables, against NetworkX and brute force."""

import itertools
import math
import random

import networkx as nx
import pytest

import actors
from actors._algorithms.paths import detours
from support import cli, cli_json, diamonds, obstructed_graph

METRO = "from,to,minutes", "a,b,4", "a,b,7", "b,c,1", "a,c,20"


def length_of(graph, path):
    return nx.path_weight(graph, path, "weight")


def pairs_of(graph, seed, count):
    chance = random.Random(seed)
    return [chance.choices(list(graph), k=2) for _ in range(count)]


@pytest.mark.parametrize("seed", range(1, 60, 2))
def test_tied_routes_are_those_of_networkx_with_cycles_of_weight_zero_too(seed):
    graph, obstacles, rest = obstructed_graph(seed, 25)
    for ends in pairs_of(rest, seed, 8):
        joined = nx.has_path(rest, *ends)
        expected = sorted({*map(tuple, nx.all_shortest_paths(rest, *ends, "weight"))}) if joined else []
        assert actors.count_shortest_paths(graph, *ends, **obstacles) == len(expected)
        if joined:
            assert sorted(map(tuple, actors.all_shortest_paths(graph, *ends, **obstacles))) == expected


def test_tied_routes_are_counted_beyond_64_bits():
    graph = actors.load([(*edge, 1.5) for edge in diamonds(80)], weight=True)
    assert actors.count_shortest_paths(graph, "v0", "v80") == 2**80
    assert len(next(actors.all_shortest_paths(graph, "v0", "v80"))) == 161


def test_routes_that_differ_by_rounding_do_not_tie_and_the_path_is_among_those_that_do(write):
    for first, second in itertools.permutations([(0.1, 0.2, 0.3), (0.3, 0.2, 0.1)]):
        edges = [*zip("sab", "abt", first, strict=True), *zip("scd", "cdt", second, strict=True)]
        file = write(*("{} {} {}".format(*edge) for edge in edges), name=f"{first[0]}.txt")
        answer = cli_json("query", "s", "t", "--all", "--weighted", "-g", file)
        assert (answer["paths"], answer["count"], answer["length"]) == ([answer["path"]], 1, 0.6)


def test_a_knot_of_weight_zero_is_counted_while_small_and_else_refused():
    def knot(size):
        return actors.load(
            [(*edge, 0) for edge in nx.complete_graph(size).edges], weight=True, undirected=True
        )

    assert actors.count_shortest_paths(knot(9), 0, 1) == sum(math.perm(7, k) for k in range(8))
    with pytest.raises(actors.InputError, match="edges of weight 0 form cycles"):
        actors.count_shortest_paths(knot(40), 0, 1)
    assert len(list(itertools.islice(actors.shortest_simple_paths(knot(40), 0, 1), 50))) == 50


@pytest.mark.parametrize("first_work", [1, 4096], ids=["a partial guide", "a whole guide"])
@pytest.mark.parametrize("seed", range(24))
def test_simple_paths_come_shortest_first_and_each_once(seed, first_work, monkeypatch):
    monkeypatch.setattr(detours, "_FIRST_WORK", first_work)
    monkeypatch.setattr(detours, "_CALL", 0)
    graph, obstacles, rest = obstructed_graph(seed, 60 if seed > 15 else 14)
    for ends in pairs_of(rest, seed, 4):
        if not nx.has_path(rest, *ends):
            with pytest.raises(actors.NoPath):
                actors.shortest_simple_paths(graph, *ends, **obstacles)
            continue
        found = list(itertools.islice(actors.shortest_simple_paths(graph, *ends, **obstacles), 40))
        expected = itertools.islice(nx.shortest_simple_paths(rest, *ends, "weight"), 40)
        assert [length_of(rest, path) for path in found] == [length_of(rest, path) for path in expected]
        assert len({*map(tuple, found)}) == len(found) and found[0] == actors.shortest_path(
            graph, *ends, **obstacles
        )
        assert all(nx.is_simple_path(rest, path) and [path[0], path[-1]] == ends for path in found)


def test_simple_paths_end_at_the_depth_and_two_iterators_do_not_mix():
    graph = actors.load(given := nx.grid_2d_graph(4, 4), nodetype="original")
    one, other = (actors.shortest_simple_paths(graph, (0, 0), (3, 3), max_depth=8) for _ in range(2))
    found, again = zip(*zip(one, other, strict=True), strict=True)
    assert found == again and sorted(found) == sorted(nx.all_simple_paths(given, (0, 0), (3, 3), 8))


async def test_the_stages_give_the_simple_paths_of_a_direct_call(either_way):
    graph = actors.load(nx.complete_graph(6), nodetype=int)
    async with actors.AsyncClient(graph) as client:
        found = [path async for path in client.shortest_simple_paths(0, 5)]
    assert len(found) == 65 and found == list(actors.shortest_simple_paths(graph, 0, 5))


def test_query_lists_the_k_shortest_paths(either_way, write):
    timed = "-g", write(*METRO, name="metro.csv"), "--weight", "minutes"
    answer = cli_json("query", "a", "c", "-k", 5, *timed)
    assert (answer["paths"], answer["path_lengths"]) == ([["a", "b", "c"], ["a", "c"]], [5, 20])
    assert cli("query", "a", "c", "-k", 2, *timed).stdout == "5  a -> b -> c\n20  a -> c\n"
    assert cli_json("query", "a", "c", "-k", 2, "--avoid", "b", *timed)["path_lengths"] == [20]
    assert cli_json("query", "c", "a", "-k", 2, *timed)["paths"] == []
    assert cli_json("query", "cold", "card", "-k", 3)["path_lengths"] == [2, 3, 3]
    for flags in ["-k", 0], ["-k", 2, "--all"]:
        assert cli("query", "a", "c", *flags, *timed).exit_code == 2


def test_query_lists_and_draws_tied_routes(either_way, write, tmp_path):
    asked = "query", "a", "c", "--weighted", "--all", "-g", write("a b 0", "b c 5", "a d 2", "d c 3", "a c 5")
    answer = cli_json(*asked)
    assert (answer["count"], answer["length"]) == (3, 5)
    assert answer["paths"] == [["a", "b", "c"], ["a", "c"], ["a", "d", "c"]]
    printed = cli(*asked, "--avoid", "b", "--avoid-edge", "a", "c", "--plot", tmp_path / "tied.svg")
    assert printed.stdout == "a -> d -> c\n" and "1 shortest path of length 5" in printed.stderr


@pytest.mark.parametrize("seed", range(0, 36, 3))
def test_tables_levels_and_counts_keep_off_obstacles(seed):
    graph, obstacles, rest = obstructed_graph(seed)
    names, lengths = list(graph), dict(nx.all_pairs_dijkstra_path_length(rest))
    for sources, targets in (names, names[::3]), (names[::3], names):
        expected = [
            [lengths.get(source, {}).get(target, math.inf) for target in targets] for source in sources
        ]
        assert actors.distances(graph, sources, targets, **obstacles).tolist() == expected
        rows = actors.nearest(graph, sources, targets, **obstacles)
        assert [length_of(rest, row["path"]) if row["path"] else math.inf for row in rows] == list(
            map(min, expected)
        )
    pairs = pairs_of(rest, seed, 10)
    counts = [actors.count_shortest_paths(graph, *pair, **obstacles) for pair in pairs]
    assert [row["count"] for row in actors.batch(graph, pairs, count=True, **obstacles)] == counts
    if seed % 2 == 0:
        assert actors.levels(graph, pairs[0][0], **obstacles) == list(
            map(sorted, nx.bfs_layers(rest, pairs[0][0]))
        )


def test_the_commands_for_tables_and_levels_take_obstacles(either_way, write):
    detour = "-g", write("a b", "b c", "a d", "d e", "e c"), "--avoid", "b"
    assert cli("distances", write("a", "c", name="ends"), *detour).stdout == "from,a,c\na,0,3\nc,,0\n"
    assert cli_json("levels", "a", *detour, "--avoid-edge", "e", "c")["levels"] == [["a"], ["d"], ["e"]]
    assert cli("levels", "b", *detour).exit_code == 2

"""`pairs` and `batch --count`."""

import csv
import io
import itertools
import json
import random

import networkx as nx
import pyarrow.parquet as pq
import pytest

import actors
from support import cli, diamonds, random_graph


def lines_of(result):
    return list(map(json.loads, result.stdout.splitlines()))


@pytest.mark.parametrize("seed", range(30))
def test_asking_for_too_many_gives_exactly_those_that_exist(seed, caplog):
    graph, chance = random_graph(seed), random.Random(seed)
    least, unique = chance.randint(1, 3), seed % 2
    most, ends = least + chance.randint(0, 2), [v for v in graph if seed % 3 or chance.random() < 0.6]
    order = itertools.permutations if graph.is_directed() else itertools.combinations
    paths = {
        pair: list(nx.all_shortest_paths(graph, *pair))
        for pair in order(sorted(ends), 2)
        if nx.has_path(graph, *pair)
    }
    fitting = [
        p for p, ways in paths.items() if least < len(ways[0]) <= most + 1 and (len(ways) == 1 or not unique)
    ]

    rows = list(actors.pairs(graph, (least, most), 10**6, unique, ends, seed))
    found = [
        row["path"] if graph.is_directed() or row["from"] < row["to"] else row["path"][::-1] for row in rows
    ]
    assert sorted((path[0], path[-1]) for path in found) == fitting
    assert all(path in paths[path[0], path[-1]] for path in found)
    assert (f"Only {len(rows):,} such" if rows else "No such pair") in caplog.text
    assert list(actors.pairs(graph, f"{least}-{most}", 3, unique, ends, seed)) == rows[:3]


def test_a_seed_gives_the_same_pairs_anywhere(either_way, write):
    ring = write(*(f"{i},{(i + 1) % 50}" for i in range(50)), name="ring.csv")
    flags = "pairs", "-g", ring, "--undirected", "--steps", "3-9", "--number", 3, "--json"
    drawn = [[(row["from"], row["to"]) for row in lines_of(cli(*flags, "--seed", seed))] for seed in (0, 1)]
    assert drawn[0] == [("15", "10"), ("12", "9"), ("30", "33")] != drawn[1]


def test_ends_that_the_graph_lacks_are_passed_over(write):
    words, ends = write("cold", "cord", "card", "ward"), write("COLD", "ward", "zebra", name="common.txt")
    result = cli("pairs", "-g", words, "--steps", "1-9", "--ends", ends, "--json")
    assert [row["steps"] for row in lines_of(result)] == [3] and result.exit_code == 0
    assert "lacks 1 of the 3 ends, such as 'zebra'" in result.stderr and "Only 1 such pair" in result.stderr
    result = cli("pairs", "-g", words, "--steps", 4)
    assert (result.exit_code, result.stdout) == (1, "") and "No such pair" in result.stderr


@pytest.mark.parametrize("flags", ["--steps 7-5", "--steps 0", "--steps five", "--number 0", "--weighted"])
def test_bad_wishes_are_refused(write, flags):
    assert cli("pairs", "-g", write("a b 2", "b c 3"), *flags.split()).exit_code == 2


async def test_ends_and_rows_keep_their_nodetype():
    async with actors.AsyncClient(nx.path_graph(5), nodetype=int) as client:
        assert [sorted(row["path"]) async for row in client.pairs(2, 1, ends=[0, 2, 3])] == [[0, 1, 2]]


@pytest.mark.parametrize("seed", range(4))
def test_counts_are_those_of_networkx(either_way, seed):
    graph = random_graph(seed + 10)
    avoid, closed = list(graph)[: seed % 2], list(graph.edges)[: seed // 2]
    left, asked = nx.restricted_view(graph, avoid, closed), list(itertools.product([*graph, "?"], repeat=2))
    rows = actors.batch(graph, asked, count=True, avoid=avoid, avoid_edges=closed, whole=seed == 3)
    assert [row["count"] for row in rows] == [
        len(list(nx.all_shortest_paths(left, a, b)))
        if a in left and b in left and nx.has_path(left, a, b)
        else 0
        for a, b in asked
    ]


def test_every_output_has_the_count(write, tmp_path):
    graph = write(*map(" ".join, diamonds(700)))
    flags = "batch", write("v0,v2", "v1,v0", "v0,v700", name="pairs.csv"), "-g", graph, "--count"
    assert [row["count"] for row in lines_of(cli(*flags, "--json"))] == [4, 0, 2**700]
    assert [int(row["count"]) for row in csv.DictReader(io.StringIO(cli(*flags).stdout))] == [4, 0, 2**700]
    assert "too large for Parquet" in cli(*flags, "-o", tmp_path / "paths.parquet").stderr
    write("v0,v2", "v1,v0", name="pairs.csv")
    cli(*flags, "-o", tmp_path / "paths.parquet")
    assert pq.read_table(tmp_path / "paths.parquet")["count"].to_pylist() == [4, 0]


def test_a_generated_batch_has_counts():
    graph = actors.generated(lambda n: [n ^ 1, n ^ 2, n ^ 4])
    assert [row["count"] for row in actors.batch(graph, [(0, 7), (0, 8)], count=True)] == [6, 0]

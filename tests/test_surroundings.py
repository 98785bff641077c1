"""`within`, `components`, `measures` and the farthest pair, against NetworkX."""

import json
import random

import networkx as nx
import pytest

import actors
from support import cli, cli_json, obstructed_graph, random_graph


def either_direction(graph):
    both = nx.MultiGraph()
    both.add_nodes_from(graph)
    both.add_edges_from(graph.edges(data=True))
    return both


@pytest.mark.parametrize("seed", range(24))
def test_within_gives_all_up_to_the_limit_nearest_first(seed):
    graph, obstacles, rest = obstructed_graph(seed)
    chance = random.Random(seed)
    ways = {"out": rest, "in": rest.reverse() if rest.is_directed() else rest, "both": either_direction(rest)}
    for direction, reference in ways.items():
        for limit in None, 0, 1, 2.5, 4:
            sources = chance.choices(list(rest), k=chance.randint(1, 3))
            found = actors.within(graph, sources, limit, direction, **obstacles)
            assert found == nx.multi_source_dijkstra_path_length(reference, sources, limit)
            assert list(found.values()) == sorted(found.values())
    seen = {}
    for name, (distance, parent) in actors.within(graph, sources[0], parents=True, **obstacles).items():
        assert distance == (0 if name == sources[0] else seen[parent] + rest[parent][name]["weight"])
        seen[name] = distance


def test_within_takes_one_source_of_any_kind():
    grid = nx.grid_2d_graph(1, 3)
    assert actors.within(actors.load(grid, nodetype="original"), (0, 0), 1) == {(0, 0): 0, (0, 1): 1}
    assert actors.within(grid, (0, 0), 1) == {"(0, 0)": 0, "(0, 1)": 1}
    line = actors.load(nx.path_graph(4), nodetype=int)
    assert actors.within(line, 0, 1, parents=True) == {0: (0, None), 1: (1, 0)}
    assert actors.within(line, (0, 3), 0) == {0: 0, 3: 0} and actors.within(line, []) == {}
    assert "cord" in actors.within(None, "cold", 1)


@pytest.mark.parametrize(
    "arguments, message",
    [
        ({"limit": -1}, "from 0 up"),
        ({"limit": float("nan")}, "from 0 up"),
        ({"limit": "2"}, "from 0 up"),
        ({"direction": "up"}, "out, in or both"),
        ({"avoid": "a"}, "'a' is a source"),
        ({"avoid": "z"}, "not in the graph"),
    ],
)
def test_within_refuses_what_it_cannot_use(arguments, message):
    with pytest.raises(actors.InputError, match=message):
        actors.within([("a", "b")], "a", **arguments)


@pytest.mark.parametrize("seed", range(8))
def test_components_are_those_of_networkx_largest_first(seed):
    given = random_graph(seed)
    directed = nx.DiGraph(given)
    for strong, reference in enumerate([nx.weakly_connected_components, nx.strongly_connected_components]):
        expected = sorted(map(sorted, reference(directed)), key=lambda names: (-len(names), names))
        assert actors.components(given, strong) == expected


def rows_of(graph, names):
    directed = nx.DiGraph(graph)
    for name in names:
        others = [
            d for other, d in nx.single_source_dijkstra_path_length(graph, name).items() if other != name
        ]
        mean = pytest.approx(sum(others) / len(others)) if others else None
        sums = len(others), max(others, default=0), mean, pytest.approx(sum(1 / d for d in others if d))
        yield name, directed.in_degree(name), directed.out_degree(name), *sums


@pytest.mark.parametrize("seed, most", [*((seed, 40) for seed in range(12)), (0, 700), (14, 6000), (9, 700)])
def test_measures_and_the_farthest_pair_are_those_of_networkx(seed, most):
    graph, obstacles, rest = obstructed_graph(seed, most)
    columns = actors.measures(graph, **obstacles)
    assert sorted(columns["name"]) == sorted(rest)
    every = 1 + len(rest) // 100
    assert list(zip(*columns.values(), strict=True))[::every] == list(rows_of(rest, columns["name"][::every]))
    some = random.Random(seed).choices(list(rest), k=5)
    assert list(zip(*actors.measures(graph, some, **obstacles).values(), strict=True)) == list(
        rows_of(rest, some)
    )
    if seed % 2 == 0:
        found = actors.separation(graph, **obstacles)
        assert nx.shortest_path_length(rest, *found["farthest"]) == max(columns["eccentricity"])
        assert found["unreachable"] == len(rest) * (len(rest) - 1) - sum(columns["reached"])


def test_a_graph_without_a_path_has_no_farthest_pair():
    assert actors.separation({"a": [], "b": []})["farthest"] is None
    assert actors.measures({"a": []})["mean_distance"] == [None]
    assert actors.measures({"a": []}, [])["name"] == []


def test_the_commands_answer_with_a_chain_and_without(either_way, write, tmp_path):
    metro = write("from,to,minutes", "a,b,4", "a,b,7", "b,c,1", "a,c,20", "x,y,0.5", name="metro.csv")
    timed = "-g", metro, "--weight", "minutes"
    assert cli_json("within", "a", "--limit", 4, *timed) == {"distances": {"a": 0, "b": 4}}
    back = cli("within", "c", "y", "--direction", "in", "--avoid", "b", *timed)
    assert back.stdout == "name,distance\nc,0\ny,0\nx,0.5\na,20\n"
    assert cli("within", "z", *timed).exit_code == 2
    assert cli_json("components", "-g", metro) == {"components": [["a", "b", "c"], ["x", "y"]]}
    assert cli("components", "-g", metro, "--strong").stdout.startswith("name,component\na,1\nb,2\n")
    assert cli_json("separation", "-g", metro, "--avoid-edge", "a", "c")["farthest"] == ["a", "c"]
    lines = cli("measures", "-", *timed, "--json", stdin="c\na\n").stdout.splitlines()
    assert [list(json.loads(line).values()) for line in lines] == [
        ["c", 2, 0, 0, 0, None, 0],
        ["a", 0, 2, 2, 5, 4.5, 0.45],
    ]
    assert cli("measures", "-g", metro, "-o", tmp_path / "out.csv").exit_code == 0
    assert (tmp_path / "out.csv").read_text().splitlines()[:2] == [
        "name,in_degree,out_degree,reached,eccentricity,mean_distance,harmonic",
        "a,0,2,2,1,1,2",
    ]


async def test_the_async_client_has_them(either_way):
    async with actors.AsyncClient(nx.path_graph(3), nodetype=int) as client:
        assert await client.within(0, 1) == {0: 0, 1: 1}
        assert await client.components() == [[0, 1, 2]]
        assert (await client.measures())["name"] == [0, 1, 2]
        assert sorted((await client.separation())["farthest"]) == [0, 2]

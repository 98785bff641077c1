"""`actors index`, and what the other commands do with an index."""

import asyncio
import json
import os
import random
import signal
from itertools import pairwise

import networkx as nx
import numpy as np
import psutil
import pytest

import actors
from actors._algorithms.index import trial
from actors._api.index import _bytes
from actors._report import Reporter, reporting_to
from support import Chain, cli, cli_json, running

SIDE = 60
PAIRS = [tuple(random.Random(seed).sample(range(SIDE * SIDE), 2)) for seed in range(150)]


def streets(length=SIDE, width=SIDE):
    """A grid, partly one-way: deep, full of ties, and with a few pairs that have no path."""
    chance, graph = random.Random(0), nx.convert_node_labels_to_integers(nx.grid_2d_graph(length, width))
    kept = [
        (str(a), str(b), chance.randint(0, 3)) for a, b in graph.to_directed().edges if chance.random() < 0.8
    ]
    return nx.DiGraph((a, b, {"weight": weight}) for a, b, weight in kept)


STREETS = streets()
METHODS = {None: "hubs", "weight": "hierarchy"}  # that they get


@pytest.fixture
def store(tmp_path):
    """Store the streets as `streets` in the current home, and remove them afterwards."""

    def store(*flags, graph=STREETS):
        nx.write_weighted_edgelist(graph, tmp_path / "streets.txt")
        assert cli("import", tmp_path / "streets.txt", "--name", "streets", *flags).exit_code == 0
        homes.append(os.environ["ACTORS_HOME"])
        return actors.load("streets")

    homes = []
    yield store
    for home in homes:
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("ACTORS_HOME", home)
            cli("graphs", "--remove", "streets")


def index_files():
    return list(actors._home.graphs_folder().parent.glob("*/*.index"))


@pytest.fixture
def either_way(either_way):
    """Other tests may have left an index in the home of the chain that all share."""
    for file in index_files():
        file.unlink()
    return either_way


def paths(graph, **limits):
    return [row["path"] or row["status"] for row in actors.batch(graph, PAIRS, **limits)]


def lengths(found, weight):
    def length(path):
        return sum(STREETS[a][b].get(weight, 1) for a, b in pairwise(path))

    return [path if isinstance(path, str) else (path[0], path[-1], length(path)) for path in found]


@pytest.mark.parametrize("weight", [None, "weight"])
def test_an_index_is_used_from_its_building_to_its_removal(either_way, store, weight):
    graph = store(*["--weighted"] * bool(weight))
    searched = paths(graph)
    assert "no_path" in searched and not actors.info(graph)["indexed"]

    built = cli_json("index", "-g", "streets")
    (file,) = index_files()
    assert (
        built == {"built": True, "bytes": file.stat().st_size, "method": METHODS[weight]}
        and file.parent.name == "graphs"
    )
    assert cli_json("info", "-g", "streets")["indexed"] and actors.info(graph)["indexed"]
    looked_up = paths(graph)
    assert looked_up != searched and lengths(looked_up, weight) == lengths(searched, weight)
    for (source, target), path in list(zip(PAIRS, looked_up, strict=True))[:20]:
        if path != "no_path":
            assert actors.shortest_path(graph, source, target) == path
            assert cli_json("query", source, target, "-g", "streets")["path"] == path
            expected = nx.shortest_path_length(STREETS, str(source), str(target), weight)
            assert actors.shortest_path_length(graph, source, target) == expected
    assert "already" in cli("index", "-g", "streets").stdout

    assert "Removed" in cli("index", "-g", "streets", "--remove").stdout and not index_files()
    assert paths(graph) == searched and actors.shortest_path(graph, *PAIRS[0]) == searched[0]
    assert "no index" in cli("index", "-g", "streets", "--remove").stdout


@pytest.mark.parametrize("flags", [[], ["--weighted"]])
def test_distances_are_the_same_with_an_index(either_way, store, flags):
    graph, few, many = store(*flags), list(STREETS)[::1200], list(STREETS)[::18]
    sources, targets = zip(*PAIRS, (7, 7), strict=True)

    def answers():
        with pytest.raises(actors.UnknownName, match="nowhere"):
            actors.pair_distances(graph, [*sources, 1], [*targets, "nowhere"])
        return [
            actors.distances(graph, few, many),
            actors.distances(graph, many, few),
            actors.pair_distances(graph, sources * 20, targets * 20),
            actors.pair_distances(graph, sources, targets, avoid=many[:50]),
            [row.get("length", row["steps"]) for row in actors.nearest(graph, many, few)],
        ]

    searched = answers()
    assert actors.build_index(graph)["built"]
    np.testing.assert_equal(answers(), searched)


def test_an_index_is_set_aside_where_it_cannot_serve(either_way, store):
    graph, (source, target) = store(), PAIRS[0]
    path = actors.shortest_path(graph, source, target)

    def answers():
        traced = cli_json("query", source, target, "-g", "streets", "--trace")
        return [
            paths(graph, avoid=path[3:9]),
            paths(graph, avoid_edges=list(pairwise(path))),
            lengths(paths(graph, max_depth=30), None),
            actors.count_shortest_paths(graph, source, target),
            cli_json("query", source, target, "-g", "streets", "--count")["count"],
            next(actors.all_shortest_paths(graph, source, target)),
            actors.levels(graph, source, max_depth=5),
            actors.has_path(graph, source, target, max_depth=len(path) - 2),
            actors.has_path(graph, source, target, max_depth=len(path) - 1),
            traced["path"],
            bool(traced["trace"]),
        ]

    before = answers()
    assert actors.build_index(graph)["built"]
    assert answers() == before


@pytest.mark.parametrize("damage", ["overwritten", "cut"])
def test_an_index_that_is_damaged_in_use_is_dropped_with_a_note(either_way, store, damage):
    graph = store()
    searched = paths(graph)
    actors.build_index(graph)
    looked_up = paths(graph)
    assert actors.shortest_path(graph, *PAIRS[0]) == looked_up[0]
    (path,) = index_files()
    with path.open("r+b") as file:
        middle = file.seek(path.stat().st_size // 2)
        file.truncate() if damage == "cut" else file.write(bytes(middle // 2))
    result = cli("query", *PAIRS[0], "-g", "streets", "--json")
    assert json.loads(result.stdout)["path"] == searched[0] == actors.shortest_path(graph, *PAIRS[0])
    assert "index is damaged" in result.stderr and not index_files() and paths(graph) == searched
    assert actors.build_index(graph)["built"] and paths(graph) == looked_up


def test_an_index_that_would_not_win_or_fit_is_not_kept(either_way, store, write):
    result = cli("index", "-g", write("a b", "b c", "c a"))
    assert result.exit_code == 0 and "gain too little" in result.stdout
    store()
    refused = cli_json("index", "-g", "streets", "--budget", "100kB")
    assert not refused["built"] and "budget" in refused["reason"] and not index_files()
    assert actors.build_index("streets", budget=10**8)["built"]
    assert "over the budget" in actors.build_index("streets", budget=1000)["reason"]


@pytest.mark.parametrize("flags", [[], ["--weighted"]])
def test_an_index_that_disagrees_with_the_search_is_withheld(store, monkeypatch, flags):
    rounds = trial.Lister.rounds
    monkeypatch.setattr(trial.Lister, "rounds", lambda self: [next(rounds(self))])
    if flags:  # Every other shortcut is forgotten.
        find = trial.Contractor._find_shortcuts
        monkeypatch.setattr(
            trial.Contractor, "_find_shortcuts", lambda *a: find(*a).reshape(-1, 2)[::2].ravel()
        )
    with pytest.raises(actors.ChainError, match="disagrees"):
        actors.build_index(store(*flags))
    assert not index_files()


@pytest.mark.parametrize(
    ("text", "size"), [("500", 500), ("1.5kB", 1500), ("2 M", 2 * 10**6), ("1gib", 2**30), ("7B", 7)]
)
def test_a_budget_is_a_size(text, size):
    assert _bytes(text) == size


@pytest.mark.parametrize("flags", [["--budget", "lots"], ["--budget", "-1"], ["--budget", "1G", "--remove"]])
def test_a_wrong_budget_is_bad_input(flags):
    result = cli("index", *flags)
    assert result.exit_code == 2 and "budget" in result.stderr


def test_a_graph_in_memory_or_outside_the_store_keeps_its_index_in_the_cache(either_way, store, tmp_path):
    store()
    actors._home.graphs_folder().joinpath("streets.actors").replace(tmp_path / "copy.actors")
    for source in (nx.DiGraph(STREETS.edges), tmp_path / "copy.actors"):
        graph = actors.load(source)
        searched = actors.shortest_path(graph, *PAIRS[0])
        assert actors.build_index(graph)["built"] and actors.info(graph)["indexed"]
        assert searched != actors.shortest_path(graph, *PAIRS[0]) == paths(graph)[0]
        assert [file.parent.name for file in index_files()] == ["cache"]
        cli("graphs", "--clear-cache")
        assert not index_files() and actors.shortest_path(graph, *PAIRS[0]) == searched


def test_a_changed_file_never_meets_its_old_index(write):
    line = [f"{i} {i + 1}" for i in range(3000)]
    graph = actors.load(write(*line))
    assert actors.build_index(graph)["built"] and actors.shortest_path_length(graph, 0, 3000) == 3000
    write(*line, "1 2999")
    assert actors.shortest_path_length(graph, 0, 3000) == 3 and not index_files()


async def test_a_cancelled_build_leaves_nothing(either_way, store):
    store(graph=streets(150, 150))
    async with actors.AsyncClient("streets") as client:
        with reporting_to(OnProgress(lambda: building.cancel())):
            building = asyncio.create_task(client.build_index())
            with pytest.raises(asyncio.CancelledError):
                await building
        assert not (await client.info())["indexed"] and not index_files()


class OnProgress(Reporter):
    """Does something at the first report."""

    def __init__(self, action):
        self._actions = [action]

    def progress(self, label, done=0, total=None):
        if self._actions:
            self._actions.pop()()


@pytest.mark.parametrize("weight", METHODS)
def test_joined_hosts_build_the_same_file_despite_a_death_and_then_all_use_it(
    store, tmp_path, monkeypatch, weight
):
    flags, town = (["--weighted"], streets(800, 20)) if weight else ([], streets(100, 100))
    graph = store(*flags, graph=town)
    assert actors.build_index(graph)["method"] == METHODS[weight]
    (alone,), expected = index_files(), paths(graph)
    with Chain(tmp_path / "head", "--workers", 0, "--listen", "127.0.0.1") as head:
        monkeypatch.setenv("ACTORS_HOME", str(head.home))
        graph = store(*flags, graph=town)
        homes = [tmp_path / "one", tmp_path / "two"]
        with running("worker", head.file, "--workers", 2, home=homes[0]):
            head.wait_for(2)
            victim = psutil.Process(head.stages()[0])
            with reporting_to(OnProgress(lambda: victim.send_signal(signal.SIGKILL))):
                answer = actors.build_index(graph)
            (file,) = index_files()
            assert answer["built"] and file.read_bytes() == alone.read_bytes()
            assert not victim.is_running() and paths(graph) == expected

        (homes[1] / "cache").mkdir(parents=True)
        (copy,) = [path for path in homes[0].glob("cache/*.actors") if path.stat().st_size == answer["bytes"]]
        (homes[1] / "cache" / copy.name).write_bytes(copy.read_bytes()[:-4096] + b"\1" * 4096)
        with running("worker", head.file, "--workers", 1, home=homes[1]):
            head.wait_for(1)
            assert paths(graph) == expected and actors.info(graph)["indexed"]
            assert (homes[1] / "cache" / copy.name).read_bytes() == alone.read_bytes()

"""Weighted routes and tables, against their peers.

Peers have their graph loaded before the clock starts. Times are seconds, unless their name says otherwise.
"""

import gc
import os
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import scipy.sparse
from scipy.sparse.csgraph import dijkstra

import actors
from actors._graphs.adjacency import edge_sources
from actors._graphs.graph import GraphData

from . import peers, workloads
from .harness import Home, home, medians, paired, ratio, require, say, timed

BATCH_PAIRS = {"rome99": 60_000, "NY": 600}
LOOP_PAIRS = {"rome99": 5_000, "NY": 100}


def routes(runs: int = 3) -> dict[str, Any]:
    """Weighted paths, from a file and in a Python loop."""
    return _each(runs, [(measure, name) for measure in (_batch, _loop) for name in BATCH_PAIRS])


def lengths(runs: int = 1) -> dict[str, Any]:
    """A weighted table."""
    return _each(runs, [(_lengths, "NY")])


def _each(runs: int, cases: list[tuple[Callable, str]]) -> dict[str, Any]:
    figures = {}
    with home(2) as chain:
        os.environ["ACTORS_HOME"] = str(chain.folder)
        for measure, name in cases:
            figures[title := f"{measure.__name__[1:]}, {name}"] = measure(chain, runs, name)
            say(title, figures[title])
    return figures


def _batch(chain: Home, runs: int, name: str) -> dict[str, Any]:
    """The whole command, on two workers, against two processes that loop over NetworKit."""
    graph, count = workloads.store(chain, name), BATCH_PAIRS[name]
    pairs, ours, theirs = (chain.folder / file for file in ("pairs.tsv", "ours.csv", "theirs.csv"))
    workloads.write_pairs(graph, count, pairs)
    loop = WeightedLoop(graph)
    gc.freeze()
    chain.run("batch", pairs, "-g", name, "-o", ours)
    times = paired(
        runs,
        actors=partial(chain.time, "batch", pairs, "-g", name, "-o", ours),
        networkit=partial(timed, partial(loop.answer_on_two_cores, pairs, theirs)),
    )
    require(_last_column(ours)[::2] == _last_column(theirs), f"the lengths on {name}")
    return _figures(times, "networkit", 1e6 / count, "_us_a_pair")


def _loop(chain: Home, runs: int, name: str) -> dict[str, Any]:
    """One call a pair on one core, from names to names."""
    graph, count = workloads.store(chain, name), LOOP_PAIRS[name]
    names = graph.names.of(workloads.write_pairs(graph, count, chain.folder / "pairs.tsv"))
    pairs = list(zip(names[::2], names[1::2], strict=True))
    opened, peer = actors.load(name), WeightedLoop(graph)
    lengths = [actors.shortest_path_length(opened, *pair) for pair in pairs]
    require(lengths == [peer.route(*pair)[1] for pair in pairs], f"the lengths on {name}")
    gc.freeze()
    times = paired(
        runs,
        actors=partial(timed, lambda: [actors.shortest_path(opened, a, b) for a, b in pairs]),
        networkit=partial(timed, lambda: [peer.route(a, b) for a, b in pairs]),
    )
    return _figures(times, "networkit", 1e6 / count, "_us_a_call")


def _lengths(chain: Home, runs: int, name: str) -> dict[str, Any]:
    """A weighted table of 200 by 1,000."""
    graph = workloads.store(chain, name)
    offsets, targets = (array.astype(np.int32) for array in graph.sides[0])
    matrix = scipy.sparse.csr_array((graph.weights[0].copy(), targets, offsets), (graph.size, graph.size))

    def peer(sources: np.ndarray, targets: np.ndarray) -> np.ndarray:
        return np.vstack([dijkstra(matrix, indices=some)[:, targets] for some in np.split(sources, 20)])

    return _table(chain, runs, name, graph, (200, 1000), "scipy", peer)


def _table(
    chain: Home, runs: int, name: str, graph: GraphData, shape: tuple[int, int], peer: str, compute: Callable
) -> dict[str, Any]:
    """`actors.distances` on two workers, against half the time of a peer that has one core."""
    ends = [
        np.random.default_rng(count + side).choice(graph.size, count, False)
        for side, count in enumerate(shape)
    ]
    names, opened, theirs = [graph.names.of(some) for some in ends], actors.load(name), []
    files = [chain.folder / "sources.txt", chain.folder / "targets.txt"]
    for file, some in zip(files, names, strict=True):
        file.write_text("\n".join(some))
    ours = actors.distances(opened, *names)
    times = paired(
        runs,
        actors=partial(timed, partial(actors.distances, opened, *names)),
        command=partial(chain.time, "distances", *files, "-g", name, "-o", chain.folder / "table.npy"),
        **{f"{peer}_halved": lambda: timed(lambda: theirs.append(compute(*ends))) / 2},
    )
    require(np.array_equal(ours, theirs[0]), f"the table on {name}")
    require(np.array_equal(ours, np.load(chain.folder / "table.npy")), f"the written table on {name}")
    return _figures(times, f"{peer}_halved") | {
        "command_times_peer": ratio(times[f"{peer}_halved"], times["command"])
    }


class WeightedLoop(peers.Loop):
    """NetworKit's BidirectionalDijkstra. Using one object for all pairs is no faster."""

    def __init__(self, graph: GraphData) -> None:
        import networkit

        networkit.setNumberOfThreads(1)
        super().__init__(graph, lambda *_: [])
        self._graph = networkit.Graph(graph.size, weighted=True, directed=True)
        ends = edge_sources(graph.sides[0]).astype(np.uint64), graph.sides[0].targets.astype(np.uint64)
        self._graph.addEdges((graph.weights[0].copy(), ends))
        self._dijkstra = networkit.distance.BidirectionalDijkstra

    def route(self, source: str, target: str) -> tuple[list[str], float]:
        run = self._dijkstra(self._graph, self._numbers[source], self._numbers[target], True)
        run.run()
        names = self._names
        return [source, *[names[vertex] for vertex in run.getPath()], target], run.getDistance()

    def answer(self, pairs: Path, out: Path, rows: slice = slice(None)) -> None:
        with out.open("w") as file:
            file.write("from,to,status,steps,path,length\n")
            for line in pairs.read_text().splitlines()[rows]:
                path, length = self.route(*line.split("\t"))
                file.write(f"{path[0]},{path[-1]},found,{len(path) - 1},{' -> '.join(path)},{length}\n")


def _last_column(rows: Path) -> list[float]:
    return [float(line.rpartition(",")[2]) for line in rows.read_text().splitlines()[1:]]


def _figures(times: dict[str, list[float]], peer: str, scale: float = 1, unit: str = "") -> dict[str, Any]:
    return medians(times, scale, unit) | {"times_peer": ratio(times[peer], times["actors"])}

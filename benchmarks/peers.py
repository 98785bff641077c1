"""Other libraries on the same job: a pairs file in, a paths file out, with the graph already loaded."""

import itertools
import multiprocessing
import os
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from actors._graphs.adjacency import edge_sources
from actors._graphs.graph import GraphData

from .harness import timed

Search = Callable[[int, int], list[int]]


def edges_of(graph: GraphData) -> tuple[np.ndarray, np.ndarray]:
    """An undirected edge once."""
    forward = graph.adjacency()[0]
    sources, targets = edge_sources(forward).astype(np.uint64), forward.targets.astype(np.uint64)
    once = slice(None) if graph.directed else sources <= targets
    return sources[once], targets[once]


def networkit(graph: GraphData) -> Search:
    import networkit

    networkit.setNumberOfThreads(1)  # The search is serial, and a thread pool would not survive a fork.
    loaded = networkit.Graph(graph.size, directed=graph.directed)
    loaded.addEdges(edges_of(graph))
    bidirectional = networkit.distance.BidirectionalBFS

    def search(source: int, target: int) -> list[int]:
        run = bidirectional(loaded, source, target, True)  # It cannot be used twice.
        run.run()
        return [source, *run.getPath(), target]

    return search


def networkx(graph: GraphData) -> Search:
    import networkx

    loaded = networkx.DiGraph() if graph.directed else networkx.Graph()
    loaded.add_edges_from(zip(*(side.tolist() for side in edges_of(graph)), strict=True))
    return lambda source, target: networkx.bidirectional_shortest_path(loaded, source, target)


def as_igraph(graph: GraphData) -> Any:
    import igraph

    return igraph.Graph(
        graph.size, np.column_stack(edges_of(graph)).astype(np.int64), directed=graph.directed
    )


def igraph(graph: GraphData) -> Search:
    return as_igraph(graph).get_shortest_path


def within(seconds: float, solve: Callable[[], int]) -> tuple[int | None, float]:
    """A size or None, and the seconds. igraph has no time limit, so it gets a process to be ended."""
    size = multiprocessing.RawValue("q", -1)
    solving = multiprocessing.get_context("fork").Process(target=lambda: setattr(size, "value", solve()))
    solving.start()
    taken = timed(lambda: solving.join(seconds))
    solving.kill()
    solving.join()
    return size.value if size.value >= 0 else None, taken


class Loop:
    def __init__(self, graph: GraphData, search: Search) -> None:
        self._names = graph.names.between(0, graph.size)
        self._numbers = {name: number for number, name in enumerate(self._names)}
        self._search = search

    def answer(self, pairs: Path, out: Path, rows: slice = slice(None)) -> None:
        names, numbers, search = self._names, self._numbers, self._search
        with pairs.open() as lines, out.open("w") as file:
            file.write("from,to,status,steps,path\n")
            for line in itertools.islice(lines, rows.start, rows.stop, rows.step):
                source, target = line[:-1].split("\t")
                path = search(numbers[source], numbers[target])
                file.write(
                    f"{source},{target},found,{len(path) - 1},{' -> '.join([names[v] for v in path])}\n"
                )

    def answer_on_two_cores(self, pairs: Path, out: Path) -> None:
        """Two forked processes take alternate rows. Their files are not even merged."""
        if child := os.fork():
            self.answer(pairs, out, slice(0, None, 2))
            os.waitpid(child, 0)
        else:
            self.answer(pairs, out.with_suffix(".other"), slice(1, None, 2))
            os._exit(0)

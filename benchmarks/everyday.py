"""Measures, neighbourhoods, the next-shortest paths and the NetworkX backend, against their peers.

Both sides have one core, and their graph loaded. Times are seconds, unless their name says otherwise.
"""

import contextlib
import gc
import itertools
import os
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import Any

import networkx as nx
import numpy as np
import scipy.sparse
from scipy.sparse.csgraph import dijkstra

import actors
from actors._graphs.adjacency import edge_sources
from actors._graphs.graph import GraphData

from . import peers, workloads
from .harness import home, medians, paired, ratio, require, timed

IGRAPH_SHARE = {"gnutella31": 10, "slashdot": 80}  # igraph searches from one vertex in so many


def measures(runs: int = 3) -> dict[str, Any]:
    """Every vertex, against igraph's harmonic_centrality on a random sample, scaled up."""
    return {name: _measures(name, runs) for name in IGRAPH_SHARE}


def within(runs: int = 5, sources: int = 200, vertices: int = 1000, graph_name: str = "NY") -> dict[str, Any]:
    """Each source has the limit that gives so many vertices. SciPy gives an array, or a dict made from it."""
    with _loaded(graph_name) as (graph, ours):
        offsets, targets = graph.sides[0]
        matrix = scipy.sparse.csr_array((graph.weights[0].copy(), targets.astype("i4"), offsets.astype("i4")))
        starts = np.random.default_rng(0).integers(graph.size, size=sources).tolist()
        cases = []
        for start, name in zip(starts, graph.names.few(starts), strict=True):
            lengths = dijkstra(matrix, indices=start, limit=60_000)
            limit = min(60_000, float(np.partition(lengths, vertices - 1)[vertices - 1]))
            near = np.flatnonzero(lengths <= limit)
            expected = dict(zip(graph.names.of(near), lengths[near].tolist(), strict=True))
            require(actors.within(ours, name, limit) == expected, "what lies within the limit")
            cases.append((start, name, limit))

        def as_dict(start: int, limit: float) -> dict[int, float]:
            near = np.flatnonzero((lengths := dijkstra(matrix, indices=start, limit=limit)) <= limit)
            return dict(zip(near.tolist(), lengths[near].tolist(), strict=True))

        def ask() -> list[int]:
            return [len(actors.within(ours, name, limit)) for _, name, limit in cases]

        def as_array(start: int, limit: float, directed: bool = True) -> np.ndarray:
            return dijkstra(matrix, directed, start, limit=limit)

        forms = {
            "array": as_array,
            "dict": as_dict,
            "array, directed=False": partial(as_array, directed=False),
        }
        return {
            form: _compared(
                1 if "directed" in form else runs,
                sources,
                actors=ask,
                scipy=lambda f=f: [len(f(*case[::2])) for case in cases],
            )
            for form, f in forms.items()
        }


def simple_paths(runs: int = 3, pairs: int = 30, graph: str = "rome99", k: int = 10) -> dict[str, Any]:
    """The ten shortest paths of random pairs, against igraph's get_k_shortest_paths."""
    with _loaded(graph) as (data, ours):
        reference, ends = _as_networkx(data), _pairs(data, pairs)
        peer = peers.as_igraph(data)
        weights = [reference[a][b]["weight"] for a, b in peer.get_edgelist()]
        named = [data.names.few(pair) for pair in ends]
        number = {name: vertex for vertex, name in enumerate(ours)}
        calls = {
            "actors": lambda: [
                list(itertools.islice(actors.shortest_simple_paths(ours, *p), k)) for p in named
            ],
            "igraph": lambda: [peer.get_k_shortest_paths(*pair, k=k, weights=weights) for pair in ends],
        }
        found = [[number[name] for name in path] for paths in calls["actors"]() for path in paths]
        lengths = partial(map, partial(nx.path_weight, reference, weight="weight"))
        require([*lengths(found)] == [*lengths(itertools.chain(*calls["igraph"]()))], "the lengths")
        return _compared(runs, pairs, **calls)


def backend(runs: int = 3, pairs: int = 300) -> dict[str, Any]:
    """NetworkX with the backend and without. Closeness runs once, since NetworkX takes long."""
    nx.config.warnings_to_ignore.add("cache")
    with _loaded("wikispeedia") as (links, _), _loaded("rome99") as (roads, _):
        wiki, rome, ends = _as_networkx(links), _as_networkx(roads), _pairs(roads, pairs)
        nx.closeness_centrality(nx.path_graph(3), backend="actors")  # This loads the kernels.
        found: dict[str, Any] = {}

        def closeness(name: str) -> None:
            found[name] = nx.closeness_centrality(wiki, backend=name)

        def routes(name: str) -> list[list[int]]:
            return [nx.dijkstra_path(rome, *pair, backend=name) for pair in ends]

        first = timed(partial(closeness, "actors"))
        figures = _compared(1, None, **{name: partial(closeness, name) for name in ("actors", "networkx")})
        require(found["actors"] == found["networkx"], "the closeness")
        lengths = [[nx.path_weight(rome, path, "weight") for path in routes(name)] for name in found]
        require(lengths[0] == lengths[1], "the lengths")
        return {
            "closeness": figures | {"actors_with_conversion": round(first, 3)},
            "dijkstra_path": _compared(runs, pairs, **{name: partial(routes, name) for name in found}),
        }


def _measures(name: str, runs: int) -> dict[str, Any]:
    with _loaded(name) as (graph, ours):
        peer, found = peers.as_igraph(graph), {}
        sample = np.random.default_rng(0).choice(graph.size, graph.size // IGRAPH_SHARE[name], replace=False)
        harmonic = partial(peer.harmonic_centrality, sample.tolist(), mode="out", normalized=False)
        actors.measures(ours, graph.names.few(sample[:20]))
        times = paired(
            runs,
            actors=lambda: timed(lambda: found.update(actors.measures(ours))),
            igraph=lambda: timed(lambda: found.update(igraph=harmonic())) * graph.size / len(sample),
        )
    require(np.allclose(np.array(found["harmonic"])[sample], found["igraph"], rtol=1e-9), "the harmonic sums")
    return medians(times) | {"ratio": ratio(times["igraph"], times["actors"])}


@contextlib.contextmanager
def _loaded(name: str) -> Iterator[tuple[GraphData, actors.Graph]]:
    with home() as fresh:
        os.environ.update(ACTORS_HOME=str(fresh.folder), ACTORS_CORES="1")
        yield workloads.store(fresh, name), actors.load(name)


def _compared(runs: int, calls: int | None, **contenders: Callable[[], object]) -> dict[str, Any]:
    """Ours comes first. With `calls`, the times are microseconds for each."""
    gc.freeze()
    times = paired(runs, **{name: partial(timed, work) for name, work in contenders.items()})
    unit, scale = ("_us_a_call", 1e6 / calls) if calls else ("", 1)
    ours, theirs = times.values()
    return medians(times, scale, unit) | {"ratio": ratio(theirs, ours)}


def _pairs(graph: GraphData, count: int) -> list[list[int]]:
    return workloads.write_pairs(graph, count, Path(os.devnull)).reshape(-1, 2).tolist()


def _as_networkx(graph: GraphData) -> nx.Graph:
    """Its nodes are the vertices' numbers."""
    made = nx.empty_graph(graph.size, nx.DiGraph if graph.directed else nx.Graph)
    ends = edge_sources(graph.sides[0]).tolist(), graph.sides[0].targets.tolist()
    weights = itertools.repeat(1) if graph.weights is None else graph.weights[0].tolist()
    made.add_weighted_edges_from(zip(*ends, weights, strict=False))
    return made

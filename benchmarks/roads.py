"""The index on real road maps, against pandana's contraction hierarchies.

Both sides build on two cores, and answer many pairs on two. The loop of paths has one core, as has pandana's
one call for the same pairs, and both keep all their paths. Our build is the whole command, with no chain.
pandana has a process of its own, so it can be ended. It gets a few rows of the table; its time is scaled.
"""

import gc
import multiprocessing
import os
import subprocess
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import psutil

import actors

from . import workloads
from .harness import Home, home, median, paired, ratio, require, say, timed

_CORES = 2
_PATHS, _LENGTHS, _SIDE, _PEERS_ROWS = 2_000, 40_000, 1_000, 20
_PEERS_UNIT = 1000  # pandana keeps thousandths in 32 bits, so it gets weights in thousands
_network: Any = None  # in pandana's process


def roads(runs: int = 3, graph: list[str] | None = None, patience: float = 120) -> dict[str, Any]:
    """`patience` is the seconds that pandana gets for a build."""
    figures = {}
    os.environ["ACTORS_CORES"] = os.environ["OMP_NUM_THREADS"] = str(_CORES)
    with home() as place:
        os.environ["ACTORS_HOME"] = str(place.folder)
        for name in graph or workloads.ROAD_MAPS:
            figures[name] = _measure(place, runs, name, patience)
            say(name, figures[name])
    return figures


def _measure(place: Home, runs: int, name: str, patience: float) -> dict[str, Any]:
    graph, opened = workloads.store(place, name), actors.load(name)
    ends = graph.names.of(workloads.write_pairs(graph, _LENGTHS, place.folder / "pairs.tsv"))
    sources, targets = ends[::2], ends[1::2]
    pairs = list(zip(sources, targets, strict=True))[:_PATHS]

    def loop(some: list[tuple[str, str]]) -> list[list[str]]:
        return [actors.shortest_path(opened, source, target) for source, target in some]

    def nearest() -> list[float]:
        return [row["length"] for row in actors.nearest(opened, sources[:100], targets[:100])]

    searched = [actors.shortest_path_length(opened, *pair) for pair in pairs[:20]], nearest()
    figures = {
        "search_us": median([timed(partial(loop, pairs[:20]))], 1e6 / 20),
        "nearest_search_ms": median([timed(nearest)], 1e3),
    } | _build(place, name, graph.size)
    ours: dict[str, Callable[[], Any]] = {
        "path_us": partial(loop, pairs),
        "length_us": partial(actors.pair_distances, opened, sources, targets),
        "table_s": partial(actors.distances, opened, sources[:_SIDE], targets[:_SIDE]),
    }
    paths, lengths, table = (work() for work in ours.values())
    require((lengths[:20].tolist(), nearest()) == searched, f"the lengths on {name}")
    figures["nearest_ms"] = median([timed(nearest) for _ in range(runs)], 1e3)
    figures["steps"] = median([np.mean([len(path) - 1 for path in paths])])

    starts, goals = (np.array(some, np.int64) for some in (sources, targets))
    cells = starts[:_PEERS_ROWS].repeat(_SIDE), np.tile(goals[:_SIDE], _PEERS_ROWS)
    theirs = {  # the question, its right answer, and what its time is multiplied by
        "path_us": (("shortest_paths", 1, starts[:_PATHS], goals[:_PATHS]), None, 1),
        "length_us": (("shortest_path_lengths", _CORES, starts, goals), lengths, 1),
        "table_s": (("shortest_path_lengths", _CORES, *cells), table[:_PEERS_ROWS], _SIDE / _PEERS_ROWS),
    }
    scales = {"path_us": 1e6 / _PATHS, "length_us": 1e6 / _LENGTHS, "table_s": 1}
    gc.freeze()
    with multiprocessing.get_context("spawn").Pool(1) as peer:

        def ask(question: tuple, right: np.ndarray | None, factor: float) -> float:
            seconds, answer = peer.apply(_peer_answers, question)
            slack = 1e-3 if name == "bremen" else 0  # pandana takes a weight of 0 for 1.
            require(
                right is None or np.allclose(answer, right.ravel(), slack, 0), f"pandana's lengths on {name}"
            )
            return seconds * factor

        try:
            figures["pandana_build_s"] = peer.apply_async(_peer_builds, [name]).get(patience)
        except multiprocessing.TimeoutError:
            peer.terminate()
            return figures | {
                key: median([timed(work) for _ in range(runs)], scales[key]) for key, work in ours.items()
            }
        for key, work in ours.items():
            times = paired(runs, actors=partial(timed, work), pandana=partial(ask, *theirs[key]))
            figures[key] = {who: median(taken, scales[key]) for who, taken in times.items()}
            figures[key]["times_pandana"] = ratio(times["pandana"], times["actors"])
    return figures


def _build(place: Home, name: str, vertices: int) -> dict[str, Any]:
    began, peak = time.perf_counter(), 0
    with place.start("index", "-g", name, stdout=subprocess.DEVNULL) as command:
        watched = psutil.Process(command.pid)
        while command.poll() is None:
            peak = max(peak, watched.memory_info().rss)
            time.sleep(0.02)
    seconds, built = time.perf_counter() - began, place.json("index", "-g", name)
    return built | {
        "build_s": median([seconds]),
        "peak_mb": peak // 10**6,
        "bytes_a_vertex": built["bytes"] // vertices,
    }


def _peer_builds(name: str) -> float:
    """Loops are left out, and half a thousandth is added to each weight, since pandana rounds down."""
    import pandana
    import pandas as pd

    global _network
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # its progress
    edges = pd.read_csv(workloads.road_map(name), sep="\t").query("source != target")
    places = pd.Series(np.arange(edges[["source", "target"]].max(axis=None) + 1.0))
    weights, began = (edges[["weight"]] + 0.5) / _PEERS_UNIT, time.perf_counter()
    _network = pandana.Network(places, places, edges.source, edges.target, weights, twoway=name != "bremen")
    return median([time.perf_counter() - began])


def _peer_answers(method: str, cores: int, sources: np.ndarray, targets: np.ndarray) -> tuple[float, Any]:
    from threadpoolctl import threadpool_limits

    with threadpool_limits(cores, "openmp"):
        began = time.perf_counter()
        answer = getattr(_network, method)(sources, targets)
        seconds = time.perf_counter() - began
    return seconds, None if method == "shortest_paths" else np.round(np.array(answer) * _PEERS_UNIT)

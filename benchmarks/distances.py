"""Tables of steps without a chain, against igraph. Times are seconds."""

import os
from functools import partial
from typing import Any

import numpy as np

import actors

from . import peers, workloads
from .harness import Home, home, medians, paired, ratio, require, say, timed

_SHAPE = 8000, 2000
_SHARES = {"gnutella31": 4, "slashdot": 40}  # igraph searches from one name in so many


def distances(runs: int = 3, graph: list[str] | None = None) -> dict[str, Any]:
    """Two cores for us. igraph has one, so its time is halved; and it is tried from either list."""
    results = {}
    with home(ACTORS_CORES="2") as place:
        os.environ.update(place.environment)
        for name in graph or _SHARES:
            results[name] = _table(place, name, runs)
            say(name, results[name])
    return results


def _table(place: Home, name: str, runs: int) -> dict[str, Any]:
    graph, share = workloads.store(place, name), _SHARES[name]
    ends = [np.random.default_rng(count).choice(graph.size, count, False) for count in _SHAPE]
    names, files = list(map(graph.names.of, ends)), [place.folder / "sources", place.folder / "targets"]
    for file, some in zip(files, names, strict=True):
        file.write_text("\n".join(some))
    call, peer = partial(actors.distances, actors.load(name), *names), peers.as_igraph(graph)
    command = partial(place.time, "distances", *files, "-g", name, "-o", place.folder / "table.csv")
    table = call()
    command()
    with (place.folder / "table.csv").open() as lines:
        written = [[float(cell or "inf") for cell in line[:-1].split(",")[1:]] for line in list(lines)[1::40]]
    require(np.array_equal(written, table[::40]), f"the written table on {name}")

    def igraph(side: int) -> float:
        roots, wanted, theirs = ends[side][::share].tolist(), ends[1 - side].tolist(), []
        seconds = timed(lambda: theirs.extend(peer.distances(roots, wanted, mode="in" if side else "out")))
        require(np.array_equal(theirs, (table.T if side else table)[::share]), f"the table on {name}")
        return seconds * share / 2

    ours = {"call": partial(timed, call), "command": command}
    theirs = {"igraph": partial(igraph, 0), "igraph_from_the_targets": partial(igraph, 1)}
    times = paired(runs, **ours, **theirs)
    ratios = {other: {way: ratio(times[other], times[way]) for way in ours} for other in theirs}
    return medians(times) | {"times": ratios}

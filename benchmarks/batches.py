"""`actors batch` against its peers, and against itself on other numbers of workers."""

import contextlib
import gc
import resource
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import psutil

from actors._algorithms.paths import state
from actors._algorithms.paths.method import conclude_all
from actors._algorithms.paths.rows import RowWriter
from actors._algorithms.paths.searches import BreadthFirst
from actors._graphs.graph import GraphData
from actors._graphs.lookup import NameFinder
from actors._messages import UNCONSTRAINED
from actors._text.packed import pack

from . import peers, workloads
from .harness import Home, cpu_seconds, first_release, home, median, paired, ratio, require, say, timed

# Enough pairs to keep NetworKit busy for five seconds or more, and us for one or two.
PAIRS = {
    "ang-words": 150_000,
    "wikispeedia": 1_500_000,
    "slashdot": 600_000,
    "cnr-2000": 10_000,
    "gnutella31": 400_000,
    "wiki-46M": 30_000,
}
_SLOW_PEER_SECONDS = 2
_MOST_EDGES_FOR_SLOW_PEERS = 10_000_000


def batch(
    runs: int = 3, graph: list[str] | None = None, networkit: bool = True, slow_peers: bool = True
) -> dict[str, Any]:
    """Two workers against two of the first release, and two loops over NetworKit. In microseconds a pair."""
    results = {}
    with home(2) as chain, home(2, **first_release()) as first:
        pairs, theirs = chain.folder / "pairs.tsv", chain.folder / "theirs.csv"
        for name in graph or PAIRS:
            loaded, count = workloads.store(chain, name), PAIRS[name]
            first.run("import", chain.stored(name), "--name", name)
            ends = workloads.write_pairs(loaded, count, pairs)
            ours = partial(_time_batch, chain, pairs, name)
            contenders = {"actors": ours, "first_release": partial(_time_batch, first, pairs, name)}
            paired(1, **contenders)
            if networkit:
                loop = peers.Loop(loaded, peers.networkit(loaded))
                contenders["networkit_two_cores"] = partial(
                    timed, partial(loop.answer_on_two_cores, pairs, theirs)
                )
            gc.freeze()  # so that the collector does not charge the peers for walking their graphs
            times = paired(runs, **contenders)
            require(
                _out(chain).read_bytes() == _out(first).read_bytes(), f"the first release's rows on {name}"
            )
            steps = _steps(_out(chain))
            require(
                len(steps) == count and (not networkit or steps[::2] == _steps(theirs)), f"steps on {name}"
            )
            seconds = {contender: median(taken) for contender, taken in times.items()}
            if slow_peers and len(loaded.sides[0].targets) < _MOST_EDGES_FOR_SLOW_PEERS:
                for peer in (peers.networkx, peers.igraph):
                    each = _per_pair(peers.Loop(loaded, peer(loaded)), pairs, theirs, steps)
                    seconds[peer.__name__] = count * each
            results[name] = _a_pair(seconds, count) | {
                "times": {other: ratio(times[other], times["actors"]) for other in list(times)[1:]},
                "pairs": count,
                "cpu": _a_pair(_cpu(chain, ours), count),
                "bare_kernels": _a_pair(_bare_kernels(loaded, ends), count),
            }
            say(name, results[name])
    return results


def scaling(runs: int = 5, graph: list[str] | None = None) -> dict[str, Any]:
    """One, two and four workers, and none: in-process. Times are microseconds a pair."""
    results = {}
    with contextlib.ExitStack() as stack:
        homes = {"0": stack.enter_context(home())}
        homes |= {str(count): stack.enter_context(home(count, graphs_of=homes["0"])) for count in (1, 2, 4)}
        pairs = homes["0"].folder / "pairs.tsv"
        for name in graph or ["ang-words", "cnr-2000"]:
            count = 2 * PAIRS[name]
            workloads.write_pairs(workloads.store(homes["0"], name), count, pairs)
            contenders = {workers: partial(_time_batch, at, pairs, name) for workers, at in homes.items()}
            paired(1, **contenders)
            times = paired(runs, **contenders)
            require(len({_out(place).read_bytes() for place in homes.values()}) == 1, "the same paths")
            results[name] = {
                "by_workers": {workers: median(taken, 1e6 / count) for workers, taken in times.items()},
                "two_against_one": ratio(times["1"], times["2"]),
                "four_against_two": ratio(times["2"], times["4"]),
            }
            say(name, results[name])
    return results


def _out(place: Home) -> Path:
    return place.folder / "out.csv"


def _time_batch(place: Home, pairs: Path, graph: str) -> float:
    return place.time("batch", pairs, "-g", graph, "-o", _out(place))


def _a_pair(seconds: dict[str, float], count: int) -> dict[str, float]:
    return {name: median([taken], 1e6 / count) for name, taken in seconds.items()}


def _cpu(chain: Home, work: Callable[[], float]) -> dict[str, float]:
    """The processor time of each kind of process in one run, and what they leave of two cores."""
    coordinator = psutil.Process(chain.json("status")["coordinator"]["pid"])
    stages = list(map(psutil.Process, chain.stages()))

    def spent() -> dict[str, float]:
        client = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        return {"stages": cpu_seconds(*stages), "coordinator": cpu_seconds(coordinator), "client": client}

    before, seconds = spent(), work()
    used = {who: now - before[who] for who, now in spent().items()}
    return used | {"idle": 2 * seconds - sum(used.values())}


def _steps(paths: Path) -> list[str]:
    with paths.open() as lines:
        return [line.split(",", 4)[3] for line in lines][1:]


def _per_pair(loop: peers.Loop, pairs: Path, out: Path, steps: list[str]) -> float:
    """NetworkX and igraph would take hours, so they get the first rows: a few seconds' worth."""
    gc.freeze()
    rows = 16
    while (seconds := timed(partial(loop.answer, pairs, out, slice(rows)))) < _SLOW_PEER_SECONDS / 2:
        rows *= 2
    require(_steps(out) == steps[:rows], "a peer's path lengths")
    return seconds / rows


def _bare_kernels(graph: GraphData, ends: np.ndarray, cells_at_once: int = 1 << 19) -> dict[str, float]:
    """A stage's three kernels on one core, with a state that fits its cache: no files and no messages."""
    graph.adjacency()
    finder, method, writer = NameFinder(graph), BreadthFirst(graph), RowWriter(graph)
    cells, seconds = np.zeros(method.capacity, np.uint32), Counter[str]()

    def search(some: np.ndarray) -> None:
        require(method.start(cells, some, UNCONSTRAINED, False) and conclude_all([method], cells), "room")

    search(ends[:128])
    size = 2 * max(1, cells_at_once * 64 // int(cells[state.USED]))
    for some in np.split(ends, range(size, len(ends), size)):
        seconds["names"] += timed(partial(finder.vertices, pack(graph.names.of(some))))
        seconds["search"] += timed(partial(search, some))
        seconds["rows"] += timed(partial(writer.write, cells, b"", "csv", None))
    return seconds

"""`actors batch` against its peers, and against itself on other numbers of workers."""

import contextlib
import gc
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from actors._algorithms.paths import search, state
from actors._graphs.graph import GraphData

from . import peers, workloads
from .harness import home, median, paired, ratio, require, say, timed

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


def batch(runs: int = 3, graph: list[str] | None = None) -> dict[str, Any]:
    """Two workers against NetworKit's loop on the same file. Times are microseconds a pair."""
    results = {}
    with home(2) as chain:
        pairs, ours, theirs = (chain.folder / name for name in ("pairs.tsv", "ours.csv", "theirs.csv"))
        for name in graph or PAIRS:
            loaded, count = workloads.store(chain, name), PAIRS[name]
            ends = workloads.write_pairs(loaded, count, pairs)
            networkit = peers.Loop(loaded, peers.networkit(loaded))
            gc.freeze()  # so that the collector does not charge the peers for walking their graphs
            chain.run("batch", pairs, "-g", name, "-o", ours)
            times = paired(
                runs,
                actors=partial(chain.time, "batch", pairs, "-g", name, "-o", ours),
                networkit=partial(timed, partial(networkit.answer, pairs, theirs)),
            )
            steps = _steps(ours)
            require(len(steps) == count and steps == _steps(theirs), f"path lengths on {name}")
            seconds = {contender: median(taken) for contender, taken in times.items()}
            seconds["networkit_two_cores"] = timed(partial(networkit.answer_on_two_cores, pairs, theirs))
            seconds["bare_kernel"] = _bare_kernel(loaded, ends)
            del networkit
            if len(loaded.sides[0].targets) < _MOST_EDGES_FOR_SLOW_PEERS:
                for peer in (peers.networkx, peers.igraph):
                    seconds[peer.__name__] = count * _per_pair(
                        peers.Loop(loaded, peer(loaded)), pairs, theirs, steps
                    )
            results[name] = {contender: median([taken], 1e6 / count) for contender, taken in seconds.items()}
            results[name] |= {"pairs": count, "times_networkit": ratio(times["networkit"], times["actors"])}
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
            contenders = {
                workers: partial(place.time, "batch", pairs, "-g", name, "-o", place.folder / "out")
                for workers, place in homes.items()
            }
            paired(1, **contenders)
            times = paired(runs, **contenders)
            require(
                len({(place.folder / "out").read_bytes() for place in homes.values()}) == 1, "the same paths"
            )
            results[name] = {
                "by_workers": {workers: median(taken, 1e6 / count) for workers, taken in times.items()},
                "two_against_one": ratio(times["1"], times["2"]),
                "four_against_two": ratio(times["2"], times["4"]),
            }
            say(name, results[name])
    return results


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


def _bare_kernel(graph: GraphData, ends: np.ndarray, cells_at_once: int = 1 << 19) -> float:
    """The level kernel alone on one core: no names, no files and no messages."""
    sides, marks = graph.adjacency(), search.new_marks(graph.size)
    cells = np.zeros(state.capacity(graph.size), np.uint32)

    def run(some: np.ndarray) -> None:
        state.start(sides, cells, some, ends[:0], state.UNLIMITED, False)
        while cells[state.SEARCHING_COUNT]:
            require(search.advance(sides, graph.directed, cells, marks, 0, 2**62) != search.FULL, "room")

    run(ends[:128])
    size = 2 * max(1, cells_at_once * 64 // int(cells[state.USED]))
    return timed(lambda: [run(ends[first : first + size]) for first in range(0, len(ends), size)])

"""`actors batch` against its peers, and against itself on other numbers of workers."""

import contextlib
import gc
import itertools
from collections import Counter
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from actors._algorithms.paths import state
from actors._algorithms.paths.method import conclude_all
from actors._algorithms.paths.rows import RowWriter
from actors._algorithms.paths.searches import BreadthFirst
from actors._graphs.graph import GraphData
from actors._graphs.lookup import NameFinder
from actors._messages import UNCONSTRAINED
from actors._text.packed import pack

from . import peers, workloads
from .harness import Home, home, median, medians, paired, ratio, release, require, say, timed

# Enough pairs to keep us busy for a few seconds.
PAIRS = {
    "ang-words": 500_000,
    "wikispeedia": 4_000_000,
    "slashdot": 2_500_000,
    "cnr-2000": 25_000,
    "gnutella31": 1_000_000,
    "wiki-46M": 100_000,
}
_SHARE = 5  # NetworKit and the bare kernels get one pair in so many.
_SLOW_PEER_SECONDS = 2
_MOST_EDGES_FOR_SLOW_PEERS = 10_000_000


def batch(
    runs: int = 3,
    graph: list[str] | None = None,
    networkit: bool = True,
    slow_peers: bool = True,
    against: str | None = None,
) -> dict[str, Any]:
    """Without a chain, and on two workers, against two loops over NetworKit. In microseconds a pair.

    `against` is a commit, whose chain of two workers then runs too, and must give the same rows.
    """
    results = {}
    with contextlib.ExitStack() as stack:
        alone = stack.enter_context(home(ACTORS_CORES="2"))
        chain = stack.enter_context(home(2, graphs_of=alone))
        earlier = against and stack.enter_context(home(2, graphs_of=alone, **release(against)))
        pairs, theirs = chain.folder / "pairs.tsv", chain.folder / "theirs.csv"
        for name in graph or PAIRS:
            loaded, count = workloads.store(alone, name), PAIRS[name]
            ends = workloads.write_pairs(loaded, count, pairs)
            ways = {"actors": (alone,), "whole": (chain, "--whole"), "chain": (chain,)}
            ways |= {"against": (earlier,)} if earlier else {}
            contenders = {way: partial(_time_batch, pairs, name, *how) for way, how in ways.items()}
            for how in ways.values():
                _time_batch(_head(pairs, 1000), name, *how)
            if networkit:
                loop, some = peers.Loop(loaded, peers.networkit(loaded)), _head(pairs, count // _SHARE)
                contenders["networkit_two_cores"] = partial(_time_networkit, loop, some, theirs)
            gc.freeze()  # so that the collector does not charge the peers for walking their graphs
            times = paired(runs, **contenders)
            require(len({_out(*how).read_bytes() for how in ways.values()}) == 1, f"the same rows on {name}")
            steps = _steps(_out(alone))
            require(len(steps) == count, f"a row for each pair on {name}")
            require(not networkit or steps[: count // _SHARE : 2] == _steps(theirs), f"steps on {name}")
            seconds = medians(times)
            if slow_peers and len(loaded.sides[0].targets) < _MOST_EDGES_FOR_SLOW_PEERS:
                for peer in (peers.networkx, peers.igraph):
                    each = _per_pair(peers.Loop(loaded, peer(loaded)), pairs, theirs, steps)
                    seconds[peer.__name__] = count * each
            others = [other for other in ("networkit_two_cores", "against") if other in times]
            results[name] = _a_pair(seconds, count) | {
                "pairs": count,
                "times": {
                    other: {way: ratio(times[other], times[way]) for way in list(ways)[:3]}
                    for other in others
                },
                "bare_kernels": _a_pair(_bare_kernels(loaded, ends[: count // _SHARE * 2]), count // _SHARE),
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
            count = PAIRS[name]
            workloads.write_pairs(workloads.store(homes["0"], name), count, pairs)
            contenders = {workers: partial(_time_batch, pairs, name, at) for workers, at in homes.items()}
            paired(1, **contenders)
            times = paired(runs, **contenders)
            require(len({_out(place).read_bytes() for place in homes.values()}) == 1, "the same paths")
            results[name] = {
                "by_workers": medians(times, 1e6 / count),
                "two_against_one": ratio(times["1"], times["2"]),
                "four_against_two": ratio(times["2"], times["4"]),
            }
            say(name, results[name])
    return results


def _out(place: Home, *flags: str) -> Path:
    return place.folder / f"out{''.join(flags)}.csv"


def _time_batch(pairs: Path, graph: str, place: Home, *flags: str) -> float:
    return place.time("batch", pairs, "-g", graph, "-o", _out(place, *flags), *flags)


def _time_networkit(loop: peers.Loop, some: Path, out: Path) -> float:
    """Forking is not charged, since it would be multiplied too."""
    forking = timed(partial(loop.answer_on_two_cores, _head(some, 0), out))
    return _SHARE * (timed(partial(loop.answer_on_two_cores, some, out)) - forking)


def _head(pairs: Path, count: int) -> Path:
    with pairs.open() as lines, pairs.with_name(f"first-{count}").open("w") as first:
        first.writelines(itertools.islice(lines, count))
    return Path(first.name)


def _a_pair(seconds: dict[str, float], count: int) -> dict[str, float]:
    return {name: median([taken], 1e6 / count) for name, taken in seconds.items()}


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

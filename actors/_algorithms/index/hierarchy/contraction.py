"""Building a hierarchy in rounds.

A round rates the vertices that remain, and contracts each that costs less than all its neighbours: it gets
the next rank, and leaves shortcuts behind. Threads share the witness searches, none of which sees another's
result, so the hierarchy depends on the graph and on nothing else.
"""

import math
import queue
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from typing import NamedTuple

import numpy as np

from actors._algorithms.index.hierarchy import remainder, witnesses
from actors._algorithms.index.team import QUOTA, GiveUp, OverBudget, Team, shuffled
from actors._cores import cores
from actors._graphs.graph import GraphData
from actors._graphs.hierarchy import SHORTCUT, ArcRows, Hierarchy
from actors._jit import prepare

# The arcs that a witness search may read: to rate a vertex, and to contract it.
_RATING_REACH, _REACH = 200, 2000
# What is left to do grows as the arcs that remain, times the square of their mean degree. On a road map that
# starts at 8 for each edge, and falls. More is borne as the end comes nearer, and in a small graph.
_EFFORT_AN_EDGE, _PATIENCE, _EFFORT_ALLOWANCE = 20, 0.2, 1 << 21
_CROWDED = 8  # A vertex with this many times the mean degree is not even rated.
_MOST_THREADS = 8  # More would gain little, since one thread rewrites the graph between the searches.
_LEAST_PIECE, _PIECES_A_THREAD = 256, 4
_MOST_ARCS = 2**31 - 1
_ROW_BYTES, _ARC_BYTES = 4, 16


class _Vertices(NamedTuple):
    """Those that remain."""

    numbers: np.ndarray  # in the graph
    lots: np.ndarray  # distinct, and as good as random
    depths: np.ndarray  # of the hierarchy below it
    costs: np.ndarray
    stale: np.ndarray  # whether a neighbour has left since it was rated


class Contractor:
    """Raises GiveUp if the graph contracts badly, or the hierarchy is over the budget."""

    def __init__(self, graph: GraphData, team: Team, budget: int) -> None:
        self._team, self._size = team, graph.size
        sides = graph.adjacency()
        self._sides = 1 if _is_symmetric(graph) else 2
        self._edges = len(sides[0].targets)
        self._spare = budget - _ROW_BYTES * ((2 + self._sides) * graph.size + 1 + SHORTCUT)  # in bytes
        self._arc_count = 0
        self._require_promise(graph.size, self._edges)  # before any memory is taken

        prepare(remainder.merge, remainder.choose, witnesses.find_shortcuts)
        weights = graph.weights or (np.ones(self._edges),) * 2
        self._arcs = remainder.of_edges(sides[: self._sides], weights[: self._sides])
        numbers, lots = np.arange(graph.size, dtype=np.uint32), shuffled(graph.size).astype(np.uint32)
        self._left = _Vertices(
            numbers, lots, np.zeros_like(lots), np.empty(graph.size), np.ones(graph.size, bool)
        )
        self._threads = min(team.builders, cores(), _MOST_THREADS)
        self._scratches: queue.SimpleQueue[witnesses.WitnessScratch] = queue.SimpleQueue()
        for _ in range(self._threads):
            self._scratches.put(witnesses.new_scratch(graph.size))
        self._steps = np.ones(1, np.float32)  # how many edges each shortcut stands for
        # A piece for each round:
        self._ranked: list[np.ndarray] = []
        self._shortcuts = [np.zeros(SHORTCUT, np.uint32)]
        self._up: list[list[tuple[np.ndarray, ...]]] = [[] for _ in range(self._sides)]

    def hierarchy(self) -> Hierarchy:
        while count := len(self._left.numbers):
            degrees = np.diff(self._arcs.offsets).reshape(self._sides, count)
            tails = np.repeat(np.tile(np.arange(count, dtype=np.uint32), self._sides), degrees.ravel())
            self._rate(degrees, tails)
            leaving, left = np.empty(count, bool), self._left
            remainder.choose(self._arcs, left.costs, left.lots, leaving, left.depths, left.stale)
            self._rank(leaving, degrees, tails)
            self._contract(leaving, tails)
            self._require_promise(len(self._left.numbers), len(self._arcs.heads) // self._sides)

        vertices, ranks = np.concatenate(self._ranked), np.empty(self._size, np.uint32)
        ranks[vertices] = np.arange(self._size)
        pieces = [piece for side in self._up for piece in side]
        degrees, heads, weights, ways = map(np.concatenate, zip(*pieces, strict=True))
        up = ArcRows(np.append(0, np.cumsum(degrees)).astype(np.uint32), ranks[heads], weights, ways)
        return Hierarchy(ranks, vertices, up, np.concatenate(self._shortcuts))

    def _require_promise(self, vertices: int, edges: int) -> None:
        """Of a remainder with so many, where each way of an edge counts."""
        borne = (
            _EFFORT_AN_EDGE * self._edges * (self._size / max(vertices, 1)) ** _PATIENCE + _EFFORT_ALLOWANCE
        )
        if edges**3 > borne * vertices**2:
            raise GiveUp("the graph is too dense to be contracted")
        to_come = max(0, edges - vertices) * self._sides // 2  # at the least, since loops are dropped
        if self._arc_count + to_come > _MOST_ARCS:
            raise GiveUp(f"it would have more than the limit of {_MOST_ARCS:,} arcs")
        if _ARC_BYTES * (self._arc_count + to_come) > self._spare:
            raise OverBudget

    def _rate(self, degrees: np.ndarray, tails: np.ndarray) -> None:
        """A vertex costs what it adds against what it removes, in arcs and in the edges that they stand for.

        Its depth counts too, so that the graph is contracted evenly.
        """
        left, count, degree = self._left, degrees.shape[1], degrees.sum(axis=0)
        left.costs[left.stale] = np.inf
        rated = np.flatnonzero(left.stale & (degree <= _CROWDED * (1 + len(tails) // count)))
        ins, outs = self._find_shortcuts(np.zeros(count, bool), rated, _RATING_REACH).reshape(-1, 2).T
        steps, middles = self._steps[self._arcs.ways >> 1], tails[outs]
        arcs = np.bincount(middles, minlength=count)[rated] / np.maximum(degree[rated], 1)
        edges = np.bincount(middles, steps[ins] + steps[outs], count)[rated] / np.maximum(
            np.bincount(tails, steps, count)[rated], 1
        )
        left.costs[rated], left.stale[rated] = left.depths[rated] + 2 * (arcs + edges), False

    def _rank(self, leaving: np.ndarray, degrees: np.ndarray, tails: np.ndarray) -> None:
        """All the arcs that a vertex still has lead up from it."""
        arcs, numbers, kept = self._arcs, self._left.numbers, np.flatnonzero(leaving[tails])
        self._ranked.append(numbers[leaving])
        self._arc_count += len(kept)
        by_side = np.split(kept, [np.searchsorted(kept, arcs.offsets[len(leaving)])])
        for pieces, sizes, some in zip(self._up, degrees, by_side, strict=False):
            pieces.append((sizes[leaving], numbers[arcs.heads[some]], arcs.weights[some], arcs.ways[some]))

    def _contract(self, leaving: np.ndarray, tails: np.ndarray) -> None:
        pairs = self._find_shortcuts(leaving, np.flatnonzero(leaving), _REACH)
        (_, heads, weights, ways), ins, outs = self._arcs, pairs[::2], pairs[1::2]
        forwards = 2 * np.arange(len(self._steps), len(self._steps) + len(ins), dtype=np.uint32)
        self._steps = np.append(self._steps, self._steps[ways[ins] >> 1] + self._steps[ways[outs] >> 1])
        self._shortcuts.append(
            np.column_stack([ways[ins], ways[outs], self._left.numbers[tails[ins]]]).ravel()
        )
        self._spare -= self._shortcuts[-1].nbytes
        starts, ends, inward = heads[ins], heads[outs], np.uint32(len(leaving) * (self._sides - 1))
        self._arcs = remainder.after(
            self._arcs,
            leaving,
            np.append(starts, inward + ends),
            np.append(ends, starts),
            np.tile(weights[ins] + weights[outs], 2),
            np.append(forwards, forwards + 1),
        )
        self._left = _Vertices(*(column[~leaving] for column in self._left))

    def _find_shortcuts(self, leaving: np.ndarray, vertices: np.ndarray, reach: int) -> np.ndarray:
        """For each shortcut that these vertices need, the arc into its middle and the arc out of it."""
        count = min(_PIECES_A_THREAD * self._threads, 1 + len(vertices) // _LEAST_PIECE)
        widest = int(np.diff(self._arcs.offsets).reshape(self._sides, -1)[:, vertices].max(initial=0))
        search = partial(self._search, leaving, reach, QUOTA + 2 * widest**2)
        with ThreadPoolExecutor(self._threads) as pool:
            return np.concatenate(list(pool.map(search, np.array_split(vertices.astype(np.uint32), count))))

    def _search(self, leaving: np.ndarray, reach: int, room: int, vertices: np.ndarray) -> np.ndarray:
        scratch, pairs, found = self._scratches.get(), np.empty(room, np.uint32), [vertices[:0]]
        label = f"Contracting: {len(leaving):,} vertices left"
        try:
            while len(vertices):
                self._team.progress(label, 1 - math.sqrt(len(leaving) / self._size), 1)
                done, size = witnesses.find_shortcuts(
                    self._arcs, leaving, vertices, reach, scratch, pairs, QUOTA
                )
                found.append(pairs[:size].copy())
                vertices = vertices[done:]
        finally:
            self._scratches.put(scratch)
        return np.concatenate(found)


def _is_symmetric(graph: GraphData) -> bool:
    """A map often lists each road once for each way."""
    columns = [*zip(*graph.sides, strict=True), *([graph.weights] if graph.weights else [])]
    return not graph.directed or all(np.array_equal(*sides) for sides in columns)

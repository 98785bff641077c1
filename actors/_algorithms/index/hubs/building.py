"""Building hub lists in rounds, which any number of workers share.

Each worker keeps all the lists. In a round they split a list of roots, grow the trees of their own, and
exchange them. The trees of a round are pruned by earlier rounds alone, and all else is worked out alike by
every worker, so the lists depend on the graph and on nothing else. Some rounds sample trees to rank the next
hubs by, and the others turn those hubs' trees into entries.
"""

import math
from collections.abc import Iterator

import numpy as np

from actors._algorithms.index.hubs import ranking, trees
from actors._algorithms.index.hubs.trees import UNRANKED, Forest
from actors._algorithms.index.team import QUOTA, GiveUp, OverBudget, Team, shuffled
from actors._graphs.adjacency import frozen
from actors._graphs.graph import GraphData
from actors._graphs.hubs import HubLists
from actors._heap import give_back_free_memory

_SAMPLED = 6  # nodes in a sample, for each vertex that is not yet ranked
_GROWTH = 4  # a round adds one hub for so many that there are; more would prune each other too little
_OUTLOOK = 0.5  # On grids, maps, word lists and a crawl, `_to_come` first guesses too high at 0.6.
_LEAST_FORESEEN = 1 << 20  # entries
_WORKING_BYTES = 300  # for each vertex, beside the lists; most while a sample is ranked
_MOST_ENTRIES = 2**32 - 1
_MOST_VERTICES = 1 << 27  # so that a sample's nodes can be numbered in 32 bits


class Lister:
    def __init__(self, graph: GraphData, team: Team, budget: int) -> None:
        self._team, self._budget = team, budget
        self._sides, self._size = graph.adjacency(), graph.size
        if graph.size > _MOST_VERTICES:
            raise GiveUp(f"it is not like a road map, and hub lists take at most {_MOST_VERTICES:,} vertices")
        no_weights = frozen(np.empty(0))
        self._weights = graph.weights or (no_weights, no_weights)
        self._type = np.dtype(np.float32 if graph.weights is None and graph.size <= 2**24 else np.float64)
        self._list_count = graph.size * (2 if graph.directed else 1)
        self._room = HubLists(np.zeros(self._list_count + 1, np.int64), *self._columns(0, 4))
        self._make_room(self._list_count, 0)
        self._ranks = np.full(graph.size, UNRANKED, np.uint32)
        self._scratch = trees.new_scratch(graph.size, self._type)
        self._out = Forest(np.empty(self._list_count, np.uint32), *self._columns(2 * graph.size, 2))
        self._shuffled = shuffled(self._list_count)
        self._roots_wanted = _SAMPLED
        self.hubs = 0

    @property
    def lists(self) -> HubLists:
        """As far as they have come. The next round changes them in place."""
        offsets, *columns = self._room
        return HubLists(frozen(offsets), *(frozen(column[: offsets[-1]]) for column in columns))

    def rounds(self) -> Iterator[None]:
        """Pauses whenever the lists have grown, and ends when they are whole."""
        bonus = self._bonus()
        while self.hubs < self._size:
            give_back_free_memory()  # that of a contraction, of samples, and of builders that left
            chosen = self._choose_hubs(bonus)
            self._ranks[chosen] = np.arange(self.hubs, self.hubs + len(chosen))
            while len(chosen):
                hubs, chosen = np.split(chosen, [1 + self.hubs // _GROWTH])
                self._add(hubs)
                yield

    def _bonus(self) -> np.ndarray:
        """Where the sample cannot tell, more edges win, then chance: the names' order may be the worst."""
        out_degrees, in_degrees = (np.diff(side.offsets) + 1.0 for side in self._sides)
        vertices = self._shuffled[self._shuffled < self._size]
        bonus = np.empty(self._size)
        bonus[vertices[np.argsort((out_degrees * in_degrees)[vertices], kind="stable")]] = np.arange(
            self._size
        )
        return bonus / (512 * self._size)

    def _choose_hubs(self, bonus: np.ndarray) -> np.ndarray:
        candidates = np.flatnonzero(self._ranks == UNRANKED).astype(np.uint32)
        roots = self._shuffled[self._ranks[self._shuffled % self._size] == UNRANKED]
        wanted = _SAMPLED * len(candidates)
        forests: list[Forest] = []
        taken = nodes = 0
        while taken < len(roots) and 4 * nodes < 3 * wanted:
            more = roots[taken : min(2 * taken, self._roots_wanted) if taken else self._roots_wanted]
            forests += self._forests(more, with_distances=False)
            taken += len(more)
            nodes = sum(len(forest.vertices) for forest in forests)
            self._roots_wanted = max(_SAMPLED, min(2 * taken, taken * wanted // nodes + 1))
        self._shuffled = np.roll(self._shuffled, -taken)
        least = len(candidates) if taken == len(roots) else 1 + self.hubs // _GROWTH
        sample = _joined(forests)
        del forests
        return ranking.choose(sample, candidates, bonus, least)

    def _add(self, hubs: np.ndarray) -> None:
        roots = np.add.outer(np.arange(0, self._list_count, self._size), hubs).ravel()
        forest = _joined(self._forests(roots, with_distances=True))
        starts = np.cumsum(forest.sizes, dtype=np.int64) - forest.sizes
        in_turn = np.argsort(np.concatenate(self._dealt(np.arange(len(roots)))))
        entries = int(self._room.offsets[-1]) + len(forest.vertices)
        self._make_room(entries, self._to_come(entries, len(forest.vertices) / len(hubs)))
        forest = forest._replace(sizes=forest.sizes[in_turn])
        free = np.empty(self._list_count, np.int64)
        trees.add_hubs(self._room, self._ranks, roots, forest, starts[in_turn], free)
        self.hubs += len(hubs)

    def _to_come(self, entries: int, a_hub: float) -> float:
        """A low guess at the entries that are still to come, from those that each of the latest hubs took.

        The larger the share of the lists that a hub still enters, the more doublings of the hubs will cost as
        much as this one. A guess that adds little is not heeded, since it may be wrong by as much.
        """
        doublings = _OUTLOOK * math.log2(self._size / max(self.hubs, 1)) * a_hub / self._list_count
        guess = doublings * self.hubs * a_hub
        return guess if entries > _LEAST_FORESEEN and 2 * guess > entries else 0

    def _dealt(self, roots: np.ndarray) -> list[np.ndarray]:
        return [roots[builder :: self._team.builders].copy() for builder in range(self._team.builders)]

    def _forests(self, roots: np.ndarray, with_distances: bool) -> list[Forest]:
        """One round: the trees of `roots`, as a forest for each builder."""
        dealt = self._dealt(roots)
        own = self._grow(dealt[self._team.builder], with_distances)
        parts = self._team.share(b"".join(column.data for column in own))
        return [
            own
            if builder == self._team.builder
            else self._unpacked(part, len(dealt[builder]), with_distances)
            for builder, part in enumerate(parts)
        ]

    def _grow(self, roots: np.ndarray, with_distances: bool) -> Forest:
        lists, out = self.lists, self._out
        forests: list[Forest] = []
        label = f"Listing hubs: {self.hubs:,} so far, {lists.size / 1e6:,.0f} MB"
        while len(roots) or not forests:
            # Each doubling of the hubs takes about as long as the last.
            self._team.progress(label, math.log1p(self.hubs), math.log1p(self._size))
            count, nodes = trees.grow(
                self._sides, self._weights, lists, self._ranks, roots, self._scratch, out, QUOTA
            )
            lengths = count, nodes, nodes, nodes * with_distances
            forests.append(Forest(*(column[:n].copy() for column, n in zip(out, lengths, strict=True))))
            roots = roots[count:]
        return _joined(forests)

    def _unpacked(self, part: bytes, count: int, with_distances: bool) -> Forest:
        """Raises ValueError unless a kernel can take it."""
        sizes = np.frombuffer(part, np.uint32, count)
        nodes = int(sizes.sum(dtype=np.int64))
        vertices, rises = np.frombuffer(part, np.uint32, 2 * nodes, 4 * count).reshape(2, nodes)
        distances = np.frombuffer(part[4 * count + 8 * nodes :], self._type)
        if not (
            len(distances) == nodes * with_distances
            and ((sizes > 0) & (sizes <= self._size)).all()
            and (vertices < self._size).all()
            and (rises <= np.arange(nodes, dtype=np.uint32)).all()
        ):
            raise ValueError("another worker's trees do not fit the graph")
        return Forest(sizes, vertices, rises, distances)

    def _columns(self, length: int, whole: int) -> list[np.ndarray]:
        """So many of uint32, and one of distances."""
        return [np.empty(length, kind) for kind in [np.dtype(np.uint32)] * whole + [self._type]]

    def _make_room(self, entries: int, to_come: float) -> None:
        offsets, *columns = self._room
        entry_bytes = sum(column.itemsize for column in columns)
        most = (self._budget - offsets.nbytes) // entry_bytes
        if entries > _MOST_ENTRIES:
            raise GiveUp(f"it would have more than the limit of {_MOST_ENTRIES:,} entries")
        if entries + to_come > most:
            raise OverBudget
        self._thin_team(int(entries + to_come) * entry_bytes + _WORKING_BYTES * self._size)
        if entries > len(self._room.hubs):
            self._room = HubLists(offsets, *self._columns(min(4 * entries, most), 4))
            for old, new in zip(columns, self._room[1:], strict=True):
                new[: offsets[-1]] = old[: offsets[-1]]

    def _thin_team(self, bytes_each: int) -> None:
        """As many builders go on as the budget holds, and the first in any case."""
        self._team.builders = min(self._team.builders, max(1, self._budget // max(bytes_each, 1)))
        if self._team.builder >= self._team.builders:
            raise GiveUp("the budget has no room for this builder's copy of the lists")


def _joined(forests: list[Forest]) -> Forest:
    return Forest(*map(np.concatenate, zip(*forests, strict=True)))

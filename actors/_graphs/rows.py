"""The rows that a graph keeps beside its edges. Several may join the same vertices, and so make one edge."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from actors._graphs.adjacency import grouped_by
from actors._graphs.columns import Column, stacked
from actors._text.headers import partner_column

# How a row stands to the line of the source that it came from, and whose columns it has.
AS_WRITTEN = 0
TURNED = 1  # The line gave only the opposite edge.
WAY_BACK = 2  # The line gave both edges, and this is the opposite one.
IMPLIED = 3  # The same, until it is known whether another line gives that edge. Never kept.

ORIGINAL_ENDS = "from", "to"  # the columns that hold a row's ends from before names were grouped


class KeptRows(NamedTuple):
    """In the order of the source. In an undirected graph a row serves both ways."""

    sources: np.ndarray
    targets: np.ndarray
    order: np.ndarray  # the rows by source and then by target; if undirected, by the lesser end first
    turns: np.ndarray | None  # uint8; None if all are AS_WRITTEN
    weights: np.ndarray | None
    columns: dict[str, Column]
    kinds: dict[str, str]  # of the columns, but for ORIGINAL_ENDS
    repeats: str  # "min" or "sum"
    directed: bool

    @property
    def grouped(self) -> bool:
        return ORIGINAL_ENDS[0] in self.columns

    @property
    def are_summed(self) -> bool:
        """Whether an edge stands for all its rows, and not for the lightest."""
        return self.repeats == "sum" or self.grouped

    def behind(self, tails: np.ndarray, heads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """All the rows of these edges, edge after edge, and how many each has."""
        keys = edge_keys(tails, heads, self.directed)
        firsts = self._places(keys)
        counts = self._places(keys + np.uint64(1)) - firsts
        shifts = np.repeat(firsts - (np.cumsum(counts) - counts), counts)
        return self.order[np.arange(len(shifts)) + shifts], counts

    def used(self, tails: np.ndarray, heads: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """As `behind`, but only the rows that gave each edge its weight.

        Unless they are summed, that is one: the lightest, then one that runs this way, then the first.
        """
        rows, counts = self.behind(tails, heads)
        if self.are_summed:
            return rows, counts
        weights = [] if self.weights is None else [self.weights[rows]]
        against = self.sources[rows] != np.repeat(tails, counts)
        best = np.lexsort((against, *weights, np.repeat(np.arange(len(counts)), counts)))
        return rows[best[(np.cumsum(counts) - counts)[counts > 0]]], np.minimum(counts, 1)

    def cells(self, name: str, rows: np.ndarray) -> list[str]:
        """As `along` gives them."""
        partner = partner_column(name, list(self.columns))
        own = self.columns[name].cells(rows)
        if partner is None or self.turns is None:
            return own
        choices = zip(self.turns[rows].tolist(), own, self.columns[partner].cells(rows), strict=True)
        return [other if turn else cell for turn, cell, other in choices]

    def _places(self, keys: np.ndarray) -> np.ndarray:
        """`searchsorted`, without making the key of every row."""
        places = np.zeros(len(keys), np.int64)
        for bit in reversed(range(len(self.order).bit_length())):
            further = np.minimum(places + (1 << bit), len(self.order))
            rows = self.order[further - 1]
            is_before = edge_keys(self.sources[rows], self.targets[rows], self.directed) < keys
            places[is_before] = further[is_before]
        return places


def edge_keys(sources: np.ndarray, targets: np.ndarray, directed: bool = True) -> np.ndarray:
    """Equal for the rows of one edge."""
    if not directed:
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    return sources.astype(np.uint64) << np.uint64(32) | targets.astype(np.uint32, copy=False)


def row_order(size: int, sources: np.ndarray, targets: np.ndarray, directed: bool) -> np.ndarray:
    if not directed:
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    by_target = grouped_by(size, targets, np.arange(len(targets), dtype=np.uint32))
    return grouped_by(size, sources[by_target], by_target)


def shares(weights: np.ndarray, columns: Mapping[str, Column], repeats: str, directed: bool) -> np.ndarray:
    """What each row adds to an edge between groups: of the repeats of an original edge, only the lightest."""
    if repeats == "sum":
        return weights
    keys = edge_keys(columns[ORIGINAL_ENDS[0]].codes, columns[ORIGINAL_ENDS[1]].codes, directed)
    order = np.lexsort((weights, keys))
    added = weights.copy()
    added[order[1:][np.diff(keys[order]) == 0]] = 0
    return added


def along(columns: Mapping[str, Column], turns: np.ndarray | None, name: str) -> Column:
    """A column as it holds for each row's own direction: on the way back, `cost` is `reverse_cost`."""
    if turns is None or (partner := partner_column(name, list(columns))) is None:
        return columns[name]
    return stacked([columns[name], columns[partner]]).taken(np.arange(len(turns)) + len(turns) * (turns > 0))

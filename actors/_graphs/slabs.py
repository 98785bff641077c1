"""The counting sorts of `adjacency.from_edges`, for more edges than should be in memory at once.

The rows are cut into slabs. Each of two threads goes over all the edges and fills one slab, which is then
added to a file; so the disk is only ever read and written from front to back.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import pairwise

import numpy as np

from actors._graphs.adjacency import Adjacency, Sides, drop_repeats, frozen
from actors._graphs.spill import Spill
from actors._jit import Int64s, Mut, Uint32s, kernel
from actors._report import reporter
from actors._text.ahead import ahead

_SLAB = 1 << 28  # edges, of 4 bytes each
_PIECE = 1 << 21
_THREADS = 2
_PICKED = 1 << 10

_Pieces = Iterator[tuple[np.ndarray, np.ndarray]]  # edges, as their rows and their values


def from_many_edges(number: np.ndarray, sources: np.ndarray, targets: np.ndarray, directed: bool) -> Sides:
    """The out- and in-neighbours, once each vertex `v` of the edges is renamed `number[v]`."""

    def given() -> _Pieces:
        for first in range(0, len(sources), _PIECE):
            ends = number.take(sources[first : first + _PIECE]), number.take(targets[first : first + _PIECE])
            yield ends
            if not directed:
                yield ends[::-1]

    sorter = _Sorter(len(number), len(sources) * (1 if directed else 2), sorts=3 if directed else 2)
    backward = sorter.rows(partial(_turned, sorter.rows(given)))
    return sorter.rows(partial(_turned, backward)) if directed else backward, backward


def _turned(rows: Adjacency) -> _Pieces:
    """Turning rows around in vertex order sorts them, and brings repeats together."""
    for first, stop in pairwise(_cuts(rows.offsets, len(rows.targets) // _PIECE + 1)):
        offsets = rows.offsets[first : stop + 1]
        vertices = np.repeat(np.arange(first, stop, dtype=np.uint32), np.diff(offsets))
        yield rows.targets[offsets[0] : offsets[-1]], vertices


def _cuts(offsets: np.ndarray, parts: int) -> list[int]:
    """The rows at which to cut, so that the parts have about as many edges each."""
    shares = np.linspace(0, offsets[-1], parts + 1)[1:-1].astype(offsets.dtype)
    return [0, *np.searchsorted(offsets, shares).tolist(), len(offsets) - 1]


class _Sorter:
    def __init__(self, size: int, edges: int, sorts: int) -> None:
        self._size = size
        self._rounds = edges // (_THREADS * _SLAB) + 1
        self._done, self._total = 0, edges * sorts * (self._rounds + 1)

    def rows(self, pieces: Callable[[], _Pieces]) -> Adjacency:
        """Each row's values in the order in which they come, less those that repeat the one before."""
        cursors = np.zeros(self._size + 1, np.uint32)
        for keys, _ in self._watched(pieces()):
            _count(keys, cursors)
        starts = np.cumsum(cursors, dtype=np.uint32)
        slabs = list(pairwise(_cuts(starts, _THREADS * self._rounds)))
        offsets, values = np.zeros_like(starts), Spill()
        for turn in range(0, len(slabs), _THREADS):
            spans = slabs[turn : turn + _THREADS]
            local = [starts[first : stop + 1] - starts[first] for first, stop in spans]
            filled = self._filled(pieces(), [first for first, _ in spans], local)
            for (first, stop), within in zip(spans, local, strict=True):
                kept = drop_repeats(within, filled[0])
                offsets[first : stop + 1] = within + np.uint32(values.count)
                values.add(filled.pop(0)[:kept])
        return Adjacency(frozen(offsets), frozen(values.array()))

    def _filled(self, pieces: _Pieces, firsts: list[int], offsets: list[np.ndarray]) -> list[np.ndarray]:
        slabs = [np.empty(within[-1], np.uint32) for within in offsets]
        cursors = [within[:-1].copy() for within in offsets]
        picked = np.empty((len(slabs), _PICKED), np.int64)
        with ThreadPoolExecutor(_THREADS) as threads:
            for keys, values in self._watched(pieces):
                list(threads.map(partial(_scatter, keys, values), firsts, cursors, slabs, picked))
        return slabs

    def _watched(self, pieces: _Pieces) -> _Pieces:
        for keys, values in ahead(pieces):
            reporter().progress("Sorting edges", self._done, self._total)
            self._done += len(keys)
            yield keys, values


@kernel
def _count(keys: Uint32s, counts: Mut[Uint32s]) -> None:
    for key in keys:
        counts[key + 1] += 1


@kernel
def _scatter(
    keys: Uint32s, values: Uint32s, first: int, cursors: Mut[Uint32s], slab: Mut[Uint32s], picked: Mut[Int64s]
) -> None:
    """Put each edge whose row is in the slab at that row's cursor."""
    for start in range(0, len(keys), _PICKED):
        count = 0
        for edge in range(start, min(start + _PICKED, len(keys))):  # No branch: it could not be predicted.
            picked[count] = edge
            count += np.uint64(keys[edge] - first) < np.uint64(len(cursors))  # type: ignore[assignment]
        for edge in picked[:count]:
            row = keys[edge] - first
            slab[cursors[row]] = values[edge]
            cursors[row] += 1

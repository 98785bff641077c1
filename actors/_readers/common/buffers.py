"""Edges and names in bulk, without a Python object for each."""

from array import array

import numpy as np

from actors._graphs.parsed import check_size


class EdgeBuffer:
    """Grows in place, so that the edges are never in memory twice."""

    def __init__(self, source: object) -> None:
        self._source = source
        self._sources = array("I")
        self._targets = array("I")

    def __len__(self) -> int:
        return len(self._sources)

    def add(self, sources: np.ndarray, targets: np.ndarray) -> None:
        check_size(self._source, edges=len(self) + len(sources))
        self._sources.frombytes(sources.astype(np.uint32, copy=False).tobytes())
        self._targets.frombytes(targets.astype(np.uint32, copy=False).tobytes())

    def arrays(self) -> tuple[np.ndarray, np.ndarray]:
        return np.frombuffer(self._sources, np.uint32), np.frombuffer(self._targets, np.uint32)

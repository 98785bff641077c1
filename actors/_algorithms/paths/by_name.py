"""The first and the last step of a kernel that goes from two names to the names of their path.

A small search takes less time than a few lines of Python, so a direct call makes one kernel call. Each method
has such a kernel: `start`, its own `advance`, and `write`.
"""

from typing import Any

import numpy as np

from actors._algorithms.paths import state
from actors._algorithms.paths.state import FOUND, PATH, STATUS, UNLIMITED, row_of, vertices_of
from actors._graphs.adjacency import Sides
from actors._graphs.names import MISSING, Names, find, spelling
from actors._jit import inline, prefetch

# With Python's own constants, numba would compile each kernel once more for their values.
FIRST: Any = np.int64(0)
ALL: Any = np.int64(2**62)  # as a budget
_ANY_DEPTH: Any = np.int64(UNLIMITED)
NO_TEXT = -1


@inline
def start(
    names: Names,
    sides: Sides,
    cells: np.ndarray,
    ends: np.ndarray,
    out: np.ndarray,
    source: bytes,
    target: bytes,
) -> None:
    ends[0], ends[1] = _vertex(names, source, out), _vertex(names, target, out)
    state.start(sides, cells, ends, ends[:0], _ANY_DEPTH, len(ends) == 0)


@inline
def _vertex(names: Names, name: bytes, scratch: np.ndarray) -> int:
    if len(name) > len(scratch):
        return MISSING
    for i in range(len(name)):
        scratch[i] = name[i]
    return find(names, scratch[: len(name)])


@inline
def write(names: Names, cells: np.ndarray, out: np.ndarray) -> int:
    """The names of the path, with zeros between them. Returns the bytes written, or NO_TEXT."""
    row, at = row_of(cells, 0), 0
    if row[STATUS] != FOUND:
        return NO_TEXT
    path, text = vertices_of(cells, row[PATH]), names.texts.text
    for vertex in path:  # On a long path, many names are then on their way from memory at once.
        prefetch(text, names.texts.starts[vertex])
    for vertex in path:
        name = spelling(names.texts, vertex)
        if at + len(name) >= len(out):
            return NO_TEXT
        for byte in name:
            if byte == 0:
                return NO_TEXT
            out[np.uint64(at)] = byte
            at += 1
        out[np.uint64(at)] = 0
        at += 1
    return at - 1

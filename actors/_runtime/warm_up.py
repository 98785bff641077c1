"""Compile, or load, every kernel that runs on a stage's loop, where a pause would look like death."""

import fcntl

import numpy as np

from actors._algorithms.paths import search, state
from actors._algorithms.paths.rows import RowWriter
from actors._algorithms.paths.wide import WideLevel
from actors._graphs.adjacency import from_edges, frozen
from actors._graphs.build import build
from actors._graphs.names import texts_of
from actors._graphs.parsed import Parsed, no_vertices
from actors._home import kernels_folder
from actors._logic import searches
from actors._messages import AskBatch
from actors._store.atomic import prepare_folder
from actors._text.packed import pack


def warm_up() -> None:
    """One stage compiles while the others wait, and then finds the cache warm."""
    from_edges(0, no_vertices(), no_vertices())  # numba's own start, which need not be taken in turns
    prepare_folder(kernels_folder())
    with (kernels_folder() / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        _search_once()


def _search_once() -> None:
    graph = build(Parsed(pack(["aa", "ab", "bb"]), kind="words"))
    cells, copy = np.zeros((2, 256), np.uint32)
    marks = search.new_marks(graph.size)
    searches.begin_batch(graph, AskBatch("", None, False), pack(["AA", "bb"]), cells)
    state.copy_checked(graph.sides, frozen(cells), copy, graph.size)

    wide = WideLevel(graph.sides, False, copy, marks, arriving=0)
    wide.extend(frozen(np.ones(1, np.uint32)))
    wide.seal()
    wide.scan(1)
    wide.close()

    while cells[state.SEARCHING_COUNT]:
        search.advance(graph.sides, False, cells, marks, 0, 1)
    RowWriter().write(cells, graph.names.texts, texts_of(b""), graph.size, False)

"""Writing a graph to a file, and mapping it back. No array reaches a kernel unchecked."""

import contextlib
import mmap
import weakref
from collections.abc import Iterable
from itertools import accumulate
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.adjacency import Adjacency
from actors._graphs.graph import GraphData, PartialLadders
from actors._graphs.names import MISSING, Names, Texts
from actors._graphs.parsed import MAX_VERTICES
from actors._graphs.weights import in_range
from actors._report import reporter
from actors._store import arrays as files
from actors._store import rowfile
from actors._store.arrays import Arrays, are_packed, ascends, below, count_where, mapped, require
from actors._store.catalog import drop_orphans
from actors._store.header import LEAST_OF_REPEATS, Damaged, Header, padding, read_header
from actors._store.held import HeldFile

# All other arrays are uint32.
_TYPES = {"text": "u1", "out_weights": "<f8", "in_weights": "<f8"}
_WORTH_MAPPING_AGAIN = 1 << 22  # bytes


def save(graph: GraphData, path: Path, notes: Iterable[str] = (), origin: str = "") -> Header:
    reporter().progress("Writing the graph")
    header, arrays = sealed(graph, notes, origin)
    replaces = path.exists()
    files.write_sealed(path, header, arrays)
    if replaces:
        drop_orphans()
    return header


def sealed(graph: GraphData, notes: Iterable[str] = (), origin: str = "") -> tuple[Header, Arrays]:
    """What the graph's file would hold."""
    arrays = _sections(graph)
    edges = graph.count_edges() if "out_offsets" in arrays else None
    about = dict(sorted(graph.about.items()))
    notes = [*notes, *[LEAST_OF_REPEATS] * graph.least_of_repeats]
    header = Header(graph.kind, graph.directed, graph.size, edges, {}, "", "", notes, origin, about)
    header = header._replace(rows=graph.rows and rowfile.described(graph.rows))
    return files.sealed(header, arrays), arrays


def load(file: Path | HeldFile, digest: str | None = None) -> GraphData:
    file = file if isinstance(file, HeldFile) else HeldFile(file)
    header, arrays = mapped(file, _TYPES | rowfile.types(file.header), digest)
    try:
        graph = _assemble(header, arrays)
    except (KeyError, ValueError):
        raise Damaged(file.name, "its arrays do not fit together") from None
    if header.array_bytes >= _WORTH_MAPPING_AGAIN and file.stays_mapped:
        with contextlib.suppress(OSError, InputError):
            graph.private_copy = _CopyOnWrite(file.path, header, arrays)
    return graph


class _CopyOnWrite:
    """Maps one of a file's arrays again, so that only the pages which are written to take memory."""

    def __init__(self, path: Path, header: Header, arrays: Arrays) -> None:
        self._file = path.open("rb")  # kept, since a new import may take the name
        weakref.finalize(self, self._file.close)
        if read_header(self._file, path) != header:
            raise Damaged(path, "it was replaced")
        sizes = [size + padding(size) for size in header.sections.values()]
        self._places = list(zip(arrays.values(), accumulate(sizes, initial=self._file.tell()), strict=False))

    def __call__(self, array: np.ndarray) -> np.ndarray:
        at = next((at for held, at in self._places if held is array), None)
        if at is None or not len(array):
            return array.copy()
        before = at % mmap.ALLOCATIONGRANULARITY
        memory = mmap.mmap(
            self._file.fileno(), before + array.nbytes, access=mmap.ACCESS_COPY, offset=at - before
        )
        return np.frombuffer(memory, array.dtype, len(array), before)


def _sections(graph: GraphData) -> Arrays:
    names = graph.names
    arrays = {
        "text": names.texts.text,
        "starts": names.texts.starts,
        "exact": names.exact,
        "loose": names.loose,
        "alias_targets": names.alias_targets,
        "undefined": graph.undefined,
    }
    if not isinstance(graph, PartialLadders):
        for i, side in enumerate(["out", "in"] if graph.directed else ["out"]):
            arrays[f"{side}_offsets"], arrays[f"{side}_targets"] = graph.sides[i]
            if graph.weights is not None:
                arrays[f"{side}_weights"] = graph.weights[i]
    return arrays | (rowfile.sections(graph.rows) if graph.rows else {})


def _assemble(header: Header, arrays: Arrays) -> GraphData:
    size = header.vertices
    text, starts = arrays["text"], arrays["starts"]
    names = Names(Texts(text, starts), arrays["exact"], arrays["loose"], arrays["alias_targets"])
    require(0 <= size == names.vertex_count <= MAX_VERTICES and are_packed(text, starts))
    require(below(names.alias_targets, size) and below(arrays["undefined"], size))
    for table in (names.exact, names.loose):
        free = count_where(table, lambda part: part == MISSING)
        require(free > 0 and len(table).bit_count() == 1)
        require(count_where(table, lambda part: part >= len(starts) - 1) == free)
    if header.edges is None:
        require(header.kind == "words" and not len(names.alias_targets) and header.version == 1)
        return PartialLadders(names)
    forward = _adjacency(arrays, "out", size)
    backward = _adjacency(arrays, "in", size) if header.directed else forward
    weights = None
    if header.weighted:
        out_weights = _weights(arrays, "out")
        weights = out_weights, _weights(arrays, "in") if header.directed else out_weights
    facts = header.kind, header.directed, arrays["undefined"], weights, header.about
    graph = GraphData(names, (forward, backward), *facts, rowfile.assembled(header, arrays))
    graph.least_of_repeats = LEAST_OF_REPEATS in header.notes
    return graph


def _adjacency(arrays: Arrays, side: str, size: int) -> Adjacency:
    offsets, targets = arrays[f"{side}_offsets"], arrays[f"{side}_targets"]
    require(len(offsets) == size + 1 and ascends(offsets, len(targets)) and below(targets, size))
    return Adjacency(offsets, targets)


def _weights(arrays: Arrays, side: str) -> np.ndarray:
    weights = arrays[f"{side}_weights"]
    require(len(weights) == len(arrays[f"{side}_targets"]) and in_range(weights))
    return weights

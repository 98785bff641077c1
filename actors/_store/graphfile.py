"""Writing a graph to a file, and mapping it back. No array reaches a kernel unchecked."""

import hashlib
import mmap
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
import xxhash

from actors._errors import InputError
from actors._graphs.adjacency import Adjacency
from actors._graphs.graph import GraphData, PartialLadders
from actors._graphs.names import MISSING, Names, Texts
from actors._graphs.parsed import MAX_VERTICES
from actors._graphs.weights import in_range
from actors._report import reporter
from actors._store.atomic import prepare_folder, replacing
from actors._store.header import Damaged, Header, padding, read_header
from actors._text.packed import TERMINATOR

_TYPES = {"text": "u1", "out_weights": "<f8", "in_weights": "<f8"}  # all other arrays are uint32


def save(graph: GraphData, path: Path, notes: Iterable[str] = (), origin: str = "") -> Header:
    reporter().progress("Writing the graph")
    arrays = _sections(graph)
    edges = graph.count_edges() if "out_offsets" in arrays else None
    sizes = {name: array.nbytes for name, array in arrays.items()}
    about = dict(sorted(graph.about.items()))
    header = Header(graph.kind, graph.directed, graph.size, edges, sizes, "", "", list(notes), origin, about)
    header = header._replace(
        digest=_hashed(hashlib.sha256(), header, arrays), checksum=_hashed(xxhash.xxh3_64(), header, arrays)
    )
    prepare_folder(path.parent)
    with replacing(path) as file:
        file.write(header.encode())
        for array in arrays.values():
            file.write(array.data)
            file.write(bytes(padding(array.nbytes)))
    return header


def load(path: Path, digest: str | None = None) -> GraphData:
    """Map the graph at `path`, so that all processes on a host share one copy of it."""
    try:
        with path.open("rb") as file:
            header = read_header(file, path)
            at = file.tell()
            mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if digest not in (None, header.digest):
        raise InputError(f"{path} was replaced while it was being opened; try again")
    if at + sum(size + padding(size) for size in header.sections.values()) != len(mapped):
        raise Damaged(path, "its length is wrong")
    arrays = {}
    for name, size in header.sections.items():
        dtype = np.dtype(_TYPES.get(name, "<u4"))
        arrays[name] = np.frombuffer(mapped, dtype, size // dtype.itemsize, at)
        at += size + padding(size)
    if padding(at) or _hashed(xxhash.xxh3_64(), header, arrays) != header.checksum:
        raise Damaged(path, "it fails its checksum")
    try:
        return _assemble(header, arrays)
    except (KeyError, ValueError):
        raise Damaged(path, "its arrays do not fit together") from None


def _sections(graph: GraphData) -> dict[str, np.ndarray]:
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
    return arrays


def _hashed(hasher: Any, header: Header, arrays: dict[str, np.ndarray]) -> str:
    hasher.update(header.described())
    for array in arrays.values():
        hasher.update(array.data)
    return hasher.hexdigest()


def _assemble(header: Header, arrays: dict[str, np.ndarray]) -> GraphData:
    size = header.vertices
    text, starts = arrays["text"], arrays["starts"]
    names = Names(Texts(text, starts), arrays["exact"], arrays["loose"], arrays["alias_targets"])
    _require(0 <= size == names.vertex_count <= MAX_VERTICES and _ascends(starts, len(text)))
    _require(np.count_nonzero(text == TERMINATOR) == len(starts) - 1)
    _require((starts[1:] > starts[:-1]).all() and (text[starts[1:] - 1] == TERMINATOR).all())
    _require(_below(names.alias_targets, size) and _below(arrays["undefined"], size))
    for table in (names.exact, names.loose):
        free = np.count_nonzero(table == MISSING)
        _require(free > 0 and len(table).bit_count() == 1)
        _require(np.count_nonzero(table >= len(starts) - 1) == free)
    if header.edges is None:
        _require(header.kind == "words" and not len(names.alias_targets) and header.version == 1)
        return PartialLadders(names)
    forward = _adjacency(arrays, "out", size)
    backward = _adjacency(arrays, "in", size) if header.directed else forward
    weights = None
    if header.weighted:
        out_weights = _weights(arrays, "out")
        weights = out_weights, _weights(arrays, "in") if header.directed else out_weights
    return GraphData(
        names, (forward, backward), header.kind, header.directed, arrays["undefined"], weights, header.about
    )


def _adjacency(arrays: dict[str, np.ndarray], side: str, size: int) -> Adjacency:
    offsets, targets = arrays[f"{side}_offsets"], arrays[f"{side}_targets"]
    _require(len(offsets) == size + 1 and _ascends(offsets, len(targets)) and _below(targets, size))
    return Adjacency(offsets, targets)


def _weights(arrays: dict[str, np.ndarray], side: str) -> np.ndarray:
    weights = arrays[f"{side}_weights"]
    _require(len(weights) == len(arrays[f"{side}_targets"]) and in_range(weights))
    return weights


def _ascends(offsets: np.ndarray, last: int) -> bool:
    return offsets[0] == 0 and offsets[-1] == last and bool((offsets[1:] >= offsets[:-1]).all())


def _below(vertices: np.ndarray, size: int) -> bool:
    return not len(vertices) or vertices.max() < size


def _require(condition: object) -> None:
    if not condition:
        raise ValueError

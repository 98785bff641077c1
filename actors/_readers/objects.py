"""Graphs that are already in memory. NetworkX and SciPy are recognised without being imported."""

from array import array
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.documents import pack_checked
from actors._readers.numbered import numbered_names


def from_object(obj: Any, *, undirected: bool) -> Parsed:
    """Read a NetworkX graph, a SciPy sparse matrix, or an iterable of pairs. Names are `str(node)`."""
    if all(hasattr(obj, name) for name in ("is_directed", "nodes", "edges")):
        parsed = _from_pairs(obj.edges(), obj.nodes, "the NetworkX graph")
        parsed.directed = bool(obj.is_directed())
    elif hasattr(obj, "tocoo"):
        parsed = _from_matrix(obj)
    elif hasattr(obj, "itertuples"):  # Iterating over a data frame would give its column names.
        parsed = _from_pairs(obj.itertuples(index=False), (), "the data frame")
    elif isinstance(obj, Iterable) and not isinstance(obj, str | bytes | Mapping):
        parsed = _from_pairs(obj, (), "the pairs")
    else:
        raise InputError(
            f"cannot make a graph from a {type(obj).__name__}; "
            "give a NetworkX graph, a SciPy sparse matrix, or an iterable of (from, to) pairs"
        )
    parsed.directed = parsed.directed and not undirected
    return parsed


def _from_matrix(matrix: Any) -> Parsed:
    size = matrix.shape[0]
    if tuple(matrix.shape) != (size, size) or not size:
        raise InputError(f"a graph needs a square matrix with rows, and this one has shape {matrix.shape}")
    check_size("the matrix", size, matrix.nnz)
    entries = matrix.tocoo()
    present = entries.data != 0
    sources, targets = (ends[present].astype(np.uint32) for ends in (entries.row, entries.col))
    return Parsed(numbered_names(size, first=0), sources, targets)


def _from_pairs(pairs: Iterable[Any], nodes: Iterable[Any], source: str) -> Parsed:
    vertices = {node: number for number, node in enumerate(nodes)}
    ends = array("I")
    longer = False
    for index, pair in enumerate(pairs):
        try:
            one, other, *rest = [] if isinstance(pair, str | bytes | Mapping) else list(pair)
            ends.append(vertices.setdefault(one, len(vertices)))
            ends.append(vertices.setdefault(other, len(vertices)))
        except (TypeError, ValueError):
            raise InputError(f"{source}: item {index}, {pair!r:.60}, is not a pair of names") from None
        longer = longer or bool(rest)
    if not vertices:
        raise InputError(f"{source}: there are no vertices")
    check_size(source, len(vertices), len(ends) // 2)
    numbers = np.frombuffer(ends, np.uint32)
    notes = ["Items after the first two of each pair were ignored."] if longer else []
    names = pack_checked(_names(vertices, source), source)
    return Parsed(names, numbers[0::2].copy(), numbers[1::2].copy(), notes=notes)


def _names(nodes: Iterable[Any], source: str) -> Iterable[str]:
    named: dict[str, Any] = {}
    for node in nodes:
        name = str(node)
        if not name:
            raise InputError(f"{source}: a vertex has an empty name")
        if name in named:
            raise InputError(
                f"{source}: {named[name]!r} and {node!r} would both be named {name!r}; relabel one of them"
            )
        named[name] = node
    return named

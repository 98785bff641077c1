"""Graphs that are already in memory. Their libraries are recognised without being imported."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers import object_arrays, object_graphs, object_pairs
from actors._readers.detect import settle
from actors._readers.tables.frames import from_frame, is_frame
from actors._text.options import ReadOptions

_OF_FILES = ("encoding", "separator", "header", "sheet", "add_drop", "stop_words", "lemmas")
_FORMATS = (None, "edges", "matrix")  # They settle what the shape of an array leaves open.
_PLAIN = ReadOptions()


def from_object(obj: Any, options: ReadOptions = _PLAIN) -> Parsed:
    """Read a graph of another library, a data frame, an array, a dict of neighbours or pairs."""
    options.check()
    given = [name for name in _OF_FILES if getattr(options, name) != getattr(_PLAIN, name)]
    if options.format not in _FORMATS:
        given.append(f"format={options.format!r}")
    if given:
        raise InputError(f"these options apply only to files: {', '.join(given)}")
    return settle(_read(obj, options), options, "the graph")


def _read(obj: Any, options: ReadOptions) -> Parsed:
    if is_frame(obj):
        return from_frame(obj, options)
    if options.columns:
        raise InputError("columns applies only to files and data frames")
    if _has(obj, "tocoo"):
        return object_arrays.from_sparse(obj, options)
    if _has(obj, "__array__") and np.ndim(obj) == 2:
        return object_arrays.from_array(obj, options)
    if options.format == "matrix":
        return object_arrays.from_rows(obj, options)
    if _has(obj, "is_directed", "nodes", "edges"):
        return object_graphs.from_networkx(obj, options)
    if type(obj).__module__.startswith("networkx") and "Edge" in type(obj).__name__:
        return object_graphs.from_edge_view(obj, options)
    if _has(obj, "get_edgelist", "vs", "es"):
        return object_graphs.from_igraph(obj, options)
    if _has(obj, "weighted_edge_list", "node_indices"):
        return object_graphs.from_rustworkx(obj, options)
    if isinstance(obj, Mapping):
        return object_pairs.from_neighbours(obj, options)
    if isinstance(obj, Iterable) and not isinstance(obj, str | bytes) and getattr(obj, "ndim", None) != 0:
        if not options.format:
            object_arrays.refuse_array_in_lists(obj)
        return object_pairs.from_pairs(obj, options)
    raise InputError(
        f"cannot make a graph from a {type(obj).__name__}; give a graph of NetworkX, igraph or rustworkx, "
        "a data frame, a matrix, a dict of neighbours, or an iterable of (from, to) pairs"
    )


def _has(obj: Any, *names: str) -> bool:
    return all(hasattr(obj, name) for name in names)

"""Graphs that are already in memory. Their libraries are recognised without being imported."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.detect import settle
from actors._readers.objects import arrays, graphs, pairs
from actors._readers.tables.frames import from_frame, is_frame
from actors._text.options import ReadOptions

_OF_FILES = ("encoding", "separator", "header", "sheet", "stop_words", "lemmas")
_FORMATS = (None, "edges", "matrix", "words")  # They settle what the shape of an object leaves open.
_PLAIN = ReadOptions()


def from_object(obj: Any, options: ReadOptions = _PLAIN) -> Parsed:
    """Read a graph of another library, a data frame, an array, a dict of neighbours or pairs."""
    options.check()
    given = [name for name in options.as_json() if name in _OF_FILES]
    if options.format not in _FORMATS:
        given.append(f"format={options.format!r}")
    if given:
        raise InputError(f"these options apply only to files: {', '.join(given)}")
    settled = settle(parsed := _read(obj, options), options, "the graph")
    settled.node = parsed.node
    return settled


def _read(obj: Any, options: ReadOptions) -> Parsed:
    if options.format == "words":
        from actors._readers.words.lists import from_words

        return from_words(obj, options)
    if is_frame(obj):
        return from_frame(obj, options)
    if options.columns:
        raise InputError("columns applies only to files and data frames")
    if _has(obj, "tocoo"):
        return arrays.from_sparse(obj, options)
    if _has(obj, "__array__") and np.ndim(obj) == 2:
        return arrays.from_array(obj, options)
    if options.format == "matrix":
        return arrays.from_rows(obj, options)
    if _has(obj, "is_directed", "nodes", "edges"):
        return graphs.from_networkx(obj, options)
    if type(obj).__module__.startswith("networkx") and "Edge" in type(obj).__name__:
        return graphs.from_edge_view(obj, options)
    if _has(obj, "get_edgelist", "vs", "es"):
        return graphs.from_igraph(obj, options)
    if _has(obj, "weighted_edge_list", "node_indices"):
        return graphs.from_rustworkx(obj, options)
    if isinstance(obj, Mapping):
        return pairs.from_neighbours(obj, options)
    if isinstance(obj, Iterable) and not isinstance(obj, str | bytes) and getattr(obj, "ndim", None) != 0:
        if not options.format:
            arrays.refuse_array_in_lists(obj)
        return pairs.from_pairs(obj, options)
    raise InputError(
        f"cannot make a graph from a {type(obj).__name__}; give a graph of NetworkX, igraph or rustworkx, "
        "a data frame, a matrix, a dict of neighbours, or an iterable of (from, to) pairs"
    )


def _has(obj: Any, *names: str) -> bool:
    return all(hasattr(obj, name) for name in names)

"""The alphabetical order of a large graph's names, kept beside it. docs/store.md specifies the file."""

import contextlib

from actors._errors import InputError
from actors._graphs.graph import GraphData
from actors._graphs.prefixes import Prefixes, prefixes_of
from actors._store import arrays, catalog
from actors._store.header import Header

_WORTH_KEEPING = 100_000  # names
_ABOUT = {"version": "1"}


def prefixes_for(graph: GraphData, digest: str) -> Prefixes:
    """Read from the file if there is a sound one; else worked out, and kept if that is possible."""
    count, about = len(graph.names.texts.starts) - 1, {"graph": digest, **_ABOUT}
    for path in catalog.companions(digest, catalog.NAMES):
        with contextlib.suppress(InputError, KeyError):
            header, held = arrays.mapped(path, {})
            order, scores = held["order"], held["scores"]
            if header.about == about and len(order) == len(scores) == count and arrays.below(order, count):
                return Prefixes(graph.names, order, scores)
    prefixes = prefixes_of(graph)
    if count >= _WORTH_KEEPING:
        header = Header("names", graph.directed, graph.size, None, {}, "", "", [], "", about)
        with contextlib.suppress(InputError):
            path = catalog.companion_path(digest, catalog.NAMES)
            arrays.write(path, header, {"order": prefixes.order, "scores": prefixes.scores})
    return prefixes

"""An index as the arrays of a file, and back. docs/index.md specifies the format."""

from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.graph import GraphData, Index
from actors._graphs.hierarchy import MIDDLE, SHORTCUT, TO_END, TO_START, ArcRows, Hierarchy
from actors._graphs.hubs import HubLists
from actors._report import reporter
from actors._store import arrays, indexes
from actors._store.arrays import Arrays, ascends, below, require
from actors._store.header import Damaged, Header

_TYPES = {"offsets": "<i8", "steps": "<f4", "lengths": "<f8", "weights": "<f8"}


def sections(graph: GraphData, digest: str, index: Index) -> tuple[Header, Arrays]:
    """A sealed header and its arrays, for the graph with this digest."""
    if isinstance(index, Hierarchy):
        method, named = "hierarchy", index._asdict()
        named |= named.pop("up")._asdict()
        named["starts"] = named.pop("offsets")
    else:
        method, named = "hubs", index._asdict()
        named["steps" if index.distances.dtype == np.float32 else "lengths"] = named.pop("distances")
    about = {"graph": digest, "version": indexes.VERSIONS[method]}
    header = Header(indexes.KIND, graph.directed, graph.size, None, {}, "", "", [], "", about)
    return arrays.sealed(header, named), named


def load(graph: GraphData, path: Path, digest: str) -> Index | None:
    """None if the file has gone or has another digest, or is damaged; then it is dropped, with a note."""
    try:
        header, named = arrays.mapped(path, _TYPES, digest)
        return (_hierarchy if indexes.method_of(header) == "hierarchy" else _hub_lists)(graph, named)
    except Damaged as damage:
        reporter().note(indexes.drop(path, damage.cause))
    except InputError:
        pass
    except (KeyError, ValueError):
        reporter().note(indexes.drop(path, "its arrays do not fit together"))
    return None


def _hierarchy(graph: GraphData, named: Arrays) -> Hierarchy:
    up = ArcRows(named["starts"], named["heads"], named["weights"], named["ways"])
    ranks, vertices, shortcuts = named["ranks"], named["vertices"], named["shortcuts"].reshape(-1, SHORTCUT)
    require(len(ranks) == len(vertices) == graph.size > 0 and below(vertices, graph.size))
    require(np.array_equal(ranks[vertices], np.arange(graph.size, dtype=np.uint32)))
    require(len(up.offsets) - 1 in (graph.size, 2 * graph.size) and ascends(up.offsets, len(up.heads)))
    require(len(up.heads) == len(up.weights) == len(up.ways) and below(up.heads, graph.size))
    require(up.weights.min(initial=0) >= 0 and up.weights.max(initial=0) < np.inf)
    degrees = np.diff(up.offsets).reshape(-1, graph.size)
    tails = np.repeat(np.tile(np.arange(graph.size, dtype=np.uint32), len(degrees)), degrees.ravel())
    require((up.heads > tails).all() and len(shortcuts) and below(shortcuts[:, MIDDLE], graph.size))
    # A shortcut that stands for itself is noticed where it is followed.
    require(all(below(ways, 2 * len(shortcuts)) for ways in (up.ways, *shortcuts.T[[TO_START, TO_END]])))
    return Hierarchy(ranks, vertices, up, named["shortcuts"])


def _hub_lists(graph: GraphData, named: Arrays) -> HubLists:
    distances = named["steps" if "steps" in named else "lengths"]
    lists = HubLists._make([*(named[name] for name in HubLists._fields[:-1]), distances])
    entries = len(distances)
    require(len(lists.offsets) == graph.size * (2 if graph.directed else 1) + 1)
    require(ascends(lists.offsets, entries) and all(len(column) == entries > 0 for column in lists[1:]))
    require(below(lists.hubs, graph.size) and below(lists.vertices, graph.size))
    require(below(lists.nodes, entries))  # A rise is checked where it is followed.
    require(distances.min() >= 0 and distances.max() < np.inf)
    return lists

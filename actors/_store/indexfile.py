"""Distance labels as the arrays of a file, and back. docs/index.md specifies the format."""

from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.distance_labels import Labels
from actors._graphs.graph import GraphData
from actors._report import reporter
from actors._store import arrays, indexes
from actors._store.arrays import Arrays, ascends, below, require
from actors._store.header import Damaged, Header

_TYPES = {"offsets": "<i8", "steps": "<f4", "lengths": "<f8"}


def sections(graph: GraphData, digest: str, labels: Labels) -> tuple[Header, Arrays]:
    """A sealed header and its arrays, for the graph with this digest."""
    named = labels._asdict()
    named["steps" if labels.distances.dtype == np.float32 else "lengths"] = named.pop("distances")
    about = {"graph": digest, "version": indexes.VERSION}
    header = Header(indexes.KIND, graph.directed, graph.size, None, {}, "", "", [], "", about)
    return arrays.sealed(header, named), named


def load(graph: GraphData, path: Path, digest: str) -> Labels | None:
    """None if the file has gone or has another digest, or is damaged; then it is dropped, with a note."""
    try:
        return _assemble(graph, arrays.mapped(path, _TYPES, digest)[1])
    except Damaged as damage:
        reporter().note(indexes.drop(path, damage.cause))
    except InputError:
        pass
    except (KeyError, ValueError):
        reporter().note(indexes.drop(path, "its arrays do not fit together"))
    return None


def _assemble(graph: GraphData, named: Arrays) -> Labels:
    distances = named["steps" if "steps" in named else "lengths"]
    labels = Labels._make([*(named[name] for name in Labels._fields[:-1]), distances])
    entries = len(distances)
    require(len(labels.offsets) == graph.size * (2 if graph.directed else 1) + 1)
    require(ascends(labels.offsets, entries) and all(len(column) == entries > 0 for column in labels[1:]))
    require(below(labels.hubs, graph.size) and below(labels.vertices, graph.size))
    require(below(labels.nodes, entries))  # A rise is checked where it is followed.
    require(distances.min() >= 0 and distances.max() < np.inf)
    return labels

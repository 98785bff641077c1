"""A graph without some vertices and edges, for the questions that are no search between two ends.

An avoided vertex keeps its number, but all its edges are closed.
"""

import weakref
from typing import NamedTuple

import numpy as np

from actors._graphs.closing import edges_at
from actors._graphs.graph import GraphData
from actors._messages import Constraints

_NONE = np.empty(0, np.uint32)
_latest: "weakref.WeakKeyDictionary[GraphData, tuple[tuple[bytes, bytes], Rest]]" = (
    weakref.WeakKeyDictionary()
)


class Rest(NamedTuple):
    graph: GraphData
    avoided: np.ndarray
    closed: np.ndarray  # a tail and a head in each row, each once; if undirected, both ways round

    def vertices(self) -> np.ndarray:
        return np.delete(np.arange(self.graph.size, dtype=np.uint32), self.avoided)


def avoiding(graph: GraphData, constraints: Constraints) -> Rest:
    """The names in `constraints` must be resolved. The latest is kept, since a question has many tasks."""
    key = constraints.avoided, constraints.closed
    if not any(key):
        return Rest(graph, _NONE, _NONE.reshape(0, 2))
    known = _latest.get(graph)
    if not known or known[0] != key:
        known = _latest[graph] = key, _without(graph, *(np.frombuffer(part, np.uint32) for part in key))
    return known[1]


def _without(graph: GraphData, avoided: np.ndarray, ends: np.ndarray) -> Rest:
    if max(avoided.max(initial=0), ends.max(initial=0)) >= graph.size:
        raise ValueError("what is to be avoided is not in the graph")
    out, into = (edges_at(adjacency, avoided)[0] for adjacency in graph.adjacency())
    given = ends.reshape(-1, 2)
    edges = np.concatenate([out, into[:, ::-1], given, given[: 0 if graph.directed else None, ::-1]])
    closed = np.unique(np.ascontiguousarray(edges).view(np.uint64)).view(np.uint32).reshape(-1, 2)
    return Rest(graph.without(closed.tobytes()), avoided, closed)

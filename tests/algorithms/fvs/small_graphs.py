"""Seeded small digraphs, and plain references that share nothing with the solvers."""

import math
import threading
from functools import cache

import networkx as nx
import numpy as np

from actors._algorithms.fvs.clock import Clock
from actors._algorithms.fvs.graph.digraph import split
from actors._graphs.adjacency import edge_sources, from_edges

FOREVER = Clock(math.inf, threading.Event())
EXPIRED = Clock(0, threading.Event())


def random_graph(seed, sizes=(4, 12), loops=False):
    """Sparse or dense, with anything from no two-way edges to nothing else."""
    rng = np.random.default_rng(seed)
    size = int(rng.integers(*sizes))
    two_way = rng.choice([0, 0.3, 0.7, 0.9, 1])
    graph = nx.empty_graph(size, nx.DiGraph)
    for source, target in rng.integers(size, size=(int(size * rng.uniform(1, 4.5)), 2)).tolist():
        if source != target or loops:
            graph.add_edge(source, target)
            if rng.random() < two_way:
                graph.add_edge(target, source)
    return graph


def with_costs(graph, seed):
    """Costs of a few kinds, with ties. Some vertices are protected, but never a whole cycle."""
    rng = np.random.default_rng([seed, 1])
    choices = [[1, 2], [1, 1, 1, 3], [1, 2, 3, 5, 40], [1], [10**9, 10**9 + 1, 3 * 10**9]][seed % 5]
    protected = []
    for vertex in graph:
        graph.nodes[vertex]["cost"] = int(rng.choice(choices))
        if rng.random() < seed % 3 / 5 and nx.is_directed_acyclic_graph(graph.subgraph([*protected, vertex])):
            protected.append(vertex)
            graph.nodes[vertex]["cost"] = math.inf
    return graph


def costs(graph):
    return np.array([graph.nodes[vertex].get("cost", 1) for vertex in range(len(graph))], float)


def cost(graph, vertices):
    return sum(graph.nodes[vertex].get("cost", 1) for vertex in vertices)


def adjacencies(graph):
    sources, targets = np.array(graph.edges, np.uint32).reshape(-1, 2).T.copy()
    return from_edges(len(graph), sources, targets)


def digraph(graph):
    return split(*adjacencies(graph), costs(graph))[0]


def plain(graph):
    """A solver's graph as a NetworkX one."""
    copy = nx.empty_graph(len(graph.mutual.offsets) - 1, nx.DiGraph)
    nx.set_node_attributes(copy, dict(enumerate(graph.costs.tolist())), "cost")
    for rows in (graph.mutual, graph.forward):
        copy.add_edges_from(zip(edge_sources(rows).tolist(), rows.targets.tolist(), strict=True))
    return copy


def mask(graph, vertices):
    return np.isin(np.arange(len(graph)), list(vertices))


def members(taken):
    return set(np.flatnonzero(taken).tolist())


def is_valid(graph, vertices):
    return cost(graph, vertices) < math.inf and nx.is_directed_acyclic_graph(
        nx.restricted_view(graph, vertices, [])
    )


def is_minimal(graph, vertices):
    kept = graph.subgraph(set(graph) - set(vertices)).copy()

    def closes_a_cycle(vertex):
        layers = nx.bfs_layers(kept, [other for other in graph.succ[vertex] if other in kept])
        return graph.has_edge(vertex, vertex) or any(graph.has_edge(u, vertex) for us in layers for u in us)

    return nx.is_directed_acyclic_graph(kept) and all(map(closes_a_cycle, vertices))


def valid_sets(graph):
    """Every valid set, by brute force: a subset is acyclic if it has a source, and is acyclic without it."""
    size = len(graph)
    before = [sum(1 << other for other in graph.pred[vertex]) for vertex in range(size)]

    @cache
    def acyclic(kept):
        source = next((v for v in range(size) if kept >> v & 1 and not before[v] & kept), None)
        return kept == 0 or (source is not None and acyclic(kept ^ 1 << source))

    always = sum(1 << vertex for vertex in graph if cost(graph, [vertex]) == math.inf)
    kept_sets = (kept for kept in range(1 << size) if kept & always == always and acyclic(kept))
    return [{v for v in range(size) if not kept >> v & 1} for kept in kept_sets]


def optimum(graph):
    return min(cost(graph, vertices) for vertices in valid_sets(graph))

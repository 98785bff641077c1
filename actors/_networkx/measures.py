"""NetworkX's functions that need the distances from many nodes."""

import math
from collections.abc import Iterable
from typing import Any

import networkx as nx

import actors
from actors._networkx.components import is_strongly_connected
from actors._networkx.converted import Converted, Node, Unusual, Weight

_METHODS = None, "dijkstra", "bellman-ford", "floyd-warshall", "floyd-warshall-numpy"


def eccentricity(G: Converted, v: Any, sp: Any, weight: Weight) -> Any:
    if sp is not None:
        raise Unusual
    G.graph(weight)
    nodes, others = list(G.given.nbunch_iter(v)), len(G.given) - 1
    columns = (v is not None or is_strongly_connected(G)) and _measures(G, nodes, weight)
    if not columns or any(reached < others for reached in columns["reached"]):
        what = "digraph is not strongly" if G.given.is_directed() else "graph is not"
        raise nx.NetworkXError(f"Found infinite path length because the {what} connected")
    found = dict(zip(nodes, G.lengths(columns["eccentricity"], weight), strict=True))
    return found[v] if v in G.given else found


def diameter(G: Converted, e: Any, usebounds: bool, weight: Weight) -> float:
    return max(_eccentricities(G, e, usebounds, weight).values())


def radius(G: Converted, e: Any, usebounds: bool, weight: Weight) -> float:
    return min(_eccentricities(G, e, usebounds, weight).values())


def center(G: Converted, e: Any, usebounds: bool, weight: Weight) -> list[Node]:
    if weight is None and G.given.number_of_edges() < len(G.given):  # NetworkX is quick on a tree.
        raise Unusual
    return _at(min, _eccentricities(G, e, usebounds, weight))


def periphery(G: Converted, e: Any, usebounds: bool, weight: Weight) -> list[Node]:
    return _at(max, _eccentricities(G, e, usebounds, weight))


def closeness_centrality(G: Converted, u: Node, distance: Weight, wf_improved: bool) -> Any:
    nodes = list(G.given) if u is None else [u]
    columns, found = _measures(G, nodes, distance, reverse=True), {}
    for node, reached, total in zip(nodes, columns["reached"], _totals(G, columns, distance), strict=True):
        found[node] = reached / total * (reached / (len(G.given) - 1) if wf_improved else 1) if total else 0.0
    return found if u is None else found[u]


def harmonic_centrality(G: Converted, nbunch: Any, distance: Weight, sources: Any) -> dict[Node, float]:
    if sources is not None:
        raise NotImplementedError("distances from only some sources need NetworkX")
    G.graph(distance, reverse=True)
    nodes = list(G.given.nbunch_iter(nbunch))
    return dict(zip(nodes, _measures(G, nodes, distance, reverse=True)["harmonic"], strict=True))


def average_shortest_path_length(G: Converted, weight: Weight, method: str | None) -> float:
    size = len(G.given)
    if size < 2 or method not in (*_METHODS, "unweighted"):
        raise Unusual
    if (total := _total(G, None if method == "unweighted" else weight)) == math.inf:
        raise nx.NetworkXError(f"Graph is not {'strongly ' * G.given.is_directed()}connected.")
    return total / (size * (size - 1))


def wiener_index(G: Converted, weight: Weight) -> float:
    total = _total(G, weight)
    return total if G.given.is_directed() else total / 2


def global_efficiency(G: Converted) -> float:
    if (size := len(G.given)) < 2:
        raise Unusual
    return math.fsum(actors.measures(G.graph())["harmonic"]) / (size * (size - 1))


def _measures(G: Converted, nodes: list[Node], weight: Weight, reverse: bool = False) -> dict[str, list[Any]]:
    return actors.measures(G.graph(weight, reverse), list(map(G.name, nodes)))


def _totals(G: Converted, columns: dict[str, list[Any]], weight: Weight) -> Iterable[float]:
    """Each vertex's sum of distances. That of integers is an integer."""
    totals = (
        (mean or 0) * count for mean, count in zip(columns["mean_distance"], columns["reached"], strict=True)
    )
    return totals if G.has_floats(weight) else map(round, totals)


def _total(G: Converted, weight: Weight) -> float:
    graph = G.graph(weight)
    return sum(_totals(G, actors.measures(graph), weight)) if is_strongly_connected(G) else math.inf


def _eccentricities(G: Converted, given: Any, usebounds: bool, weight: Weight) -> dict[Node, float]:
    """With `usebounds`, NetworkX needs only a few searches."""
    if given is not None or (usebounds is True and not G.given.is_directed()):
        raise Unusual
    return eccentricity(G, None, None, weight)


def _at(extreme: Any, values: dict[Node, float]) -> list[Node]:
    wanted = extreme(values.values())
    return [node for node, value in values.items() if value == wanted]

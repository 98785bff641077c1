"""NetworkX's functions for components, and for what a node reaches."""

import graphlib
from collections.abc import Iterator
from typing import Any

import actors
from actors._networkx.converted import Converted, Node


def connected_components(G: Converted) -> Iterator[set[Node]]:
    """In the order of their first nodes."""
    found = sorted(actors.components(G.graph()), key=lambda names: min(map(int, names)))
    return (set(G.nodes(names)) for names in found)


def number_connected_components(G: Converted) -> int:
    return len(actors.components(G.graph()))


def is_connected(G: Converted) -> bool:
    return _reaches_all(G, "both")


def node_connected_component(G: Converted, n: Node) -> set[Node]:
    return _reached(G, n, "both")


weakly_connected_components = connected_components
number_weakly_connected_components = number_connected_components
is_weakly_connected = is_connected


def strongly_connected_components(G: Converted) -> Iterator[set[Node]]:
    """Each comes after all that it leads to, as in NetworkX, where callers rely on that."""
    found = [set(G.nodes(names)) for names in actors.components(G.graph(), strong=True)]
    place = {node: at for at, nodes in enumerate(found) for node in nodes}
    rows = dict(G.given.adjacency())
    led_to = {
        at: {place[head] for node in nodes for head in rows[node]} - {at} for at, nodes in enumerate(found)
    }
    return (found[at] for at in graphlib.TopologicalSorter(led_to).static_order())


def number_strongly_connected_components(G: Converted) -> int:
    return len(actors.components(G.graph(), strong=True))


def is_strongly_connected(G: Converted) -> bool:
    return _reaches_all(G, "out") and (not G.given.is_directed() or _reaches_all(G, "in"))


def ancestors(G: Converted, source: Node) -> set[Node]:
    return _reached(G, source, "in") - {source}


def descendants(G: Converted, source: Node) -> set[Node]:
    return _reached(G, source, "out") - {source}


def _reached(G: Converted, node: Node, direction: Any) -> set[Node]:
    return set(G.nodes(actors.within(G.graph(), G.name(node), direction=direction)))


def _reaches_all(G: Converted, direction: Any) -> bool:
    return len(actors.within(G.graph(), "0", direction=direction)) == len(G.given)

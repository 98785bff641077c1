"""The graphs of NetworkX, igraph and rustworkx."""

from collections.abc import Iterable
from itertools import repeat
from typing import Any

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.common.directions import add_reverses
from actors._readers.objects.pairs import attributes_of, from_edges
from actors._text.options import ReadOptions


def from_networkx(graph: Any, options: ReadOptions) -> Parsed:
    parsed = from_edges(graph.edges(data=True), graph.nodes, "the NetworkX graph", options)
    return _with_direction(parsed, graph.is_directed(), options)


def from_edge_view(view: Any, options: ReadOptions) -> Parsed:
    """`G.edges`, or what calling it gives. Only its class tells whether the graph is directed."""
    kind = type(view).__name__
    has_keys = getattr(view, "keys", None) is True
    edges = (
        (edge[0], edge[1], attributes_of(edge[-1] if len(edge) > 2 + has_keys else None))
        for edge in (view if "Data" in kind else view(data=True))
    )
    parsed = from_edges(edges, (), "the NetworkX edges", options)
    return _with_direction(parsed, kind.startswith(("Out", "In")), options)


def from_igraph(graph: Any, options: ReadOptions) -> Parsed:
    """Vertices go by their attribute `name`, as in igraph, or else by their index."""
    names = graph.vs["name"] if "name" in graph.vs.attributes() else range(graph.vcount())
    if len(set(map(str, names))) < len(names) or None in names:
        raise InputError("the igraph graph: some vertices share a name or lack one; name each, or none")
    keys = graph.es.attributes()
    values: Iterable[Any] = zip(*(graph.es[key] for key in keys), strict=True) if keys else repeat(())
    edges = (
        (names[one], names[other], dict(zip(keys, row, strict=True)))
        for (one, other), row in zip(graph.get_edgelist(), values, strict=False)
    )
    return _with_direction(
        from_edges(edges, names, "the igraph graph", options), graph.is_directed(), options
    )


def from_rustworkx(graph: Any, options: ReadOptions) -> Parsed:
    """Vertices go by their payloads if those are distinct texts or numbers, or else by their index."""
    payloads = dict(zip(graph.node_indices(), graph.nodes(), strict=True))
    are_plain = all(isinstance(payload, str | int | tuple) for payload in payloads.values())
    are_names = are_plain and len(set(map(str, payloads.values()))) == len(payloads)
    names = {index: payload if are_names else index for index, payload in payloads.items()}
    edges = (
        (names[one], names[other], attributes_of(data)) for one, other, data in graph.weighted_edge_list()
    )
    parsed = from_edges(edges, names.values(), "the rustworkx graph", options)
    if not are_names and any(payload is not None for payload in payloads.values()):
        parsed.notes.append("The payloads of the nodes are not distinct names, so each goes by its index.")
    return _with_direction(parsed, hasattr(graph, "in_degree"), options)


def _with_direction(parsed: Parsed, directed: bool, options: ReadOptions) -> Parsed:
    """An undirected edge in memory has no first end, so as arcs it goes both ways."""
    parsed.directed = bool(directed)
    if options.directed and not directed:
        add_reverses(parsed)
    return parsed

"""NetworkX's functions for shortest paths. Each has its parameters, and gets every one of them."""

import math
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import networkx as nx

import actors
from actors._networkx.converted import Converted, Node, Unusual, Weight

Path = list[Node]
Cutoff = float | None


def shortest_path(G: Converted, source: Node, target: Node, weight: Weight, method: str) -> Any:
    return _by_ends(G, source, target, weight, method, dijkstra_path, _paths)


def shortest_path_length(G: Converted, source: Node, target: Node, weight: Weight, method: str) -> Any:
    return _by_ends(G, source, target, weight, method, dijkstra_path_length, _lengths)


def has_path(G: Converted, source: Node, target: Node) -> bool:
    return actors.has_path(G.graph(), G.name(source), G.name(target))


def all_shortest_paths(
    G: Converted, source: Node, target: Node, weight: Weight, method: str
) -> Iterator[Path]:
    _check_method(method)
    return _listed(actors.all_shortest_paths, G, source, target, weight)


def shortest_simple_paths(G: Converted, source: Node, target: Node, weight: Weight) -> Iterator[Path]:
    return _listed(actors.shortest_simple_paths, G, source, target, weight)


def bidirectional_shortest_path(G: Converted, source: Node, target: Node) -> Path:
    return dijkstra_path(G, source, target, None)


def single_source_shortest_path(G: Converted, source: Node, cutoff: Cutoff) -> dict[Node, Path]:
    return _paths(G, [source], None, _steps(cutoff))


def single_source_shortest_path_length(G: Converted, source: Node, cutoff: Cutoff) -> dict[Node, float]:
    return _lengths(G, [source], None, _steps(cutoff))


def single_target_shortest_path(G: Converted, target: Node, cutoff: Cutoff) -> dict[Node, Path]:
    return _paths(G, [target], None, _steps(cutoff), "in")


def single_target_shortest_path_length(G: Converted, target: Node, cutoff: Cutoff) -> dict[Node, float]:
    return _lengths(G, [target], None, _steps(cutoff), "in")


def all_pairs_shortest_path(G: Converted, cutoff: Cutoff) -> Iterator[tuple[Node, Any]]:
    return _from_each(_paths, G, None, _steps(cutoff))


def all_pairs_shortest_path_length(G: Converted, cutoff: Cutoff) -> Iterator[tuple[Node, Any]]:
    return _from_each(_lengths, G, None, _steps(cutoff))


def dijkstra_path(G: Converted, source: Node, target: Node, weight: Weight) -> Path:
    return G.nodes(_between(actors.shortest_path, G, source, target, weight))


def dijkstra_path_length(G: Converted, source: Node, target: Node, weight: Weight) -> float:
    (length,) = G.lengths([_between(actors.shortest_path_length, G, source, target, weight)], weight)
    return length


def bidirectional_dijkstra(G: Converted, source: Node, target: Node, weight: Weight) -> tuple[float, Path]:
    return dijkstra_path_length(G, source, target, weight), dijkstra_path(G, source, target, weight)


def single_source_dijkstra(G: Converted, source: Node, target: Node, cutoff: Cutoff, weight: Weight) -> Any:
    if target is not None and cutoff is None:
        return bidirectional_dijkstra(G, source, target, weight)
    return multi_source_dijkstra(G, [source], target, cutoff, weight)


def single_source_dijkstra_path(G: Converted, source: Node, cutoff: Cutoff, weight: Weight) -> Any:
    return _paths(G, [source], weight, cutoff)


def single_source_dijkstra_path_length(G: Converted, source: Node, cutoff: Cutoff, weight: Weight) -> Any:
    return _lengths(G, [source], weight, cutoff)


def multi_source_dijkstra(G: Converted, sources: Any, target: Node, cutoff: Cutoff, weight: Weight) -> Any:
    if target is None:
        return _both(G, sources, weight, cutoff)
    tree = _within(G, sources, weight, cutoff, "out", True)
    if (name := G.name(target)) not in tree:
        raise nx.NetworkXNoPath(f"No path to {target}.")
    (length,), path = G.lengths(tree[name][:1], weight), [name]
    while parent := tree[path[-1]][1]:
        path.append(parent)
    return length, G.nodes(reversed(path))


def multi_source_dijkstra_path(G: Converted, sources: Any, cutoff: Cutoff, weight: Weight) -> Any:
    return _paths(G, sources, weight, cutoff)


def multi_source_dijkstra_path_length(G: Converted, sources: Any, cutoff: Cutoff, weight: Weight) -> Any:
    return _lengths(G, sources, weight, cutoff)


def all_pairs_dijkstra(G: Converted, cutoff: Cutoff, weight: Weight) -> Iterator[tuple[Node, Any]]:
    return _from_each(_both, G, weight, cutoff)


def all_pairs_dijkstra_path(G: Converted, cutoff: Cutoff, weight: Weight) -> Iterator[tuple[Node, Any]]:
    return _from_each(_paths, G, weight, cutoff)


def all_pairs_dijkstra_path_length(
    G: Converted, cutoff: Cutoff, weight: Weight
) -> Iterator[tuple[Node, Any]]:
    return _from_each(_lengths, G, weight, cutoff)


def _by_ends(
    G: Converted, source: Node, target: Node, weight: Weight, method: str, pair: Any, around: Any
) -> Any:
    _check_method(method)
    if source is None:
        return (
            _from_each(around, G, weight, None) if target is None else around(G, [target], weight, None, "in")
        )
    return around(G, [source], weight, None) if target is None else pair(G, source, target, weight)


def _check_method(method: str) -> None:
    """Without negative weights, the two agree."""
    if method not in ("dijkstra", "bellman-ford"):
        raise Unusual


def _steps(cutoff: Cutoff) -> Cutoff:
    """NetworkX's breadth-first search takes a step while it is below the cutoff."""
    return math.ceil(cutoff) if cutoff is not None and math.isfinite(cutoff) else cutoff


def _between(question: Callable[..., Any], G: Converted, source: Node, target: Node, weight: Weight) -> Any:
    try:
        return question(G.graph(weight), G.name(source), G.name(target))
    except actors.NoPath:
        raise nx.NetworkXNoPath(f"No path between {source} and {target}.") from None


def _listed(question: Any, G: Converted, source: Node, target: Node, weight: Weight) -> Iterator[Path]:
    try:
        return (G.nodes(path) for path in _between(question, G, source, target, weight))
    except nx.NetworkXNoPath as error:
        return _raising(error)
    except actors.InputError as error:  # too many cycles of weight 0
        raise NotImplementedError(str(error)) from None


def _raising(error: Exception) -> Iterator[Path]:
    """NetworkX's generators raise when they are first read."""
    yield from ()
    raise error


def _from_each(around: Any, G: Converted, weight: Weight, cutoff: Cutoff) -> Iterator[tuple[Node, Any]]:
    _within(G, [*G.given][:1], weight, min(cutoff or 0, 0), "out", False)  # Later it is too late to decline.
    return ((node, around(G, [node], weight, cutoff)) for node in G.given)


def _within(
    G: Converted, sources: Iterable[Node], weight: Weight, cutoff: Cutoff, direction: Any, parents: bool
) -> dict[str, Any]:
    if not (names := list(map(G.name, sources))) or not (cutoff is None or cutoff >= 0):
        raise Unusual
    return actors.within(G.graph(weight), names, cutoff, direction, parents=parents)


def _lengths(G: Converted, sources: Any, weight: Weight, cutoff: Cutoff, direction: str = "out") -> Any:
    found = _within(G, sources, weight, cutoff, direction, False)
    return dict(zip(G.nodes(found), G.lengths(found.values(), weight), strict=True))


def _paths(G: Converted, sources: Any, weight: Weight, cutoff: Cutoff, direction: str = "out") -> Any:
    return _both(G, sources, weight, cutoff, direction)[1]


def _both(G: Converted, sources: Any, weight: Weight, cutoff: Cutoff, direction: str = "out") -> Any:
    tree = _within(G, sources, weight, cutoff, direction, True)
    nodes, (lengths, parents) = G.nodes(tree), zip(*tree.values(), strict=True)
    paths: dict[str | None, Path] = {None: []}
    for name, node, parent in zip(tree, nodes, parents, strict=True):
        paths[name] = paths[parent] + [node] if direction == "out" else [node] + paths[parent]
    del paths[None]
    return tuple(
        dict(zip(nodes, values, strict=True)) for values in (G.lengths(lengths, weight), paths.values())
    )

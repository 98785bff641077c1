"""Edges between Python objects: pairs, and dicts of neighbours. A vertex is named `str(node)`."""

from array import array
from collections.abc import Iterable, Iterator, Mapping
from numbers import Number
from typing import Any

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.common.columns import AttributeColumns
from actors._readers.common.directions import count_mirrored_once
from actors._readers.common.documents import pack_checked
from actors._readers.common.weights import Weights
from actors._text.numbers import MAX_WHOLE
from actors._text.options import ReadOptions
from actors._text.packed import pack

Edge = tuple[Any, Any, Mapping[Any, Any]]  # its two nodes, and its attributes

_SAMPLE = 1000  # edges whose attributes are looked at, to tell the user that there are weights
_NONE: Mapping[Any, Any] = {}


def from_edges(
    edges: Iterable[Edge], nodes: Iterable[Any], source: str, options: ReadOptions, *, exact: bool = True
) -> Parsed:
    """Unless nodes are `exact`, they may have been through a table, which makes 3.0 of 3 and NaN of a gap."""
    vertices = {node: number for number, node in enumerate(nodes)}
    ends, weights, columns = array("I"), Weights(source, options), AttributeColumns(options)
    for index, (one, other, attributes) in enumerate(edges):
        try:
            ends.append(vertices.setdefault(one, len(vertices)))
            ends.append(vertices.setdefault(other, len(vertices)))
        except TypeError:
            raise _not_a_pair(source, index, (one, other)) from None
        if columns.wanted:
            columns.add(index, attributes)
        if weights.wanted or index < _SAMPLE:
            weights.add_from(attributes, f"edge {one!r:.40} to {other!r:.40}" if exact else f"item {index}")
    if not vertices:
        raise InputError(f"{source}: there are no vertices")
    check_size(source, len(vertices), len(ends) // 2)
    numbers = np.frombuffer(ends, np.uint32)
    for node, number in vertices.items():
        if type(node) not in (str, int) and is_missing(node):
            used = np.flatnonzero(numbers == number)
            place = f", item {used[0] // 2}" if len(used) and not exact else ""
            raise InputError(f"{source}{place}: a vertex is missing ({node!r}); drop or fill such rows")
    parsed = Parsed(b"", numbers[0::2].copy(), numbers[1::2].copy())
    name_vertices(parsed, list(vertices), source, exact)
    return weights.attach(columns.attach(parsed))


def from_pairs(pairs: Iterable[Any], options: ReadOptions, source: str = "the pairs") -> Parsed:
    """A third item is the weight, and a dict at the end holds attributes."""
    unused = False

    def edges() -> Iterator[Edge]:
        nonlocal unused
        for index, pair in enumerate(pairs):
            try:
                one, other, *rest = [] if isinstance(pair, str | bytes | Mapping) else pair
            except (TypeError, ValueError):
                raise _not_a_pair(source, index, pair) from None
            if not rest:
                yield one, other, _NONE
            elif isinstance(rest[-1], Mapping):
                yield one, other, rest[-1]
            elif fields := getattr(pair, "_fields", None):
                if fields[0] == "Index":
                    raise InputError(f"{source}: each starts with a frame's index; give the frame itself")
                yield one, other, dict(zip(fields[2:], rest, strict=True))
            else:
                is_weight = options.weighted or isinstance(rest[0], Number)
                unused |= len(rest) > 1 or not is_weight
                yield one, other, {"weight": rest[0]} if is_weight else _NONE

    parsed = from_edges(edges(), (), source, options, exact=False)
    if unused:
        parsed.notes.append("Items after the first two of each pair were ignored, but for a weight.")
    return parsed


def from_neighbours(neighbours: Mapping[Any, Any], options: ReadOptions) -> Parsed:
    """`{a: [b]}`, `{a: [(b, weight)]}`, `{a: {b: weight or attributes}}` or `{(a, b): weight}`."""
    has_tuples = any(isinstance(node, tuple) for node in neighbours)
    if has_tuples and all(
        isinstance(pair, tuple) and len(pair) == 2 and isinstance(value, Number)
        for pair, value in neighbours.items()
    ):
        weighted = ((one, other, {"weight": value}) for (one, other), value in neighbours.items())
        return from_edges(weighted, (), "the dict", options)

    def edges() -> Iterator[Edge]:
        for node, others in neighbours.items():
            if isinstance(others, Mapping):
                yield from ((node, other, attributes_of(value)) for other, value in others.items())
            elif isinstance(others, Iterable) and not isinstance(others, str | bytes):
                yield from (_edge_to(node, other, has_tuples) for other in others)
            elif others is not None:
                raise InputError(f"the dict: the value of {node!r:.60} is not a list of neighbours")

    return count_mirrored_once(from_edges(edges(), neighbours, "the dict", options), options)


def attributes_of(value: Any) -> Mapping[Any, Any]:
    """Of an edge that carries either attributes or a bare weight."""
    return value if isinstance(value, Mapping) else _NONE if value is None else {"weight": value}


def is_missing(node: Any) -> bool:
    """None, NaN, or the NA and NaT of pandas."""
    if isinstance(node, float | np.floating):
        return bool(node != node)
    return node is None or type(node).__name__ in ("NAType", "NaTType", "MaskedConstant")


def _edge_to(node: Any, other: Any, has_tuples: bool) -> Edge:
    """Where nodes are tuples, as on a grid, a pair is a neighbour with a weight only if it holds a tuple."""
    if not isinstance(other, tuple | list):
        return node, other, _NONE
    is_weighted = len(other) == 2 and isinstance(other[1], Number | Mapping)
    if has_tuples and not (is_weighted and isinstance(other[0], tuple)):
        return node, other, _NONE
    if not is_weighted:
        raise InputError(f"the dict: under {node!r:.60}, {other!r:.60} is not (neighbour, weight)")
    return node, other[0], attributes_of(other[1])


def name_vertices(parsed: Parsed, nodes: list[Any], source: str, exact: bool) -> None:
    """If every float is whole, 3.0 is named `3`, and still answers to `3.0`."""
    names = list(map(str, nodes))
    floats = [] if exact else [at for at, node in enumerate(nodes) if isinstance(node, float | np.floating)]
    if floats and all(float(nodes[at]).is_integer() and abs(nodes[at]) < MAX_WHOLE for at in floats):
        aliases = {names[at]: at for at in floats}
        for at in floats:
            names[at] = str(int(nodes[at]))
        if aliases.keys().isdisjoint(names):
            parsed.aliases, parsed.alias_targets = pack(aliases), np.array(floats, np.uint32)
    named: dict[str, Any] = {}
    for name, node in zip(names, nodes, strict=True):
        if not name:
            raise InputError(f"{source}: a vertex has an empty name")
        if name in named:
            raise InputError(
                f"{source}: {named[name]!r} and {node!r} would both be named {name!r}; relabel one of them"
            )
        named[name] = node
    parsed.names, parsed.node = pack_checked(names, source), named.__getitem__


def _not_a_pair(source: str, index: int, pair: Any) -> InputError:
    return InputError(f"{source}: item {index}, {pair!r:.60}, is not a pair of names")

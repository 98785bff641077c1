"""Node-link JSON: `{"nodes": [{"id": "a"}, ...], "links": [{"source": "a", "target": "b"}, ...]}`.

NetworkX, D3, Vega, vis.js, Graphology, Cytoscape and the JSON Graph Format each write it a little otherwise.
An edge names its ends by their ids, or else by their names, or else by their places in the list of nodes.
A bare list holds edges, and perhaps nodes among them. No attribute overrides an id, an end or a direction.
"""

import re
from pathlib import Path
from typing import Any

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.common.collector import NodeCollector
from actors._readers.common.directions import advise_direction
from actors._readers.common.documents import load_json
from actors._readers.common.node_names import are_serial, labelled
from actors._text.decoding import Notify
from actors._text.options import ReadOptions

_ENDS = (("source", "target"), ("from", "to"), ("Source", "Target"), ("src", "dst"))
_IDS = ("id", "key", "Id", "ID")
_LABELS = ("name", "label", "Name", "Label")
_WRAPPERS = ("elements", "graph", "data")
_NESTED = ("data", "attributes", "metadata", "properties")
_NOT_WEIGHTS = ("index", "SUID", *_IDS)
_SIGNS = re.compile(
    rb'"(?:links|edges)"\s*:\s*\[\s*(?:\[|\{(?:[^{}]{0,999}\{)?[^{}]{0,999}?"(?i:source|from|src)"\s*:)'
    rb'|"nodes"\s*:\s*\[\s*\{(?:[^{}]{0,999}\{)?[^{}]{0,999}?"(?i:id|key|name|label)"\s*:'
    rb'|"elements"\s*:\s*\[\s*\{[^{}]{0,999}"data"\s*:'
    rb'|\A\s*\{\s*"(?:directed|multigraph)"\s*:\s*(?:true|false)'
    rb'|\A\s*\{\s*"nodes"\s*:\s*\[\s*(?:\d|\{(?![^{}]{0,999}"(?:def|meaning|gloss|sense)))'
    rb'|\A\s*\{\s*"graphs?"\s*:[\s\[]*\{[^{}]{0,999}"nodes"\s*:'
    rb'|\A\s*\[\s*\{(?:[^{}]|\{[^{}]*+\}){0,999}?"data"\s*:\s*\{[^{}]{0,999}?"(?:id|source)"\s*:'
    rb'|\A\s*(?:\[\s*|(?=.*\}\s*\n\s*\{))\{(?=[^{}]{0,999}?"(?i:source|from|src)"\s*:)'
    rb'[^{}]{0,999}?"(?i:target|to|dst)"\s*:'
)
_SENSES = re.compile(rb'"senses"\s*:\s*\[\s*\{')  # Wiktionary's entries have `links` too.

Record = dict[str, Any]


def is_node_link(path: Path, head: bytes) -> bool:
    return bool(_SIGNS.search(head)) and not _SENSES.search(head)


def read_node_link(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    document = load_json(path, options, note)
    graph = _unwrapped(path, document, note)
    nodes = _node_records(path, graph.get("nodes") or [])
    edges = _edge_records(path, graph, nodes)
    ends = [_ends(path, index, edge) for index, edge in enumerate(edges, 1)]
    ids = [_first_text(node, _IDS) for node in nodes]
    labels = [_first_text(node, _LABELS) for node in nodes]
    ids = [id or label or str(place) for place, (id, label) in enumerate(zip(ids, labels, strict=True))]
    if not any(key in node for node in nodes for key in _IDS) and _are_places(ends, len(nodes)):
        ids = list(map(str, range(len(nodes))))
    id_of = _ids_of_ends(ends, ids, labels)

    directed = _said_direction(graph)
    # Only these let an edge differ from its graph. Elsewhere `directed` is an attribute like any other.
    may_mix = directed is None or _graphology_type(graph) == "mixed" or _is_json_graph_format(document, graph)
    said = [_said_direction(edge) if may_mix else None for edge in edges]

    found = NodeCollector(path, options)
    for index, (id, label) in enumerate(zip(ids, labels, strict=True), 1):
        found.declare(id, label, f"node {index}")
    for index, (edge, pair) in enumerate(zip(edges, ends, strict=True), 1):
        place = f"edge {index}"
        source, target = (found.end(id_of.get(name, name), place) for name in map(_text, pair))
        found.add(source, target, said[index - 1])
        found.weigh(edge, place, _NOT_WEIGHTS.__contains__)

    parsed = found.graph(directed is not False)
    if directed is None and said.count(None) == len(said):
        advise_direction(parsed, options)
    return labelled(parsed, found.labels, options) if are_serial(ids) else parsed


def _unwrapped(path: Path, document: Any, note: Notify) -> Record:
    """The object that holds the lists."""
    document = {"elements": document} if isinstance(document, list) else document
    while isinstance(document, dict) and not document.keys() & {"nodes", "links", "edges"}:
        if isinstance(graphs := document.get("graphs"), list) and graphs:
            if len(graphs) > 1:
                note(f"{path}: of its {len(graphs)} graphs, only the first was read.")
            document = graphs[0]
        elif isinstance(elements := document.get("elements"), list):
            nodes = [element for element in elements if _is_node(element)]
            return document | {"nodes": nodes, "edges": [edge for edge in elements if not _is_node(edge)]}
        else:
            inner = [document[key] for key in _WRAPPERS if isinstance(document.get(key), dict)]
            said = {"directed": document["directed"]} if "directed" in document else {}
            document = said | inner[0] if inner else None
    if not isinstance(document, dict):
        raise InputError(f'{path}: expected {{"nodes": [...], "links": [{{"source": ..., "target": ...}}]}}')
    return document


def _is_json_graph_format(document: Any, graph: Record) -> bool:
    return graph is not document and "multigraph" not in graph and bool({"graph", "graphs"} & document.keys())


def _is_node(element: Any) -> bool:
    """In Cytoscape's one list of nodes and edges, where a node may have an attribute `source`."""
    if not isinstance(element, dict):
        return False
    if element.get("group") in ("nodes", "edges"):
        return element["group"] == "nodes"
    fields = _flat(element).keys()
    return bool(fields & {*_IDS, *_LABELS}) and not any(fields >= set(ends) for ends in _ENDS)


def _node_records(path: Path, nodes: Any) -> list[Record]:
    if isinstance(nodes, dict):
        return [(_flat(node) if isinstance(node, dict) else {}) | {"id": id} for id, node in nodes.items()]
    if not isinstance(nodes, list):
        raise InputError(f'{path}: "nodes" is not a list')
    return [_flat(node) if isinstance(node, dict) else {"id": node} for node in nodes]


def _edge_records(path: Path, graph: Record, nodes: list[Record]) -> list[Record]:
    keys = [key for key in ("links", "edges", "adjacency") if key in graph]
    filled = [key for key in keys if graph[key]]
    if not keys or len(filled) > 1:
        cause = f"both {' and '.join(filled)}" if keys else "neither links nor edges"
        raise InputError(f"{path}: beside its nodes, the JSON lists {cause}")
    if not filled:
        return []
    if not isinstance(edges := graph[filled[0]], list):
        raise InputError(f'{path}: "{filled[0]}" is not a list')
    if filled == ["adjacency"]:
        return _from_adjacency(path, edges, nodes, graph.get("directed") is not False)
    return [_edge_record(edge) for edge in edges]


def _edge_record(edge: Any) -> Record:
    if isinstance(edge, list):
        third = "data" if edge and isinstance(edge[-1], dict) else "weight"
        edge = dict(zip(("source", "target", third), edge, strict=False))
    return _flat(edge) if isinstance(edge, dict) else {}


def _from_adjacency(path: Path, lists: list[Any], nodes: list[Record], directed: bool) -> list[Record]:
    """NetworkX's `adjacency_data`, which has an undirected edge at both its ends."""
    if len(lists) != len(nodes) or not all(
        isinstance(row, list) and all(isinstance(edge, dict) for edge in row) for row in lists
    ):
        raise InputError(f'{path}: "adjacency" does not hold a list of neighbours for each node')
    edges, done = [], set()
    for node, row in zip(nodes, lists, strict=True):
        ends = ({"source": node.get("id"), "target": edge.get("id")} for edge in row)
        edges += [
            edge | pair for edge, pair in zip(row, ends, strict=True) if _text(pair["target"]) not in done
        ]
        if not directed:
            done.add(_text(node.get("id")))
    return edges


def _flat(record: Record) -> Record:
    """With the fields that Cytoscape and others keep one level down, unless they override its own."""
    for key in _NESTED:
        if isinstance(inner := record.get(key), dict):
            hidden = set() if key == "data" else {"directed", "undirected"}
            if any(id in record for id in _IDS):
                hidden.update(_IDS)
            if any(source in record and target in record for source, target in _ENDS):
                hidden.update(*_ENDS, ("directed", "undirected"))
            record = {name: value for name, value in inner.items() if name not in hidden} | record
    return record


def _ends(path: Path, index: int, edge: Record) -> tuple[Any, Any]:
    """They are taken out of the edge. D3's layouts put the whole node in place of its id."""
    for source, target in _ENDS:
        if source in edge and target in edge:
            ends = [edge.pop(source), edge.pop(target)]
            one, other = (_first_text(end, _IDS + _LABELS) if isinstance(end, dict) else end for end in ends)
            if _text(one) and _text(other):
                return one, other
    raise InputError(f"{path}, edge {index}: it needs a source and a target")


def _ids_of_ends(ends: list[tuple[Any, Any]], ids: list[str], labels: list[str]) -> dict[str, str]:
    """The id for each way in which edges name a node. It is empty where they use the ids."""
    named = {_text(end) for pair in ends for end in pair}
    if named <= set(ids):
        return {}
    if named <= set(labels) and len(set(labels)) == len(labels):
        return dict(zip(labels, ids, strict=True))
    # Among ids that are numbers, a number that is none of them is more likely a fault than a place.
    if named.isdisjoint(ids) and _are_places(ends, len(ids)):
        return {str(place): id for place, id in enumerate(ids)}
    return {}


def _are_places(ends: list[tuple[Any, Any]], count: int) -> bool:
    return all(type(end) is int and 0 <= end < count for pair in ends for end in pair)


def _graphology_type(graph: Record) -> Any:
    options = graph.get("options")
    return options.get("type") if isinstance(options, dict) else None


def _said_direction(record: Record) -> bool | None:
    if (kind := _graphology_type(record)) in ("directed", "undirected", "mixed"):
        return kind != "undirected"
    if isinstance(directed := record.get("directed"), int):
        return bool(directed)
    return not record["undirected"] if isinstance(record.get("undirected"), bool) else None


def _first_text(record: Record, keys: tuple[str, ...]) -> str:
    return next(filter(None, (_text(record[key]) for key in keys if key in record)), "")


def _text(value: Any) -> str:
    """As Python would name the node, so that a graph has the same names in a file as in memory."""
    if isinstance(value, str):
        return value
    if isinstance(value, list) and not any(isinstance(part, list | dict) for part in value):
        return str(tuple(value))
    if isinstance(value, float):
        return "" if value != value else str(int(value) if value.is_integer() else value)
    return "" if value is None else str(value)

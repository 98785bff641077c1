"""GraphML. Nested graphs are flattened and ports are dropped. A weight is a `<data>` of an edge."""

import re
from collections import ChainMap
from functools import partial
from pathlib import Path

from actors._graphs.parsed import Parsed
from actors._readers.common.collector import Collector
from actors._readers.common.node_names import decoded_names
from actors._readers.common.xml_events import XmlReader
from actors._text import marks
from actors._text.decoding import Notify
from actors._text.options import ReadOptions

_SERIAL_ID = re.compile(r"(n\d+::)*n?\d+")  # as igraph, Gephi and yEd number their nodes
_LABEL_KEYS = ("name", "label")


def read_graphml(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    document = _GraphMl(path, options)
    document.parse(options, note)
    return document.finish(note)


class _GraphMl(XmlReader):
    def __init__(self, path: Path, options: ReadOptions) -> None:
        super().__init__(path, "graphml")
        self._keeps_ids = bool(options.names)
        self._graph = Collector(path, options)
        self._directed: list[bool] = []  # the default of each open graph
        self._graphs: list[bool] = []  # the default of each outermost graph
        self._nodes: list[str] = []  # the open ones
        self._edges: list[tuple[int, int, bool, dict[str, str], int]] = []  # the same, with values and line
        self._key = ""  # the id of the latest <key>
        self._edge_keys: dict[str, str] = {}  # the name for each id
        self._edge_defaults: dict[str, str] = {}
        self._label_keys: dict[str, str] = {}
        self._labels: dict[str, dict[str, str]] = {kind: {} for kind in _LABEL_KEYS}
        self._is_encoded = False

    def finish(self, note: Notify) -> Parsed:
        if len(self._graphs) > 1:
            note(f"{self.path}: its {len(self._graphs)} graphs were read as one.")
        return self._graph.graph(all(self._graphs), self._names(note))

    def start(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        if parent == "graph":
            self._start_in_graph(tag, attributes)
        elif tag == "data" and parent == "edge" and self._edges:
            if self._graph.wants_attributes:
                key = attributes.get("key", "")
                self.keep_text(partial(self._edges[-1][3].__setitem__, self._edge_keys.get(key, key)))
        elif tag == "graph":
            self._directed.append(attributes.get("edgedefault") != "undirected")
            if parent == "graphml":
                self._graphs.append(self._directed[-1])
        elif tag == "key":
            self._start_key(attributes)
        elif tag == "default" and parent == "key" and self._key in self._edge_keys:
            self.keep_text(partial(self._edge_defaults.__setitem__, self._edge_keys[self._key]))
        elif self._nodes and tag == "NodeLabel":
            self.keep_text(partial(self._labels["label"].setdefault, self._nodes[-1]))
        elif self._nodes and (tag, parent) == ("data", "node") and attributes.get("key") in self._label_keys:
            kind = self._label_keys[attributes["key"]]
            self.keep_text(partial(self._labels[kind].setdefault, self._nodes[-1]))

    def end(self, tag: str, parent: str) -> None:
        if tag == "graph":
            self._directed.pop()
        elif parent == "graph" and tag == "node":
            self._nodes.pop()
        elif parent == "graph" and tag == "edge":
            source, target, directed, values, line = self._edges.pop()
            self._graph.add(source, target, directed)
            self._graph.weigh(ChainMap(values, self._edge_defaults) if self._edge_defaults else values, line)

    def comment(self, text: str) -> None:
        self._is_encoded |= marks.mark_in(b"#" + text.encode()) == marks.ENCODED

    def _start_key(self, attributes: dict[str, str]) -> None:
        self._key = attributes.get("id", "")
        name = attributes.get("attr.name", "")
        if name.lower() in _LABEL_KEYS:
            self._label_keys[self._key] = name.lower()
        if attributes.get("for", "all") in ("edge", "all"):
            self._edge_keys[self._key] = name or self._key
            self._graph.columns.declare([name or self._key])

    def _start_in_graph(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "edge":
            source = self._graph.vertex(self.required(attributes, "source"))
            target = self._graph.vertex(self.required(attributes, "target"))
            said = attributes.get("directed")
            directed = self._directed[-1] if said is None else said in ("true", "1")
            values: dict[str, str] = {
                key: attributes[key] for key in ("id", "weight") if key in attributes
            }  # Scripts write both.
            self._edges.append((source, target, directed, values, self.line))
        elif tag == "node":
            self._nodes.append(self.required(attributes, "id"))
            self._graph.vertex(self._nodes[-1])
        elif tag in ("hyperedge", "graph"):
            raise self.error(f"a <{tag}> inside a <graph> cannot be read")

    def _names(self, note: Notify) -> list[str]:
        ids = list(self._graph.numbers)
        if self._is_encoded:
            return decoded_names(ids)
        if ids and not self._keeps_ids and all(map(_SERIAL_ID.fullmatch, ids)):
            for kind, labels in self._labels.items():
                names = [labels.get(name, "") for name in ids]
                if all(names) and len(set(names)) == len(ids):
                    note(f"{self.path}: node ids are serial numbers, so each node goes by its {kind}.")
                    return names
                if labels:
                    note(f"{self.path}: some nodes share a {kind} or lack one, so it was not used.")
        return ids

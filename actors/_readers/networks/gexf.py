"""GEXF, Gephi's format. Nested nodes are flattened, and all times are read as one graph.

A graph is undirected unless it says otherwise, and an edge weighs 1 unless it says otherwise.
"""

from array import array
from functools import partial
from pathlib import Path

from actors._graphs.parsed import Parsed
from actors._readers.common.collector import NodeCollector
from actors._readers.common.directions import advise_direction
from actors._readers.common.node_names import labelled
from actors._readers.common.xml_events import XmlReader
from actors._text.decoding import Notify
from actors._text.options import ReadOptions

_DIRECTED = {"directed": True, "dir": True, "undirected": False, "mutual": False, "sim": False, "dou": False}
_OWN = "id", "label", "kind", "start", "end"
_NUMERIC = ("integer", "int", "long", "float", "double", "short", "byte", "bigdecimal", "biginteger")


def read_gexf(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    document = _Gexf(path, options)
    document.parse(options, note)
    return document.finish(note)


class _Gexf(XmlReader):
    def __init__(self, path: Path, options: ReadOptions) -> None:
        super().__init__(path, "gexf")
        self._options = options
        self._nodes = NodeCollector(path, options)
        self._directed: bool | None = None
        self._is_dynamic = False
        self._of_edges = False  # whether the open <attributes> are
        self._title = ""  # of the latest <attribute>
        self._titles: dict[str, str] = {}  # for each id of an attribute of edges
        self._numeric: list[str] = []
        self._defaults = {"weight": "1"}
        # A `weight` may first appear on the last edge, so the choice among the attributes waits for the end.
        self._values: dict[str, dict[int, str]] = {}  # for each title, by edge
        self._own: dict[str, dict[int, str]] = {}  # the same for an <edge>'s own `label` and its like
        self._changing: dict[str, int] = {}  # titles that have several values on one edge, with a line
        self._lines = array("Q")

    def finish(self, note: Notify) -> Parsed:
        weights = self._nodes.weights
        titles = list(dict.fromkeys([*self._titles.values(), *self._values]))
        if titles and (title := weights.choose(titles, self._numeric)) is not None:
            if title in self._changing:
                raise self.error(f"the edge's {title} changes over time", self._changing[title])
            values, default = self._values.get(title, {}), self._defaults.get(title)
            for edge, line in enumerate(self._lines):
                weights.add(values.get(edge, default), line)
        if self._nodes.columns.wanted:
            self._describe_edges(titles)
        if self._is_dynamic:
            note(f"{self.path}: the graph changes over time; the nodes and edges of all times were read.")
        parsed = labelled(self._nodes.graph(bool(self._directed)), self._nodes.labels, self._options)
        return (
            advise_direction(parsed, self._options)
            if self._directed is None and not parsed.directed
            else parsed
        )

    def _describe_edges(self, titles: list[str]) -> None:
        self._nodes.columns.declare([*titles, *self._own])
        needed = set(map(str.casefold, self._options.needed_columns))
        values = self._own | {title: self._values.get(title, {}) for title in titles}
        values = {title: by_edge for title, by_edge in values.items() if title.casefold() in needed}
        for title in values.keys() & self._changing.keys():
            raise self.error(f"the edge's {title} changes over time", self._changing[title])
        for edge in range(len(self._nodes)):
            row = {title: by_edge.get(edge, self._defaults.get(title)) for title, by_edge in values.items()}
            self._nodes.columns.add(edge, row)

    def start(self, tag: str, parent: str, attributes: dict[str, str]) -> None:
        if tag == "edge" and parent == "edges":
            self._start_edge(attributes)
        elif tag == "node" and parent == "nodes":
            self._nodes.declare(
                self.required(attributes, "id"), attributes.get("label", "").strip(), self.line
            )
        elif tag == "attvalue" and self.open[-4:-2] == ["edges", "edge"]:
            id = attributes.get("for") or attributes.get("id", "")
            self._keep_value(self._titles.get(id, id), attributes.get("value", ""))
        elif tag == "graph":
            self._directed = self._direction(attributes.get("defaultedgetype"))
            self._is_dynamic = attributes.get("mode") == "dynamic"
        elif tag == "attributes":
            self._of_edges = attributes.get("class") == "edge"
        elif tag == "attribute" and self._of_edges:
            id = self.required(attributes, "id")
            title = attributes.get("title") or id
            self._title = self._titles[id] = "weight" if title.lower() == "weight" else title
            if attributes.get("type", "").lower() in _NUMERIC and title != "networkx_key":
                self._numeric.append(self._title)
        elif tag == "default" and parent == "attribute" and self._of_edges:
            self.keep_text(partial(self._defaults.__setitem__, self._title))

    def _start_edge(self, attributes: dict[str, str]) -> None:
        nodes, line = self._nodes, self.line
        source = nodes.end(self.required(attributes, "source"), line)
        target = nodes.end(self.required(attributes, "target"), line)
        nodes.add(source, target, self._direction(attributes.get("type")))
        if nodes.weights.wanted:
            self._lines.append(line)
        for name in filter(attributes.__contains__, _OWN if nodes.columns.wanted else ()):
            self._own.setdefault(name, {})[len(nodes) - 1] = attributes[name]
        if "weight" in attributes:
            self._keep_value("weight", attributes["weight"])

    def _keep_value(self, title: str, text: str) -> None:
        values = self._values.setdefault(title, {})
        wanted = self._nodes.weights.wanted or self._nodes.columns.wanted
        if wanted and values.setdefault(len(self._nodes) - 1, text) != text:
            self._changing.setdefault(title, self.line)

    def _direction(self, said: str | None) -> bool | None:
        if said and said.lower() not in _DIRECTED:
            raise self.error(f"the type of an edge is directed, undirected or mutual, not {said[:40]!r}")
        return _DIRECTED[said.lower()] if said else None

"""GraphML, streamed through expat. Nested graphs are flattened, and only the names of nodes are kept."""

import re
from array import array
from pathlib import Path
from xml.parsers import expat

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.signatures import head_of
from actors._text import marks
from actors._text.decoding import Notify, text_blocks
from actors._text.options import ReadOptions
from actors._text.packed import pack
from actors._text.streams import Stream

_DECLARED = re.compile(rb"""\s*<\?xml[^>]*encoding=["'](?!utf|UTF)([\w.-]+)["']""")
_SERIAL_ID = re.compile(r"(n\d+::)*n?\d+")  # as igraph, Gephi and yEd number their nodes
_LABEL_KEYS = ("name", "label")


def read_graphml(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    declared = _DECLARED.match(head_of(path, options))
    encoding = options.encoding or (declared[1].decode() if declared else None)
    document = _Document(path)
    try:
        for block in text_blocks(Stream(path), encoding, note):
            document.feed(block)
        document.parser.Parse(b"", True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise InputError(f"{path}, line {error.lineno}: the XML is damaged or cut short ({cause})") from None
    return document.finish(note)


class _Document:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._begun = False
        self._open: list[str] = []  # the elements around the parser
        self._vertices: dict[str, int] = {}
        self._ends = {True: array("I"), False: array("I")}  # of directed and of undirected edges
        self._directed: list[bool] = []  # the default of each open graph
        self._graphs: list[bool] = []  # the default of each outermost graph
        self._nodes: list[str] = []
        self._label_keys: dict[str, str] = {}
        self._labels: dict[str, dict[str, str]] = {kind: {} for kind in _LABEL_KEYS}
        self._label: tuple[str, int] | None = None  # the kind and depth of the label being read
        self._text: list[str] = []
        self._marks: list[str] = []
        self.parser = expat.ParserCreate("utf-8")
        self.parser.StartElementHandler = self._start
        self.parser.EndElementHandler = self._end
        self.parser.EntityDeclHandler = self._refuse_entities
        self.parser.CommentHandler = self._comment

    def feed(self, block: bytes) -> None:
        block = block if self._begun else block.lstrip()
        self._begun = self._begun or bool(block)
        self.parser.Parse(block, False)

    def finish(self, note: Notify) -> Parsed:
        if not self._vertices:
            raise InputError(f"{self._path}: the graph has no nodes")
        if len(self._graphs) > 1:
            note(f"{self._path}: its {len(self._graphs)} graphs were read as one.")
        arcs, both_ways = (np.array(self._ends[kind], np.uint32).reshape(-1, 2) for kind in (True, False))
        directed = bool(len(arcs)) or (not len(both_ways) and all(self._graphs))
        edges = np.concatenate([arcs, both_ways, both_ways[:, ::-1]]) if directed else both_ways
        check_size(self._path, len(self._vertices), len(edges))
        return Parsed(pack(self._names(note)), edges[:, 0].copy(), edges[:, 1].copy(), directed=directed)

    def _names(self, note: Notify) -> list[str]:
        ids = list(self._vertices)
        if marks.ENCODED in self._marks:
            names = [marks.decoded(name) for name in ids]
            return names if len(set(names)) == len(ids) else ids
        if all(map(_SERIAL_ID.fullmatch, ids)):
            for kind, labels in self._labels.items():
                names = [labels.get(name, "") for name in ids]
                if all(names) and len(set(names)) == len(ids):
                    note(f"{self._path}: node ids are serial numbers, so each node goes by its {kind}.")
                    return names
                if labels:
                    note(f"{self._path}: some nodes share a {kind} or lack one, so it was not used.")
        return ids

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag = tag.rpartition(":")[2]
        parent = self._open[-1] if self._open else None
        self._open.append(tag)
        if parent == "graph":
            self._start_in_graph(tag, attributes)
        elif parent is None and tag != "graphml":
            raise self._error(f"this is XML of the kind <{tag}>, not GraphML")
        elif tag == "graph":
            self._directed.append(attributes.get("edgedefault") != "undirected")
            if parent == "graphml":
                self._graphs.append(self._directed[-1])
        elif tag == "key" and (kind := attributes.get("attr.name", "").lower()) in _LABEL_KEYS:
            self._label_keys[attributes.get("id", "")] = kind
        elif self._nodes and not self._label:
            is_data = tag == "data" and parent == "node"
            if (
                label := "label"
                if tag == "NodeLabel"
                else is_data and self._label_keys.get(attributes.get("key", ""))
            ):
                self._label = label, len(self._open)
                self.parser.CharacterDataHandler = self._text.append

    def _start_in_graph(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "edge":
            said = attributes.get("directed")
            ends = self._ends[self._directed[-1] if said is None else said in ("true", "1")]
            ends.extend((self._vertex(attributes, "source"), self._vertex(attributes, "target")))
        elif tag == "node":
            self._vertex(attributes, "id")
            self._nodes.append(attributes["id"])
        elif tag in ("hyperedge", "graph"):
            raise self._error(f"a <{tag}> inside a <graph> cannot be read")

    def _end(self, _: str) -> None:
        if self._label and self._label[1] == len(self._open):
            self._labels[self._label[0]].setdefault(self._nodes[-1], "".join(self._text).strip())
            self._label = self.parser.CharacterDataHandler = None
            self._text.clear()
        tag = self._open.pop()
        if tag == "graph":
            self._directed.pop()
        elif tag == "node" and self._open[-1] == "graph":
            self._nodes.pop()

    def _vertex(self, attributes: dict[str, str], key: str) -> int:
        if not (name := attributes.get(key)):
            raise self._error(f"the <{self._open[-1]}> has no {key}")
        return self._vertices.setdefault(name, len(self._vertices))

    def _comment(self, text: str) -> None:
        self._marks += filter(None, [marks.mark_in(b"#" + text.encode())])

    def _refuse_entities(self, *_: object) -> None:
        raise self._error("XML entities are declared, which GraphML has no use for")

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self._path}, line {self.parser.CurrentLineNumber}: {cause}")

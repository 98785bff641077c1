"""Graphviz's DOT language, which gives the vertices and edges that Graphviz itself would find.

    graph      [strict] (graph | digraph) [ID] { statement... }
    statement  ID = ID  |  (graph | node | edge) attributes  |  end [(-> | --) end]... [attributes]
    end        node [, node]...  |  [subgraph [ID]] { statement... }
    node       ID [: port [: compass point]]

A subgraph at an end of an edge stands for each of its nodes. Ports, and all that only affects the drawing,
are dropped.
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise, product
from pathlib import Path

from actors._graphs.parsed import Parsed
from actors._readers.common.bounds import MAX_NESTING, TOO_DEEP, whole_text
from actors._readers.common.collector import Collector
from actors._readers.common.expansion import EDGES
from actors._readers.common.node_names import are_serial, decoded_names, labelled
from actors._readers.dependencies.drawings import from_pydeps, from_pyreverse
from actors._readers.dependencies.jdeps import without_archives
from actors._readers.networks.dot_tokens import END, ID, Tokens
from actors._readers.signatures import head_of
from actors._text import marks
from actors._text.decoding import Notify
from actors._text.numbers import placed
from actors._text.options import ReadOptions

MAX_ATTRIBUTES = 256  # of one edge

_LATIN_1 = re.compile(rb'(?i)\bcharset"?\s*=\s*"?(latin-?1|l1|iso[-_]?8859-?1|iso-ir-100)\b')
_NOT_PLAIN = re.compile(r"\\[NG]|</|/>")  # a label that stands for the id, or is marked up
_LINE_BREAK = re.compile(r"\\[nlr]")
_NOT_WEIGHTS = re.compile(
    r"penwidth|arrowsize|minlen|label(angle|distance)|\w*(fontsize|color|port)|same\w*(head|tail)|lp|pos"
)

Attributes = dict[str, str]


@dataclass
class _Scope:
    """A graph or a subgraph. One that has a name may be opened again, and goes on where it left off."""

    edge_defaults: Attributes = field(default_factory=dict)
    members: dict[int, None] = field(default_factory=dict)
    subgraphs: dict[str, "_Scope"] = field(default_factory=dict)


def read_dot(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    text = whole_text(path, options.encoding or _declared_encoding(head_of(path, options)), note)
    parser = _Parser(Tokens(path, text), Collector(path, options), len(text), options)
    titles = parser.graphs()
    if len(titles) > 1:
        note(f"{path}: its {len(titles)} graphs were read as one.")
    if parser.drawn_otherwise:
        note(f"{path}: edges were read as written, though {parser.drawn_otherwise} draws some otherwise.")

    ids = list(parser.edges.numbers)
    if text.startswith(f"//{marks.PREFIX}{marks.ENCODED}\n"):
        return parser.edges.graph(parser.directed, decoded_names(ids))
    parsed = parser.edges.graph(parser.directed)
    if drawn := from_pydeps(parsed, ids, parser.labels, text) or from_pyreverse(
        parsed, parser.dashed, text, options
    ):
        return drawn
    if not parser.declares_nodes:
        return without_archives(parsed, ids, titles, text)
    if options.names or not are_serial(ids) or len(set(parser.labels.values())) < len(ids):
        return parsed
    if any(id != label for id, label in parser.labels.items()):
        parsed.advice.append("Node ids are serial numbers, so each node goes by its label.")
    return labelled(parsed, parser.labels, options)


def _declared_encoding(head: bytes) -> str | None:
    """An editor may have saved the file as UTF-8 since, and left the declaration."""
    is_utf8 = not head.isascii() and "\ufffd" not in head.decode(errors="replace")[:-1]
    return "latin-1" if _LATIN_1.search(head) and not is_utf8 else None


class _Parser:
    def __init__(self, tokens: Tokens, edges: Collector, size: int, options: ReadOptions) -> None:
        self.edges = edges
        self.directed = True
        self.labels: dict[str, str] = {}
        self.declares_nodes = False
        self.drawn_otherwise = ""  # an attribute that hides or turns an edge
        self.dashed: set[int] = set()  # rows
        self._tokens = tokens
        self._size, self._implied = size, 0  # the characters of the file, and its edges so far
        self._weight = options.weight
        self._minds_rows = options.minds_repeats or edges.columns.wanted
        self._strict = False
        # Edges that a later statement may name again, and so give another weight: their attributes and line.
        self._named_edges: dict[tuple[int, int, str], tuple[Attributes, int]] = {}

    def graphs(self) -> list[str]:
        """Read the whole file, and give the name of each graph in it."""
        tokens, titles = self._tokens, list[str]()
        while tokens.kind != END or not titles:
            self._strict = tokens.skip("strict")
            self.directed = tokens.skip("digraph")
            if not (self.directed or tokens.skip("graph")):
                raise tokens.unexpected("`graph` or `digraph`")
            titles.append(tokens.id() if tokens.kind == ID else "")
            self._block(_Scope(), {}, 0)
            tokens.skip(";")
            for (source, target, _), (attributes, line) in self._named_edges.items():
                self._add(source, target, attributes, line)
            self._named_edges.clear()
        return titles

    def _block(self, scope: _Scope, inherited: Attributes, depth: int) -> dict[int, None]:
        """Read `{ ... }`, and give the nodes that it mentions."""
        tokens = self._tokens
        if depth > MAX_NESTING:
            raise tokens.error(TOO_DEEP)
        tokens.expect("{")
        defaults, mentioned = inherited | scope.edge_defaults, dict[int, None]()
        while not tokens.skip("}"):
            if tokens.skip("edge"):
                scope.edge_defaults |= self._attributes(required=True)
                defaults = self._merged(inherited, scope.edge_defaults)
            elif tokens.skip("node") or tokens.skip("graph"):
                self._attributes(required=True)
            elif tokens.kind == END:
                raise tokens.unexpected("`}`")
            elif not tokens.skip(";"):
                self._statement(scope, defaults, mentioned, depth)
        scope.members |= mentioned
        return mentioned

    def _statement(self, scope: _Scope, defaults: Attributes, mentioned: dict[int, None], depth: int) -> None:
        tokens = self._tokens
        line, ends, names = tokens.line(), list[dict[int, None]](), list[str]()
        while not ends or self._edge_operator():
            if tokens.kind in ("{", "subgraph"):
                inner = _Scope()
                if tokens.skip("subgraph") and tokens.kind == ID:
                    inner = scope.subgraphs.setdefault(tokens.id(), inner)
                if tokens.kind == "{" or not inner.members:
                    mentioned |= self._block(inner, defaults, depth + 1)
                ends.append(inner.members)
                continue
            first = tokens.id()
            if not ends and tokens.skip("="):
                tokens.id()
                return
            names = self._nodes(first)
            ends.append(dict.fromkeys(map(self.edges.vertex, names)))
            mentioned |= ends[-1]

        attributes = self._attributes()
        if len(ends) == 1:
            self.declares_nodes |= bool(names)
            if (label := attributes.get("label", "").strip()) and not _NOT_PLAIN.search(label):
                self.labels |= dict.fromkeys(names, " ".join(_LINE_BREAK.sub(" ", label).split()))
        for sources, targets in pairwise(ends):
            self._join(sources, targets, defaults, attributes, line)

    def _edge_operator(self) -> bool:
        tokens = self._tokens
        if tokens.kind not in ("->", "--"):
            return False
        if (tokens.kind == "->") != self.directed:
            right = "a digraph has `->`" if self.directed else "a graph has `--`; for `->`, write `digraph`"
            raise tokens.error(f"an edge is written `{tokens.kind}`, but {right}")
        tokens.advance()
        return True

    def _nodes(self, first: str) -> list[str]:
        tokens, names = self._tokens, [first]
        while tokens.kind in (":", ","):
            is_port = tokens.kind == ":"
            tokens.advance()
            name = tokens.id()
            if not is_port:
                names.append(name)
        return names

    def _attributes(self, required: bool = False) -> Attributes:
        tokens, attributes = self._tokens, Attributes()
        if required and tokens.kind != "[":
            raise tokens.unexpected("`[`")
        while tokens.skip("["):
            while not tokens.skip("]"):
                name = tokens.id()
                attributes[name] = tokens.id() if tokens.skip("=") else "true"
                if not tokens.skip(","):
                    tokens.skip(";")
        return attributes

    def _merged(self, older: Attributes, newer: Attributes) -> Attributes:
        if len(merged := older | newer) > MAX_ATTRIBUTES:
            raise self._tokens.error(f"an edge has more attributes than the limit of {MAX_ATTRIBUTES}")
        return merged

    def _join(
        self,
        sources: dict[int, None],
        targets: dict[int, None],
        defaults: Attributes,
        own: Attributes,
        line: int,
    ) -> None:
        self._implied += len(sources) * len(targets)
        if self._implied > self._size:  # Subgraphs multiply them.
            EDGES.check(placed(self._tokens.path, line), self._implied, self._size)
        attributes = self._merged(defaults, own) if own else defaults
        usual = "forward" if self.directed else "none"
        if attributes.get("dir", usual) != usual:
            self.drawn_otherwise = f"dir={attributes['dir'][:10]}"
        elif "invis" in attributes.get("style", ""):
            self.drawn_otherwise = "style=invis"
        may_recur = self._minds_rows and (self._strict or "key" in own)
        for source, target in product(sources, targets):
            if may_recur:
                name = "" if self._strict else own["key"]
                key = source, target, name
                if not self.directed and (target, source, name) in self._named_edges:
                    key = target, source, name
                earlier = self._named_edges.get(key)
                self._named_edges[key] = self._merged(earlier[0], own) if earlier else attributes, line
            else:
                self._add(source, target, attributes, line)

    def _add(self, source: int, target: int, attributes: Attributes, line: int) -> None:
        if attributes.get("style") == "dashed":
            self.dashed.add(len(self.edges))
        self.edges.add(source, target, self.directed)
        self.edges.weigh(attributes, line, None if isinstance(self._weight, str) else _NOT_WEIGHTS.fullmatch)

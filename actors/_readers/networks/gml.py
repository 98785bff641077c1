"""GML: nested lists of keys and values, such as `graph [ directed 1 node [ id 0 label "a" ] ... ]`.

A graph is undirected unless it says `directed 1`. Only where it says neither may an edge have a direction of
its own, as Gephi writes a mixed graph. Strings write other characters as HTML does.
"""

import re
from collections.abc import Iterator
from html.entities import html5
from itertools import count
from pathlib import Path

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.common.bounds import MAX_NESTING, TOO_DEEP, whole_text
from actors._readers.common.collector import NodeCollector
from actors._readers.common.directions import advise_direction
from actors._readers.common.node_names import labelled
from actors._text.decoding import Notify
from actors._text.options import ReadOptions

_BLANK = r"(?:\s++|\#[^\n]*+)*+"
# GML has no `\"`, but some programs write it. At the end of a line or list, the quote closes the string.
_ITEM = re.compile(
    rf"""{_BLANK}(?:
        (?P<close>\])
      | (?P<key>[^\W\d][\w.:-]*+){_BLANK}
        (?:(?P<open>\[) | "(?P<string>(?:[^"]++|(?<=\\)"(?![ \t]*+[\n\]]))*+)" | (?P<bare>[^\s\[\]"]++))
      | (?P<other>\S{{1,40}})
      | \Z
    )""",
    re.VERBOSE,
)
_ENTITY = re.compile(r'&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{1,32});|\\"')
_INTEGER = re.compile(r"[-+]?[0-9]{1,30}")

Record = tuple[str, dict[str, str], int]  # `node`, `edge` or `graph`, its plain values, and its line


def read_gml(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    nodes = NodeCollector(path, options)
    around: list[Record] = []
    records, own_directions = _records(path, whole_text(path, options.encoding, note), around), False
    unnamed = (f"(no id {number})" for number in count(1))  # GML needs an id only where an edge ends.
    for kind, values, line in records:
        if kind == "node":
            label = values.get("label") or values.get("name") or values.get("text", "")
            nodes.declare(values.get("id") or next(unnamed), label.strip(), line)
        elif kind == "edge":
            source = nodes.end(_required(path, values, "source", line), line)
            target = nodes.end(_required(path, values, "target", line), line)
            said = values.pop("directed", None)
            nodes.add(source, target, None if "directed" in around[0][1] else _is_directed(path, said, line))
            own_directions |= said is not None
            nodes.weigh(values, line)
        else:
            if later := next(records, None):
                note(f"{path}, line {later[2]}: a second graph starts here, and only the first was read.")
            directed = _is_directed(path, values.get("directed"), line)
            parsed = labelled(nodes.graph(bool(directed)), nodes.labels, options)
            is_guess = directed is None and (own_directions or not parsed.directed)
            return advise_direction(parsed, options) if is_guess else parsed
    raise InputError(f"{path}: the GML holds no `graph [ ... ]`")


def _records(path: Path, text: str, around: list[Record]) -> Iterator[Record]:
    """Each node and edge of a graph as its list ends, and then the graph. `around` holds the open lists."""
    line, counted = 1, 0
    for item in _ITEM.finditer(text):
        kind = item.lastgroup
        if kind in ("string", "bare"):
            if around:
                _keep(around, item["key"], _value(item[kind], kind))
            continue
        if kind is None:
            break
        line, counted = line + text.count("\n", counted, item.start(kind)), item.start(kind)
        if kind == "open" and len(around) < MAX_NESTING:
            around.append((item["key"].lower(), {}, line))
        elif kind == "close" and around:
            record = around.pop()
            if (record[0] == "graph" and not around) or (
                record[0] in ("node", "edge") and len(around) == 1 and around[0][0] == "graph"
            ):
                yield record
        else:
            cause = f"expected a key and its value in GML, but found {item[kind]!r}"
            raise InputError(f"{path}, line {line}: {TOO_DEEP if kind == 'open' else cause}")
    if around:
        key, _, line = around[-1]
        raise InputError(f"{path}, line {line}: `{key[:40]} [` is never closed; the file is cut short")


def _keep(around: list[Record], key: str, value: str) -> None:
    if len(around) == 3 and around[2][0] == "labelgraphics" and key == "text":  # where yEd keeps a label
        around[1][1].setdefault(key, value)
    around[-1][1].setdefault(key, value)


def _value(text: str, kind: str) -> str:
    if kind == "bare":
        return str(int(text)) if text[0] in "0+" and _INTEGER.fullmatch(text) else text
    return _ENTITY.sub(_character, text) if "&" in text or "\\" in text else text


def _character(entity: re.Match[str]) -> str:
    """HTML's own rule would drop control characters, and see `&not` in `&nothing;`."""
    text = entity[0]
    if text.startswith("&#"):
        code = int(text[3:-1], 16) if text[2] in "xX" else int(text[2:-1])
        return chr(code) if code < 0xD800 or 0xE000 <= code < 0x110000 else text
    return '"' if text == '\\"' else html5.get(text[1:], text)


def _required(path: Path, values: dict[str, str], key: str, line: int) -> str:
    if not (value := values.pop(key, None)):
        raise InputError(f"{path}, line {line}: the edge has no {key}")
    return value


def _is_directed(path: Path, said: str | None, line: int) -> bool | None:
    if said is not None and said.lower() not in ("0", "1", "false", "true"):
        raise InputError(f"{path}, line {line}: `directed` is 0 or 1, not {said[:40]!r}")
    return None if said is None else said.lower() in ("1", "true")

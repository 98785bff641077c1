"""The JSON of dependency tools. An edge runs from a module to what it needs.

madge, or plain      {"a.js": ["b.js"]}, or with weights {"a.js": {"b.js": 3}}
pydeps               {"a": {"imports": ["b"], ...}}
dependency-cruiser   {"modules": [{"source": "a.js", "dependencies": [{"resolved": "b.js", ...}]}]}
"""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.common.collector import Collector
from actors._readers.common.documents import load_json
from actors._readers.dependencies.kinds import DYNAMIC, PARENT, TYPING, with_kinds
from actors._text.decoding import Notify
from actors._text.options import ReadOptions
from actors._wording import option

_STRING = rb'"(?:[^"\\]|\\.)*+"'
_STRINGS = re.compile(_STRING + b"?")  # The last may be cut short.
_LISTS = re.compile(rb'\s*\{\s*%s\s*:\s*(\[\s*["\]]|\{\s*(\}|%s\s*:\s*[-\d{])|null)' % (_STRING, _STRING))
_OF_A_TOOL = re.compile(
    rb'"bacon"\s*:\s*\d|"(imports|imported_by)"\s*:\s*\[|"source"\s*:\s*%s\s*,[^{}]{0,999}"dependencies"\s*:'
    % _STRING
)
_TOOLS = re.compile(rb'\s*\{\s*(%s\s*:\s*\{|"modules"\s*:\s*\[\s*\{)' % _STRING)
# A path, a dotted or scoped name, or a file: not `e.g.`, `and/or` or a sentence.
_MODULE = re.compile(rb'"(?!and/or")[^\s"]*?([^\s".]\.[A-Za-z_]|/[^\s"]|\\\\\w|\w::?\w)[^\s"]*(?<!\.)"')
_LONGEST_MODULE = 1000
_FOR_TYPING = "type-only", "type-import", "triple-slash-type-reference", "pre-compilation-only", "jsdoc"

Needs = Iterator[tuple[Any, dict[str, Any], str]]  # each name, with the attributes and the kind of its edge


def is_dependencies(path: Path, head: bytes) -> bool:
    """Lists of names are a dictionary too, unless a third of the names look like files or modules."""
    if _TOOLS.match(head) and _OF_A_TOOL.search(head):
        return True
    if not _LISTS.match(head):
        return False
    names = set(_STRINGS.findall(head))
    return 3 * sum(len(name) < _LONGEST_MODULE and bool(_MODULE.fullmatch(name)) for name in names) >= len(
        names
    )


def read_dependencies(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    document = load_json(path, options, note, object_pairs_hook=_joined)
    if not isinstance(document, dict):
        raise InputError(f'{path}: expected {{"name": ["what it needs"]}}, or the JSON of a dependency tool')
    edges = Collector(path, options)
    tool, modules = _modules(document)
    kinds = []
    for name, value in modules:
        source = edges.vertex(_name(path, name, name))
        for need, attributes, kind in _needs(path, tool, name, value):
            edges.add(source, edges.vertex(_name(path, need, name)))
            edges.weigh(attributes, f"entry {name!r:.60}")
            kinds.append(kind)
    parsed = edges.graph()
    if tool:
        with_kinds(parsed, options, kinds.__getitem__, set(kinds) - {""})
    if not options.format:
        other = "" if tool else f" For a dictionary, pass {option(format='dictionary')}."
        parsed.advice.insert(0, f"It was read as dependencies, from each module to what it needs.{other}")
    return parsed


def _joined(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """A module that is listed twice needs what both lists hold."""
    joined: dict[str, Any] = {}
    for key, value in pairs:
        if isinstance(value, list) and isinstance(joined.get(key), list):
            joined[key] += value
        else:
            joined[key] = value
    return joined


def _modules(document: dict[str, Any]) -> tuple[str | None, list[tuple[Any, Any]]]:
    """The tool that wrote the document, and each module's name with what it needs."""
    records = document.get("modules")
    if records and isinstance(records, list) and all(isinstance(record, dict) for record in records):
        return "dependency-cruiser", [
            (record.get("source"), record.get("dependencies")) for record in records
        ]
    if all(isinstance(entry, dict) for entry in document.values()) and any(
        isinstance(entry.get("imports", entry.get("imported_by")), list) or {"bacon", "name"} <= entry.keys()
        for entry in document.values()
    ):
        return "pydeps", [(name, entry.get("imports")) for name, entry in document.items()]
    return None, list(document.items())


def _needs(path: Path, tool: str | None, name: str, value: Any) -> Needs:
    if isinstance(value, dict):
        for need, given in value.items():
            if isinstance(given, list):
                raise InputError(
                    f"{path}: the entry {name!r:.60} has a list under {need!r:.60}, not a weight"
                )
            yield need, given if isinstance(given, dict) else {"weight": given}, ""
    elif isinstance(value, list):
        for need in value:
            if tool and isinstance(need, dict):
                yield need.get("resolved"), {}, _cruised_kind(need)
            else:  # pydeps counts the packages that Python loads on the way to a module.
                yield need, {}, PARENT * (tool == "pydeps" and f"{name}.".startswith(f"{need}."))
    elif value is not None:
        raise InputError(f"{path}: the entry {name!r:.60} is not a list of what it needs")


def _cruised_kind(need: dict[str, Any]) -> str:
    types = need["dependencyTypes"] if isinstance(need.get("dependencyTypes"), list) else []
    if need.get("preCompilationOnly") or need.get("typeOnly") or any(each in _FOR_TYPING for each in types):
        return TYPING
    return DYNAMIC if need.get("dynamic") else ""


def _name(path: Path, value: Any, entry: Any) -> str:
    if type(value) not in (str, int) or value == "":
        raise InputError(f"{path}: in the entry {entry!r:.60}, {value!r:.60} is not a name")
    return str(value)

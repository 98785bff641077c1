"""A CycloneDX bill of materials, as JSON. A component goes by its `bom-ref`.

{"components": [{"bom-ref": "web", ...}], "dependencies": [{"ref": "web", "dependsOn": ["orm"]}]}
"""

import re
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.common.collector import Collector
from actors._readers.common.documents import load_json
from actors._text.decoding import Notify
from actors._text.options import ReadOptions

_UUID = re.compile(r"(urn:uuid:)?[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", re.IGNORECASE)


def read_cyclonedx(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    document = load_json(path, options, note)
    records = _records(path, document, "dependencies")
    if not records:
        raise InputError(f"{path}: this bill of materials has no `dependencies`, and so holds no graph")
    edges, labels = Collector(path, options), {}
    main = document.get("metadata")
    main = [main["component"]] if isinstance(main, dict) and main.get("component") else []
    for holder in ({"components": main}, document):
        for component in _nested(path, holder):
            if "bom-ref" in component:
                edges.vertex(ref := _ref(path, component["bom-ref"]))
                if _UUID.fullmatch(ref):
                    labels[ref] = _label(component) or ref
    for record in records:
        source, needs = edges.vertex(_ref(path, record.get("ref"))), record.get("dependsOn") or []
        if not isinstance(needs, list):
            raise InputError(f"{path}: the `dependsOn` of {record['ref']!r:.60} is not a list")
        for need in needs:
            edges.add(source, edges.vertex(_ref(path, need)))
    uses = Counter(labels.get(ref, ref) for ref in edges.numbers)
    parsed = edges.graph(names=[labels[r] if uses[labels.get(r, "")] == 1 else r for r in edges.numbers])
    if labels:
        parsed.advice.append("A component whose reference is a UUID goes by its name and version.")
    return parsed


def _records(path: Path, holder: Any, key: str) -> list[dict[str, Any]]:
    records = holder.get(key) or [] if isinstance(holder, dict) else None
    if not isinstance(records, list) or not all(isinstance(record, dict) for record in records):
        raise InputError(f"{path}: expected CycloneDX, in which `{key}` is a list of objects")
    return records


def _nested(path: Path, holder: dict[str, Any]) -> Iterator[dict[str, Any]]:
    waiting = [holder]
    while waiting:
        holder = waiting.pop()
        inner = _records(path, holder, "components") + _records(path, holder, "services")
        waiting += inner
        yield from inner


def _ref(path: Path, value: Any) -> str:
    if not (isinstance(value, str) and value):
        raise InputError(f"{path}: {value!r:.60} is not the reference of a component")
    return value


def _label(component: dict[str, Any]) -> str:
    group, name, version = (component.get(key) for key in ("group", "name", "version"))
    return f"{f'{group}/' if group else ''}{name}{f'@{version}' if version else ''}" if name else ""

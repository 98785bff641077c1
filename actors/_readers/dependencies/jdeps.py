"""jdeps writes the target of an edge as `name (archive)`, and its source as `name`. Both are one vertex."""

import re

import numpy as np

from actors._graphs.parsed import Parsed
from actors._text.packed import pack

_TARGET = re.compile(r"(\S+) \((.+)\)")
_ARCHIVE = re.compile(r".*\.(jar|jmod|war|class)|(java|jdk)\.[\w.]+|not found|JDK .*API.*")


def without_archives(parsed: Parsed, names: list[str], titles: list[str], text: str) -> Parsed:
    """The graph of a DOT file. It is changed only if jdeps wrote it, since `Paris (Texas)` is a name too."""
    tagged = {vertex: found for vertex, name in enumerate(names) if (found := _TARGET.fullmatch(name))}
    archives = {found[2] for found in tagged.values()}
    if not tagged or np.isin(parsed.sources, list(tagged)).any():
        return parsed
    if not ("// Path: " in text or archives & {*titles} or any(map(_ARCHIVE.fullmatch, archives))):
        return parsed
    numbers: dict[str, int] = {}
    plain = (tagged[vertex][1] if vertex in tagged else name for vertex, name in enumerate(names))
    renumbered = np.array([numbers.setdefault(name, len(numbers)) for name in plain], np.uint32)
    parsed.names = pack(numbers)
    parsed.sources, parsed.targets = renumbered[parsed.sources], renumbered[parsed.targets]
    example = next(iter(tagged.values()))
    parsed.notes.append(
        f"This is the DOT of jdeps, so a name such as {example[0]!r} was read as {example[1]!r}."
    )
    return parsed

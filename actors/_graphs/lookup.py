"""From what a user typed to a vertex, or to an error that helps."""

import unicodedata
from functools import cache, partial

import numpy as np

from actors._errors import AmbiguousName, UnknownName
from actors._graphs.graph import GraphData
from actors._graphs.names import MISSING, Names, Texts, find_all, fold

_SUGGESTIONS = 8
_LENGTH_SLACK = 3
_FEW_NAMES = 20_000  # so few that all are compared, whatever their length


def matches(graph: GraphData, name: str) -> list[int]:
    """The vertices that `name` may stand for: the exact one, else all that match loosely."""
    names, trimmed = graph.names, name.strip()
    spellings = [name, trimmed]
    if graph.kind == "words":
        spellings.append(unicodedata.normalize("NFC", trimmed.lower()))
    for spelling in dict.fromkeys(spellings):
        if (entry := names.spelt(spelling)) is not None:
            return [names.vertex_of(entry)]
    return sorted({names.vertex_of(entry) for entry in names.like(trimmed)})


def vertex_named(graph: GraphData, name: str) -> int:
    found = matches(graph, name)
    if len(found) == 1:
        return found[0]
    if found:
        candidates = graph.names.of(found)
        raise AmbiguousName(f"{name!r} is ambiguous: it may be {_either(candidates)}", candidates)
    nearest = _nearest(graph.names, name.strip())
    hint = f"; did you mean {_either(nearest)}?" if nearest else ""
    raise UnknownName(f"{name!r} is not in the graph{hint}", nearest)


def vertices_named(graph: GraphData, wanted: Texts) -> np.ndarray:
    """The vertex of each name, or MISSING where there is none or more than one."""
    vertices = np.empty(len(wanted.starts) - 1, np.uint32)
    find_all(graph.names, wanted, vertices)
    loosely = cache(partial(matches, graph))
    for i in np.flatnonzero(vertices == MISSING).tolist():
        if len(found := loosely(text_at(wanted, i))) == 1:
            vertices[i] = found[0]
    return vertices


def text_at(texts: Texts, i: int) -> str:
    return texts.text[texts.starts[i] : texts.starts[i + 1] - 1].tobytes().decode("utf-8", "replace")


def _either(names: list[str]) -> str:
    *first, last = map(repr, names)
    return f"{', '.join(first)} or {last}" if first else last


def _nearest(names: Names, name: str) -> list[str]:
    from rapidfuzz import fuzz, process
    from rapidfuzz.distance import OSA

    key = fold(name)
    close = []
    for first, stop in _similar_lengths(names, len(name.encode("utf-8", "replace"))):
        text, starts = names.texts
        keys = fold(text[starts[first] : starts[stop]].tobytes().decode("utf-8", "surrogateescape"))
        for other, distance, i in process.extract(
            key, keys.split("\udcff")[:-1], scorer=OSA.distance, score_cutoff=2 + len(key) // 8, limit=200
        ):
            close.append((distance, -fuzz.ratio(key, other), first + i))
    return names.of(entry for *_, entry in sorted(close)[:_SUGGESTIONS])


def _similar_lengths(names: Names, length: int) -> list[tuple[int, int]]:
    """Entries are in order of length, so those worth comparing are one run of names and one of aliases."""
    lengths = np.diff(names.texts.starts)
    if len(lengths) <= _FEW_NAMES:
        return [(0, len(lengths))]
    bounds = [length + 1 - _LENGTH_SLACK, length + 2 + _LENGTH_SLACK]
    runs = (0, names.vertex_count), (names.vertex_count, len(lengths))
    return [tuple((first + np.searchsorted(lengths[first:stop], bounds)).tolist()) for first, stop in runs]

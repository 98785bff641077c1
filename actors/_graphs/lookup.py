"""From what a user typed to a vertex, or to an error that helps."""

import bisect
import re
from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np

from actors._errors import AmbiguousName, InputError, UnknownName
from actors._graphs.graph import GraphData
from actors._graphs.names import MISSING, Names, Texts, find_all, fold, respelt, texts_of
from actors._graphs.relations import keeps_case
from actors._jit import ready
from actors._text.letters import ACCENTS, lowered
from actors._text.packed import pack
from actors._wording import quoted, series

_SUGGESTIONS = 8
_LENGTH_SLACK = 3  # bytes
_MOST_WORDS = 6
_LONGEST_COMPARED = 4096  # characters. To fold or compare a name may take time as the square of its length.
_WHOLE_NUMBER = re.compile(r"(-?[0-9]+)(\.0)?")
_NAMES_AT_ONCE = 20_000  # A few milliseconds' worth, since they hold the GIL. So few are all compared.

Check = Callable[[], None]  # called often during slow work, which it ends by raising
Match = Callable[[GraphData, str], list[int]]  # `spelt_so` or `matches`


def spelt_so(graph: GraphData, name: str) -> list[int]:
    """The vertex with this very name, if any. For a word list, its case is folded as theirs may be."""
    entries = {graph.names.spelt(name)}
    if entries == {None} and graph.kind == "words" and not keeps_case(graph.about):
        entries = set(map(graph.names.spelt, {lowered(name), lowered(name, is_turkish=True)}))
    return sorted(graph.names.vertex_of(entry) for entry in entries if entry is not None)


def twin_of(name: str) -> str:
    """The other spelling of a whole number, since a table makes 3.0 of 3. Any other name has none."""
    whole = _WHOLE_NUMBER.fullmatch(name)
    return "" if not whole else whole[1] if whole[2] else f"{name}.0"


def matches(graph: GraphData, name: str) -> list[int]:
    """The vertices that `name` may stand for: the exact one, else the nearest of those that match loosely."""
    names, trimmed = graph.names, name.strip()
    for spelling in dict.fromkeys([name, trimmed]):
        if found := spelt_so(graph, spelling):
            return found
    entries = names.like(trimmed) if len(name) <= _LONGEST_COMPARED else []
    if not entries and (twin := twin_of(trimmed)):
        return spelt_so(graph, twin)
    in_the_same_case = [entry for entry in entries if respelt(names.few([entry])[0]) == respelt(trimmed)]
    entries = in_the_same_case if in_the_same_case or keeps_case(graph.about) else entries
    return sorted({names.vertex_of(entry) for entry in entries})


def vertex_named(graph: GraphData, name: str, check: Check = lambda: None, match: Match = matches) -> int:
    found = match(graph, name)
    if len(found) == 1:
        return found[0]
    if found:
        candidates = graph.names.few(found)
        raise AmbiguousName(f"{quoted(name)} is ambiguous: it may be {_either(candidates)}", candidates)
    nearest = _nearest(graph.names, name.strip(), check) if len(name) <= _LONGEST_COMPARED else []
    hint = f"; did you mean {_either(nearest)}?" if nearest else ""
    raise UnknownName(f"{quoted(name)} is not in the graph{hint}", nearest)


class NameFinder:
    """Looks up many names by their exact spelling."""

    def __init__(self, graph: GraphData) -> None:
        self._names = graph.names
        self._find = ready(find_all)

    def vertices(self, packed: bytes | memoryview) -> tuple[np.ndarray, int]:
        """The vertex of each name or MISSING, and how many are that."""
        vertices = np.empty(2 * len(packed), np.uint32)
        count, misses = self._find(self._names, np.frombuffer(packed, np.uint8), vertices)
        return vertices[:count], misses


def settle_misses(
    graph: GraphData, packed: bytes | memoryview, vertices: np.ndarray, match: Match = matches
) -> bytes:
    """Look again for what is MISSING. Returns the names that stay unknown, numbered on from the vertices."""
    wanted, loosely = texts_of(packed), cache(partial(match, graph))
    unknown: list[str] = []
    for i in np.flatnonzero(vertices == MISSING).tolist():
        if len(found := loosely(name := _text_at(wanted, i))) != 1:
            found = [graph.size + len(unknown)]
            unknown.append(name)
        vertices[i] = found[0]
    return pack(unknown)


def vertices_named(
    graph: GraphData, packed: bytes, check: Check = lambda: None, match: Match = matches
) -> np.ndarray:
    """The vertex of each name. Raises the error of the first that has no one vertex."""
    vertices, misses = NameFinder(graph).vertices(packed)
    if misses and (unknown := settle_misses(graph, packed, vertices, match)):
        vertex_named(graph, _text_at(texts_of(unknown), 0), check, match)
        raise InputError("a name is not valid UTF-8")
    return vertices


def loosely_matched(graph: GraphData, packed: bytes, vertices: np.ndarray) -> list[tuple[str, str]]:
    """Each name that was taken for a vertex of another spelling, with that spelling."""
    inexact = (NameFinder(graph).vertices(packed)[0] == MISSING) & (vertices < graph.size)
    names = map(partial(_text_at, texts_of(packed)), np.flatnonzero(inexact).tolist())
    pairs = zip(names, graph.names.few(vertices[inexact].tolist()), strict=True)
    return [(name, vertex) for name, vertex in pairs if not spelt_so(graph, name)]


def _text_at(texts: Texts, i: int) -> str:
    return texts.text[texts.starts[i] : texts.starts[i + 1] - 1].tobytes().decode("utf-8", "replace")


def _either(names: list[str]) -> str:
    return series(map(repr, names), "or")


def _nearest(names: Names, name: str, check: Check) -> list[str]:
    from rapidfuzz import fuzz, process
    from rapidfuzz.distance import OSA

    key = _unaccented(name)
    text, starts = names.texts
    close = []
    for first, stop in _similar_lengths(names, len(name.encode("utf-8", "replace"))):
        check()
        keys = _unaccented(text[starts[first] : starts[stop]].tobytes().decode("utf-8", "surrogateescape"))
        for other, distance, i in process.extract(
            key, keys.split("\udcff")[:-1], scorer=OSA.distance, score_cutoff=2 + len(key) // 8, limit=200
        ):
            close.append((distance, -fuzz.ratio(key, other), other, names.few([first + i])[0]))
    close.sort(key=lambda found: (*found[:3], *_by_accents(name, found[3])))
    return list(dict.fromkeys([*_reordered(names, name), *(other for *_, other in close)]))[:_SUGGESTIONS]


def _unaccented(text: str) -> str:
    return ACCENTS.sub("", fold(text)).replace("ı", "i")


def _by_accents(name: str, other: str) -> tuple[int, str]:
    """Of names that differ only so: by the accents that were typed, and then as French sorts them."""
    return -sum(map(str.__eq__, name, other)) * (not name.isascii()), fold(other)[::-1]


def _reordered(names: Names, name: str) -> list[str]:
    """`Hill, Terence` for `Terence Hill`, and the reverse."""
    words = respelt(name).replace(",", " ").split()
    cuts = range(1, len(words)) if len(words) <= _MOST_WORDS else ()
    others = (" ".join(words[at:]) + gap + " ".join(words[:at]) for at in cuts for gap in (", ", " "))
    return names.few(entry for other in others for entry in names.like(other))


def _similar_lengths(names: Names, length: int) -> Iterator[tuple[int, int]]:
    """Entries are in order of length, so those worth comparing are one run of names and one of aliases."""
    starts, longest = names.texts.starts.data, length + _LENGTH_SLACK + length // 4  # Accents take bytes.
    count = len(starts) - 1
    if count <= _NAMES_AT_ONCE:
        yield 0, count
        return
    for run in (range(names.vertex_count), range(names.vertex_count, count)):
        first, stop = (
            run.start + bisect.bisect_left(run, bound, key=lambda entry: starts[entry + 1] - starts[entry])
            for bound in (length + 1 - _LENGTH_SLACK, longest + 2)
        )
        yield from ((at, min(at + _NAMES_AT_ONCE, stop)) for at in range(first, stop, _NAMES_AT_ONCE))

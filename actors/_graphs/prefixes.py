"""The best linked names that start with given letters, in a time that hardly grows with their number.

With the names in alphabetical order, those of one prefix are a run. Above that order stands a tree, each
node of which holds the best rank below it; going down it, only the best few nodes of the run are opened.
"""

import re
from bisect import bisect_left, bisect_right

import numpy as np

from actors._graphs.graph import GraphData
from actors._graphs.names import Names, fold, texts_of
from actors._text.letters import ACCENTS
from actors._text.packed import TERMINATOR_BYTE, pack

_UNDIVIDED = {"æ": "ae", "đ": "d", "ħ": "h", "ı": "i", "ł": "l", "ø": "o", "œ": "oe"}  # NFKD leaves these
_ALIAS_DISCOUNT = 16  # Else the countless redirects to a few hubs would fill every list.
_LATER_WORD = re.compile(r"(?<=[ /.:(-])\w")
_SEARCHED_BY_WORD = 100_000  # the best linked vertices; all the words of a large wiki would take gigabytes
_BRANCHES = 64
_NAMES_AT_ONCE = 1 << 16
_LEADING_BYTES = np.array([0, 0xFF000000, 0xFFFF0000, 0xFFFFFF00, 0xFFFFFFFF], np.uint32)


def plain(text: str) -> bytes:
    """Folded, and without accents."""
    text = fold(text)
    if not text.isascii():
        text = ACCENTS.sub("", text)
        for letter, simple in _UNDIVIDED.items():
            text = text.replace(letter, simple)
    return text.encode("utf-8", "surrogateescape")


class Prefixes:
    """`order` holds the entries of `names` by their plain spelling. A better one scores higher."""

    def __init__(self, names: Names, order: np.ndarray, scores: np.ndarray) -> None:
        self.names, self.order, self.scores = names, order, scores
        ranks = [
            _best_of_each(self._ranks(np.arange(first, min(first + _NAMES_AT_ONCE, len(order)))))
            for first in range(0, len(order), _NAMES_AT_ONCE)
        ]
        self._levels = [np.concatenate(ranks)] if ranks else []
        while self._levels and len(self._levels[-1]) > 1:
            self._levels.append(_best_of_each(self._levels[-1]))

    def starting_with(self, prefix: str, limit: int) -> list[int]:
        """At most `limit` entries, one for each vertex: those spelt just so, and then the best."""
        key = plain(prefix.encode("utf-8", "replace").decode())
        first = bisect_left(self.order, key, key=self._spelling)
        longer = bisect_right(self.order, key, first, key=self._spelling)
        stop = bisect_left(self.order, key + TERMINATOR_BYTE, longer, key=self._spelling)
        found: dict[int, int] = {}
        for run in (first, longer), (longer, stop):
            tried = 0
            while len(found) < limit and tried < run[1] - run[0]:
                tried = 4 * tried or 2 * limit
                for entry in self.order[self._best(*run, tried)].tolist():
                    found.setdefault(self.names.vertex_of(entry), entry)
        return list(found.values())[:limit]

    def _spelling(self, entry: int) -> bytes:
        return plain(self.names.between(entry, entry + 1)[0])

    def _ranks(self, places: np.ndarray) -> np.ndarray:
        """Lower is better, and no two are equal."""
        return places - (self.scores[places].astype(np.int64) << 31)

    def _best(self, first: int, stop: int, count: int) -> np.ndarray:
        """The places of the best `count` in a run."""
        height = 0
        while stop - first > count * _BRANCHES ** (height + 1):
            height += 1
        nodes = np.arange(first // _BRANCHES**height, (stop - 1) // _BRANCHES**height + 1)
        for level in reversed(range(height)):
            # The nodes at both ends may owe their ranks to names outside the run, so they are always opened.
            inner = nodes[1:-1][np.argsort(self._levels[level][nodes[1:-1]])[:count]]
            opened = np.concatenate([nodes[:1], inner, nodes[-1:]])
            nodes = (opened[:, None] * _BRANCHES + np.arange(_BRANCHES)).ravel()
            nodes = nodes[(nodes >= first // _BRANCHES**level) & (nodes <= (stop - 1) // _BRANCHES**level)]
        return nodes[np.argsort(self._ranks(nodes))[:count]]


def prefixes_of(graph: GraphData) -> Prefixes:
    """A name scores by the edges that lead to its vertex. A vertex's own name goes before its aliases."""
    names, links = graph.names, _links(graph)
    scores = np.concatenate([2 * links + 1, 2 * (links[names.alias_targets] // _ALIAS_DISCOUNT)])
    order = _alphabetical(names)
    return Prefixes(names, order, scores[order])


def later_words_of(graph: GraphData) -> Prefixes:
    """Each name from its second word on, from its third, and so forth, as aliases of its vertex."""
    links = _links(graph)
    best = np.argpartition(~links, min(_SEARCHED_BY_WORD, graph.size) - 1)[:_SEARCHED_BY_WORD].tolist()
    tails, vertices = [], []
    for vertex, name in zip(best, graph.names.few(best), strict=True):
        text = fold(name[:200])
        for word in _LATER_WORD.finditer(text):
            tails.append(text[word.start() :])
            vertices.append(vertex)
    names = graph.names._replace(texts=texts_of(pack(tails)), alias_targets=np.array(vertices, np.uint32))
    order = _alphabetical(names)
    return Prefixes(names, order, links[names.alias_targets[order]])


def _links(graph: GraphData) -> np.ndarray:
    return np.minimum(np.diff(graph.adjacency()[1].offsets), 2**30).astype(np.uint32)


def _best_of_each(ranks: np.ndarray) -> np.ndarray:
    return np.minimum.reduceat(ranks, np.arange(0, len(ranks), _BRANCHES))


def _alphabetical(names: Names) -> np.ndarray:
    """A radix sort, four bytes at a time, of those names that are still tied."""
    text, starts = names.texts
    spelt = bytearray()
    for first in range(0, len(starts) - 1, _NAMES_AT_ONCE):
        some = text[starts[first] : starts[min(first + _NAMES_AT_ONCE, len(starts) - 1)]]
        spelt += plain(some.tobytes().decode("utf-8", "surrogateescape"))
    spelt += bytes(4)
    starts = texts_of(np.frombuffer(spelt, np.uint8)).starts
    words = np.ndarray(len(spelt) - 3, ">u4", spelt, strides=(1,))  # one starts at each byte
    order = np.arange(len(starts) - 1, dtype=np.uint32)
    tied, keys, depth = order.copy(), np.zeros(len(order), np.uint64), 0
    while len(tied):
        entries = order[tied]
        at = starts[entries] + np.uint32(depth)
        left = np.minimum(starts[entries + 1] - 1 - at, 4)
        keys |= words[at] & _LEADING_BYTES[left]
        by_key = np.argsort(keys, kind="stable")
        keys, order[tied] = keys[by_key], entries[by_key]
        differs = np.concatenate([[True], keys[1:] != keys[:-1], [True]])
        goes_on = ~(differs[:-1] & differs[1:]) & (left[by_key] == 4)
        keys = np.cumsum(differs[:-1], dtype=np.uint64)[goes_on] << np.uint64(32)
        tied, depth = tied[goes_on], depth + 4
    return order

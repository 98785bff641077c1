"""The edges of a word list.

Words that agree outside one position form a group, and every two words of a group are one step apart. So
each position takes one pass with a hash table, and no two words are compared unless they share a hash.
"""

from typing import NamedTuple

import numpy as np

from actors._graphs.names import MISSING, Names, Texts, find, spelling
from actors._graphs.parsed import check_size, no_vertices
from actors._jit import Grid, Int32s, Int64s, Mut, Uint8s, Uint32s, Uint64s, inline, kernel
from actors._text.packed import TERMINATOR

_NONE = -1


class Letters(NamedTuple):
    """All words as code points, each followed by one separator."""

    points: np.ndarray
    starts: np.ndarray
    lengths: np.ndarray


def letters_of(texts: Texts) -> Letters:
    points, ends = texts.text, texts.starts[1:].astype(np.int64) - 1
    if np.count_nonzero(points >= 0x80) > len(ends):  # In ASCII, the bytes are the code points already.
        text = texts.text.tobytes().decode("utf-8", "surrogateescape")
        points = np.frombuffer(text.encode("utf-32-le", "surrogatepass"), np.uint32)
        ends = np.flatnonzero(points == 0xDC00 + TERMINATOR)
    lengths = np.diff(ends, prepend=-1) - 1
    return Letters(points, ends - lengths, lengths)


def changes(letters: Letters, lengths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each pair of words, of the given lengths, that differ in one letter."""
    found = [np.empty((2, 0), np.uint32)]
    weights = np.cumprod(np.full(lengths.max(initial=0), 0x9E3779B97F4A7C15, np.uint64))
    for length in lengths.tolist():
        words = np.flatnonzero(letters.lengths == length)
        if len(words) < 2:
            continue
        rows = letters.points[letters.starts[words, None] + np.arange(length)].astype(np.uint32)
        earlier = np.empty((length, len(words)), np.int32)
        table = np.empty(2 << len(words).bit_length(), np.int32)
        hashes = (rows * weights[:length]).sum(axis=1)
        count = _link_groups(rows, hashes, weights, table, earlier, np.empty(len(words), np.int64))
        check_size("the word list", edges=2 * count)
        found.append(np.empty((2, count), np.uint32))
        _list_pairs(words, earlier, found[-1])
    sources, targets = np.concatenate(found, axis=1)
    return sources, targets


def within_groups(groups: np.ndarray, count: int) -> np.ndarray:
    """The `count` pairs of words that have the same group."""
    words = np.argsort(groups, kind="stable")
    earlier = np.where(np.diff(groups[words], prepend=_NONE), _NONE, np.arange(len(words)) - 1)
    pairs = np.empty((2, count), np.uint32)
    _list_pairs(words, earlier.astype(np.int32)[None], pairs)
    return pairs


def drops(names: Names) -> tuple[np.ndarray, np.ndarray]:
    """Each word paired with the words that it leaves when it loses a letter."""
    if not names.vertex_count:
        return no_vertices(), no_vertices()
    pairs = np.empty((2, len(names.texts.text)), np.uint32)
    count = _list_drops(names, np.empty(np.diff(names.texts.starts).max(), np.uint8), pairs)
    return pairs[0, :count], pairs[1, :count]


@kernel
def _link_groups(
    rows: Grid[Uint32s],
    hashes: Uint64s,
    weights: Uint64s,
    table: Mut[Int32s],
    earlier: Mut[Grid[Int32s]],
    ranks: Mut[Int64s],
) -> int:
    """Point each word, at each position, to the word before it in its group. Returns the number of pairs."""
    pairs = 0
    for position in range(rows.shape[1]):
        for slot in range(len(table)):
            table[slot] = _NONE
        for word in range(len(rows)):
            rest = (hashes[word] - rows[word, position] * weights[position]) * weights[0]
            slot = np.int64(rest >> np.uint64(33)) & (len(table) - 1)  # type: ignore[assignment]
            while table[slot] != _NONE and not _agree_outside(rows, word, table[slot], position):
                slot = (slot + 1) & (len(table) - 1)
            earlier[position, word] = table[slot]
            ranks[word] = 0 if table[slot] == _NONE else ranks[table[slot]] + 1
            pairs += ranks[word]
            table[slot] = word
    return pairs


@inline
def _agree_outside(rows: np.ndarray, one: int, other: int, position: int) -> bool:
    for i in range(rows.shape[1]):  # noqa: SIM110 (numba compiles no generator expressions)
        if rows[one, i] != rows[other, i] and i != position:
            return False
    return True


@kernel
def _list_pairs(words: Int64s, earlier: Grid[Int32s], pairs: Mut[Grid[Uint32s]]) -> None:
    count = 0
    for position in range(len(earlier)):
        for word in range(len(words)):
            other = earlier[position, word]
            while other != _NONE:
                pairs[0, count], pairs[1, count] = words[word], words[other]
                count += 1
                other = earlier[position, other]


@kernel
def _list_drops(names: Names, shorter: Mut[Uint8s], pairs: Mut[Grid[Uint32s]]) -> int:
    count = 0
    for vertex in range(len(names.texts.starts) - 1):
        word = spelling(names.texts, vertex)
        first = 0
        while first < len(word):
            stop = first + 1
            while stop < len(word) and word[stop] & 0xC0 == 0x80:  # the rest of one UTF-8 character
                stop += 1
            length = len(word) - (stop - first)
            for i in range(length):
                shorter[i] = word[i if i < first else i + stop - first]
            other = find(names, shorter[:length])
            if other != MISSING:
                pairs[0, count], pairs[1, count] = vertex, other
                count += 1
            first = stop
    return count

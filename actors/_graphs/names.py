"""The names of a graph, and two hash tables that find one: as it is spelt, and loosely.

Entry `v` names vertex `v`; the entries after those are aliases. Both runs are in order of length, then of
bytes, so vertex numbers follow from the graph alone and never from the order of a file's rows.
"""

import unicodedata
from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import unquote

import numpy as np

from actors._graphs.adjacency import frozen
from actors._jit import Int64s, Mut, Uint8s, Uint32s, inline, kernel, prefetch, view
from actors._text.packed import TERMINATOR, unpack

MISSING = 2**32 - 1
_AHEAD = 8
_NAMES_AT_ONCE = 1 << 16
_FNV_BASIS, _FNV_PRIME = 0xCBF29CE484222325, 0x100000001B3


class Texts(NamedTuple):
    """Packed names, and where each starts. The last start is the length of `text`."""

    text: Uint8s
    starts: Uint32s


class Names(NamedTuple):
    texts: Texts
    exact: Uint32s  # entries by hash of the name, with linear probing; MISSING where free
    loose: Uint32s  # the same, by hash of the folded name
    alias_targets: Uint32s

    @property
    def vertex_count(self) -> int:
        return len(self.texts.starts) - 1 - len(self.alias_targets)

    def between(self, first: int, stop: int) -> list[str]:
        text, starts = self.texts
        return unpack(text[starts[first] : starts[stop]].tobytes())

    def of(self, entries: Iterable[int] | np.ndarray) -> list[str]:
        chosen = entries if isinstance(entries, np.ndarray) else np.fromiter(entries, np.int64)
        names: list[str] = []
        for first in range(0, len(chosen), _NAMES_AT_ONCE):  # Other threads get the GIL in between.
            names += unpack(self.packed(chosen[first : first + _NAMES_AT_ONCE]))
        return names

    def packed(self, entries: np.ndarray) -> bytes:
        return _gathered(self.texts, entries).tobytes()

    def few(self, entries: Iterable[int]) -> list[str]:
        """As `of`, but quicker for a handful, and without a kernel that might have to be compiled."""
        text, starts = self.texts.text.data, self.texts.starts.data
        return [str(text[starts[e] : starts[e + 1] - 1], "utf-8", "surrogateescape") for e in entries]

    def vertex_of(self, entry: int) -> int:
        return entry if entry < self.vertex_count else int(self.alias_targets[entry - self.vertex_count])

    def spelt(self, name: str) -> int | None:
        """The entry with exactly this name."""
        return next((e for e in _probe(self.exact, name) if self.few([e]) == [name]), None)

    def like(self, name: str) -> list[int]:
        """The entries that equal this name once both are folded."""
        key = fold(name)
        return sorted(e for e in _probe(self.loose, key) if fold(self.few([e])[0]) == key)


def fold(text: str) -> str:
    """Set aside percent-encoding, Unicode form, letter case and `_` against space."""
    return unicodedata.normalize("NFKD", respelt(text).casefold())


def respelt(text: str) -> str:
    """The same, but letter case is kept."""
    return unicodedata.normalize("NFKD", unquote(text, errors="backslashreplace")).replace("_", " ")


def texts_of(packed: bytes | memoryview | np.ndarray) -> Texts:
    text = np.frombuffer(packed, np.uint8)
    ends = np.flatnonzero(text == TERMINATOR)
    starts = np.zeros(len(ends) + 1, np.uint32)
    starts[1:] = ends + 1
    return Texts(frozen(text), frozen(starts))


def in_order(packed: bytes) -> tuple[np.ndarray, np.ndarray]:
    """The names sorted by length and then by bytes, and the place that each had before."""
    texts = texts_of(packed)
    lengths = np.diff(texts.starts)
    order = np.argsort(lengths, kind="stable")
    for group in np.split(order, np.flatnonzero(np.diff(lengths[order])) + 1):
        if len(group) > 1:
            rows = _gathered(texts, group).view(f"S{lengths[group[0]]}")
            group[:] = group[np.argsort(rows, kind="stable")]
    return _gathered(texts, order), order


def index(text: np.ndarray, alias_targets: np.ndarray) -> Names:
    texts = texts_of(text)
    count = len(texts.starts) - 1
    exact, loose = (np.full(1 << (count * 3 // 2).bit_length(), MISSING, np.uint32) for _ in range(2))
    _insert(exact, texts, 0)
    for first in range(0, count, _NAMES_AT_ONCE):
        some = text[texts.starts[first] : texts.starts[min(first + _NAMES_AT_ONCE, count)]].tobytes()
        folded = fold(some.decode("utf-8", "surrogateescape")).encode("utf-8", "surrogateescape")
        _insert(loose, texts_of(folded), first)
    return Names(texts, frozen(exact), frozen(loose), frozen(alias_targets))


@view
def spelling(texts: Texts, entry: int) -> np.ndarray:
    return texts.text[texts.starts[entry] : texts.starts[entry + 1] - 1]


@inline
def find(names: Names, name: np.ndarray) -> int:
    """The vertex that is spelt as the bytes of `name`, or MISSING."""
    return _find_from(names, name, _first_slot(names.exact, name))


@kernel
def find_all(names: Names, packed: Uint8s, vertices: Mut[Uint32s]) -> tuple[int, int]:
    """Look up each packed name. Returns how many there were, and how many of them are MISSING.

    All are hashed first, so that the second pass can ask for a name's entry well before it needs it.
    `vertices` has two places for each byte.
    """
    count, value = 0, np.uint64(_FNV_BASIS)
    ends = vertices[len(packed) :]
    for at in range(len(packed)):
        if packed[at] == TERMINATOR:
            vertices[count], ends[count] = _slot(names.exact, value), at
            prefetch(names.exact, vertices[count])
            count += 1
            value = np.uint64(_FNV_BASIS)
        else:
            value = _hashed(value, packed[at])
    misses = 0
    for i in range(count):
        if i + 2 * _AHEAD < count:
            prefetch(names.texts.starts, names.exact[vertices[i + 2 * _AHEAD]])
            entry = names.exact[vertices[i + _AHEAD]]
            if entry != MISSING:
                prefetch(names.texts.text, names.texts.starts[entry])
        name = packed[np.int64(ends[i - 1]) + 1 if i else 0 : ends[i]]
        vertices[i] = _find_from(names, name, np.int64(vertices[i]))  # type: ignore[arg-type]
        misses += vertices[i] == MISSING
    return count, misses


@inline
def _find_from(names: Names, name: np.ndarray, slot: int) -> int:
    while names.exact[slot] != MISSING:
        entry = names.exact[slot]
        if _same(spelling(names.texts, entry), name):
            alias = entry - (len(names.texts.starts) - 1 - len(names.alias_targets))
            return entry if alias < 0 else names.alias_targets[alias]
        slot = (slot + 1) & (len(names.exact) - 1)
    return MISSING


@inline
def _same(one: np.ndarray, other: np.ndarray) -> bool:
    if len(one) != len(other):
        return False
    for i in range(len(one)):  # noqa: SIM110 (numba compiles no generator expressions)
        if one[i] != other[i]:
            return False
    return True


@inline
def _first_slot(table: np.ndarray, name: np.ndarray) -> int:
    """FNV-1a in 64 bits, with the high half folded in. Stored graphs depend on this function."""
    value = np.uint64(_FNV_BASIS)
    for byte in name:
        value = _hashed(value, byte)
    return _slot(table, value)


@inline
def _hashed(value: np.uint64, byte: int) -> np.uint64:
    return (value ^ np.uint64(byte)) * np.uint64(_FNV_PRIME)


@inline
def _slot(table: np.ndarray, value: np.uint64) -> int:
    return np.int64(value ^ (value >> np.uint64(32))) & (len(table) - 1)  # type: ignore[return-value]


@kernel
def _insert(table: Mut[Uint32s], texts: Texts, first_entry: int) -> None:
    for i in range(len(texts.starts) - 1):
        slot = _first_slot(table, spelling(texts, i))
        while table[slot] != MISSING:
            slot = (slot + 1) & (len(table) - 1)
        table[slot] = first_entry + i


def _probe(table: np.ndarray, name: str) -> Iterable[int]:
    value = _FNV_BASIS
    for byte in name.encode("utf-8", "replace"):
        value = (value ^ byte) * _FNV_PRIME & 2**64 - 1
    slot = (value ^ value >> 32) % len(table)
    while (entry := int(table[slot])) != MISSING:
        yield entry
        slot = (slot + 1) % len(table)


def _gathered(texts: Texts, entries: np.ndarray) -> np.ndarray:
    entries = entries.astype(np.int64)
    out = np.empty(int((texts.starts[1:].take(entries) - texts.starts.take(entries)).sum()), np.uint8)
    _copy_entries(texts, entries, out)
    return out


@kernel
def _copy_entries(texts: Texts, entries: Int64s, out: Mut[Uint8s]) -> None:
    at = 0
    for entry in entries:
        for byte in spelling(texts, entry):
            out[at] = byte
            at += 1
        out[at] = TERMINATOR
        at += 1

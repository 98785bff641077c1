"""Word lists: one word a line."""

import unicodedata
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._text.decoding import Notify
from actors._text.headers import is_word_heading
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR, TERMINATOR_BYTE, pack, unpack
from actors._text.streams import Stream
from actors._text.table import Table

_HASHED_BYTES = 64
_LOW_BYTES = np.array([256**count - 1 for count in range(9)], np.uint64)
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_INVISIBLE = " \xa0\u200b\u3000\ufeff"


def read_words(files: Sequence[Path], options: ReadOptions, note: Notify) -> Parsed:
    options = options._replace(format="words")
    packed = b"".join(_words_of(Table(Stream(path), options, note), note) for path in files)
    if _may_repeat(packed):
        packed = TERMINATOR_BYTE.join(dict.fromkeys(packed.split(TERMINATOR_BYTE)))
    check_size(files[0], vertices=packed.count(TERMINATOR_BYTE))
    return Parsed(packed, kind="words")


def _words_of(table: Table, note: Notify) -> bytes:
    packed = _folded(b"".join(table.column()))
    if not packed:
        cause = "there is a header, but no words" if table.layout.header else "the file is empty"
        raise InputError(f"{table.name}: {cause}")
    _mention_heading(table, note)
    return packed


def _may_repeat(packed: bytes) -> bool:
    """Whether two words share a hash. Most lists have no repeats, and a set of words would be far slower."""
    ends = np.flatnonzero(np.frombuffer(packed, np.uint8) == TERMINATOR)
    lengths = np.diff(ends, prepend=-1) - 1
    eight_bytes_at = np.ndarray(len(packed), "<u8", packed + bytes(8), strides=1)
    hashes = np.zeros(len(ends), np.uint64)
    for done in range(0, _HASHED_BYTES, 8):
        longer = np.flatnonzero(lengths > done)
        left = lengths[longer] - done
        piece = eight_bytes_at[ends[longer] - left] & _LOW_BYTES[np.minimum(left, 8)]
        hashes[longer] = hashes[longer] * _MULTIPLIER + piece
    hashes.sort()
    return bool(np.any(hashes[1:] == hashes[:-1]))


def _folded(packed: bytes) -> bytes:
    if packed.replace(TERMINATOR_BYTE, b"\n").isascii():
        return packed.lower()
    words = (word.strip(_INVISIBLE) for word in unpack(packed))
    return pack(unicodedata.normalize("NFC", word.lower()) for word in words if word)


def _mention_heading(table: Table, note: Notify) -> None:
    layout = table.layout
    if not layout.header and layout.sample and is_word_heading(first := b"".join(layout.sample[0]).decode()):
        note(f"{table.name}: the first row ({first}) was read as a word. If it is a header, pass --header.")

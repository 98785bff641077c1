"""Word lists: one word a line."""

import unicodedata
from collections.abc import Sequence
from pathlib import Path

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._text.decoding import Note
from actors._text.headers import is_word_heading
from actors._text.options import ReadOptions
from actors._text.packed import END_BYTE, pack, unpack
from actors._text.streams import Stream
from actors._text.table import Table

_INVISIBLE = " \xa0\u200b\u3000\ufeff"


def read_words(files: Sequence[Path], options: ReadOptions, note: Note) -> Parsed:
    options = options._replace(format="words")
    packed = b"".join(_words_of(Table(Stream(path), options, note), note) for path in files)
    words = packed.split(END_BYTE)
    if len(set(words)) < len(words):
        packed = END_BYTE.join(dict.fromkeys(words))
    check_size(files[0], vertices=packed.count(END_BYTE))
    return Parsed(packed, kind="words")


def _words_of(table: Table, note: Note) -> bytes:
    packed = _folded(b"".join(table.column()))
    if not packed:
        cause = "there is a header, but no words" if table.layout.header else "the file is empty"
        raise InputError(f"{table.name}: {cause}")
    _mention_heading(table, note)
    return packed


def _folded(packed: bytes) -> bytes:
    if packed.replace(END_BYTE, b"\n").isascii():
        return packed.lower()
    words = (word.strip(_INVISIBLE) for word in unpack(packed))
    return pack(unicodedata.normalize("NFC", word.lower()) for word in words if word)


def _mention_heading(table: Table, note: Note) -> None:
    layout = table.layout
    if not layout.header and layout.sample and is_word_heading(first := b"".join(layout.sample[0]).decode()):
        note(f"{table.name}: the first row ({first}) was read as a word. If it is a header, pass --header.")

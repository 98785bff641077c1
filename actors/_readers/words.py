"""Word lists: one word a line."""

import unicodedata
from collections.abc import Sequence

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._text.decoding import Note
from actors._text.headers import is_word_heading
from actors._text.packed import END_BYTE, pack, unpack
from actors._text.table import Table


def read_words(tables: Sequence[Table], note: Note) -> Parsed:
    words: dict[bytes, None] = {}
    for table in tables:
        packed = _folded(b"".join(table.column()))
        if not packed:
            cause = "there is a header, but no words" if table.layout.header else "the file is empty"
            raise InputError(f"{table.name}: {cause}")
        _mention_heading(table, note)
        words |= dict.fromkeys(packed.split(END_BYTE))
    del words[b""]
    check_size(tables[0].name, vertices=len(words))
    return Parsed(END_BYTE.join([*words, b""]), kind="words")


def _folded(packed: bytes) -> bytes:
    if packed.replace(END_BYTE, b"\n").isascii():
        return packed.lower()
    return pack(unicodedata.normalize("NFC", word.strip().lower()) for word in unpack(packed))


def _mention_heading(table: Table, note: Note) -> None:
    layout = table.layout
    if not layout.header and layout.sample and is_word_heading(first := b"".join(layout.sample[0]).decode()):
        note(f"{table.name}: the first row ({first}) was read as a word. If it is a header, pass --header.")

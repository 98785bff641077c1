"""Word lists: one word a line, perhaps beside its count."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from itertools import takewhile
from pathlib import Path
from typing import Any

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.words.hunspell import hunspell_words, is_hunspell
from actors._readers.words.lines import is_log, whole_lines
from actors._text.decoding import Notify
from actors._text.headers import is_word_heading
from actors._text.layout import Layout
from actors._text.letters import looks_turkish, lowered
from actors._text.numbers import is_number
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR, TERMINATOR_BYTE, TERMINATOR_TEXT, pack
from actors._text.rows import SPACES
from actors._text.streams import Stream
from actors._text.table import Table
from actors._wording import option

_HASHED_BYTES = 64
_LOW_BYTES = np.array([256**count - 1 for count in range(9)], np.uint64)
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
_CHECKED = 1000  # words
_NO_WORD = re.compile(r'[:=<>{}\[\]()/\\|;,@$*+~^&"]|--|→|。|\d\.\d|(?: [^ ]+){4}'.encode())
_INVISIBLE = " \xa0\u200b\u3000\ufeff"


def read_words(files: Sequence[Path], options: ReadOptions, note: Notify) -> Parsed:
    return _distinct(b"".join(_words_of(path, options, note) for path in files), files[0])


def from_words(words: Any, options: ReadOptions) -> Parsed:
    """Each item of a list, an array or a column is one word, whatever it holds."""
    words = words.to_pylist() if hasattr(words, "to_pylist") else words
    if not isinstance(words, Iterable) or isinstance(words, bytes) or len(getattr(words, "shape", ())) > 1:
        raise InputError(f"{option(format='words')} takes a list of words, not a {type(words).__name__}")
    words = list(words)
    if odd := [word for word in words if not isinstance(word, str)]:
        raise InputError(f"{odd[0]!r:.60} is no word: each must be text")
    try:
        packed = _folded(pack(filter(None, map(str.strip, words))), options)
    except UnicodeEncodeError as error:
        raise InputError(f"{error.object!r:.60} is not valid Unicode") from None
    if not packed:
        raise InputError("there are no words")
    return _distinct(packed, "the word list")


def _distinct(packed: bytes, source: object) -> Parsed:
    if _may_repeat(packed):
        packed = TERMINATOR_BYTE.join(dict.fromkeys(packed.split(TERMINATOR_BYTE)))
    check_size(source, vertices=packed.count(TERMINATOR_BYTE))
    return Parsed(packed, kind="words")


def _words_of(path: Path, options: ReadOptions, note: Notify) -> bytes:
    if options.format == "lines" or is_log(path, options):
        if packed := _folded(whole_lines(path, options, note), options):
            return packed
        raise InputError(f"{path}: the file is empty")
    if is_hunspell(path, options):
        if packed := _folded(hunspell_words(path, options, note), options):
            return packed
        raise InputError(f"{path}: the dictionary has no words")
    table = Table(Stream(path), options._replace(format="words"), note)
    packed = _folded(
        _beside_counts(table)
        if not options.columns and _has_counts(table.layout)
        else b"".join(table.column()),
        options,
    )
    if not packed:
        cause = "there is a header, but no words" if table.layout.header else "the file is empty"
        raise InputError(f"{table.name}: {cause}")
    if options.format is None and not options.columns:
        _refuse_other_text(table.name, packed)
    _mention_heading(table, note)
    first, _, rest = packed.partition(TERMINATOR_BYTE)
    if options.header is None and first == b"%d" % rest.count(TERMINATOR_BYTE) and rest[:1].isalpha():
        note(
            f"{table.name}: its first row counts the words, "
            f"and was skipped (else pass {option(header=False)})."
        )
        return rest
    return packed


def _has_counts(layout: Layout) -> bool:
    """Whether a word stands between numbers, such as its rank and its count."""
    beside = [cells for cells in layout.sample if len(cells) > 1 and any(map(is_number, cells))]
    is_first = layout.separator != SPACES and not all(is_number(cells[0]) for cells in beside)
    return not layout.format and not is_first and 2 * len(beside) > len(layout.sample)


def _beside_counts(table: Table) -> bytes:
    """The first text of each row. Where spaces part the cells, a phrase has several."""
    starts_with_count = 2 * sum(is_number(cells[0]) for cells in table.layout.sample) > len(
        table.layout.sample
    )
    words = []
    for line, cells in table.rows():
        if not cells:
            raise InputError(f"{table.name}, line {line}: a quote is opened and never closed")
        first, *rest = cells[1:] if starts_with_count and len(cells) > 1 else cells
        if table.layout.separator == SPACES:
            first = SPACES.join([first, *takewhile(lambda cell: not is_number(cell), rest)])
        words.append(first)
    return TERMINATOR_BYTE.join([*filter(None, words), b""])


def _refuse_other_text(source: str, packed: bytes) -> None:
    """Words hold no signs of code or of data, and are no sentences."""
    words = packed.split(TERMINATOR_BYTE, _CHECKED)[:-1]
    odd = [word for word in words if _NO_WORD.search(word)]
    if 2 * len(odd) <= len(words):
        return
    signs = (sign for sign in ":/=~^&" if all(_NO_WORD.findall(word) == [sign.encode()] for word in odd))
    advice = f"; for edges, pass {option(separator=sign)}" if (sign := next(signs, None)) else ""
    if all(b"::" in word for word in odd):
        advice = f"; for edges, pass {option(separator=':', columns='1,3')}"
    elif all(re.search(rb"\S(->|=>|--)\S", word) for word in odd):
        advice = "; for edges, put spaces around each arrow"
    raise InputError(
        f"{source}: the text fits no format: lines such as {odd[0].decode()[:60]!r} are neither words "
        f"nor names parted by a comma, a tab or a space{advice}; if they are words, "
        f"pass {option(format='words')}"
    )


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


def _folded(packed: bytes, options: ReadOptions) -> bytes:
    if packed.replace(TERMINATOR_BYTE, b"\n").isascii():
        return packed if options.keep_case else packed.lower()
    text = packed.decode(errors="surrogateescape")
    text = unicodedata.normalize("NFC", text) if options.keep_case else lowered(text, looks_turkish(text))
    return pack(filter(None, (word.strip(_INVISIBLE) for word in text.split(TERMINATOR_TEXT))))


def _mention_heading(table: Table, note: Notify) -> None:
    layout = table.layout
    if not layout.header and layout.sample and is_word_heading(first := b"".join(layout.sample[0]).decode()):
        note(
            f"{table.name}: the first row ({first}) was read as a word. If it is a header, "
            f"pass {option(header=True)}."
        )

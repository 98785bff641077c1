"""Whole lines as words, as of a log. Nothing in a line is a column, a quote or a comment."""

import re
from contextlib import closing
from pathlib import Path

from actors._text.decoding import Notify, text_blocks
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.streams import Stream

_CHECKED = 100  # lines
_MANY_WORDS = 4
# A word or a phrase, perhaps after its rank, and then other columns, such as its definition.
_WORD_FIRST = re.compile(rb'(\d+[,;|\t] *)?"?[^\d,;|\t:=\[{"]+"?[,;|\t]')
_OF_A_LOG = re.compile(rb'\d:\d\d|\w=\w|": |\] ')


def is_log(path: Path, options: ReadOptions) -> bool:
    """Whether what was given as a word list has no word to pick out of each line."""
    if options.format != "words" or options.columns or options.separator or options.header:
        return False
    with closing(Stream(path).chunks()) as chunks:
        top = next(chunks, b"").replace(b"\0", b"")  # So UTF-16 looks the same.
    lines = [line for line in top.splitlines()[:_CHECKED] if line.strip()[:1] not in b"#"]
    return 2 * sum(map(_is_entry, lines)) > len(lines)


def whole_lines(path: Path, options: ReadOptions, note: Notify) -> bytes:
    """Packed, without blank ones, and without spaces at their ends."""
    blocks = text_blocks(Stream(path), options.encoding, note)
    lines = (line.strip() for block in blocks for line in block.splitlines())
    return TERMINATOR_BYTE.join([*filter(None, lines), b""])


def _is_entry(line: bytes) -> bool:
    words = sum(field.lower() != field.upper() for field in line.split())
    return not _WORD_FIRST.match(line) and (words >= _MANY_WORDS or bool(_OF_A_LOG.search(line)))

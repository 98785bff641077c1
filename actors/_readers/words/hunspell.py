"""Hunspell's dictionaries: a count, then one `word/FLAGS` a line. Only these stems are read."""

import codecs
import re
from pathlib import Path

from actors._text.decoding import Notify, text_blocks, utf8_chunks
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._text.sources import companion
from actors._text.streams import Stream, extension

_COUNT = re.compile(rb"\s*\d+[ \t]*(?:[\t#/][^\r\n]*)?(?:\r\n?|\n)")
_FLAGGED = re.compile(rb"(?m)^[^\s/]+/[^\s/]+(?:[ \t]+\w\w:\S+|\t\S+)*\s*?$")
_WORD = re.compile(rb"(?m)^[^\s#/](?:\\/|[^/\t\n ]| (?!\w\w:))*")
_SET = re.compile(rb"(?m)^\W*SET[ \t]+(?:microsoft-)?([\w-]+)")


def is_hunspell(path: Path, options: ReadOptions) -> bool:
    if options.columns or options.separator:
        return False
    chunks = utf8_chunks(Stream(path, 1 << 12, show_progress=False), options.encoding)
    head = next(chunks, b"")
    chunks.close()
    lines = head.splitlines()
    if extension(path) == ".dic":
        return bool(_COUNT.match(head)) or 2 * sum(len(line.split()) == 1 for line in lines) > len(lines)
    return bool(_COUNT.match(head)) and 4 * len(_FLAGGED.findall(b"\n".join(lines))) >= len(lines)


def hunspell_words(path: Path, options: ReadOptions, note: Notify) -> bytes:
    text = b"".join(text_blocks(Stream(path), options.encoding or _declared_encoding(path), note))
    count = _COUNT.match(text)
    words = _WORD.findall(text[count.end() if count else 0 :].replace(b"\r", b"\n"))
    return TERMINATOR_BYTE.join([*map(bytes.rstrip, words), b""]).replace(b"\\/", b"/")


def _declared_encoding(path: Path) -> str | None:
    """The affix file beside it names the encoding of both."""
    affixes = companion(path)
    declared = affixes and _SET.search(b"".join(Stream(affixes, show_progress=False).chunks()))
    try:
        return codecs.lookup(declared[1].decode()).name if declared else None
    except LookupError:
        return None

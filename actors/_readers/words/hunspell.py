"""Hunspell's dictionaries: a count, then one `word/FLAGS` a line. Only these stems are read.

The affix file beside it names the encoding, and the flags of entries that are no words by themselves.
"""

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
_ENTRY = re.compile(rb"(?m)^([^\s#/](?:\\/|[^/\t\n ]| (?!\w\w:))*)(?:/(\S+))?")
_SET = re.compile(rb"(?m)^(?:\xef\xbb\xbf)?[ \t]*SET[ \t]+(?:microsoft-)?([\w-]+)")
_SETTING = re.compile(
    r"(?m)^\ufeff?[ \t]*(FLAG|AF|FORBIDDENWORD|NEEDAFFIX|PSEUDOROOT|ONLYINCOMPOUND)[ \t]+(\S+)"
)
_FLAG = {"long": "..", "num": r"[1-9]\d*"}  # else one character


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
    beside = companion(path)
    affixes = b"".join(Stream(beside, show_progress=False).chunks()) if beside else b""
    encoding = options.encoding or _declared_encoding(affixes)
    text = b"".join(text_blocks(Stream(path), encoding, note))
    count = _COUNT.match(text)
    entries = _ENTRY.findall(text[count.end() if count else 0 :].replace(b"\r", b"\n"))
    forbidden, bound = _marked(
        affixes.decode(encoding or "latin-1", "replace"), {flags for _, flags in entries}
    )
    banned = {word for word, flags in entries if flags in forbidden}
    words = [word.rstrip() for word, flags in entries if flags not in bound and word not in banned]
    return TERMINATOR_BYTE.join([*words, b""]).replace(b"\\/", b"/")


def _marked(affixes: str, fields: set[bytes]) -> tuple[set[bytes], set[bytes]]:
    """Of these fields of flags, those that forbid a word, and those of a stem that cannot stand alone."""
    settings = _SETTING.findall(affixes)
    said = dict(settings)
    aliases = [flags for name, flags in settings if name == "AF"]  # The first is their count.
    numbered = {b"%d" % number: flags for number, flags in enumerate(aliases)}
    flag = re.compile(_FLAG.get(said.get("FLAG", ""), "."))
    flags = {field: set(flag.findall(numbered.get(field) or field.decode())) for field in fields}

    def having(*names: str) -> set[bytes]:
        wanted = {found for name in names for found in flag.findall(said.get(name, ""))[:1]}
        return {field for field in fields if flags[field] & wanted}

    return having("FORBIDDENWORD"), having("NEEDAFFIX", "PSEUDOROOT", "ONLYINCOMPOUND")


def _declared_encoding(affixes: bytes) -> str | None:
    declared = _SET.search(affixes)
    try:
        return codecs.lookup(declared[1].decode()).name if declared else None
    except LookupError:
        return None

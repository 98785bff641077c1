"""Telling a file's format from its first lines. The extension settles only what they leave open."""

import re
from contextlib import closing
from itertools import chain
from pathlib import Path

from actors._errors import InputError
from actors._readers.foreign import refuse_foreign
from actors._readers.formats import FORMATS, function_named
from actors._readers.tables.contents import table_format
from actors._text.decoding import NotText, utf8_chunks
from actors._text.marks import PREFIX
from actors._text.options import ReadOptions
from actors._text.sources import WORDNET_FILES, partner
from actors._text.streams import Stream, extension, start_of

HEAD = 1 << 16

_JSON = re.compile(
    rb'\s*(\{\s*("([^"\\]|\\.)*+"\s*:|\}\s*\Z)'
    rb'|\[\s*(\{\s*"|\[\s*["\d]|("[^"]*+"|\d++)\s*,|\]\s*\Z))'
)
_SQL = re.compile(rb"^(CREATE TABLE|INSERT INTO) (IF NOT EXISTS )?`?\w+`? (\(|VALUES)", re.MULTILINE)
_WEB_PAGE = re.compile(rb"\s*<(!doctype html|html)", re.IGNORECASE)
_EXPORT = re.compile(rb"source[,\t]target([,\t]weight)?\n|#%s" % PREFIX.encode())
_ENTRY = re.compile(rb'"?[^()\t,;]{1,80} \((|[^()]{0,40}\. ?|noun|verb|adjective|adverb)\) +\S')
_ENTRY_SAMPLE = 200  # lines


def format_of(path: Path, options: ReadOptions) -> str:
    """Of the two formats of dictionaries, which share a reader, this gives "definitions"."""
    other = partner(path) if extension(path) == ".edges" else None
    if other and has_titles(other, options):
        return "wikigraph"
    try:
        head = head_of(path, options)
    except NotText as error:
        refuse_foreign(path, start_of(path, 64))
        if extension(path) == ".edges":
            raise InputError(f"{error.text}; binary edges need the .nodes file of the same name") from None
        raise
    if not head.strip() and len(head) < HEAD:
        raise InputError(f"{path}: the file is empty")
    if path.name in WORDNET_FILES:
        return "wordnet"
    if _EXPORT.match(head):  # An export of ours may hold any text at all in its names.
        return table_format(path, options)
    if not options.columns:
        refuse_foreign(path, head)
    if found := _declared_format(path, head, options):
        return found
    if is_json(path, head):
        return "definitions"
    if not (options.separator or options.columns):
        if _SQL.search(head):
            return "mediawiki"
        if _WEB_PAGE.match(head):
            raise InputError(f"{path}: this is a web page, not a graph")
        if has_entry_rows(head):
            return "definitions"
    return table_format(path, options)


def _declared_format(path: Path, head: bytes, options: ReadOptions) -> str | None:
    rows = [row for row in FORMATS.values() if not (row.loose and options.columns)]
    signed = (
        row
        for row in rows
        if row.signature and not (row.loose and options.separator) and re.match(row.signature, head)
    )
    named = (row for row in rows if extension(path) in row.suffixes)
    for row in chain(signed, named):
        if not row.confirm or function_named(row.confirm)(path, head):
            return row.name
    return None


def has_titles(path: Path, options: ReadOptions) -> bool:
    """Whether this is a NAME.nodes file."""
    try:
        return bool(re.match(FORMATS["wikigraph"].signature, head_of(path, options)))
    except InputError:
        return False


def is_json(path: Path, head: bytes) -> bool:
    hinted = extension(path) in (".json", ".jsonl")
    return bool(_JSON.match(head)) or (hinted and bool(re.search(rb"(?m)^[{[]", head)))


def head_of(path: Path, options: ReadOptions) -> bytes:
    """The start of the text: all of it, if that is shorter than HEAD. It may be in a legacy code page."""
    head = b""
    with closing(utf8_chunks(Stream(path, HEAD, show_progress=False), options.encoding)) as chunks:
        for chunk in chunks:
            head += chunk
            if len(head) >= HEAD:
                break
    return head


def has_entry_rows(head: bytes) -> bool:
    """Whether most rows read `Headword (part of speech) definition`."""
    rows = [line for line in head.splitlines()[:_ENTRY_SAMPLE] if line.strip() and not line.startswith(b"#")]
    return 2 * sum(bool(_ENTRY.match(row)) for row in rows) > len(rows)

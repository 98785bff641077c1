"""Telling a file's format from its first lines. The extension settles only what they leave open."""

import re
from contextlib import closing
from itertools import chain
from pathlib import Path

from actors._errors import InputError
from actors._readers.contents import table_format
from actors._readers.formats import FORMATS, function_named
from actors._readers.numbered import metis_row_shape
from actors._text.decoding import utf8_chunks
from actors._text.marks import PREFIX
from actors._text.options import ReadOptions
from actors._text.sources import WORDNET_FILES, partner
from actors._text.streams import Stream, extension

HEAD = 1 << 16

_JSON = re.compile(rb'\s*(\{\s*("([^"\\]|\\.)*+"\s*:|\}\s*\Z)|\[\s*(\{\s*"|\[\s*["\d]|\]\s*\Z))')
_SQL = re.compile(rb"^(CREATE TABLE|INSERT INTO) (IF NOT EXISTS )?`?\w+`? (\(|VALUES)", re.MULTILINE)
_UNSUPPORTED = (
    ("a web page, not a graph", re.compile(rb"\s*<(!doctype html|html)", re.IGNORECASE)),
    (
        "GML; save it as GraphML or as an edge list",
        re.compile(rb"\s*((Creator|Version) .*+\s*+)*+graph\s*\["),
    ),
    ("DOT; save it as GraphML or as an edge list", re.compile(rb'\s*(strict )?(di)?graph( [\w" ]*)?\s*\{')),
    ("Pajek; save it as GraphML or as an edge list", re.compile(rb"\s*\*(vertices|network) ", re.IGNORECASE)),
    ("DIMACS; save it as an edge list", re.compile(rb"(c( .*+|\r)?\n)*+p (edge|sp|col|tw|td|max) \d+ \d+")),
)
_ENTRY = re.compile(rb'"?[^()\t,;]{1,80} \((|[^()]{0,40}\. ?|noun|verb|adjective|adverb)\) +\S')
_ENTRY_SAMPLE = 200  # lines
_PACE_HEADER = re.compile(rb"\s*\d{1,30}[ \t]+\d{1,30}([ \t]+[01]{1,3}([ \t]+\d{1,9})?)?\s*")
_PACE_EXTENSIONS = (".graph", ".metis", ".pace")


def format_of(path: Path, options: ReadOptions) -> str:
    """Of the two formats of dictionaries, which share a reader, this gives "definitions"."""
    other = partner(path) if extension(path) == ".edges" else None
    if other and has_titles(other, options):
        return "wikigraph"
    try:
        head = head_of(path, options)
    except InputError as error:
        if extension(path) == ".edges" and "binary data" in str(error):
            raise InputError(f"{error}; binary edges need the .nodes file of the same name") from None
        raise
    if not head.strip() and len(head) < HEAD:
        raise InputError(f"{path}: the file is empty")
    if path.name in WORDNET_FILES:
        return "wordnet"
    if found := _declared_format(path, head):
        return found
    if is_json(path, head):
        return "definitions"
    if not (options.separator or options.columns) and (found := _format_unlike_table(path, head)):
        return found
    return table_format(path, options)


def _declared_format(path: Path, head: bytes) -> str | None:
    signed = (row for row in FORMATS.values() if row.signature and re.match(row.signature, head))
    named = (row for row in FORMATS.values() if extension(path) in row.suffixes)
    for row in chain(signed, named):
        if not row.confirm or function_named(row.confirm)(path, head):
            return row.name
    return None


def _format_unlike_table(path: Path, head: bytes) -> str | None:
    if head.startswith((b"source,target\n", b"source\ttarget\n", f"#{PREFIX}".encode())):
        return None  # An export of ours may hold any text at all in its names.
    if _SQL.search(head):
        return "mediawiki"
    for what, signature in _UNSUPPORTED:
        if signature.match(head):
            raise InputError(f"{path}: this is {what}")
    if _is_pace(head, extension(path) in _PACE_EXTENSIONS):
        return "pace"
    return "definitions" if has_entry_rows(head) else None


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


def _is_pace(head: bytes, hinted: bool) -> bool:
    """Adjacency lists under a header differ from numeric edges in their ragged rows and their counts."""
    if not re.match(rb"\s*[%\d]", head):
        return False
    lines = [line for line in head.lstrip().splitlines() if not line.lstrip().startswith(b"%")]
    whole = len(head) < HEAD
    if not lines or not _PACE_HEADER.fullmatch(lines[0]):
        return False
    header = [int(number) for number in lines[0].split()]
    vertices, edges = header[:2]
    rows = [line.split() for line in lines[1 : None if whole else -1]]
    blank = sum(not row for row in rows)
    widths = {len(row) for row in rows if row}
    numbers = [cell for row in rows for cell in row]
    if len(rows) - blank > vertices:
        return False
    leading, step = metis_row_shape(header)
    listed = len(numbers) - leading * vertices
    adds_up = whole and listed in (edges * step, 2 * edges * step) and len(rows) >= vertices
    if not all(cell.isdigit() and len(cell) < 20 for cell in numbers):
        return hinted and not all(len(row) > 1 for row in rows)
    if header[2:] in ([], [0]) and not all(0 < int(cell) <= vertices for cell in numbers):
        return (hinted or header[2:] == [0]) and 1 in widths
    if hinted:
        return adds_up or widths != {len(header)} or not whole
    if header[2:] == [0]:
        return adds_up or bool(widths - {3}) or blank > 2 * len(rows) / 3 > 1 or edges == 3 * vertices
    return len(widths) > 2 or (adds_up and widths != {len(header)})

"""Prose definitions in a table, or in rows that read `Headword (part of speech) definition`."""

import re
from collections.abc import Sequence
from pathlib import Path

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.dictionaries.dictionary import add_json
from actors._readers.dictionaries.lexicon import Lexicon
from actors._readers.signatures import has_entry_rows, head_of, is_json
from actors._text.decoding import Notify, text_blocks
from actors._text.options import ReadOptions
from actors._text.rows import SPACES, WHOLE_LINE, RowSplitter
from actors._text.streams import Stream
from actors._text.table import Table
from actors._wording import option

_ENTRY = re.compile(r"(\S.{0,200}?)\s\((?:[^()]|\([^()]*\)){0,200}+\)?(.*)", re.DOTALL)
_NOT_DEPENDENCIES = (
    "It was read as a dictionary, from each word to the headwords that it defines. "
    f"For dependencies, pass {option(format='deps')}."
)


def read_dictionaries(files: Sequence[Path], options: ReadOptions, note: Notify) -> Parsed:
    lexicon = Lexicon(files[0] if len(files) == 1 else files[0].parent, options)
    for path in files:
        head = head_of(path, options)
        if options.format == "dictionary" or is_json(path, head):
            add_json(lexicon, path, options, note)
        elif has_entry_rows(head) and not (options.separator or options.columns):
            _add_entry_rows(lexicon, path, options, note)
        else:
            _add_table(lexicon, Table(Stream(path), options, note), options, note)
    parsed = lexicon.graph(note)
    if lexicon.has_lists and options.format is None:
        parsed.advice, parsed.notes = [_NOT_DEPENDENCIES, *parsed.notes], []
    return parsed


def _add_entry_rows(lexicon: Lexicon, path: Path, options: ReadOptions, note: Notify) -> None:
    text = b"".join(text_blocks(Stream(path), options.encoding, note))
    skipped = []
    for line, cells in RowSplitter(WHOLE_LINE).rows(text, last=True):
        if entry := _ENTRY.match(cells[0].decode()):
            lexicon.add_prose(entry[1], entry[2])
        else:
            skipped.append(line)
    if skipped:
        others = f" So were {len(skipped) - 1:,} more." if len(skipped) > 1 else ""
        note(f"{path}, line {skipped[0]}: a row without `headword (part of speech)` was skipped.{others}")


def _add_table(lexicon: Lexicon, table: Table, options: ReadOptions, note: Notify) -> None:
    layout = table.layout
    if len(layout.columns) != 2:
        raise InputError(
            f"{table.name}: {option('columns')} needs two columns, the headword's and the definition's"
        )
    word, text = layout.columns
    # A definition in the last column may hold the separator without quotes.
    runs_on = text > word and (
        text == len(layout.header) - 1 or layout.separator == SPACES or not (layout.header or options.columns)
    )
    count = 0
    for line, cells in table.rows():
        if len(cells) <= word or not cells[word]:
            cause = "the row has no headword" if cells else "a quote is opened and never closed"
            raise InputError(f"{table.name}, line {line}: {cause}")
        lexicon.add_prose(
            cells[word].decode(), b" ".join(cells[text : None if runs_on else text + 1]).decode()
        )
        count += 1
    if not count:
        cause = "there is a header, but no definitions" if layout.header else "the file is empty"
        raise InputError(f"{table.name}: {cause}")
    if not (layout.header or options.format):
        note(
            f"{table.name}: read as headwords and definitions. For an edge list, "
            f"pass {option(format='edges')}."
        )

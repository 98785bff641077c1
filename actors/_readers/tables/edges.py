"""Edge lists: two names a row, in text or in Parquet."""

import re
from collections.abc import Sequence
from itertools import compress
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.columns import column_of_texts
from actors._graphs.parsed import TWO_MODE, Parsed
from actors._readers.assembly import merge
from actors._readers.common.buffers import EdgeBuffer
from actors._readers.common.interning import Interner
from actors._readers.lookalikes import missing_value_advice
from actors._readers.tables import apoc, misfits
from actors._readers.tables.counts import skip_counts
from actors._readers.tables.edge_values import EdgeValues
from actors._readers.tables.frames import edges_of
from actors._readers.tables.opening import open_table
from actors._text import marks
from actors._text.decoding import Notify, read_text
from actors._text.layout import shortened
from actors._text.options import ReadOptions
from actors._text.packed import pack, unpack
from actors._text.rows import SPACES
from actors._text.sources import companion
from actors._text.streams import Stream
from actors._text.table import PairCells, Table
from actors._wording import option

_KONECT = re.compile(rb"% ?(sym|asym|bip)(\s+\w+)*[\s,;]*")
_SNAP = re.compile(rb"# ?(undirected|directed)\b", re.IGNORECASE)
_LDBC = re.compile(r"^graph\.\S+\.directed *= *(true|false)", re.MULTILINE)


def read_edges(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    advice: list[str] = []
    table = open_table(path, options, note, advice.append)
    if not isinstance(table, Table):
        return edges_of(table, options, direction_is_guess=True)
    is_export = marks.EDGES in table.marks
    if apoc.is_apoc(table.layout) and not options.columns:
        return apoc.read_apoc(table, options)
    if not is_export:
        advice += skip_counts(table, path, options)
        advice += misfits.check_edges(table.name, table.layout, options)

    values = EdgeValues(table.name, table.layout, options)
    parsed = _read_rows(table, values, note)
    values.attach(parsed, directions_apply=marks.AS_WRITTEN not in table.marks)
    if marks.GUARDED in table.marks:
        parsed = _without_apostrophes(parsed, table.name)
    if table.layout.format != "edges" and not is_export:
        table.tell_of_columns([*table.layout.columns, *values.columns])
    if options.header is None and not advice and _may_have_header(table, parsed):
        shown = shortened([cell.decode() for cell in table.layout.sample[0]])
        advice.append(
            f"Its first row ({shown}) was read as an edge; if it is a header, pass {option(header=True)}."
        )

    if any(_KONECT.fullmatch(line) and b"dynamic" in line.split() for line in table.preamble):
        note(f"{table.name}: its removals of edges (-1) are ignored, so it has every edge that ever existed.")
    stated = _stated_direction(table, path)
    if stated in ("sym", "bip"):
        parsed.directed = False
    if stated == "bip":
        parsed.spaces = TWO_MODE
    if not (stated or values.says_direction or is_export):
        advice[:0] = misfits.direction_advice(parsed, options)
    elif not (parsed.directed or options.directed or options.undirected or is_export):
        advice.insert(0, f"It calls itself undirected (else pass {option(directed=True)}).")
    parsed.advice[:0] = advice + missing_value_advice(parsed.names)
    return parsed


def _read_rows(table: Table, values: EdgeValues, note: Notify) -> Parsed:
    interner, edges = Interner(table.name), EdgeBuffer(table.name)

    def add(pairs: PairCells) -> None:
        ends = interner.add(pairs.names)
        edges.add(ends[0::2], ends[1::2])
        values.add(pairs.values, pairs.lines.__getitem__)
        pairs.values.clear()  # so that the cells of the next block take the same memory

    layout = table.layout
    heading = [name for column in layout.columns for name in layout.header[column : column + 1]]
    repeats = []  # Files that were joined bring a header each.
    for pairs in table.pairs(values.columns, strict=True):
        if len(heading) == 2 and not layout.commented and pack(heading) in pairs.names:
            names = unpack(pairs.names)
            repeated = [names[at : at + 2] == heading for at in range(0, len(names), 2)]
            repeats += [_chosen(pairs, repeated)] * any(repeated)
            pairs = _chosen(pairs, [not flag for flag in repeated])
        add(pairs)
    interner.add(pack(marks.marked_vertices(table.marks)))
    if repeats and not set(heading).isdisjoint(unpack(interner.names())):
        for pairs in repeats:
            add(pairs)
        note(f"{table.name}: a row repeats the header; it was read as an edge, since its names are in use.")
    elif repeats:
        note(
            f"{table.name}: rows that repeat the header were skipped. If they are edges, "
            f"pass {option(header=False)}."
        )
    if not interner.count:
        cause = "there is a header, but no edges" if layout.header else "the file is empty: no edges"
        raise InputError(f"{table.name}: {cause}")
    return Parsed(interner.names(), *edges.arrays())


def _chosen(pairs: PairCells, kept: Sequence[bool]) -> PairCells:
    names = pack(compress(unpack(pairs.names), (flag for flag in kept for _ in range(2))))
    return PairCells(
        names, [list(compress(cells, kept)) for cells in pairs.values], list(compress(pairs.lines, kept))
    )


def _without_apostrophes(parsed: Parsed, source: str) -> Parsed:
    parsed.names = pack(name.removeprefix("'") or name for name in unpack(parsed.names))
    for name, column in parsed.columns.items():
        parsed.columns[name] = column_of_texts(
            column.codes, pack(text.removeprefix("'") for text in column.texts())
        )
    return merge([parsed], source)  # After an edit, a name may occur with and without its apostrophe.


def _stated_direction(table: Table, path: Path) -> str | None:
    """What a mark of ours, KONECT's or SNAP's comment, or LDBC's properties say, in KONECT's words."""
    if marks.UNDIRECTED in table.marks:
        return "sym"
    for line in table.preamble:
        if konect := _KONECT.fullmatch(line):
            return konect[1].decode()
        if snap := _SNAP.match(line):
            return "sym" if snap[1].lower() == b"undirected" else "asym"
    properties = companion(path)
    if properties and (ldbc := _LDBC.search(read_text(Stream(properties), "latin-1", lambda _: None))):
        return "asym" if ldbc[1] == "true" else "sym"
    return None


def _may_have_header(table: Table, parsed: Parsed) -> bool:
    """Whether the first row was read as data, though no other row uses either of its names."""
    layout = table.layout
    if layout.header or layout.skipped or layout.separator == SPACES or len(parsed.sources) < 3:
        return False
    first = parsed.targets[0]
    return first == 1 and not (np.any(parsed.sources[1:] <= first) or np.any(parsed.targets[1:] <= first))

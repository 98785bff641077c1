"""Edge lists: two names a row."""

from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.buffers import EdgeBuffer
from actors._readers.interning import Interner
from actors._text import marks
from actors._text.decoding import Notify
from actors._text.layout import is_number
from actors._text.options import ReadOptions
from actors._text.packed import pack, unpack
from actors._text.rows import SPACES
from actors._text.streams import Stream
from actors._text.table import SAMPLE_ROWS, Table

_DASHES = [dash.encode() for dash in ("-", "--", "–", "—", "<-", "<->", ":", "=")]


def read_edges(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    table = Table(Stream(path), options, note)
    if not (options.separator or options.columns):
        _refuse_punctuation_as_names(table)
        _refuse_matrix(table)
    interner, edges = Interner(table.name), EdgeBuffer(table.name)
    heading = [name for column in table.layout.columns for name in table.layout.header[column : column + 1]]
    repeated = False
    for names in table.pairs(strict=True):
        kept = _without_row(names, heading)
        repeated |= len(kept) < len(names)
        ends = interner.add(kept)
        edges.add(ends[0::2], ends[1::2])
    interner.add(pack(marks.marked_vertices(table.marks)))
    if repeated and not set(heading).isdisjoint(unpack(interner.names())):
        edges.add(*interner.add(pack(heading)).reshape(2, 1))
        note(f"{table.name}: a row repeats the header; it was read as an edge, since its names are in use.")
    elif repeated:
        note(f"{table.name}: rows that repeat the header were skipped. If they are edges, pass --no-header.")
    if not interner.count:
        cause = "there is a header, but no edges" if table.layout.header else "the file is empty: no edges"
        raise InputError(f"{table.name}: {cause}")

    parsed = Parsed(interner.names(), *edges.arrays(), directed=marks.UNDIRECTED not in table.marks)
    if marks.GUARDED in table.marks:
        parsed = _without_apostrophes(parsed, table.name)
    if parsed.directed and not options.undirected and _says_undirected(table):
        note(f"{table.name}: the file says that it is undirected. To read it so, pass --undirected.")
    if options.header is None and _may_have_header(table, parsed):
        shown = ", ".join(cell.decode() for cell in table.layout.sample[0])[:80]
        note(f"{table.name}: the first row ({shown}) was read as an edge. If it is a header, pass --header.")
    return parsed


def merge(graphs: list[Parsed], source: object) -> Parsed:
    """One graph of all the edges. Among directed graphs, an undirected one gives both directions."""
    interner, edges = Interner(source), EdgeBuffer(source)
    directed = any(graph.directed for graph in graphs)
    for graph in graphs:
        numbers = interner.add(graph.names)
        edges.add(numbers[graph.sources], numbers[graph.targets])
        if directed and not graph.directed:
            edges.add(numbers[graph.targets], numbers[graph.sources])
    return Parsed(interner.names(), *edges.arrays(), directed=directed)


def _without_row(names: bytes, row: list[str]) -> bytes:
    """Files that were joined bring a header each."""
    if len(row) != 2 or pack(row) not in names:
        return names
    cells = unpack(names)
    return pack(
        name for at in range(0, len(cells), 2) if cells[at : at + 2] != row for name in cells[at : at + 2]
    )


def _refuse_matrix(table: Table) -> None:
    """A square of noughts and ones, bare or with the same names along its top and its side."""
    header = [name.encode() for name in table.layout.header]
    rows = list(filter(None, [header, *table.layout.sample]))
    if rows and not is_number(rows[0][0]) and [cells[0] for cells in rows[1:]] == rows[0][1 : len(rows)]:
        rows = [cells[1:] for cells in rows[1:]]
    size = max(map(len, rows), default=0)
    square = size > 2 and min(size, SAMPLE_ROWS - 1) <= len(rows) <= size
    if square and {cell for cells in rows for cell in cells} <= {b"0", b"1", b"0.0", b"1.0"}:
        raise InputError(
            f"{table.name}: this looks like an adjacency matrix; save it as an edge list "
            "or as Matrix Market, or pass --columns 1,2 if its rows are edges"
        )


def _refuse_punctuation_as_names(table: Table) -> None:
    """Split at spaces, `a: b` and `a - b` would give the names `a:` and `-`."""
    rows = table.layout.sample
    if table.layout.separator != SPACES or not rows or min(map(len, rows)) < 2:
        return
    if all(cells[0].endswith(b":") for cells in rows):
        raise InputError(
            f"{table.name}: every row reads `name: ...`; "
            "pass --separator : for edges, and --format definitions too for a dictionary"
        )
    if all(len(cells) > 2 and cells[1] in _DASHES for cells in rows):
        raise InputError(
            f"{table.name}: every row reads `name - ...`; "
            "pass --columns 1,3 for edges, or --format definitions for a dictionary"
        )


def _without_apostrophes(parsed: Parsed, source: str) -> Parsed:
    parsed.names = pack(name.removeprefix("'") or name for name in unpack(parsed.names))
    return merge([parsed], source)  # After an edit, a name may occur with and without its apostrophe.


def _says_undirected(table: Table) -> bool:
    """As a comment of SNAP's or KONECT's, or in Gephi's Type column."""
    if any(line.lower().startswith((b"# undirected", b"% sym ")) for line in table.preamble):
        return True
    layout = table.layout
    return "type" in map(str.lower, layout.header) and any(b"Undirected" in row for row in layout.sample)


def _may_have_header(table: Table, parsed: Parsed) -> bool:
    """Whether the first row was read as data, though no other row uses either of its names."""
    layout = table.layout
    if layout.header or layout.skipped or layout.separator == SPACES or len(parsed.sources) < 3:
        return False
    first = parsed.targets[0]
    return first == 1 and not (np.any(parsed.sources[1:] <= first) or np.any(parsed.targets[1:] <= first))

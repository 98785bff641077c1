"""The one CSV file that Neo4j's APOC exports.

A row with an `_id` is a vertex, and a row with `_start` and `_end` an edge. The columns of the vertices'
properties come before `_start`, and those of the edges' after it.
"""

from itertools import islice

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.common.buffers import EdgeBuffer
from actors._readers.common.interning import Interner
from actors._readers.common.labels import relabel
from actors._readers.tables.edge_values import EdgeValues
from actors._text.headers import label_columns
from actors._text.layout import Layout
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE, pack
from actors._text.table import SAMPLE_ROWS, Table, cell_at

_BATCH = 1 << 14


def is_apoc(layout: Layout) -> bool:
    return {"_id", "_start", "_end"} <= set(map(str.lower, layout.header))


def read_apoc(table: Table, options: ReadOptions) -> Parsed:
    header = table.layout.header
    id_column, start, end = map([name.lower() for name in header].index, ("_id", "_start", "_end"))
    labelled = [at for at in label_columns(header, id_column) if at < start or id_column > start]
    labels: dict[str, str] = {}

    def is_edge(row: tuple[int, list[bytes]]) -> bool:
        line, cells = row
        if cell_at(cells, start) and cell_at(cells, end):
            return True
        if cell_at(cells, start) or cell_at(cells, end) or not cell_at(cells, id_column):
            raise InputError(f"{table.name}, line {line}: a row needs an _id, or both _start and _end")
        labels[cells[id_column].decode()] = next(
            filter(None, (cell_at(cells, at) for at in labelled)), b""
        ).decode()
        return False

    rows = filter(is_edge, table.rows())
    batch = list(islice(rows, _BATCH))
    of_edges = [name if at >= start or id_column > start else "" for at, name in enumerate(header)]
    sample = [cells for _, cells in batch[:SAMPLE_ROWS]]
    layout = table.layout._replace(header=of_edges, columns=(start, end), sample=sample)
    values = EdgeValues(table.name, layout, options)
    interner, edges = Interner(table.name), EdgeBuffer(table.name)
    while batch:
        ends = interner.add(
            TERMINATOR_BYTE.join([*(cells[at] for _, cells in batch for at in (start, end)), b""])
        )
        edges.add(ends[0::2], ends[1::2])
        lines = [line for line, _ in batch]
        values.add([[cell_at(cells, at) for _, cells in batch] for at in values.columns], lines.__getitem__)
        batch = list(islice(rows, _BATCH))
    interner.add(pack(labels))
    if not interner.count:
        raise InputError(f"{table.name}: there is a header, but no vertices")
    parsed = values.attach(Parsed(interner.names(), *edges.arrays()))
    return parsed if options.names else relabel(parsed, labels, keep_ids=True)

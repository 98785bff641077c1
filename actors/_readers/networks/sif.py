"""Cytoscape's SIF: each line is `source kind target [target]...`, or one vertex alone.

If the file has a tab anywhere, tabs alone separate, and names may hold spaces.
The kind is the column `interaction`, as Cytoscape calls it.
"""

from contextlib import closing
from pathlib import Path

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.common.columns import AttributeColumns
from actors._readers.common.directions import advise_direction
from actors._readers.common.numbered import numbered_blocks
from actors._readers.networks.adjacency_lists import NeighbourLists
from actors._text.decoding import Notify, utf8_chunks
from actors._text.options import ReadOptions
from actors._text.rows import BLANK, SPACES
from actors._text.separators import given_separator
from actors._text.streams import Stream
from actors._wording import option

_HEADERS = (b"source", b"participant_a", b"node1", b"from"), (b"target", b"participant_b", b"node2", b"to")


def read_sif(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    separator = given_separator(options.separator) if options.separator else _separator(path, options)
    lists, is_first = NeighbourLists(path), True
    columns, edges = AttributeColumns(options), 0
    columns.declare(["interaction"])
    for block in numbered_blocks(path, options, note):
        rows = []
        for line, text in enumerate(block.text.split(b"\n"), block.line):
            cells = (
                text.split() if separator == SPACES else [cell.strip(BLANK) for cell in text.split(separator)]
            )
            while cells and not cells[-1]:
                cells.pop()
            if not cells or cells[0].startswith(b"# "):
                continue
            if is_first and _is_header(path, cells, options):
                note(f"{path}, line {line}: the header was skipped.")
            elif len(cells) == 2 or not cells[0]:
                raise InputError(
                    f"{path}, line {line}: a line of SIF is `source kind target...`, or one name"
                    + (", with tabs between since the file has tabs" if separator == b"\t" else "")
                )
            elif len(cells) == 1 and separator == b"\t" and cells[0].split()[1:2] in ([b"pp"], [b"pd"]):
                raise InputError(f"{path}, line {line}: the line has spaces where others have tabs")
            else:
                rows.append([cells[0], *filter(None, cells[2:])])
                for _ in rows[-1][1:] if columns.wanted else ():
                    columns.add(edges, {"interaction": cells[1]})
                    edges += 1
            is_first = False
        lists.add(rows)
    return advise_direction(columns.attach(lists.graph()), options)


def _separator(path: Path, options: ReadOptions) -> bytes:
    with closing(utf8_chunks(Stream(path, show_progress=False), options.encoding)) as chunks:
        return b"\t" if any(b"\t" in chunk for chunk in chunks) else SPACES


def _is_header(path: Path, cells: list[bytes], options: ReadOptions) -> bool:
    """SIF has none, but tables of three columns and more go by its name."""
    if options.header is not None:
        return options.header
    found = len(cells) > 2 and cells[0].lower() in _HEADERS[0] and cells[2].lower() in _HEADERS[1]
    if found and len(cells) > 3:
        raise InputError(
            f"{path}: this is a table with a header, not SIF; pass {option(format='edges', columns='1,3')}"
        )
    return found

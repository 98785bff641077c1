"""Tables of vertices beside the edges. They give labels, and vertices that no edge has."""

import re
from collections.abc import Collection
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from actors._errors import InputError
from actors._readers.tables.opening import open_table
from actors._text import headers
from actors._text.decoding import Notify
from actors._text.layout import Layout
from actors._text.numbers import is_number
from actors._text.options import ReadOptions
from actors._text.rows import SPACES
from actors._text.streams import SHEET, extension, plain_name
from actors._text.table import cell_at

_EXTENSIONS = ("", ".csv", ".tsv", ".psv", ".txt", ".dat", ".v", ".nodes", ".parquet", SHEET)
_VERTEX_WORDS = {"node", "nodes", "nodelist", "vertex", "vertices", "vertexes", "labels", "names"}
_EDGE_WORDS = {"edge", "edges", "edgelist", "links", "arcs", "relationships", "rels"}
_KONECT_NAMES = re.compile(r"ent\..+\.name")
_CLASSES = {"type", "kind", "class", "group", "category", "community", "gender", "colour", "color"}
_MANY_ROWS = 20


class VertexTable(NamedTuple):
    source: str
    labels: dict[str, str]  # for each id; empty where it has none
    space: str | None  # the id space that its header declares
    titles: tuple[str, ...]  # its id column's name and its own, which may tell what its vertices are


def is_vertex_table(path: Path, options: ReadOptions) -> bool:
    """By its header, else by its name, as one of several files."""
    if extension(path) not in _EXTENSIONS:
        return False
    try:
        layout = open_table(path, _plain(options), _ignore, _ignore).layout
    except InputError:
        return False
    words = set(headers.words_of(plain_name(path).name))
    if layout.format == "edges" or not words.isdisjoint(_EDGE_WORDS):
        return False
    if (
        extension(path) == ".v"
        or not words.isdisjoint(_VERTEX_WORDS)
        or any(map(headers.is_neo4j, layout.header))
    ):
        return True
    first = layout.header or [cell.decode() for cells in layout.sample[:1] for cell in cells]
    has_ids = layout.format == "vertices" or first[:1] in (["Id"], ["ID"], ["id"])
    ids = [cell_at(cells, layout.columns[0]) for cells in layout.sample]
    return has_ids and len(set(ids)) == len(ids)


def read_vertex_table(path: Path, options: ReadOptions, known: Collection[str], note: Notify) -> VertexTable:
    """`known` are the names that the edges use. They show which column holds the ids."""
    is_list = bool(_KONECT_NAMES.fullmatch(path.name))
    plain = _plain(options)._replace(separator="tab", header=False) if is_list else _plain(options)
    table = open_table(path, plain, note, _ignore)
    layout, rows = table.layout, table.rows()
    if is_list:
        return VertexTable(
            table.name, {str(line): SPACES.join(cells).decode() for line, cells in rows}, None, (path.name,)
        )

    header, sample = layout.header, layout.sample
    column = _id_column(layout, known)
    if not header and sample and _is_heading(sample, column, known):
        header, sample = [cell.decode() for cell in next(rows)[1]], sample[1:]
    label = _label_column(header, sample, column, path)
    runs_on = layout.separator == SPACES and label == column + 1 and len(header) in (0, label + 1)
    labels: dict[str, str] = {}
    for line, cells in rows:
        if not (id := cell_at(cells, column).decode()):
            raise InputError(f"{table.name}, line {line}: the row has no id in column {column + 1}")
        text = "" if label is None else SPACES.join(cells[label : None if runs_on else label + 1]).decode()
        if labels.setdefault(id, text) != text:
            raise InputError(f"{table.name}, line {line}: the id {id!r} already has the label {labels[id]!r}")
    if not labels and not header:
        raise InputError(f"{table.name}: the file is empty")
    heading = header[column] if column < len(header) else ""
    space = headers.id_space(heading) if headers.is_neo4j(heading) else None
    if space is None and labels and known and not any(id in known for id in labels):
        raise InputError(
            f"{table.name}: none of its ids, such as {next(iter(labels))!r}, is an end of an edge; "
            "a table of vertices needs a column of the names that the edges use"
        )
    return VertexTable(table.name, labels, space, (heading, plain_name(path).stem))


def _id_column(layout: Layout, known: Collection[str]) -> int:
    """The one that the header names, or the first, unless only another holds the names of the edges."""
    usual = layout.columns[0]
    if any(map(headers.is_neo4j, layout.header)):
        return usual

    def hits(column: int) -> int:
        return len(
            {cell for cells in layout.sample if (cell := cell_at(cells, column)) and cell.decode() in known}
        )

    if hits(usual):
        return usual
    best = max(range(layout.width), key=hits, default=usual)
    texts = not all(is_number(cell_at(cells, best)) for cells in layout.sample)
    return best if hits(best) > (0 if texts else len(layout.sample) // 2) else usual


def _is_heading(sample: list[list[bytes]], column: int, known: Collection[str]) -> bool:
    """Whether a first row with names that we do not know is a header all the same."""
    first, *below = [cell_at(cells, column) for cells in sample]
    if first.decode() in known or is_number(first) or not below:
        return False
    words = set(chain.from_iterable(headers.words_of(cell.decode()) for cell in sample[0]))
    return all(map(is_number, below)) or not words.isdisjoint(
        {"id", "code", "key", "name", "label", *_VERTEX_WORDS}
    )


def _label_column(header: list[str], sample: list[list[bytes]], id_column: int, path: Path) -> int | None:
    """One that is named like a label, else the first with text. A column of a few classes is none."""
    named = headers.label_columns(header, id_column) if id_column < len(header) else []
    width = max(map(len, sample), default=0)
    is_declared = extension(path) == ".v" or any(map(headers.is_neo4j, header))
    unnamed = (
        []
        if is_declared or (header and width > 2) or not _CLASSES.isdisjoint(map(str.lower, header))
        else [at for at in range(width) if at != id_column]
    )
    for column in [*named, *unnamed]:
        cells = [cell for cells in sample if (cell := cell_at(cells, column))]
        is_class = len(cells) >= _MANY_ROWS and 5 * len(set(cells)) < len(cells)
        is_other_id = (
            not header and width == 2 and len(set(cells)) == len(cells) and b"".join(cells).isdigit()
        )
        if not is_class and (column in named or is_other_id or not all(map(is_number, cells))):
            return column
    return None


def _plain(options: ReadOptions) -> ReadOptions:
    """The flags for columns, headers and separators describe the edges alone."""
    return ReadOptions(encoding=options.encoding)


def _ignore(advice: str) -> None:
    pass

"""Tables that could be read as edge lists, and are likely something else.

Where the other reading is as likely, the table is refused; where it is less so, the user is told. A format or
columns that the user named settle the matter.
"""

import re
from itertools import combinations
from typing import Any

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.tables.matrix import refuse_unlabelled
from actors._text import headers
from actors._text.ends import may_start_with_no_end, unclear_ends
from actors._text.layout import Layout, shortened, usual_width
from actors._text.numbers import is_number
from actors._text.options import ReadOptions
from actors._text.rows import SPACES
from actors._text.table import cell_at
from actors._wording import option

_DASHES: dict[bytes, dict[str, Any]] = {  # with the options that read `a SIGN b` as an edge
    **dict.fromkeys(map(str.encode, "-–—:="), {"columns": "1,3"}),
    **dict.fromkeys((b"--", b"<->"), {"columns": "1,3", "undirected": True}),
    b"<-": {"columns": "3,1"},
}
_MARKUP = re.compile(rb"<[A-Za-z/!?][^>]*>.*<|</\w+>|[;{}]$|^(def|class|import|function|SELECT) .*[:({]$")
_COLUMNS_COMPARED = 12
_MANY_EDGES = 10

Rows = list[list[bytes]]


def check_edges(source: str, layout: Layout, options: ReadOptions) -> list[str]:
    """Refuse the table, or give advice."""
    if options.columns or options.format == "edges" or not layout.sample:
        return []
    if layout.header and may_start_with_no_end(layout) and _has_numbered_rows(layout.sample):
        raise unclear_ends(source, layout, "its first column counts the rows")
    if layout.format == "edges":
        return []
    _refuse_vertices(source, layout)
    refuse_unlabelled(source, layout)
    rows = [_without_remark(cells) for cells in layout.sample]
    if layout.separator == SPACES and not options.separator:
        _refuse_other_text(source, rows)
        _refuse_punctuation_as_names(source, rows)
    if not layout.header and layout.columns == (0, 1):
        _refuse_ragged(source, layout, rows)
    _refuse_other_columns(source, layout, rows)
    if layout.columns != (0, 1):
        return []
    if _has_numbered_rows(rows):
        return [f"If its first column only numbers the edges, pass {option(columns='2,3')}."]
    if layout.width == 3 and len(rows) > 2 and _has_relations(rows):
        return [f"If each row reads `name relation name`, pass {option(columns='1,3')}."]
    if layout.header:
        return []
    if len(rows) > 1 and _lists_neighbours(rows):
        return [f"If each row lists a vertex and its neighbours, pass {option(format='adjlist')}."]
    if all(len(cells) == 2 and is_number(cells[0]) != is_number(cells[1]) for cells in rows):
        return [f"If it lists words and their counts, pass {option(format='words')}."]
    return []


def direction_advice(parsed: Parsed, options: ReadOptions) -> list[str]:
    """For a table that does not say which way its edges run."""
    if options.directed or options.undirected or options.two_mode:
        return []
    is_source = np.zeros(int(max(parsed.sources.max(initial=0), parsed.targets.max(initial=0))) + 1, bool)
    is_source[parsed.sources] = True
    start, end = map(headers.words_of, parsed.end_columns)
    two_kinds = start[-1:] == end[-1:] == ["id"] and start != end and not headers.roles_of(parsed.end_columns)
    if two_kinds or (len(parsed.sources) >= _MANY_EDGES and not is_source[parsed.targets].any()):
        return [
            f"If edges run both ways, pass {option(undirected=True)}; if they join two kinds of thing, "
            f"{option(two_mode=True)}."
        ]
    return [f"If edges run both ways, pass {option(undirected=True)}."]


def _refuse_vertices(source: str, layout: Layout) -> None:
    ids = [cell_at(cells, layout.columns[0]) for cells in layout.sample]
    if layout.format == "vertices" and len(set(ids)) == len(ids):
        raise InputError(
            f"{source}: this is a table of vertices ({shortened(layout.header)}), and holds no edges; "
            f"give the folder that also has the edges, or the edges with {option('names')}. "
            "If its rows are edges, "
            f"pass {option('columns')}"
        )


def _without_remark(cells: list[bytes]) -> list[bytes]:
    remarks = (at for at, cell in enumerate(cells) if at > 1 and cell.startswith((b"#", b"{")))
    return cells[: next(remarks, None)]


def _refuse_other_text(source: str, rows: Rows) -> None:
    if 2 * sum(bool(_MARKUP.search(SPACES.join(cells)[:300])) for cells in rows) > len(rows):
        raise InputError(f"{source}: this looks like markup or source code, and fits no format")
    cells = [cell for cells in rows for cell in cells]
    stops = sum(cell[-1:] in b".,!?" and cell[:-1].isalpha() for cell in cells)
    if len(cells) >= 4 * len(rows) and 25 * stops >= len(cells) and len(set(map(len, rows))) > 1:
        raise InputError(f"{source}: this looks like running text, and fits no format")


def _refuse_punctuation_as_names(source: str, rows: Rows) -> None:
    """Split at spaces, `a: b` and `a - b` would give the names `a:` and `-`."""
    if all(cells[0].endswith(b":") for cells in rows if cells) and any(len(cells) > 1 for cells in rows):
        edges = option(separator=":") if max(map(len, rows)) == 2 else option(format="adjlist")
        raise InputError(
            f"{source}: every row reads `name: ...`; pass {edges} for edges, "
            f"or {option(format='definitions', separator=':')} for a dictionary"
        )
    if all(len(cells) > 2 and cells[1] in _DASHES for cells in rows):
        sign, *others = {cells[1] for cells in rows}
        is_edges = not others and all(all(map(is_number, cells[3:])) for cells in rows)
        edges = f"{option(**_DASHES[sign])} for edges, or " if is_edges else ""
        raise InputError(
            f"{source}: every row reads `name {rows[0][1].decode()} ...`; "
            f"pass {edges}{option(format='definitions')} for a dictionary"
        )


def _refuse_ragged(source: str, layout: Layout, rows: Rows) -> None:
    widths = set(map(len, rows)) - {0}
    if len(widths) < 2 or max(widths) < 3 or not all(map(all, rows)):
        return
    further = [cell for cells in rows for cell in cells[2:]]
    if all(map(is_number, further)):
        is_ragged = (
            _has_distinct_heads(rows)
            and all(map(bytes.isdigit, further))
            and (len(widths) > 2 or max(widths) > 3)
        )
    else:
        is_ragged = _lists_neighbours(rows) or (
            layout.separator == SPACES
            and (max(widths) > min(max(min(widths), 2) + 1, usual_width(rows)) or len(widths) > 2)
        )
    if not is_ragged:
        return
    ways = ["if a name holds the separator, put quotes around it"]
    if _has_relations(rows):
        ways.insert(0, f"if each row reads `name relation names...`, pass {option(format='sif')}")
    elif _has_distinct_heads(rows):
        ways.insert(0, f"if each row lists a vertex and its neighbours, pass {option(format='adjlist')}")
    if all(map(is_number, further)):
        ways[-1] = f"if only the first two are vertices, pass {option(format='edges')}"
    else:
        ways.append("else the text fits no format")
    odd = next(at for at, cells in enumerate(rows) if len(cells) != usual_width(rows))
    cause = f"{len(rows[odd])} cells, where other rows have {usual_width(rows)}"
    raise InputError(f"{source}, line {layout.lines[odd]}: {cause}; {'; '.join(ways)}")


def _refuse_other_columns(source: str, layout: Layout, rows: Rows) -> None:
    """The ends of edges draw on one stock of names. Numbers meet by chance, so they show nothing."""
    width = min(layout.width, _COLUMNS_COMPARED)
    if width < 3 or max(layout.columns) >= width:
        return
    names = [{cell for cells in rows if (cell := cell_at(cells, at))} for at in range(width)]
    first, second = layout.columns
    if names[first] & names[second]:
        return
    texts = [{name for name in column if not is_number(name)} for column in names]
    for one, other in combinations(range(width), 2):
        shared = sum(
            cell_at(cells, one) != cell_at(cells, other) and cell_at(cells, one) in texts[other]
            for cells in rows
        )
        is_triple = (one, other, width) == (0, 2, 3) and _has_relations(rows)
        varied = min(len(texts[one]), len(texts[other])) > min(len(rows) // 10, 3)
        if shared and (is_triple or (varied and 5 * shared >= len(rows))):
            raise InputError(
                f"{source}: columns {one + 1} and {other + 1} have names in common, and {first + 1} and "
                f"{second + 1} have none; say which hold the edges, "
                f"as with {option(columns=f'{one + 1},{other + 1}')}"
            )


def _has_numbered_rows(rows: Rows) -> bool:
    """Whether the first cells count the rows, and the next two have names in common."""
    heads, starts, ends = ([cell_at(cells, at) for cells in rows] for at in range(3))
    is_serial = any(heads == [b"%d" % (first + at) for at in range(len(rows))] for first in (0, 1))
    return (
        len(rows) > 2 and is_serial and all(ends) and len(set(ends)) > 2 and not set(starts).isdisjoint(ends)
    )


def _has_distinct_heads(rows: Rows) -> bool:
    return len({cell_at(cells, 0) for cells in rows}) == len(rows)


def _lists_neighbours(rows: Rows) -> bool:
    """Whether each row starts with a name of its own, and the cells after the second are names in use."""
    names = {cell for cells in rows for cell in cells[:2]}
    further = [cell for cells in rows for cell in cells[2:]]
    return _has_distinct_heads(rows) and 2 * sum(cell in names for cell in further) >= len(further) > 0


def _has_relations(rows: Rows) -> bool:
    """Whether the second cells are a few words that stand nowhere else."""
    relations = {cells[1] for cells in rows if len(cells) > 1}
    others = {cell for cells in rows for cell in (*cells[:1], *cells[2:])}
    is_few = 2 * len(relations) <= len(others) and all(len(cells) != 2 for cells in rows)
    return is_few and relations.isdisjoint(others) and not any(map(is_number, relations))

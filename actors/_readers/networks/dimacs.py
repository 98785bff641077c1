"""DIMACS, and the files of the PACE challenges that borrow its header.

    c a comment
    p PROBLEM vertices edges
    a from to [value]...    an arc
    e one other [value]     an undirected edge
    one other               an undirected edge, in PACE's `p tw`, `p td` and their like

Lines about single vertices, such as a flow's `n 1 s`, are passed over. Without the `p` line, the vertices
are the numbers that the edges name.
"""

import re
from itertools import chain
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import MAX_VERTICES, Parsed, check_size
from actors._readers.common.buffers import EdgeBuffer
from actors._readers.common.columns import ColumnBuffer
from actors._readers.common.directions import advise_direction, is_symmetric, with_directions
from actors._readers.common.expansion import VERTICES
from actors._readers.common.numbered import (
    NumberRows,
    check_count,
    declared_sizes,
    numbered_names,
    numbered_rows,
    with_newlines,
)
from actors._readers.common.weights import Weights
from actors._readers.signatures import HEAD
from actors._text.decoding import Notify
from actors._text.options import ReadOptions
from actors._text.packed import pack
from actors._text.streams import extension
from actors._wording import option

_DIGITS = b"0123456789"
_ABOUT_VERTICES = b"nvdx"
_VALUES = {b"max": ["capacity"], b"min": ["low", "capacity", "cost"], b"asn": ["cost"]}
_NOT_GRAPHS = (b"cnf", b"wcnf", b"sat", b"hs", b"htd", b"aux")
_UNDIRECTED = (b"edge", b"edges", b"col", b"clq", b"tw", b"td", b"tdp", b"tww", b"cep", b"ds", b"ocr")
_KNOWN = (b"sp", *_VALUES, *_NOT_GRAPHS, *_UNDIRECTED)
_COMMENT = re.compile(rb"(?m)^[ \t]*(?:[#%]|[cC](?![ \t]+\d+[ \t]+[\d.]+\s*$)).*")
_HEADER = re.compile(rb"\s*p[ \t]+(\S+)[ \t]+\d+[ \t]+\d+\s(\s*(?:[aen][ \t]+\d|\d+[ \t]+\d+\s*\n))?")
_EDGES = re.compile(rb"\s*(?=([ae]))(?:\1(?:[ \t]+\d++){2}(?:[ \t]+[-+.\deE]++)*+\s*+)++")


def is_dimacs(path: Path, head: bytes) -> bool:
    """An edge list may have the vertices `p`, `a` and `c` too."""
    lines = with_newlines(head)
    lines = _COMMENT.sub(b"", lines + b"\n" if len(head) < HEAD else lines.rpartition(b"\n")[0])
    if header := _HEADER.match(lines):
        return header[1] in _KNOWN or bool(header[2]) or extension(path) == ".dimacs"
    return extension(path) == ".dimacs" or bool(_EDGES.fullmatch(lines))


def read_dimacs(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    blocks = numbered_rows(path, options, note, b"cC#%")
    if (first := next(blocks, None)) is None:
        raise InputError(f"{path}: the file has no line `p PROBLEM vertices edges`")
    problem, lowest, highest, declared = b"", 0, MAX_VERTICES, 0
    if not first.starting_with(b"ae")[0]:
        lowest, (problem, highest, declared) = 1, _header(first)
        first.keep(slice(1, None))

    edges, weights, arcs = EdgeBuffer(path), Weights(path, options), [np.empty(0, bool)]
    column, has_letters, names = None, False, list[str]()
    buffers: dict[tuple[str, int], ColumnBuffer] = {}  # by name and place
    for rows in chain([first], blocks):
        rows.keep(~rows.starting_with(_ABOUT_VERTICES))
        arcs.append(rows.starting_with(b"a"))
        has_letters |= _drop_letters(rows)
        if len(rows) and not len(edges):
            count = int(rows.widths.max()) - 2
            names = _VALUES.get(problem, ["weight"])[: max(count, 0)]
            column = _weight_column(names, count, weights, options)
            places = [*enumerate(names, 2), *((at, str(at + 1)) for at in range(2, 2 + count))]
            asked = set(map(str.casefold, options.needed_columns))
            buffers = {(name, at): ColumnBuffer() for at, name in places if name in asked}
        edges.add(*(rows.column(end).vertices(highest, lowest) for end in (0, 1)))
        if column is not None:
            rows.column(column).add_to(weights)
        for (_, at), buffer in buffers.items():
            buffer.add_block(rows.column(at).texts())

    def finished(parsed: Parsed) -> Parsed:
        parsed.column_names = names
        parsed.columns = {name: buffer.column() for (name, _), buffer in buffers.items()}
        return with_directions(weights.attach(parsed), directed, options)

    directed = np.concatenate(arcs)
    if not problem:
        return finished(_without_header(edges, options))
    # Of the colouring instances, some list each edge at both its ends, and some count it so.
    if 2 * len(edges) == declared > 0 and problem in (b"edge", b"col"):
        note(f"{path}: the header declares twice as many edges as there are. It may count each at both ends.")
    elif directed.any() or len(edges) != 2 * declared or not is_symmetric(*edges.arrays()):
        check_count(path, len(edges), declared, "edges")
    parsed = finished(Parsed(numbered_names(highest), *edges.arrays(), directed=problem not in _UNDIRECTED))
    return parsed if has_letters or problem in _UNDIRECTED else advise_direction(parsed, options)


def _without_header(edges: EdgeBuffer, options: ReadOptions) -> Parsed:
    numbers, ends = np.unique(np.concatenate(edges.arrays()), return_inverse=True)
    sources, targets = np.split(ends.astype(np.uint32), 2)
    parsed = Parsed(pack(map(str, numbers.tolist())), sources, targets)
    if not options.format:
        parsed.advice.append(
            "It was read as DIMACS without a `p` line. "
            f"If the letter is a vertex, pass {option(format='edges')}."
        )
    return parsed


def _header(rows: NumberRows) -> tuple[bytes, int, int]:
    """The problem, and the counts of vertices and edges."""
    place, cells = f"{rows.path}, line {rows.lines[0]}", rows.row(0)
    expected = "a line `p PROBLEM vertices edges`"
    if cells[0].lower() != b"p" or len(cells) < 3:
        raise InputError(f"{place}: expected {expected}, but found {b' '.join(cells).decode()[:60]!r}")
    problem = cells[1].lower()
    if problem in _NOT_GRAPHS:
        raise InputError(f"{place}: `p {problem.decode()}` starts a DIMACS file that is not a graph")
    if problem == b"ocr":  # It counts the two sides apart, and may add a width.
        one, other, edges, *_ = declared_sizes(cells[2:], place, "`p ocr n0 n1 edges`", range(3, 5))
        vertices = one + other
    else:
        vertices, edges = declared_sizes(cells[2:], place, f"the two counts of {expected}", range(2, 3))
    check_size(place, vertices, edges)
    VERTICES.check(place, vertices, 2 * edges)
    return problem, vertices, edges


def _drop_letters(rows: NumberRows) -> bool:
    """Returns whether there were any."""
    lettered, firsts = ~rows.starting_with(_DIGITS), rows.column(0)
    if (wrong := lettered & ~(rows.starting_with(b"ae") & (firsts.stops - firsts.starts == 1))).any():
        found = rows.row(at := int(wrong.argmax()))[0].decode()[:40]
        raise rows.error(at, f"expected a line `a from to` or `e one other`, not {found!r}")
    rows.drop_first_cell(lettered)
    return bool(lettered.any())


def _weight_column(names: list[str], count: int, weights: Weights, options: ReadOptions) -> int | None:
    """Edges have `count` values. `--weight` takes a name, or a number where the two ends are 1 and 2."""
    numbers = [str(number) for number in range(3, 3 + count)]
    if options.weight in numbers:
        return int(options.weight) - 1
    if not names:
        return None
    chosen = weights.choose(names, names[-1:])
    return None if chosen is None else 2 + names.index(chosen)

"""DIMACS, and the files of the PACE challenges that borrow its header.

    c a comment
    p PROBLEM vertices edges
    a from to [value]...    an arc
    e one other [value]     an undirected edge
    one other               an undirected edge, in PACE's `p tw`, `p td` and their like

Lines about single vertices, such as a flow's `n 1 s`, are passed over.
"""

from itertools import chain
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.common.buffers import EdgeBuffer
from actors._readers.common.directions import is_symmetric, with_directions
from actors._readers.common.expansion import VERTICES
from actors._readers.common.numbered import (
    NumberRows,
    check_count,
    declared_sizes,
    numbered_names,
    numbered_rows,
)
from actors._readers.common.weights import Weights
from actors._text.decoding import Notify
from actors._text.options import ReadOptions

_DIGITS = b"0123456789"
_ABOUT_VERTICES = b"nvdx"
_VALUES = {b"max": ["capacity"], b"min": ["low", "capacity", "cost"], b"asn": ["cost"]}
_NOT_GRAPHS = (b"cnf", b"wcnf", b"sat", b"hs", b"htd", b"aux")
_UNDIRECTED = (b"edge", b"edges", b"col", b"clq", b"tw", b"td", b"tdp", b"tww", b"cep", b"ds", b"ocr")


def read_dimacs(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    blocks = numbered_rows(path, options, note, b"cC#%")
    if (first := next(blocks, None)) is None:
        raise InputError(f"{path}: the file has no line `p PROBLEM vertices edges`")
    problem, vertices, declared = _header(first)
    first.keep(slice(1, None))

    edges, weights, arcs = EdgeBuffer(path), Weights(path, options), [np.empty(0, bool)]
    column = None
    for rows in chain([first], blocks):
        rows.keep(~rows.starting_with(_ABOUT_VERTICES))
        arcs.append(rows.starting_with(b"a"))
        _drop_letters(rows)
        if len(rows) and not len(edges):
            column = _weight_column(problem, int(rows.widths.max()) - 2, weights, options)
        edges.add(rows.column(0).vertices(vertices), rows.column(1).vertices(vertices))
        if column is not None:
            rows.column(column).add_to(weights)

    directed = np.concatenate(arcs)
    # Of the colouring instances, some list each edge at both its ends, and some count it so.
    if 2 * len(edges) == declared > 0 and problem in (b"edge", b"col"):
        note(f"{path}: the header declares twice as many edges as there are. It may count each at both ends.")
    elif directed.any() or len(edges) != 2 * declared or not is_symmetric(*edges.arrays()):
        check_count(path, len(edges), declared, "edges")
    parsed = Parsed(numbered_names(vertices), *edges.arrays(), directed=problem not in _UNDIRECTED)
    return with_directions(weights.attach(parsed), directed, options)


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


def _drop_letters(rows: NumberRows) -> None:
    lettered, firsts = ~rows.starting_with(_DIGITS), rows.column(0)
    if (wrong := lettered & ~(rows.starting_with(b"ae") & (firsts.stops - firsts.starts == 1))).any():
        found = rows.row(at := int(wrong.argmax()))[0].decode()[:40]
        raise rows.error(at, f"expected a line `a from to` or `e one other`, not {found!r}")
    rows.drop_first_cell(lettered)


def _weight_column(problem: bytes, count: int, weights: Weights, options: ReadOptions) -> int | None:
    """Edges have `count` values. `--weight` takes a name, or a number where the two ends are 1 and 2."""
    names = _VALUES.get(problem, ["weight"])[: max(count, 0)]
    numbers = [str(number) for number in range(3, 3 + count)]
    if options.weight in numbers:
        return int(options.weight) - 1
    if not names:
        return None
    chosen = weights.choose(names, names[-1:])
    return None if chosen is None else 2 + names.index(chosen)

"""Matrix Market: the entry in row i and column j is an edge from i to j, and its value is the weight.

A `coordinate` matrix has an edge for each stored entry, even a zero, and an `array` for each that is not
zero. A matrix with a symmetry gives only its lower triangle, and is undirected. The values of an entry
that is stored twice add up, as in SciPy.
"""

from itertools import chain
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.common.buffers import EdgeBuffer
from actors._readers.common.directions import add_reverses
from actors._readers.common.expansion import VERTICES
from actors._readers.common.numbered import (
    NumberRows,
    check_count,
    declared_sizes,
    numbered_names,
    numbered_rows,
)
from actors._readers.common.weights import SoleValues
from actors._readers.signatures import head_of
from actors._text.decoding import Notify
from actors._text.numbers import MAX_WHOLE
from actors._text.options import ReadOptions
from actors._wording import option

_SYMMETRIES = (b"general", b"symmetric", b"skew-symmetric", b"hermitian")


def read_matrix_market(path: Path, options: ReadOptions, note: Notify) -> Parsed:
    storage, field, symmetry = _banner(path, head_of(path, options))
    weights = SoleValues(path, options)
    if weights.wanted and (field == b"complex" or symmetry == b"skew-symmetric"):
        kind = "complex" if field == b"complex" else "skew-symmetric, so half its values are negative"
        raise InputError(f"{path}, line 1: the matrix is {kind}; a weight is a number from 0 up")
    if has_values := field not in (b"pattern", b"complex") and symmetry != b"skew-symmetric":
        weights.offer()

    blocks = numbered_rows(path, options, note, b"%")
    if (first := next(blocks, None)) is None:
        raise InputError(f"{path}: the file ends before the size of the matrix")
    height, width, entries = _sizes(first, storage, symmetry, options.two_mode)
    first.keep(slice(1, None))

    edges, found = EdgeBuffer(path), 0
    for rows in chain([first], blocks):
        before, found = found, found + len(rows)
        if found > entries:
            raise rows.error(entries - before, f"there are more than the {entries:,} entries of the header")
        if storage == b"array":
            present = _present(rows, field)
            rows.keep(present)
            edges.add(*_dense_places(before + np.flatnonzero(present), height, symmetry))
        else:
            edges.add(rows.column(0).vertices(height), rows.column(1).vertices(width))
        if has_values:
            rows.column(0 if storage == b"array" else 2).add_to(weights)
    check_count(path, found, entries, "entries")

    names = numbered_names(max(height, width))
    parsed = weights.attach(Parsed(names, *edges.arrays(), directed=symmetry == b"general"))
    if options.repeats is None and _add_up_repeats(parsed, path):
        note(f"{path}: repeated entries were added up. To take the least, pass {option(repeats='min')}.")
    if not parsed.directed and (options.directed or options.two_mode):
        add_reverses(parsed)
    return parsed


def _add_up_repeats(parsed: Parsed, path: Path) -> bool:
    """Give each copy of an entry their total, and say whether there were any."""
    if parsed.weights is None:
        return False
    rows, columns = parsed.sources, parsed.targets
    if not parsed.directed:
        rows, columns = np.maximum(rows, columns), np.minimum(rows, columns)
    places = rows.astype(np.int64) << 32 | columns
    if np.diff(np.sort(places)).all():
        return False
    entries = np.unique(places, return_inverse=True)[1]
    parsed.weights = np.bincount(entries, parsed.weights)[entries]
    if parsed.weights.max() > MAX_WHOLE:
        raise InputError(f"{path}: the repeats of an entry add up to more than {MAX_WHOLE:,} (2^53)")
    return True


def _banner(path: Path, head: bytes) -> list[bytes]:
    words = b"".join(head.lstrip().splitlines()[:1]).lower().split()
    if len(words) < 5 or words[2] not in (b"coordinate", b"array") or words[4] not in _SYMMETRIES:
        raise InputError(
            f"{path}, line 1: expected a line like `%%MatrixMarket matrix coordinate real general`"
        )
    return words[2:5]


def _sizes(rows: NumberRows, storage: bytes, symmetry: bytes, two_mode: bool) -> tuple[int, int, int]:
    """The counts of rows, of columns and of stored entries."""
    place, cells = f"{rows.path}, line {rows.lines[0]}", rows.row(0)
    if storage == b"array":
        height, width = declared_sizes(cells, place, "the sizes `rows columns`", range(2, 3))
        stored = height - (symmetry == b"skew-symmetric")
        entries = height * width if symmetry == b"general" else stored * (stored + 1) // 2
    else:
        height, width, entries = declared_sizes(cells, place, "the sizes `rows columns entries`", range(3, 4))
    if height != width and symmetry != b"general":
        raise InputError(f"{place}: a symmetric matrix is square, and this one is {height:,} by {width:,}")
    if height != width and not two_mode:
        raise InputError(
            f"{place}: a graph needs a square matrix, and this one is {height:,} by {width:,}; "
            f"if rows and columns are different kinds of thing, pass {option(two_mode=True)}"
        )
    check_size(place, width, entries)
    VERTICES.check(place, max(height, width), 2 * entries)
    return height, width, entries


def _present(rows: NumberRows, field: bytes) -> np.ndarray:
    parts = 2 if field == b"complex" else 1
    if (wrong := rows.widths != parts).any():
        raise rows.error(int(wrong.argmax()), "an array has one matrix entry a line")
    nonzero = rows.from_column(0)[1].nonzero()
    return nonzero[::parts] | nonzero[parts - 1 :: parts]


def _dense_places(indices: np.ndarray, height: int, symmetry: bytes) -> tuple[np.ndarray, np.ndarray]:
    """The row and the column of each of these entries. They are stored column by column."""
    if symmetry == b"general":
        return indices % height, indices // height
    skipped = int(symmetry == b"skew-symmetric")  # the diagonal
    lengths = np.arange(height - skipped, 0, -1)
    starts = np.cumsum(lengths) - lengths
    columns = np.searchsorted(starts, indices, "right") - 1
    return indices - starts[columns] + columns + skipped, columns

"""Edges from a table of pandas, Polars or Arrow: one a row, with the columns found as in a CSV file."""

from itertools import chain
from pathlib import Path
from typing import Any

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.common.buffers import EdgeBuffer
from actors._readers.common.interning import Interner
from actors._readers.lookalikes import missing_value_advice
from actors._readers.tables import misfits
from actors._readers.tables.columns import Cells, Frame, frame_of, is_frame, library_of, text_of, texts_of
from actors._readers.tables.edge_values import EdgeValues
from actors._readers.tables.integers import IntegerInterner
from actors._readers.tables.matrix import matrix_of
from actors._report import reporter
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._wording import option

__all__ = ["edges_of", "from_frame", "is_frame"]


def from_frame(obj: Any, options: ReadOptions) -> Parsed:
    if library_of(obj) == "pandas" and not options.columns and _is_matrix(obj):
        top = [b"", *(text_of(name).encode() for name in obj.columns)]
        rows = ([text_of(cell).encode() for cell in row] for row in obj.itertuples(name=None))
        parsed = matrix_of("the data frame", enumerate(chain([top], rows), -1), options)
        parsed.node = {text_of(label): label for label in obj.columns}.__getitem__
        return parsed
    return edges_of(frame_of(obj, options), options)


def edges_of(frame: Frame, options: ReadOptions, *, direction_is_guess: bool = False) -> Parsed:
    layout, ends = frame.layout, frame.ends()
    if not layout.sample:
        raise InputError(f"{frame.name}: there are no rows")
    advice = misfits.check_edges(frame.name, layout, options)
    values = EdgeValues(frame.name, layout, options)
    interner, edges = Interner(frame.name), EdgeBuffer(frame.name)
    integers = IntegerInterner(interner)
    for first, cells in frame.blocks([*ends, *values.columns]):
        if first > 1:
            reporter().progress(f"Reading {Path(frame.name).name}", first, frame.length)
        names = [_checked(part, frame, column, first) for part, column in zip(cells, ends, strict=False)]
        edges.add(*(interner.add(part) if isinstance(part, bytes) else integers.add(part) for part in names))
        values.add(cells[2:], lambda at, first=first: f"row {first + at}")  # type: ignore[misc]
    parsed = values.attach(Parsed(interner.names(), *edges.arrays()))
    parsed.node = frame.node
    if not options.columns and layout.format != "edges":
        start, end = parsed.end_columns
        advice.append(f"Edges run from its column {start!r} to {end!r} (else pass {option('columns')}).")
    if direction_is_guess and not values.says_direction:
        advice[:0] = misfits.direction_advice(parsed, options)
    parsed.advice[:0] = advice + missing_value_advice(parsed.names)
    return parsed


def _checked(cells: Cells, frame: Frame, column: int, first_row: int) -> Cells:
    """Names, as integers within 64 bits or as text. None may be missing."""
    if isinstance(cells, np.ndarray):
        if cells.dtype.kind == "f":
            exact = 2.0 ** (np.finfo(cells.dtype).nmant + 1)
            for at in np.flatnonzero(np.abs(cells) > exact)[:1].tolist():
                raise InputError(
                    f"{frame.name}, row {first_row + at}: the id {cells[at]} is too large for a float "
                    "to hold exactly; keep the ids as integers or as text"
                )
        if (
            np.array_equal(cells, np.floor(cells))
            if cells.dtype.kind == "f"
            else cells.max(initial=0) < 2**63
        ):
            return cells
        cells = TERMINATOR_BYTE.join([*texts_of(cells), b""])
    is_end = np.frombuffer(cells, np.uint8) == TERMINATOR_BYTE[0]
    if is_end[:1].any() or (is_end[1:] & is_end[:-1]).any():
        row = first_row + texts_of(cells).index(b"")
        raise InputError(
            f"{frame.name}, row {row}: the column {frame.layout.header[column]!r} has no value; "
            "an edge needs two names, so drop or fill such rows"
        )
    return cells


def _is_matrix(frame: Any) -> bool:
    """Whether a pandas frame has the same labels on both axes, and numbers between them."""
    if frame.shape[0] != frame.shape[1] or frame.empty or set(frame.index) != set(frame.columns):
        return False
    if not all(dtype.kind in "biuf" for dtype in frame.dtypes):
        return False
    if list(frame.columns) != list(range(len(frame))):
        return True
    cells = frame.to_numpy(float)  # With no labels of its own, a row may be an edge and its values.
    is_likely = not cells.diagonal().any() or np.isin(cells, (0, 1)).all()
    if len(frame) < 3 or is_likely == (len(frame) > 3):
        return len(frame) > 3
    raise InputError(
        "the data frame could be an adjacency matrix or a list of edges; "
        f"pass {option(columns='1,2')} for edges, or give a matrix its labels as index and columns"
    )

"""Matrices and arrays of edges. Rows and columns are numbered from 0."""

from numbers import Number
from typing import Any

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed, check_size
from actors._readers.common.directions import count_mirrored_once
from actors._readers.common.numbered import numbered_names
from actors._readers.common.weights import SoleValues
from actors._readers.objects.pairs import from_pairs, name_vertices
from actors._text.options import ReadOptions
from actors._wording import option

_CHOOSE = (
    f"pass {option(format='matrix')} for an adjacency matrix, or {option(format='edges')} for an edge a row"
)


def from_sparse(matrix: Any, options: ReadOptions) -> Parsed:
    """A stored zero is no edge. With weights it is one that weighs nothing, as in `scipy.sparse.csgraph`."""
    _check_shape(matrix.shape, options)
    check_size("the matrix", edges=matrix.nnz)
    entries = matrix.tocoo(copy=options.weighted)
    if options.weighted and not options.repeats:
        entries.sum_duplicates()  # which is what SciPy takes them to mean
    keeps_zeros = options.weighted and matrix.format != "bsr"  # Blocks are padded with zeros.
    present = (entries.data != 0) | keeps_zeros
    parsed = _from_entries(
        matrix.shape, entries.row[present], entries.col[present], entries.data[present], options
    )
    if keeps_zeros and not entries.data.all():
        parsed.notes.append("Stored zeros are edges of weight 0. To drop them, call eliminate_zeros().")
    return parsed


def from_array(given: Any, options: ReadOptions) -> Parsed:
    """A square is an adjacency matrix, two long rows are sources and targets, and else a row is an edge."""
    array = np.asarray(given)
    height, width = array.shape
    hidden = np.ma.getmaskarray(given) if np.ma.isMaskedArray(given) else np.zeros((), bool)
    is_numeric, is_whole = array.dtype.kind in "biuf", _is_whole(array)
    if not options.format and is_whole and array.shape == (2, 2):
        raise InputError(
            f"a 2 by 2 array could be read in three ways; {_CHOOSE} "
            f"(and give array.T with {option(format='edges')} if the rows are sources and targets)"
        )
    is_square = height == width and is_numeric
    if options.format == "matrix" or (not options.format and (is_square or array.dtype == bool)):
        parsed = _from_dense(array, hidden, options)
        if not options.format and width == 3 and _is_whole(array[:, :2]) and array.max() > 1:
            parsed.advice.append(
                f"It was read as a matrix. If each row is an edge, pass {option(format='edges')}."
            )
        return parsed
    if hidden.any():
        raise InputError(f"the array, row {np.argwhere(hidden)[0, 0]}: a value is masked")
    is_index = not options.format and height == 2 and (width > 3 or (width == 3 and is_whole))
    if not (options.format or is_index) and is_numeric and width > 3 and np.isin(array, (0, 1)).all():
        return _from_dense(array, hidden, options)
    parsed = _from_edge_rows(array.T if is_index else array, options)
    if is_index and (width == 3 or not is_whole):
        parsed.advice.append(
            f"Its rows were read as sources and targets. If each is an edge, pass {option(format='edges')}."
        )
    return parsed


def from_rows(rows: Any, options: ReadOptions) -> Parsed:
    """A matrix as a list of lists."""
    try:
        array = np.array(rows, np.float64)
    except (TypeError, ValueError):
        raise InputError(f"{option(format='matrix')} needs rows of numbers, all of one length") from None
    return _from_dense(array, np.zeros((), bool), options)


def refuse_array_in_lists(rows: Any) -> None:
    """Lists are read as pairs, of which a matrix or two lists of ends would give nonsense."""
    if not isinstance(rows, list | tuple) or not rows:
        return
    if not all(
        isinstance(row, list | tuple | np.ndarray) and np.iterable(row) and len(row) > 2 for row in rows
    ):
        return
    if len(rows) == 2 and len(rows[0]) == len(rows[1]) > 4:
        raise InputError(
            "for a list of sources and one of targets, give zip(*lists); for two edges, "
            f"pass {option(format='edges')}"
        )
    is_square = all(len(row) == len(rows) and all(isinstance(cell, Number) for cell in row) for row in rows)
    if is_square and (len(rows) > 3 or all(cell in (0, 1) for row in rows for cell in row)):
        raise InputError(f"these lists form a square; {_CHOOSE}")


def _from_dense(array: np.ndarray, hidden: np.ndarray, options: ReadOptions) -> Parsed:
    """Zero, infinity, NaN and a masked entry each mean that there is no edge."""
    _check_shape(array.shape, options)
    if array.dtype.kind not in "biuf":
        raise InputError(f"a matrix holds real numbers, and this one holds {array.dtype}")
    rows, columns = np.nonzero((array != 0) & (array != np.inf) & ~np.isnan(array) & ~hidden)
    return _from_entries(array.shape, rows, columns, array[rows, columns], options)


def _from_entries(
    shape: tuple[int, ...], rows: np.ndarray, columns: np.ndarray, values: np.ndarray, options: ReadOptions
) -> Parsed:
    weights = SoleValues("the matrix", options)
    if options.weighted or (values != 1).any():
        weights.offer()
    weights.add_array(values, lambda at: f"row {rows[at]}, column {columns[at]}")
    parsed = Parsed(numbered_names(max(shape), first=0), rows.astype(np.uint32), columns.astype(np.uint32))
    parsed.node = int
    return count_mirrored_once(weights.attach(parsed), options)


def _from_edge_rows(array: np.ndarray, options: ReadOptions) -> Parsed:
    """Whole ids are numbered in bulk. Anything else is read as pairs are."""
    ends = array[:, :2]
    if ends.dtype.kind == "f" and (lost := np.abs(ends) > 2.0 ** (np.finfo(ends.dtype).nmant + 1)).any():
        row = np.argwhere(lost)[0, 0]
        raise InputError(f"the array, row {row}: {ends.dtype} cannot hold an id this large exactly")
    if not _is_whole(ends) or not len(array) or array.shape[1] not in (2, 3):
        return from_pairs(map(np.ndarray.tolist, array), options, "the array")
    ids, numbers = np.unique(ends.ravel(), return_inverse=True)
    check_size("the array", len(ids), len(array))
    weights = SoleValues("the array", options)
    if array.shape[1] == 3:
        weights.offer()
        weights.add_array(array[:, 2], lambda row: f"row {row}")
    sources, targets = (numbers[side::2].astype(np.uint32) for side in (0, 1))
    name_vertices(parsed := Parsed(b"", sources, targets), ids.tolist(), "the array", exact=False)
    return weights.attach(parsed)


def _is_whole(array: np.ndarray) -> bool:
    return array.dtype.kind in "iu" or (array.dtype.kind == "f" and bool((np.floor(array) == array).all()))


def _check_shape(shape: tuple[int, ...], options: ReadOptions) -> None:
    if len(shape) != 2 or not min(shape) or (shape[0] != shape[1] and not options.two_mode):
        raise InputError(
            f"a graph needs a square matrix with rows, and this one has shape {shape}; "
            f"if rows and columns are different kinds of thing, pass {option(two_mode=True)}"
        )
    check_size("the matrix", max(shape))

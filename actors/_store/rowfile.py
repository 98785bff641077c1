"""The arrays of a graph file that hold its rows and their columns. docs/store.md specifies them."""

from typing import Any

from actors._graphs.columns import KINDS, Column
from actors._graphs.names import Texts
from actors._graphs.rows import IMPLIED, ORIGINAL_ENDS, KeptRows
from actors._graphs.weights import in_range
from actors._store.arrays import Arrays, are_packed, below, require
from actors._store.header import Header

_ENDS = "row_sources", "row_targets", "row_order"
_MEMBERS = "members"


def types(header: Header) -> dict[str, str]:
    """Of those that are not uint32."""
    texts = {f"{stem}_text": "u1" for stem in (_MEMBERS, *_stems(header.columns).values())}
    return texts | {"row_turns": "u1", "row_weights": "<f8"}


def described(rows: KeptRows) -> dict[str, Any]:
    return {"columns": rows.kinds, "repeats": rows.repeats}


def sections(rows: KeptRows) -> Arrays:
    arrays = dict(zip(_ENDS, rows[:3], strict=True))
    for name, array in (("row_turns", rows.turns), ("row_weights", rows.weights)):
        if array is not None:
            arrays[name] = array
    for name, stem in _stems(list(rows.kinds)).items():
        arrays[stem], (arrays[f"{stem}_text"], arrays[f"{stem}_starts"]) = rows.columns[name]
    for name in ORIGINAL_ENDS if rows.grouped else ():
        arrays[f"row_{name}"], (arrays[f"{_MEMBERS}_text"], arrays[f"{_MEMBERS}_starts"]) = rows.columns[name]
    return arrays


def assembled(header: Header, arrays: Arrays) -> KeptRows | None:
    """Raises KeyError or ValueError if they do not fit together."""
    if not header.rows:
        return None
    sources, targets, order = (arrays[name] for name in _ENDS)
    turns, weights = arrays.get("row_turns"), arrays.get("row_weights")
    kinds, repeats = header.rows["columns"], header.rows["repeats"]
    columns = {name: _column(arrays, stem, stem) for name, stem in _stems(header.columns).items()}
    require(
        columns and columns.keys().isdisjoint(ORIGINAL_ENDS) and all(it in KINDS for it in kinds.values())
    )
    if f"{_MEMBERS}_text" in arrays:
        columns |= {name: _column(arrays, f"row_{name}", _MEMBERS) for name in ORIGINAL_ENDS}
    beside = [targets, order, turns, weights, *(column.codes for column in columns.values())]
    require(all(array is None or len(array) == len(sources) for array in beside))
    require(below(sources, header.vertices) and below(targets, header.vertices) and below(order, len(order)))
    require((turns is None or below(turns, IMPLIED)) and (weights is None or in_range(weights)))
    require(repeats in ("min", "sum") and (weights is not None) == header.weighted)
    return KeptRows(sources, targets, order, turns, weights, columns, kinds, repeats, header.directed)


def _stems(columns: list[str]) -> dict[str, str]:
    return {name: f"column_{place}" for place, name in enumerate(columns)}


def _column(arrays: Arrays, codes: str, stem: str) -> Column:
    column = Column(arrays[codes], Texts(arrays[f"{stem}_text"], arrays[f"{stem}_starts"]))
    require(are_packed(*column.values) and below(column.codes, column.value_count))
    return column

"""The column `kind`, which marks the imports that a team may not mind in a cycle."""

from collections.abc import Callable, Collection

import numpy as np

from actors._graphs.adjacency import from_edges
from actors._graphs.components import strong_components
from actors._graphs.parsed import Parsed
from actors._readers.common.columns import AttributeColumns
from actors._text.options import ReadOptions
from actors._text.packed import TERMINATOR_BYTE
from actors._wording import option

TOP, FUNCTION, TYPING, DYNAMIC, PARENT = "top", "function", "typing", "dynamic", "parent"
_WORDING = {
    TYPING: "imports for typing",
    FUNCTION: "imports inside functions",
    DYNAMIC: "dynamic imports",
    PARENT: "edges from a module to its own packages",
}


def with_kinds(
    parsed: Parsed, options: ReadOptions, kind_of: Callable[[int], str], harmless: Collection[str]
) -> Parsed:
    """`kind_of` a row may be slow, and is asked no more than is needed. It may give any of `harmless`."""
    columns = AttributeColumns(options)
    columns.declare(["kind"])
    if "kind" in map(str.casefold, options.needed_columns):
        for row in range(len(parsed.sources)):
            columns.add(row, {"kind": kind_of(row)})
    is_filtered = any(condition.column.casefold() == "kind" for condition in options.conditions())
    if harmless and not is_filtered and (found := _closing_cycles(parsed, kind_of, set(harmless))):
        kinds = [kind for kind in _WORDING if kind in found]
        where = option(where=f"kind!={kinds[0]}" if len(kinds) == 1 else [f"kind!={kind}" for kind in kinds])
        parsed.notes.append(
            f"Some cycles exist only through {' or '.join(map(_WORDING.__getitem__, kinds))}. "
            f"To leave those out, pass {where}."
        )
    return columns.attach(parsed)


def _closing_cycles(parsed: Parsed, kind_of: Callable[[int], str], harmless: set[str]) -> set[str]:
    """The kinds of those edges on a cycle that have only harmless rows."""
    size, tails, heads = parsed.names.count(TERMINATOR_BYTE), parsed.sources, parsed.targets
    component = strong_components(*from_edges(size, tails, heads))
    rows_of: dict[tuple[int, int], list[int]] = {}
    for row in np.flatnonzero(component[tails] == component[heads]).tolist():
        rows_of.setdefault((tails.item(row), heads.item(row)), []).append(row)
    found: set[str] = set()
    for rows in rows_of.values():
        if (kinds := set(map(kind_of, rows))) <= harmless and (found := found | kinds) == harmless:
            break
    return found

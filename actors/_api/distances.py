"""Questions about two lists of names."""

import contextlib
from typing import TYPE_CHECKING, Any, Unpack

from actors._api.batches import as_dicts, column_of
from actors._api.calls import Blocks, blocking, iterating
from actors._api.graph import session_of
from actors._client.distances import find, nearest_rows, whole_table
from actors._client.session import Session
from actors._questions import _arguments
from actors._questions._arguments import Names, Obstacles
from actors._questions.distances import Found

if TYPE_CHECKING:
    import numpy as np


@blocking
async def distances(
    graph: Any, sources: Names, targets: Names | None = None, **obstacles: Unpack[Obstacles]
) -> "np.ndarray":
    """A row for each source and a column for each target, with `inf` for no path. Raises UnknownName.

    Without `targets`, the table is among the sources. The obstacles are `avoid` (names) and `avoid_edges`
    (pairs); an avoided source or target has no path.

    >>> distances([("a", "b"), ("b", "c")], ["a", "c"]).tolist()
    [[0.0, 2.0], [inf, 0.0]]
    """
    session = session_of(graph)
    rows = await _found(session, sources, "sources", **obstacles)
    columns = rows if targets is None else await _found(session, targets, "targets")
    return await whole_table(session, rows, columns)


@iterating
async def nearest(
    graph: Any, sources: Names, targets: Names, **obstacles: Unpack[Obstacles]
) -> Blocks[dict[str, Any]]:
    """For each source, a row as `batch` gives it, for its nearest target. Raises UnknownName.

    Where no target can be reached, `to` is None. The obstacles are those of `distances`.

    >>> [row["path"] for row in nearest([("a", "b"), ("b", "c"), ("c", "d")], ["a", "d"], ["c", "b"])]
    [['a', 'b'], None]
    """
    session = session_of(graph)
    return _blocks(
        session,
        await _found(session, sources, "sources", **obstacles),
        await _found(session, targets, "targets"),
    )


async def _blocks(session: Session, sources: Found, targets: Found) -> Blocks[dict[str, Any]]:
    async with contextlib.aclosing(nearest_rows(session, sources, targets, "names")) as blocks:
        async for rows in blocks:
            yield (row if row["path"] else row | {"to": None} for row in as_dicts(rows))


async def _found(session: Session, names: Names, argument: str, **obstacles: Unpack[Obstacles]) -> Found:
    packed = await session.waiter.offload(lambda: _arguments.packed(column_of(names)))
    return await find(session, packed, lambda at: f"{argument}[{at}]", _arguments.obstacles(**obstacles))

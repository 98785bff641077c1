"""`pairs`: the ends of puzzles."""

import os
import re
from collections.abc import AsyncGenerator
from pathlib import Path
from typing import Any

from actors._api.batches import as_blocks, column_of
from actors._api.calls import Blocks, iterating
from actors._api.graph import session_of
from actors._client.batches import run_batch
from actors._client.session import Session
from actors._errors import InputError
from actors._questions import _arguments
from actors._questions._arguments import Names
from actors._questions.batch import BatchRequest, Rows
from actors._questions.pairs import DrawnPairs, PairsRequest
from actors._report import reporter
from actors._text.options import ReadOptions
from actors._text.sets import read_set
from actors._wording import option

NUMBER = 10
NONE_EXISTS = "No such pair exists."


@iterating
async def pairs(
    graph: Any,
    steps: int | tuple[int, int] | str = (5, 7),
    number: int = NUMBER,
    unique: bool = False,
    ends: Names | os.PathLike[str] | None = None,
    seed: int = 0,
) -> Blocks[dict[str, Any]]:
    """Rows, as `batch` gives them, for `number` distinct random pairs whose shortest path has so many steps.

    `steps` is a number, or the least and the most. With `unique`, each pair has only one shortest path.
    `ends` holds the names that may be ends, or is a file of them. The same `seed` gives the same pairs. If
    fewer exist, all are given, with a note. Raises InputError for a weighted graph.

    >>> [row["path"] for row in pairs([("a", "b"), ("b", "c")], steps=2, number=1)]
    [['a', 'b', 'c']]
    """
    session = session_of(graph)
    if not (names := await draw(session, steps, number, unique, ends, seed)):
        reporter().note(NONE_EXISTS)
    return as_blocks(rows_of_pairs(session, names, "names"))


async def draw(session: Session, steps: Any, number: int, unique: bool, ends: Any, seed: int) -> bytes:
    """The pairs' names, packed."""
    least, most = _range(steps)
    number, seed = _arguments.whole("the number", number, least=1), _arguments.whole("the seed", seed)
    if isinstance(path := ends, str | os.PathLike):
        ends = await session.waiter.offload(lambda: read_set(Path(path).expanduser(), ReadOptions()))
    packed = None if ends is None else _arguments.packed(column_of(ends))
    request = PairsRequest(least, most, number, bool(unique), packed, seed)
    return bytes((await session.ask(request, DrawnPairs)).names)


def rows_of_pairs(session: Session, names: bytes, style: str) -> AsyncGenerator[Rows, None]:
    return run_batch(session, BatchRequest(style), lambda _: [names])


def _range(steps: Any) -> tuple[int, int]:
    given = steps
    if isinstance(steps, str) and re.fullmatch("[0-9]+(-[0-9]+)?", steps):
        steps = list(map(int, steps.split("-")))
    bounds = list(steps) if isinstance(steps, tuple | list) else [steps]
    if not (
        0 < len(bounds) < 3 and all(hasattr(n, "__index__") for n in bounds) and 0 < bounds[0] <= bounds[-1]
    ):
        raise InputError(f"{option('steps')} takes a number from 1 up, or a range such as 5-7, not {given!r}")
    return _arguments.whole("the steps", bounds[0]), _arguments.whole("the steps", bounds[-1])

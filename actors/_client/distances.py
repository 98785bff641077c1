"""Questions about two lists of names: a table, cut into blocks for the workers, and nearest targets."""

import itertools
from collections import deque
from collections.abc import AsyncGenerator, Callable, Iterator
from contextlib import aclosing
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from actors._client.channel import Call, expected
from actors._client.session import Session
from actors._messages import UNCONSTRAINED, Constraints, error_of
from actors._questions.batch import BatchAnswer, Rows
from actors._questions.distances import Block, BlockRequest, FindRequest, Found, Unknown
from actors._questions.nearest import More, NearestRequest
from actors._report import reporter

if TYPE_CHECKING:
    import numpy as np

_STRIPE_CELLS = 1 << 24  # A stripe is the whole rows that are held at once.
_BLOCK_CELLS = 1 << 22
_CELLS_AT_ONCE = 1 << 16  # as float64, which then stay in the processor's cache
_BLOCK_WORK = 1 << 23  # vertices and edges that the weighted searches of one block may scan
_SWEEP_ROOTS = 256  # A sweep takes so many at most,
_WORD = 64  # and gains nothing from fewer than these.


class Plan(NamedTuple):
    """A table is cut into blocks of this many sources and targets, which are taken stripe by stripe."""

    height: int
    width: int
    backward: bool


async def find(
    session: Session, names: bytes, place_of: Callable[[int], str], constraints: Constraints = UNCONSTRAINED
) -> Found:
    """Raises UnknownName, which says where in the list each of the first few unknown names is.

    A table, or a search for the nearest, keeps to the constraints that its sources were found with.
    """
    reply = await session.ask(FindRequest(names, constraints), tuple)
    if not isinstance(reply, Unknown):
        return expected(reply, Found)
    causes = [f"{place_of(at)}: {failure.message}" for at, failure in zip(*reply, strict=False)]
    if more := len(reply.places) - len(causes):
        causes.append(f"and {more:,} more, the next at {place_of(reply.places[len(causes)])}")
    raise error_of(reply.failures[0]._replace(message="\n".join(causes)))


def plan_of(sources: Found, targets: Found) -> Plan:
    """Searches start from the targets if that makes fewer, though each stripe must repeat them."""
    rows, columns = sources.vertices.size, targets.vertices.size
    height = min(rows, max(1, _STRIPE_CELLS // columns), _BLOCK_CELLS)
    if columns * _parts(rows, height) < rows:
        return Plan(height, _roots_a_block(sources, columns, height), True)
    width = min(columns, _BLOCK_CELLS)
    return Plan(_roots_a_block(sources, rows, width), width, False)


async def whole_table(session: Session, sources: Found, targets: Found) -> "np.ndarray":
    import numpy as np

    table = np.empty((sources.vertices.size, targets.vertices.size))
    async with aclosing(_blocks(session, sources, targets)) as blocks:
        async for down, across, cells in blocks:
            await session.waiter.offload(partial(_widen, cells, table[down, across]))
    return table


async def table_rows(session: Session, sources: Found, targets: Found) -> AsyncGenerator["np.ndarray", None]:
    """The rows in order, a few at a time. Until then they stay in their blocks, often a byte a cell."""
    import numpy as np

    columns, stripe = targets.vertices.size, []
    async with aclosing(_blocks(session, sources, targets)) as blocks:
        async for _, across, cells in blocks:
            stripe.append((across, cells))
            if across.stop == columns:
                for some in _slices(len(cells), max(1, _CELLS_AT_ONCE // columns)):
                    rows = np.empty((some.stop - some.start, columns))
                    for place, block in stripe:
                        _widen(block[some], rows[:, place])
                    yield rows
                stripe = []


async def _blocks(
    session: Session, sources: Found, targets: Found
) -> AsyncGenerator[tuple[slice, slice, "np.ndarray"], None]:
    """Each with its rows and columns, from left to right and then downwards."""
    import numpy as np

    rows, columns = sources.vertices.size, targets.vertices.size
    if not rows * columns:
        return
    plan = plan_of(sources, targets)
    places = (
        (down, across) for down in _slices(rows, plan.height) for across in _slices(columns, plan.width)
    )
    asked: deque[tuple[slice, slice, Call]] = deque()
    with await session.conversation() as conversation:

        def ask(count: int) -> None:
            for down, across in itertools.islice(places, count):
                request = BlockRequest(
                    sources.vertices.part(down),
                    targets.vertices.part(across),
                    plan.backward,
                    sources.constraints,
                )
                asked.append((down, across, conversation.open(request)))

        try:
            ask(sources.threads + 1)
            reporter().progress("Measuring distances", 0, rows * columns)
            while asked:
                block = await asked[0][2].answer(Block)
                down, across, _ = asked.popleft()
                ask(1)
                cells = np.frombuffer(block.cells, block.dtype).reshape(down.stop - down.start, -1)
                done = down.start * columns + len(cells) * across.stop
                reporter().progress("Measuring distances", done, rows * columns)
                yield down, across, cells
        finally:
            for *_, call in asked:
                call.__exit__()


async def nearest_rows(
    session: Session, sources: Found, targets: Found, style: str
) -> AsyncGenerator[Rows, None]:
    request, done = NearestRequest(sources.vertices, targets.vertices, style, sources.constraints), 0
    with await session.conversation() as conversation, conversation.open(request) as call:
        reporter().progress("Searching from the targets")
        while isinstance(reply := await call.receive(), Rows):
            call.send(More())
            done += reply.consumed
            reporter().progress("Writing the ways", done, sources.vertices.size)
            yield reply
        expected(reply, BatchAnswer)


def _roots_a_block(found: Found, roots: int, wanted: int) -> int:
    """Few enough that every worker gets some."""
    share = _parts(roots, found.threads)
    if not found.work:
        most = max(share, _WORD)
    elif found.weighted:
        most = min(_parts(share, 4), _BLOCK_WORK // found.work)
    else:
        most = min(max(share, _WORD), _SWEEP_ROOTS)
    return max(1, min(most, roots, _BLOCK_CELLS // wanted))


def _parts(total: int, size: int) -> int:
    return -(-total // size)


def _slices(total: int, size: int) -> Iterator[slice]:
    return (slice(first, min(first + size, total)) for first in range(0, total, size))


def _widen(cells: "np.ndarray", out: "np.ndarray") -> None:
    """To float64. For steps, no path becomes infinite by a division by zero, which is faster than a mask."""
    import numpy as np

    if cells.dtype.kind == "u":
        with np.errstate(divide="ignore"):
            np.divide(cells, cells != np.iinfo(cells.dtype).max, out=out, dtype=np.float64)
    else:
        out[...] = cells

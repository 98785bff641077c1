"""Questions about two lists of names: a table, cut into blocks for the workers, and nearest targets."""

import itertools
from collections import deque
from collections.abc import AsyncGenerator, Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from actors._client.channel import Call, expected
from actors._client.session import Session
from actors._messages import error_of
from actors._questions.batch import BatchAnswer, Rows
from actors._questions.distances import Block, BlockRequest, FindRequest, Found, Unknown
from actors._questions.nearest import More, NearestRequest
from actors._report import reporter

if TYPE_CHECKING:
    import numpy as np

_STRIPE_CELLS = 1 << 24  # A stripe is the whole rows that are held at once.
_BLOCK_CELLS = 1 << 22
_BLOCK_WORK = 1 << 23  # vertices and edges that the weighted searches of one block may scan
_SWEEP_ROOTS, _WORD = (
    256,
    64,
)  # A sweep takes so many roots at most, and gains nothing from under a word of them.


class Plan(NamedTuple):
    """A table is cut into blocks of this many sources and targets, which are taken stripe by stripe."""

    height: int
    width: int
    backward: bool


async def find(session: Session, names: bytes, place_of: Callable[[int], str]) -> Found:
    """Raises UnknownName, which says where in the list each of the first few unknown names is."""
    reply = await session.ask(FindRequest(names), tuple)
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


async def stripes(
    session: Session, sources: Found, targets: Found, table: "np.ndarray | None" = None
) -> AsyncGenerator["np.ndarray", None]:
    """The rows in order, several at a time: in `table`, or else in a buffer that the next ones overwrite."""
    import numpy as np

    rows, columns = sources.vertices.size, targets.vertices.size
    if not rows * columns:
        return
    plan = plan_of(sources, targets)
    buffer = np.empty((plan.height, columns)) if table is None else table
    places = (
        (down, across) for down in _slices(rows, plan.height) for across in _slices(columns, plan.width)
    )
    asked: deque[tuple[slice, slice, Call]] = deque()
    with await session.conversation() as conversation:

        def ask(count: int) -> None:
            for down, across in itertools.islice(places, count):
                request = BlockRequest(
                    sources.vertices.part(down), targets.vertices.part(across), plan.backward
                )
                asked.append((down, across, conversation.open(request)))

        try:
            ask(sources.threads + 1)
            reporter().progress("Measuring distances", 0, rows * columns)
            while asked:
                block = await asked[0][2].answer(Block)
                down, across, _ = asked.popleft()
                ask(1)
                stripe = buffer[: down.stop - down.start] if table is None else table[down]
                await session.waiter.offload(partial(_fill, stripe[:, across], block))
                done = down.start * columns + len(stripe) * across.stop
                reporter().progress("Measuring distances", done, rows * columns)
                if across.stop == columns:
                    yield stripe
        finally:
            for *_, call in asked:
                call.__exit__()


async def nearest_rows(
    session: Session, sources: Found, targets: Found, style: str
) -> AsyncGenerator[Rows, None]:
    request, done = NearestRequest(sources.vertices, targets.vertices, style), 0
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
    most = (
        min(_parts(share, 4), _BLOCK_WORK // found.work)
        if found.weighted
        else min(max(share, _WORD), _SWEEP_ROOTS)
    )
    return max(1, min(most, roots, _BLOCK_CELLS // wanted))


def _parts(total: int, size: int) -> int:
    return -(-total // size)


def _slices(total: int, size: int) -> Iterator[slice]:
    return (slice(first, min(first + size, total)) for first in range(0, total, size))


def _fill(out: "np.ndarray", block: Block) -> None:
    import numpy as np

    out[...] = cells = np.frombuffer(block.cells, block.dtype).reshape(out.shape)
    if cells.dtype.kind == "u":
        np.copyto(out, np.inf, where=cells == np.iinfo(cells.dtype).max)

"""Questions about many pairs. Names travel packed, and rows are made only as they are read."""

import contextlib
import itertools
import math
from collections.abc import AsyncGenerator, Iterator
from typing import TYPE_CHECKING, Any, Unpack

from actors._algorithms.paths.statuses import STATUS_NAMES, UNKNOWN_NAME
from actors._api.calls import Blocks, blocking, iterating
from actors._api.graph import session_of
from actors._client.batches import run_batch
from actors._errors import InputError
from actors._messages import Constraints
from actors._questions import _arguments
from actors._questions._arguments import Edges, Limits, Names
from actors._questions.batch import BatchRequest, Rows
from actors._questions.path import PathAnswer, PathRequest, count_in
from actors._text.numbers import plain
from actors._text.packed import TERMINATOR_BYTE, unpack

if TYPE_CHECKING:
    import numpy as np

_PAIRS_AT_ONCE = 8192


@iterating
async def batch(
    graph: Any, pairs: Any, *, count: bool = False, whole: bool = False, **limits: Unpack[Limits]
) -> Blocks[dict[str, Any]]:
    """An iterator of dicts, one row for each pair, in order.

    `pairs` is an iterable, which another thread reads, an array of two columns, or a data frame.
    With `whole`, the workers of a chain each run whole searches, which is faster.

    A row has `from`, `to`, and a `status`: "found", "no_path", "too_deep" or "unknown_name". Its `path` and
    `steps` are None unless it is found. With weights it has a `length`, and with `count`, the number of
    shortest paths under that key.

    >>> [row["status"] for row in batch([("a", "b")], [("a", "b"), ("b", "a"), ("a", "z")])]
    ['found', 'no_path', 'unknown_name']
    """
    if not (session := session_of(graph)).locator.source.has_names:
        return _one_by_one(session, pairs, _arguments.constraints(_arguments.hashable, **limits), bool(count))
    request = BatchRequest("names", _arguments.constraints(**limits), bool(whole), bool(count))
    return as_blocks(run_batch(session, request, lambda _: _blocks(pairs)))


@blocking
async def pair_distances(
    graph: Any,
    sources: Names,
    targets: Names,
    *,
    avoid: Names = (),
    avoid_edges: Edges = (),
    whole: bool = False,
) -> "np.ndarray":
    """The distance from each source to the target beside it, and `inf` for no path. Raises UnknownName.

    The answer is an array of floats. `whole` is as for `batch`.

    >>> pair_distances([("a", "b"), ("b", "c")], ["a", "c"], ["c", "a"]).tolist()
    [2.0, inf]
    """
    import numpy as np

    session, sources, targets = session_of(graph), column_of(sources), column_of(targets)
    if len(sources) != len(targets):
        raise InputError(
            f"there are {len(sources):,} sources and {len(targets):,} targets; each needs a partner"
        )
    request = BatchRequest("steps", _arguments.constraints(avoid=avoid, avoid_edges=avoid_edges), bool(whole))
    blocks = run_batch(session, request, lambda _: _blocks(zip(sources, targets, strict=True)))
    answers = [rows async for rows in blocks]
    steps = np.frombuffer(b"".join(rows.steps for rows in answers), np.int32)
    lengths = np.frombuffer(bytearray().join(rows.lengths for rows in answers))
    for row in np.flatnonzero(steps == -UNKNOWN_NAME)[:1].tolist():
        await session.ask(
            PathRequest(str(sources[row]), str(targets[row])), PathAnswer
        )  # This names the fault.
        raise InputError("the graph changed while it was being asked")
    return lengths if len(lengths) else np.where(steps >= 0, steps, np.inf)


async def as_blocks(blocks: AsyncGenerator[Rows, None]) -> Blocks[dict[str, Any]]:
    async with contextlib.aclosing(blocks):
        async for rows in blocks:
            yield as_dicts(rows)


async def _one_by_one(session: Any, pairs: Any, limits: Constraints, counted: bool) -> Blocks[dict[str, Any]]:
    """For a Python function's graph, whose vertices cannot be packed."""
    for pair in _arguments.by_row(pairs.tolist() if hasattr(pairs, "tolist") else pairs):
        ends = _arguments.edges([pair], _arguments.hashable)
        yield [answer.as_row() async for answer in session.answers([ends], limits, counted)]


def as_dicts(rows: Rows) -> Iterator[dict[str, Any]]:
    dicts = _with_lengths(rows) if rows.lengths else _without_lengths(rows)
    if rows.counts:
        return (row | {"count": count_in(count)} for row, count in zip(dicts, rows.counts, strict=True))
    return dicts


def _with_lengths(rows: Rows) -> Iterator[dict[str, Any]]:
    for row, length in zip(_without_lengths(rows), memoryview(rows.lengths).cast("d"), strict=True):
        row["length"] = plain(length) if length < math.inf else None
        yield row


def _without_lengths(rows: Rows) -> Iterator[dict[str, Any]]:
    names, end = unpack(bytes(rows.text)), 0
    for steps in memoryview(rows.steps).cast("i"):
        if steps >= 0:
            path = names[end : (end := end + steps + 1)]
            yield {"from": path[0], "to": path[-1], "status": "found", "steps": steps, "path": path}
        else:
            source, target = names[end : (end := end + 2)]
            yield {"from": source, "to": target, "status": STATUS_NAMES[-steps], "steps": None, "path": None}


def column_of(names: Any) -> list[Any]:
    if isinstance(names, str):
        raise InputError("expected several names, not one string")
    if not hasattr(names, "dtype") and not hasattr(names, "to_pylist"):
        return list(names)
    from actors._readers.tables.columns import cells_of, texts_of

    return [text.decode() for text in texts_of(cells_of(names, "the names"))]


def _blocks(pairs: Any) -> Iterator[bytes]:
    if hasattr(pairs, "shape") or hasattr(pairs, "schema"):  # an array, or a data frame
        from actors._readers.tables.pairs import pairs_in_frame

        yield from pairs_in_frame(pairs)
        return
    remaining = iter(pairs)
    while some := list(itertools.islice(remaining, _PAIRS_AT_ONCE)):
        if not ({*map(type, some)} <= {tuple, list} and {*map(len, some)} == {2}):
            _arguments.require_pairs(some)
        yield _packed(list(itertools.chain.from_iterable(some)))


def _packed(names: list[Any]) -> bytes:
    """One join and one encoding, unless a name holds the zero that stands in for the terminator."""
    names = names if {*map(type, names)} == {str} else list(map(str, names))
    text = "\0".join([*names, ""]).encode(errors="replace")
    return text.replace(b"\0", TERMINATOR_BYTE) if text.count(0) == len(names) else _arguments.packed(names)

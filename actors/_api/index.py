"""A graph's index: building and removing it. Other functions use it by themselves."""

import re
from typing import Any

from actors._api.calls import blocking
from actors._api.graph import Graph, loaded, session_of
from actors._errors import InputError
from actors._questions import _arguments
from actors._questions.index import IndexAnswer, IndexRemoved, IndexRequest, RemoveIndexRequest
from actors._wording import in_python

DEFAULT_BUDGET = "1GB"

_SIZE = re.compile(r"\s*(\d{1,20}(?:\.\d*)?|\.\d+)\s*(?:([kmgt])(i?))?b?\s*", re.IGNORECASE)


@blocking
async def build_index(graph: Any, *, budget: int | str | None = None) -> dict[str, Any]:
    """Build an index and keep it, if it beats the search. Other functions then use it unasked.

    `budget` is the most that it may take: bytes, or a size such as "500MB". The default is 1 GB.
    Gives `built` and `bytes`, with `method` ("hierarchy" or "hubs") if the graph now has an index, and else
    `reason`. Raises InputError for a budget that is no size.

    >>> build_index([(i, i + 1) for i in range(5000)])["built"]
    True
    """
    return (await built(loaded(graph), budget)).as_json(in_python)


async def removed(graph: Graph) -> int:
    """The bytes freed."""
    return (await _ask(graph, RemoveIndexRequest(), IndexRemoved)).size


async def built(graph: Graph, budget: int | str | None) -> IndexAnswer:
    return await _ask(graph, IndexRequest(_bytes(DEFAULT_BUDGET if budget is None else budget)), IndexAnswer)


async def _ask(graph: Graph, request: Any, kind: type) -> Any:
    session = session_of(graph)
    session.snapshot = await session.waiter.offload(session.locator.snapshot)
    await session.waiter.offload(session.snapshot.ensure_file)
    try:
        return await session.ask(request, kind)
    finally:
        if graph._direct:
            graph._direct.look_again()


def _bytes(size: int | str) -> int:
    if isinstance(size, str):
        if not (match := _SIZE.fullmatch(size)):
            raise InputError(f"the budget must be a size such as 500MB or 2GiB, not {size!r}")
        number, prefix, binary = match.groups("")
        size = round(float(number) * (1024 if binary else 1000) ** " kmgt".index(prefix.lower() or " "))
    return _arguments.whole("the budget", size)

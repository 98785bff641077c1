"""Questions about a graph as a whole."""

from typing import Any

from actors._api.calls import blocking
from actors._api.graph import session_of
from actors._questions.info import InfoAnswer, InfoRequest


@blocking
async def info(graph: Any) -> dict[str, Any]:
    """The graph's size and kind, as `actors info --json` gives them.

    >>> info([("a", "b"), ("a", "b")])["edges"]
    1
    """
    return (await session_of(graph).ask(InfoRequest(), InfoAnswer)).as_json()

"""Questions about a graph as a whole."""

from typing import Any

from actors._api.calls import blocking
from actors._api.graph import session_of
from actors._questions.components import ComponentsAnswer, ComponentsRequest
from actors._questions.info import InfoAnswer, InfoRequest


@blocking
async def info(graph: Any) -> dict[str, Any]:
    """The graph's size and kind, as a dict.

    It has the numbers of `vertices` and `edges`, whether it is `directed`, `weighted` and `indexed`, and its
    `kind`: "links", "words" or "dictionary". Where they apply, it has the number of `aliases`, the kept
    `columns`, and a wiki's `wiki` and `date`. For a dictionary, `undefined` lists the words that have no
    entry, and `headwords`, `kernel` and `core` are the sizes that `actors info` explains.

    >>> info([("a", "b"), ("a", "b")])["edges"]
    1
    """
    return (await session_of(graph).ask(InfoRequest(), InfoAnswer)).as_json()


@blocking
async def components(graph: Any, strong: bool = False) -> list[list[Any]]:
    """Every component as a list of names, the largest first. A vertex without edges is one by itself.

    Direction is ignored, unless `strong`: then each vertex of a component leads to all the others.

    >>> links = [("a", "b"), ("b", "a"), ("b", "c")]
    >>> components(links), components(links, strong=True)
    ([['a', 'b', 'c']], [['a', 'b'], ['c']])
    """
    session = session_of(graph)
    answer = await session.ask(ComponentsRequest(bool(strong)), ComponentsAnswer)
    return await session.waiter.offload(answer.components)

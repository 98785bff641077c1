"""What a path went through."""

from collections.abc import Callable, Coroutine, Iterable
from typing import Any

from actors._api.calls import blocking
from actors._api.graph import ask_here, loaded
from actors._api.naming import Naming
from actors._errors import InputError
from actors._questions import _arguments
from actors._questions.details import Detail, Details, DetailsRequest, ends_along


def _with_nodes(naming: Naming, rows: list[Detail]) -> list[Detail]:
    """The other keys are the user's columns, whatever they are called."""
    return [row | {"from": naming.node(row["from"]), "to": naming.node(row["to"])} for row in rows]


def _public(
    function: Callable[..., Coroutine[Any, Any, list[Detail]]],
) -> Callable[[Any, Iterable[object]], list[Detail]]:
    return blocking(function, _with_nodes)


@_public
async def path_details(graph: Any, path: Iterable[object]) -> list[Detail]:
    """The rows that a path uses, as `actors query --show --json` gives them in `details`.

    Each has `from`, `to` and the columns that the graph keeps, with None for a missing value. Where several
    rows join two vertices, it is the one that gave the edge its weight; if they were summed, it is all.
    Raises UnknownName, or InputError if a step is no edge or the graph keeps no columns.

    >>> from actors import load
    >>> metro = [("a", "b", {"line": "red", "min": 4}), ("a", "b", {"line": "blue", "min": 3})]
    >>> path_details(load(metro, weight="min", edge_columns="line"), ["a", "b"])
    [{'from': 'a', 'to': 'b', 'line': 'blue'}]
    """
    if isinstance(path, str) or not isinstance(path, Iterable):
        raise InputError(f"a path is a list of names, not {path!r:.60}")
    request = DetailsRequest(ends_along([list(map(_arguments.name, path))]), [])
    return list((await ask_here(loaded(graph), request, Details)).rows())

"""What a path went through."""

from collections.abc import Callable, Coroutine, Iterable, Sequence
from typing import Any

from actors._api.calls import blocking
from actors._api.graph import Graph, ask_here, load, loaded
from actors._api.naming import Naming
from actors._client.session import Session
from actors._errors import InputError
from actors._questions import _arguments
from actors._questions.details import Detail, Details, DetailsRequest, ends_along
from actors._text.options import listed_columns


def _public(
    function: Callable[..., Coroutine[Any, Any, list[Detail]]],
) -> Callable[[Any, Iterable[object]], list[Detail]]:
    return blocking(function, Naming.rows)


@_public
async def path_details(graph: Any, path: Iterable[object]) -> list[Detail]:
    """A list of the rows that a `path` uses, each as a dict.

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


def with_columns(graph: Any, show: str | Iterable[str] | None) -> tuple[Any, tuple[str, ...]]:
    """A graph that is not loaded yet is made to keep the columns to show."""
    columns = () if show is None else listed_columns(show)
    return load(graph, edge_columns=columns) if columns and not isinstance(graph, Graph) else graph, columns


async def rows_behind(session: Session, edges: Iterable[Sequence[str]], columns: Sequence[str]) -> Details:
    return await session.ask(DetailsRequest(ends_along(edges), list(columns), every=True), Details)

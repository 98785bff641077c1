"""`load`, and how a function gets from its first argument to a session."""

import functools
import os
from collections.abc import Callable, Coroutine, Iterable
from pathlib import Path
from typing import Any, ParamSpec, TypeVar

from actors._client.blocking import BLOCKING, complete
from actors._client.direct import DirectSearches
from actors._client.locator import Locator
from actors._client.session import Session, Waiter
from actors._client.sources import UnsettledSource, from_state, settle
from actors._errors import InputError
from actors._questions.info import InfoAnswer, InfoRequest
from actors._text.options import ReadOptions

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")
_Path = str | os.PathLike[str]

_PICKLE_VERSION = 1


class Graph:
    """A graph that `load` has opened. It may be shared among threads, and pickled for other processes."""

    def __init__(self, locator: Locator, waiter: Waiter = BLOCKING) -> None:
        self._locator, self._waiter = locator, waiter
        self._direct = None if locator.connect or waiter is not BLOCKING else DirectSearches(locator)

    def __getstate__(self) -> dict[str, Any]:
        connect = self._locator.connect
        return {
            "version": _PICKLE_VERSION,
            "connect": connect and str(connect),
            **self._locator.source.as_state(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > _PICKLE_VERSION:
            raise InputError("this graph was pickled by a newer release")
        Graph.__init__(self, Locator(from_state(state), state["connect"]))
        self._locator.snapshot()


def load(
    source: Any = None,
    *,
    connect: _Path | None = None,
    format: str | None = None,
    undirected: bool = False,
    encoding: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    columns: str | Iterable[str | int] | None = None,
    add_drop: bool = False,
    stop_words: _Path | None = None,
    lemmas: str | None = None,
    directed: bool | None = None,
    two_mode: bool = False,
    names: _Path | Iterable[_Path] | None = None,
    sheet: str | None = None,
    weight: bool | str | None = False,
    repeats: str | None = None,
) -> Graph:
    """Open a file, a stored graph, a data frame, a matrix, another library's graph or an iterable of pairs.

    Without a source: the graph given to `actors up`, else the bundled words. `connect` is the connection file
    of a chain elsewhere. The other keywords are the command line's reading options.

    >>> from actors import shortest_path
    >>> links = load([("a", "b"), ("b", "c")], undirected=True)
    >>> shortest_path(links, "c", "a")
    ['c', 'b', 'a']
    """
    options = ReadOptions.given(locals())
    locator = Locator(settle(source, options, afar=bool(connect)), connect)
    locator.locate()
    return Graph(locator)


def blocking(function: Callable[_Arguments, Coroutine[Any, Any, _Result]]) -> Callable[_Arguments, _Result]:
    """The public function. AsyncClient finds the coroutine as its `__wrapped__`."""

    @functools.wraps(function)
    def call(*arguments: _Arguments.args, **keywords: _Arguments.kwargs) -> _Result:
        return complete(function(*arguments, **keywords))

    return call


@blocking
async def info(graph: Any) -> dict[str, Any]:
    """The graph's size and kind, as `actors info --json` gives them.

    >>> info([("a", "b"), ("a", "b")])["edges"]
    1
    """
    return (await session_of(graph).ask(InfoRequest(), InfoAnswer)).as_json()


def session_of(graph: Any) -> Session:
    """For one call or one iterator, since it keeps to one snapshot."""
    graph = loaded(graph)
    return Session(graph._locator, graph._waiter)


def loaded(graph: Any) -> Graph:
    """`graph` is what `load` returns, or anything that it takes."""
    if isinstance(graph, Graph):
        return graph
    if not isinstance(graph, str | Path | None):
        return Graph(Locator(settle(graph, ReadOptions())))
    try:
        folder = os.getcwd()
    except OSError:  # It was removed.
        folder = ""
    return _kept(graph, folder, os.environ.get("ACTORS_HOME"))


@functools.lru_cache(4)
def _kept(source: str | Path | None, folder: str, home: str | None) -> Graph:
    """So that a loop which names a file at each call maps it once."""
    return Graph(Locator(UnsettledSource(source)))

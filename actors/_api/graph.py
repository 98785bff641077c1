"""`load`, the graph that it gives, and how a function gets from its first argument to a session."""

import functools
import itertools
import os
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, TypeVar

from actors._api.naming import Naming
from actors._client.blocking import BLOCKING, complete
from actors._client.direct import DirectSearches
from actors._client.locator import Locator
from actors._client.session import Session, Waiter
from actors._client.sources import UnsettledSource, from_state, settle
from actors._errors import InputError
from actors._messages import Message
from actors._questions import _arguments
from actors._questions._arguments import Direction
from actors._questions.contents import (
    EdgesRequest,
    Listing,
    NeighboursRequest,
    Outline,
    OutlineRequest,
    VerticesRequest,
)
from actors._text.numbers import plain
from actors._text.options import ReadOptions
from actors._text.packed import unpack
from actors._wording import counted, option

if TYPE_CHECKING:
    import networkx

_Answer = TypeVar("_Answer")
_Path = str | os.PathLike[str]

_PICKLE_VERSION = 1
_NAMED = str | Path | None


class Graph:
    """A graph that `load` has opened. It may be shared among threads, and pickled for other processes.

    `len` counts its vertices, `iter` gives them, and `in` tells whether one is spelt exactly so.

    >>> graph = load([(1, 2), (2, 3)], nodetype=int)
    >>> graph
    <actors.Graph of 3 vertices, directed>
    >>> list(graph), 4 in graph, graph.neighbours(2), list(graph.edges())
    ([1, 2, 3], False, [3], [(1, 2), (2, 3)])
    """

    def __init__(self, locator: Locator, waiter: Waiter = BLOCKING, naming: Naming | None = None) -> None:
        self._locator, self._waiter, self._naming = locator, waiter, naming
        is_mapped_here = waiter is BLOCKING and not (locator.connect or locator.source.is_generated)
        self._direct = DirectSearches(locator) if is_mapped_here else None

    def __bool__(self) -> bool:
        return True  # No graph is empty, so there is no need to ask.

    def __len__(self) -> int:
        return self._look(OutlineRequest(), Outline).vertices

    def __contains__(self, name: object) -> bool:
        return self._look(OutlineRequest(self._name(name)), Outline).has_name

    def __iter__(self) -> Iterator[Any]:
        return itertools.chain.from_iterable(map(self._nodes, self._listings(VerticesRequest)))

    def __repr__(self) -> str:
        if self._locator.source.is_generated:
            return f"<actors.Graph {self._locator.source}>"
        size, directed, weighted, _ = self._look(OutlineRequest(), Outline)
        name = f" {self._locator.source.name!r}" if self._locator.source.name else ""
        kind = ("directed" if directed else "undirected") + ", weighted" * weighted
        return f"<actors.Graph{name} of {counted(size, 'vertex', 'vertices')}, {kind}>"

    def neighbours(self, name: object, direction: Direction = "out") -> list[Any]:
        """The vertices one edge on from `name`; with "in", one edge back; or "both". Raises UnknownName."""
        request = NeighboursRequest(self._name(name), _arguments.direction(direction))
        return self._nodes(self._look(request, Listing))

    def edges(self, weights: bool = False) -> Iterator[tuple[Any, ...]]:
        """Each edge once, as (from, to). With `weights`, as (from, to, weight), where a step weighs 1."""
        return self._edges(session_of(self), weights)

    def to_networkx(self) -> "networkx.Graph":
        """A new `networkx.Graph` or `DiGraph`. Any weights are in the attribute `weight`."""
        import networkx

        session = session_of(self)
        outline = self._look(OutlineRequest(), Outline, session)
        graph = networkx.DiGraph() if outline.directed else networkx.Graph()
        for listing in self._listings(VerticesRequest, session):
            graph.add_nodes_from(self._nodes(listing))
        add = graph.add_weighted_edges_from if outline.weighted else graph.add_edges_from
        add(self._edges(session, outline.weighted))
        return graph

    def __getstate__(self) -> dict[str, Any]:
        connect, naming = self._locator.connect, self._naming
        return {
            "version": _PICKLE_VERSION,
            "connect": connect and str(connect),
            "nodetype": naming and (naming.node, naming.names),
            **self._locator.source.as_state(),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["version"] > _PICKLE_VERSION:
            raise InputError("this graph was pickled by a newer release")
        if "generated" in state:
            from actors._client.generated import GeneratedSource

            return Graph.__init__(self, Locator(GeneratedSource(*state["generated"]), state["connect"]))
        naming = Naming(*state["nodetype"]) if state.get("nodetype") else None
        Graph.__init__(self, Locator(from_state(state), state["connect"]), naming=naming)
        self._locator.snapshot()

    def _look(self, request: Message, kind: type[_Answer], session: Session | None = None) -> _Answer:
        return complete(ask_here(self, request, kind, session))

    def _listings(
        self, request: Callable[[int], Message], session: Session | None = None
    ) -> Iterator[Listing]:
        session = session or session_of(self)
        yield (listing := self._look(request(0), Listing, session))
        while listing.rest is not None:
            yield (listing := self._look(request(listing.rest), Listing, session))

    def _edges(self, session: Session, weighted: bool) -> Iterator[tuple[Any, ...]]:
        for listing in self._listings(EdgesRequest, session):
            ends = self._nodes(listing)
            weights = (
                map(plain, memoryview(listing.weights).cast("d")) if listing.weights else itertools.repeat(1)
            )
            yield from zip(ends[::2], ends[1::2], *[weights] * weighted, strict=False)

    def _name(self, node: object) -> str:
        return _arguments.name(self._naming.name(node) if self._naming else node)

    def _nodes(self, listing: Listing) -> list[Any]:
        names = unpack(bytes(listing.names))
        return list(map(self._naming.node, names)) if self._naming else names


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
    edits: int | None = None,
    anagrams: bool = False,
    keep_case: bool = False,
    unweighted: bool = False,
    edge_columns: str | Iterable[str] | None = None,
    where: str | Iterable[str] | None = None,
    forward: str | Iterable[str] | None = None,
    backward: str | Iterable[str] | None = None,
    only: _Path | Iterable[object] | None = None,
    exclude: str | Iterable[str] | None = None,
    reverse: bool = False,
    group: int | None = None,
    nodetype: Callable[[str], Any] | Literal["original"] | None = None,
) -> Graph:
    """Open a file, a stored graph, a data frame, a matrix, another library's graph or an iterable of pairs.

    Without a source: the graph given to `actors up`, else the bundled words. `connect` is the connection file
    of a chain elsewhere. Every answer's names come back through the function `nodetype`, such as `int`; with
    "original", as the very nodes of a Python object. The other keywords are the commands' reading options.

    >>> from actors import shortest_path
    >>> links = load([("a", "b"), ("b", "c")], undirected=True)
    >>> shortest_path(links, "c", "a")
    ['c', 'b', 'a']
    """
    options = ReadOptions.given(locals())
    if not (nodetype is None or nodetype == "original" or callable(nodetype)):
        raise InputError(f'{option("nodetype")} takes a function or "original", not {nodetype!r}')
    if isinstance(source, Graph):
        raise InputError("this graph is loaded already; give `load` what it was made from")
    locator = Locator(settled := settle(source, options, afar=bool(connect)), connect)
    locator.locate()
    graph, original, settled.node = Graph(locator), settled.node, str  # That may hold the whole object.
    if callable(nodetype):
        graph._naming = Naming.through(nodetype, graph)
    elif nodetype and original is not str:
        graph._naming = Naming.original(original, graph)
    return graph


async def ask_here(
    graph: Graph, request: Any, kind: type[_Answer], session: Session | None = None
) -> _Answer:
    """For a request that is one task, and may be small: the caller's own thread runs it, if it can."""
    session = session or session_of(graph)
    context = graph._direct and graph._direct.context(session)
    return request.run(context) if context else await session.ask(request, kind)


def session_of(graph: Any) -> Session:
    """For one call or one iterator, since it keeps to one snapshot."""
    graph = loaded(graph)
    if graph._locator.source.is_generated:
        from actors._client.generated import GeneratedSession

        return GeneratedSession(graph._locator, graph._waiter)
    return Session(graph._locator, graph._waiter)


def as_name(graph: Any) -> _arguments.AsName:
    """The vertices of a Python function are no text, and stay as they are."""
    source = isinstance(graph, Graph) and graph._locator.source
    return _arguments.hashable if source and not source.has_names else _arguments.name


def loaded(graph: Any) -> Graph:
    """`graph` is what `load` returns, or anything that it takes."""
    if isinstance(graph, Graph):
        return graph
    if not isinstance(graph, _NAMED):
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

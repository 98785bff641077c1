"""The Python API. Each function asks a running chain if there is one, and else runs the stages here."""

import itertools
import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, Literal

from actors._client import questions
from actors._client.batches import run_batch
from actors._client.session import Session
from actors._errors import InputError, NoPath
from actors._messages import AskBatch
from actors._text.options import ReadOptions

_PAIRS_AT_ONCE = 4096


class Graph:
    """A graph that `load` has opened. It may be shared among threads."""

    def __init__(self, session: Session) -> None:
        self._session = session


def load(
    source: Any = None,
    *,
    connect: str | os.PathLike[str] | None = None,
    format: str | None = None,
    undirected: bool = False,
    encoding: str | None = None,
    separator: str | None = None,
    header: bool | None = None,
    columns: str | None = None,
    add_drop: bool = False,
    stop_words: str | os.PathLike[str] | None = None,
    lemmas: str | None = None,
) -> Graph:
    """Open a file, a stored graph, a NetworkX graph, a SciPy sparse matrix or an iterable of pairs.

    Without a source: the graph given to `actors up`, else the bundled words. `connect` is the connection file
    of a chain elsewhere. The other keywords are the command line's reading options.

    >>> links = load([("a", "b"), ("b", "c")], undirected=True)
    >>> shortest_path(links, "c", "a")
    ['c', 'b', 'a']
    """
    stop_words = os.fspath(stop_words) if stop_words else None
    options = ReadOptions(
        format, undirected, encoding, separator, header, columns, add_drop, stop_words, lemmas
    )
    session = _open(source, options, Path(connect) if connect else None)
    session.locate(session.chain())
    return Graph(session)


def shortest_path(
    graph: Any, source: object, target: object, *, max_depth: int | None = None, avoid: Iterable[object] = ()
) -> list[str]:
    """One shortest path, always the same one. Raises UnknownName or NoPath.

    Here as everywhere, `graph` is what `load` returns, or anything that it takes.

    >>> shortest_path(None, "cold", "card")
    ['cold', 'cord', 'card']
    """
    return _found(questions.path(_session(graph), source, target, max_depth, avoid)).fields["path"]


def all_shortest_paths(
    graph: Any, source: object, target: object, *, max_depth: int | None = None, avoid: Iterable[object] = ()
) -> Iterator[list[str]]:
    """Every shortest path, each made when it is asked for. Raises UnknownName or NoPath at once.

    >>> list(all_shortest_paths([("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")], "a", "d"))
    [['a', 'b', 'd'], ['a', 'c', 'd']]
    """
    return _found(
        questions.path(_session(graph), source, target, max_depth, avoid, every=True)
    ).layered.paths()


def count_shortest_paths(
    graph: Any, source: object, target: object, *, max_depth: int | None = None, avoid: Iterable[object] = ()
) -> int:
    """How many shortest paths there are, exactly and without listing them; 0 if there is none.

    >>> count_shortest_paths([("a", "b"), ("a", "c"), ("b", "d"), ("c", "d")], "a", "d")
    2
    """
    answer = questions.path(_session(graph), source, target, max_depth, avoid, counted=True, explain=False)
    return answer.fields["count"]


def has_path(
    graph: Any, source: object, target: object, *, max_depth: int | None = None, avoid: Iterable[object] = ()
) -> bool:
    """Whether a path leads from source to target. Raises UnknownName.

    >>> has_path([("a", "b")], "b", "a")
    False
    """
    answer = questions.path(_session(graph), source, target, max_depth, avoid, explain=False)
    return answer.fields["status"] == "found"


def batch(
    graph: Any, pairs: Iterable[tuple[object, object]], *, max_depth: int | None = None
) -> Iterator[dict[str, Any]]:
    """A row for each pair, in order, as `actors batch --json` gives them. Another thread reads `pairs`.

    >>> [row["status"] for row in batch([("a", "b")], [("a", "b"), ("b", "a"), ("a", "z")])]
    ['found', 'no_path', 'unknown_name']
    """
    question = AskBatch("", questions.depth(max_depth), json=True)
    for rows in run_batch(_session(graph), question, lambda _: _blocks(iter(pairs))):
        yield from json.loads(b"[%b]" % rows.text[:-1].replace(b"\n", b","))


def levels(graph: Any, source: object, *, max_depth: int | None = None) -> list[list[str]]:
    """The vertices at 0, 1, 2, ... steps from source.

    >>> levels([("a", "b"), ("a", "c"), ("c", "d")], "a")
    [['a'], ['b', 'c'], ['d']]
    """
    return questions.levels(_session(graph), source, max_depth)["levels"]


def separation(graph: Any, *, sample: int | None = None, seed: int = 0) -> dict[str, Any]:
    """How many ordered pairs lie at each distance, as `actors separation --json` gives it.

    >>> separation([("a", "b"), ("b", "c")])["pairs"]
    [2, 1]
    """
    return questions.separation(_session(graph), sample, seed)


def feedback_vertex_set(
    graph: Any,
    *,
    method: Literal["best", "greedy", "exact"] = "best",
    time: float = questions.DEFAULT_SECONDS,
    seed: int = 0,
) -> dict[str, Any]:
    """A small set that breaks every cycle, found in at most `time` seconds, as `actors fvs --json` gives it.

    >>> found = feedback_vertex_set([("a", "b"), ("b", "a"), ("b", "c"), ("c", "b")])
    >>> found["vertices"], found["optimal"]
    (['b'], True)
    """
    return questions.fvs(_session(graph), method, time, seed)[0]


def surviving_cycle(graph: Any, vertices: Iterable[object]) -> list[str] | None:
    """A cycle that avoids all these vertices, or None if they break every one.

    >>> surviving_cycle([("a", "b"), ("b", "a"), ("c", "d"), ("d", "c")], ["a"])
    ['c', 'd']
    """
    return questions.verify(_session(graph), vertices)["cycle"]


def define(graph: Any, word: object, using: Iterable[object]) -> dict[str, Any]:
    """A word defined down to the given ones, as `actors define --json` gives it.

    >>> uses = [("young", "pup"), ("dog", "pup"), ("pup", "litter")]
    >>> define(uses, "litter", ["young", "dog"])["definitions"]
    {'pup': ['dog', 'young'], 'litter': ['pup']}
    """
    return questions.define(_session(graph), word, using)


def info(graph: Any) -> dict[str, Any]:
    """The graph's size and kind, as `actors info --json` gives them.

    >>> info([("a", "b"), ("a", "b")])["edges"]
    1
    """
    return questions.info(_session(graph))


def _session(graph: Any) -> Session:
    return graph._session if isinstance(graph, Graph) else _open(graph, ReadOptions(), None)


def _open(source: Any, options: ReadOptions, connect: Path | None) -> Session:
    if isinstance(source, os.PathLike):
        source = Path(source)
    elif not isinstance(source, str | None):
        from actors._client.objects import InMemory

        if options._replace(undirected=False) != ReadOptions():
            raise InputError("of the reading options, only `undirected` applies to a graph in memory")
        source = InMemory(source, options.undirected)
    return Session(source, options, connect)


def _found(answer: questions.PathAnswer) -> questions.PathAnswer:
    if answer.fields["status"] != "found":
        raise NoPath(answer.fields["reason"])
    return answer


def _blocks(pairs: Iterator[Any]) -> Iterator[bytes]:
    while some := list(itertools.islice(pairs, _PAIRS_AT_ONCE)):
        for pair in some:
            if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
                raise InputError(f"{pair!r} is not a pair of names")
        yield questions.packed(itertools.chain.from_iterable(some))

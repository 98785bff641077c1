"""`generated`: a graph that is never written down."""

import os
from typing import Any

from actors._api.graph import Graph
from actors._client.generated import GeneratedSource
from actors._client.locator import Locator
from actors._errors import InputError
from actors._graphs.functions import MAX_VERTICES, Function, checked_name
from actors._questions._arguments import whole
from actors._wording import option


def generated(
    neighbours: Function | str,
    predecessors: Function | str | None = None,
    directed: bool = False,
    max_vertices: int = MAX_VERTICES,
    *,
    connect: str | os.PathLike[str] | None = None,
) -> Graph:
    """The graph of a function, made only as far as each question needs.

    `neighbours` takes a vertex, which is any hashable value, and gives the vertices one step on. Every step
    can be undone, unless `predecessors` gives those one step back, or `directed` says that nothing does.
    A search gives up once it has seen `max_vertices`.

    A function runs in this process. Given as the text "MODULE:FUNCTION", it takes and gives text, and runs
    on the chain if there is one, or on the one that the connection file `connect` names.

    The graph answers `shortest_path`, `shortest_path_length`, `has_path`, `all_shortest_paths`,
    `count_shortest_paths`, `batch` and `levels`. They raise InputError if the function fails or a step
    cannot be undone. Where a search gives up, the first five raise NoPath, a row has the status "too_deep",
    and `levels` gives the whole levels with a note.

    >>> from actors import shortest_path
    >>> shortest_path(generated(lambda n: [n + 1, n * 2], directed=True), 1, 20)
    [1, 2, 4, 5, 10, 20]
    """
    source = source_of(neighbours, predecessors, directed, max_vertices)
    if connect and not source.has_names:
        raise InputError(f'no code goes to a chain: with {option("connect")}, name it as "MODULE:FUNCTION"')
    return Graph(Locator(source, connect))


def source_of(neighbours: Any, predecessors: Any, directed: bool, max_vertices: int) -> GeneratedSource:
    functions = (
        [neighbours, predecessors] if predecessors is not None else [neighbours] * (1 if directed else 2)
    )
    if all(isinstance(function, str) for function in functions):
        functions = list(map(checked_name, functions))
    elif not all(map(callable, functions)):
        raise InputError(
            'the neighbours and any predecessors must be functions, or else both "MODULE:FUNCTION"'
        )
    folder = os.getcwd() if isinstance(neighbours, str) else ""
    return GeneratedSource(functions, whole("the most vertices", max_vertices, least=2), folder)

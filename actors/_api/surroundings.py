"""Questions about the distances around vertices."""

from typing import Any, Unpack

from actors._api.calls import blocking, blocking_by_name
from actors._api.graph import ask_here, loaded, session_of
from actors._errors import InputError
from actors._questions import _arguments
from actors._questions._arguments import Direction, Obstacles
from actors._questions.contents import Outline, OutlineRequest
from actors._questions.measures import Measures, MeasuresRequest
from actors._questions.separation import SeparationAnswer, SeparationRequest
from actors._questions.within import WithinAnswer, WithinRequest


@blocking_by_name
async def within(
    graph: Any,
    sources: Any,
    limit: float | None = None,
    direction: Direction = "out",
    *,
    parents: bool = False,
    **obstacles: Unpack[Obstacles],
) -> dict[Any, Any]:
    """A dict from each vertex within `limit` of the nearest source to its distance, nearest first.

    `sources` is one name or several. The limit counts steps, or length on a weighted graph, and is included.
    The `direction` "in" goes against the edges, and "both" takes each edge either way. With `parents`, a
    value is the distance and the vertex before on a shortest path, or None for a source.
    Raises UnknownName.

    >>> within([("a", "b"), ("b", "c"), ("c", "d")], "a", 2)
    {'a': 0, 'b': 1, 'c': 2}
    """
    graph = loaded(graph)
    if isinstance(sources, tuple | frozenset):  # It may be one node, as on a grid.
        is_node = (await ask_here(graph, OutlineRequest(str(sources)), Outline)).has_name
        sources = [sources] if is_node else sources
    request = within_request(sources, limit, direction, **obstacles)._replace(with_parents=bool(parents))
    return (await ask_here(graph, request, WithinAnswer)).distances()


@blocking
async def measures(graph: Any, names: Any = None, **obstacles: Unpack[Obstacles]) -> dict[str, list[Any]]:
    """A dict of columns, with a row for each of `names`, or for every vertex. Raises UnknownName.

    The columns are `name`, `in_degree`, `out_degree`, and four over the other vertices that it reaches:
    their number `reached`, the largest distance `eccentricity`, `mean_distance` (None if there are none), and
    `harmonic`, the sum of 1 / distance. On a weighted graph, distances are lengths.

    >>> found = measures([("a", "b"), ("b", "c")])
    >>> found["name"], found["eccentricity"], found["mean_distance"]
    (['a', 'b', 'c'], [2, 1, 0], [1.5, 1.0, None])
    """
    session = session_of(graph)
    answer = await session.ask(measures_request(names, **obstacles), Measures)
    return await session.waiter.offload(answer.columns)


@blocking
async def separation(
    graph: Any, *, sample: int | None = None, seed: int = 0, **obstacles: Unpack[Obstacles]
) -> dict[str, Any]:
    """How many ordered pairs lie at each distance, as a dict.

    The keys are `pairs` (at 1, 2, ... steps), `unreachable`, `mean`, `longest`, `farthest` (the ends of a
    longest shortest path, or None) and `sample`. With `sample`, they are estimates from so many sources,
    which `seed` chooses.

    >>> found = separation([("a", "b"), ("b", "c")])
    >>> found["pairs"], found["farthest"]
    ([2, 1], ['a', 'c'])
    """
    sample = None if sample is None else _arguments.whole("the sample", sample, least=1)
    request = SeparationRequest(sample, _arguments.whole("the seed", seed), _arguments.obstacles(**obstacles))
    return (await session_of(graph).ask(request, SeparationAnswer)).as_json()


def within_request(sources: Any, limit: Any, direction: str, **obstacles: Unpack[Obstacles]) -> WithinRequest:
    if limit is not None and not (hasattr(limit, "__float__") and limit >= 0):
        raise InputError(f"the limit must be a number from 0 up, not {limit!r}")
    reach = None if limit is None or limit > 1e300 else float(limit)
    names = _arguments.one_or_several(sources)
    return WithinRequest(names, reach, _arguments.direction(direction), _arguments.obstacles(**obstacles))


def measures_request(names: Any, **obstacles: Unpack[Obstacles]) -> MeasuresRequest:
    packed = None if names is None else _arguments.one_or_several(names)
    return MeasuresRequest(packed, _arguments.obstacles(**obstacles))

"""What the questions about feedback sets share."""

from typing import TYPE_CHECKING, Any, NamedTuple

from actors._errors import InputError
from actors._logic.stage_tasks import Context
from actors._messages import message
from actors._text.packed import TERMINATOR_BYTE
from actors._wording import option

if TYPE_CHECKING:
    import numpy as np

    from actors._graphs.graph import GraphData

_MOST_NAMED = 40


@message
class Milestone(NamedTuple):
    seconds: float
    cost: float | None
    lower_bound: float


def amount(cost: float) -> str:
    return f"{cost:,.0f}" if cost == int(cost) else f"{cost:,.12g}"


def cost_fields(cost: float, lower_bound: float) -> dict[str, Any]:
    """A whole cost is shown as an integer."""
    shown = [int(value) if value == int(value) else value for value in (cost, lower_bound)]
    return {"cost": shown[0], "lower_bound": shown[1], "optimal": cost == lower_bound}


def listed_vertices(context: Context, packed: bytes) -> "np.ndarray":
    """The vertex of each name in a user's list. Raises the error of the first that has none."""
    from actors._graphs.lookup import vertices_named

    vertices = vertices_named(context.graph, packed, context.check)
    tell_of_loose_matches(context, packed, vertices)
    return vertices


def known_vertices(context: Context, packed: bytes, what: str) -> "np.ndarray":
    """For a list that may name more than the graph has. Those names get numbers from its size up."""
    from actors._graphs.lookup import NameFinder, settle_misses

    found = NameFinder(context.graph).vertices(packed)[0]
    unknown = settle_misses(context.graph, packed, found)
    tell_of_loose_matches(context, packed, found)
    if unknown:
        count = f"{unknown.count(TERMINATOR_BYTE):,} of {len(found):,}"
        context.note(
            f"{what} that are not in the graph were skipped: {count}, such as {first_name(unknown)!r}."
        )
    return found


def first_name(packed: bytes) -> str:
    return packed.partition(TERMINATOR_BYTE)[0].decode(errors="replace")


def tell_of_loose_matches(context: Context, packed: bytes, vertices: "np.ndarray") -> None:
    """The answer need not repeat a listed name, so nothing else would show which vertex it was taken for."""
    from actors._graphs.lookup import loosely_matched

    if loose := loosely_matched(context.graph, packed, vertices):
        more = f", and {len(loose) - 1:,} more likewise" if len(loose) > 1 else ""
        context.note("{!r} is not in the graph, and was taken for {!r}{}.".format(*loose[0], more))


def require_undirected_for_forest(graph: "GraphData", forest: bool) -> None:
    if forest and graph.directed:
        raise InputError(
            f"{option('forest')} is for an undirected graph; read this one with {option(undirected=True)}"
        )


def tell_what_a_cycle_is(context: Context, forest: bool) -> None:
    """For a set of vertices."""
    require_undirected_for_forest(context.graph, forest)
    if not (forest or context.graph.directed):
        context.note(
            "The graph is undirected, so each edge counts as a cycle: the set must be a vertex cover. "
            f"For a set that leaves a forest, pass {option(forest=True)}."
        )


def require_directed_for_order(graph: "GraphData") -> None:
    if not graph.directed:
        raise InputError(f"the graph is undirected, so no edge points forward; leave out {option('order')}")


def require_breakable(graph: "GraphData", kept_cycle: list[int], what: str) -> None:
    if kept_cycle:
        names = graph.names.of([*kept_cycle, kept_cycle[0]])
        if len(names) > _MOST_NAMED:
            names[_MOST_NAMED - 2 : -1] = [f"({len(names) - _MOST_NAMED + 1:,} more)"]
        raise InputError(f"this cycle cannot be broken, since all its {what} are kept: {' -> '.join(names)}")

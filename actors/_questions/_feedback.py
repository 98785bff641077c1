"""What the questions about feedback sets share."""

from typing import TYPE_CHECKING, Any, NamedTuple

from actors._errors import InputError
from actors._messages import message

if TYPE_CHECKING:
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


def require_breakable(graph: "GraphData", kept_cycle: list[int], what: str) -> None:
    if kept_cycle:
        names = graph.names.of([*kept_cycle, kept_cycle[0]])
        if len(names) > _MOST_NAMED:
            names[_MOST_NAMED - 2 : -1] = [f"({len(names) - _MOST_NAMED + 1:,} more)"]
        raise InputError(f"this cycle cannot be broken, since all its {what} are kept: {' -> '.join(names)}")

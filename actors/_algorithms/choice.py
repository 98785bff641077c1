"""The one place that chooses how a question is answered, from what each method says it can do.

A question states its needs: the constraints that were given, by the names of their fields, and any of
"levels" (the state keeps them), "every" (all shortest paths), "one_ended", "traced", "table", "nearest",
"separation" and "lengths" (no path is wanted). A need that no method claims is refused, so none is ignored.
"""

from typing import NamedTuple

import numpy as np

from actors._algorithms.index.hierarchy.lookup import HierarchyLookup
from actors._algorithms.index.hubs.lookup import HubLookup
from actors._algorithms.paths.method import Check, Method
from actors._algorithms.paths.searches import BreadthFirst, Dijkstra, Searching
from actors._errors import InputError
from actors._graphs.graph import GraphData
from actors._wording import option

_INDEXES: list[type[Method]] = [HierarchyLookup, HubLookup]
_SEARCHES: list[type[Searching]] = [BreadthFirst, Dijkstra]
_A_DIRECT_CALL_CAN = frozenset({"max_depth", "every"})
_BY_STEPS = {
    "max_depth": "a limit on depth",
    "one_ended": "a list of levels",
    "separation": "separation",
}


class Choice(NamedTuple):
    methods: list[type[Method]]  # Each in turn concludes what it can: an index if one serves, then `search`.
    search: type[Searching]


class NeedsStages(Exception):
    """A direct call cannot answer this question."""


def choose(graph: GraphData, needs: frozenset[str] = frozenset(), direct: bool = False) -> Choice:
    if direct and not needs <= _A_DIRECT_CALL_CAN:
        raise NeedsStages
    search = next(search for search in _SEARCHES if search.suits(graph))
    if not needs <= search.can:
        raise _refusal(needs - search.can)
    indexes = [index for index in _INDEXES if index.suits(graph) and needs <= index.can]
    return Choice([*indexes[:1], search], search)


def table(graph: GraphData, side: int, roots: np.ndarray, wanted: np.ndarray, check: Check) -> np.ndarray:
    """As `Method.table`, with steps in the narrowest type that holds them."""
    cells = choose(graph, frozenset({"table"})).methods[0].table(graph, side, roots, wanted, check)
    if cells.dtype.kind != "u":
        return cells
    farthest = int((cells + cells.dtype.type(1)).max(initial=0))  # No path wraps around to 0.
    return cells.astype(np.min_scalar_type(farthest), copy=False)


def _refusal(unmet: frozenset[str]) -> InputError:
    if what := next((what for need, what in _BY_STEPS.items() if need in unmet), None):
        return InputError(
            f"{what} goes by steps, and is not defined for a weighted graph; "
            f"pass {option(unweighted=True)}, in place of any weight flag"
        )
    return InputError(f"no search of this graph can honour {min(unmet)}")

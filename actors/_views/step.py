"""From the rows of a source to the rows that its options ask for. docs/views.md gives the order."""

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._graphs.rows import IMPLIED, ORIGINAL_ENDS, WAY_BACK, edge_keys
from actors._text.options import ReadOptions
from actors._views.conditions import column_called, meeting
from actors._views.vertices import choose_vertices, group_vertices
from actors._views.weighing import weigh
from actors._wording import option

_OF_EDGES = "where", "forward", "backward", "group", "repeats"


def apply_view(parsed: Parsed, options: ReadOptions, source: object) -> Parsed:
    """Changes `parsed` in place. Afterwards its columns are those to keep."""
    _check_words(parsed, options, source)
    kept = [column_called(name, parsed, source) for name in options.edge_columns]
    for name in set(kept).intersection(ORIGINAL_ENDS):
        raise InputError(f"{source}: a column named {name!r} cannot be kept, since details call an end so")
    rows = len(parsed.sources)

    _settle_directions(parsed, options)
    if options.where:
        parsed.keep(meeting(parsed, options, "where", source))
    if options.forward or options.backward:
        backward = meeting(parsed, options, "backward", source) if options.backward else False
        parsed.orient(meeting(parsed, options, "forward", source), backward)
        parsed.directed = not options.undirected
    if options.undirected or options.two_mode:
        _ignore_directions(parsed)
    if rows and not len(parsed.sources) and (conditions := options.conditions()):
        asked = " and ".join(condition.wording for condition in conditions)
        raise InputError(f"{source}: no edge is left: no row meets {asked}")
    choose_vertices(parsed, options, source)

    weigh(parsed, options, source)
    parsed.keep_columns(kept)
    if options.group:
        group_vertices(parsed, options)
    if options.reverse and parsed.directed:
        parsed.turn(True)
    if (options.group or options.reverse) and parsed.kind == "dictionary":
        parsed.kind, parsed.undefined = "links", parsed.undefined[:0]
    if rows and not len(parsed.sources):
        parsed.notes.append(f"{source}: no edge is left in this view.")
    return parsed


def _check_words(parsed: Parsed, options: ReadOptions, source: object) -> None:
    if parsed.kind != "words":
        return
    if options.directed:
        raise InputError(
            f"{source}: the steps between words run both ways; leave out {option(directed=True)}"
        )
    for name in filter(options.as_json().__contains__, _OF_EDGES):
        raise InputError(f"{source}: a word list has no rows of edges; leave out {option(name)}")


def _settle_directions(parsed: Parsed, options: ReadOptions) -> None:
    """What the user says goes before what the source says."""
    if options.directed or options.forward or options.backward:
        parsed.directed = True
        if parsed.turns is not None:
            parsed.keep(parsed.turns < WAY_BACK)
            parsed.turn(parsed.turns > 0)
            parsed.turns = None
    elif parsed.turns is not None and (implied := parsed.turns == IMPLIED).any():
        keys = edge_keys(parsed.sources, parsed.targets)
        own = np.sort(keys[~implied])
        needless = implied & (own.take(np.searchsorted(own, keys), mode="clip") == keys)
        parsed.turns[implied] = WAY_BACK
        if count := np.count_nonzero(needless):
            parsed.keep(~needless)
            parsed.advice.append(f"Ways back that have a row of their own ({count:,}) go by that row alone.")


def _ignore_directions(parsed: Parsed) -> None:
    """A line that gave both edges is one row again, unless each way has a cost of its own."""
    parsed.directed = False
    if parsed.turns is not None and not parsed.weighs_each_way():
        parsed.keep(parsed.turns < WAY_BACK)

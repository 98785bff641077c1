"""Tables that say, row by row, which way an edge runs. docs/views.md lists the conventions."""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from actors._errors import InputError
from actors._graphs.columns import GAPS, Column
from actors._graphs.parsed import Parsed
from actors._graphs.rows import IMPLIED, WAY_BACK
from actors._text import headers
from actors._text.layout import Layout
from actors._text.numbers import Place, placed
from actors._text.options import ReadOptions
from actors._text.table import cell_at
from actors._wording import option

CLOSED, FORWARD, BACKWARD, BOTH = range(4)

_YES, _NO = ["yes", "y", "true", "t", "1", "1.0"], ["no", "n", "false", "f", "0", "0.0"]
_TYPES = {"": FORWARD, "directed": FORWARD, "undirected": BOTH, "mutual": BOTH}
_DIRECTED = _TYPES | dict.fromkeys(_YES, FORWARD) | dict.fromkeys(_NO, BOTH)
_TWO_WAY = dict.fromkeys(["", *_NO], FORWARD) | dict.fromkeys(_YES, BOTH)
_ONE_WAY = (
    dict.fromkeys([*_YES, "ft", "[false, true]", "[true, false]"], FORWARD)  # OSMnx merges ways into lists.
    | dict.fromkeys(["-1", "-1.0", "reverse", "reversed", "tf"], BACKWARD)
    | dict.fromkeys(["", *_NO, "b", "both", "unknown", "reversible", "alternating"], BOTH)
)
_SPELLINGS = {
    "(is)?oneway": _ONE_WAY,
    "(is)?directed": _DIRECTED,
    "(is)?(undirected|twoway|bidirectional)": _TWO_WAY,
}
_WAY_BACK_COST = "(reverse|rev|r)cost[sm]?|costreverse"
_MANY_WORDS = 100
_SHUT = [*_NO, "forbidden", "closed"]
_FORBIDDING_COST = 1_000_000  # what osm2po writes against a one-way street


class Stated(NamedTuple):
    """How a table gives its directions: by one column of words, or by a cost for each way."""

    columns: tuple[int, ...]
    ways: Mapping[str, int] | None
    places: list[Place]  # where each of the first words first stands

    def notice(self, codes: np.ndarray, place_of: Callable[[int], Place]) -> None:
        for code in range(len(self.places), min(int(codes.max(initial=0)) + bool(len(codes)), _MANY_WORDS)):
            self.places.append(place_of(int((codes == code).argmax())))


def stated_directions(layout: Layout) -> Stated | None:
    header, others = layout.header, _others(layout)
    for at in sorted(others, key=lambda at: len(others[at])):
        if re.fullmatch(_WAY_BACK_COST, others[at]):
            partner = headers.partner_column(header[at], header)
            return Stated((at,) if partner is None else (header.index(partner), at), None, [])
    for at, ways in _named_so(others):
        if not (cells := _sampled(layout, at)) or any(cell in ways for cell in cells):
            return Stated((at,), ways, [])
    for at in (at for at, key in others.items() if key == "type"):  # Gephi's. It may hold kinds of relation.
        cells = _sampled(layout, at)
        if 2 * sum(cell.endswith("directed") for cell in cells) > len(cells):
            return Stated((at,), _TYPES, [])
    return None


def obey(
    parsed: Parsed, stated: Stated, columns: Mapping[str, Column], options: ReadOptions, source: object
) -> None:
    """`columns` are those of `stated`, by name."""
    if options.directed:
        parsed.advice.append(f"As {option(directed=True)} was given, no row gives its opposite edge.")
    elif stated.ways is not _TYPES:
        parsed.advice.insert(
            0, f"Each row runs as its {' and '.join(columns)} say{'s' * (len(columns) == 1)}."
        )
    if stated.ways is None:
        *forward, backward = (_is_open(column, name, parsed, source) for name, column in columns.items())
        parsed.orient(forward[0] if forward else True, backward & (not options.directed))
    else:
        ((name, column),) = columns.items()
        ways = _ways_of(column, name, stated.ways, source, stated.places)[column.codes]
        if stated.ways is not _ONE_WAY and len(ways) and (ways == BOTH).all():
            parsed.directed = False
        else:
            parsed.orient(
                ways & FORWARD > 0, ways & BACKWARD > 0, IMPLIED if stated.ways is _ONE_WAY else WAY_BACK
            )


def advice_on_sides(layout: Layout) -> list[str]:
    """For a `oneway` in unknown words, or a pair such as `car_forward` and `car_backward`."""
    conditions = f"{option('forward')} and {option('backward')}, each with a condition"
    for at, _ in _named_so(_others(layout)):
        return [f"Each row is one edge as written. To go by {layout.header[at]}, pass {conditions}."]
    offers = []
    for at, name in enumerate(layout.header):
        other = headers.column_named(re.sub("(?i)forward", "backward", name), layout.header)
        if other is not None and other != at:
            cells = {cell_at(cells, side).decode() for cells in layout.sample for side in (at, other)}
            shut = min((cell for cell in cells if cell.lower() in _SHUT), default=None)
            offers.append(
                (not name.lower().startswith("car"), shut is None, name, layout.header[other], shut)
            )
    if not offers:
        return []
    *_, forward, backward, shut = min(offers)
    flags = (
        conditions if shut is None else option(forward=f"{forward}!={shut}", backward=f"{backward}!={shut}")
    )
    return [f"Each row is one edge as written. To go by {forward} and {backward}, pass {flags}."]


def _others(layout: Layout) -> dict[int, str]:
    """The columns that hold no end, each by its bare letters."""
    header = enumerate(layout.header)
    return {at: "".join(headers.words_of(name)) for at, name in header if at not in layout.columns}


def _named_so(others: dict[int, str]) -> Iterator[tuple[int, Mapping[str, int]]]:
    for spelling, ways in _SPELLINGS.items():
        yield from ((at, ways) for at, key in others.items() if re.fullmatch(spelling, key))


def _sampled(layout: Layout, column: int) -> list[str]:
    return [cell.lower() for cells in layout.sample if (cell := cell_at(cells, column).decode()) not in GAPS]


def _ways_of(
    column: Column, name: str, ways: Mapping[str, int], source: object, places: list[Place]
) -> np.ndarray:
    """For each value."""
    texts = ["" if text in GAPS else text.lower() for text in column.texts()]
    if ways is _ONE_WAY and "b" in texts:  # Geofabrik's letters: from, to and both
        ways = _ONE_WAY | {"f": FORWARD, "t": BACKWARD}
    if ways is _ONE_WAY and not {"ft", "tf"}.isdisjoint(texts):  # ArcGIS's, where N is neither way
        ways = _ONE_WAY | {"n": CLOSED}
    for code in (code for code, text in enumerate(texts) if text not in ways):
        meanings = "Directed nor Undirected" if ways is _TYPES else "yes nor no"
        place = placed(source, places[code]) if code < len(places) else source
        raise _unreadable(place, f"the {name.lower()} {column.text(code)[:40]!r} is neither {meanings}")
    return np.array([ways[text] for text in texts], np.uint8)


def _is_open(column: Column, name: str, parsed: Parsed, source: object) -> np.ndarray:
    """As in pgRouting, a negative cost closes its direction. So does a missing one."""
    costs = column.numbers()
    for text in map(column.text, np.flatnonzero(np.isnan(costs)).tolist()):
        if text not in GAPS and text.lower() not in ("inf", "infinity"):
            raise _unreadable(source, f"the {name} {text[:40]!r} is not a number")
    return ((costs >= 0) & ((costs != _FORBIDDING_COST) | parsed.weighs_each_way()))[column.codes]


def _unreadable(source: object, cause: str) -> InputError:
    return InputError(
        f"{source}: {cause}; say which rows run which way with {option('forward')} and {option('backward')}, "
        f"or pass {option(directed=True)} or {option(undirected=True)}"
    )

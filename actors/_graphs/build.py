"""From what a reader found to a graph whose numbering owes nothing to the order of the file."""

import numpy as np

from actors._errors import InputError
from actors._graphs import spill
from actors._graphs.adjacency import Sides, from_edges
from actors._graphs.graph import GraphData, PartialLadders
from actors._graphs.names import in_order, index
from actors._graphs.parsed import Parsed, check_size, no_vertices
from actors._graphs.relations import ONE_CHANGE, Relation
from actors._graphs.rows import ORIGINAL_ENDS, KeptRows, row_order, shares
from actors._graphs.slabs import from_many_edges
from actors._graphs.weights import Weights, from_weighted_edges
from actors._report import reporter
from actors._wording import option

MAX_NAME_BYTES = 2**32 - 1
_EDGES_AT_ONCE = 1 << 20


def build(parsed: Parsed, relation: Relation = ONE_CHANGE) -> GraphData:
    """Uses up the arrays of `parsed`. A plain word list gets its edges later, as searches need them."""
    if relation != ONE_CHANGE and parsed.kind != "words":
        raise InputError(
            f"{option(**relation.given)} applies only to a word list; "
            f"pass {option(format='words')}, or {option(format='lines')} to take each line whole"
        )
    if len(parsed.names) + len(parsed.aliases) > MAX_NAME_BYTES:
        raise InputError(f"the names take more than the limit of {MAX_NAME_BYTES:,} bytes")

    reporter().progress("Indexing names")
    text, order = in_order(parsed.names)
    check_size("the graph", vertices=len(order))
    number = np.empty(len(order), np.uint32)
    number[order] = np.arange(len(order), dtype=np.uint32)
    aliases, alias_order = in_order(parsed.aliases)
    names = index(np.concatenate([text, aliases]), number[parsed.alias_targets[alias_order]])
    lacks_steps = parsed.kind == "words" and not len(parsed.sources)  # A view of a stored list has them.
    if lacks_steps and relation == ONE_CHANGE and not parsed.about:
        return PartialLadders(names)

    reporter().progress("Sorting edges")
    directed = parsed.directed and parsed.kind != "words"
    undefined = np.sort(number[parsed.undefined])
    if lacks_steps:
        parsed.sources, parsed.targets = relation.pairs(names)
        parsed.about |= relation.about
        number = np.arange(len(order), dtype=np.uint32)
    rows = _kept_rows(parsed, number) if parsed.columns.keys() - set(ORIGINAL_ENDS) else None
    if parsed.grouped and parsed.weights is not None:
        parsed.weights = shares(parsed.weights, parsed.columns, parsed.repeats, directed)
        parsed.repeats = "sum"
    row_count = len(parsed.sources)
    sides, weights = _edges(parsed, number, directed)
    graph = GraphData(names, sides, parsed.kind, directed, undefined, weights, parsed.about, rows)
    graph.least_of_repeats = bool(weights) and parsed.repeats == "min" and graph.count_edges() < row_count
    return graph


def _kept_rows(parsed: Parsed, number: np.ndarray) -> KeptRows:
    sources, targets = number[parsed.sources], number[parsed.targets]
    order = row_order(len(number), sources, targets, parsed.directed)
    own = {name: column.trimmed() for name, column in parsed.columns.items() if name not in ORIGINAL_ENDS}
    kinds = {name: column.kind() for name, column in own.items()}
    values = parsed.turns, parsed.weights, parsed.columns | own, kinds
    return KeptRows(sources, targets, order, *values, parsed.repeats, parsed.directed)


def _edges(parsed: Parsed, number: np.ndarray, directed: bool) -> tuple[Sides, Weights | None]:
    sources, targets = parsed.sources, parsed.targets
    parsed.sources = parsed.targets = no_vertices()
    edges = len(sources) * (1 if directed else 2)
    check_size("the graph", edges=edges)
    if edges > spill.MOST_IN_MEMORY and parsed.weights is None:
        return from_many_edges(number, sources, targets, directed), None
    sources, targets = _renumbered(sources, number), _renumbered(targets, number)
    if parsed.weights is not None:
        return from_weighted_edges(len(number), sources, targets, parsed.weights, parsed.repeats, directed)
    if directed:
        return from_edges(len(number), sources, targets), None
    sources, targets = np.concatenate([sources, targets]), np.concatenate([targets, sources])
    both = from_edges(len(number), sources, targets)[0]
    return (both, both), None


def _renumbered(vertices: np.ndarray, number: np.ndarray) -> np.ndarray:
    vertices = np.require(vertices, np.uint32, ["C_CONTIGUOUS", "WRITEABLE"])
    for first in range(0, len(vertices), _EDGES_AT_ONCE):
        part = vertices[first : first + _EDGES_AT_ONCE]
        part[:] = number[part]
    return vertices

"""A graph that is built already, as rows again, so that the same view applies as to its source."""

import numpy as np

from actors._errors import InputError
from actors._graphs.adjacency import edge_sources
from actors._graphs.columns import NUMBER
from actors._graphs.graph import GraphData
from actors._graphs.parsed import Parsed
from actors._text.headers import column_named, partner_column
from actors._text.options import ReadOptions
from actors._views.conditions import column_called
from actors._views.step import apply_view
from actors._wording import option


def view_of(graph: GraphData, imported: ReadOptions, options: ReadOptions, source: object) -> Parsed:
    """`imported` says how it got its weights. Its columns stay, unless `options` names some."""
    parsed = _as_parsed(graph)
    parsed.is_stored = True
    if graph.rows is None:
        parsed.repeats = "min" if imported.repeats in (None, "min") else "sum"
        _check_without_rows(graph, options, source)
    kept = list(graph.rows.kinds) if graph.rows else []
    parsed.column_names = kept
    if isinstance(options.weight, str):
        parsed.weight_column = column_called(options.weight, parsed, source, option("weight"))
        parsed.repeats = "min"
    elif options.weighted and graph.weights is None:
        parsed.weight_column = _sole_weight(graph, source)
    elif isinstance(imported.weight, str) and (at := column_named(imported.weight, kept)) is not None:
        parsed.weight_column = kept[at] if partner_column(kept[at], kept) else ""  # Rows may be turned anew.
    return apply_view(parsed, options._replace(edge_columns=options.edge_columns or tuple(kept)), source)


def _as_parsed(graph: GraphData) -> Parsed:
    text, starts = graph.names.texts
    names, aliases = (part.tobytes() for part in np.split(text, [starts[graph.size]]))
    parsed = Parsed(names, kind=graph.kind, directed=graph.directed, aliases=aliases, about=graph.about)  # type: ignore[arg-type]
    parsed.alias_targets, parsed.undefined = graph.names.alias_targets, graph.undefined
    if rows := graph.rows:
        parsed.sources, parsed.targets, parsed.weights = rows.sources, rows.targets, rows.weights
        parsed.turns, parsed.columns = rows.turns, dict(rows.columns)
        parsed.repeats, parsed.grouped = rows.repeats, rows.grouped
        return parsed
    parsed.sources, parsed.targets = edge_sources(graph.sides[0]), graph.sides[0].targets
    parsed.weights = None if graph.weights is None else graph.weights[0]
    if not graph.directed:
        parsed.keep(parsed.sources <= parsed.targets)
    return parsed


def _check_without_rows(graph: GraphData, options: ReadOptions, source: object) -> None:
    """Its edges do not tell how many rows there were, or which way those were written."""
    if graph.kind != "words" and (options.repeats or (options.directed and not graph.directed)):
        asked = option(repeats=options.repeats) if options.repeats else option(directed=True)
        raise InputError(
            f"{source} keeps its edges and not their rows; give {asked} or {option('edge_columns')} "
            "to `actors import`"
        )


def _sole_weight(graph: GraphData, source: object) -> str:
    numeric = [name for name, kind in (graph.rows.kinds if graph.rows else {}).items() if kind == NUMBER]
    if (at := column_named("weight", numeric)) is not None or len(numeric) == 1:
        return numeric[at or 0]
    ways = " or ".join(option(weight=name) for name in numeric)
    advice = f"pass {ways}" if ways else f"give {option('weight')} to `actors import`"
    raise InputError(f"{source} is stored without weights; {advice}")

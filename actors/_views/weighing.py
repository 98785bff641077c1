"""What each row of a view weighs."""

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import FAULTS, Parsed
from actors._graphs.rows import along
from actors._text.numbers import MAX_WHOLE, Amounts
from actors._text.options import ReadOptions
from actors._text.packed import unpack
from actors._views.conditions import doubt_about


def weigh(parsed: Parsed, options: ReadOptions, source: object) -> None:
    """Only a row that is in the view needs a weight, so this follows the choice of rows."""
    parsed.repeats = "sum" if options.repeats == "count" else options.repeats or parsed.repeats
    if options.unweighted:
        parsed.weights, parsed.repeats = None, "min"
    elif options.repeats == "count":
        parsed.weights = np.ones(len(parsed.sources))
    elif parsed.weight_column:
        parsed.weights = _weights_in(parsed, parsed.weight_column, source)
    elif FAULTS in parsed.columns and parsed.weights is not None:
        for fault in parsed.columns[FAULTS].cells(np.flatnonzero(np.isnan(parsed.weights))[:1]):
            raise InputError(fault)


def _weights_in(parsed: Parsed, name: str, source: object) -> np.ndarray:
    column = along(parsed.columns, parsed.turns, name)
    weights = column.numbers()[column.codes]
    if parsed.repeats == "sum":
        weights[(np.diff(column.values.starts) == 1)[column.codes]] = 1  # as in a file, where it is left out
    if len(doubtful := np.flatnonzero(~((weights >= 0) & (weights < MAX_WHOLE)))):
        names = unpack(parsed.names)
        for row in doubtful.tolist():
            place = f"the row from {names[parsed.sources[row]]!r:.60} to {names[parsed.targets[row]]!r:.60}"
            if not (text := column.text(column.codes[row])):
                raise InputError(f"{source}, {place}: the edge has no {name}")
            Amounts(source, "weight").checked(text, place)
    parsed.notes += doubt_about(column, name, source)
    return weights

"""Which rows meet a condition. It is tested once for each value of its column."""

import operator
import re
from decimal import Decimal

import numpy as np

from actors._errors import InputError
from actors._graphs.columns import GAPS, Column
from actors._graphs.parsed import Parsed
from actors._text.conditions import Condition, matcher
from actors._text.headers import column_named
from actors._text.layout import shortened
from actors._text.numbers import MAX_WHOLE, Amounts, is_number
from actors._text.options import ReadOptions
from actors._wording import option

_COMPARISONS = {"=": operator.eq, "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}
_LISTED = 50
_DAY, _MOMENT = re.compile(r"\d{4}-\d\d-\d\d"), re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:")


def column_called(asked: str, parsed: Parsed, source: object, by: str = "") -> str:
    """The column's own name. `by` is the option that asks for it."""
    names = list(parsed.columns)
    if (found := column_named(asked, names)) is not None:
        return names[found]
    known = [name[:40] for name in parsed.column_names if name][:_LISTED]
    if parsed.is_stored:
        listed = f"it keeps {', '.join(known) or 'none'}; import it again with {option('edge_columns')}"
    else:
        listed = f"its columns are {', '.join(known)}" if known else "its edges have none"
    raise InputError(f"{source}: there is no column {asked!r:.60}{by and f' for {by}'}; {listed}")


def meeting(parsed: Parsed, options: ReadOptions, keyword: str, source: object) -> np.ndarray:
    """Whether each row meets all the conditions of this option."""
    met = np.ones(len(parsed.sources), bool)
    for condition in options.conditions(keyword):
        name = column_called(condition.column, parsed, source, condition.wording)
        column = parsed.columns[name]
        holds = _holds(column, condition, parsed, source)
        if condition.operator in ("=", "!=") and condition.value and not holds.any():
            values = shortened([repr(column.text(code)) for code in range(min(column.value_count, 9))])
            parsed.notes.append(f"{source}: no row has {condition.value!r} as its {name}, only {values}.")
        met &= (~holds if condition.operator == "!=" else holds)[column.codes]
    return met


def doubt_about(column: Column, name: str, source: object) -> list[str]:
    """A note if commas may set off thousands, and an error if they surely do."""
    if ord(",") not in column.values.text:
        return []
    amounts = Amounts(source, "value")
    for cell in filter(is_number, map(str.encode, column.trimmed().texts())):
        amounts.notice(cell, lambda _: f"column {name}")
    return list(filter(None, [amounts.doubt()]))


def _holds(column: Column, condition: Condition, parsed: Parsed, source: object) -> np.ndarray:
    """For each value; for `!=`, whether `=` holds."""
    value, is_order = condition.value, condition.operator not in ("=", "!=")
    compare = _COMPARISONS[condition.operator if is_order else "="]
    if not is_number(value.encode(errors="replace")) or "," in value:
        texts = column.texts()
        if _DAY.fullmatch(value):  # Data frames give even a plain date a time.
            texts = [text[: len(value)] if _MOMENT.match(text) else text for text in texts]
        if is_order and column.kind() == "number":
            raise InputError(f"{source}: {condition.wording} compares numbers with {value!r}, which is none")
        if is_order:
            return np.array([bool(text) and compare(text, value) for text in texts], bool)
        if value.lower() in ("true", "false"):
            texts, value = list(map(str.lower, texts)), value.lower()
        return np.fromiter(map(bool, map(matcher(value), texts)), bool, len(texts))

    numbers = column.numbers()
    holds = compare(numbers, float(value))
    if MAX_WHOLE <= abs(float(value)) < 1e300:  # Long ids may round to the same float.
        for code in np.flatnonzero(numbers == float(value)).tolist():
            holds[code] = compare(Decimal(column.text(code).replace(",", ".")), Decimal(value))
    parsed.notes += doubt_about(column, condition.column, source)
    others = map(column.text, np.flatnonzero(np.isnan(numbers)).tolist()) if is_order else ()
    if odd := next((text for text in others if text not in GAPS), None):
        parsed.notes.append(
            f"{source}: a value that is no number, such as {odd[:40]!r}, fails {condition.wording}."
        )
    return holds

"""Names as cells of CSV or TSV. One that a spreadsheet would take for a formula gets an apostrophe."""

import re

from actors._text.rows import quoted

FORMULA_STARTS = tuple("=+-@\t\r")
SEPARATORS = {"csv": ",", "tsv": "\t"}
QUOTED = ',;"\t\r\n'  # A cell that holds one of these goes in quotes.

_needs_quotes = re.compile(f"[{QUOTED}]").search


def cell(text: str) -> str:
    """For a result, which is not read back."""
    text = f"'{text}" if text.startswith(FORMULA_STARTS) else text
    return quoted(text) if _needs_quotes(text) else text


def guarded(names: list[str]) -> list[str] | None:
    """For a file that is read back, and says so with `marks.GUARDED`. None if no name needs it."""
    if not any(name.startswith(FORMULA_STARTS) for name in names):
        return None
    return with_apostrophes(names)


def with_apostrophes(names: list[str]) -> list[str]:
    return [f"'{name}" if name.startswith((*FORMULA_STARTS, "'")) else name for name in names]

"""Excel workbooks, through openpyxl. A sheet is written out with tabs, and then read as any other table."""

import datetime
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any
from xml.parsers import expat

from actors._errors import InputError
from actors._readers.archives.budget import Budget, is_zip
from actors._readers.archives.faults import UNCALCULATED, fault_text
from actors._readers.archives.members import failing_clearly
from actors._readers.common.expansion import CELLS
from actors._report import reporter
from actors._text.extras import require_extra
from actors._text.rows import needs_quotes, quoted
from actors._text.streams import SHEET
from actors._wording import option

MAX_XML_BYTES = 2 << 30
MAX_DEPTH = 64
MAX_ROWS = 1 << 20  # as in Excel

_ERRORS = {"#N/A", "#REF!", "#VALUE!", "#NAME?", "#DIV/0!", "#NUM!", "#NULL!", "#SPILL!", "#CALC!"}
_UNCALCULATED = object()
_FAULTS: dict[Any, str] = {_UNCALCULATED: UNCALCULATED, **{error: error for error in _ERRORS}}
_FORMULA, _STALE = "f", "fullCalcOnLoad"


def is_workbook(path: Path) -> bool:
    if not is_zip(path):
        return False
    with failing_clearly(path), zipfile.ZipFile(path) as archive:
        return "xl/workbook.xml" in archive.namelist()


def write_sheets(path: Path, folder: Path, wanted: str | None, budget: Budget) -> dict[str, Path]:
    """The file of the sheet that is wanted, or of each visible one that is not empty, by its title."""
    openpyxl = require_extra("openpyxl", "excel", f"{path}: reading a workbook")
    with failing_clearly(path):
        signs = _check_parts(path, budget)
    files = {}
    try:
        with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
            opened = partial(openpyxl.load_workbook, file, read_only=True, keep_links=False)
            book, formulas = opened(data_only=True), opened() if _FORMULA in signs else None
            for number, sheet in enumerate(_chosen(path, book.worksheets, wanted)):
                title = "".join(letter if letter.isalnum() else " " for letter in sheet.title[:31])
                rows = _rows(sheet, formulas and formulas[sheet.title], _STALE in signs)
                budget.write(_lines(path, sheet, rows), out := folder / f"{number} {title}{SHEET}")
                if out.stat().st_size:
                    files[sheet.title] = out
    except (InputError, MemoryError):
        raise
    except Exception as error:  # openpyxl lets through whatever a damaged part happens to raise.
        raise InputError(f"{path}: the Excel workbook is damaged ({str(error)[:200]})") from None
    if not files:
        raise InputError(f"{path}: the {'sheet' if wanted else 'workbook'} is empty")
    return files


def _chosen(path: Path, sheets: list[Any], wanted: str | None) -> list[Any]:
    if wanted is None:
        return [sheet for sheet in sheets if sheet.sheet_state == "visible"]
    if found := [sheet for sheet in sheets if sheet.title.casefold() == wanted.casefold()]:
        return found[:1]
    titles = ", ".join(sheet.title for sheet in sheets)
    raise InputError(
        f"{path}: {option('sheet')} names {wanted!r}, which is no sheet; its sheets are {titles}"
    )


def _rows(sheet: Any, formulas: Any, is_stale: bool) -> Iterator[Sequence[Any]]:
    """A program that cannot calculate a formula saves no value, or saves 0 and marks the workbook stale."""

    def value_of(cell: Any, formula: Any) -> Any:
        is_missing = (cell.value is None and cell.data_type == "n") or (is_stale and cell.value == 0)
        return _UNCALCULATED if formula.data_type == "f" and is_missing else cell.value

    sheet.reset_dimensions()  # Some programs declare too few rows.
    if formulas is None:
        return sheet.iter_rows(values_only=True)
    formulas.reset_dimensions()
    return (list(map(value_of, *rows)) for rows in zip(sheet.rows, formulas.rows, strict=True))


def _lines(path: Path, sheet: Any, rows: Iterator[Sequence[Any]]) -> Iterator[bytes]:
    from openpyxl.utils import get_column_letter

    blank, cells, size = 0, 0, path.stat().st_size
    for number, values in enumerate(rows, 1):
        if number > MAX_ROWS:
            raise InputError(f"{path}: the sheet {sheet.title} has more than the limit of {MAX_ROWS:,} rows")
        CELLS.check(f"{path}, sheet {sheet.title}", cells := cells + len(values), size)
        if number % 10_000 == 0:
            reporter().progress(f"Reading {path.name}", number)
        if not _FAULTS.keys().isdisjoint(values):
            values = [
                fault_text(sheet.title, f"{get_column_letter(at)}{number}", _FAULTS[value])
                if value in _FAULTS
                else value
                for at, value in enumerate(values, 1)
            ]
        if (line := "\t".join(map(_cell, values))).strip("\t"):
            yield ("\n" * blank + line + "\n").encode(errors="replace")
            blank = 0
        else:
            blank += 1


def _cell(value: Any) -> str:
    """As Excel shows it by default."""
    if value is None:
        return ""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    elif isinstance(value, bool):
        value = str(value).upper()
    elif isinstance(value, datetime.datetime) and value.time() == datetime.time():
        value = value.date()
    text = str(value).strip()
    return quoted(text) if text and (needs_quotes(text) or '"' in text or text[0] in "%`") else text


def _check_parts(path: Path, budget: Budget) -> set[str]:
    """openpyxl would expand entities, and build a tree of any depth and size.

    Returns which of _FORMULA and _STALE were met.
    """
    signs: set[str] = set()
    with zipfile.ZipFile(path) as archive:
        parts = archive.infolist()
        budget.check(size := sum(part.file_size for part in parts), len(parts))
        if size > MAX_XML_BYTES:
            raise InputError(f"{path}: unpacked, it is larger than the limit of {MAX_XML_BYTES:,} bytes")
        for part in parts:
            with archive.open(part) as file, suppress(expat.ExpatError, LookupError):  # Pictures are no XML.
                place = f"{path}: its part {part.filename}"
                _guarded_parser(place, path.stat().st_size, signs).ParseFile(file)
    return signs


def _guarded_parser(place: str, size: int, signs: set[str]) -> Any:
    depth = count = 0

    def enter(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth, count
        if name.rpartition(":")[2] == _FORMULA:
            signs.add(_FORMULA)
        elif attributes.get(_STALE) in ("1", "true"):
            signs.add(_STALE)
        CELLS.check(place, count := count + 1, size)
        if (depth := depth + 1) > MAX_DEPTH:
            raise InputError(f"{place} is nested deeper than the limit of {MAX_DEPTH}")

    def leave(name: str) -> None:
        nonlocal depth
        depth -= 1

    def refuse(*declaration: object) -> None:
        raise InputError(f"{place} declares a document type or entities, which no workbook needs")

    parser = expat.ParserCreate()
    parser.StartElementHandler, parser.EndElementHandler, parser.StartDoctypeDeclHandler = (
        enter,
        leave,
        refuse,
    )
    return parser

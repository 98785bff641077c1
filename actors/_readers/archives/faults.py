"""Cells of a workbook that hold no value. Each reads as a text that names it, harmless until it is used."""

import re

from actors._errors import InputError
from actors._graphs.parsed import Parsed

UNCALCULATED = "uncalculated"

_FAULT = re.compile(rb"(?i)\[([^\xff\[\]]{1,124}![a-z]{1,3}\d+):(#[\w/!?]+|%s)\]" % UNCALCULATED.encode())


def fault_text(sheet: str, cell: str, cause: str) -> str:
    return f"[{sheet}!{cell}:{cause}]"


def is_fault(cell: bytes) -> bool:
    return bool(_FAULT.fullmatch(cell))


def refuse_faulty_cells(parsed: Parsed, source: object) -> None:
    """As a weight or in a matrix, such a text is refused for being no number."""
    if found := _FAULT.search(parsed.names):
        cell, cause = (part.decode() for part in found.groups())
        if cause == UNCALCULATED:
            cause = "a formula that was never calculated; open the workbook in a spreadsheet, and save it"
        raise InputError(f"{source}: the cell {cell} holds {cause}")

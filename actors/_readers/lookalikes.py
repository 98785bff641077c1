"""Names that may not be what they seem. Each stays a vertex of its own, so the user must be told."""

import re
import unicodedata

from actors._text.packed import TERMINATOR_BYTE, unpack

_NO_BREAK_SPACE = "\xa0"
_FLOAT_END = re.compile(rb"[.+](?:(?<=\.)0+|(?<=[eE]\+)\d+)\xff")
_FLOAT = re.compile(r"-?[0-9]{1,20}(\.0+|(\.[0-9]{1,20})?[eE]\+[0-9]{1,2})")
_MISSING = re.compile(rb"\xff(NA|N/A|#N/A|<NA>|nan|NULL|\\N)\xff")


def lookalike_notes(packed: bytes) -> list[str]:
    return list(filter(None, [_same_letters(packed), _same_number(packed)]))


def _same_number(packed: bytes) -> str | None:
    """R writes 100000 as 1e+05, and pandas writes 3 as 3.0 in a column with gaps."""
    if not _FLOAT_END.search(packed):
        return None
    names = dict.fromkeys(unpack(packed))
    for name in filter(_FLOAT.fullmatch, names):
        if float(name).is_integer() and (whole := str(int(float(name)))) in names:
            return f"{whole!r} and {name!r} look like one number, but are two vertices: names are text."
    return None


def missing_value_advice(packed: bytes) -> list[str]:
    """For a table, in which such a name may join all the rows that lack one."""
    if found := _MISSING.search(TERMINATOR_BYTE + packed):
        return [f"{found[1].decode()!r} was read as a name; if it marks a missing value, remove those rows."]
    return []


def _same_letters(packed: bytes) -> str | None:
    lines = b"\n" + packed.replace(TERMINATOR_BYTE, b"\n")
    if b" " not in lines or not (b" \n" in lines or b"\n " in lines):
        text = lines.decode()
        if _NO_BREAK_SPACE not in text and unicodedata.is_normalized("NFC", text):
            return None
    first_spelling: dict[str, str] = {}
    for name in unpack(packed):
        seen = unicodedata.normalize("NFC", name).replace(_NO_BREAK_SPACE, " ").strip()
        if (other := first_spelling.setdefault(seen, name)) != name:
            return (
                f"{other!a} and {name!a} look alike but are two vertices: "
                "they differ in spaces or in Unicode form."
            )
    return None

"""Which character separates the cells of a table."""

import re
from collections.abc import Sequence

from actors._errors import InputError
from actors._text.rows import SPACES, WHOLE_LINE, Row, RowSplitter
from actors._wording import option

USUAL = (b"\t", b",", b";", b"|", SPACES)

_NAMED = {"tab": "\t", "\\t": "\t", "comma": ",", "semicolon": ";", "pipe": "|", "space": " ", "spaces": " "}
_NUMBERS = re.compile(rb"[-+.\d]+[ \t][-+.\deE \t]+")
_TWO_NAMES_AND_DATA = re.compile(rb"[^\s,]+ [^\s,]+ (\{.*\}|-?\d+(,\d+)?)")
_COMMA_OF_A_TABLE = re.compile(rb"(?<!\d),(?![ _])|,(?![\d _])")


def given_separator(text: str) -> bytes:
    character = _NAMED.get(text.lower(), text)
    if len(character) != 1 or not character.isascii() or character in '"\r\n\0':
        raise InputError(
            f"{option(separator=text)}: give one ASCII character, or tab, comma, semicolon or space"
        )
    return character.encode()


def split_sample(lines: Sequence[bytes], separator: bytes, skipped: int = 0) -> list[Row]:
    return list(RowSplitter(separator, skipped).rows(b"".join(lines[skipped:]), last=True))


def find_separator(source: str, lines: Sequence[bytes], skipped: int) -> bytes:
    """The first usual separator that splits most rows. Spaces come last, since names may hold them."""
    split = {
        separator: {line for line, cells in split_sample(lines, separator, skipped) if len(cells) > 1}
        for separator in USUAL
    }
    splittable = set().union(*split.values())
    if not splittable:
        return _trailing_separator(lines[skipped:])
    texts = [lines[line - 1].strip() for line in splittable]
    for pattern in (_NUMBERS, _TWO_NAMES_AND_DATA):
        if all(map(pattern.fullmatch, texts)) and any(SPACES in text for text in texts):
            return SPACES

    likely = [separator for separator in USUAL[:-1] if 2 * len(split[separator]) >= len(splittable)]
    if not likely:
        return max(reversed(USUAL), key=lambda separator: len(split[separator]))
    most = max(len(split[separator]) for separator in likely)
    best = [separator for separator in likely if len(split[separator]) == most]
    if len(best) == 1 or best[0] == b"\t":
        return best[0]
    if best[0] == b"," and not any(map(_COMMA_OF_A_TABLE.search, texts)):
        return best[1]  # The commas are those of "0,5" and of "Paris, Texas".
    raise InputError(
        f"{source}, line {min(split[best[0]])}: both {best[0].decode()!r} and {best[1].decode()!r} "
        f"could separate the columns; choose with {option('separator')}"
    )


def _trailing_separator(lines: Sequence[bytes]) -> bytes:
    """A spreadsheet may pad a table of one column with empty cells."""
    endings = {line.rstrip()[-1:] for line in lines if not line.startswith(b"#")}
    return next((separator for separator in (b",", b";") if separator in endings), WHOLE_LINE)

"""Guessing the encoding of text that is not UTF-8. A guess is always reported."""

import re
from typing import NamedTuple

from actors._errors import InputError
from actors._wording import option

_WESTERN = ("cp1252", "mac_roman")
_SAMPLE_LINES = 2000
_ENOUGH_TO_GUESS = 60  # bytes beyond ASCII

_STRAY = re.compile("[\udc80-\udcff]")
_FOREIGN = re.compile(r"[^\0-\x7f]")
_FOREIGN_RUN = re.compile(r"[^\0-\x7f]{3,}|(?<![A-Za-z])[^\W\0-\x7f]{2}(?![A-Za-z])")
_INSIDE_WORD = re.compile(r"(?<=[A-Za-z])[^\0-\x7f](?=[a-z])|(?<![^\s,;])[£¥¬¯¼½¾³¹](?=[a-z\x80-\xff]{2})")
_JOINERS = "’‘´–—·…\xa0\xad"


class Decoded(NamedTuple):
    text: str
    code_page: str | None  # of the rest of the file, if it has one
    guess: str = ""  # what the user must be told


def decode_legacy(block: bytes, code_page: str | None, seen_utf8: bool, place: str) -> Decoded:
    """The text of a block that is not UTF-8."""
    if code_page:
        return Decoded(_decoded(block, code_page, place), code_page)
    escaped = block.decode("utf-8", "surrogateescape")
    strays = len(_STRAY.findall(escaped))
    if seen_utf8 or len(_FOREIGN.findall(escaped)) >= 2 * strays:
        guess = "a byte that is not UTF-8, amid UTF-8 text, was read as cp1252."
        return Decoded(_STRAY.sub(_as_western, escaped), None, guess)

    sample = b"\n".join([line for line in block.splitlines() if not line.isascii()][:_SAMPLE_LINES])
    encoding = next((name for name in _WESTERN if _reads_as_western(sample, name)), None)
    encoding = encoding or _detected(sample, place)
    text = _decoded(block, encoding, place)
    example = re.search(r"\w{0,20}[^\0-\x7f]\w{0,20}", sample.decode(encoding, "replace"))
    shown = f", which gives {example[0]!r}" if example else ""
    guess = f"the text is not UTF-8 and was read as {encoding}{shown}. If wrong, pass {option('encoding')}."
    return Decoded(text, encoding, guess)


def _decoded(block: bytes, encoding: str, place: str) -> str:
    try:
        return block.decode(encoding)
    except UnicodeDecodeError:
        raise _unknown(place) from None


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode("cp1252", "replace")


def _reads_as_western(sample: bytes, encoding: str) -> bool:
    """Western text has accents here and there, and neither capitals nor symbols inside its words."""
    try:
        text = sample.decode(encoding)
    except UnicodeDecodeError:
        return False
    inside = [found for found in _INSIDE_WORD.findall(text) if not (found.islower() or found in _JOINERS)]
    odd = len(inside) + sum(map(len, _FOREIGN_RUN.findall(text)))
    return odd * 5 <= len(_FOREIGN.findall(text))


def _detected(sample: bytes, place: str) -> str:
    from charset_normalizer import from_bytes

    best = from_bytes(sample).best()
    if best is None or sum(byte > 0x7F for byte in sample) < _ENOUGH_TO_GUESS or not best.coherence:
        raise _unknown(place)
    return best.encoding


def _unknown(place: str) -> InputError:
    return InputError(
        f"{place}: the text is not UTF-8, and its encoding is not clear; "
        f"name it with {option('encoding')} (such as cp1252, cp1251, gbk or cp932), or save the file as UTF-8"
    )

"""The column names that are known, and the columns that `--columns` names."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from actors._errors import InputError


class Roles(NamedTuple):
    """What a header says the table is, as a format, and the columns that matter."""

    format: str
    columns: tuple[int, ...]


_AFFIX = "(?:node|vertex|page|word|article|user)?(?:id|name|title|label)?"
_NUMBERED = "(?:node|vertex|word|id|name|protein|gene|user|person)(?:id)?"
_SOURCE = re.compile(f"{_AFFIX}(?:from|source|src|start|origin){_AFFIX}|{_NUMBERED}[1a]")
_TARGET = re.compile(f"{_AFFIX}(?:to|target|tgt|dst|dest|destination|end|goal){_AFFIX}|{_NUMBERED}[2b]")
_HEADWORD = re.compile("(?:head)?words?|term|lemma|entry")
_DEFINITION = re.compile("definitions?|meanings?|gloss|glosses|senses?|def|description")
_FREQUENCY = re.compile("count|freq|frequency|rank|length")
_BEYOND_DOUBT = ({"from", "to"}, {"source", "target"}, {"word", "definition"})


def roles_of(names: Sequence[str]) -> Roles | None:
    """What a row would mean as a header, if its names are known ones."""
    keys = [_key(name) for name in names]
    for format, patterns, kept in (
        ("edges", (_SOURCE, _TARGET), 2),
        ("definitions", (_HEADWORD, _DEFINITION), 2),
        ("words", (_HEADWORD, _FREQUENCY), 1),
    ):
        found = [[at for at, key in enumerate(keys) if pattern.fullmatch(key)] for pattern in patterns]
        if all(found):
            return Roles(format, tuple(min(ats, key=lambda at: len(keys[at])) for ats in found[:kept]))
    return None


def is_beyond_doubt(names: Sequence[str]) -> bool:
    """Whether the row is a header even if its names also occur as data."""
    return any(usual <= set(map(_key, names)) for usual in _BEYOND_DOUBT)


def is_word_heading(name: str) -> bool:
    return bool(_HEADWORD.fullmatch(_key(name)))


def is_definition_heading(name: str) -> bool:
    return bool(_DEFINITION.fullmatch(_key(name)))


def asked_columns(columns: str) -> list[str]:
    return [part.strip() for part in columns.split(",")]


def has_columns(names: Sequence[str], asked: Sequence[str]) -> bool:
    return {part.casefold() for part in asked if not part.isdecimal()} <= set(map(str.casefold, names))


def find_columns(source: str, asked: Sequence[str], header: Sequence[str]) -> tuple[int, ...]:
    folded = [name.casefold() for name in header]
    found = []
    for part in asked:
        if part.isdecimal() and len(part) < 7 and int(part) > 0:
            found.append(int(part) - 1)
        elif part.casefold() in folded:
            found.append(folded.index(part.casefold()))
        else:
            known = f"its columns are {', '.join(header)}" if header else "give names or numbers from 1"
            raise InputError(f"{source}: --columns names {part!r}, which is no column; {known}")
    return tuple(found)


def _key(name: str) -> str:
    return re.sub(r"[\W_]+", "", name.casefold())

"""Dictionaries in JSON: `{headword: [words]}`, `{headword: prose}`, or a list of records."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from actors._errors import InputError
from actors._readers.common.documents import load_json
from actors._readers.dictionaries.lexicon import Lexicon
from actors._text.decoding import Notify
from actors._text.headers import asked_columns, find_columns, is_definition_heading, roles_of
from actors._text.options import ReadOptions
from actors._wording import option

_EXPECTED = 'expected {"word": ["words"]}, {"word": "prose"} or [{"word": ..., "definition": ...}]'


def add_json(lexicon: Lexicon, path: Path, options: ReadOptions, note: Notify) -> None:
    document = load_json(path, options, note, parse_int=str, parse_float=str, parse_constant=str)
    if isinstance(document, dict):
        wrapped = [value for value in document.values() if _are_records(value) and _fields(value[0])]
        if len(wrapped) == 1 and len(wrapped[0]) >= len(document) - 1 and len(document) < 10:
            document = wrapped[0]
        elif len(document) == 2 and _fields(document):
            document = [document]
    if isinstance(document, list):
        entries = [_entry(path, index, record, options) for index, record in enumerate(document, 1)]
    elif isinstance(document, dict):
        entries = list(document.items())
    else:
        raise InputError(f"{path}: {_EXPECTED}")

    if options.format is None and _are_neighbours(document):
        raise InputError(f"{path}: if each entry has a vertex's neighbours, pass {option(format='deps')}")
    if _are_word_lists(entries, options):
        lexicon.add_lists(dict(entries))
    else:
        for headword, value in entries:
            lexicon.add_prose(headword, " ".join(_senses(path, headword, value)))


def _are_neighbours(document: Any) -> bool:
    """Such as `{"a": {"b": 2}, "b": {}}`."""
    if not isinstance(document, dict) or not all(isinstance(value, dict) for value in document.values()):
        return False
    keys = {key for value in document.values() for key in value}
    return not keys.isdisjoint(document) and not any(map(is_definition_heading, keys))


def _are_records(value: Any) -> bool:
    return isinstance(value, list) and bool(value) and isinstance(value[0], dict)


def _fields(record: dict[str, Any]) -> tuple[int, ...] | None:
    roles = roles_of(list(record))
    return roles.columns if roles and roles.format == "definitions" else None


def _entry(path: Path, index: int, record: Any, options: ReadOptions) -> tuple[str, Any]:
    if isinstance(record, dict):
        asked = asked_columns(options.columns) if options.columns else None
        fields = find_columns(str(path), asked, list(record)) if asked else _fields(record)
        if fields is None or len(fields) != 2 or max(fields) >= len(record):
            raise InputError(
                f"{path}: record {index} has the fields {', '.join(record)!r:.80}; "
                "for edges, call two of them `source` and `target`; "
                f"for a dictionary, name the word's and the definition's with {option('columns')}"
            )
        values = list(record.values())
        record = [values[field] for field in fields]
    elif not (isinstance(record, list) and len(record) == 2 and options.format):
        width = len(record) if isinstance(record, list) else 0
        ways = f"; if each is an edge, pass {option(format='nodelink')}" if width in (2, 3) else ""
        ways += f"; if a word and its definition, {option(format='definitions')}" if width == 2 else ""
        raise InputError(f"{path}: item {index} of the JSON is not a record{ways or ', or a pair of names'}")
    if not isinstance(record[0], str):
        raise InputError(f"{path}: record {index} has no headword")
    return record[0], record[1]


def _are_word_lists(entries: list[tuple[str, Any]], options: ReadOptions) -> bool:
    """Lists of strings are words, unless most of the strings hold spaces, as senses do."""
    values = [value for _, value in entries]
    if options.format == "definitions" or not all(isinstance(value, list) for value in values):
        return False
    words = [word for value in values for word in value]
    if set(map(type, words)) - {str}:
        return False
    return options.format == "dictionary" or 2 * sum(" " in word for word in words) <= len(words)


def _senses(path: Path, headword: str, value: Any) -> Iterator[str]:
    """The prose under a headword. Of a nested record, only the fields named like `definition` count.

    Wiktionary marks a sense that lacks one.
    """
    pending = [value]
    while pending:
        value = pending.pop()
        if isinstance(value, str):
            yield value
        elif isinstance(value, list):
            pending += reversed(value)
        elif isinstance(value, dict) and (keys := list(filter(is_definition_heading, value))):
            pending += [value[key] for key in keys]
        elif value is not None and not (isinstance(value, dict) and "no-gloss" in str(value.get("tags"))):
            raise InputError(
                f"{path}: the JSON is no graph that is known, and as a dictionary its entry {headword!r:.60} "
                f"holds no definition; {_EXPECTED}"
            )

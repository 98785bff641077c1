"""Conditions on a column, such as `km <= 5`, and patterns for text. They are parsed, and never evaluated."""

import fnmatch
import re
from collections.abc import Callable
from typing import NamedTuple

from actors._errors import InputError
from actors._wording import option

_OPERATOR = re.compile("!=|<=|>=|==|[=<>]")


class Condition(NamedTuple):
    column: str
    operator: str  # one of = != < <= > >=
    value: str
    wording: str  # how a message names it


def parse_condition(text: str, keyword: str) -> Condition:
    """`keyword` is the option that it came from."""
    wording = option(**{keyword: text})
    if found := _OPERATOR.search(text):
        column, value = text[: found.start()].strip(), text[found.end() :].strip()
        operator = "=" if found[0] == "==" else found[0]
        if column and not _OPERATOR.match(value) and (value or operator in ("=", "!=")):
            return Condition(_unquoted(column), operator, _unquoted(value), wording)
    raise InputError(f"{wording}: write a column, one of = != < <= > >=, and a value, as in 'km<=5'")


def matcher(pattern: str) -> Callable[[str], object]:
    """A test of a whole text, where `*` stands for anything and all else for itself."""
    if "*" not in pattern:
        return pattern.__eq__
    return re.compile(fnmatch.translate(re.sub(r"[?[]", r"[\g<0>]", pattern))).match


def _unquoted(text: str) -> str:
    return text[1:-1] if len(text) > 1 and text[0] == text[-1] and text[0] in "'\"" else text

"""How errors and notes are worded: counts, lists, and the fields that each edge words for its own reader.

    f"to use them, pass {option(weight=True)}"    shell: --weighted      Python: weight=True
    f"cannot read {local(path)}"                  shell: the path        page: a file on the server

A field lies in the text as JSON between two noncharacters, which Unicode sets aside for such use. So a
message is composed, pickled, sent and stored as any string is, and the text around its fields is never
looked at. Whoever shows a message calls `in_shell`, `in_python` or `on_page`, once.
"""

import json
import re
from collections.abc import Callable, Collection, Iterable
from contextlib import suppress
from typing import Any

_FIELD = re.compile("\ufdd0([ -~]*)\ufdd1")

Spelling = Callable[[str, Any], str]  # of an option's name and value


def option(name: str = "", /, **values: object) -> str:
    """An option by its Python keyword: `option("sheet")` names one, and `option(format="sif")` sets it."""
    return _field(options={name: None} if name else values)


def local(text: object, instead: str = "a file on the server") -> str:
    """A path, or anything else that is no business of a visitor to the page, who reads `instead`."""
    return _field(local=str(text), instead=instead)


def quoted(name: str) -> str:
    """The name that a message is about. Every edge shows it in quotes."""
    return _field(name=name)


def counted(number: int, noun: str, plural: str = "") -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def series(items: Iterable[str], conjunction: str) -> str:
    """Such as `a, b or c`."""
    *others, last = items
    return f"{', '.join(others)} {conjunction} {last}" if others else last


def in_python(text: str) -> str:
    return _worded(text, _keyword, ", ")


def in_shell(text: str, prefix: str = "", prefixed: Collection[str] = ()) -> str:
    """The flags of the options in `prefixed` start with `prefix`."""
    return _worded(text, lambda name, value: _flag(name, value, prefix if name in prefixed else ""), " ")


def on_page(text: str) -> str:
    return _worded(text, _flag, " ", public=True)


def fields_in(text: str, kind: str) -> list[Any]:
    """The `"options"` of a message, each a dict with None for one that is only named, or its `"name"`s."""
    found = []
    for field in map(_parsed, _FIELD.findall(text)):
        found += [field[kind]] if kind in field else fields_in(field.get("local", ""), kind)
    return found


def _field(**content: object) -> str:
    return f"\ufdd0{json.dumps(content, default=str)}\ufdd1"


def _parsed(field: str) -> dict[str, Any]:
    """Empty if it is none of ours."""
    with suppress(ValueError, RecursionError):
        match content := json.loads(field):
            case {"options": dict()} | {"name": str()} | {"local": str(), "instead": str()}:
                return content
    return {}


def _worded(text: str, spell: Spelling, between: str, public: bool = False) -> str:
    def word(found: re.Match[str]) -> str:
        match _parsed(found[1]):
            case {"options": dict(options)}:
                return between.join(spell(name, value) for name, value in options.items())
            case {"name": name}:
                return repr(name)
            case {"local": private, "instead": instead}:
                return _worded(instead if public else private, spell, between, public)
        return found[0]

    return _FIELD.sub(word, text)


def _keyword(name: str, value: Any) -> str:
    if value is None:
        return f"{name}="
    return f"{name}={json.dumps(value, ensure_ascii=False) if isinstance(value, str) else value}"


def _flag(name: str, value: Any, prefix: str = "") -> str:
    if isinstance(value, list):
        return " ".join(_flag(name, each, prefix) for each in value)
    name = "weighted" if (name, value) == ("weight", True) else name.replace("_", "-")
    if value is None or isinstance(value, bool):
        return f"--{prefix}{'no-' if value is False else ''}{name}"
    if not re.fullmatch(r"[\w/][\w,.:/-]*", text := str(value)):
        text = "'" + text.replace("'", "'\\''") + "'"
    return f"--{prefix}{name} {text}"

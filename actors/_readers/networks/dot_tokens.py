"""The tokens of Graphviz's DOT language."""

import re
from collections.abc import Iterator
from pathlib import Path

from actors._errors import InputError

ID, END = "id", "end"  # kinds of token; a keyword or a sign is its own kind

_KEYWORDS = frozenset(("strict", "graph", "digraph", "subgraph", "node", "edge"))
_LETTER = r"A-Za-z_\x80-\U0010ffff"
_BLANK = r"(?:[ \t\n\f\v\ufeff]++|(?://|\#)[^\n]*+|/\*.*?\*/)*+"
_TOKEN = re.compile(
    rf"""{_BLANK}(?:
        (?P<sign>->|--|[{{}}\[\]=;,:+])
      | "(?P<quoted>(?:[^"\\]++|\\.)*+)"
      | (?P<bare>[{_LETTER}][{_LETTER}0-9]*+|-?(?:\.[0-9]++|[0-9]++(?:\.[0-9]*+)?+))(?![{_LETTER}.]|-[^->])
      | (?P<html><)
      | (?P<end>\Z)
      | (?P<other>/\*|"|[^\s;\[\]{{}}]{{1,40}}|.)
    )""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPE = re.compile(r"\\.", re.DOTALL)
_ESCAPES = {'\\"': '"', "\\\n": ""}  # Any other stays as it is written, even `\\`.
_ANGLE = re.compile("[<>]")


class Tokens:
    """`kind` and `value` are those of the token in hand, and `advance` takes the next."""

    def __init__(self, path: Path, text: str) -> None:
        self.path = path
        self._text = text
        self._at = self._counted = 0
        self._line = 1
        self._rest = self._scan()
        self.kind, self.value = next(self._rest)

    def advance(self) -> None:
        self.kind, self.value = next(self._rest)

    def skip(self, kind: str) -> bool:
        """Pass the token if it is of this kind."""
        if self.kind != kind:
            return False
        self.kind, self.value = next(self._rest)
        return True

    def expect(self, kind: str) -> None:
        if not self.skip(kind):
            raise self.unexpected(f"`{kind}`")

    def id(self) -> str:
        """A name or a value, of which `"a" + "b"` is one."""
        value = self.value
        if not self.skip(ID):
            raise self.unexpected("a name")
        if self.kind != "+":
            return value
        parts = [value]
        while self.skip("+"):
            parts.append(self.value)
            if not self.skip(ID):
                raise self.unexpected("a quoted string")
        return "".join(parts)

    def line(self) -> int:
        self._line += self._text.count("\n", self._counted, self._at)
        self._counted = self._at
        return self._line

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.path}, line {self.line()}: {cause}")

    def unexpected(self, wanted: str) -> InputError:
        if self.kind == END:
            return self.error(f"expected {wanted}, but the DOT file ends; it is cut short")
        return self.error(f"expected {wanted} in DOT, but found {self.value[:40]!r}")

    def _scan(self) -> Iterator[tuple[str, str]]:
        end = 0
        while (found := _TOKEN.match(self._text, end)) and (kind := found.lastgroup or END) != END:
            value, end, self._at = found[kind], found.end(), found.start(kind)
            if kind == "sign":
                yield value, value
            elif kind == "quoted":
                yield ID, _unescaped(value) if "\\" in value else value
            elif kind == "bare":
                yield (value.lower() if value.lower() in _KEYWORDS else ID), value
            elif kind == "html":
                end = self._html_end(end)
                yield ID, self._text[found.end() : end - 1]
            elif value in ('"', "/*"):
                raise self.error(f"{value} is opened and never closed")
            else:  # Graphviz would take `2a` or `a-1` for two names, which nobody means.
                raise self.error(f"{value!r} is not a name in DOT; put it in double quotes")
        while True:
            yield END, ""

    def _html_end(self, start: int) -> int:
        depth = 1
        for angle in _ANGLE.finditer(self._text, start):
            depth += 1 if angle[0] == "<" else -1
            if not depth:
                return angle.end()
        raise self.error("< is opened and never closed")


def _unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda escape: _ESCAPES.get(escape[0], escape[0]), text)

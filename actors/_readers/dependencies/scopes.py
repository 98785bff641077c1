"""When a line of Python runs, which follows from the blocks around it.

Indentation shows those, once strings and comments are out of the way. This is several times as fast as
`ast`, and also reads syntax that is newer than the running Python.
"""

import re
from codecs import BOM_UTF8

from actors._readers.dependencies.kinds import FUNCTION, TOP, TYPING

_STRING = rb"QQQ(?:[^Q\\]++|\\.|Q(?!QQ))*+QQQ|Q(?:[^Q\\\n]++|\\.)*+Q"
_NO_CODE = re.compile(b"|".join([rb"#.*?$", *(_STRING.replace(b"Q", q) for q in (b'"', b"'"))]), re.S | re.M)
_BLOCK = re.compile(
    rb"(?P<function>(async\s+)?def\s)"
    rb"|(el)?if[\s(]+(\w+\.)*TYPE_CHECKING[\s)]*(:|and\s(?!.*\bor\b))"
)
_ALL_BUT_BRACKETS = bytes(set(range(256)) - set(b"()[]{}\n"))
_AS_ROUND = bytes.maketrans(b"[]{}", b"()()")


def kinds_of_lines(source: bytes) -> list[str]:
    """TOP, FUNCTION or TYPING for each line, from the first."""
    code = _NO_CODE.sub(_stand_in, b"\n".join(source.removeprefix(BOM_UTF8).splitlines()))
    brackets = code.translate(_AS_ROUND, _ALL_BUT_BRACKETS).split(b"\n")
    blocks, kinds = [(-1, TOP)], []  # of those that are open: the heading's indentation, and the kind
    unclosed, goes_on = 0, False
    for line, marks in zip(code.split(b"\n"), brackets, strict=True):
        if not (unclosed > 0 or goes_on) and (statement := line.lstrip()):
            indentation = len(line.lstrip(b"\f")) - len(statement)
            while blocks[-1][0] >= indentation:
                blocks.pop()
            if (block := _BLOCK.match(statement)) and blocks[-1][1] != TYPING:
                blocks.append((indentation, FUNCTION if block["function"] else TYPING))
        kinds.append(blocks[-1][1])
        unclosed = max(0, unclosed + 2 * marks.count(b"(") - len(marks))
        goes_on = line.endswith(b"\\")
    return kinds


def _stand_in(found: re.Match[bytes]) -> bytes:
    """Brackets join a string's lines as the string did."""
    return b"" if found[0].startswith(b"#") else b"(%s)" % (b"\n" * found[0].count(b"\n"))

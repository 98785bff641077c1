"""A table inside a Markdown code fence, as it is pasted from a page or a chat."""

import re
from collections.abc import Iterator
from itertools import chain

from actors._errors import InputError

_OPENING = re.compile(rb'((?:[^\r\n"`\t]*+(?:\r\n?|\n)){0,5}?)(```|~~~) ?[a-z]{0,12} *(?:\r\n?|\n)')


def unfenced(blocks: Iterator[bytes], source: str) -> Iterator[bytes]:
    """The same lines, but the fence and what stands above it are blank, and what follows it is left out."""
    first = next(blocks, b"")
    opening = _OPENING.match(first)
    if opening is None or not _introduces(opening[1]):
        yield from chain(filter(None, [first]), blocks)
        return
    closing = re.compile(rb"(?<![^\r\n])%s *(?:\r\n?|\n)" % opening[2])
    rest = chain([b"\n" * len(opening[0].splitlines()) + first[opening.end() :]], blocks)
    for block in rest:
        if end := closing.search(block):
            yield from filter(None, [block[: end.start()]])
            if any(map(closing.search, chain([block[end.end() :]], rest))):
                raise InputError(f"{source}: there are several code fences; keep the one table to read")
            return
        yield block


def _introduces(text: bytes) -> bool:
    """Whether each line above the fence is a heading or a sentence, and so no row."""
    lines = filter(None, map(bytes.strip, text.splitlines()))
    return all(
        line.startswith(b"#") or (b" " in line and line.endswith((b":", b".", b"!"))) for line in lines
    )

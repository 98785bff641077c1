"""The limits that keep a small file of a nested format from taking all the memory."""

from pathlib import Path

from actors._errors import InputError
from actors._readers.common.expansion import BYTES
from actors._readers.common.numbered import with_newlines
from actors._text.decoding import Notify, text_blocks
from actors._text.streams import Stream

MAX_NESTING = 128
MAX_WHOLE_TEXT = 1 << 30  # bytes, where a format is not streamed

TOO_DEEP = f"the nesting is deeper than the limit of {MAX_NESTING} levels"


def check_expansion(path: Path) -> int:
    """The size of the file once unpacked. Unpacking is far quicker than parsing, so it is done ahead."""
    stream, size = Stream(path), 0
    for chunk in stream.chunks():
        BYTES.check(path, size := size + len(chunk), stream.total or stream.done)
    return size


def whole_text(path: Path, encoding: str | None, note: Notify) -> str:
    """All of the file, with `\\n` for every line end."""
    if check_expansion(path) > MAX_WHOLE_TEXT:
        raise InputError(
            f"{path}: this format is read whole, and the file holds more than the limit of "
            f"{MAX_WHOLE_TEXT:,} bytes; save the graph as an edge list"
        )
    return "".join(with_newlines(block).decode() for block in text_blocks(Stream(path), encoding, note))

"""The limits that keep a small file of a nested format from taking all the memory."""

from collections.abc import Generator
from pathlib import Path

from actors._errors import InputError
from actors._readers.numbered import with_newlines
from actors._text.decoding import Notify, text_blocks
from actors._text.streams import Stream

MAX_NESTING = 128
MAX_EXPANSION = 200  # of a compressed file, once it has given FREE_BYTES
FREE_BYTES = 1 << 26
MAX_WHOLE_TEXT = 1 << 30  # bytes, where a format is not streamed

TOO_DEEP = f"the nesting is deeper than the limit of {MAX_NESTING} levels"


class BoundedStream(Stream):
    """Refuses a file that expands far more than any graph does, or to more than `most` bytes."""

    def __init__(self, path: Path, most: int | None = None) -> None:
        super().__init__(path)
        self._most = most

    def chunks(self, *, decompress: bool = True) -> Generator[bytes, None, None]:
        size = 0
        for chunk in super().chunks(decompress=decompress):
            size += len(chunk)
            if size > max(FREE_BYTES, MAX_EXPANSION * (self.total or self.done)):
                raise InputError(
                    f"{self.name}: it expands to more than the limit of {MAX_EXPANSION} times its size; "
                    "if you trust it, unpack it first"
                )
            if self._most and max(size, self.total or 0) > self._most:
                raise InputError(
                    f"{self.name}: this format is read whole, and the file holds more than the limit of "
                    f"{self._most:,} bytes; save the graph as an edge list"
                )
            yield chunk


def whole_text(path: Path, encoding: str | None, note: Notify) -> str:
    """All of the file, with `\\n` for every line end."""
    blocks = text_blocks(BoundedStream(path, MAX_WHOLE_TEXT), encoding, note)
    return "".join(with_newlines(block).decode() for block in blocks)

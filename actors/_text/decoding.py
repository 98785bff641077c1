"""Text in any encoding, as blocks of whole lines in UTF-8."""

import codecs
import re
from collections.abc import Callable, Generator, Iterator
from itertools import chain

from actors._errors import InputError
from actors._text.code_pages import decode_legacy
from actors._text.streams import Stream
from actors._wording import option

Notify = Callable[[str], None]

MAX_LINE = 1 << 30

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_NOT_TEXT = (
    (b"\x89PNG", "a PNG image, not text"),
    (b"\xff\xd8\xff", "a JPEG image, not text"),
    ((b"GIF87a", b"GIF89a"), "a GIF image, not text"),
    (b"%PDF-", "a PDF document, not text"),
    (b"PK\x03\x04", "an Excel workbook or another zip archive, where text is needed; save it as CSV"),
    (b"\xd0\xcf\x11\xe0", "an old or encrypted Excel or Word document; save it as .xlsx, CSV or plain text"),
    (b"{\\rtf", "a rich text document; save it as plain text"),
    (b"\x28\xb5\x2f\xfd", "compressed with zstd; unpack it, or use gzip, bzip2 or xz"),
    (b"7z\xbc\xaf", "a 7-Zip archive; unpack it first"),
    (b"PAR1\x15", "a Parquet table, where text is needed"),
    ((b"ARROW1\0", b"FEA1\0"), "a Feather table; save it as Parquet"),
    (b"\x93NUMPY", "a NumPy array; load it in Python, and pass the array to actors.load"),
    (b"Rar!\x1a", "a RAR archive; unpack it first"),
    (b"SQLite format 3\0", "an SQLite database; save the table as CSV"),
    (b"version https://git-lfs", "a Git LFS pointer; fetch the real file with `git lfs pull`"),
)
_CONTROL = bytes([*range(9), *range(14, 26), *range(28, 32)])
_SNIFFED = 4096


class NotText(InputError):
    """Binary data of no known kind."""


def utf8_chunks(stream: Stream, encoding: str | None) -> Generator[bytes, None, None]:
    """Convert text whose encoding is marked or given. Any other text passes as it is."""
    chunks = stream.chunks()
    first = next(chunks, b"")
    encoding = _marked_encoding(first) or encoding or _unmarked_utf16(first[:_SNIFFED])
    _refuse_other_files(stream.name, first[:_SNIFFED], may_be_binary=encoding is None)
    if encoding is None:
        yield from chain([first], chunks)
        return
    try:
        "".encode(encoding)
        decoder = codecs.getincrementaldecoder(encoding)(
            "surrogateescape" if _is_utf8(encoding) else "strict"
        )
    except (LookupError, ValueError):
        raise InputError(
            f"{option(encoding=encoding)}: no such encoding; try utf-8, cp1252 or utf-16"
        ) from None
    lines = 0
    try:
        for chunk in chain([first], chunks):
            text = decoder.decode(chunk)
            lines += text.count("\n")
            yield text.encode("utf-8", "surrogateescape")
        yield decoder.decode(b"", final=True).encode("utf-8", "surrogateescape")
    except UnicodeError as error:
        if isinstance(error, UnicodeDecodeError):
            lines += error.object[: error.start].count(b"\n")
        raise _not_in(encoding, f"{stream.name}, line {lines + 1}") from None


def text_blocks(
    stream: Stream, encoding: str | None, note: Notify, *, also_at: bytes = b"\n", longest: int = MAX_LINE
) -> Iterator[bytes]:
    """Valid UTF-8, in blocks that each end with a line end, or failing that with the byte `also_at`.

    Line ends stay as the file has them. A stretch of more than `longest` bytes without either is refused.
    """
    code_page = None
    seen_utf8 = False
    lines = 0
    for block in _whole_lines(utf8_chunks(stream, encoding), stream.name, also_at, longest):
        try:
            seen_utf8 |= not block.isascii() and bool(block.decode())
        except UnicodeDecodeError as error:
            place = f"{stream.name}, line {lines + len(block[: error.start + 1].splitlines())}"
            if encoding:
                raise _not_in(encoding, place) from None
            text, code_page, guess = decode_legacy(block, code_page, seen_utf8, place)
            if guess:
                note(f"{place}: {guess}")
            block = text.encode()
        lines += block.count(b"\n")
        yield block


def read_text(stream: Stream, encoding: str | None, note: Notify) -> str:
    return b"".join(text_blocks(stream, encoding, note)).decode()


def is_tar(start: bytes) -> bool:
    return start[257:263] in (b"ustar\0", b"ustar ") and b"\0" in start[:257]


def _whole_lines(chunks: Iterator[bytes], name: str, also_at: bytes, longest: int) -> Iterator[bytes]:
    held = bytearray()
    for chunk in chunks:
        end = chunk.rfind(b"\n") + 1 or chunk.rfind(b"\r", 0, -1) + 1 or chunk.rfind(also_at) + 1
        if end:
            yield b"".join((held, memoryview(chunk)[:end]))
            held.clear()
        held += chunk[end:]
        if len(held) > longest:
            raise InputError(f"{name}: a line is longer than the limit of {longest:,} bytes")
    if last := bytes(held).removesuffix(b"\x1a"):  # DOS programs end a file with Ctrl-Z.
        yield last + b"\n"


def _marked_encoding(start: bytes) -> str | None:
    return next((name for mark, name in _BYTE_ORDER_MARKS if start.startswith(mark)), None)


def _is_utf8(encoding: str) -> bool:
    return codecs.lookup(encoding).name.startswith("utf-8")


def _unmarked_utf16(start: bytes) -> str | None:
    """In UTF-16, every ASCII character, and so every line end, has a zero on the same side."""
    even, odd = start[::2].count(0), start[1::2].count(0)
    if max(even, odd) < max(2, len(start) // 16) or min(even, odd) * 8 > max(even, odd):
        return None
    encoding = "utf-16-be" if even > odd else "utf-16-le"
    return None if re.search("[\0-\x08]", start.decode(encoding, "replace")) else encoding


def _refuse_other_files(name: str, start: bytes, may_be_binary: bool) -> None:
    for magic, what in _NOT_TEXT:
        if start.startswith(magic):
            raise InputError(f"{name}: this is {what}")
    if is_tar(start):
        raise InputError(f"{name}: this is a tar archive; unpack it first")
    controls = len(start) - len(start.translate(None, _CONTROL))
    if may_be_binary and controls > 2 + len(start) // 16:
        raise NotText(f"{name}: this is binary data, not text")


def _not_in(encoding: str, place: str) -> InputError:
    return InputError(
        f"{place}: the text is not valid {encoding}; name its encoding with {option('encoding')}"
    )

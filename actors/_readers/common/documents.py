"""JSON documents, and names that come as Python strings."""

import json
from collections.abc import Iterable
from itertools import islice
from pathlib import Path
from typing import Any

from actors._errors import InputError
from actors._readers.common.bounds import whole_text
from actors._text.decoding import Notify
from actors._text.options import ReadOptions
from actors._text.packed import pack

_BATCH = 1 << 16


def load_json(path: Path, options: ReadOptions, note: Notify, **hooks: Any) -> Any:
    """The file's document. A file with one document a line gives the list of them."""
    text = whole_text(path, options.encoding, note)
    decoder = json.JSONDecoder(strict=False, **hooks)
    documents: list[Any] = []
    try:
        end = 0
        while (start := _next_document(text, end)) < len(text) or not documents:
            document, end = decoder.raw_decode(text, start)
            documents.append(document)
    except json.JSONDecodeError as error:
        cause = "is cut short" if error.pos == len(text) else f"is not valid ({error.msg})"
        line = error.lineno - (error.pos == len(text) > 0)
        raise InputError(f"{path}, line {line}: the JSON {cause}") from None
    except (RecursionError, ValueError):
        raise InputError(f"{path}: the JSON is nested too deeply, or holds too long a number") from None
    return documents[0] if len(documents) == 1 else documents


def _next_document(text: str, at: int) -> int:
    while at < len(text) and text[at].isspace():
        at += 1
    return at


def pack_checked(names: Iterable[str], source: object) -> bytes:
    rest = iter(names)
    try:
        return b"".join(iter(lambda: pack(islice(rest, _BATCH)), b""))
    except UnicodeEncodeError as error:
        raise InputError(f"{source}: the name {error.object!r:.80} is not valid Unicode") from None

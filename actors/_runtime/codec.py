"""Messages to ZeroMQ frames and back: msgpack in the first frame, and each large blob in one of its own.

Decoding checks every field against its annotation, so actor logic sees only well-typed messages.
"""

import math
import types
import typing
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any, NamedTuple

import msgpack

from actors._errors import ChainError, InputError
from actors._messages import TYPES, Blob, Message

PROTOCOL = 3
MAX_FRAME = 1 << 30
_MAX_FRAMES = 4
_LARGE_BLOB = 1 << 14

_Frames = Iterator[Blob]
_Reader = Callable[[Any, _Frames], Any]  # checks a value from the wire, and gives the field's
_Writer = Callable[[Any, list[Blob]], Any]

_pack = msgpack.Packer(unicode_errors="replace").pack


class Refused(ChainError):
    """The frames are no message of this protocol. `protocol` is the one that their sender can read."""

    def __init__(self, reason: str, protocol: int = PROTOCOL) -> None:
        super().__init__(reason)
        self.protocol = protocol


def encode(message: Message, protocol: int = PROTOCOL) -> list[Blob]:
    global _pack
    frames: list[Blob] = [b""]
    frames[0] = _pack((protocol, _write_message(message, frames)))
    if len(frames) > 1 or len(frames[0]) > _LARGE_BLOB:
        _pack = msgpack.Packer(unicode_errors="replace").pack  # A packer never gives its buffer back.
        if max(map(len, frames)) > MAX_FRAME:
            raise InputError(f"a message of {sum(map(len, frames)):,} bytes is too large for the chain")
    return frames


def decode(frames: list[Blob]) -> Message:
    if not 0 < len(frames) <= _MAX_FRAMES:
        raise Refused("a message has too many frames")
    try:
        protocol, *rest = msgpack.unpackb(frames[0])
        if protocol != PROTOCOL and type(protocol) is int:
            raise Refused(other_protocol(protocol), protocol)
        (body,) = rest
        remaining = iter(frames[1:])
        message = _read_message(body, remaining)
        if protocol != PROTOCOL or next(remaining, None) is not None:
            raise ValueError
    except (ValueError, TypeError, LookupError, StopIteration, RecursionError, msgpack.UnpackException):
        raise Refused("a message is malformed") from None
    return message


def other_protocol(theirs: int, us: str = "this side", them: str = "the other side") -> str:
    older = them if theirs < PROTOCOL else us
    return f"{us} speaks protocol {PROTOCOL} and {them} {theirs}; upgrade actors on {older}, and restart it"


def _write_message(message: Message, frames: list[Blob]) -> list[Any]:
    fields = [type(message).__name__, *message]
    for i, write in _writers(type(message)):
        if fields[i] is not None:
            fields[i] = write(fields[i], frames)
    return fields


def _write_blob(blob: Blob, frames: list[Blob]) -> Blob | int:
    if len(blob) < _LARGE_BLOB or len(frames) == _MAX_FRAMES:
        return blob
    frames.append(blob)
    return len(blob)


@cache
def _writers(cls: type) -> list[tuple[int, _Writer]]:
    """For the fields that msgpack cannot take as they are."""
    return [(i, write) for i, kind in enumerate(cls.__annotations__.values(), 1) if (write := _writer(kind))]


def _writer(kind: Any) -> _Writer | None:
    if kind == Blob:
        return _write_blob
    if _is_message(kind):
        return _write_message
    inner = typing.get_args(kind)
    if inner and (write := _writer(inner[0])):
        is_list = typing.get_origin(kind) is list
        return (lambda values, frames: [write(value, frames) for value in values]) if is_list else write
    return None


def _read_message(fields: Any, frames: _Frames) -> Message:
    if type(fields) is not list:
        raise ValueError
    cls = TYPES[fields.pop(0)]
    size, plain, counts, others = _schema(cls)
    if len(fields) != size:
        raise ValueError
    for i, kind in plain:
        if type(fields[i]) is not kind:
            raise ValueError
    for i in counts:
        if not 0 <= fields[i] < 2**63:
            raise ValueError
    for i, blank, read in others:
        if fields[i] != blank:
            fields[i] = read(fields[i], frames)
    return tuple.__new__(cls, fields)


class _Schema(NamedTuple):
    """Most fields are checked without a call, since every hop of a search decodes a message."""

    size: int
    plain: list[tuple[int, type]]  # the fields that must be of exactly one type
    counts: list[int]  # those of them that are whole numbers
    others: list[tuple[int, Any, _Reader]]  # each with a value that needs no reading, and its reader


@cache
def _schema(cls: type) -> _Schema:
    kinds = dict(enumerate(cls.__annotations__.values()))
    plain = {i: kind for i, kind in kinds.items() if kind in (str, bool, bytes, int)}
    others = [(i, _blank(kind), _reader(kind)) for i, kind in kinds.items() if i not in plain]
    return _Schema(len(kinds), list(plain.items()), [i for i in plain if plain[i] is int], others)


def _blank(kind: Any) -> Any:
    if typing.get_origin(kind) is list:
        return []
    return None if types.NoneType in typing.get_args(kind) else object()


def _reader(kind: Any) -> _Reader:
    if kind in _READERS:
        return _READERS[kind]
    if kind in (str, bool, bytes):
        return lambda value, _: value if type(value) is kind else _refuse()
    if _is_message(kind):
        return lambda value, frames: read if type(read := _read_message(value, frames)) is kind else _refuse()
    read_inner = _reader(typing.get_args(kind)[0])
    if typing.get_origin(kind) in (types.UnionType, typing.Union):  # with None
        return lambda value, frames: None if value is None else read_inner(value, frames)
    return lambda values, frames: (
        [read_inner(v, frames) for v in values] if type(values) is list else _refuse()
    )


def _read_blob(value: Any, frames: _Frames) -> Blob:
    if type(value) is bytes:
        return value
    return frame if len(frame := next(frames)) == value else _refuse()


def _read_counts(values: Any, _: _Frames) -> list[int]:
    fits = type(values) is list and {*map(type, values)} <= {int}
    return values if fits and (not values or 0 <= min(values) <= max(values) < 2**63) else _refuse()


def _is_message(kind: Any) -> bool:
    return kind == Message or (isinstance(kind, type) and issubclass(kind, tuple))


def _refuse() -> Any:
    raise ValueError


_READERS: dict[Any, _Reader] = {
    int: lambda value, _: value if type(value) is int and 0 <= value < 2**63 else _refuse(),
    float: lambda value, _: value if type(value) in (float, int) and math.isfinite(value) else _refuse(),
    list[int]: _read_counts,
    list[str]: lambda values, _: (
        values if type(values) is list and {*map(type, values)} <= {str} else _refuse()
    ),
    Blob: _read_blob,
    Message: _read_message,
}

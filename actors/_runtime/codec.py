"""Messages to ZeroMQ frames and back: a small msgpack header, then each array as a raw frame.

Decoding checks every field against its annotation, so actor logic sees only well-typed messages.
"""

import math
from collections.abc import Callable, Iterator
from functools import cache
from typing import Any

import msgpack

from actors import _messages
from actors._errors import ChainError, InputError
from actors._messages import Message

PROTOCOL = 1
MAX_FRAME = 1 << 30
MAX_HEADER = 1 << 22
_MAX_FRAMES = 4
_MAX_NESTING = 2

TYPES: dict[str, Any] = {
    name: cls for name, cls in vars(_messages).items() if isinstance(cls, type) and issubclass(cls, tuple)
}


class Refused(ChainError):
    """The frames are no message of this protocol."""


def encode(message: Message) -> list[bytes]:
    frames = [b""]
    frames[0] = _pack([PROTOCOL, _flatten(message, frames)])
    if len(frames[0]) > MAX_HEADER or max(map(len, frames)) > MAX_FRAME:
        raise InputError(f"a message of {sum(map(len, frames)):,} bytes is too large for the chain")
    return frames


def decode(frames: list[bytes]) -> Message:
    if not 0 < len(frames) <= _MAX_FRAMES or len(frames[0]) > MAX_HEADER:
        raise Refused("a message has too many frames, or too long a header")
    try:
        version, *rest = msgpack.unpackb(frames[0])
        if type(version) is int and version != PROTOCOL:
            raise Refused(
                f"one side speaks protocol {version} and the other {PROTOCOL}; install one release on both"
            )
        remaining = iter(frames[1:])
        (body,) = rest
        message = _rebuild(body, remaining, _MAX_NESTING)
        if version != PROTOCOL or next(remaining, None) is not None:
            raise ValueError
    except (ValueError, TypeError, KeyError, StopIteration, msgpack.UnpackException):
        raise Refused("a message is malformed") from None
    return message


def _pack(value: object) -> bytes:
    return msgpack.packb(value, unicode_errors="replace")


def _flatten(message: Message, frames: list[bytes]) -> list[Any]:
    fields: list[Any] = [type(message).__name__]
    for value in message:
        if isinstance(value, bytes | dict):
            frame = value if isinstance(value, bytes) else _pack(value)
            frames += [frame] if frame else []
            value = len(frame)
        elif isinstance(value, tuple):
            value = _flatten(value, frames)
        fields.append(value)
    return fields


def _rebuild(fields: Any, frames: Iterator[bytes], nesting: int) -> Message:
    if type(fields) is not list or not nesting:
        raise ValueError
    name, *values = fields
    checked = []
    for (kind, fits), value in zip(_schema(TYPES[name]), values, strict=True):
        if kind is tuple:
            value = _rebuild(value, frames, nesting - 1)
        elif kind is bytes or kind is dict:
            frame = next(frames) if value else b""
            if len(frame) != value:
                raise ValueError
            value = frame if kind is bytes else msgpack.unpackb(frame)
        if not fits(value):
            raise ValueError
        checked.append(value)
    return TYPES[name](*checked)


def _is_count(value: Any) -> bool:
    return type(value) is int and 0 <= value < 2**63


_CHECKS: dict[Any, Callable[[Any], bool]] = {
    int: _is_count,
    int | None: lambda value: value is None or _is_count(value),
    float: lambda value: type(value) in (float, int) and math.isfinite(value),
    bool: lambda value: type(value) is bool,
    str: lambda value: type(value) is str,
    list[int]: lambda value: type(value) is list and all(map(_is_count, value)),
    list[str]: lambda value: type(value) is list and all(type(item) is str for item in value),
    dict[str, Any]: lambda value: type(value) is dict,
    bytes: lambda _: True,
    tuple: lambda _: True,
}


@cache
def _schema(cls: type) -> list[tuple[Any, Callable[[Any], bool]]]:
    return [(getattr(kind, "__origin__", kind), _CHECKS[kind]) for kind in cls.__annotations__.values()]

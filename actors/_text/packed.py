"""Many names in one bytes object: each is UTF-8, and ends with 0xFF, a byte that UTF-8 never uses."""

from collections.abc import Iterable

TERMINATOR = 0xFF
TERMINATOR_BYTE = bytes([TERMINATOR])
TERMINATOR_TEXT = TERMINATOR_BYTE.decode("utf-8", "surrogateescape")


def pack(names: Iterable[str]) -> bytes:
    """Raises UnicodeEncodeError for a name that holds half a surrogate pair."""
    return TERMINATOR_BYTE.join([*map(str.encode, names), b""])


def unpack(packed: bytes) -> list[str]:
    """A terminator makes the decoder take its slow way, so a zero stands in for it where no name has one."""
    if 0 in packed:
        return packed.decode("utf-8", "surrogateescape").split(TERMINATOR_TEXT)[:-1]
    names = packed.replace(TERMINATOR_BYTE, b"\0").decode("utf-8", "surrogateescape").split("\0")
    names.pop()
    return names

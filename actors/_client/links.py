"""Lines to a coordinator, kept between questions: a new one costs a handshake, or a graph's opening."""

import atexit
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from actors._errors import ChainError, UnknownName
from actors._messages import CANCEL
from actors._runtime.connection import Connection
from actors._runtime.link import Link, SocketLink

_KEPT = 8
_idle: dict[tuple[int, object], list[Link]] = {}


@contextmanager
def borrowed(connection: Connection | None) -> Iterator[Link]:
    """A line for one question; to stages in this process if `connection` is None.

    A line that was left in mid-question is closed, so a late reply can never pass for the next answer.
    """
    idle = _idle.setdefault(
        (os.getpid(), connection and (connection.pid, connection.endpoints, connection.keys)), []
    )
    link = _reused(idle) or _new(connection)
    try:
        yield link
    except BaseException as error:
        link.send(CANCEL)
        if isinstance(error, UnknownName):  # That was the whole answer.
            idle.append(link)
        else:
            link.close()
        raise
    if len(idle) < _KEPT:
        idle.append(link)
    else:
        link.close()


def _reused(idle: list[Link]) -> Link | None:
    with suppress(IndexError):
        while link := idle.pop():
            with suppress(ChainError):  # Its coordinator has gone since.
                if link.receive(0) is None and link.receive(0) is None:
                    return link
            link.close()
    return None


def _new(connection: Connection | None) -> Link:
    if connection is not None:
        return SocketLink(connection)
    from actors._runtime.in_process import InProcessLink

    return InProcessLink()


@atexit.register
def close_all() -> None:
    for (pid, _), idle in _idle.items():
        while idle and pid == os.getpid():
            idle.pop().close()

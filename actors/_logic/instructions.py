"""What actor logic asks of whatever runs it."""

import enum
from collections.abc import Callable
from typing import NamedTuple

from actors._messages import Message


class Route(enum.Enum):
    PEER = enum.auto()  # coordinator to a client or a stage, by ROUTER
    INLET = enum.auto()  # coordinator to a stage, by PUSH
    EVERYONE = enum.auto()  # coordinator to all stages, by PUB
    COORDINATOR = enum.auto()  # stage to coordinator, by DEALER
    NEXT = enum.auto()  # stage to stage, by PUSH; the peer is its address


class Send(NamedTuple):
    route: Route
    message: Message
    peer: bytes = b""


class Background(NamedTuple):
    """Call `work` in a thread, and give the actor the message that it returns. It raises nothing."""

    work: Callable[[], Message]
    lasting: bool = False  # It may run for hours, so no short work may wait behind it.
    bulk: bool = False  # It is part of a batch, of which no more run at once than there are cores.


class Load(NamedTuple):
    """Open this graph, and give the actor a `Loaded` or an `Unusable`."""

    digest: str


class Log(NamedTuple):
    text: str


Instruction = Send | Background | Load | Log
Emit = Callable[[Instruction], None]

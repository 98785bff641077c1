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
    NEXT = enum.auto()  # stage to stage, by PUSH


class Send(NamedTuple):
    route: Route
    message: Message
    peer: bytes = b""


class Background(NamedTuple):
    """Call `work` off the actor's loop, then give the actor a `Result` for `task` with what it returns."""

    task: int
    work: Callable[[], Message]
    final: bool = True


class Load(NamedTuple):
    """Open this graph, and give the actor a `Loaded` or an `Unusable`."""

    digest: str


class Log(NamedTuple):
    text: str


Instruction = Send | Background | Load | Log

"""What clients, the coordinator and stages say to each other, whatever the question. See docs/protocol.md.

The annotations are the schema that the codec checks. `bytes` are packed names, text, or an array of
little-endian uint32 unless a comment says otherwise. Each question adds its own messages, in its own module.
"""

from typing import Any, NamedTuple, TypeVar

from actors._errors import ActorsError, AmbiguousName, Busy, ChainError, InputError, UnknownName
from actors._wording import local

Message = tuple[Any, ...]
Blob = bytes | memoryview  # may be large, and is passed on without a copy

TYPES: dict[str, Any] = {}

_Class = TypeVar("_Class", bound=type)


def message(cls: _Class) -> _Class:
    """Let a named tuple travel."""
    if TYPES.setdefault(cls.__name__, cls) is not cls:
        raise TypeError(f"two messages are called {cls.__name__}")
    return cls


# Between a client and the coordinator. The client numbers its requests, so one connection carries many.


@message
class Ask(NamedTuple):
    id: int
    graph: str  # a digest, a stored name, "" for the chain's own graph, or the `reference` of a Resolved
    request: Message


@message
class Tell(NamedTuple):
    """More for a request that is under way; or, to a stage, for a task."""

    id: int
    body: Message


@message
class Reply(NamedTuple):
    id: int
    body: Message
    final: bool


@message
class Resolved(NamedTuple):
    """The first reply to an Ask that names no digest."""

    digest: str
    reference: str  # for later calls: it follows a new import, but never comes to mean another graph


@message
class Signal(NamedTuple):
    """One of the words below."""

    word: str


LEAVE = Signal("leave")  # Not SHUTDOWN, which would stop the chain if the stage was already taken for dead.
PING, STATUS, SHUTDOWN, CANCEL, WRAP_UP = map(Signal, ["ping", "status", "shutdown", "cancel", "wrap_up"])


@message
class Progress(NamedTuple):
    label: str
    done: float
    total: float


@message
class Note(NamedTuple):
    text: str


@message
class Failure(NamedTuple):
    """Its fields are the same in every protocol, so that a peer of any release can read its refusal."""

    kind: str
    message: str
    suggestions: list[str]


@message
class StageStatus(NamedTuple):
    pid: int
    host: str
    load: float


@message
class HostStatus(NamedTuple):
    host: str
    workers: int
    pairs: int  # of batches, answered there
    share: float
    problems: list[str]


@message
class Status(NamedTuple):
    workers: list[StageStatus]
    hosts: list[HostStatus]
    jobs: int
    queries: int
    pid: int


@message
class Fetch(NamedTuple):
    digest: str
    offset: int


@message
class Piece(NamedTuple):
    digest: str
    offset: int
    total: int
    data: bytes


# Between the coordinator and a stage. Here a graph goes by its key, which also names any index.


def digest_in(key: str) -> str:
    return key.partition("+")[0]


@message
class Identity(NamedTuple):
    name: str
    release: str
    host: str
    pid: int
    supervisor: str  # the same for the stages that were started together, which make one host
    shares_memory: bool
    local_address: str
    address: str  # "" unless it listens on TCP
    threads: int


@message
class Unusable(NamedTuple):
    """Why a stage cannot open a graph."""

    digest: str
    message: str


@message
class Heartbeat(NamedTuple):
    identity: Identity
    epoch: int
    graphs: list[str]
    unusable: list[Unusable]
    reached: bool  # the coordinator's probes arrive
    unheard: int  # heartbeats since the last probe from the stage before it
    lost: bool  # a message of this epoch went missing
    load: float  # the share of one core that it used since its last heartbeat


@message
class Successor(NamedTuple):
    """The next stage of a ring."""

    ring_size: int  # 0 for a stage that has not joined
    address: str
    shares_memory: bool


@message
class Membership(NamedTuple):
    epoch: int
    ring: Successor  # among all stages
    host: Successor  # among those of its own host
    graphs: list[str]
    live: list[int]  # of the tasks below `next_task`, those that are still wanted
    next_task: int


@message
class Assign(NamedTuple):
    """A task for one stage."""

    task: int
    graph: str
    body: Message
    lasting: bool


@message
class Result(NamedTuple):
    task: int
    body: Message
    final: bool


@message
class Each(NamedTuple):
    """A result for each pair of a search, in order."""

    bodies: list[Message]


@message
class Overflow(NamedTuple):
    """A result: the pairs do not fit one state."""


@message
class Span(NamedTuple):
    """A result: one hop of a traced search."""

    level: int
    side: str
    pid: int
    size: int
    start: float
    end: float
    stopped: bool


SIDES = "forward", "backward"


@message
class Spans(NamedTuple):
    """A result: all that one stage did in a traced search of a generated graph."""

    spans: list[Span]


@message
class Stop(NamedTuple):
    """The "found" broadcast: this task is answered or cancelled."""

    task: int


# Along a ring.

FROM_COORDINATOR, ALONG_RING, ALONG_HOST = range(3)  # the links that lead to a stage


@message
class Constraints(NamedTuple):
    """What a path must keep to, from the flag to the search. A method claims a field by its name."""

    max_depth: int | None = None
    avoid: list[str] = []
    avoid_edges: list[str] = []  # the tail and the head of each
    # Before a search starts, `Resolve` turns those names into these vertices.
    avoided: bytes = b""  # ascending
    closed: bytes = b""

    @property
    def has_names(self) -> bool:
        return bool(self.avoid or self.avoid_edges)

    @property
    def given(self) -> dict[str, Any]:
        unset = self._field_defaults
        return {field: value for field, value in zip(unset, self, strict=True) if value != unset[field]}


UNCONSTRAINED = Constraints()


@message
class Search(NamedTuple):
    """What holds for every pair of a task. `ending` is the question's own, and makes the result."""

    ending: Message
    constraints: Constraints = UNCONSTRAINED
    wants: list[str] = []  # what else it needs of a method, in the words of `choose`
    bulk: bool = False  # part of a batch, which gives way to single queries
    whole: bool = False  # One thread of one stage runs it from start to end, and hands no level on.

    @property
    def needs(self) -> frozenset[str]:
        constraints = self.constraints
        return frozenset(self.wants if constraints == UNCONSTRAINED else [*self.wants, *constraints.given])

    @property
    def traced(self) -> bool:
        return "traced" in self.wants

    @property
    def one_ended(self) -> bool:
        return "one_ended" in self.wants


@message
class Start(NamedTuple):
    task: int
    epoch: int
    link: int  # which ring the task goes round
    graph: str
    search: Search
    names: Blob


@message
class Level(NamedTuple):
    task: int
    epoch: int
    link: int
    graph: str
    search: Search
    step: int  # hops so far
    seconds: float  # spent on them
    parts: list[int]  # of the graph, which must be built before they are searched
    unknown: bytes  # the names that the graph lacks
    state: bytes
    handle: list[int]  # where the state lies in shared memory, if it is not in `state`
    arriving: int | None  # the side whose next level follows in chunks


@message
class Chunk(NamedTuple):
    task: int
    epoch: int
    link: int
    step: int
    vertices: bytes
    last: bool


@message
class Probe(NamedTuple):
    epoch: int
    link: int
    sent: int  # messages on this link in this epoch


STAGE_FAULT = "stage"  # the kind of failure that another stage may be spared
_ERRORS: dict[str, Any] = {
    "ambiguous": AmbiguousName,
    "unknown": UnknownName,
    "input": InputError,
    "busy": Busy,
    "chain": ChainError,
}


def failure_of(error: BaseException) -> Failure:
    if isinstance(error, MemoryError):
        return Failure(STAGE_FAULT, "out of memory", [])
    if isinstance(error, OSError):
        return Failure(STAGE_FAULT, local(error, error.strerror or "input or output failed"), [])
    kind = next((kind for kind, cls in _ERRORS.items() if isinstance(error, cls)), "chain")
    if isinstance(error, ActorsError):
        return Failure(kind, error.text, getattr(error, "suggestions", []))
    return Failure(kind, f"a task failed: {local(repr(error), type(error).__name__)}", [])


def error_of(failure: Failure) -> ActorsError:
    cls = _ERRORS.get(failure.kind, ChainError)
    return cls(failure.message, failure.suggestions) if issubclass(cls, UnknownName) else cls(failure.message)

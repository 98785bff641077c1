"""Everything that clients, the coordinator and stages say to each other. docs/protocol.md specifies it.

The annotations are the schema that the codec checks. `bytes` are packed names, text, or an array of
little-endian uint32 unless a comment says otherwise, and a `tuple` is another message.
"""

from typing import Any, NamedTuple

from actors._errors import ActorsError, AmbiguousName, ChainError, InputError, UnknownName

Message = tuple[Any, ...]

# Questions, from a client. `graph` is a digest, a stored name, or "" for the chain's own graph.


class AskPath(NamedTuple):
    graph: str
    source: str
    target: str
    max_depth: int | None
    avoid: list[str]
    counted: bool
    every: bool
    trace: bool


class AskLevels(NamedTuple):
    graph: str
    source: str
    max_depth: int | None


class AskBatch(NamedTuple):
    graph: str
    max_depth: int | None
    json: bool


class AskSeparation(NamedTuple):
    graph: str
    sample: int | None
    seed: int


class AskFvs(NamedTuple):
    graph: str
    method: str
    seconds: float
    seed: int


class AskVerify(NamedTuple):
    graph: str
    names: bytes


class AskDefine(NamedTuple):
    graph: str
    word: str
    names: bytes


class AskInfo(NamedTuple):
    graph: str


Search = AskPath | AskLevels | AskBatch
Question = Search | AskSeparation | AskFvs | AskVerify | AskDefine | AskInfo

# The rest of a client's talk with the coordinator.

BATCH_WINDOW = 1 << 22  # a client sends no more pairs while over this many bytes of them are unanswered


class Pairs(NamedTuple):
    names: bytes
    last: bool


class Taken(NamedTuple):
    """The client has written this many more bytes of rows."""

    size: int


class Signal(NamedTuple):
    """One of the words below."""

    word: str


PING, STATUS, SHUTDOWN, CANCEL, WRAP_UP = map(Signal, ["ping", "status", "shutdown", "cancel", "wrap_up"])


class Answer(NamedTuple):
    value: dict[str, Any]


class Ready(NamedTuple):
    """A batch may send its pairs."""

    digest: str


class Rows(NamedTuple):
    text: bytes
    consumed: int  # the bytes of `Pairs.names` that these rows answer


class Progress(NamedTuple):
    label: str
    done: float
    total: float


class Note(NamedTuple):
    text: str


class Failure(NamedTuple):
    kind: str
    message: str
    suggestions: list[str]


class Fetch(NamedTuple):
    digest: str
    offset: int


class Piece(NamedTuple):
    digest: str
    offset: int
    total: int
    data: bytes


# Between the coordinator and a stage.


class Identity(NamedTuple):
    name: str
    release: str
    host: str
    pid: int
    family: str  # the same for the stages of one supervisor
    shares_memory: bool
    local_address: str
    address: str  # "" unless it listens on TCP
    threads: int


class Beat(NamedTuple):
    identity: tuple
    epoch: int
    graphs: list[str]
    reached: bool  # the coordinator's knocks arrive
    unheard: int  # heartbeats since the stage before it last knocked
    lost: bool  # a message of this epoch went missing
    load: float  # the share of one core that it used since its last heartbeat


class Roster(NamedTuple):
    epoch: int
    size: int  # of the ring; 0 for a stage that is not in it
    next_address: str
    shares_memory: bool
    graphs: list[str]
    live: list[int]  # of the tasks below `horizon`, those that are still wanted
    horizon: int


class Unusable(NamedTuple):
    digest: str
    message: str


class Order(NamedTuple):
    task: int
    graph: str
    body: tuple


class Result(NamedTuple):
    task: int
    body: tuple
    final: bool


class Stop(NamedTuple):
    """The "found" broadcast: this task is answered or cancelled."""

    task: int


# Along the ring.


class Start(NamedTuple):
    task: int
    epoch: int
    question: tuple
    names: bytes


class Level(NamedTuple):
    task: int
    epoch: int
    question: tuple
    step: int  # hops so far
    seconds: float  # spent on them
    state: bytes
    handle: list[int]  # where the state lies in shared memory, if it is not in `state`
    strays: bytes  # a batch's unknown names
    arriving: int | None  # the side whose next level follows in chunks


class Chunk(NamedTuple):
    task: int
    epoch: int
    step: int
    vertices: bytes
    last: bool


class Knock(NamedTuple):
    epoch: int
    from_ring: bool
    sent: int  # messages on this link in this epoch


# Bodies of orders and results.


class Span(NamedTuple):
    level: int
    side: str
    pid: int
    size: int
    start: float
    end: float
    stopped: bool


class Written(NamedTuple):
    """A batch task's rows, and what they took. No `text` means that the task was too large."""

    text: bytes
    cells: int
    steps: int
    seconds: float


class Vertices(NamedTuple):
    """The sources of a separation, or the greedy method's candidates and what falls before any pick."""

    vertex_count: int
    chosen: bytes
    fallen: bytes


SWEEP_SOURCES = 256


class Sweep(NamedTuple):
    sources: bytes


class Counts(NamedTuple):
    pairs: bytes  # int64


class Cascade(NamedTuple):
    bucket: int
    buckets: int
    vertices: bytes
    turns: bytes
    roam: bool


class Falls(NamedTuple):
    vertices: bytes
    turns: bytes


class Solve(NamedTuple):
    method: str
    lane: int
    lanes: int
    seed: int
    seconds: float


class Improved(NamedTuple):
    has_set: bool
    vertices: bytes
    lower_bound: int


class Vouch(NamedTuple):
    vertices: bytes


_ERRORS: dict[str, Any] = {
    "ambiguous": AmbiguousName,
    "unknown": UnknownName,
    "input": InputError,
    "chain": ChainError,
}


def failure_of(error: BaseException) -> Failure:
    kind = next((kind for kind, cls in _ERRORS.items() if isinstance(error, cls)), "chain")
    if isinstance(error, ActorsError):
        return Failure(kind, str(error), getattr(error, "suggestions", []))
    return Failure(
        kind, "out of memory" if isinstance(error, MemoryError) else f"a task failed: {error!r}", []
    )


def error_of(failure: Failure) -> ActorsError:
    cls = _ERRORS.get(failure.kind, ChainError)
    return cls(failure.message, failure.suggestions) if issubclass(cls, UnknownName) else cls(failure.message)

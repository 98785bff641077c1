"""The coordinator: it hears clients and stages, and keeps the ring, the jobs and their graphs in step."""

from collections import Counter
from dataclasses import dataclass, field

from actors._errors import Busy, ChainError, InputError
from actors._logic.dispatch import STRIKES, STRUCK_OUT, Dispatcher
from actors._logic.instructions import Emit, Instruction, Log, Route, Send
from actors._logic.job import JOBS, Job
from actors._logic.ring import LINK_PATIENCE, PATIENCE, Member, Ring
from actors._messages import (
    CANCEL,
    FROM_COORDINATOR,
    PING,
    WRAP_UP,
    Ask,
    Heartbeat,
    Membership,
    Message,
    Note,
    Probe,
    Reply,
    Result,
    StageStatus,
    Status,
    Tell,
    digest_in,
    failure_of,
)
from actors._version import VERSION
from actors._wording import option

MOST_JOBS = 16_384
_IDLE_GRAPHS = 4  # kept open in the stages, in case they are asked about again
_WAIT_FOR_WORKERS = 6 * PATIENCE  # heartbeats
_PING_EVERY = 60  # heartbeats, once a client has been silent that long
_ABANDONED = 24 * 60 * 60  # heartbeats


@dataclass(eq=False, slots=True)
class _Client:
    jobs: dict[int, Job] = field(default_factory=dict)
    silence: int = 0  # heartbeats since it spoke


class Coordinator:
    """Requests reach it with their graph as a key. `now` only stamps traces and times solvers."""

    def __init__(self, supervisor: str, in_process: bool = False) -> None:
        self._outbox: list[Instruction] = []
        self.emit: Emit = self._outbox.append
        self.ring = Ring(supervisor)
        self.dispatcher = Dispatcher(self.ring, self.emit)
        self.clients: dict[bytes, _Client] = {}  # those with a job
        # Least recently asked about first, each with the number of stages that died opening it.
        self.graphs: dict[str, int] = {}
        self.answered = 0  # path queries
        self.in_process = in_process
        self._jobs_on: Counter[str] = Counter()  # by graph
        self._unbegun: dict[str, dict[Job, None]] = {}  # by graph, in order
        self._unstaffed = 0  # heartbeats for which jobs have waited on an empty ring

    @property
    def workers(self) -> int:
        return 0 if self.in_process else len(self.ring.order)

    def handle(self, peer: bytes, message: Message, now: float) -> list[Instruction]:
        if isinstance(message, Heartbeat):
            self._hear(peer, message)
        elif peer not in self.ring.members:
            self._from_client(peer, message)
        elif isinstance(message, Result):
            self.dispatcher.on_result(message, now)
        elif isinstance(message, Note):
            self._tell_clients(message)
        return self._settle(now)

    def preload(self, digest: str, now: float) -> list[Instruction]:
        self._want(digest)
        return self._settle(now)

    def gone(self, peer: bytes, now: float, died: bool = True) -> list[Instruction]:
        """The connection of a client or a stage has closed."""
        if member := self.ring.members.get(peer):
            self._drop(member, "has died" if died else "has left", died)
        elif client := self.clients.get(peer):
            for job in list(client.jobs.values()):
                self.close(job)
        return self._settle(now)

    def tick(self, now: float) -> list[Instruction]:
        """One heartbeat. Time-outs count these, not seconds, so a paused coordinator blames nobody."""
        for member in self.ring.tick(list(self.graphs)):
            self._drop(member, "does not answer", died=True)
        if broken := self.ring.suspend_broken_link():
            self._warn(*broken)
            self.dispatcher.recall_from(broken[0], died=False)
        if not self._reform():
            self._brief_all()
        for member in self.ring.members.values():
            self._probe(member)
            if member.age == LINK_PATIENCE and not member.beat.reached:
                self._warn(member, f"the coordinator cannot reach a stage at {member.identity.address}")
        self.dispatcher.tick()
        self._watch_clients()
        for job in self._jobs():
            if job.begun:
                job.guarded(job.on_tick, now)
        return self._settle(now)

    def status(self, pid: int) -> Status:
        confirmed = [member for member in self.ring.order if member.beat.epoch == self.ring.epoch]
        workers = [StageStatus(m.identity.pid, m.identity.host, m.beat.load) for m in confirmed]
        return Status(workers, self.ring.host_statuses(), self._jobs_on.total(), self.answered, pid)

    def close(self, job: Job) -> None:
        job.done = True
        for task in list(job.tasks):
            self.dispatcher.drop(task)
        if not job.begun:
            del self._unbegun[job.graph][job]
        del (jobs := self.clients[job.client].jobs)[job.id]
        if not jobs:
            del self.clients[job.client]
        self._jobs_on[job.graph] -= 1
        if not self._jobs_on[job.graph]:
            del self._jobs_on[job.graph]

    def _jobs(self) -> list[Job]:
        return [job for client in self.clients.values() for job in client.jobs.values()]

    def _from_client(self, peer: bytes, message: Message) -> None:
        if client := self.clients.get(peer):
            client.silence = 0
        if isinstance(message, Ask):
            self._open(peer, message)
        elif isinstance(message, Tell):
            if job := client and client.jobs.get(message.id):
                self._tell(job, message.body)
        elif message == PING:
            self._send(peer, PING)
        elif not isinstance(message, Result | Note):  # else: from a stage that was given up
            self._send(peer, failure_of(ChainError(f"a {type(message).__name__} is not a question")))

    def _open(self, peer: bytes, ask: Ask) -> None:
        job_class, client = JOBS.get(type(ask.request)), self.clients.get(peer) or _Client()
        if job_class is None or ask.id in client.jobs:
            refusal = ChainError(f"a {type(ask.request).__name__} is not a new question")
        elif self._jobs_on.total() >= MOST_JOBS:
            refusal = Busy(f"the chain is busy with {MOST_JOBS:,} questions; try again soon")
        else:
            self.clients[peer] = client
            client.jobs[ask.id] = job = job_class(self, peer, ask.id, ask.graph, ask.request)
            self._jobs_on[ask.graph] += 1
            self._unbegun.setdefault(ask.graph, {})[job] = None
            return self._want(ask.graph)
        self._send(peer, Reply(ask.id, failure_of(refusal), True))

    def _tell(self, job: Job, body: Message) -> None:
        job.hurried |= body == WRAP_UP
        if body == CANCEL:
            self.close(job)
        elif job.begun:
            job.guarded(job.on_client, body)

    def _watch_clients(self) -> None:
        """Sending to a client is how its departure shows, so a quiet one is pinged, ever more rarely."""
        for peer, client in list(self.clients.items()):
            client.silence += 1
            if client.silence > _ABANDONED:
                silent = ChainError("the question was dropped, since its client fell silent")
                self._fail(list(client.jobs.values()), silent)
            elif client.silence < _PING_EVERY or client.silence % _PING_EVERY == 0:
                self._send(peer, PING)
        self._unstaffed = 0 if self.ring.order or not self.clients else self._unstaffed + 1
        if self._unstaffed == 2:
            self._tell_clients(Note("The chain has no workers at the moment; waiting for one."))
        elif self._unstaffed > _WAIT_FOR_WORKERS:
            self._fail(self._jobs(), ChainError("the chain has no workers; add some with `actors worker`"))

    def _hear(self, peer: bytes, beat: Heartbeat) -> None:
        identity = beat.identity
        if identity.release != VERSION:
            mismatch = f"the coordinator runs actors {VERSION} and this worker {identity.release}"
            return self._send(peer, failure_of(ChainError(f"{mismatch}; upgrade the older one")))
        if (member := self.ring.members.get(peer)) is None:
            for former in [m for m in self.ring.members.values() if m.identity.name == identity.name]:
                self._drop(former, "has connected again", died=False)
            member = self.ring.admit(peer, beat)
            self.emit(Log(f"stage {identity.pid} on {identity.host} has arrived"))
            self._brief(member)
            self._probe(member)
        for bad in set(beat.unusable) - set(member.beat.unusable):
            self.emit(Log(f"stage {identity.pid} on {identity.host} cannot open a graph: {bad.message}"))
        self.graphs |= {digest: 0 for digest in beat.graphs if digest in self.graphs}
        joined = member.joined
        self.ring.hear(member, beat, list(self._jobs_on))
        if member.joined != joined or beat.lost:
            self._reform()
        for digest in [bad.digest for bad in beat.unusable if bad.digest in self.graphs]:
            if reason := self.ring.why_nobody_opens(digest):
                self._give_up(digest, InputError(reason))

    def _drop(self, member: Member, why: str, died: bool) -> None:
        self.emit(Log(f"stage {member.identity.pid} on {member.identity.host} {why}"))
        del self.ring.members[member.peer]
        self.dispatcher.recall_from(member, died)
        for digest in [digest for digest in self.graphs if died and not member.has_tried(digest)]:
            if not any(digest in other.beat.graphs for other in self.ring.members.values()):
                self.graphs[digest] += 1
            if self.graphs[digest] >= STRIKES and member.joined:
                self._give_up(digest, ChainError(STRUCK_OUT.format("opened this graph")))
        self._reform()

    def _give_up(self, digest: str, error: InputError | ChainError) -> None:
        del self.graphs[digest]
        self.emit(Log(error.text))
        self._fail([job for job in self._jobs() if job.graph == digest], error)
        self._brief_all()

    def _fail(self, jobs: list[Job], error: Exception) -> None:
        for job in jobs:
            job.finish(failure_of(error))

    def _want(self, key: str) -> None:
        """A new key takes the place of the same graph's earlier ones, which had another index or none."""
        known = key in self.graphs
        self.graphs[key] = self.graphs.pop(key, 0)
        if not known:
            idle = [other for other in self.graphs if other not in self._jobs_on]
            outdated = [other for other in idle if other != key and digest_in(other) == digest_in(key)]
            for other in {*idle[:-_IDLE_GRAPHS], *outdated}:
                del self.graphs[other]
            self._brief_all()

    def _settle(self, now: float) -> list[Instruction]:
        for digest, jobs in list(self._unbegun.items()):
            if not jobs or self.ring.hosts_for(digest):
                for job in self._unbegun.pop(digest):
                    job.begun = True
                    job.guarded(job.begin)
        self.dispatcher.issue(now)
        instructions = self._outbox.copy()
        self._outbox.clear()
        return instructions

    def _reform(self) -> bool:
        if changed := self.ring.reform():
            self.dispatcher.recall_searches()
            self._brief_all()
        return changed

    def _brief_all(self) -> None:
        for member in self.ring.members.values():
            self._brief(member)

    def _brief(self, member: Member) -> None:
        tasks = list(self.dispatcher.flying), self.dispatcher.next_id
        self._send(
            member.peer, Membership(self.ring.epoch, *self.ring.successors(member), list(self.graphs), *tasks)
        )

    def _probe(self, member: Member) -> None:
        self.emit(Send(Route.INLET, Probe(self.ring.epoch, FROM_COORDINATOR, member.pushed), member.peer))

    def _warn(self, member: Member, problem: str) -> None:
        text = f"{problem}; check firewalls, {option('listen')} and {option('advertise')}"
        self.emit(Log(text))
        self._send(member.peer, Note(text))

    def _tell_clients(self, note: Note) -> None:
        for peer in self.clients:
            self._send(peer, note)

    def _send(self, peer: bytes, message: Message) -> None:
        self.emit(Send(Route.PEER, message, peer))

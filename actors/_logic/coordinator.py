"""The coordinator: it hears clients and stages, and keeps the ring, the jobs and their graphs in step."""

from typing import Any

from actors._errors import ChainError, InputError
from actors._logic.dispatch import STRIKES, Dispatcher
from actors._logic.instructions import Instruction, Log, Route, Send
from actors._logic.jobs.arbiter import GreedyJob
from actors._logic.jobs.batch import BatchJob
from actors._logic.jobs.job import Job
from actors._logic.jobs.path import PathJob
from actors._logic.jobs.separation import SeparationJob
from actors._logic.jobs.solve import SolveJob
from actors._logic.ring import LINK_PATIENCE, PATIENCE, Member, Ring
from actors._messages import (
    CANCEL,
    PING,
    WRAP_UP,
    AskBatch,
    AskFvs,
    AskPath,
    AskSeparation,
    Beat,
    Failure,
    Identity,
    Knock,
    Message,
    Note,
    Pairs,
    Question,
    Result,
    Roster,
    Taken,
    Unusable,
    failure_of,
)
from actors._version import VERSION

MOST_JOBS = 1024
_IDLE_GRAPHS = 4  # kept open in the stages, in case they are asked about again
_WAIT_FOR_WORKERS = 6 * PATIENCE  # heartbeats
_PROBE_EVERY = 60  # heartbeats, once a client has been silent that long
_ABANDONED = 24 * 60 * 60  # heartbeats
_STRUCK_OUT = f"a stage died {STRIKES} times while it {{}}, perhaps out of memory; see `actors logs`"


class Coordinator:
    """Questions reach it with their graph as a digest. `now` only stamps traces and times solvers."""

    def __init__(self, family: str) -> None:
        self._outbox: list[Instruction] = []
        self.ring = Ring(family)
        self.jobs: dict[bytes, Job] = {}  # by client, least recently served first
        # Least recently asked about first, each with the number of stages that died opening it.
        self.graphs: dict[str, int] = {}
        self.answered = 0
        self._dispatcher = Dispatcher(self.ring, self._emit)

    def handle(self, peer: bytes, message: Message, now: float) -> list[Instruction]:
        if isinstance(message, Beat):
            self._hear(peer, message)
        elif peer in self.ring.members:
            self._from_stage(message, now)
        elif not isinstance(message, Result | Unusable | Note):  # else: from a stage that was given up
            self._from_client(peer, message)
        return self._settle(now)

    def preload(self, digest: str, now: float) -> list[Instruction]:
        self._want(digest)
        return self._settle(now)

    def gone(self, peer: bytes, now: float, died: bool = True) -> list[Instruction]:
        """The connection of a client or a stage has closed."""
        if member := self.ring.members.get(peer):
            self._drop(member, "has died" if died else "has left", died)
        elif job := self.jobs.get(peer):
            job.done = True
        return self._settle(now)

    def tick(self, now: float) -> list[Instruction]:
        """One heartbeat. Time-outs count these, not seconds, so a paused coordinator blames nobody."""
        for member in self.ring.tick():
            self._drop(member, "does not answer", died=True)
        if not self._reform() and (broken := self.ring.bench_broken_link()):
            self._warn(*broken)
            self._dispatcher.recall_from(broken[0], died=False)
        for member in self.ring.members.values():
            self._brief(member)
            self._knock(member)
            if member.age == LINK_PATIENCE and not member.beat.reached:
                self._warn(member, f"the coordinator cannot reach a stage at {member.identity.address}")
        for job in self.jobs.values():
            self._watch(job)
            job.on_tick(now)
        return self._settle(now)

    def status(self) -> dict[str, Any]:
        workers = [
            {"pid": m.identity.pid, "host": m.identity.host, "load": m.beat.load}
            for m in self.ring.order
            if m.beat.epoch == self.ring.epoch
        ]
        return {"workers": workers, "jobs": len(self.jobs), "queries": self.answered}

    def _from_client(self, peer: bytes, message: Message) -> None:
        job = self.jobs.get(peer)
        if job:
            job.silence = 0
        if message == PING:
            self._reply(peer, PING)
        elif job and message == CANCEL:
            job.done = True
        elif job:
            self._guarded(job, job.on_client, message)
        elif isinstance(message, Question):
            self._open(peer, message)
        elif not (isinstance(message, Taken | Pairs) or message in (CANCEL, WRAP_UP)):
            self._reply(peer, failure_of(ChainError(f"a {type(message).__name__} is not a question")))

    def _open(self, peer: bytes, question: Question) -> None:
        if len(self.jobs) >= MOST_JOBS:
            return self._reply(peer, failure_of(ChainError(f"the chain is busy with {MOST_JOBS} questions")))
        self.jobs[peer] = job = _job_class(question)(peer, question.graph, self.ring, self._emit)
        job.begin(question)
        self._want(question.graph)

    def _watch(self, job: Job) -> None:
        """Sending to a client is how its departure shows, so a quiet one is pinged, ever more rarely."""
        job.silence += 1
        if job.silence > _ABANDONED:
            job.finish(failure_of(ChainError("the question was dropped, since its client fell silent")))
        elif job.silence < _PROBE_EVERY or job.silence % _PROBE_EVERY == 0:
            job.reply(PING)
        job.unstaffed = 0 if self.ring.order else job.unstaffed + 1
        if job.unstaffed == 2:
            job.reply(Note("The chain has no workers at the moment; waiting for one."))
        elif job.unstaffed > _WAIT_FOR_WORKERS:
            job.finish(failure_of(ChainError("the chain has no workers; add some with `actors worker`")))

    def _from_stage(self, message: Message, now: float) -> None:
        if isinstance(message, Result) and (task := self._dispatcher.flying.get(message.task)):
            if message.final:
                self._dispatcher.land(task)
            if isinstance(message.body, Failure):
                task.job.finish(message.body)
            else:
                self._guarded(task.job, task.job.on_result, task, message.body, message.final, now)
        elif isinstance(message, Unusable) and message.digest in self.graphs:
            self._give_up(message.digest, InputError(message.message))
        elif isinstance(message, Note):
            for job in self.jobs.values():
                job.reply(message)

    def _hear(self, peer: bytes, beat: Beat) -> None:
        identity = beat.identity
        if not isinstance(identity, Identity):
            return
        if identity.release != VERSION:
            mismatch = f"the coordinator runs actors {VERSION} and this worker {identity.release}"
            return self._reply(peer, failure_of(ChainError(f"{mismatch}; install one release on both")))
        if peer not in self.ring.members:
            for former in [m for m in self.ring.members.values() if m.identity.name == identity.name]:
                self._drop(former, "has connected again", died=False)
            self.ring.members[peer] = Member(peer, identity, beat)
            self._emit(Log(f"stage {identity.pid} on {identity.host} has arrived"))
            self._brief(self.ring.members[peer])
            self._knock(self.ring.members[peer])
        self.graphs |= {digest: 0 for digest in beat.graphs if digest in self.graphs}
        self.ring.hear(self.ring.members[peer], beat, {job.graph for job in self.jobs.values()})

    def _drop(self, member: Member, why: str, died: bool) -> None:
        self._emit(Log(f"stage {member.identity.pid} on {member.identity.host} {why}"))
        del self.ring.members[member.peer]
        for job in self._dispatcher.recall_from(member, died):
            job.finish(failure_of(ChainError(_STRUCK_OUT.format("worked on this question"))))
        for digest in self.graphs.keys() - member.beat.graphs if died else ():
            self.graphs[digest] += 1
            if self.graphs[digest] >= STRIKES and member.joined:
                self._give_up(digest, ChainError(_STRUCK_OUT.format("opened this graph")))

    def _give_up(self, digest: str, error: Exception) -> None:
        del self.graphs[digest]
        self._emit(Log(str(error)))
        for job in self.jobs.values():
            if job.graph == digest:
                job.finish(failure_of(error))
        self._brief_all()

    def _want(self, digest: str) -> None:
        known = digest in self.graphs
        self.graphs[digest] = self.graphs.pop(digest, 0)
        if not known:
            in_use = {job.graph for job in self.jobs.values()}
            for idle in [other for other in self.graphs if other not in in_use][:-_IDLE_GRAPHS]:
                del self.graphs[idle]
            self._brief_all()

    def _guarded(self, job: Job, step: Any, *arguments: Any) -> None:
        """A message that makes no sense fails its own job, and nothing else."""
        try:
            step(*arguments)
        except Exception as error:
            job.finish(failure_of(error))

    def _settle(self, now: float) -> list[Instruction]:
        for peer, job in list(self.jobs.items()):
            self.answered += job.answered
            job.answered = 0
            while job.unwanted:
                self._dispatcher.stop(job.unwanted.pop())
            if job.done:
                self._dispatcher.stop_job(job)
                del self.jobs[peer]
        self._reform()
        for job in self._dispatcher.issue(self.jobs.values(), now):
            self.jobs[job.client] = self.jobs.pop(job.client)
        instructions, self._outbox = self._outbox, []
        return instructions

    def _reform(self) -> bool:
        if changed := self.ring.reform():
            self._dispatcher.recall_searches()
            self._brief_all()
        return changed

    def _brief_all(self) -> None:
        for member in self.ring.members.values():
            self._brief(member)

    def _brief(self, member: Member) -> None:
        size, address, shares = 0, "", False
        if member in self.ring.order:
            own, following = member.identity, self.ring.after(member)
            size, address = len(self.ring.order), self.ring.address_of(following, own.family)
            shares = own.family == following.identity.family and own.shares_memory
        tasks = list(self._dispatcher.flying), self._dispatcher.horizon
        self._reply(member.peer, Roster(self.ring.epoch, size, address, shares, list(self.graphs), *tasks))

    def _knock(self, member: Member) -> None:
        self._emit(Send(Route.INLET, Knock(self.ring.epoch, False, member.pushed), member.peer))

    def _warn(self, member: Member, problem: str) -> None:
        text = f"{problem}; check firewalls, --listen and --advertise"
        self._emit(Log(text))
        self._reply(member.peer, Note(text))

    def _reply(self, peer: bytes, message: Message) -> None:
        self._emit(Send(Route.PEER, message, peer))

    def _emit(self, instruction: Instruction) -> None:
        self._outbox.append(instruction)


def _job_class(question: Question) -> type[Job]:
    if isinstance(question, AskFvs) and question.method == "greedy":
        return GreedyJob
    classes = {AskPath: PathJob, AskBatch: BatchJob, AskSeparation: SeparationJob, AskFvs: SolveJob}
    return classes.get(type(question), Job)

"""Tasks on their way: issued in the order of their coming, and issued again if their stage is lost.

An id is used for one attempt only, and a result counts only while its id is in flight. So a task may run
twice, but it is answered once.
"""

import itertools
from collections import deque

from actors._errors import ChainError
from actors._logic.instructions import Emit, Route, Send
from actors._logic.placement import Placement, bulk_window
from actors._logic.ring import RETRY_AFTER, Member, Ring
from actors._logic.task import Kind, Task
from actors._messages import (
    ALONG_HOST,
    ALONG_RING,
    STAGE_FAULT,
    Assign,
    Each,
    Failure,
    Message,
    Note,
    Overflow,
    Progress,
    Result,
    Search,
    Start,
    Stop,
    failure_of,
)

STRIKES = 3
STRUCK_OUT = f"a stage died {STRIKES} times while it {{}}, perhaps out of memory; see `actors logs`"
_MOST_TOGETHER = 128  # single queries in one state


class Dispatcher:
    def __init__(self, ring: Ring, emit: Emit) -> None:
        self._ring, self._emit = ring, emit
        self._placement = Placement(ring)
        self._waiting: dict[tuple[Kind, str], deque[Task]] = {}  # by kind and graph
        self._suspects: list[Task] = []  # one strike from the end, waiting or in flight
        self.flying: dict[int, list[Task]] = {}  # the tasks of each attempt: one, unless they share a state
        self.next_id = 1
        self._serials = itertools.count()

    def add(self, task: Task) -> None:
        task.serial = next(self._serials)
        task.job.tasks[task] = None
        self._waiting.setdefault((task.kind, task.job.graph), deque()).append(task)

    def drop(self, task: Task) -> None:
        task.dropped = True
        task.job.tasks.pop(task, None)
        if task.member is not None and all(other.dropped for other in self.flying[task.id]):
            self._stop(task.id)

    def move(self, task: Task) -> None:
        """Give a task in flight to another host, and its host fewer."""
        if task.member is not None:
            task.shunned = host = task.member.host
            host.penalty = (host.penalty + bulk_window(host) + 1) // 2
            self._put_back(self._stop(task.id))

    def issue(self, now: float) -> None:
        """Send the oldest task that has a place, while there is one."""
        if self._suspects and self._try_suspect(now):
            return
        queues = list(self._waiting.values())
        while queues := [queue for queue in queues if _has_head(queue)]:
            queue = min(queues, key=lambda queue: queue[0].serial)
            if member := self._placement.choose(queue[0]):
                self._send(_taken_together(queue), member, now)
            elif queue[0].kind is Kind.LASTING and (resting := self._resting()):
                self.drop(resting)
            else:
                queues = [other for other in queues if other is not queue]

    def on_result(self, result: Result, now: float) -> None:
        if (tasks := self.flying.get(result.task)) is None:
            return
        body, member = result.body, tasks[0].member
        assert member is not None
        if (
            isinstance(body, Failure | Overflow) and len(tasks) > 1
        ):  # Whose fault it is shows when each runs alone.
            for task in tasks:
                task.alone = True
            return self._put_back(self._stop(result.task))
        if isinstance(body, Failure) and body.kind == STAGE_FAULT:
            self.move(tasks[0])
            where = f"a stage on {member.identity.host} failed"
            return self._strike(tasks, ChainError(f"{where}: {body.message}"))
        if result.final:
            self._land(result.task)
            member.host.penalty = max(0, member.host.penalty - (tasks[0].kind is Kind.BULK))
        bodies = body.bodies if isinstance(body, Each) else [body]
        for task, body in zip(tasks, bodies, strict=True):
            if not task.dropped:
                self._deliver(task, body, result.final, member, now)
        if result.final and tasks[0].kind is Kind.SEARCH:
            self.announce_found(result.task)

    def announce_found(self, id: int) -> None:
        self._emit(Send(Route.EVERYONE, Stop(id)))

    def tick(self) -> None:
        """A task that has run for long is cleared of its strikes: they were not its doing."""
        for task in itertools.chain.from_iterable(self.flying.values()):
            task.age += 1
            task.strikes *= task.age < RETRY_AFTER
        waiting = {
            key: deque(task for task in queue if not task.dropped) for key, queue in self._waiting.items()
        }
        self._waiting = {key: queue for key, queue in waiting.items() if queue}

    def recall_searches(self) -> None:
        for id in [id for id, tasks in self.flying.items() if tasks[0].on_a_ring][::-1]:
            self._put_back(self._land(id))

    def recall_from(self, member: Member, died: bool) -> None:
        """Take back all that `member` may have held."""
        lost = []
        for id in [id for id, tasks in self.flying.items() if self._may_hold(member, tasks[0])][::-1]:
            lost += (tasks := self._land(id))
            self._put_back(tasks)
        if died:
            on_trial = [task for task in lost if task in self._suspects]
            self._strike(on_trial or lost, ChainError(STRUCK_OUT.format("worked on this question")))

    def _resting(self) -> Task | None:
        return next((tasks[0] for tasks in self.flying.values() if tasks[0].resting), None)

    def _may_hold(self, member: Member, task: Task) -> bool:
        if not task.on_a_ring or member not in self._ring.order:
            return task.member is member
        return task.kind is Kind.SEARCH or (task.member is not None and task.member.host is member.host)

    def _deliver(self, task: Task, body: Message, final: bool, member: Member, now: float) -> None:
        job = task.job
        if final:
            task.dropped, task.answered_by = True, member.host
            job.tasks.pop(task, None)
        if isinstance(body, Failure):
            job.finish(body)
        elif isinstance(body, Note | Progress):
            job.reply(body)
        else:
            job.guarded(job.on_result, task, body, final, now)

    def _strike(self, tasks: list[Task], error: ChainError) -> None:
        for task in tasks:
            task.strikes += 1
            task.alone = True
            if task.strikes >= STRIKES:
                self.drop(task)
                task.job.guarded(task.job.on_struck_out, task, failure_of(error))
            elif task.strikes == STRIKES - 1 and task.kind is not Kind.LASTING:
                self._suspects.append(task)

    def _try_suspect(self, now: float) -> bool:
        """A task with one strike left goes alone, so that a third death is surely its own doing."""
        self._suspects = [task for task in self._suspects if task.strikes and not task.dropped]
        if self._suspects and all(tasks[0].kind is Kind.LASTING for tasks in self.flying.values()):
            for task in self._suspects:
                if member := self._placement.choose(task):
                    self._waiting[task.kind, task.job.graph].remove(task)
                    self._send([task], member, now)
                    break
        return bool(self._suspects)

    def _send(self, tasks: list[Task], member: Member, now: float) -> None:
        id, self.next_id = self.next_id, self.next_id + 1
        for task in tasks:
            task.job.on_issue(task, now)
            task.id, task.member, task.age, task.resting = id, member, 0, False
        first, graph = tasks[0], tasks[0].job.graph
        self.flying[id] = tasks
        self._placement.count(first, member, 1)
        if isinstance(first.body, Search):
            ring = self._ring
            whole = (
                first.kind is Kind.SEARCH
                and not first.shunned
                and len(ring.hosts_for(graph)) == len(ring.hosts)
            )
            link = ALONG_RING if whole or len(ring.hosts) == 1 else ALONG_HOST
            names = b"".join([task.names for task in tasks]) if len(tasks) > 1 else first.names
            member.pushed += 1
            self._emit(Send(Route.INLET, Start(id, ring.epoch, link, graph, first.body, names), member.peer))
        else:
            self._emit(
                Send(Route.PEER, Assign(id, graph, first.body, first.kind is Kind.LASTING), member.peer)
            )
            first.job.on_issued(first)

    def _land(self, id: int) -> list[Task]:
        tasks = self.flying.pop(id)
        assert tasks[0].member is not None
        self._placement.count(tasks[0], tasks[0].member, -1)
        for task in tasks:
            task.member = None
        return tasks

    def _stop(self, id: int) -> list[Task]:
        self.announce_found(id)
        return self._land(id)

    def _put_back(self, tasks: list[Task]) -> None:
        self._waiting.setdefault((tasks[0].kind, tasks[0].job.graph), deque()).extendleft(tasks[::-1])


def _has_head(queue: deque[Task]) -> bool:
    while queue and queue[0].dropped:
        queue.popleft()
    return bool(queue)


def _taken_together(queue: deque[Task]) -> list[Task]:
    """The first task, and the equal searches just behind it."""
    tasks = [first := queue.popleft()]
    while first.kind is Kind.SEARCH and not first.alone and len(tasks) < _MOST_TOGETHER and _has_head(queue):
        if queue[0].alone or queue[0].body != first.body:
            break
        tasks.append(queue.popleft())
    return tasks

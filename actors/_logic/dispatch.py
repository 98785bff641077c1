"""Which task goes to which stage and when, and what becomes of a task whose stage is lost.

An id is used for one attempt only, and a result counts only while its id is in flight. So a task may run
twice, but it is answered once.
"""

from collections.abc import Callable, Iterable

from actors._logic.instructions import Instruction, Route, Send
from actors._logic.jobs.job import Job, Kind, Task
from actors._logic.ring import Member, Ring
from actors._messages import Order, Start, Stop

STRIKES = 3
_ON_THE_RING = Kind.SEARCH, Kind.BULK
_BULK_PER_STAGE = 3
_LEAST_BULK = 12  # Hops differ so widely in length that two or three stages would often run dry on fewer.


def _bulk_window(stages: int) -> int:
    """How many batch tasks may be in the ring. More of them crowd each other out of the processor's cache."""
    return max(_BULK_PER_STAGE * stages, _LEAST_BULK if stages > 1 else 0)


class Dispatcher:
    def __init__(self, ring: Ring, emit: Callable[[Instruction], None]) -> None:
        self._ring, self._emit = ring, emit
        self.flying: dict[int, Task] = {}
        self.horizon = 1  # the next id
        self._turn = 0

    def issue(self, jobs: Iterable[Job], now: float) -> list[Job]:
        """Take one task from each job in turn while any can go. Returns the jobs that were served.

        A task with one strike left goes alone, so that a third death is surely its own doing.
        """
        ready = [job for job in jobs if self._ring.ready_for(job.graph)]
        served = []
        while not any(map(_on_trial, self.flying.values())):
            tasks = [task for job in ready if (task := job.next_task())]
            if suspects := list(filter(_on_trial, tasks)):
                alone = all(task.kind is Kind.RESIDENT for task in self.flying.values())
                tasks = suspects[:1] if alone else []
            room = _bulk_window(len(self._ring.order))
            room -= sum(task.kind is Kind.BULK for task in self.flying.values())
            ready = []
            for task in tasks:
                room -= task.kind is Kind.BULK
                if task.kind is not Kind.BULK or room >= 0:
                    self._send(task.job.waiting.popleft(), now)
                    ready.append(task.job)
            if not ready:
                break
            served += ready
        return served

    def land(self, task: Task) -> None:
        del self.flying[task.id]
        task.member = None

    def stop(self, task: Task) -> None:
        if task.member is not None:
            self.land(task)
            self._emit(Send(Route.EVERYONE, Stop(task.id)))
        elif task in task.job.waiting:
            task.job.waiting.remove(task)

    def stop_job(self, job: Job) -> None:
        for task in [task for task in self.flying.values() if task.job is job]:
            self.stop(task)

    def recall_searches(self) -> None:
        self._recall([task for task in self.flying.values() if task.kind in _ON_THE_RING])

    def recall_from(self, member: Member, died: bool) -> list[Job]:
        """Take back all that `member` may have held. Returns the jobs that have struck out."""
        on_ring = _ON_THE_RING if member in self._ring.order else ()
        lost = [task for task in self.flying.values() if task.member is member or task.kind in on_ring]
        self._recall(lost)
        if died:
            for task in list(filter(_on_trial, lost)) or lost:
                task.strikes += 1
        return [task.job for task in lost if task.strikes >= STRIKES]

    def _recall(self, tasks: list[Task]) -> None:
        for task in reversed(tasks):
            self.land(task)
            task.job.waiting.appendleft(task)

    def _send(self, task: Task, now: float) -> None:
        task.job.on_issue(task, now)
        task.id, self.horizon = self.horizon, self.horizon + 1
        task.member = member = self._place(task)
        self.flying[task.id] = task
        if task.kind in _ON_THE_RING:
            member.pushed += 1
            self._emit(
                Send(Route.INLET, Start(task.id, self._ring.epoch, task.body, task.names), member.peer)
            )
        else:
            self._emit(Send(Route.PEER, Order(task.id, task.job.graph, task.body), member.peer))
        task.job.on_issued(task)

    def _place(self, task: Task) -> Member:
        """Searches start at each stage in turn, so that none always gets the widest level."""
        order = self._ring.order
        if task.kind in _ON_THE_RING:
            self._turn += 1
            return order[self._turn % len(order)]
        held = [other.member for other in self.flying.values() if other.kind not in _ON_THE_RING]
        return min(order, key=held.count)


def _on_trial(task: Task) -> bool:
    return task.strikes == STRIKES - 1 and task.kind is not Kind.RESIDENT

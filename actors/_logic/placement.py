"""Which stage a task goes to, and how many of each kind may be in flight. The rest wait their turn."""

from collections import Counter

from actors._graphs.functions import KEY
from actors._logic.ring import Host, Member, Ring
from actors._logic.task import Kind, Task
from actors._messages import Search

MOST_LASTING_JOBS = 4
_LEAST_SEARCHES = 4
_BULK_PER_THREAD = 4


def bulk_window(host: Host) -> int:
    """Enough that no stage runs dry while results and new tasks cross the network."""
    return _BULK_PER_THREAD * sum(member.identity.threads for member in host.members)


def _lane(task: Task) -> bool:
    """A generated search may take hours, so no query on a stored graph waits for its place."""
    return task.job.graph.startswith(KEY)


class Placement:
    def __init__(self, ring: Ring) -> None:
        self._ring = ring
        self._held: Counter[tuple[Kind, object]] = Counter()  # attempts in flight, by kind and by holder
        self._turn = 0

    def choose(self, task: Task) -> Member | None:
        """None if the task must wait."""
        hosts = self._ring.hosts_for(task.job.graph)
        if task.shunned and len(hosts) > 1:
            hosts = [host for host in hosts if host is not task.shunned]
        if not hosts:
            return None
        if task.kind is Kind.SEARCH:
            if self._held[Kind.SEARCH, _lane(task)] >= max(_LEAST_SEARCHES, 2 * len(self._ring.order)):
                return None
            everyone = len(hosts) == len(self._ring.hosts)
            return self._in_turn(self._ring.order if everyone else [m for h in hosts for m in h.members])
        if task.kind is Kind.BULK:  # A faster host frees its places sooner, and so gets more.
            host = min(hosts, key=self._fullness)
            if self._fullness(host) >= 1:
                return None
            if isinstance(task.body, Search) and task.body.whole:
                return min(host.members, key=lambda member: self._held[Kind.BULK, member])
            return self._in_turn(host.members)
        members = (member for host in hosts for member in host.members)
        member = min(members, key=lambda member: self._held[task.kind, member] / member.identity.threads)
        if task.kind is Kind.SHORT:
            return member if self._held[Kind.SHORT, member] < 2 * member.identity.threads + 2 else None
        jobs = {
            holder for kind, holder in self._held if kind is Kind.LASTING and not isinstance(holder, Member)
        }
        return member if len(jobs | {task.job}) <= MOST_LASTING_JOBS else None

    def count(self, task: Task, member: Member, change: int) -> None:
        """An attempt has taken off (1), or has landed (-1)."""
        holders: dict[Kind, list[object]]
        holders = {Kind.SEARCH: [_lane(task)], Kind.BULK: [member.host, member], Kind.SHORT: [member]}
        for holder in holders.get(task.kind, [member, task.job]):
            self._held[task.kind, holder] += change
            if not self._held[task.kind, holder]:
                del self._held[task.kind, holder]

    def _fullness(self, host: Host) -> float:
        return self._held[Kind.BULK, host] / max(1, bulk_window(host) - host.penalty)

    def _in_turn(self, members: list[Member]) -> Member:
        """Searches start at each stage in turn, so that none always gets the widest level."""
        self._turn += 1
        return members[self._turn % len(members)]

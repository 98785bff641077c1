"""Which stages are alive, which graphs they hold, and the order in which they pass levels on.

Any change of that order starts a new epoch. Searches of the old one are dropped everywhere and issued again,
once every member has confirmed the new one.
"""

import itertools
from dataclasses import dataclass, field

from actors._messages import Heartbeat, HostStatus, Identity, Successor

PATIENCE = 5  # heartbeats that a stage may miss
LINK_PATIENCE = 2 * PATIENCE  # longer, so that a dead stage is blamed before the link that it leaves silent
RETRY_AFTER = 6 * PATIENCE  # heartbeats before a broken link, or a graph that would not open, is tried again
OUTSIDE = Successor(0, "", False)


@dataclass(eq=False)
class Host:
    """The stages of one supervisor. A batch's task goes round these alone."""

    members: list["Member"] = field(default_factory=list)  # those in the ring, in its order
    penalty: int = 0  # how many batch tasks fewer it gets, for having been slow or having failed
    pairs: int = 0


@dataclass(eq=False)
class Member:
    peer: bytes
    identity: Identity
    host: Host
    beat: Heartbeat
    joined: bool = False
    silence: int = 0
    age: int = 0
    suspended: int = 0  # heartbeats until it may join again
    pushed: int = 0  # searches started here in this epoch

    def has_tried(self, digest: str) -> bool:
        return digest in self.beat.graphs or any(digest == bad.digest for bad in self.beat.unusable)


class Ring:
    def __init__(self, supervisor: str) -> None:
        self.supervisor = supervisor  # of the coordinator's own stages
        self.members: dict[bytes, Member] = {}
        self.order: list[Member] = []
        self.hosts: list[Host] = []  # those with a stage in the ring
        self.epoch = 0
        self._broken = False
        self._holders: dict[str, list[Host]] = {}  # what `hosts_for` has found, until anything changes
        self._waited: dict[str, int] = {}  # heartbeats since a first host had each graph

    def admit(self, peer: bytes, beat: Heartbeat) -> Member:
        hosts = (m.host for m in self.members.values() if m.identity.supervisor == beat.identity.supervisor)
        self.members[peer] = Member(peer, beat.identity, next(hosts, None) or Host(), beat)
        return self.members[peer]

    def hear(self, member: Member, beat: Heartbeat, graphs_in_use: list[str]) -> None:
        """A newcomer joins once it has the graphs in use, so that the ring never waits for its download."""
        member.beat, member.silence = beat, 0
        if beat.reached and not member.suspended:
            member.joined |= not self.order or all(map(member.has_tried, graphs_in_use))
        self._broken |= beat.lost and beat.epoch == self.epoch and member in self.order
        self._holders.clear()

    def hosts_for(self, digest: str) -> list[Host]:
        """The hosts that can work on this graph now. For a short while, none until all have tried it."""
        if digest not in self._holders:
            confirmed = all(member.beat.epoch == self.epoch for member in self.order)
            settled = self._waited.get(digest, 0) >= PATIENCE or all(m.has_tried(digest) for m in self.order)
            self._holders[digest] = self._hosts_with(digest) if confirmed and settled else []
        return self._holders[digest]

    def why_nobody_opens(self, digest: str) -> str | None:
        """A reason, if a stage of every host has failed to; the coordinator's own comes first."""
        hosts = sorted(self.hosts, key=lambda host: host.members[0].identity.supervisor != self.supervisor)
        reasons = [
            [bad.message for member in host.members for bad in member.beat.unusable if bad.digest == digest]
            for host in hosts
        ]
        return reasons[0][0] if reasons and all(reasons) else None

    def tick(self, graphs: list[str]) -> list[Member]:
        """Returns the members that have been silent too long."""
        self._waited = {
            digest: self._waited.get(digest, 0) + 1 for digest in graphs if self._hosts_with(digest)
        }
        self._holders.clear()
        for member in self.members.values():
            member.silence += 1
            member.age += 1
            member.suspended = max(0, member.suspended - 1)
        return [member for member in self.members.values() if member.silence > PATIENCE]

    def suspend_broken_link(self) -> tuple[Member, str] | None:
        """Where a stage cannot reach the next, set one of them aside: never the coordinator's own first."""
        for before, member in zip(self.order[-1:] + self.order, self.order, strict=False):
            if member.beat.epoch == self.epoch and member.beat.unheard > LINK_PATIENCE:
                suspended = before if member.identity.supervisor == self.supervisor else member
                suspended.joined, suspended.suspended = False, RETRY_AFTER
                address = self.address_of(member, before.identity.supervisor)
                return suspended, f"a stage on {before.identity.host} cannot reach the next one at {address}"
        return None

    def reform(self) -> bool:
        """Stages of one host sit together, so a round of the ring enters each host once."""
        order = [member for member in self.members.values() if member.joined]
        order.sort(key=lambda member: (member.identity.host, member.identity.supervisor, member.identity.pid))
        if order == self.order and not self._broken:
            return False
        self.order, self.hosts, self._broken = order, [], False
        for host, members in itertools.groupby(order, lambda member: member.host):
            host.members = list(members)
            self.hosts.append(host)
        self.epoch += 1
        self._holders.clear()
        for member in self.members.values():
            member.pushed = 0
        return True

    def successors(self, member: Member) -> tuple[Successor, Successor]:
        """The next stage among all, and among those of its host."""
        if member not in self.order:
            return OUTSIDE, OUTSIDE
        return self._after(member, self.order), self._after(member, member.host.members)

    def host_statuses(self) -> list[HostStatus]:
        total = max(1, sum(host.pairs for host in self.hosts))
        return [
            HostStatus(
                host.members[0].identity.host,
                len(host.members),
                host.pairs,
                host.pairs / total,
                sorted({bad.message for member in host.members for bad in member.beat.unusable}),
            )
            for host in self.hosts
        ]

    @staticmethod
    def address_of(member: Member, from_supervisor: str) -> str:
        identity = member.identity
        return identity.local_address if identity.supervisor == from_supervisor else identity.address

    def _after(self, member: Member, ring: list[Member]) -> Successor:
        following = ring[(ring.index(member) + 1) % len(ring)]
        shares = following.host is member.host and member.identity.shares_memory
        return Successor(len(ring), self.address_of(following, member.identity.supervisor), shares)

    def _hosts_with(self, digest: str) -> list[Host]:
        return [host for host in self.hosts if all(digest in member.beat.graphs for member in host.members)]

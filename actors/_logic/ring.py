"""Which stages are alive, and the order in which they pass levels on.

Any change of that order starts a new epoch. Searches of the old one are dropped everywhere and issued again,
once every member has confirmed the new one.
"""

from dataclasses import dataclass

from actors._messages import Beat, Identity

PATIENCE = 5  # heartbeats that a stage may miss
LINK_PATIENCE = 2 * PATIENCE  # longer, so that a dead stage is blamed before the link that it leaves silent
_BENCH = 6 * PATIENCE  # heartbeats before a stage with a broken link is tried again


@dataclass(eq=False)
class Member:
    peer: bytes
    identity: Identity
    beat: Beat
    joined: bool = False
    silence: int = 0
    age: int = 0
    benched: int = 0
    pushed: int = 0  # searches started here in this epoch


class Ring:
    def __init__(self, family: str) -> None:
        self.family = family  # of the coordinator's own stages
        self.members: dict[bytes, Member] = {}
        self.order: list[Member] = []
        self.epoch = 0
        self._broken = False

    @property
    def threads(self) -> int:
        return sum(member.identity.threads for member in self.order)

    def ready_for(self, digest: str) -> bool:
        return bool(self.order) and all(
            member.beat.epoch == self.epoch and digest in member.beat.graphs for member in self.order
        )

    def hear(self, member: Member, beat: Beat, graphs_in_use: set[str]) -> None:
        """A newcomer joins once it has the graphs in use, so that the ring never waits for its download."""
        member.beat, member.silence = beat, 0
        if beat.reached and not member.benched and (not self.order or graphs_in_use <= set(beat.graphs)):
            member.joined = True
        self._broken |= beat.lost and beat.epoch == self.epoch and member in self.order

    def tick(self) -> list[Member]:
        """Returns the members that have been silent too long."""
        for member in self.members.values():
            member.silence += 1
            member.age += 1
            member.benched = max(0, member.benched - 1)
        return [member for member in self.members.values() if member.silence > PATIENCE]

    def bench_broken_link(self) -> tuple[Member, str] | None:
        """Where a stage cannot reach the next, set one of them aside: never the coordinator's own first."""
        for before, member in zip(self.order[-1:] + self.order, self.order, strict=False):
            if member.beat.epoch == self.epoch and member.beat.unheard > LINK_PATIENCE:
                benched = before if member.identity.family == self.family else member
                benched.joined, benched.benched = False, _BENCH
                address = self.address_of(member, before.identity.family)
                return benched, f"a stage on {before.identity.host} cannot reach the next one at {address}"
        return None

    def reform(self) -> bool:
        """Stages of one host sit together, so a round of the ring enters each host once."""
        order = [member for member in self.members.values() if member.joined]
        order.sort(key=lambda member: (member.identity.host, member.identity.family, member.identity.pid))
        if order == self.order and not self._broken:
            return False
        self.order, self._broken = order, False
        self.epoch += 1
        for member in self.members.values():
            member.pushed = 0
        return True

    def after(self, member: Member) -> Member:
        return self.order[(self.order.index(member) + 1) % len(self.order)]

    @staticmethod
    def address_of(member: Member, from_family: str) -> str:
        return (
            member.identity.local_address
            if member.identity.family == from_family
            else member.identity.address
        )

"""A whole chain without sockets, whose messages arrive in a seeded, shuffled order.

Each link keeps its order, as ZeroMQ's do. Every message passes through the codec.
"""

import itertools
import random
from collections import defaultdict, deque

from actors._logic.coordinator import Coordinator
from actors._logic.instructions import Background, Load, Route, Send
from actors._logic.memory import Memory
from actors._logic.stage import Loaded, Stage
from actors._messages import Answer, Failure, Identity, Pairs, Ready, Rows, Stop, error_of
from actors._runtime import chores
from actors._runtime.codec import decode, encode
from actors._text.packed import pack
from actors._version import VERSION

COORDINATOR, DIGEST = b"coordinator", "digest"


class HostMemory(Memory):
    """One stage's view of memory that its host's stages share."""

    def __init__(self, host):
        super().__init__()
        self._lent, self._tickets = host._lent, host._tickets

    def reset(self):
        pass


class Simulation:
    def __init__(self, graph, stages, seed=0, chunk_edges=2, drop_found=0.5, hosts=2):
        self.graph, self.chance, self.chunk_edges, self.drop_found = (
            graph,
            random.Random(seed),
            chunk_edges,
            drop_found,
        )
        self.coordinator = Coordinator("host 0")
        self.stages, self.frozen, self.cut = {}, set(), set()
        self.links, self.replies = defaultdict(deque), defaultdict(list)
        self.memories = [Memory() for _ in range(hosts)]
        self.clock, self.numbers = itertools.count(), itertools.count(1)
        self.poison = lambda message: False
        self.deaths = 0
        for _ in range(stages):
            self.add_stage()
        self.settle()

    def add_stage(self):
        number = next(self.numbers)
        peer, host = f"stage {number}".encode(), self.chance.randrange(len(self.memories))
        address = peer.decode()
        identity = Identity(
            address, VERSION, f"host {host}", number, f"host {host}", True, address, address, 1
        )
        post = self.links[peer, peer, "own"].append
        self.stages[peer] = Stage(identity, HostMemory(self.memories[host]), post, self.now, self.chunk_edges)
        self.perform(peer, self.stages[peer].tick(0.0))
        return peer

    def kill(self, peer):
        self.deaths += 1
        del self.stages[peer]
        for key in [key for key in self.links if peer in key]:
            self.links[key].clear()
        self.perform(COORDINATOR, self.coordinator.gone(peer, self.now()))

    def now(self):
        return next(self.clock) * 1e-6

    def tick(self):
        for peer in self.stages.keys() - self.frozen:
            self.perform(peer, self.stages[peer].tick(0.0))
        self.perform(COORDINATOR, self.coordinator.tick(self.now()))

    def send(self, client, message):
        self.links[client, COORDINATOR, "control"].append(message)

    def open(self, question, pairs=None):
        client = f"client {next(self.numbers)}".encode()
        self.send(client, question._replace(graph=DIGEST))
        if pairs is not None:
            self.send(client, Pairs(pack(itertools.chain.from_iterable(pairs)), True))
        return client

    def ask(self, question, pairs=None):
        return self.outcome(self.open(question, pairs))

    def ended(self, client):
        return [reply for reply in self.replies[client] if isinstance(reply, Answer | Failure)]

    def outcome(self, client):
        """The one answer; for a batch, its text."""
        for _ in range(200):
            self.settle()
            if self.ended(client):
                break
            self.tick()
        (last,) = self.ended(client)
        if isinstance(last, Failure):
            raise error_of(last)
        return self.text(client) if isinstance(self.replies[client][0], Ready) else last.value

    def text(self, client):
        return b"".join(reply.text for reply in self.replies[client] if isinstance(reply, Rows)).decode()

    def settle(self):
        while self.step():
            pass

    def step(self):
        """Deliver one message, or let one stage do a slice of work. False if nothing can happen."""
        choices = [key for key, queue in self.links.items() if queue and key[1] not in self.frozen]
        choices += [peer for peer, stage in self.stages.items() if stage.busy and peer not in self.frozen]
        if not choices:
            return False
        choice = self.chance.choice(choices)
        if isinstance(choice, bytes):
            self.perform(choice, self.stages[choice].work())
        else:
            self.deliver(*choice[:2], self.links[choice].popleft())
        return True

    def deliver(self, sender, receiver, message):
        if receiver == COORDINATOR:
            self.perform(receiver, self.coordinator.handle(sender, message, self.now()))
        elif receiver.startswith(b"client"):
            self.replies[receiver].append(message)
        elif receiver in self.stages and self.poison(message):
            self.kill(receiver)
            self.add_stage()
        elif receiver in self.stages:
            message = chores.result_of(message) if isinstance(message, Background) else message
            self.perform(receiver, self.stages[receiver].handle(message))

    def perform(self, actor, instructions):
        for instruction in instructions:
            match instruction:
                case Background():
                    self.links[actor, actor, "thread"].append(instruction)
                case Load(digest):
                    self.links[actor, actor, "thread"].append(Loaded(digest, self.graph))
                case Send(route, message, peer):
                    for receiver in self.receivers(actor, route, peer):
                        dropped = isinstance(message, Stop) and self.chance.random() < self.drop_found
                        if not dropped and (actor, receiver) not in self.cut:
                            self.links[actor, receiver, route].append(decode(encode(message)))

    def receivers(self, actor, route, peer):
        if route is Route.NEXT:
            return [self.stages[actor].roster.next_address.encode()]
        return {Route.COORDINATOR: [COORDINATOR], Route.EVERYONE: list(self.stages)}.get(route, [peer])

"""A whole chain without sockets, whose messages arrive in a seeded, shuffled order.

Each link keeps its order, as ZeroMQ's do. Every message passes through the codec.
"""

import itertools
import random
from collections import defaultdict, deque

from actors import _questions
from actors._logic.coordinator import Coordinator
from actors._logic.instructions import Background, Load, Route, Send
from actors._logic.memory import Memory
from actors._logic.stage import Loaded, Stage
from actors._messages import Ask, Failure, Identity, Reply, Stop, Tell, Unusable, error_of
from actors._questions.batch import Pairs, Ready, Rows, whole_pairs
from actors._runtime.codec import decode, encode
from actors._text.packed import pack
from actors._version import VERSION

COORDINATOR, DIGEST = b"coordinator", "digest"

_questions.import_all()


class HostMemory(Memory):
    """One stage's view of memory that its host's stages share."""

    def __init__(self, host):
        super().__init__()
        self._lent, self._tickets = host._lent, host._tickets

    def reset(self):
        pass


class Client:
    """One request. With `pairs`, it sends them at the pace that it is given, unless it has stalled."""

    def __init__(self, chain, peer, pairs):
        self.chain, self.peer, self.replies, self.final = chain, peer, [], []
        self.names = None if pairs is None else pack(itertools.chain.from_iterable(pairs))
        self.sent, self.answered, self.block_ends, self.stalled = 0, 0, deque(), False

    def tell(self, body):
        self.chain.links[self.peer, COORDINATOR, "control"].append(Tell(0, body))

    def hear(self, message):
        if not isinstance(message, Reply):
            return
        (self.final if message.final else self.replies).append(message.body)
        if isinstance(message.body, Ready | Rows):
            self.pace = message.body.pace
            self.answered += getattr(message.body, "consumed", 0)
            self.feed()

    def feed(self):
        while self.block_ends and self.block_ends[0] <= self.answered and not self.stalled:
            self.block_ends.popleft()
        while self.names is not None and len(self.block_ends) < self.pace.window:
            start, self.sent = self.sent, whole_pairs(self.names, self.sent, self.pace.block_bytes)
            self.tell(Pairs(self.names[start : self.sent]))
            self.block_ends.append(self.sent)
            self.names = None if start == self.sent else self.names

    @property
    def text(self):
        return b"".join(reply.text for reply in self.replies if isinstance(reply, Rows)).decode(
            errors="replace"
        )


class Simulation:
    def __init__(self, graph, stages, seed=0, chunk_edges=2, drop_found=0.5, hosts=2):
        self.graph, self.chance = graph, random.Random(seed)
        self.chunk_edges, self.drop_found = chunk_edges, drop_found
        self.coordinator = Coordinator("host 0")
        self.stages, self.clients = {}, {}
        self.frozen, self.cut, self.diskless = set(), set(), set()
        self.slowness = {}  # by stage: the share of its turns that it lets pass
        self.links = defaultdict(deque)
        self.memories = [Memory() for _ in range(hosts)]
        self.clock, self.numbers = itertools.count(), itertools.count(1)
        self.poison = lambda message: False
        self.deaths = 0
        for _ in range(stages):
            self.add_stage()
        self.settle()

    def add_stage(self, host=None):
        number = next(self.numbers)
        peer = f"stage {number}".encode()
        host = self.chance.randrange(len(self.memories)) if host is None else host
        address = peer.decode()
        identity = Identity(
            address, VERSION, f"host {host}", number, f"host {host}", True, address, address, 1
        )
        post = self.links[peer, peer, "thread"].append
        self.stages[peer] = Stage(identity, HostMemory(self.memories[host]), post, self.now, self.chunk_edges)
        self.perform(peer, self.stages[peer].tick(0.0))
        return peer

    def overhear(self, kind):
        """A list that gets each message of that kind which reaches a stage."""
        heard = []
        self.poison = lambda message: heard.append(message) if isinstance(message, kind) else None
        return heard

    def kill(self, peer):
        self.deaths += 1
        del self.stages[peer]
        for key in [key for key in self.links if peer in key]:
            self.links[key].clear()
        self.perform(COORDINATOR, self.coordinator.gone(peer, self.now()))

    def now(self):
        return next(self.clock) * 1e-6

    def tick(self):
        for peer in [peer for peer in self.stages if peer not in self.frozen]:
            self.perform(peer, self.stages[peer].tick(0.0))
        self.perform(COORDINATOR, self.coordinator.tick(self.now()))

    def open(self, request, pairs=None):
        peer = f"client {next(self.numbers)}".encode()
        self.clients[peer] = Client(self, peer, pairs)
        self.links[peer, COORDINATOR, "control"].append(
            decode(encode(Ask(0, getattr(request, "graph", DIGEST), request)))
        )
        return self.clients[peer]

    def ask(self, request, pairs=None):
        return self.outcome(self.open(request, pairs))

    def outcome(self, client):
        """The one answer; for a batch, its text."""
        for _ in range(200):
            self.settle()
            if client.final:
                break
            self.tick()
        (last,) = client.final
        if isinstance(last, Failure):
            raise error_of(last)
        return client.text if any(isinstance(reply, Ready) for reply in client.replies) else last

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
        if not isinstance(choice, bytes):
            self.deliver(*choice[:2], self.links[choice].popleft())
        elif choice not in self.slowness or self.chance.random() > self.slowness[choice]:
            self.perform(choice, self.stages[choice].work())
        return True

    def deliver(self, sender, receiver, message):
        if receiver == COORDINATOR:
            self.perform(receiver, self.coordinator.handle(sender, message, self.now()))
        elif receiver in self.clients:
            self.clients[receiver].hear(message)
        elif receiver in self.stages and self.poison(message):
            self.kill(receiver)
            self.add_stage()
        elif receiver in self.stages and isinstance(message, Background):
            self.links[receiver, receiver, "thread"].append(message.work())
        elif receiver in self.stages:
            self.perform(receiver, self.stages[receiver].handle(message))

    def perform(self, actor, instructions):
        for instruction in instructions:
            match instruction:
                case Background():
                    self.links[actor, actor, "pool"].append(instruction)
                case Load(digest):
                    opened = (
                        Unusable(digest, "no disk") if actor in self.diskless else Loaded(digest, self.graph)
                    )
                    self.links[actor, actor, "thread"].append(opened)
                case Send(route, message, peer):
                    everyone = {Route.COORDINATOR: [COORDINATOR], Route.EVERYONE: list(self.stages)}
                    for receiver in everyone.get(route, [peer]):
                        dropped = isinstance(message, Stop) and self.chance.random() < self.drop_found
                        if not dropped and (actor, receiver) not in self.cut:
                            self.links[actor, receiver, route].append(decode(encode(message)))

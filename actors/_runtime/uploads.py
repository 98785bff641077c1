"""Graphs on their way from clients to the coordinator, and the requests that wait for them."""

from dataclasses import dataclass, field

from actors._errors import Busy, ChainError
from actors._logic.ring import RETRY_AFTER
from actors._messages import Ask, Fetch, Tell
from actors._store.transfer import Receiver

_MOST_UPLOADS = 16
_MOST_WAITING = 4096  # messages, for one upload


@dataclass(eq=False)
class Upload:
    peer: bytes
    receiver: Receiver
    waiting: list[Ask | Tell] = field(default_factory=list)
    silence: int = 0
    whole: bool = False


class Uploads:
    def __init__(self) -> None:
        self.under_way: dict[tuple[bytes, str], Upload] = {}

    def hold(self, peer: bytes, ask: Ask) -> Fetch | None:
        """Keep a request until its graph has come. For the first, returns what to ask of the client."""
        if upload := self.under_way.get((peer, ask.graph)):
            if len(upload.waiting) >= _MOST_WAITING:
                raise Busy("too many questions wait for a graph that is still being sent; try again soon")
            upload.waiting.append(ask)
            return None
        if len(self.under_way) >= _MOST_UPLOADS:
            raise Busy("the coordinator is receiving too many graphs; try again soon")
        self.under_way[peer, ask.graph] = upload = Upload(peer, Receiver(ask.graph), [ask])
        return upload.receiver.wanted

    def holds(self, peer: bytes, tell: Tell) -> bool:
        """Keep this too, if it is for a request that waits."""
        for upload in self.under_way.values():
            if upload.peer == peer and any(held.id == tell.id for held in upload.waiting):
                upload.waiting += [tell] * (tell not in upload.waiting)
                return True
        return False

    def awaiting(self, peer: bytes, digest: str) -> Upload:
        if (upload := self.under_way.get((peer, digest))) is None or upload.whole:
            raise ChainError("no graph is awaited from this client")
        upload.silence = 0
        return upload

    def end(self, upload: Upload) -> None:
        del self.under_way[upload.peer, upload.receiver.wanted.digest]
        upload.receiver.discard()

    def tick(self) -> None:
        for upload in list(self.under_way.values()):
            upload.silence += 1
            if upload.silence > RETRY_AFTER and not upload.whole:
                self.end(upload)

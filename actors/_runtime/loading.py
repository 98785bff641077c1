"""How a stage comes by a graph: from this host's store or cache, or else from the coordinator."""

from collections.abc import Callable
from pathlib import Path

from actors._errors import ChainError, InputError
from actors._graphs.graph import GraphData
from actors._home import cache_folder
from actors._logic.stage import Loaded
from actors._messages import Failure, Piece, Unusable, error_of, failure_of
from actors._runtime.connection import Connection
from actors._store import graphfile
from actors._store.atomic import prepare_folder
from actors._store.catalog import find_digest
from actors._store.header import Damaged
from actors._store.transfer import Receiver


def opened(place: Path | GraphData, digest: str) -> GraphData:
    try:
        return place if isinstance(place, GraphData) else graphfile.load(place, digest)
    except Damaged:
        if not (isinstance(place, Path) and place.parent == cache_folder()):
            raise
        place.unlink(missing_ok=True)
        raise InputError("the cached copy of the graph was damaged, and is now removed; try again") from None


def loaded(digest: str, find: Callable[[], Path | GraphData]) -> Loaded | Unusable:
    try:
        return Loaded(digest, opened(find(), digest))
    except Exception as error:
        return Unusable(digest, failure_of(error).message)


def obtain(connection: Connection, digest: str) -> Path:
    """The graph's file on this host. One stage fetches it while the others wait, so all map one copy."""
    import fcntl

    if path := find_digest(digest):
        return path
    prepare_folder(cache_folder())
    with (cache_folder() / "lock").open("w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        while not (path := find_digest(digest)):
            if path := _download(connection, digest):
                break
    return path


def _download(connection: Connection, digest: str) -> Path | None:
    """None if the network failed, which says nothing against the graph."""
    from actors._runtime.socket_link import SocketLink

    receiver, link = Receiver(digest), SocketLink(connection)
    try:
        while True:
            link.send(receiver.wanted)
            try:
                while (reply := link.receive(connection.heartbeat)) is None:
                    pass
            except ChainError:
                return None
            if isinstance(reply, Failure):
                raise error_of(reply)
            if isinstance(reply, Piece) and receiver.add(reply):
                return receiver.keep()
    finally:
        link.close()
        receiver.discard()

"""How a stage comes by a graph: from this host's store or cache, or else from the coordinator."""

from collections.abc import Callable, Iterator
from pathlib import Path

from actors._errors import ChainError, InputError
from actors._graphs.graph import GraphData
from actors._home import cache_folder
from actors._logic.stage import Loaded
from actors._messages import Failure, Piece, Unusable, digest_in, error_of, failure_of
from actors._runtime.connection import Connection
from actors._store import graphfile, indexfile
from actors._store.atomic import prepare_folder
from actors._store.catalog import INDEX, companions, find_digest
from actors._store.header import Damaged
from actors._store.held import HeldFile
from actors._store.indexes import index_in
from actors._store.transfer import Receiver

Place = Path | HeldFile | GraphData


def opened(place: Place, key: str, fetch: Callable[[str], Path] | None = None) -> GraphData:
    """The graph, with the index that its key names. `fetch` gives a file that is not here, by its digest."""
    if isinstance(place, GraphData):
        return place
    file = place if isinstance(place, HeldFile) else HeldFile(place)
    try:
        graph = graphfile.load(file, digest_in(key))
    except Damaged:
        if file.cached:
            file.path.unlink(missing_ok=True)
        if not file.cached or file.name != file.path:
            raise
        raise InputError("the cached copy of the graph was damaged, and is now removed; try again") from None
    if index := index_in(key):
        paths = _copies_of(index, digest_in(key), fetch)
        graph.index = next(filter(None, (indexfile.load(graph, path, index) for path in paths)), None)
    return graph


def _copies_of(index: str, graph: str, fetch: Callable[[str], Path] | None) -> Iterator[Path]:
    """A host that cannot get the index does not open the graph: where paths tie, its rows would differ."""
    yield from companions(graph, INDEX)
    if fetch:
        try:
            yield fetch(index)
            yield fetch(index)  # The first was an earlier copy, damaged and now dropped.
        except InputError as error:
            raise InputError(f"cannot fetch the graph's index: {error.text}") from None


def loaded(
    key: str, find: Callable[[str], Place], fetch: Callable[[str], Path] | None = None
) -> Loaded | Unusable:
    """`find` is given the graph's digest."""
    try:
        return Loaded(key, opened(find(digest_in(key)), key, fetch))
    except Exception as error:
        return Unusable(key, failure_of(error).message)


def obtain(connection: Connection, digest: str) -> Path:
    """The file with this digest, on this host. One stage fetches it while the others wait, so all map one."""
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

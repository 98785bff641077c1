"""A graph's latest snapshot, and the chain that is to answer. Either may change between two calls."""

import os
from pathlib import Path
from typing import NamedTuple

from actors._client.snapshots import Snapshot
from actors._client.sources import Source
from actors._errors import ChainError
from actors._runtime.connection import Connection, connection_path, read_connection, running_chain
from actors._store.watch import Watch


class Location(NamedTuple):
    connection: Connection | None  # None: the stages run in this process
    snapshot: Snapshot


def chain_at(connect: Path | None) -> Connection | None:
    return read_connection(connect).from_afar() if connect else running_chain()


class Locator:
    """`connect` is a connection file, or None for this home's chain."""

    def __init__(self, source: Source, connect: str | os.PathLike[str] | None = None) -> None:
        self.source, self.connect = source, Path(connect).expanduser().absolute() if connect else None
        self._chain: tuple[Connection | None, Watch] | None = None
        self._latest: tuple[Snapshot, Watch] | None = None

    def snapshot(self) -> Snapshot:
        """The latest. This may have to parse the graph's file."""
        if snapshot := self._known_snapshot():
            return snapshot
        self._latest = latest = self.source.latest(isolated=bool(self.connect or running_chain()))
        return latest[0]

    def known(self, snapshot: Snapshot | None = None) -> Location | None:
        """What `locate` would give, if that takes no work. A coordinator that is killed changes no file."""
        chain = self._chain
        if chain and chain[1].unchanged() and (snapshot := snapshot or self._known_snapshot()):
            return Location(chain[0], snapshot) if snapshot.suits(on_chain=chain[0] is not None) else None
        return None

    def locate(self, snapshot: Snapshot | None = None) -> Location:
        """The chain of this moment, and this snapshot or else the latest."""
        watch = Watch([self.connect or connection_path()])
        connection = chain_at(self.connect)
        self._chain = connection, watch
        snapshot = snapshot or self.snapshot()
        if connection:
            snapshot.ensure_file()
        elif snapshot.place is None:
            raise ChainError("the graph's file has gone, and the chain that still had the graph is down")
        return Location(connection, snapshot)

    def _known_snapshot(self) -> Snapshot | None:
        latest = self._latest
        return latest[0] if latest and latest[1].unchanged() else None

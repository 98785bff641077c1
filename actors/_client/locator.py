"""Which graph and which chain a question is for. Either may come, go or change between two questions."""

import os
from pathlib import Path
from typing import Any, NamedTuple

from actors._client import sources
from actors._client.watch import Watch
from actors._errors import InputError
from actors._report import reporter
from actors._runtime.connection import Connection, connection_path, read_connection, running_chain
from actors._store import catalog
from actors._text.options import ReadOptions

_UNSET = ReadOptions()._asdict()


class Location(NamedTuple):
    connection: Connection | None  # None: the stages run in this process
    graph: str  # what a request calls it
    place: Any  # its file or its object, if it is here
    watch: Watch  # the files that all this follows from


def chain_at(connect: Path | None) -> Connection | None:
    return read_connection(connect).from_afar() if connect else running_chain()


class Locator:
    """`source` is a stored name, a path, a graph in memory, or None for the default graph."""

    def __init__(self, source: Any, options: ReadOptions, connect: Path | None = None) -> None:
        self._source, self._options, self.connect = source, options, connect
        self._known: Location | None = None
        self._noted = ""
        self._needs_file = False

    def known(self) -> Location | None:
        """The last location, if none of its files has changed. A coordinator that is killed changes none."""
        known = self._known
        return known if known and known.watch.unchanged() else None

    def require_file(self) -> None:
        """From now on a graph in memory goes by its file in the cache, as for a chain: an index needs one."""
        self._needs_file, self._known = True, None

    def locate(self) -> Location:
        """This may have to parse the graph's file."""
        watch = Watch()
        watch.add([self.connect or connection_path()])
        connection = chain_at(self.connect)
        self._known = known = Location(connection, *self._graph(connection, watch), watch)
        return known

    def locate_here(self) -> Location:
        """The same for a search in this process, whatever chain there is."""
        watch = Watch()
        if not isinstance(self._source, str | Path | None):
            return Location(None, *self._graph(None, watch), watch)
        watch.add([connection_path()] if self._source is None else [])
        return Location(None, *self._graph(running_chain(), watch), watch)

    def _graph(self, connection: Connection | None, watch: Watch) -> tuple[str, Any]:
        source, options = self._source, self._options
        if not isinstance(source, str | Path | None):
            if not (connection or self._needs_file):
                return source.token, source.graph
            graph, place = source.for_chain()
            watch.add([place])
            return graph, place
        if source is None and self.connect and options == ReadOptions():
            return "", None
        if source is None and connection and connection.graph:
            source, given = connection.graph
            changed = {name: value for name, value in options._asdict().items() if value != _UNSET[name]}
            options = ReadOptions.from_json(given)._replace(**changed)
            watch.add([source] if not sources.exists(source) else [])
            if not changed and not sources.exists(source):
                return "", None  # The file has gone, but the chain still has its graph.
        if source is None and self.connect:
            raise InputError("reading options need a file: name one as the graph")
        source = sources.bundled_words() if source is None else source
        watch.add(_files_behind(source, options))
        if self.connect and isinstance(source, str) and source and not sources.exists(source):
            return source, None
        path, header = sources.require(source, options, isolated=connection is not None)
        watch.add([path])
        if self._noted != header.digest:
            self._noted = header.digest
            for note in header.notes:
                reporter().note(note)
        return header.digest, path


def _files_behind(source: str | Path, options: ReadOptions) -> list[Path]:
    """Those whose change, or coming, would give another graph."""
    from actors._text.sources import input_files

    named = [catalog.stored_path(source)] if isinstance(source, str) and catalog.is_name(source) else []
    if named and named[0].is_file():
        return named
    path = Path(os.path.expanduser(source))
    try:
        return [*named, path, *input_files([path], options)]
    except (OSError, InputError):  # Reading it will say why.
        return [*named, path]

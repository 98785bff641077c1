"""Which graph is meant. That is settled once; after it, a source only looks for a newer snapshot."""

import os
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from actors._client import parsing
from actors._client.snapshots import ChainSnapshot, MemorySnapshot, Snapshot
from actors._errors import InputError
from actors._report import reporter
from actors._runtime.connection import connection_path, running_chain
from actors._store import catalog
from actors._store.held import HeldFile
from actors._store.stored_options import is_stored
from actors._store.watch import Watch
from actors._text.options import ReadOptions
from actors._wording import local


class Source:
    """By itself: one snapshot for ever, as of an object, a pipe, or a graph that only the chain has."""

    path: Path | None = None  # absolute
    node: Callable[[str], object] = str  # from a name to the node that it had in a Python object
    is_generated = False
    has_names = True  # Its vertices are text.

    def __init__(self, snapshot: Snapshot, name: str | None = None) -> None:
        """`name` is that of a stored graph."""
        self._snapshot, self.name = snapshot, name

    def latest(self, isolated: bool) -> tuple[Snapshot, Watch]:
        """The snapshot, and the files whose change may bring another. With `isolated`, a child parses."""
        return self._snapshot, Watch()

    def files(self) -> list[Path]:
        """All that it is read from."""
        return []

    def as_state(self) -> dict[str, Any]:
        """For a pickle: plain values, from which `from_state` makes it again."""
        return self._snapshot.as_state()


class FileSource(Source):
    """A file or a folder. It is read again when it changes, and stays as it was when it goes."""

    path: Path

    def __init__(self, path: Path, options: ReadOptions, name: str | None = None) -> None:
        self.path, self._as_given, self.name, self._options = path.absolute(), path, name, options
        self._known: tuple[Snapshot, Watch] | None = None
        self._lock = threading.Lock()

    def latest(self, isolated: bool) -> tuple[Snapshot, Watch]:
        with self._lock:
            if not (self._known and self._known[1].unchanged()):
                watch = Watch([self.path, *self._folders()]).joined(Watch(self.files()))
                snapshot = self._read(isolated)
                if snapshot.place.cached:
                    watch.add_cached(snapshot.place.path)
                self._known = snapshot, watch
            return self._known

    def files(self) -> list[Path]:
        from actors._text.sources import input_files

        try:
            return input_files([self.path], self._options)
        except (OSError, InputError):  # Reading it will say why.
            return [self.path]

    def _folders(self) -> list[str]:
        from actors._text.sources import input_folders

        try:
            return input_folders(self.path, self._options)
        except (OSError, InputError):
            return []

    def as_state(self) -> dict[str, Any]:
        """The graph itself goes along only if nothing else is left of it."""
        snapshot = self.latest(isolated=False)[0]
        if self.is_gone():
            return snapshot.as_state()
        options = self._options.as_json()
        return {"path": str(self.path), "name": self.name, "options": options, "digest": snapshot.reference}

    def _read(self, isolated: bool) -> Snapshot:
        old = self._known and self._known[0]
        at_start = not old and self._as_given.absolute() == self.path  # Messages name it as the user did.
        try:
            file = parsing.graph_file(self._as_given if at_start else self.path, self._options, isolated)
        except InputError:
            if old and self.is_gone():
                return old
            raise
        if not old or old.reference != file.header.digest:
            _tell_notes(file)
        return Snapshot(file)

    def is_gone(self) -> bool:
        emptied = os.path.isdir(self.path) and self.files() == [self.path]
        return emptied or not all(path.exists() for path in (*self.files(), *map(Path, self._options.names)))


class UnsettledSource(Source):
    """A name that a caller gives in place of a loaded graph. Each call settles it anew."""

    def __init__(self, given: str | Path | None) -> None:
        self._given = given

    def files(self) -> list[Path]:
        return settle(self._given, ReadOptions()).files()

    def latest(self, isolated: bool) -> tuple[Snapshot, Watch]:
        given = self._given
        stored = [catalog.stored_path(given)] if isinstance(given, str) and catalog.is_name(given) else []
        naming = Watch([connection_path()] if given is None else [*stored, os.path.expanduser(given)])
        snapshot, watch = settle(given, ReadOptions()).latest(isolated)
        return snapshot, watch.joined(naming)


def settle(given: Any, options: ReadOptions, afar: bool = False, shown: tuple[str, ...] = ()) -> Source:
    """`given` is a stored name, a path, a Python object, or None for the default graph of this moment.

    With `afar`, the chain is elsewhere, and has the default graph and the names that mean nothing here.
    `shown` are columns that a file must keep. A stored graph has them or not, and stays as it is.
    """
    if isinstance(options.only, str) and os.path.exists(options.only) and not os.path.isfile(options.only):
        from actors._text.sets import read_set

        options = options._replace(only=tuple(read_set(Path(options.only), options)))  # A pipe is read once.
    if given is None:
        return _default(options, afar, shown)
    if not isinstance(given, str | os.PathLike):
        return _of_object(given, options)
    path = Path(os.path.expanduser(given))
    if isinstance(given, str) and (stored := catalog.find_stored(given)):
        if path.exists():
            reporter().note(f"Using the stored graph {given}; for the file of that name, write ./{given}.")
        return FileSource(stored, options, given)
    if given == "" or not os.path.exists(path):
        if afar and isinstance(given, str) and given:
            return _on_the_chain(given, options)
        names = ", ".join(catalog.stored_names()) or "none"
        stored_ones = local(f" (stored: {names})", "")
        raise InputError(f"{local(given)}: no such file, and no stored graph of that name{stored_ones}")
    if shown and not is_stored(path):
        options = options.then(ReadOptions(edge_columns=shown))
    if not (path.is_file() or path.is_dir()):
        _tell_notes(file := parsing.piped_graph(path, options))
        return Source(Snapshot(file))
    return FileSource(path, options)


def from_state(state: dict[str, Any]) -> Source:
    if "content" in state:
        return Source(Snapshot(HeldFile(Path("the pickled graph"), state["content"])))
    if "reference" in state:
        return Source(ChainSnapshot(state["reference"]))
    source = FileSource(Path(state["path"]), ReadOptions.from_json(state["options"]), state["name"])
    if source.is_gone() and (copy := catalog.find_digest(state["digest"])):
        return Source(Snapshot(HeldFile(copy)))
    return source


def bundled_words() -> Path:
    import actors.data

    return Path(actors.data.__file__).with_name("words.txt.gz")


def _on_the_chain(name: str, options: ReadOptions) -> Source:
    if options != ReadOptions():
        raise InputError("reading options and views need a file on this machine: name one as the graph")
    return Source(ChainSnapshot(name), name or None)


def _default(options: ReadOptions, afar: bool, shown: tuple[str, ...]) -> Source:
    if afar:
        return _on_the_chain("", options)
    if not ((connection := running_chain()) and connection.graph):
        return FileSource(bundled_words(), options)
    given, fields = connection.graph
    changed = options.as_json()
    if not changed and not (os.path.exists(given) if os.path.isabs(given) else catalog.find_stored(given)):
        return Source(ChainSnapshot(connection.default_reference))  # The chain still has the graph.
    return settle(given, ReadOptions.from_json(fields).then(options), shown=shown)


def _of_object(given: object, options: ReadOptions) -> Source:
    from actors._graphs.build import build
    from actors._graphs.relations import Relation
    from actors._readers.objects.recognise import from_object

    parsed = from_object(given, options)
    for note in parsed.notes:
        reporter().note(note)
    source = Source(MemorySnapshot(build(parsed, Relation.of(options))))
    source.node = parsed.node
    return source


def _tell_notes(file: HeldFile) -> None:
    """Those of a stored graph were told when it was imported."""
    for note in file.header.notes_to_tell if file.cached and file.name == file.path else ():
        reporter().note(note)

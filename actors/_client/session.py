"""One graph and one way to a chain: where the command line and the Python API both put their questions."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any

from actors._client import links, sources
from actors._errors import ChainError, InputError
from actors._messages import (
    WRAP_UP,
    Answer,
    Failure,
    Fetch,
    Message,
    Note,
    Progress,
    Question,
    Signal,
    error_of,
)
from actors._report import reporter
from actors._runtime.connection import Connection, read_connection, running_chain
from actors._runtime.link import Link
from actors._text.options import ReadOptions

POLL_SECONDS = 0.1
_UNSET = ReadOptions()._asdict()

# Set by a caller in another thread that no longer wants the answer.
abandoned: ContextVar[threading.Event | None] = ContextVar("abandoned", default=None)


class Abandoned(BaseException):
    pass


class Conversation:
    """The replies to one question, without those that only ask for the graph or report on the work."""

    def __init__(self, link: Link, graph_file: Path | None = None) -> None:
        self.send = link.send
        self._link, self._graph_file = link, graph_file

    def receive(self, seconds: float = POLL_SECONDS) -> Message | None:
        if (flag := abandoned.get()) and flag.is_set():
            raise Abandoned
        match message := self._link.receive(seconds):
            case Failure():
                raise error_of(message)
            case Note(text):
                reporter().note(text)
            case Progress(label, done, total):
                reporter().progress(label, done, total or None)
            case Fetch():
                self._upload(message)
            case Signal():
                pass
            case _:
                return message
        return None

    def answer(self, hurry: threading.Event | None = None) -> dict[str, Any]:
        """Once `hurry` is set, a solver is asked for the best that it has."""
        while not isinstance(message := self.receive(), Answer):
            if hurry and hurry.is_set():
                self.send(WRAP_UP)
        return message.value

    def _upload(self, wanted: Fetch) -> None:
        from actors._store.transfer import piece_of

        if self._graph_file is None:
            raise ChainError("the coordinator asks for a graph that was not offered")
        try:
            with self._graph_file.open("rb") as file:
                piece = piece_of(file, wanted)
        except OSError as error:
            raise InputError(f"cannot read {self._graph_file}: {error.strerror}") from None
        reporter().progress("Sending the graph", piece.offset, piece.total)
        self.send(piece)


def chain_at(connect: Path | None) -> Connection | None:
    return read_connection(connect).from_afar() if connect else running_chain()


class Session:
    """`source` is a stored name, a path, a graph in memory, or None for the default graph.

    The chain and the file are looked for at every question, so either may come, go or change in between.
    """

    def __init__(self, source: Any, options: ReadOptions, connect: Path | None = None) -> None:
        self._source, self._options, self._connect = source, options, connect
        self._noted = ""

    def ask(self, question: Question, hurry: threading.Event | None = None) -> dict[str, Any]:
        connection = self.chain()
        with self.conversation(question, connection) as conversation:
            value = conversation.answer(hurry)
        return value if connection else value | {"workers": 0}

    def chain(self) -> Connection | None:
        return chain_at(self._connect)

    @contextmanager
    def conversation(self, question: Question, connection: Connection | None) -> Iterator[Conversation]:
        reference, place = self.locate(connection)
        with links.borrowed(connection) as link:
            if connection is None:
                link.sources = {reference: place}  # type: ignore[attr-defined]
            link.send(question._replace(graph=reference))
            yield Conversation(link, place if connection else None)

    def locate(self, connection: Connection | None) -> tuple[str, Any]:
        """What to call the graph in a question, and the file or the object where it is, if it is here."""
        source, options = self._source, self._options
        if not isinstance(source, str | Path | None):
            return source.for_chain() if connection else (source.token, source.graph)
        if source is None and self._connect and options == ReadOptions():
            return "", None
        if source is None and connection and connection.graph:
            source, given = connection.graph
            changed = {name: value for name, value in options._asdict().items() if value != _UNSET[name]}
            options = ReadOptions(*given)._replace(**changed)
            if not changed and not sources.exists(source):
                return "", None  # The file has gone, but the chain still has its graph.
        if source is None and self._connect:
            raise InputError("reading options need a file: name one with --graph")
        source = sources.bundled_words() if source is None else source
        if self._connect and isinstance(source, str) and source and not sources.exists(source):
            return source, None
        path, header = sources.require(source, options, isolated=connection is not None)
        if self._noted != header.digest:
            self._noted = header.digest
            for note in header.notes:
                reporter().note(note)
        return header.digest, path

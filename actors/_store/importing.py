"""From the user's files to a graph file. As a program, it does so for a client that must stay light."""

import json
import sys
from collections.abc import Sequence
from pathlib import Path

from actors._errors import ActorsError, InputError
from actors._graphs.build import build
from actors._graphs.parsed import Parsed
from actors._graphs.relations import Relation
from actors._home import cache_folder
from actors._readers.detect import read
from actors._report import Reporter, reporting_to
from actors._store import graphfile
from actors._store.header import Header
from actors._store.held import HeldFile
from actors._store.stored_options import as_origin, changes, is_stored, shown_as, weighing_of
from actors._text.options import ReadOptions
from actors._views.stored import view_of
from actors._wording import local


def convert(sources: Sequence[Path], options: ReadOptions, out: Path, origin: str = "") -> Header:
    """The one source may be a graph file, of which the options are then a view."""
    earlier = ReadOptions()
    try:
        if len(sources) == 1 and is_stored(sources[0]):
            file = HeldFile(sources[0])
            graph, earlier = graphfile.load(file), weighing_of(file.header)
            if (options := changes(file.header, options, sources[0])) == ReadOptions():
                return graphfile.save(graph, out, (), origin or as_origin(options, earlier))
            parsed = view_of(graph, earlier, options, shown_as(sources[0]))
        else:
            parsed = _read(sources, options)
        notes = parsed.notes
        graph = build(parsed, Relation.of(options))
        del parsed
        kept = notes if out.parent == cache_folder() else []  # Those of an import are told once.
        return graphfile.save(graph, out, kept, origin or as_origin(options, earlier))._replace(notes=notes)
    except MemoryError:
        raise InputError(f"{local(sources[0])}: there is not enough memory to read it") from None


def _read(sources: Sequence[Path], options: ReadOptions) -> Parsed:
    try:
        return read(sources, options)
    except InputError as error:  # It may quote the file, as well as name it.
        raise InputError(local(error.text, "the graph's file cannot be read")) from None


class _Lines(Reporter):
    """Reports as JSON lines: the name of a Reporter method, or "error", and its arguments."""

    def note(self, text: str) -> None:
        print(json.dumps(["note", text]), flush=True)

    def progress(self, label: str, done: float = 0, total: float | None = None) -> None:
        print(json.dumps(["progress", label, done, total]), flush=True)


def _main() -> None:
    sources, options, out, origin = json.load(sys.stdin)
    try:
        with reporting_to(_Lines()):
            convert(list(map(Path, sources)), ReadOptions.from_json(options), Path(out), origin)
    except ActorsError as error:
        print(json.dumps(["error", error.text]), flush=True)


if __name__ == "__main__":
    _main()

"""The one entry to all readers. Each is imported only when its format is met."""

from collections.abc import Sequence
from pathlib import Path

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.signatures import format_of
from actors._text.decoding import Note
from actors._text.options import FORMATS, ReadOptions
from actors._text.sources import graph_files
from actors._text.streams import Stream
from actors._text.table import Table

_MAX_NOTES = 8


def read(sources: Sequence[Path], options: ReadOptions) -> Parsed:
    """One graph from files or folders, which must all be of one format."""
    files = graph_files(sources)
    if not files:
        raise InputError("there is no file to read")
    if options.format is not None and options.format not in FORMATS:
        raise InputError(f"--format {options.format}: choose one of {', '.join(FORMATS)}")
    notes: list[str] = []
    parsed = _read_as(options.format or _common_format(files, options), files, options, notes.append)
    notes = list(dict.fromkeys(notes))
    if len(notes) > _MAX_NOTES:
        notes[_MAX_NOTES - 2 :] = [f"{len(notes) - _MAX_NOTES + 2} more notes like these were left out."]
    parsed.notes[:0] = notes
    if options.undirected:
        parsed.directed = False
    return parsed


def _common_format(files: list[Path], options: ReadOptions) -> str:
    formats = {format_of(file, options): file for file in files}
    if len(formats) > 1:
        (one, file), (other, other_file), *_ = formats.items()
        raise InputError(
            f"{file} reads as {one}, but {other_file} as {other}; "
            "give only the files of one graph, or name their format with --format"
        )
    return next(iter(formats))


def _read_as(format: str, files: list[Path], options: ReadOptions, note: Note) -> Parsed:
    from actors._readers.words import read_words

    if format == "words":
        return read_words([Table(Stream(file), options, note) for file in files], note)
    from actors._readers.edges import merge, read_edges

    graphs = [read_edges(Table(Stream(file), options, note), options.undirected, note) for file in files]
    return graphs[0] if len(graphs) == 1 else merge(graphs, files[0])

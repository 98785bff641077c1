"""The one entry to all readers. Each is imported only when its format is met."""

from collections.abc import Sequence
from pathlib import Path

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.formats import Format, format_named, function_named
from actors._readers.lookalikes import lookalike_note
from actors._readers.signatures import format_of, has_titles
from actors._readers.weights import settle_weights
from actors._text.decoding import Notify
from actors._text.options import ReadOptions
from actors._text.sources import graph_files

_MAX_NOTES = 6


def read(sources: Sequence[Path], options: ReadOptions) -> Parsed:
    """One graph from files or folders, which must all be of one format."""
    files = graph_files(sources)
    if not files:
        raise InputError("there is no file to read")
    options.check()
    notes: list[str] = []
    format = format_named(options.format or _common_format(files, options))
    parsed = _read_as(format, files, options, notes.append)
    if format.typed and (warning := lookalike_note(parsed.names)):
        notes.append(warning)
    if parsed.kind != "dictionary" and (options.stop_words or options.lemmas):
        notes.insert(0, "--stop-words and --lemmas were ignored: they apply to dictionaries only.")
    notes = list(dict.fromkeys(notes))
    if len(notes) > _MAX_NOTES:
        notes[_MAX_NOTES - 2 :] = [f"{len(notes) - _MAX_NOTES + 2} more notes about the files were left out."]
    parsed.notes[:0] = notes
    return settle(parsed, options, sources[0])


def settle(parsed: Parsed, options: ReadOptions, source: object) -> Parsed:
    """Apply the options that mean the same for every file and object, and turn the advice into a note."""
    if options.undirected or options.directed:
        parsed.directed = options.directed
    settle_weights(parsed, options, source)
    if parsed.advice:
        parsed.notes.append(f"{source}: {' '.join(parsed.advice)}")
    return parsed


def _common_format(files: list[Path], options: ReadOptions) -> str:
    if len(files) == 2 and any(has_titles(file, options) for file in files):
        return "wikigraph"
    formats = {format_of(file, options): file for file in files}
    if len(formats) > 1:
        (one, file), (other, other_file), *_ = formats.items()
        raise InputError(
            f"{file} reads as {one}, but {other_file} as {other}; "
            "give only the files of one graph, or name their format with --format"
        )
    return next(iter(formats))


def _read_as(format: Format, files: list[Path], options: ReadOptions, note: Notify) -> Parsed:
    reader = function_named(format.reader)
    if format.joint:
        return reader(files, options, note)
    if len(files) == 1:
        return reader(files[0], options, note)

    from actors._readers.edges import merge

    return merge([reader(file, options, note) for file in files], files[0])

"""The one entry to all readers. Each is imported only when its format is met."""

from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.lookalikes import lookalike_note
from actors._readers.signatures import format_of, has_titles
from actors._text.decoding import Notify
from actors._text.options import FORMATS, ReadOptions
from actors._text.sources import graph_files

_READERS_OF_ONE_FILE = {
    "edges": ("edges", "read_edges"),
    "pace": ("pace", "read_pace"),
    "mtx": ("matrix_market", "read_matrix_market"),
    "graphml": ("graphml", "read_graphml"),
}
_READERS_OF_ALL_FILES = {
    "words": ("words", "read_words"),
    "wikigraph": ("wikigraph", "read_wikigraph"),
    "mediawiki": ("mediawiki", "read_mediawiki"),
    "dictionary": ("definitions", "read_dictionaries"),
    "definitions": ("definitions", "read_dictionaries"),
    "wordnet": ("wordnet", "read_wordnet"),
}
_TYPED_BY_PEOPLE = ("edges", "graphml", "dictionary", "definitions")
_MAX_NOTES = 6


def read(sources: Sequence[Path], options: ReadOptions) -> Parsed:
    """One graph from files or folders, which must all be of one format."""
    files = graph_files(sources)
    if not files:
        raise InputError("there is no file to read")
    if options.format is not None and options.format not in FORMATS:
        raise InputError(f"--format {options.format}: choose one of {', '.join(FORMATS)}")
    notes: list[str] = []
    format = options.format or _common_format(files, options)
    parsed = _read_as(format, files, options, notes.append)
    if format in _TYPED_BY_PEOPLE and (warning := lookalike_note(parsed.names)):
        notes.append(warning)
    if parsed.kind != "dictionary" and (options.stop_words or options.lemmas):
        notes.insert(0, "--stop-words and --lemmas were ignored: they apply to dictionaries only.")
    notes = list(dict.fromkeys(notes))
    if len(notes) > _MAX_NOTES:
        notes[_MAX_NOTES - 2 :] = [f"{len(notes) - _MAX_NOTES + 2} more notes about the files were left out."]
    parsed.notes[:0] = notes
    if options.undirected:
        parsed.directed = False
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


def _read_as(format: str, files: list[Path], options: ReadOptions, note: Notify) -> Parsed:
    module, function = (_READERS_OF_ONE_FILE | _READERS_OF_ALL_FILES)[format]
    reader = getattr(import_module(f"actors._readers.{module}"), function)
    if format in _READERS_OF_ALL_FILES:
        return reader(files, options, note)
    if len(files) == 1:
        return reader(files[0], options, note)

    from actors._readers.edges import merge

    return merge([reader(file, options, note) for file in files], files[0])

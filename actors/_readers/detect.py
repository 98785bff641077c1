"""The one entry to all readers. Each is imported only when its format is met."""

import os
from collections.abc import Sequence
from pathlib import Path

from actors._errors import InputError
from actors._graphs.parsed import TWO_MODE, Parsed
from actors._readers.archives.faults import refuse_faulty_cells
from actors._readers.archives.unpacking import Unpacker
from actors._readers.common.weights import settle_weights
from actors._readers.datasets import common_format, notes_on_others, refuse_vertices_as_edges, sort_files
from actors._readers.formats import format_named, function_named
from actors._readers.lookalikes import lookalike_notes
from actors._readers.summary import summary
from actors._readers.tables.vertex_tables import is_vertex_table
from actors._text.decoding import Notify
from actors._text.options import ReadOptions
from actors._text.packages import is_python
from actors._text.sources import graph_files, only_file
from actors._views.step import apply_view
from actors._wording import option

_MAX_NOTES = 6


def read(sources: Sequence[Path], options: ReadOptions) -> Parsed:
    """One graph from files, folders or archives. Its files are of one format, but for tables of vertices."""
    if sources and all(is_python(source, options.format) for source in sources):
        options.check()
        return _read_as("python", list(sources), [], options, sources[0], [])
    named = {os.path.abspath(path) for path in (*options.names, only_file(options)) if path}
    files = [file for file in graph_files(sources) if os.path.abspath(file) not in named]
    if not files:
        raise InputError("there is no file to read the graph from")
    options.check()
    if options.format is not None:
        format_named(options.format)
    with Unpacker(options.sheet) as unpacker:
        files = unpacker.files(files)
        if (options.sheet is not None or options.format == "xlsx") and not unpacker.workbooks:
            raise InputError(
                f"{sources[0]}: this is no Excel workbook; "
                f"leave out {option('sheet')} and {option(format='xlsx')}"
            )
        if options.format == "xlsx":
            options = options._replace(format=None)
        parsed = _read_files(files, options, unpacker, sources[0])
        parsed.notes = list(map(unpacker.renamed, parsed.notes))
    if unpacker.workbooks or options.names:
        refuse_faulty_cells(parsed, sources[0])
    parsed.notes[:0] = notes_on_others(sources, unpacker)
    return parsed


def settle(parsed: Parsed, options: ReadOptions, source: object) -> Parsed:
    """For a graph that came from an object: apply the options that mean the same for every format."""
    options.check()
    notes: list[str] = []
    parsed = apply_view(_joined([parsed], [], options, source, notes.append), options, source)
    return _with_notes(parsed, notes, source)


def _read_files(files: list[Path], options: ReadOptions, unpacker: Unpacker, source: Path) -> Parsed:
    notes: list[str] = []
    files, vertex_tables = sort_files(files, options, unpacker, notes.append)
    return _read_as(
        options.format or common_format(files, options), files, vertex_tables, options, source, notes
    )


def _read_as(
    name: str,
    files: list[Path],
    vertex_tables: list[Path],
    options: ReadOptions,
    source: Path,
    notes: list[str],
) -> Parsed:
    format = format_named(name)
    reader = function_named(format.reader)
    if format.joint:
        parts = [reader(files, options, notes.append)]
    else:
        parts = [reader(file, options, notes.append) for file in files]
        for file, part in zip(files, parts, strict=True):
            settle_weights(part, options, file)
    if len(parts) > 1 and options.format is None:
        refuse_vertices_as_edges(files, parts)
        parts[0].advice.append(f"The edges of {len(parts)} files were merged.")
    parsed = apply_view(_joined(parts, vertex_tables, options, source, notes.append), options, source)
    if format.typed:
        notes += lookalike_notes(parsed.names)
    if parsed.kind != "dictionary" and (options.stop_words or options.lemmas):
        notes.insert(
            0, f"{option('stop_words')} and {option('lemmas')} were ignored: they apply to dictionaries only."
        )
    return _with_notes(parsed, notes, source)


def _joined(
    parts: list[Parsed], tables: list[Path], options: ReadOptions, source: object, note: Notify
) -> Parsed:
    for part in parts:
        if part.kind != "links" and (tables or options.names or options.two_mode):
            raise InputError(
                f"{source}: {option(two_mode=True)} and tables of vertices apply to edges, and not to words"
            )
        if options.two_mode:
            part.spaces = TWO_MODE
        settle_weights(part, options, source)
    if len(parts) == 1 and len(set(parts[0].spaces)) == 1 and not (tables or options.names):
        return parts[0]

    from actors._readers.assembly import assemble

    with Unpacker(None) as unpacker:
        named = unpacker.files(graph_files(list(map(Path, options.names))))
        for sheets in unpacker.workbooks:
            chosen = [sheet for sheet in sheets if is_vertex_table(sheet, options)] or sheets[:1]
            named = [file for file in named if file in chosen or file not in sheets]
        return assemble(parts, [*tables, *named], options, source, lambda text: note(unpacker.renamed(text)))


def _with_notes(parsed: Parsed, notes: list[str], source: object) -> Parsed:
    notes = list(dict.fromkeys(notes))
    if len(notes) > _MAX_NOTES:
        notes[_MAX_NOTES - 2 :] = [f"{len(notes) - _MAX_NOTES + 2} more notes about the files were left out."]
    parsed.notes[:0] = notes
    if parsed.advice:
        parsed.notes.append(f"{source}: {summary(parsed)}")
    return parsed

"""Which of several files hold the edges of one graph, which its vertices, and which nothing to read."""

import re
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from actors._errors import InputError
from actors._graphs.parsed import Parsed
from actors._readers.archives.unpacking import Unpacker
from actors._readers.foreign import refuse_timetable
from actors._readers.formats import FORMATS
from actors._readers.signatures import format_of, has_titles
from actors._readers.tables.opening import is_parquet, open_table
from actors._readers.tables.vertex_tables import is_vertex_table
from actors._text.decoding import Notify
from actors._text.headers import roles_of
from actors._text.options import ReadOptions
from actors._text.packed import unpack
from actors._text.sources import partition_of, passed_over
from actors._text.streams import extension, plain_name, start_of
from actors._wording import option

_HEADER_FILE = re.compile(r"(.*?)[-_.]?headers?", re.IGNORECASE)
_NAMED = 10  # files, in one note
_OF_TABLES = (None, "edges", "parquet", "adjlist", "sif", "matrix")
_DESCRIBED = (".gml", ".net", ".paj", ".graphml", ".gexf", ".mtx")  # often beside a description, NAME.txt


def sort_files(
    files: list[Path], options: ReadOptions, unpacker: Unpacker, note: Notify
) -> tuple[list[Path], list[Path]]:
    """The files of the graph, and the tables of its vertices."""
    _refuse_ends_in_folders(files[0], options)
    if len(files) == 1 or (len(files) == 2 and any(_has_titles(file, options) for file in files)):
        if extension(files[0]) == ".v" and options.format is None:
            raise InputError(
                f"{files[0]}: this is a list of vertices; give the folder that also has the .e file"
            )
        return files, []
    if not (options.format or options.columns):
        refuse_timetable(files)
    files = _with_headers(files, unpacker)
    if 0 < len(empty := set(filter(_is_empty, files))) < len(files):
        note(f"Passed over, as empty: {_some_of(sorted(file.name for file in empty))}.")
        files = [file for file in files if file not in empty]
    stems = {plain_name(file).with_suffix("") for file in files if extension(file) in _DESCRIBED}
    for file in [
        file for file in files if extension(file) == ".txt" and plain_name(file).with_suffix("") in stems
    ]:
        note(f"{file} was left out, as a description of the graph beside it.")
        files = [other for other in files if other != file]
    vertices = [file for file in files if options.format in _OF_TABLES and is_vertex_table(file, options)]
    if len(vertices) == len(files):
        return files, []
    files = [file for file in files if file not in vertices]
    for sheets in unpacker.workbooks:
        files = _with_one_sheet(files, sheets, options, note)
    for members in unpacker.archives if not vertices else []:
        _refuse_unrelated([file for file in files if file in members], options)
    return files, vertices


def common_format(files: list[Path], options: ReadOptions) -> str:
    if len(files) == 2 and any(_has_titles(file, options) for file in files):
        return "wikigraph"
    formats = {"edges" if is_parquet(file) else format_of(file, options): file for file in files}
    if len(formats) > 1:
        (one, file), (other, other_file), *_ = formats.items()
        raise InputError(
            f"{file} reads as {one}, but {other_file} as {other}; give only the files of one graph, "
            f"with any table of vertices as {option('names')}, or name their {option('format')}"
        )
    return next(iter(formats))


def refuse_vertices_as_edges(files: list[Path], parts: list[Parsed]) -> None:
    """A table that has one row for each vertex of the others, and leads elsewhere, likely describes them."""
    for file, part in zip(files, parts, strict=True):
        rows = len(part.sources)
        if rows < 3 or np.bincount(part.sources).max() > 1 or np.isin(part.targets, part.sources).any():
            continue
        names = unpack(part.names)
        listed = {names[vertex] for vertex in part.sources.tolist()}
        if all(listed.issuperset(unpack(other.names)) for other in parts if other is not part):
            raise InputError(
                f"{file} has one row for each vertex of the other files; if it describes them, give only the "
                f"edges and name it with {option('names')}; if its rows are edges too, "
                f"pass {option(format='edges')}"
            )


def notes_on_others(sources: Sequence[Path], unpacker: Unpacker) -> list[str]:
    names = [name for source in sources if source.is_dir() for name in passed_over(source)]
    names += unpacker.passed_over
    return [f"Passed over, as no data: {_some_of(names)}."] if names else []


def _some_of(names: list[str]) -> str:
    shown = ", ".join(name if name.isprintable() else repr(name) for name in names[:_NAMED])
    return shown + (f" and {len(names) - _NAMED:,} more" if len(names) > _NAMED else "")


def _is_empty(file: Path) -> bool:
    """A part of a table may have no rows. Any fault is left for its reader to tell."""
    lines = start_of(file, 1 << 16).strip().splitlines()
    if not is_parquet(file) and (len(lines) != 1 or extension(file) not in (".csv", ".tsv")):
        return not lines
    try:
        return not open_table(file, ReadOptions(), lambda _: None, lambda _: None).layout.sample
    except InputError:
        return False


def _refuse_ends_in_folders(file: Path, options: ReadOptions) -> None:
    """Only a Parquet file is given the columns of its partition."""
    keys = list(partition_of(file))
    is_end = any(roles_of([key, "target"]) or roles_of(["source", key]) for key in keys)
    if is_end and not is_parquet(file) and not _has_edge_header(file, options):
        raise InputError(
            f"{file}: one end of its edges is in the name of its folder; "
            "write the table without partitions, or as Parquet"
        )


def _has_titles(file: Path, options: ReadOptions) -> bool:
    return not is_parquet(file) and has_titles(file, options)


def _with_headers(files: list[Path], unpacker: Unpacker) -> list[Path]:
    """Neo4j lets the header of `roles.csv`, or of `roles-1.csv` and so on, stand in `roles_header.csv`."""
    named = ((_HEADER_FILE.fullmatch(plain_name(file).stem), file) for file in files)
    headers = {
        name[1]: file
        for name, file in named
        if name and len(start_of(file, 1 << 16).strip().splitlines()) == 1
    }
    found = []
    for file in (file for file in files if file not in headers.values()):
        starts = [start for start in headers if file.name.startswith(start)]
        found.append(unpacker.joined(headers[max(starts, key=len)], file) if starts else file)
    return found or files


def _with_one_sheet(files: list[Path], sheets: list[Path], options: ReadOptions, note: Notify) -> list[Path]:
    """Of a workbook's sheets, the edges are on the only one whose header says so."""
    sheets = [sheet for sheet in sheets if sheet in files]
    if len(sheets) < 2:
        return files
    chosen = [sheet for sheet in sheets if _has_edge_header(sheet, options)]
    if len(chosen) != 1:
        raise InputError(
            f"the edges could be in {' or in '.join(map(str, chosen or sheets))}; "
            f"choose with {option('sheet')}"
        )
    note(f"The edges were read from {chosen[0]}. For another, pass {option('sheet')}.")
    return [file for file in files if file in chosen or file not in sheets]


def _has_edge_header(sheet: Path, options: ReadOptions) -> bool:
    try:
        layout = open_table(sheet, options, lambda _: None, lambda _: None).layout
    except InputError:
        return False
    return layout.format == "edges" or bool(
        layout.header and re.search(r"[^\d, ]", "".join(options.columns or ""))
    )


def _refuse_unrelated(members: list[Path], options: ReadOptions) -> None:
    """The parts of one table have names that differ only in their numbers."""
    kinds = {re.sub(r"[0-9a-f-]{8,}|\d+", "", member.name): member for member in members}
    if len(kinds) > 1 and not options.format and not FORMATS[common_format(members, options)].joint:
        one, other, *_ = kinds.values()
        raise InputError(
            f"{one} and {other.name} may be different data sets; unpack them, and name the files to read"
        )

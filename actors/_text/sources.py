"""Which files stand behind the paths that the user gave."""

import re
from collections.abc import Sequence
from itertools import takewhile
from pathlib import Path
from urllib.parse import unquote

from actors._errors import InputError
from actors._text.options import ReadOptions, is_language
from actors._text.packages import is_python, python_files, python_folders
from actors._text.streams import COMPRESSIONS, extension, plain_name
from actors._wording import option

WORDNET_FILES = ("data.noun", "data.verb", "data.adj", "data.adv")

_PARTNERS = {".nodes": ".edges", ".edges": ".nodes"}
_COMPANIONS = {".dic": ".aff", ".e": ".properties"}
_NOT_DATA = re.compile(
    r"\.|~\$|thumbs\.db|desktop\.ini|_(success|started|committed|(common_)?metadata)"
    r"|data(package|set-metadata)\.json"
    r"|(readme|licen[cs]es?|copying)(?![a-z]|.*\.([ct]sv|parquet|xlsx))"
)
_PARTITION = re.compile(r"([^=]+)=(.*)")
_NOT_DATA_EXTENSIONS = (
    *(".md", ".queries", ".pdf", ".html", ".htm", ".bib", ".cff", ".doc", ".docx", ".rtf"),
    *(".png", ".jpg", ".jpeg", ".gif", ".svg", ".py", ".ipynb", ".r", ".sh", ".gephi"),
    *_COMPANIONS.values(),
)
_KONECT_EXTRA = re.compile(r"(?:meta|ent|rel)\.([^.]+)")


def input_files(sources: Sequence[Path], options: ReadOptions) -> list[Path]:
    """Every file whose content can affect the reading of `sources`."""
    packages = [source for source in sources if is_python(source, options.format)]
    code = [file for package in packages for file in python_files(package)]
    files = graph_files([*(path for path in sources if path not in packages), *map(Path, options.names)])
    others = [*map(partner, files), *map(companion, files), stop_word_file(options), only_file(options)]
    return code + list(dict.fromkeys([*files, *filter(None, others)]))


def input_folders(source: Path, options: ReadOptions) -> list[str]:
    """Those within a source where a new file would be a part of it."""
    return [folder for folder, _ in python_folders(source)] if is_python(source, options.format) else []


def graph_files(sources: Sequence[Path]) -> list[Path]:
    """The sources, with each folder replaced by its data files in name order."""
    files = [file for source in sources for file in (_folder(source) if source.is_dir() else [source])]
    return list(dict.fromkeys(files))


def passed_over(folder: Path) -> list[str]:
    """The names of what the folder holds beside its data, but for hidden files."""
    files = _folder(folder)
    used = {*files, *map(companion, files)}
    return [
        str(path.relative_to(folder))
        for path in _entries(folder)
        if path not in used and not path.name.startswith(".")
    ]


def partition_of(path: Path) -> dict[str, str]:
    """The columns that Hive and Spark keep in the names of folders, as in `year=2024/part-0.parquet`."""
    found = takewhile(bool, (_PARTITION.fullmatch(folder.name) for folder in path.parents))
    pairs = [(unquote(match[1]), unquote(match[2])) for match in found if match]
    return {name: "" if value == "__HIVE_DEFAULT_PARTITION__" else value for name, value in reversed(pairs)}


def partner(path: Path) -> Path | None:
    """NAME.edges for NAME.nodes and the reverse, if it exists."""
    return _beside(path, _PARTNERS.get(extension(path)))


def companion(path: Path) -> Path | None:
    """The file that says how to read this one, if it exists: Hunspell's NAME.aff, LDBC's NAME.properties."""
    return _beside(path, _COMPANIONS.get(extension(path)))


def is_companion(path: Path) -> bool:
    return extension(path) in _COMPANIONS.values()


def data_files(files: Sequence[Path]) -> list[Path]:
    """Those of a folder's files that may hold the graph, and not its description."""
    names = {path.name for path in files}
    ldbc = [path for path in files if extension(path) in (".v", ".e")]
    if len(set(map(extension, ldbc))) == 2:
        return ldbc
    return [path for path in files if path.name in WORDNET_FILES] or [
        path
        for path in files
        if not _NOT_DATA.match(path.name.lower())
        and extension(path) not in _NOT_DATA_EXTENSIONS
        and not ((extra := _KONECT_EXTRA.match(path.name)) and f"out.{extra[1]}" in names)
    ]


def _beside(path: Path, other: str | None) -> Path | None:
    if other is None:
        return None
    stem = plain_name(path).stem
    names = [stem + ending + packing for packing in ("", *COMPRESSIONS) for ending in (other, other.upper())]
    return next((found for found in map(path.with_name, names) if found.is_file()), None)


def stop_word_file(options: ReadOptions) -> Path | None:
    """The file that `--stop-words` names."""
    value = options.stop_words
    return None if not value or is_language(value) else Path(value)


def only_file(options: ReadOptions) -> Path | None:
    return Path(options.only) if isinstance(options.only, str) else None


def _folder(folder: Path) -> list[Path]:
    if not (files := data_files([path for path in _entries(folder) if path.is_file()])):
        advice = f"; for its Python code, pass {option(format='python')}" * any(python_files(folder))
        raise InputError(f"{folder}: the folder holds no files to read{advice}")
    return files


def _entries(folder: Path) -> list[Path]:
    """In name order, with each partition replaced by its own."""
    try:
        paths = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}") from None
    partitions = {path for path in paths if _PARTITION.fullmatch(path.name) and path.is_dir()}
    return [entry for path in paths for entry in (_entries(path) if path in partitions else [path])]

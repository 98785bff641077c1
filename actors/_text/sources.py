"""Which files stand behind the paths that the user gave."""

from collections.abc import Sequence
from pathlib import Path

from actors._errors import InputError
from actors._text.options import ReadOptions
from actors._text.streams import COMPRESSIONS, extension, plain_name

WORDNET_FILES = ("data.noun", "data.verb", "data.adj", "data.adv")

_PARTNERS = {".nodes": ".edges", ".edges": ".nodes"}
_NOT_DATA = (".", "~$", "readme", "license", "licence", "copying", "thumbs.db", "desktop.ini")


def input_files(sources: Sequence[Path], options: ReadOptions) -> list[Path]:
    """Every file whose content can affect the reading of `sources`."""
    files = graph_files(sources)
    others = [*map(partner, files), stop_word_file(options)]
    return list(dict.fromkeys([*files, *filter(None, others)]))


def graph_files(sources: Sequence[Path]) -> list[Path]:
    """The sources, with each folder replaced by its data files in name order."""
    files = [file for source in sources for file in (_folder(source) if source.is_dir() else [source])]
    return list(dict.fromkeys(files))


def partner(path: Path) -> Path | None:
    """NAME.edges for NAME.nodes and the reverse, if it exists."""
    if (other := _PARTNERS.get(extension(path))) is None:
        return None
    stem = plain_name(path).stem
    names = [stem + ending + packing for packing in ("", *COMPRESSIONS) for ending in (other, other.upper())]
    return next((found for found in map(path.with_name, names) if found.is_file()), None)


def stop_word_file(options: ReadOptions) -> Path | None:
    """The file that `--stop-words` names. Two letters alone are a language."""
    value = options.stop_words
    return None if not value or (len(value) == 2 and value.isalpha()) else Path(value)


def _folder(folder: Path) -> list[Path]:
    try:
        files = sorted(path for path in folder.iterdir() if path.is_file())
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}") from None
    files = [path for path in files if path.name in WORDNET_FILES] or [
        path
        for path in files
        if not path.name.lower().startswith(_NOT_DATA) and extension(path) not in (".md", ".queries")
    ]
    if not files:
        raise InputError(f"{folder}: the folder holds no files to read")
    return files

"""What `-o` and `--json` ask for: a file or standard output, a kind of content, and a compression."""

import contextlib
import importlib
import json
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import BinaryIO, NamedTuple

from actors._errors import InputError
from actors._store.atomic import replacing
from actors._text.extras import require_extra
from actors._text.streams import COMPRESSIONS, extension

from .._terminal import make_room

TEXT_KINDS = "csv", "tsv", "json"
ROW_KINDS = *TEXT_KINDS, "parquet"

_KINDS = {f".{kind}": kind for kind in (*ROW_KINDS, "npy")} | {".jsonl": "json", ".ndjson": "json"}
# Text under such a name would only puzzle the program that opens it.
_NEVER_TEXT = (
    ".xlsx .xls .ods .feather .arrow .npz .pkl .h5 .sqlite .zip .zst .lz4 .7z .tar .tgz .svg .png .pdf"
)


class Output(NamedTuple):
    path: Path | None  # None is standard output.
    kind: str  # empty where nothing asks for one, so that the command writes its usual text
    compression: str | None = None  # the module that does it

    @classmethod
    def of(cls, out: Path | None, as_json: bool = False, kinds: tuple[str, ...] = ROW_KINDS) -> "Output":
        """Call this before the work, since it refuses an ending that is none of `kinds` and is not text."""
        if out is None or str(out) == "-":
            return cls(None, "json" if as_json else "")
        ending, kind, compression = extension(out), kind_of(out), COMPRESSIONS.get(out.suffix.lower())
        if kind not in ("", *kinds) or ending in _NEVER_TEXT.split():
            cause = (
                f"a {ending} file cannot hold this result" if kind else f"{ending} is not among the formats"
            )
            raise InputError(f"cannot write {out}: {cause}; end its name with .{', .'.join(kinds)}")
        if kind == "parquet" and compression:
            raise InputError(f"cannot write {out}: Parquet is compressed already; leave out {out.suffix}")
        if kind == "parquet":
            require_extra("pyarrow.parquet", "parquet", f"writing {out}")
        return cls(out, "json" if as_json and kind in ("", *TEXT_KINDS) else kind, compression)

    @property
    def for_people(self) -> bool:
        return self.path is None and not self.kind and sys.stdout.isatty()

    def write(self, pieces: Iterable[bytes | memoryview]) -> None:
        with self.opened() as file:
            for piece in pieces:
                if self.path is None:
                    make_room()
                file.write(piece)
                if self.path is None:
                    file.flush()

    def write_json(self, value: object) -> None:
        on_terminal = self.path is None and sys.stdout.isatty()
        self.write([json.dumps(value, ensure_ascii=on_terminal).encode(), b"\n"])

    @contextlib.contextmanager
    def opened(self) -> Iterator[BinaryIO]:
        """A file is replaced whole or not at all."""
        if self.path is None:
            yield sys.stdout.buffer
        else:
            with replacing(self.path) as file, self.compressing(file) as compressing:
                yield compressing

    def compressing(self, file: BinaryIO) -> contextlib.AbstractContextManager[BinaryIO]:
        """Adds one whole compressed stream to `file`. Several in a row are read as one."""
        if self.compression is None:
            return contextlib.nullcontext(file)
        library = importlib.import_module(self.compression)
        if self.compression == "gzip":  # Left alone, it would record the time and the name of the draft.
            return library.GzipFile("", "wb", 6, file, mtime=0)
        return library.open(file, "wb")


def kind_of(path: Path) -> str:
    return _KINDS.get(extension(path), "")


def beside(path: Path, ending: str) -> Path:
    return path.with_name(path.name + ending)

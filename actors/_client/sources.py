"""From what the user named as a graph to a graph file, parsing each source once."""

import json
import os
import stat
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple

from actors._errors import InputError
from actors._report import reporter
from actors._store import catalog
from actors._store.header import Header, header_of, is_graph_file
from actors._text.options import ReadOptions
from actors._version import VERSION
from actors._wording import local

_READING = 2  # Raise this when some file comes to give another graph, so that it is read again.
_HASHED_BYTES = 1 << 18  # A file this small can change twice within one tick of the file system's clock.


class GraphFile(NamedTuple):
    path: Path
    header: Header


def bundled_words() -> Path:
    import actors.data

    return Path(actors.data.__file__).with_name("words.txt.gz")


def exists(source: str) -> bool:
    return bool(catalog.find_stored(source)) or os.path.exists(os.path.expanduser(source))


def require(source: str | Path, options: ReadOptions, isolated: bool) -> GraphFile:
    """`source` is a stored name or a path. With `isolated`, a child process does any parsing."""
    if not exists(str(source)):
        stored = ", ".join(catalog.stored_names()) or "none"
        raise InputError(
            f"{local(source)}: no such file, "
            f"and no stored graph of that name{local(f' (stored: {stored})', '')}"
        )
    path = catalog.find_stored(source) if isinstance(source, str) else None
    if path and os.path.exists(source):
        reporter().note(f"Using the stored graph {source}; for the file of that name, write ./{source}.")
    path = path or Path(os.path.expanduser(source))
    try:
        if not (path.is_file() and (path.suffix == catalog.SUFFIX or is_graph_file(path))):
            return _cached(path, options, isolated)
        header = header_of(path)
        if options not in (ReadOptions(), ReadOptions(weight=header.weighted)):
            raise InputError(
                f"{local(source)} is stored as it was imported; give reading options to `actors import`"
            )
        return GraphFile(path, header._replace(notes=[]))
    except OSError as error:
        raise InputError(f"cannot read {local(error.filename or path)}: {error.strerror}") from None


@contextmanager
def as_files(sources: Sequence[Path]) -> Iterator[list[Path]]:
    """Readers go over a file more than once, so a pipe is copied to one first. `-` is standard input."""
    import shutil

    from actors._text.scratch import scratch_folder

    with ExitStack() as stack:
        files = []
        for source in sources:
            piped = str(source) == "-"
            if piped or (source.exists() and not (source.is_file() or source.is_dir())):
                copy = stack.enter_context(scratch_folder()) / "piped input"
                with open(0 if piped else source, "rb", closefd=not piped) as pipe, copy.open("wb") as file:
                    shutil.copyfileobj(pipe, file)
                source = copy
            files.append(source)
        yield files


def _cached(source: Path, options: ReadOptions, isolated: bool) -> GraphFile:
    """One entry for each path and way of reading it, which a changed file overwrites."""
    key = json.dumps([os.path.abspath(source), options]).encode()
    path = catalog.cached_path(f"{zlib.crc32(key):08x}{zlib.adler32(key):08x}")
    origin = json.dumps([VERSION, _READING, key.decode(), _state_of(source, options)])
    try:
        if (header := header_of(path)).origin == origin:
            return GraphFile(path, header)
    except (OSError, InputError):
        pass
    catalog.trim_cache()
    with as_files([source]) as files:
        if isolated:
            _convert_in_child(files, options, path, origin)
            return GraphFile(path, header_of(path))
        from actors._store.importing import convert

        return GraphFile(path, convert(files, options, path, origin))


def _state_of(source: Path, options: ReadOptions) -> list[object]:
    from actors._text.sources import input_files

    states: list[object] = []
    for file in input_files([source], options):
        now = file.stat()
        if not stat.S_ISREG(now.st_mode):
            return [os.urandom(8).hex()]
        content = zlib.crc32(file.read_bytes()) if now.st_size <= _HASHED_BYTES else 0
        states.append([file.name, now.st_size, now.st_mtime_ns, now.st_ctime_ns, now.st_ino, content])
    return states


def _convert_in_child(files: list[Path], options: ReadOptions, out: Path, origin: str) -> None:
    import subprocess

    from actors._runtime import children

    command = children.command("actors._store.importing")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, env=children.environment(), text=True, **pipes) as child:  # type: ignore[call-overload]
        try:
            child.stdin.write(json.dumps([list(map(str, files)), options, str(out), origin]))
            child.stdin.close()
            line = ""
            for line in child.stdout:
                kind, *arguments = json.loads(line) if line.startswith('["') else [""]
                if kind == "error":
                    raise InputError(*arguments)
                if kind:
                    getattr(reporter(), kind)(*arguments)
        except BaseException:
            child.kill()
            raise
    if child.returncode:
        cause = "it may have run out of memory" if child.returncode < 0 else line.strip()
        raise InputError(
            f"{local(files[0])}: the reader ended with status {child.returncode}{local(f'; {cause}', '')}"
        )

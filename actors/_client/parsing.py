"""From the user's file to a graph file of our own, which the cache keeps so that each is parsed once."""

import json
import os
import zlib
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from actors._errors import InputError, cannot
from actors._home import cache_folder, graphs_folder
from actors._report import reporter
from actors._store import catalog
from actors._store.atomic import prepare_folder, replacing
from actors._store.header import Damaged, header_of, read_header
from actors._store.held import HeldFile
from actors._store.stored_options import changes, is_stored
from actors._store.watch import state_of
from actors._text.options import ReadOptions
from actors._version import VERSION
from actors._wording import local

_READING = 7  # Raise this when some file comes to give another graph, so that it is read again.
_LONGEST_KEY = 1 << 12  # It goes into the header, and may hold a list of names.
_HASHED_BYTES = 1 << 18  # A file this small can change twice within one tick of the file system's clock.


def graph_file(source: Path, options: ReadOptions, isolated: bool) -> HeldFile:
    """With `isolated`, a child process does any parsing."""
    try:
        if is_stored(source):
            options = changes(header_of(source), options, source)
            if options == ReadOptions():
                ours = source.absolute().parent in (graphs_folder(), cache_folder())
                return HeldFile(source.absolute()) if ours else _copied(source)
        return _parsed(source, options, isolated)
    except OSError as error:
        raise cannot("read", error.filename or source, error) from None


def piped_graph(pipe: Path, options: ReadOptions) -> HeldFile:
    """It can be read only once, so its place in the cache follows from its content."""
    from actors._store.importing import convert

    catalog.trim_cache()
    with as_files([pipe]) as files:
        header = convert(files, options, draft := catalog.cached_path(os.urandom(8).hex()))
    return HeldFile(draft.replace(catalog.cached_path(header.digest)))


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


def _parsed(source: Path, options: ReadOptions, isolated: bool) -> HeldFile:
    """One entry for each path and way of reading it, which a changed file replaces."""
    from actors._text.sources import input_files

    key = json.dumps([str(source.absolute()), options.as_json()]).encode()
    if len(key) > _LONGEST_KEY:
        import hashlib

        key = hashlib.sha256(key).hexdigest().encode()
    path = catalog.cached_path(f"{zlib.crc32(key):08x}{zlib.adler32(key):08x}")
    origin = json.dumps([VERSION, _READING, key.decode(), *map(_version, input_files([source], options))])
    with suppress(InputError):
        if (file := HeldFile(path)).header.origin == origin:
            return file
    catalog.trim_cache()
    if isolated:
        _convert_in_child([source], options, path, origin)
    else:
        from actors._store.importing import convert

        convert([source], options, path, origin)
    return HeldFile(path)


def _version(file: Path) -> list[object]:
    if not file.is_file():  # A table of names may come through a pipe.
        return [os.urandom(8).hex()]
    with open(file, "rb", buffering=0) as opened:
        content = opened.read() if os.fstat(opened.fileno()).st_size <= _HASHED_BYTES else b""
    return [os.path.abspath(file), state_of(file), zlib.crc32(content)]


def _copied(source: Path) -> HeldFile:
    """A graph file outside the store may be overwritten at any time, so we work on a copy."""
    import shutil

    from actors._store.transfer import digest_of

    with source.open("rb") as file:
        header = read_header(file, source)
        if file.tell() + header.array_bytes != os.fstat(file.fileno()).st_size:
            raise Damaged(source, "its length is wrong")
        copy = catalog.cached_path(header.digest)
        with suppress(InputError):
            return HeldFile(copy, name=source)
        try:
            prepare_folder(copy.parent)
            catalog.trim_cache()
            with replacing(copy) as out:
                file.seek(0)
                shutil.copyfileobj(file, out)
                if digest_of(out, source) != header.digest:
                    raise Damaged(source, "it fails its checksum")
        except Damaged:
            raise
        except InputError:  # The cache cannot be written.
            file.seek(0)
            return HeldFile(source, file.read())
    return HeldFile(copy, name=source)


def _convert_in_child(files: list[Path], options: ReadOptions, out: Path, origin: str) -> None:
    import subprocess

    from actors._runtime import children

    command = children.command("actors._store.importing")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(command, env=children.environment(), text=True, **pipes) as child:  # type: ignore[call-overload]
        try:
            child.stdin.write(json.dumps([list(map(str, files)), options.as_json(), str(out), origin]))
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

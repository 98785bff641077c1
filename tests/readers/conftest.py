from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pytest

from actors._readers.detect import read
from actors._text.options import ReadOptions
from actors._text.packed import unpack
from actors._wording import in_shell


def described(parsed):
    """A parsed graph in plain terms, once it is seen to keep the promises of `Parsed`."""
    parsed.names.replace(b"\xff", b"").decode()
    names, aliases = unpack(parsed.names), unpack(parsed.aliases)
    assert len({*names, *aliases}) == len(names) + len(aliases)
    for numbers in (parsed.sources, parsed.targets, parsed.alias_targets, parsed.undefined):
        assert numbers.dtype == np.uint32 and numbers.flags.c_contiguous and numbers.flags.writeable
    ends = zip(parsed.sources.tolist(), parsed.targets.tolist(), strict=True)
    edges = [(names[source], names[target]) for source, target in ends]
    weights = None if parsed.weights is None else parsed.weights.tolist()
    assert all(0 <= weight <= 2**53 for weight in weights or ())
    return SimpleNamespace(
        names=set(names),
        edges=set(edges),
        weighted=weights and sorted((*edge, weight) for edge, weight in zip(edges, weights, strict=True)),
        aliases={alias: names[at] for alias, at in zip(aliases, parsed.alias_targets, strict=True)},
        undefined={names[vertex] for vertex in parsed.undefined},
        kind=parsed.kind,
        directed=parsed.directed,
        notes=in_shell("\n".join(parsed.notes)),
    )


@pytest.fixture(autouse=True)
def _flags(as_in_the_shell):
    pass


@pytest.fixture
def describe():
    return described


@pytest.fixture
def save(tmp_path):
    def save(content, name="input"):
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def load(save):
    """Read paths, or text or bytes saved under a name."""

    def load(*sources, name="input", **options):
        paths = [
            source if isinstance(source, Path) else save(source, f"{index or ''}{name}")
            for index, source in enumerate(sources)
        ]
        return described(read(paths, ReadOptions(**options)))

    return load


@pytest.fixture
def folder(save):
    """Save files, given by name, in one folder."""
    return lambda files: [save(content, f"folder/{name}") for name, content in files.items()][0].parent


@pytest.fixture
def fixtures():
    return Path(__file__).parent / "fixtures"


@pytest.fixture
def tiny_chunks(monkeypatch):
    """Files arrive 17 bytes at a time, so that every kind of row is split between chunks."""
    from actors._text.streams import Stream

    stored = Stream._stored

    def in_pieces(stream, file):
        for chunk in stored(stream, file):
            yield from (chunk[at : at + 17] for at in range(0, len(chunk), 17))

    monkeypatch.setattr(Stream, "_stored", in_pieces)

"""The kept order of a graph's names."""

import shutil
from pathlib import Path

import pytest

from actors._store import catalog, graphfile, prefixfile
from actors._store.header import header_of

HERE = Path(__file__).parent
GRAPH = HERE / "version-2" / "roads.actors"


@pytest.fixture
def kept(monkeypatch):
    """Where the order of the stored roads is kept."""
    monkeypatch.setattr(prefixfile, "_WORTH_KEEPING", 1)
    catalog.stored_path("roads").parent.mkdir(parents=True)
    shutil.copy(GRAPH, catalog.stored_path("roads"))
    return catalog.companion_path(header_of(GRAPH).digest, catalog.NAMES)


def offered():
    graph = graphfile.load(GRAPH)
    return graph.names.of(prefixfile.prefixes_for(graph, header_of(GRAPH).digest).starting_with("", 100))


def test_a_file_of_version_1_is_used_as_it_is(kept, monkeypatch):
    expected = offered()
    shutil.copy(HERE / "names-version-1" / "roads.names", kept)
    monkeypatch.delattr(prefixfile, "prefixes_of")
    assert offered() == expected and len(expected) == header_of(GRAPH).vertices

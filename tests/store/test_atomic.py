import os

import pytest

from actors._store import atomic


@pytest.mark.parametrize("nameless", [True, False])
def test_a_draft_takes_the_place_of_a_file_only_when_published(tmp_path, monkeypatch, nameless):
    folder = tmp_path / "folder"
    folder.mkdir()
    if not nameless:
        monkeypatch.delattr(os, "O_TMPFILE", raising=False)
    elif (trial := atomic._open_nameless(folder, 0o600)) is None:
        pytest.skip("this file system has no nameless files")
    else:
        os.close(trial)
    (folder / "file").write_bytes(b"old")
    with atomic.replacing(folder / "file", 0o600) as file:
        file.write(b"new")
        assert len(os.listdir(folder)) == (1 if nameless else 2) and (folder / "file").read_bytes() == b"old"
    assert os.listdir(folder) == ["file"] and (folder / "file").read_bytes() == b"new"
    assert (folder / "file").stat().st_mode & 0o777 == 0o600

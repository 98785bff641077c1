"""Every test gets a home of its own. Compiled kernels are shared, and kept between runs."""

import os
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent
os.environ.setdefault("NUMBA_CACHE_DIR", str(ROOT / ".pytest_cache" / "kernels"))


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("ACTORS_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def public_data():
    """The public data sets: the folder that ACTORS_DATA names, else `shared/data` beside the checkout."""
    folder = Path(os.environ.get("ACTORS_DATA") or ROOT.parent / "shared" / "data")
    if not folder.is_dir():
        pytest.skip("the public data sets are absent; set ACTORS_DATA to their folder")
    return folder

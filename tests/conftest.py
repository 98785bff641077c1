"""Every test gets a home of its own. Compiled kernels are shared, and kept between runs."""

import compileall
import os
from pathlib import Path

import pytest

from actors import _errors, _report, _wording
from actors._jit import compile_all
from support import Chain, assert_none_left

ROOT = Path(__file__).parent.parent
os.environ.setdefault("NUMBA_CACHE_DIR", str(ROOT / ".pytest_cache" / "kernels"))


def pytest_sessionstart(session):
    """Before tests are shared out among processes, each of which would start compilers again and again."""
    if session.config.pluginmanager.has_plugin("dsession"):
        compile_all()
        for package in ("actors", "cli"):  # Under PYTHONDONTWRITEBYTECODE, each command would do this anew.
            compileall.compile_dir(ROOT / package, quiet=1)


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("ACTORS_HOME", str(folder))
    return folder


@pytest.fixture(autouse=True)
def _no_note_was_said():
    _report._log_once.cache_clear()


@pytest.fixture
def as_in_the_shell(monkeypatch):
    """Errors and logged notes spell their options as flags."""
    for module in (_errors, _report):
        monkeypatch.setattr(module, "in_python", _wording.in_shell)


@pytest.fixture(scope="session")
def public_data():
    """The public data sets: the folder that ACTORS_DATA names, else `shared/data` beside the checkout."""
    folder = Path(os.environ.get("ACTORS_DATA") or ROOT.parent / "shared" / "data")
    if not folder.is_dir():
        pytest.skip("the public data sets are absent; set ACTORS_DATA to their folder")
    return folder


@pytest.fixture(scope="session")
def _shared_chain(tmp_path_factory):
    with Chain(tmp_path_factory.mktemp("chain"), "--workers", "4") as chain:
        yield chain


@pytest.fixture
def chain(_shared_chain, monkeypatch):
    """A running chain of four stages, which tests must leave as they found it."""
    monkeypatch.setenv("ACTORS_HOME", str(_shared_chain.home))
    return _shared_chain


@pytest.fixture(params=["in-process", "chain"])
def either_way(request):
    """Runs a test once without a chain and once with one, and gives the number of workers."""
    return 4 if request.param == "chain" and request.getfixturevalue("chain") else 0


@pytest.fixture
def write(tmp_path):
    """Write a file of the given lines, and return its path as text."""

    def write(*lines, name="graph.txt"):
        (tmp_path / name).write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
        return str(tmp_path / name)

    return write


@pytest.fixture(scope="session", autouse=True)
def _no_process_is_left(tmp_path_factory):
    yield
    assert_none_left(tmp_path_factory.getbasetemp())

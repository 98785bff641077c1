import contextlib
import json

import pytest

from support import running

pytest.importorskip("fastapi", reason="the `serve` extra is not installed")


@pytest.fixture(scope="session")
def serving():
    """`actors serve` on a free port, as a context that gives the process and its address."""

    @contextlib.contextmanager
    def serving(*arguments, **options):
        with running("serve", "--listen", "127.0.0.1:0", "--json", *arguments, **options) as process:
            line = process.stdout.readline()
            assert line, process.stderr.read()
            yield process, json.loads(line)["url"]

    return serving

"""The coordinator reads a new index through, which must hold up nothing but the questions that need it."""

import json
import sys

from support import Chain, cli_json, finish, wait_until

SLOW_CHECK = """
import pathlib, sys, time
from actors._store import indexes
from actors.cli._main import main

flag, check = pathlib.Path(sys.argv[1]), indexes.IndexWatch._checked

def slowly(self, path):
    flag.touch()
    while flag.exists():
        time.sleep(0.01)
    return check(self, path)

indexes.IndexWatch._checked = slowly
sys.argv = ["actors", *sys.argv[sys.argv.index("up") :]]
main()
"""


def test_others_are_answered_while_an_index_is_checked(home, write, tmp_path):
    indexed = write(*(f"{n} {n + 1}" for n in range(5000)))
    other, flag = write("x y", name="other.txt"), tmp_path / "checking"
    assert cli_json("index", "-g", indexed)["built"]
    chain, slowed = Chain(home), [sys.executable, "-c", SLOW_CHECK, str(flag)]
    up = chain.start("up", "--foreground", "--workers", 1, "-g", other, prefix=slowed)
    try:
        wait_until(chain.file.exists)
        waiting = chain.start("query", 1, 3, "-g", indexed, "--json")
        wait_until(flag.exists)
        assert chain.run("query", "x", "y").stdout == "x -> y\n" and waiting.poll() is None
        flag.unlink()
        answer = json.loads(finish(waiting).stdout)
        assert (answer["path"], answer["workers"]) == (["1", "2", "3"], 1)
    finally:
        flag.unlink(missing_ok=True)
        chain.run("down")
        finish(up)

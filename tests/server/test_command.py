import contextlib
import signal
import socket

import httpx
import pytest

from support import Chain, cli


def test_the_default_graph_and_the_sound_stored_ones_are_served_until_a_signal(serving, write, home):
    for name in ("links", "broken"):
        assert cli("import", write(f"a {name}"), "--name", name).exit_code == 0
    (home / "graphs" / "broken.actors").write_bytes(b"nothing")
    with serving() as (process, url), httpx.Client(base_url=url, trust_env=False) as client:
        assert [graph["name"] for graph in client.get("/api/graphs").json()["graphs"]] == ["words", "links"]
        assert client.get("/api/query?from=cold&to=card").json()["path"] == ["cold", "cord", "card"]
        assert cli("import", write("a b", "b c"), "--name", "links").exit_code == 0
        assert client.get("/api/query?from=a&to=c&graph=links").json()["steps"] == 2
        assert client.get("/api/graphs").json()["graphs"][1]["edges"] == 2
        process.send_signal(signal.SIGTERM)
        assert process.wait() == 0 and "broken is not served" in process.stderr.read()


def test_each_served_name_keeps_its_graph(serving, write, home, tmp_path):
    def served():
        assert "secret" not in (listing := client.get("/api/graphs")).text
        names = [graph["name"] for graph in listing.json()["graphs"]]
        return {
            name: client.get(f"/api/names?graph={name}&limit=1&prefix=a").json()["names"] for name in names
        }

    for name in ("first", "second"):
        assert cli("import", write(f"a-{name} b"), "--name", name).exit_code == 0
    expected = {"links": ["a-link"], "first": ["a-first"], "second": ["a-second"]}
    (tmp_path / "home").symlink_to(home)  # so that the server does not count as a process of the chain
    with contextlib.ExitStack() as stack:
        with Chain(home, "--workers", 1, "-g", write("a-link b", name="links.txt")):
            _, url = stack.enter_context(serving(home=tmp_path / "home"))
            client = stack.enter_context(httpx.Client(base_url=url, trust_env=False))
            assert served() == expected
        assert served() == expected
        assert cli("import", write("a-secret b"), "--name", "secret").exit_code == 0
        assert cli("graphs", "--remove", "first").exit_code == 0
        assert served() == expected
        with Chain(home, "--workers", 1, "-g", write("a-secret b", name="secret.txt")):
            assert served() == expected


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--listen", "8000"], "HOST:PORT"),
        (["--listen", "127.0.0.1:99999"], "HOST:PORT"),
        (["--token-file", "missing"], "cannot read missing"),
        (["--token-file", "empty"], "must hold a token"),
        (["--token-file", "token", "--public"], "cannot go with"),
        (["-g", "one/links.txt", "-g", "other/links.csv"], "two graphs"),
        ([], "already in use"),
    ],
)
def test_a_bad_start_is_refused_at_once(arguments, cause, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("one/links.txt", "other/links.csv"):
        (tmp_path / name).parent.mkdir(), write("a b", name=name)
    write(name="empty"), write("secret", name="token")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = cli("serve", "--listen", f"127.0.0.1:{taken.getsockname()[1]}", *arguments)
    assert result.exit_code == 2 and cause in result.stderr

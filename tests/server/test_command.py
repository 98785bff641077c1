import signal
import socket

import httpx
import pytest

from support import cli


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
    write(name="empty"), write("secret", name="token")
    with socket.create_server(("127.0.0.1", 0)) as taken:
        result = cli("serve", "--listen", f"127.0.0.1:{taken.getsockname()[1]}", *arguments)
    assert result.exit_code == 2 and cause in result.stderr

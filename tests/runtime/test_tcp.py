"""A chain that listens on loopback, and the peers that it must admit or refuse."""

import json
import os
import random
import shutil
import socket
import socketserver
import threading
from pathlib import Path

import msgpack
import psutil
import pytest
import zmq

import actors
from actors._messages import STATUS, Ask, Assign, Failure, Level, Note, Piece, Search, Start, Status
from actors._questions.batch import Pairs
from actors._questions.info import InfoRequest
from actors._runtime import sockets
from actors._runtime.codec import MAX_FRAME, decode, encode
from actors._runtime.connection import read_connection
from actors._runtime.coordinator_actor import MAX_REQUEST
from support import PAPER_LADDER, Chain, cli, cli_json, finish, random_links, run, running, start, wait_until

PATIENCE_MS = 60_000


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Chain(tmp_path_factory.mktemp("cluster"), "--workers", 2, "--listen", "127.0.0.1") as chain:
        yield chain


@pytest.fixture
def context():
    context = zmq.Context()
    yield context
    context.destroy(linger=0)


def listeners(cluster):
    """The address of each listening TCP socket, and the kind of socket that connects to it."""
    tcp = read_connection(cluster.file).tcp
    kinds = {tcp.control: zmq.DEALER, tcp.broadcast: zmq.SUB}
    found = []
    for pid in [cluster.status()["coordinator"]["pid"], *cluster.stages()]:
        for listener in psutil.Process(pid).net_connections("tcp"):
            if listener.status == psutil.CONN_LISTEN:
                address = f"tcp://{listener.laddr.ip}:{listener.laddr.port}"
                found.append((address, kinds.get(address, zmq.PUSH)))
    return found


def admitted(context, address, kind, curve_keys=None):
    """`curve_keys` are the server's public key, and the peer's public and secret ones."""
    peer = sockets.new_socket(context, kind)
    failures = zmq.EVENT_HANDSHAKE_FAILED_AUTH | zmq.EVENT_HANDSHAKE_FAILED_PROTOCOL | zmq.EVENT_DISCONNECTED
    monitor = peer.get_monitor_socket(zmq.EVENT_HANDSHAKE_SUCCEEDED | failures)
    if curve_keys:
        peer.curve_serverkey, peer.curve_publickey, peer.curve_secretkey = curve_keys
    peer.connect(address)
    assert monitor.poll(PATIENCE_MS)
    event = int.from_bytes(monitor.recv_multipart()[0][:2], "little")
    peer.disable_monitor()
    monitor.close()
    peer.close()
    return event == zmq.EVENT_HANDSHAKE_SUCCEEDED


def test_each_listening_socket_refuses_a_peer_without_the_right_key(cluster, context):
    coordinator, public, secret = map(str.encode, read_connection(cluster.file).keys)
    assert len(listeners(cluster)) == 4
    for address, kind in listeners(cluster):
        server = public if kind == zmq.PUSH else coordinator
        assert admitted(context, address, kind, (server, public, secret))
        assert not admitted(context, address, kind, (server, *zmq.curve_keypair()))
        assert not admitted(context, address, kind)


@pytest.mark.parametrize("wrong", [("coordinator_public",), ("cluster_public", "cluster_secret")])
@pytest.mark.parametrize("command", [["worker"], ["query", "cold", "warm", "--connect"]])
def test_a_wrong_key_gets_exit_3_and_a_reason(cluster, tmp_path, wrong, command):
    fields = json.loads(cluster.file.read_text())
    fields["keys"] |= dict(zip(wrong, map(bytes.decode, zmq.curve_keypair()), strict=False))
    (tmp_path / "file").write_text(json.dumps(fields))
    result = cli(*command, tmp_path / "file")
    assert result.exit_code == 3 and "refused our keys" in result.stderr


@pytest.mark.parametrize(
    ("change", "status", "cause"), [({"protocol": 4}, 3, "another release"), ({"keys": 1}, 2, "not a")]
)
def test_a_strange_connection_file_is_explained(cluster, tmp_path, change, status, cause):
    (tmp_path / "file").write_text(json.dumps(json.loads(cluster.file.read_text()) | change))
    result = cli("status", "--connect", tmp_path / "file")
    assert result.exit_code == status and cause in result.stderr


def test_a_remote_client_sends_its_own_graph_once(cluster, tmp_path):
    links = random_links(tmp_path / "links", 50_000, 300_000)
    graph = actors.load(links, connect=cluster.file)
    assert actors.shortest_path(graph, 1, 2) == actors.shortest_path(links, 1, 2)
    received = {path: path.stat().st_mtime_ns for path in (cluster.home / "cache").iterdir()}
    assert cli_json("query", 1, 2, "-g", links, "--connect", cluster.file)["workers"] == 2
    assert received == {path: path.stat().st_mtime_ns for path in (cluster.home / "cache").iterdir()}


def test_a_remote_client_names_stored_graphs_but_never_a_path(cluster, context, write):
    path = write("a b")
    assert cluster.run("import", path, "--name", "theirs").returncode == 0
    assert cli_json("info", "-g", "theirs", "--connect", cluster.file)["edges"] == 1
    connection = read_connection(cluster.file)
    client = sockets.connect(sockets.new_socket(context, zmq.DEALER), connection.tcp.control, connection.keys)
    for reference in (path, str(cluster.home / "graphs" / "theirs.actors"), "../graphs/theirs"):
        sockets.send(client, Ask(0, reference, InfoRequest()))
        assert client.poll(PATIENCE_MS) and isinstance(decode(client.recv_multipart()).body, Failure)


def test_malformed_and_oversized_messages_end_no_actor(cluster, context):
    before, connection = cluster.stages(), read_connection(cluster.file)
    chance = random.Random(0)
    senseless = [
        Start(1, 0, 7, "", Search(Note("x")), b""),
        Level(1, 2, 1, "", Search(InfoRequest()), 1, 0.0, [99], b"", b"\1\2\3", [1, 2, 3, 4], 9),
        Assign(10**9, "", Note("x"), False),
        Piece("0" * 64, 5, 1, b"x"),
    ]
    garbage = [*map(encode, senseless), [b""], [b"a"] * 9, *([chance.randbytes(30)] for _ in range(50))]
    for address, kind in listeners(cluster):
        if kind != zmq.SUB:
            peer = sockets.connect(
                sockets.new_socket(context, kind), address, connection.keys, kind == zmq.PUSH
            )
            for frames in garbage:
                peer.send_multipart(frames)
        if kind == zmq.DEALER:
            peer.send_multipart(encode(Pairs(bytes(MAX_REQUEST + 1))))
            sockets.send(peer, STATUS)
            replies = []
            while not replies or not isinstance(replies[-1], Status):
                assert peer.poll(PATIENCE_MS)
                replies.append(decode(peer.recv_multipart()))
            assert len(replies) == len(garbage) + 2 and "larger than the limit" in replies[-2].message
            assert peer.maxmsgsize == MAX_FRAME
    assert cli_json("query", "amber", "urges", "--connect", cluster.file)["path"] == PAPER_LADDER
    assert cluster.stages() == before


def free_ports(count):
    """Each of xdist's processes has a range of its own, since a port stays free until the test takes it."""
    lowest = 24_000 + 500 * int(os.environ.get("PYTEST_XDIST_WORKER", "gw0").removeprefix("gw"))
    for first in range(lowest, lowest + 500, count):
        try:
            for port in range(first, first + count):
                socket.create_server(("127.0.0.1", port)).close()
            return first
        except OSError:
            continue


def test_a_coordinator_without_workers_is_joined_on_fixed_ports_and_dismisses_them(tmp_path):
    port = free_ports(3)
    with Chain(
        tmp_path / "head", "--workers", 0, "--listen", f"127.0.0.1:{port}", "--advertise", "localhost"
    ) as head:
        assert read_connection(head.file).tcp == (f"tcp://localhost:{port}", f"tcp://localhost:{port + 1}")
        taken = run("up", "--listen", f"127.0.0.1:{port}", home=tmp_path / "other")
        assert taken.returncode == 2 and "cannot listen" in taken.stderr
        listen = f"127.0.0.1:{port + 2}"
        with running(
            "worker", head.file, "--workers", 1, "--listen", listen, home=tmp_path / "hand"
        ) as worker:
            assert json.loads(head.run("query", "amber", "urges", "--json").stdout)["path"] == PAPER_LADDER
            assert (f"tcp://{listen}", zmq.PUSH) in listeners(head)
            assert (
                len([name for name in os.listdir(tmp_path / "hand" / "cache") if name.endswith(".actors")])
                == 1
            )
            kept = tmp_path / "kept.json"
            kept.write_text(head.file.read_text())
            assert cli("down", "--connect", kept).exit_code == 0
            assert worker.wait() == 0
        wait_until(lambda: not head.status()["running"])
        assert cli("status", "--connect", kept).exit_code == 3


def test_workers_join_and_leave_during_a_batch(cluster, tmp_path):
    links = random_links(tmp_path / "links", 5000, 15_000)
    pairs = [(i % 5000, i * 7 % 5000) for i in range(6000)]
    expected = list(actors.batch(links, pairs))
    rounds = []

    def until_a_worker_has_come_and_gone():
        while len(rounds) < 2:
            yield from pairs

    rows = actors.batch(actors.load(links, connect=cluster.file), until_a_worker_has_come_and_gone())
    worker = start("worker", cluster.file, "--workers", 1, home=tmp_path / "worker")
    for number, row in enumerate(rows):
        assert row == expected[number % len(pairs)]
        if number % 60_000 == 0 and len(rounds) < 2:
            workers = len(cli_json("status", "--connect", cluster.file)["workers"])
            if workers == (2 if rounds else 3):
                rounds.append(number)
                worker.terminate()
    assert finish(worker).returncode == 0 and (number + 1) % len(pairs) == 0


def test_a_worker_that_cannot_keep_a_graph_is_left_out_and_shown(cluster, tmp_path):
    links, home = random_links(tmp_path / "links", 500, 1500), tmp_path / "worker"
    pairs = [(i % 500, i * 7 % 500) for i in range(5000)]
    home.mkdir()
    (home / "cache").write_text("a file, where the cache should be")
    with running("worker", cluster.file, "--workers", 1, home=home):
        cluster.wait_for(3)
        graph = actors.load(links, connect=cluster.file)
        assert list(actors.batch(graph, pairs)) == list(actors.batch(links, pairs))
        assert actors.shortest_path(graph, 1, 2) == actors.shortest_path(links, 1, 2)
        assert actors.info(graph) == actors.info(links)
        broken, sound = sorted(cluster.status()["hosts"], key=lambda host: host["workers"])
        assert "cannot create" in broken["problems"][0] and (broken["share"], sound["share"]) == (0, 1)
        assert "left out" in cluster.run("status").stdout
    cluster.wait_for(2)


@pytest.mark.parametrize(("protocol", "older"), [(2, "this machine"), (4, "the coordinator")])
def test_a_peer_of_another_protocol_is_told_in_its_own_what_to_upgrade(cluster, context, protocol, older):
    connection = read_connection(cluster.file)
    peer = sockets.connect(sockets.new_socket(context, zmq.DEALER), connection.tcp.control, connection.keys)
    peer.send(msgpack.packb([protocol, ["Signal", "status"]]))
    assert peer.poll(PATIENCE_MS)
    spoken, (name, kind, message, suggestions) = msgpack.unpackb(peer.recv())
    assert (spoken, name, kind, suggestions) == (protocol, "Failure", "chain", [])
    assert f"upgrade actors on {older}" in message


def test_a_closed_tunnel_is_not_taken_for_a_wrong_key(cluster, tmp_path):
    class HangUp(socketserver.BaseRequestHandler):
        pass

    with socketserver.TCPServer(("127.0.0.1", 0), HangUp) as tunnel:
        threading.Thread(target=tunnel.serve_forever, daemon=True).start()
        fields = json.loads(cluster.file.read_text())
        fields["tcp"]["control"] = f"tcp://127.0.0.1:{tunnel.server_address[1]}"
        (tmp_path / "file").write_text(json.dumps(fields))
        result = cli("status", "--connect", tmp_path / "file")
        tunnel.shutdown()
    assert result.exit_code == 3 and "tunnel" in result.stderr and "keys" not in result.stderr


@pytest.mark.parametrize("version", [1, 2])
def test_kept_keys_and_connection_files_still_work(version, tmp_path):
    kept, port = Path(__file__).with_name(f"version-{version}"), free_ports(3)
    (tmp_path / "head" / "run").mkdir(parents=True)
    shutil.copy(kept.with_name("version-1") / "keys.json", tmp_path / "head" / "run")
    copy = tmp_path / "connection.json"
    copy.write_text((kept / "connection.json").read_text().replace(":24100", f":{port}"))
    with Chain(tmp_path / "head", "--workers", 1, "--listen", f"127.0.0.1:{port}"):
        assert cli_json("query", "amber", "urges", "--connect", copy)["path"] == PAPER_LADDER

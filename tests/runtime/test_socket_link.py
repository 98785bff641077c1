"""A link that nobody reads must never hold up ZeroMQ's shared thread."""

import subprocess
import sys
import time

import pytest
import zmq

from actors._errors import ChainError
from actors._runtime import socket_link, sockets
from actors._runtime.connection import Connection, Endpoints

UNREAD = """
import zmq
from actors._runtime import socket_link
from actors._runtime.connection import Connection, Endpoints

context = zmq.Context.instance()
context.setsockopt(zmq.RCVHWM, 1)
socket_link._FIRST_PAUSE = socket_link._LONGEST_PAUSE = 1
link = socket_link.SocketLink(Connection(1, 1.0, Endpoints("ipc://gone", ""), None, None, None))
witness = context.socket(zmq.DEALER)
witness.reconnect_ivl = 1
tries = witness.get_monitor_socket(zmq.EVENT_CONNECT_RETRIED)
witness.connect("ipc://gone")
for _ in range(1500):  # ZeroMQ's own end of a monitor holds 1,000 events.
    tries.recv_multipart()
witness.disable_monitor()
link.close()
context.destroy(linger=0)
"""


def test_an_unread_link_to_a_stopped_chain_blocks_no_other_socket(tmp_path):
    assert subprocess.run([sys.executable, "-c", UNREAD], cwd=tmp_path, timeout=60).returncode == 0


def test_an_idle_link_tries_ever_more_seldom(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(socket_link, "_FIRST_PAUSE", 1)
    link = socket_link.SocketLink(Connection(1, 1.0, Endpoints("ipc://gone", ""), None, None, None))
    time.sleep(0.3)
    events = list(iter(lambda: sockets.receive(link._monitor), None))
    link.close()
    assert 0 < len(events) < 20
    assert {int.from_bytes(frames[0][:2], "little") for frames in events} == {zmq.EVENT_CONNECT_RETRIED}


def test_a_link_gives_up_where_nothing_listens(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    link = socket_link.SocketLink(Connection(1, 1.0, Endpoints("ipc://gone", ""), None, None, None))
    with pytest.raises(ChainError, match="no coordinator can be reached"):
        while True:
            link.receive(1)
    link.close()

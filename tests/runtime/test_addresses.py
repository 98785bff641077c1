import socket

import pytest

from actors._runtime import addresses

NAMES = {
    "head": ["127.0.1.1"],
    "both": ["127.0.1.1", "192.0.2.7"],
    "six": ["2001:db8::7"],
    "dual": ["2001:db8::7", "192.0.2.7"],
    "localhost": ["::1", "127.0.0.1"],
}


@pytest.mark.parametrize(
    ("host", "bound"),
    [
        ("head", "0.0.0.0"),
        ("both", "192.0.2.7"),
        ("six", "2001:db8::7"),
        ("dual", "192.0.2.7"),
        ("localhost", "127.0.0.1"),
        ("127.0.1.1", "127.0.1.1"),
        ("::1", "::1"),
    ],
)
def test_a_name_is_bound_where_others_can_reach_it(monkeypatch, host, bound):
    monkeypatch.setattr(
        socket, "getaddrinfo", lambda name, _: [(0, 0, 0, "", (n,)) for n in NAMES.get(name, [name])]
    )
    assert addresses.to_bind(host) == bound


@pytest.mark.parametrize(
    ("host", "ipv6"), [("head", False), ("six", True), ("::1", False), ("192.0.2.7", False)]
)
def test_an_address_is_read_as_it_was_written(host, ipv6):
    assert addresses.host_and_port(addresses.tcp_address(host, 7100, ipv6)) == (host, 7100)

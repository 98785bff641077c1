"""From a host's name to the address that a socket needs."""

import socket


def tcp_address(host: str, port: object, ipv6: bool) -> str:
    """Brackets, round a name too, tell whoever connects to look for an IPv6 address."""
    return f"tcp://[{host}]:{port}" if ipv6 or ":" in host else f"tcp://{host}:{port}"


def host_and_port(address: str) -> tuple[str, int]:
    """Of [SCHEME://]HOST[:PORT]. Raises ValueError."""
    rest = address.rpartition("://")[2].partition("/")[0]
    host, _, port = (rest, "", "0") if rest.endswith("]") or ":" not in rest else rest.rpartition(":")
    return host.strip("[]"), int(port)


def to_bind(host: str) -> str:
    """Where to listen, so that others reach this machine as `host`. Raises OSError if it has no address.

    Debian and its kin give a machine's own name a loopback address, while others know it by some other one.
    So for such a name, every interface listens.
    """
    numbers = numbers_of(host)
    outward = [number for number in numbers if not _is_loopback(number)]
    if outward or asks_for_loopback(host):
        return (outward or numbers)[0]
    return "::" if ":" in numbers[0] else "0.0.0.0"


def numbers_of(host: str) -> list[str]:
    """IPv4 first."""
    found = (str(entry[4][0]) for entry in socket.getaddrinfo(host, None))
    return sorted(found, key=lambda number: ":" in number)


def asks_for_loopback(host: str) -> bool:
    return _is_loopback(host) or "localhost" in host.lower() or "loopback" in host.lower()


def _is_loopback(number: str) -> bool:
    return number == "::1" or (number.startswith("127.") and number.replace(".", "").isdigit())

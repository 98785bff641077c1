"""From a host's name to the address that a socket needs."""

import socket


def numbers_of(host: str) -> list[str]:
    """Its addresses, IPv4 first. Raises OSError if it has none."""
    return sorted(
        (str(found[4][0]) for found in socket.getaddrinfo(host, None)), key=lambda number: ":" in number
    )


def needs_ipv6(address: str) -> bool:
    """For tcp://HOST:PORT. ZeroMQ would prefer a name's IPv6 address, where a listener takes its IPv4 one."""
    try:
        return ":" in numbers_of(address.removeprefix("tcp://").rpartition(":")[0].strip("[]"))[0]
    except (OSError, UnicodeError):  # ZeroMQ keeps trying, and the name may yet appear.
        return False


def to_bind(host: str) -> str:
    """Where to listen, so that others reach this machine as `host`.

    Debian and its kin give a machine's own name a loopback address. Others know it by some other one, so for
    such a name, all interfaces listen.
    """
    import ipaddress

    numbers = numbers_of(host)
    if outward := [number for number in numbers if not ipaddress.ip_address(number).is_loopback]:
        return outward[0] if outward[0] == numbers[0] or ":" not in outward[0] else "::"
    asks_for_loopback = host in numbers or host[0].isdigit() or ":" in host or "localhost" in host.lower()
    return numbers[0] if asks_for_loopback else "::" if ":" in numbers[0] else "0.0.0.0"

"""Hosts in network namespaces of their own, joined by a wire that can delay packets or be cut. Needs root."""

import contextlib
import fcntl
import os
import select
import socket
import struct
import subprocess
import threading
import time
from collections import deque
from collections.abc import Iterator

from .harness import Home, home, wait_for

ADDRESSES = {"head": "10.78.0.1", "one": "10.78.0.2", "two": "10.78.0.3"}
_TUNSETIFF, _TUN_WITHOUT_HEADER = 0x400454CA, 0x1001
_MTU = 65_000  # so that carrying packets in Python costs little


class Wire:
    """Carries each packet to the host that it is for, `delay` seconds later, unless either end is `cut`."""

    def __init__(self, devices: dict[str, int]) -> None:
        self.delay, self.bytes = 0.0, 0
        self.cut: set[str] = set()
        self._devices, self._closed = devices, False
        self._thread = threading.Thread(target=self._carry)
        self._thread.start()

    def close(self) -> None:
        self._closed = True
        self._thread.join()

    def _carry(self) -> None:
        by_device = {device: host for host, device in self._devices.items()}
        by_address = {socket.inet_aton(address): host for host, address in ADDRESSES.items()}
        under_way: deque[tuple[float, int, bytes]] = deque()
        while not self._closed:
            wait = max(0.0, under_way[0][0] - time.monotonic()) if under_way else 0.1
            for device in select.select(list(by_device), [], [], wait)[0]:
                packet = os.read(device, _MTU + 100)
                if (to := by_address.get(packet[16:20])) and not self.cut & {to, by_device[device]}:
                    self.bytes += len(packet)
                    under_way.append((time.monotonic() + self.delay, self._devices[to], packet))
            while under_way and under_way[0][0] <= time.monotonic():
                os.write(*under_way.popleft()[1:])


@contextlib.contextmanager
def cluster(
    stages: int, graphs_of: Home | None = None, disk: str = ""
) -> Iterator[tuple[dict[str, Home], Wire]]:
    """A coordinator without stages on `head`, and two worker hosts. `disk` is the size of their homes."""
    with contextlib.ExitStack() as stack:
        wire = stack.enter_context(contextlib.closing(Wire({host: _plug(stack, host) for host in ADDRESSES})))
        homes = {}
        for host in ADDRESSES:
            homes[host] = place = stack.enter_context(home(graphs_of=graphs_of if host == "head" else None))
            place.prefix = ["ip", "netns", "exec", _space(host)]
            if disk and host != "head":
                subprocess.run(
                    ["mount", "-t", "tmpfs", "-o", f"size={disk}", "none", place.folder], check=True
                )
                stack.callback(subprocess.run, ["umount", "-l", place.folder])
        head = homes["head"]
        head.run("up", "--workers", 0, "--listen", ADDRESSES["head"])
        for host in ("one", "two"):
            stack.enter_context(homes[host].working_for(head, stages))
        wait_for(lambda: len(head.stages()) == 2 * stages)
        yield homes, wire


def _space(host: str) -> str:
    return f"actors-{os.getpid()}-{host}"


def _plug(stack: contextlib.ExitStack, host: str) -> int:
    """Make the host's namespace, and return the far end of its one network device."""
    space, name = _space(host), f"a{os.getpid()}{host}"
    subprocess.run(["ip", "netns", "add", space], check=True)
    stack.callback(subprocess.run, ["ip", "netns", "delete", space])
    device = os.open("/dev/net/tun", os.O_RDWR)
    stack.callback(os.close, device)
    fcntl.ioctl(device, _TUNSETIFF, struct.pack("16sH", name.encode(), _TUN_WITHOUT_HEADER))
    subprocess.run(["ip", "link", "set", name, "netns", space], check=True)
    for command in (
        f"address add {ADDRESSES[host]}/24 dev {name}",
        f"link set {name} up mtu {_MTU}",
        "link set lo up",
    ):
        subprocess.run(["ip", "-n", space, *command.split()], check=True)
    return device

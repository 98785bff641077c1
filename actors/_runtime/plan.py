"""What a supervisor tells a stage at its start, and what the stage says back on its standard output."""

from typing import Any, NamedTuple

from actors._errors import InputError
from actors._graphs.functions import Offer
from actors._wording import option

ALIVE, CONNECTED = "alive", "connected"  # one of these lines at each heartbeat; any other is for the log
DISMISSED, UNFIT, CUT_OFF = 0, 3, 4  # exit statuses


class Listen(NamedTuple):
    host: str
    port: int  # 0: any free one
    advertised: str

    def shifted(self, by: int) -> "Listen":
        return self._replace(port=self.port + by if self.port else 0)


class StagePlan(NamedTuple):
    connection: dict[str, Any]
    supervisor: str
    socket_path: str
    listen: Listen | None
    parent: int
    offer: Offer


def parse_listen(text: str, advertise: str | None) -> Listen:
    """HOST, HOST:PORT or [IPV6]:PORT. A wildcard host is advertised under the machine's name."""
    import socket

    bare = text.endswith("]") or ":" not in text or (text.count(":") > 1 and "]" not in text)
    host, _, port = (text, "", "0") if bare else text.rpartition(":")
    host = host.strip("[]").replace("*", "0.0.0.0")
    if not (host and port.isascii() and port.isdigit() and int(port) < 65536):
        raise InputError(f"{option('listen')} takes HOST or HOST:PORT, not {text!r}")
    if advertise and (advertise.count(":") == 1 or "/" in advertise):
        raise InputError(f"{option('advertise')} takes a host without a port, not {advertise!r}")
    own = socket.gethostname() if host in ("0.0.0.0", "::") else host
    return Listen(host, int(port), (advertise or own).strip("[]"))

"""The connection file: all that a client or a worker needs to reach a coordinator."""

import json
from pathlib import Path
from typing import Any, NamedTuple

import xxhash

from actors._errors import ChainError, InputError, cannot
from actors._home import run_folder
from actors._runtime.codec import PROTOCOL
from actors._wording import local

VERSION = 2
_KEY_LENGTH = 40


class Keys(NamedTuple):
    """CURVE keys in Z85. Whoever has the cluster's secret key is a member."""

    coordinator_public: str
    cluster_public: str
    cluster_secret: str


class Endpoints(NamedTuple):
    control: str  # ROUTER
    broadcast: str  # PUB


class Connection(NamedTuple):
    pid: int
    heartbeat: float  # seconds
    local: Endpoints | None
    tcp: Endpoints | None
    keys: Keys | None
    graph: list[Any] | None  # the source and the reading options that were given to `up`

    @property
    def endpoints(self) -> Endpoints:
        endpoints = self.local or self.tcp
        assert endpoints is not None
        return endpoints

    @property
    def identity(self) -> object:
        """Equal for two connections to one coordinator."""
        return self.pid, self.endpoints, self.keys

    @property
    def default_reference(self) -> str:
        """What a request calls the default graph, so that it can never mean that of a later `up`."""
        return f":{xxhash.xxh3_64_hexdigest(json.dumps(self.graph).encode())}"

    def from_afar(self) -> "Connection":
        """Without what holds only on the coordinator's machine."""
        return self._replace(local=None if self.tcp else self.local, graph=None)

    def as_json(self) -> dict[str, Any]:
        fields = {name: v._asdict() if hasattr(v, "_asdict") else v for name, v in self._asdict().items()}
        return {"version": VERSION, "protocol": PROTOCOL, **fields}


def from_json(fields: dict[str, Any]) -> Connection:
    local, tcp = (Endpoints(**fields[name]) if fields[name] else None for name in ("local", "tcp"))
    keys = Keys(**fields["keys"]) if tcp else None
    connection = Connection(int(fields["pid"]), float(fields["heartbeat"]), local, tcp, keys, fields["graph"])
    schemes = [(local, "ipc://"), (tcp, "tcp://")]
    if not all(address.startswith(scheme) for pair, scheme in schemes for address in pair or ()):
        raise ValueError
    if not (local or tcp) or connection.heartbeat <= 0 or any(len(key) != _KEY_LENGTH for key in keys or ()):
        raise ValueError
    return connection


def read_connection(path: Path) -> Connection:
    try:
        fields = json.loads(path.read_bytes())
        if fields["version"] > VERSION or fields["protocol"] > PROTOCOL:  # An older one's keys still hold.
            theirs = f"file version {fields['version']}, protocol {fields['protocol']}"
            raise ChainError(
                f"{local(path)} is from another release ({theirs}; this one has {VERSION} and {PROTOCOL}); "
                "upgrade actors on this machine"
            )
        return from_json(fields)
    except OSError as error:
        raise cannot("read", path, error) from None
    except (ValueError, KeyError, TypeError, AttributeError):
        raise InputError(
            f"{local(path)} is not a connection file; `actors status` names the right one"
        ) from None


def connection_path() -> Path:
    return run_folder() / "connection.json"


def lock_path() -> Path:
    return run_folder() / "lock"


def log_path() -> Path:
    return run_folder() / "chain.log"


def lock_holder() -> int | None:
    """The pid of this home's coordinator. Its lock dies with it, so no stale file can mislead."""
    try:
        with lock_path().open() as lock:
            import fcntl

            try:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
            except BlockingIOError:
                return int(lock.read() or 0) or None
    except (OSError, ValueError):
        pass
    return None


def running_chain() -> Connection | None:
    if not (pid := lock_holder()):
        return None
    try:
        connection = read_connection(connection_path())
    except InputError:  # It is starting or stopping.
        return None
    return connection if connection.pid == pid else None

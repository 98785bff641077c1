"""Stages on another machine than the coordinator's."""

import asyncio
import contextlib
import logging
import os
import shutil
import signal
import socket
import time

from actors._errors import ChainError
from actors._graphs.functions import NO_OFFER, Offer
from actors._runtime import addresses
from actors._runtime.connection import Connection
from actors._runtime.plan import Listen
from actors._runtime.supervisor import Supervisor, socket_folder

_GIVE_UP_AFTER = 120  # heartbeats without the coordinator


def address_towards(address: str, advertise: str | None = None) -> Listen:
    """Where to listen: on the interface by which this machine reaches `address`."""
    try:
        name, port = addresses.host_and_port(address)
        number = addresses.numbers_of(name)[-1 if "[" in address else 0]
        with socket.socket(socket.AF_INET6 if ":" in number else socket.AF_INET, socket.SOCK_DGRAM) as probe:
            probe.connect((number, port or 1))  # This picks a route, and sends nothing.
            host = probe.getsockname()[0]
    except (OSError, ValueError) as error:
        raise ChainError(f"no route to {address}: {error}") from None
    if addresses.asks_for_loopback(host):  # That is this very machine, so others know it by that name.
        host = name
    return Listen(host, 0, advertise or host)


def work_in_foreground(connection: Connection, listen: Listen, count: int, offer: Offer) -> None:
    """Until a signal, or until the chain is stopped."""

    async def work() -> None:
        working = asyncio.ensure_future(work_for(connection, listen, count, offer))
        for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
            asyncio.get_running_loop().add_signal_handler(number, working.cancel)
        with contextlib.suppress(asyncio.CancelledError):
            await working

    logging.basicConfig(format="%(asctime)s %(message)s", level=logging.INFO)
    asyncio.run(work())


async def work_for(connection: Connection, listen: Listen, count: int, offer: Offer = NO_OFFER) -> None:
    """Until cancelled or dismissed. Raises ChainError if the coordinator stays away."""
    folder = socket_folder()
    supervisor = Supervisor(connection, os.urandom(8).hex(), folder, listen, offer)
    running = asyncio.create_task(supervisor.run(count))
    try:
        while not running.done():
            await asyncio.wait([running], timeout=connection.heartbeat)
            if time.monotonic() - supervisor.last_contact > _GIVE_UP_AFTER * connection.heartbeat:
                raise ChainError(f"the coordinator at {connection.endpoints.control} has gone away")
        running.result()
    finally:
        running.cancel()
        await asyncio.gather(running, return_exceptions=True)
        shutil.rmtree(folder, ignore_errors=True)

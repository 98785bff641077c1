"""Keeps a host's stages running: starts them, ends one that freezes, and replaces one that ends."""

import asyncio
import contextlib
import json
import logging
import os
import shutil
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from actors._errors import ChainError
from actors._graphs.functions import Offer
from actors._logic.ring import PATIENCE
from actors._runtime import children, plan
from actors._runtime.connection import Connection

_FROZEN_AFTER = PATIENCE + 2  # heartbeats; by then the ring has closed without the stage
_SECONDS_TO_START = 60
_FALSE_STARTS = 3
_LONGEST_FOLDER = 80  # bytes; the path of a Unix socket holds about 104

log = logging.getLogger("actors")


def socket_folder(preferred: Path | None = None) -> Path:
    """An empty folder that only this user can enter."""
    if preferred is not None and len(os.fsencode(preferred)) <= _LONGEST_FOLDER:
        shutil.rmtree(preferred, ignore_errors=True)
        preferred.mkdir(mode=0o700)
        return preferred
    short = len(os.fsencode(tempfile.gettempdir())) < _LONGEST_FOLDER - 20
    return Path(tempfile.mkdtemp(prefix="actors-", dir=None if short else "/tmp"))


class Supervisor:
    def __init__(
        self,
        connection: Connection,
        name: str,
        folder: Path,
        listen: plan.Listen | None,
        offer: Offer,
        on_death: Callable[[int], None] = lambda pid: None,
    ) -> None:
        self._connection, self._name, self._folder, self._listen = connection, name, folder, listen
        self._offer, self._on_death = offer, on_death
        self.last_contact = time.monotonic()  # when a stage last heard the coordinator

    async def run(self, count: int) -> None:
        """Until the coordinator dismisses the stages. Raises ChainError if they cannot run at all."""
        keepers = [asyncio.create_task(self._keep(index)) for index in range(count)]
        try:
            done, _ = await asyncio.wait(keepers, return_when=asyncio.FIRST_COMPLETED)
            done.pop().result()
        finally:
            for keeper in keepers:
                keeper.cancel()
            await asyncio.gather(*keepers, return_exceptions=True)

    async def _keep(self, index: int) -> None:
        false_starts = 0
        while True:
            status, connected, last_words = await self._run_once(index)
            if status == plan.DISMISSED:
                return
            crashed_early = not connected and status > 0 and status != plan.CUT_OFF
            false_starts = false_starts + 1 if crashed_early else 0
            if status == plan.UNFIT or false_starts >= _FALSE_STARTS:
                raise ChainError(f"a stage cannot start: {last_words}")
            await asyncio.sleep(0 if connected else self._connection.heartbeat)

    async def _run_once(self, index: int) -> tuple[int, bool, str]:
        listen = self._listen.shifted(index) if self._listen else None
        path = str(self._folder / f"stage-{index}")
        given = plan.StagePlan(self._connection.as_json(), self._name, path, listen, os.getpid(), self._offer)
        process = await asyncio.create_subprocess_exec(
            *children.command("actors._runtime.stage_process"),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            stderr=asyncio.subprocess.STDOUT,
            env=children.environment(),
            start_new_session=True,  # Ctrl-C is for the supervisor, which ends its stages in good order.
        )
        assert process.stdin is not None
        process.stdin.write(json.dumps(given).encode() + b"\n")
        try:
            connected, last_words = await self._listen_to(process)
        finally:
            await _end(process)
        assert process.returncode is not None
        if process.returncode != plan.DISMISSED:
            log.info("stage %d ended with status %d", process.pid, process.returncode)
            self._on_death(process.pid)
        return process.returncode, connected, last_words

    async def _listen_to(self, process: asyncio.subprocess.Process) -> tuple[bool, str]:
        """Until the stage ends or freezes. Returns whether it reached the coordinator, and its last words."""
        assert process.stdout is not None
        heartbeat = self._connection.heartbeat
        patience, silence = _SECONDS_TO_START / heartbeat, 0
        connected, last_words = False, "it gave no reason"
        while silence < patience:
            try:
                async with asyncio.timeout(heartbeat):
                    line = await process.stdout.readline()
            except TimeoutError:
                silence += 1
                continue
            except ValueError:  # A user's function has printed a line too long to keep.
                silence = 0
                continue
            if not line:
                await process.wait()
                return connected, last_words
            text, silence = line.decode(errors="replace").rstrip(), 0
            if text == plan.CONNECTED:
                connected, patience, self.last_contact = True, _FROZEN_AFTER, time.monotonic()
            elif text == plan.ALIVE:
                patience = 3 * _FROZEN_AFTER
            else:
                log.warning("stage %d: %s", process.pid, text)
                last_words = text
        log.warning("stage %d is frozen", process.pid)
        process.kill()
        return connected, last_words


async def _end(process: asyncio.subprocess.Process) -> None:
    """A stage that is asked to end tells the coordinator, which then blames no task."""
    with contextlib.suppress(ProcessLookupError):
        try:
            if process.returncode is None:
                process.terminate()
            await asyncio.wait_for(process.wait(), 1)
        except TimeoutError:
            process.kill()
    await process.wait()

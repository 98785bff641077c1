"""Compilers side by side: a thread for each core, and behind each a process that does the work."""

import contextlib
import os
import pickle
import subprocess
import sys
import threading

from actors._cores import cores
from actors._jit import cache
from actors._jit.cache import Order
from actors._jit.machine import Processor
from actors._report import reporter

COMPILING = "Compiling kernels for this machine. Each is compiled once, when it is first needed."

_MOST_COMPILERS = 16  # Each takes a second to start, and about 200 MB.
_IDLE_SECONDS = 3
_PROGRESS_SECONDS = 0.25


class CompilerPool:
    def __init__(self) -> None:
        self._changed = threading.Condition()
        self._waiting: list[Order] = []
        self._running: set[Order] = set()
        self._compiling: set[Order] = set()  # The others that run wait for another process.
        self._needed: set[Order] = set()  # The others are a guess, and leave one compiler free for these.
        self._results: dict[Order, bytes | Exception] = {}
        self._threads = 0
        self._announced = False

    def compiled(self, needed: list[Order], guessed: list[Order]) -> list[bytes]:
        """The code of each of `needed`. Meanwhile, compilers that have none of those take the `guessed`."""
        with self._changed:
            self._needed.update(needed)
            for order in needed:
                if isinstance(self._results.get(order), Exception):  # It gets another try.
                    del self._results[order]
            orders = dict.fromkeys(needed + guessed + self._waiting)
            self._waiting = [
                order for order in orders if not (order in self._running or order in self._results)
            ]
            while self._threads < min(len(self._waiting) + len(self._running), _most_compilers()):
                self._threads += 1
                threading.Thread(target=self._work, name="compiler", daemon=True).start()
            self._changed.notify_all()
        while True:
            with self._changed:
                if self._changed.wait_for(lambda: self._results.keys() >= set(needed), _PROGRESS_SECONDS):
                    return [_raised(self._results[order]) for order in needed]
                done = len(self._results.keys() & needed)
            reporter().progress("Compiling kernels", done, len(needed) if len(needed) > 1 else None)

    def _work(self) -> None:
        with contextlib.closing(_Compiler()) as compiler:
            passed: set[Order] = set()
            while order := self._next():
                result: bytes | Exception | None
                try:
                    result = self._made(order, compiler, wait=order in passed)
                except Exception as error:
                    result = error
                with self._changed:
                    self._running.remove(order)
                    self._compiling.discard(order)
                    if result:
                        self._results[order] = result
                    else:  # Another process makes it, so first see to the rest.
                        passed.add(order)
                        self._waiting.append(order)
                    self._changed.notify_all()

    def _next(self) -> Order | None:
        with self._changed:
            if order := self._changed.wait_for(self._due, _IDLE_SECONDS):
                self._waiting.remove(order)
                self._running.add(order)
            else:
                self._threads -= 1
            return order

    def _due(self) -> Order | None:
        """A guess is begun only while we compile for somebody who waits.

        So it takes no core from the work itself, and stages that all wait for one kernel do not all guess.
        """
        spare = len(self._running - self._needed) + 1 < _most_compilers()
        guesses = self._waiting if spare and self._compiling & self._needed else []
        return next(iter([order for order in self._waiting if order in self._needed] or guesses), None)

    def _made(self, order: Order, compiler: "_Compiler", wait: bool) -> bytes | None:
        with cache.turn_to_make(order.path, wait) as ours:
            if (code := cache.read(order.path)) or not ours:
                return code
            with self._changed:
                first, self._announced = not self._announced, True
                self._compiling.add(order)
                self._changed.notify_all()
            if first:
                reporter().note(COMPILING)
            cache.save(order.path, code := compiler.compile(order))
            return code


class _Compiler:
    """A process that runs __main__.py, from its first order on."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None

    def compile(self, order: Order) -> bytes:
        process = self._process = self._process or _started(order.processor)
        assert process.stdin and process.stdout
        try:
            process.stdin.write(pickle.dumps(order))
            process.stdin.flush()
            answer = pickle.load(process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.close()
            answer = f"the compiler ended with status {process.returncode}"
        if isinstance(answer, str):
            raise RuntimeError(f"kernel {order.module}.{order.name} cannot be compiled: {answer}")
        return answer

    def close(self) -> None:
        if process := self._process:
            self._process = None
            with contextlib.suppress(OSError), process:
                process.kill()


def _raised(result: bytes | Exception) -> bytes:
    if isinstance(result, Exception):
        raise result
    return result


def _most_compilers() -> int:
    return min(cores(), _MOST_COMPILERS)


def _started(processor: Processor) -> "subprocess.Popen[bytes]":
    variables = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    variables |= {
        "NUMBA_OPT": "0",
        "NUMBA_BOUNDSCHECK": str(int(processor.checks_bounds)),
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)),
    }
    command = [sys.executable, "-P", "-m", "actors._jit"]
    # In a session of its own, it is spared the Ctrl-C that is meant for us.
    return subprocess.Popen(
        command,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=variables,
        start_new_session=True,
    )


_pool = CompilerPool()
compiled = _pool.compiled
if hasattr(os, "register_at_fork"):  # A forked child has none of the threads.
    os.register_at_fork(after_in_child=lambda: CompilerPool.__init__(_pool))

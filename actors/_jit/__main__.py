"""A compiler process. It answers each request on standard input, and ends the moment that this closes."""

import gc
import importlib
import os
import pickle
import queue
import sys
import threading

from actors._jit.cache import Order
from actors._jit.fingerprints import fingerprint


def _answer(order: Order) -> bytes | str:
    """The object code, or why there is none."""
    try:
        from actors._jit.compiler import object_code

        function = getattr(importlib.import_module(order.module), order.name).__wrapped__
        if fingerprint(function) != order.fingerprint:
            return "its source has changed since this program started"
        return object_code(function, order.processor)
    except Exception as error:
        return f"{type(error).__name__}: {error}"


def _listen(requests: queue.SimpleQueue[Order]) -> None:
    try:
        while True:
            requests.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)


def _serve() -> None:
    gc.set_threshold(1_000_000)  # Looking for garbage would take a fifth of the time.
    sys.modules["scipy"] = None  # type: ignore[assignment]  # numba imports it if it can, for nothing.
    answers, sys.stdout = sys.stdout.buffer, sys.stderr
    requests: queue.SimpleQueue[Order] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=[requests], daemon=True).start()
    while True:
        pickle.dump(_answer(requests.get()), answers)
        answers.flush()


if __name__ == "__main__":
    _serve()

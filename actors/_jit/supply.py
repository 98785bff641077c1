"""Where a kernel's code comes from: the cache, the wheel, or a compiler."""

import importlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from actors._errors import InputError
from actors._jit import cache, machine
from actors._jit.cache import Order
from actors._jit.fingerprints import fingerprint
from actors._jit.kernels import KERNELS, Kernel
from actors._jit.signatures import signature_of

OUT_OF_BOUNDS = "out-of-bounds.log"  # in the cache's folder, since a worker's error may never reach a test


def load(kernels: list[Kernel], expected: Callable[[], list[Kernel]]) -> None:
    codes = {kernel: _stored(_order(kernel)) for kernel in kernels}
    if missing := [kernel for kernel, code in codes.items() if not code]:
        from actors._jit import pool

        later = [_order(kernel) for kernel in expected() if not kernel.code]
        made = pool.compiled([*map(_order, missing)], [order for order in later if not _stored(order)])
        codes.update(zip(missing, made, strict=True))
    for kernel, code in codes.items():
        assert code
        function = machine.loaded(code, kernel.__name__, signature_of(kernel.__wrapped__).constants)
        kernel.code = _watched(function) if machine.own_target().checks_bounds else function


def compile_all(portable: bool) -> tuple[int, int]:
    """Fill the cache. Returns how many kernels there are, and how many of them it lacked."""
    from actors._jit import pool

    target = machine.portable_target() if portable else machine.own_target()
    orders = [_order(kernel)._replace(target=target) for kernel in all_kernels()]
    missing = [order for order in orders if not cache.read(order.path)]
    cache.folder().mkdir(parents=True, exist_ok=True, mode=0o700)  # to fail before the work
    pool.compiled(missing, [])
    if not all(cache.read(order.path) for order in missing):
        raise InputError(f"the kernels could not be saved in {cache.folder()}")
    return len(orders), len(missing)


def all_kernels() -> list[Kernel]:
    """Only modules that hold one are imported, since others need extras."""
    top = Path(__file__).parent.parent
    for path in sorted(top.rglob("*.py")):
        if b"kernel\ndef " in path.read_bytes():
            importlib.import_module(".".join(["actors", *path.relative_to(top).with_suffix("").parts]))
    return [kernel for kernel in KERNELS if kernel.__module__.startswith("actors.")]


def _order(kernel: Kernel) -> Order:
    digest = fingerprint(kernel.__wrapped__)
    return Order(kernel.__module__, kernel.__name__, digest, machine.own_target())


def _stored(order: Order) -> bytes | None:
    """Code for this very processor is a little faster than code for any."""
    if code := cache.read(order.path):
        return code
    portable = order._replace(target=machine.portable_target()).path
    return cache.read(portable) or cache.read(cache.SHIPPED / portable.name)


def _watched(function: Callable[..., Any]) -> Callable[..., Any]:
    def call(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except IndexError as error:
            with (cache.folder() / OUT_OF_BOUNDS).open("a") as log:
                print(error, file=log)
            raise

    return call

"""Where a kernel's code comes from: the cache, the wheel, or a compiler."""

from collections.abc import Callable
from typing import Any

from actors._errors import InputError
from actors._jit import cache, loader, machine
from actors._jit.cache import Order
from actors._jit.fingerprints import fingerprint
from actors._jit.signatures import signature_of
from actors._wording import local

OUT_OF_BOUNDS = "out-of-bounds.log"  # in the cache's folder, since a worker's error may never reach a test

_Function = Callable[..., Any]


def loaded(functions: list[_Function], likely: Callable[[], list[_Function]]) -> list[_Function]:
    """These functions as machine code. If any must be compiled, spare cores see to the `likely` ones."""
    orders = [*map(_order, functions)]
    codes = {order: code for order in orders if (code := _stored(order))}
    if missing := [order for order in orders if order not in codes]:
        from actors._jit import pool

        later = [order for order in map(_order, likely()) if not _stored(order)]
        codes.update(zip(missing, pool.compiled(missing, later), strict=True))
    return [_callable(function, codes[order]) for function, order in zip(functions, orders, strict=True)]


def fill_cache(functions: list[_Function], portable: bool) -> None:
    from actors._jit import pool

    processor = machine.any_processor() if portable else machine.own_processor()
    orders = [_order(function)._replace(processor=processor) for function in functions]
    missing = [order for order in orders if not cache.read(order.path)]
    cache.folder().mkdir(parents=True, exist_ok=True, mode=0o700)  # to fail before the work
    pool.compiled(missing, [])
    if not all(cache.read(order.path) for order in missing):
        raise InputError(f"the kernels could not be saved in {local(cache.folder())}")


def _order(function: _Function) -> Order:
    return Order(function.__module__, function.__name__, fingerprint(function), machine.own_processor())


def _stored(order: Order) -> bytes | None:
    """Code for this very processor is a little faster than code for any."""
    if code := cache.read(order.path):
        return code
    portable = order._replace(processor=machine.any_processor()).path
    return cache.read(portable) or cache.read(cache.SHIPPED / portable.name)


def _callable(source: _Function, code: bytes) -> _Function:
    function = loader.loaded(code, source.__name__, signature_of(source).constants)

    def watched(*arguments: Any) -> Any:
        try:
            return function(*arguments)
        except IndexError as error:
            with (cache.folder() / OUT_OF_BOUNDS).open("a") as log:
                print(error, file=log)
            raise

    return watched if machine.own_processor().checks_bounds else function

"""Compilers work side by side, and guess only while somebody waits."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from actors._jit import cache, pool
from actors._jit.cache import Order
from actors._jit.machine import any_processor
from support import PATIENCE, wait_until

A, B, C = (Order("module", name, "0", any_processor()) for name in "abc")


@pytest.fixture
def compiling(monkeypatch, tmp_path):
    """Makes a pool of two, whose compilers run the given function."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setenv("ACTORS_CORES", "2")
    monkeypatch.setattr(pool, "_IDLE_SECONDS", 0.2)

    def compiling(function):
        monkeypatch.setattr(
            pool._Compiler, "compile", lambda _, order: function(order) or order.name.encode()
        )
        return pool.CompilerPool()

    return compiling


@pytest.mark.parametrize(("needed", "guessed"), [([A, B], []), ([A], [B])])
def test_two_kernels_are_compiled_at_once(compiling, needed, guessed):
    both = threading.Barrier(2, timeout=PATIENCE)
    compilers = compiling(lambda order: both.wait() and None)
    assert compilers.compiled(needed, guessed) == [order.name.encode() for order in needed]
    assert compilers.compiled([B], []) == [b"b"]


def test_no_guess_is_begun_once_nobody_waits(compiling):
    begun, answered = [], threading.Event()

    def work(order):
        begun.append(order)
        wait_until(answered.is_set if order == B else lambda: B in begun)

    compilers = compiling(work)
    compilers.compiled([A], [B, C])
    answered.set()
    wait_until(lambda: not compilers._threads)
    assert set(begun) == {A, B}


def test_a_kernel_that_failed_gets_another_try(compiling):
    failures = [RuntimeError("the compiler ended")]

    def work(order):
        if failures:
            raise failures.pop()

    compilers = compiling(work)
    with pytest.raises(RuntimeError, match="the compiler ended"):
        compilers.compiled([A], [])
    assert compilers.compiled([A], []) == [b"a"]


def test_no_guess_is_begun_while_another_process_compiles(compiling):
    begun = []
    compilers = compiling(begun.append)
    with ThreadPoolExecutor(1) as threads:
        with cache.turn_to_make(A.path, wait=True):
            codes = threads.submit(compilers.compiled, [A], [B])
            wait_until(lambda: compilers._threads == 1 and compilers._running)  # The spare one has given up.
            cache.save(A.path, b"theirs")
        assert codes.result() == [b"theirs"] and begun == []

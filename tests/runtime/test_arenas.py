"""Shared memory between stages: one holder at a time, used again, and given back."""

import gc
import os
import subprocess
import sys

import pytest

from actors._runtime.arenas import SharedMemory, can_share

pytestmark = pytest.mark.skipif(not can_share(), reason="shared arenas need Linux's memfd and /proc")


def test_another_process_gets_the_cells_and_frees_them_for_their_owner():
    owner = SharedMemory()
    arena = owner.take(100)
    arena.cells[:3] = 1, 2, 3
    script = f"""
from actors._runtime.arenas import SharedMemory
memory = SharedMemory()
arena = memory.claim({owner.lend(arena)})
arena.cells[3] = arena.cells[:3].sum()
memory.release(arena)
"""
    assert owner.take(100) is not arena
    subprocess.run([sys.executable, "-c", script], check=True)
    assert owner.take(100) is arena and arena.cells[3] == 6


def test_a_handle_is_honoured_once():
    owner, other = SharedMemory(), SharedMemory()
    handle = owner.lend(owner.take(10))
    arena = other.claim(handle)
    assert arena is not None and other.claim(handle) is None
    other.lend(arena)
    assert owner.claim(handle) is None


def test_a_handle_opens_nothing_but_the_arena_that_it_names(tmp_path):
    owner = SharedMemory()
    pid, descriptor, serial, ticket = owner.lend(owner.take(10))
    with (tmp_path / "file").open("w+b") as file:
        file.write(bytes(4096))
        forged = [
            [pid, file.fileno(), serial, ticket],
            [pid, descriptor, serial + 1, ticket],
            [pid, descriptor, serial, 1],
            [0],
        ]
        assert [SharedMemory().claim(handle) for handle in forged] == [None] * 4


def test_what_was_lent_before_a_reset_is_never_used_again():
    owner = SharedMemory()
    arena = owner.take(10)
    handle = owner.lend(arena)
    owner.reset()
    assert owner.take(10) is not arena and owner.claim(handle) is None


def test_idle_arenas_are_closed_but_not_one_in_use():
    def open_arenas():
        folder = "/proc/self/fd"
        return sum("actors-arena" in os.path.realpath(f"{folder}/{name}") for name in os.listdir(folder))

    gc.collect()
    owner, before = SharedMemory(), open_arenas()
    arenas = [owner.take(10) for _ in range(5)]
    each = (open_arenas() - before) // 5
    while len(arenas) > 1:
        owner.release(arenas.pop())
    for _ in range(5):
        owner.tidy()
    assert open_arenas() - before == each > 0

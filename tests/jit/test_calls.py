"""A kernel takes what its annotations declare, and nothing else."""

import os
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest

import sample_kernels
from actors._graphs.adjacency import Adjacency, frozen
from actors._jit import all_kernels, prepare, ready
from actors._jit.signatures import signature_of
from sample_kernels import Pair, count_up, dot, mixed

GIVEN = np.arange(5, dtype=np.int32)


def arguments(**changes):
    fields = {"given": GIVEN, "out": np.zeros((2, 3), np.int64)}
    pair = Pair(**{name: changes.pop(name, value) for name, value in fields.items()})
    return list(({"pair": pair, "both": (-(2**40), 3.0), "flag": False, "text": b"ab"} | changes).values())


def test_every_kernel_is_declared():
    assert len([signature_of(kernel.__wrapped__) for kernel in all_kernels()]) > 60


def test_each_kind_of_value_goes_in_and_comes_out():
    given = arguments()
    results = mixed(*given)
    assert results == (-(2**40) + 2 + 97, 1.5, True) and list(map(type, results)) == [int, float, bool]
    assert given[0].out.tolist() == [[0, 0, 0], [0, 0, 4]]


@pytest.mark.parametrize(
    "changes",
    [
        {"given": frozen(GIVEN)},
        {"given": pickle.loads(pickle.dumps(GIVEN))},
        {"given": GIVEN.view(np.memmap)},
        {"out": np.zeros((2, 3), np.longlong)},
        {"both": (np.int64(-(2**40)), 3), "flag": np.False_},
    ],
)
def test_the_same_type_in_another_guise_is_taken(changes):
    assert mixed(*arguments(**changes)) == mixed(*arguments())


@pytest.mark.parametrize(
    ("changes", "complaint"),
    [
        ({"given": GIVEN.astype(np.uint32)}, "pair.given to be a contiguous array of int32"),
        ({"given": GIVEN.astype(">i4")}, "pair.given"),
        ({"given": GIVEN[::2]}, "pair.given"),
        ({"given": GIVEN[None]}, "pair.given"),
        ({"given": [1, 2]}, "pair.given"),
        ({"out": frozen(np.zeros((2, 3), np.int64))}, "pair.out to be a contiguous, writable array"),
        ({"out": np.zeros((3, 2), np.int64).T}, "pair.out"),
        ({"pair": Adjacency(*arguments()[0])}, "pair to be a Pair"),
        ({"both": (1, 2.0, 3)}, "both to be a tuple of 2"),
        ({"both": (1.5, 2.0)}, r"both\[0\] to be an integer"),
        ({"both": (2**63, 2.0)}, r"both\[0\] to be an integer of 64 bits"),
        ({"both": (1, None)}, r"both\[1\] to be a number"),
        ({"flag": GIVEN}, "flag to be true or false"),
        ({"text": "ab"}, "text to be bytes"),
        ({"more": 1}, "takes 4 arguments"),
    ],
)
def test_an_argument_of_another_type_is_refused_by_name(changes, complaint):
    with pytest.raises(TypeError, match=f"kernel mixed .*{complaint}"):
        mixed(*arguments(**changes))


def test_arrays_with_a_choice_of_dtypes_choose_alike():
    single, double = np.array([0.5, 2], np.float32), np.array([0.25, 3])
    assert (dot(single, single), dot(double, double)) == (4.25, 9.0625)
    with pytest.raises(TypeError, match="other to have the same choice"):
        dot(single, double)


def test_a_call_keeps_no_reference():
    given = arguments()
    watched = [*given[0], given[0], given[1], GIVEN.dtype]
    mixed(*given)
    before = list(map(sys.getrefcount, watched))
    for _ in range(100):
        mixed(*given)
    assert list(map(sys.getrefcount, watched)) == before


def test_python_runs_while_a_kernel_does():
    counter, stop = np.zeros(2, np.int64), np.zeros(1, np.int64)
    with ThreadPoolExecutor(1) as threads:
        stopped = threads.submit(ready(count_up), counter, stop, 10**10)
        while not counter[0] and not stopped.done():
            pass
        stop[0] = 1
        assert stopped.result()


@pytest.mark.parametrize(
    ("name", "error", "complaint"),
    [
        ("undeclared", TypeError, "values of kernel undeclared is declared as"),
        ("returns_an_array", TypeError, "must return None, an int"),
        ("allocates", RuntimeError, "sample_kernels.allocates cannot be compiled"),
        ("reads_a_large_constant", RuntimeError, "an address of this process"),
        ("writes_to_its_input", RuntimeError, "readonly array"),
    ],
)
def test_a_kernel_that_breaks_a_rule_is_refused(name, error, complaint):
    with pytest.raises(error, match=complaint):
        prepare(getattr(sample_kernels, name))


def test_a_kernel_outlives_the_modules_that_loaded_it():
    """So it is while the interpreter ends. The debugging allocator overwrites what is freed."""
    script = """
import gc, sys
from actors._graphs.adjacency import drop_repeats
from actors._jit import ready
function = ready(drop_repeats)
for name in [name for name in sys.modules if name.startswith("actors._jit.")]:
    vars(sys.modules[name]).clear()
gc.collect()
assert function.__name__ == "drop_repeats"
"""
    subprocess.run([sys.executable, "-c", script], env=os.environ | {"PYTHONMALLOC": "debug"}, check=True)

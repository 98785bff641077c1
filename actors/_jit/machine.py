"""The processor that code is made for, and loading such code into this process. Needs llvmlite, not numba."""

import ctypes
import functools
import os
from collections.abc import Callable
from typing import Any, NamedTuple

import llvmlite.binding as llvm
import numpy as np

_METH_FASTCALL = 0x80


class Processor(NamedTuple):
    name: str  # LLVM's name; empty for the oldest of this architecture
    features: str
    checks_bounds: bool

    def machine(self) -> llvm.TargetMachine:
        llvm.initialize_native_target()
        llvm.initialize_native_asmprinter()
        architecture = llvm.Target.from_triple(llvm.get_process_triple())
        relocation = {"x86": "static", "ppc": "pic"}.get(architecture.name[:3], "default")  # as MCJIT needs
        return architecture.create_target_machine(
            self.name, self.features, opt=3, reloc=relocation, codemodel="jitdefault", jit=True
        )


def any_processor() -> Processor:
    return Processor("", "", os.environ.get("NUMBA_BOUNDSCHECK") == "1")


@functools.cache
def own_processor() -> Processor:
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell on every platform.
        return any_processor()
    return any_processor()._replace(name=llvm.get_host_cpu_name(), features=features)


class _MethodDef(ctypes.Structure):
    """CPython's PyMethodDef."""

    _fields_ = [
        ("name", ctypes.c_char_p),
        ("address", ctypes.c_void_p),
        ("flags", ctypes.c_int),
        ("doc", ctypes.c_char_p),
    ]


_new_function = ctypes.PYFUNCTYPE(ctypes.py_object, ctypes.c_void_p, ctypes.py_object, ctypes.c_void_p)(
    ("PyCFunction_NewEx", ctypes.pythonapi)
)
_forever: list[Any] = []  # A daemon thread may still run a kernel while the interpreter ends.


def loaded(code: bytes, name: str, constants: list[Any]) -> Callable[..., Any]:
    """The function `name` of an object file, as a built-in function."""
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), any_processor().machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    definition = _MethodDef(name.encode(), engine.get_function_address("call"), _METH_FASTCALL, None)
    engine.detach()
    _forever.append(definition)
    objects = tuple(np.dtype(value) if isinstance(value, str) else value for value in constants)
    return _new_function(ctypes.addressof(definition), objects, None)

"""From an object file to a function of this process. Needs llvmlite, not numba."""

import ctypes
from collections.abc import Callable
from typing import Any

import llvmlite.binding as llvm
import numpy as np

from actors._jit.machine import any_processor

_METH_FASTCALL = 0x80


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


def loaded(code: bytes, name: str, constants: list[Any]) -> Callable[..., Any]:
    """The function `name` of an object file, as a built-in function."""
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), any_processor().machine())
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    definition = _MethodDef(name.encode(), engine.get_function_address("call"), _METH_FASTCALL, None)
    # Neither is ever freed. While the interpreter ends, a daemon thread may still run the code, and the
    # garbage collector still reads the definition.
    engine.detach()
    ctypes.pythonapi.Py_IncRef(ctypes.py_object(definition))
    objects = tuple(np.dtype(value) if isinstance(value, str) else value for value in constants)
    return _new_function(ctypes.addressof(definition), objects, None)

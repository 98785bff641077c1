"""The function that Python calls, in LLVM's language: check the arguments, let go of the GIL, run the kernel.

It takes the place of numba's own, so the finished code needs nothing but CPython and the C library. It
rests on CPython's stable interface, on the layout of numpy's arrays, and on numba's calling convention.
"""

import itertools
from typing import Any

import numpy as np
from llvmlite import ir

from actors._jit.signatures import ArrayType, Declared, Signature, TupleType

_BYTE, _INT, _LONG, _DOUBLE = ir.IntType(8), ir.IntType(32), ir.IntType(64), ir.DoubleType()
_POINTER = ir.PointerType()
_NULL = _POINTER(None)
_READERS = {
    int: ("PyLong_AsLongLong", _LONG, "an integer of 64 bits"),
    float: ("PyFloat_AsDouble", _DOUBLE, "a number"),
    bool: ("PyObject_IsTrue", _INT, "true or false"),
}
_LETTERS = {int: "L", float: "d", bool: "N"}  # for Py_BuildValue

# Where an object keeps its type, and an array its fields (numpy's PyArrayObject_fields), in bytes.
_HEAD = object.__basicsize__
_TYPE = _HEAD - 8
_DATA, _DIMENSIONS, _SHAPE, _STRIDES, _BASE, _DTYPE, _FLAGS = range(_HEAD, _HEAD + 7 * 8, 8)
_CONTIGUOUS, _WRITEABLE = 0x1, 0x400
_PY_EQ = 2

_RETURNED, _RETURNED_NONE = 0, -2  # numba's statuses; any other is an exception


class Wrapper:
    """`variants` names numba's function for each choice of dtypes."""

    def __init__(self, name: str, signature: Signature, variants: list[str]) -> None:
        self.module = ir.Module()
        self._name, self._constants = name, signature.constants
        function = ir.Function(self.module, ir.FunctionType(_POINTER, [_POINTER, _POINTER, _LONG]), "call")
        self._objects, given, count = function.args
        self._code = code = ir.IRBuilder(function.append_basic_block())
        results, exception = self._room(1 + len(signature.results)), self._room(1)
        self._bytes = self._room(1), self._room(1)  # where CPython puts their address and their number
        self._variant: ir.Value | None = None  # The first array that has a choice of dtypes decides.

        wanted = len(signature.parameters)
        self._require(code.icmp_signed("==", count, _LONG(wanted)), f"takes {wanted} arguments")
        self.arguments = [results, exception]
        for i, (parameter, declared) in enumerate(signature.parameters.items()):
            self.arguments += self._unpacked(self._field(given, 8 * i, _POINTER), declared, parameter)
        status = self._run(variants)
        returned = code.or_(*(code.icmp_signed("==", status, _INT(s)) for s in (_RETURNED, _RETURNED_NONE)))
        self._require(returned, "met an index out of bounds, or another fault", IndexError)
        code.ret(self._boxed(results, signature))

    def _run(self, variants: list[str]) -> ir.Value:
        code, status = self._code, _INT(_RETURNED)
        thread = self._call("PyEval_SaveThread", _POINTER)
        for i, variant in enumerate(variants):
            before = code.block
            with code.if_then(code.icmp_signed("==", self._variant or _LONG(0), _LONG(i))):
                outcomes = (status, before), (self._call(variant, _INT, *self.arguments), code.block)
            status = code.phi(_INT)
            for outcome in outcomes:
                status.add_incoming(*outcome)
        self._call("PyEval_RestoreThread", ir.VoidType(), thread)
        return status

    def _unpacked(self, value: ir.Value, declared: Declared, name: str) -> list[ir.Value]:
        """numba passes tuples and arrays field by field."""
        code = self._code
        if isinstance(declared, ArrayType):
            return self._array(value, declared, name)
        if isinstance(declared, TupleType):
            complaint = f"needs {name} to be a {declared.cls.__name__} of {len(declared.items)} items"
            self._require(self._is_a(value, declared.cls), complaint)
            size = self._call("PyTuple_Size", _LONG, value)
            self._require(code.icmp_signed("==", size, _LONG(len(declared.items))), complaint)
            fields = []
            for i, (way, item) in enumerate(declared.items.items()):
                fields += self._unpacked(self._item(value, i), item, name + way)
            return fields
        if declared is bytes:
            failed = self._call("PyBytes_AsStringAndSize", _INT, value, *self._bytes)
            self._require(code.icmp_signed("==", failed, _INT(0)), f"needs {name} to be bytes")
            data, size = code.load(self._bytes[0], typ=_POINTER), code.load(self._bytes[1], typ=_LONG)
            return self._array_fields(data, [size], _LONG(1))
        reader, kind, description = _READERS[declared]
        number = self._call(reader, kind, value)
        failed = self._call("PyErr_Occurred", _POINTER)
        self._require(code.icmp_unsigned("==", failed, _NULL), f"needs {name} to be {description}")
        return [code.trunc(number, _BYTE) if declared is bool else number]

    def _array(self, value: ir.Value, declared: ArrayType, name: str) -> list[ir.Value]:
        code = self._code
        complaint = (
            f"needs {name} to be a contiguous{', writable' * declared.mutable} array "
            f"of {' or '.join(declared.dtypes)} with {declared.dimensions} dimension(s)"
        )
        self._require(self._is_a(value, np.ndarray), complaint)
        flags = _INT(_CONTIGUOUS | _WRITEABLE * declared.mutable)
        fits = code.and_(
            code.icmp_signed("==", code.and_(self._field(value, _FLAGS, _INT), flags), flags),
            code.icmp_signed("==", self._field(value, _DIMENSIONS, _INT), _INT(declared.dimensions)),
        )
        choice, item_size = _LONG(-1), _LONG(np.dtype(declared.dtypes[0]).itemsize)
        for i, dtype in enumerate(declared.dtypes):
            pair = self._field(value, _DTYPE, _POINTER), self._constant(dtype)
            same = code.icmp_signed(
                "==", self._call("PyObject_RichCompareBool", _INT, *pair, _INT(_PY_EQ)), _INT(1)
            )
            choice = code.select(same, _LONG(i), choice)
            item_size = code.select(same, _LONG(np.dtype(dtype).itemsize), item_size)
        self._require(code.and_(fits, code.icmp_signed(">=", choice, _LONG(0))), complaint)
        if len(declared.dtypes) > 1:
            self._variant = self._variant or choice
            agrees = code.icmp_signed("==", choice, self._variant)
            self._require(agrees, f"needs {name} to have the same choice of dtype as the arrays before it")
        sizes = self._field(value, _SHAPE, _POINTER)
        shape = [self._field(sizes, 8 * i, _LONG) for i in range(declared.dimensions)]
        return self._array_fields(self._field(value, _DATA, _POINTER), shape, item_size)

    def _array_fields(self, data: ir.Value, shape: list[ir.Value], item_size: ir.Value) -> list[ir.Value]:
        """numba's array: no owner, no parent, the number of items, their size, data, shape and strides."""
        strides = [*itertools.accumulate(shape[:0:-1], self._code.mul, initial=item_size)][::-1]
        *_, count = itertools.accumulate(shape, self._code.mul)
        return [_NULL, _NULL, count, item_size, data, *shape, *strides]

    def _boxed(self, results: ir.Value, signature: Signature) -> ir.Value:
        values = []
        for i, kind in enumerate(signature.results):
            value = self._field(results, 8 * i, _DOUBLE if kind is float else _LONG)
            values.append(self._call("PyBool_FromLong", _POINTER, value) if kind is bool else value)
        letters = "".join(_LETTERS[kind] for kind in signature.results)
        form = self._text(f"({letters})" if signature.returns_tuple else letters)
        build = ir.Function(self.module, ir.FunctionType(_POINTER, [_POINTER], var_arg=True), "Py_BuildValue")
        return self._code.call(build, [form, *values])

    def _require(self, condition: ir.Value, complaint: str, error: type = TypeError) -> None:
        with self._code.if_then(self._code.not_(condition), likely=False):
            text = self._text(f"kernel {self._name} {complaint}")
            self._call("PyErr_SetString", ir.VoidType(), self._constant(error), text)
            self._code.ret(_NULL)

    def _is_a(self, value: ir.Value, cls: type) -> ir.Value:
        verdict = self._call(
            "PyType_IsSubtype", _INT, self._field(value, _TYPE, _POINTER), self._constant(cls)
        )
        return self._code.icmp_signed("!=", verdict, _INT(0))

    def _constant(self, value: Any) -> ir.Value:
        return self._item(self._objects, self._constants.index(value))

    def _item(self, items: ir.Value, index: int) -> ir.Value:
        return self._call("PyTuple_GetItem", _POINTER, items, _LONG(index))

    def _field(self, record: ir.Value, offset: int, kind: ir.Type) -> ir.Value:
        return self._code.load(self._code.gep(record, [_LONG(offset)], source_etype=_BYTE), typ=kind)

    def _room(self, words: int) -> ir.Value:
        return _untyped(self._code.alloca(_LONG, words))

    def _text(self, text: str) -> ir.Value:
        content = bytearray(f"{text}\0".encode())
        kind = ir.ArrayType(_BYTE, len(content))
        variable = ir.GlobalVariable(self.module, kind, self.module.get_unique_name("text"))
        variable.initializer, variable.global_constant = kind(content), True
        return _untyped(variable)

    def _call(self, name: str, result: ir.Type, *arguments: ir.Value) -> ir.Value:
        kind = ir.FunctionType(result, [argument.type for argument in arguments])
        return self._code.call(
            self.module.globals.get(name) or ir.Function(self.module, kind, name), arguments
        )


def _untyped(pointer: ir.Value) -> ir.Value:
    """LLVM's pointers have no types, but llvmlite still gives some of them one."""
    pointer.type = _POINTER
    return pointer

"""The annotations that declare a kernel's arrays. To a type checker each is a plain `np.ndarray`."""

from typing import TYPE_CHECKING, Annotated, TypeVar

if TYPE_CHECKING:
    from numpy import ndarray as _Array
else:
    _Array = object  # The client of a chain imports this package, and no numpy.

_T = TypeVar("_T")

# Contiguous, of one dimension, and only read.
Bools = Annotated[_Array, "bool"]
Int8s = Annotated[_Array, "int8"]
Int16s = Annotated[_Array, "int16"]
Int32s = Annotated[_Array, "int32"]
Int64s = Annotated[_Array, "int64"]
Uint8s = Annotated[_Array, "uint8"]
Uint16s = Annotated[_Array, "uint16"]
Uint32s = Annotated[_Array, "uint32"]
Uint64s = Annotated[_Array, "uint64"]
Float32s = Annotated[_Array, "float32"]
Float64s = Annotated[_Array, "float64"]

Grid = Annotated[_T, "grid"]  # One more dimension: `Grid[Int32s]` has two, and lies row by row.
Mut = Annotated[_T, "mutable"]  # The kernel may write to this array, or to every array of this tuple.

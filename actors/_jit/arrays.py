"""The annotations that declare a kernel's arrays. To a type checker each is a plain `np.ndarray`."""

from typing import Annotated, TypeVar

import numpy as np

_T = TypeVar("_T")

# Contiguous, of one dimension, and only read.
Bools = Annotated[np.ndarray, "bool"]
Int8s = Annotated[np.ndarray, "int8"]
Int16s = Annotated[np.ndarray, "int16"]
Int32s = Annotated[np.ndarray, "int32"]
Int64s = Annotated[np.ndarray, "int64"]
Uint8s = Annotated[np.ndarray, "uint8"]
Uint16s = Annotated[np.ndarray, "uint16"]
Uint32s = Annotated[np.ndarray, "uint32"]
Uint64s = Annotated[np.ndarray, "uint64"]
Float32s = Annotated[np.ndarray, "float32"]
Float64s = Annotated[np.ndarray, "float64"]

Grid = Annotated[_T, "grid"]  # One more dimension: `Grid[Int32s]` has two, and lies row by row.
Mut = Annotated[_T, "mutable"]  # The kernel may write to this array, or to every array of this tuple.

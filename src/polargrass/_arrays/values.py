"""The types of arrays of symbols, and the check of an array that a user gives."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[Any]


def symbol_dtype(q: int) -> np.dtype[Any]:
    """Return the narrowest signed type in which a*x + y and x - y of symbols cannot wrap."""
    for candidate in (np.int8, np.int16, np.int32, np.int64):
        if q * (q - 1) <= np.iinfo(candidate).max:
            return np.dtype(candidate)
    return np.dtype(object)


def compact_dtype(q: int) -> type[np.unsignedinteger[Any]]:
    return np.uint8 if q <= 256 else np.uint16


def integer_array(values: ArrayLike, name: str) -> NDArray[Any]:
    """Return the values without rounding: NumPy would turn some lists of integers into floats."""
    if isinstance(values, Iterator):
        raise TypeError(f"{name} must be an array or a list, not an iterator")
    array = np.asarray(values)
    if array.dtype.kind == "f" and not isinstance(values, np.ndarray):
        array = np.asarray(values, object)
    exact = array.dtype.kind == "O" and all(hasattr(x, "__index__") for x in array.flat)
    if array.size and array.dtype.kind not in "iu" and not exact:
        raise TypeError(f"{name} must hold integers only")
    return array

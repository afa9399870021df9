"""The two ways to give a word: whole, or as a function from positions to symbols."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from polargrass._algebra import describe, field_element, field_vector, flattened

if TYPE_CHECKING:
    from numpy.typing import NDArray


def is_callback(word: Any) -> bool:
    # Sage's vectors are callable too.
    return callable(word) and not hasattr(word, "__len__")


def is_table(values: Any, length: int) -> bool:
    """Tell several vectors from one; a column of a ``numpy.matrix`` is one."""
    if hasattr(values, "ndim"):
        is_column = hasattr(values, "A1") and length > 1 and values.shape == (length, 1)
        return bool(values.ndim == 2) and not is_column
    first = values[0] if isinstance(values, list | tuple) and values else None
    return hasattr(first, "__len__") and not isinstance(first, str | bytes)


def whole(word: Any, q: int, length: int) -> NDArray[Any]:
    """Return the word as an array, with every symbol checked."""
    import numpy as np

    from polargrass._arrays import symbol_array

    if is_callback(word):
        raise TypeError("this needs the whole word, not a function; correct_locally takes one")
    word = flattened(word)
    _check_length(word, length)
    if isinstance(word, np.ndarray) and word.ndim == 1:
        return symbol_array(word, q, "the word")
    return np.array(field_vector(word, q, "the word", length), np.int64 if q < 2**63 else object)


def reader(word: Any, q: int, length: int) -> Callable[[int], int]:
    """Return a function that reads and checks one symbol, so that the rest are never touched."""
    if is_callback(word):
        fetch = word
    elif hasattr(word, "__getitem__") and not isinstance(word, str | bytes | Mapping):
        word = flattened(word)
        _check_length(word, length)
        fetch = word.__getitem__
    else:
        raise TypeError(
            f"the word must be a sequence or a function of the position, not {type(word).__name__}"
        )

    def read(position: int) -> int:
        return field_element(fetch(position), q, f"the symbol at position {describe(position)}")

    return read


def _check_length(word: Any, length: int) -> None:
    if hasattr(word, "__len__") and not isinstance(word, str | bytes) and len(word) != length:
        raise ValueError(f"the word must have {describe(length)} entries, not {len(word)}")

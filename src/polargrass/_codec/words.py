"""The two ways to give a word: whole, or as a function from positions to symbols."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from polargrass._algebra import describe, field_vector, integer

if TYPE_CHECKING:
    from numpy.typing import NDArray


def is_callback(word: Any) -> bool:
    # Sage's vectors are callable too.
    return callable(word) and not hasattr(word, "__len__")


def whole(word: Any, q: int, length: int) -> NDArray[Any]:
    """Return the word as an array, with every symbol checked."""
    import numpy as np

    if is_callback(word):
        raise TypeError("this needs the whole word, not a function; correct_locally takes one")
    _check_length(word, length)
    is_plain = type(word) is np.ndarray and word.ndim == 1 and word.dtype.kind in "iu"
    if is_plain and 0 <= int(word.min()) <= int(word.max()) < q:
        return np.asarray(word)
    return np.array(field_vector(word, q, "the word", length), np.int64 if q < 2**63 else object)


def reader(word: Any, q: int, length: int) -> Callable[[int], int]:
    """Return a function that reads and checks one symbol, so that the rest are never touched."""
    if is_callback(word):
        fetch = word
    elif hasattr(word, "__getitem__") and not isinstance(word, str | bytes | Mapping):
        _check_length(word, length)
        fetch = word.__getitem__
    else:
        raise TypeError(
            f"the word must be a sequence or a function of the position, not {type(word).__name__}"
        )

    def read(position: int) -> int:
        name = f"the symbol at position {describe(position)}"
        symbol = integer(fetch(position), name)
        if not 0 <= symbol < q:
            raise ValueError(f"{name} is {describe(symbol)}, outside 0..{describe(q - 1)}")
        return symbol

    return read


def _check_length(word: Any, length: int) -> None:
    if hasattr(word, "__len__") and not isinstance(word, str | bytes) and len(word) != length:
        raise ValueError(f"the word must have {describe(length)} entries, not {len(word)}")

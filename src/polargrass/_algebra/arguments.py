"""Checks of arguments at the library's boundary.

Every number leaves as a Python ``int``, so a NumPy or Sage integer cannot overflow later.
"""

from __future__ import annotations

import operator
from collections.abc import Mapping, Set
from functools import lru_cache
from itertools import islice
from typing import Any

from polargrass._algebra.primes import is_prime

Row = tuple[int, ...]
Matrix = tuple[Row, ...]

_is_prime = lru_cache(maxsize=64)(is_prime)


def integer(value: Any, name: str) -> int:
    """Return ``value`` as an ``int``; floats and text are refused, not rounded or parsed."""
    try:
        return int(operator.index(value))
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {type(value).__name__}") from None


def describe(number: int) -> str:
    """Return short text for a message; ``str`` refuses integers past 4,300 digits.

    >>> describe(12), describe(-(10**5000))
    ('12', 'about -2^16609')
    """
    if number.bit_length() <= 128:
        return str(number)
    return f"about {'-' if number < 0 else ''}2^{number.bit_length() - 1}"


def _items(values: Any, name: str, most: int | None) -> list[Any]:
    """List an ordered collection, reading at most one item more than ``most``."""
    if not isinstance(values, str | bytes | Mapping | Set):
        try:
            iterator = iter(values)
        except TypeError:
            pass
        else:
            return list(iterator if most is None else islice(iterator, most + 1))
    raise TypeError(f"{name} must be a sequence, not {type(values).__name__}")


def _found(values: Any, items: list[Any], expected: int) -> str:
    """Say how many items there were, although ``_items`` may have stopped early."""
    if len(items) <= expected:
        return str(len(items))
    return str(len(values)) if hasattr(values, "__len__") else "more"


def field_element(value: Any, q: int, name: str) -> int:
    """Return an element 0..q-1 of GF(q), which may be a truth value or a whole float.

    >>> [field_element(value, 5, "the entry") for value in (True, 3.0, -1)]
    [1, 3, 4]
    """
    number = whole_number(value, name)
    if 0 <= number < q:
        return number
    if -q < number < 0 and _is_prime(q):
        return number + q
    raise ValueError(
        f"{name} is {describe(number)}, which is outside the field: "
        f"the elements of GF({describe(q)}) are written 0..{describe(q - 1)}"
        + ", and negative numbers serve only over a prime field"
        * (-q < number < 0)
    )


def whole_number(value: Any, name: str) -> int:
    """Return an integer, a truth value or a whole float as an ``int``."""
    kind = getattr(getattr(value, "dtype", None), "kind", None) if _is_scalar(value) else None
    if kind == "b":
        return int(value)
    if kind != "f" and not isinstance(value, float):
        return integer(value, name)
    if not float(value).is_integer() or value != int(value):
        raise ValueError(f"{name} is {value}, which is not a whole number")
    size, one = abs(value), type(value)(1)
    if (size + one) - size != one:
        raise ValueError(f"{name} is {value}, a float so large that it may have been rounded")
    return int(value)


def _is_scalar(value: Any) -> bool:
    return not hasattr(value, "__len__") and not hasattr(value, "__next__")


def flattened(values: Any) -> Any:
    """Return a ``numpy.matrix`` of one row or column as the vector that it stands for."""
    return values.A1 if hasattr(values, "A1") and 1 in values.shape else values


def field_vector(values: Any, q: int, name: str, length: int | None = None) -> Row:
    """Return ``values`` as a tuple of elements of GF(q), that is, of integers 0..q-1."""
    values = flattened(values)
    items = _items(values, name, length)
    if length is not None and len(items) != length:
        raise ValueError(f"{name} must have {length} entries, not {_found(values, items, length)}")
    try:
        row = tuple(map(operator.index, items))
        if not row or 0 <= min(row) <= max(row) < q:
            return row
    except TypeError:
        pass
    return tuple(field_element(item, q, f"entry {i} of {name}") for i, item in enumerate(items))


def field_matrix(rows: Any, q: int, name: str, height: int, width: int | None = None) -> Matrix:
    """Return ``height`` rows over GF(q) of one length, which is ``width`` if that is given."""
    if type(rows) is tuple and len(rows) == height and _is_clean(rows, q, width):
        return rows
    items = _items(rows, name, height if height > 1 else width)
    if height == 1 and items and _is_scalar(items[0]):
        # A point may be given by one vector.
        return (field_vector(items, q, name, width),)
    if len(items) != height:
        raise ValueError(f"{name} must have k={height} rows, not {_found(rows, items, height)}")
    first = field_vector(items[0], q, f"row 0 of {name}", width)
    rest = (field_vector(items[i], q, f"row {i} of {name}", len(first)) for i in range(1, height))
    return (first, *rest)


def _is_clean(rows: tuple[Any, ...], q: int, width: int | None) -> bool:
    """Recognise what ``unrank`` returns, without the cost of copying it."""
    for row in rows:
        if type(row) is not tuple or len(row) != width:
            return False
        for entry in row:
            if type(entry) is not int or not 0 <= entry < q:
                return False
    return True

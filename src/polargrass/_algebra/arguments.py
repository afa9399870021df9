"""Checks of arguments at the library's boundary.

Every number leaves as a Python ``int``, so a NumPy or Sage integer cannot overflow later.
"""

from __future__ import annotations

import operator
from collections.abc import Mapping, Set
from itertools import islice
from typing import Any

Row = tuple[int, ...]
Matrix = tuple[Row, ...]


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


def field_vector(values: Any, q: int, name: str, length: int | None = None) -> Row:
    """Return ``values`` as a tuple of elements of GF(q), that is, of integers 0..q-1."""
    items = _items(values, name, length)
    if length is not None and len(items) != length:
        raise ValueError(f"{name} must have {length} entries, not {_found(values, items, length)}")
    try:
        row = tuple(map(operator.index, items))
    except TypeError:
        row = tuple(integer(item, f"entry {i} of {name}") for i, item in enumerate(items))
    if row and not 0 <= min(row) <= max(row) < q:
        place = next(i for i, entry in enumerate(row) if not 0 <= entry < q)
        raise ValueError(
            f"entry {place} of {name} is {describe(row[place])}, which is outside the field: "
            f"the elements of GF({describe(q)}) are written 0..{describe(q - 1)}"
        )
    return row


def field_matrix(rows: Any, q: int, name: str, height: int, width: int | None = None) -> Matrix:
    """Return ``height`` rows over GF(q) of one length, which is ``width`` if that is given."""
    if type(rows) is tuple and len(rows) == height and _is_clean(rows, q, width):
        return rows
    items = _items(rows, name, height)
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

"""Field arithmetic as NumPy look-up tables, for the array kernels."""

from __future__ import annotations

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from polargrass._algebra import describe, finite_field
from polargrass._errors import TooLargeError

MAX_TABLE_ORDER = 1024


class FieldTables(NamedTuple):
    """``add[a, b]``, ``mul[a, b]``, ``neg[a]`` and ``inv[a]``, with ``inv[0] == 0``."""

    add: NDArray[np.int16]
    mul: NDArray[np.int16]
    neg: NDArray[np.int16]
    inv: NDArray[np.int16]


@lru_cache(maxsize=16)
def field_tables(q: int) -> FieldTables:
    """Return the tables of GF(q). They are shared: do not write to them."""
    if q > MAX_TABLE_ORDER:
        raise TooLargeError(f"array kernels need q <= {MAX_TABLE_ORDER}, not q={describe(q)}")
    field = finite_field(q)
    elements = np.arange(q)
    add = np.zeros((q, q), np.int64)
    for place in (field.p**i for i in range(field.degree)):
        add += np.add.outer(elements // place, elements // place) % field.p * place
    generator = field.primitive_element()
    powers = np.array([field.power(generator, exponent) for exponent in range(q - 1)])
    exponents = np.arange(q - 1)
    mul = np.zeros((q, q), np.int64)
    mul[np.ix_(powers, powers)] = powers[np.add.outer(exponents, exponents) % (q - 1)]
    neg, inv = (add == 0).argmax(axis=1), (mul == 1).argmax(axis=1)
    return FieldTables(*(table.astype(np.int16) for table in (add, mul, neg, inv)))

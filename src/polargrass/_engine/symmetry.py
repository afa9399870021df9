"""The check that a linear map of the messages keeps all weights."""

from __future__ import annotations

import numpy as np

from polargrass._arrays import Array, begin_with_one, field_tables, kernel
from polargrass._engine.hashing import first_slot, hash_table, random_salts
from polargrass._engine.source import Columns

_BATCH = 128


@kernel
def _images(block: Array, terms: Array, add: Array, mul: Array, inv: Array) -> Array:
    """Move columns by a map; a term (i, j, a) adds a times entry j to entry i of the image."""
    images = block.copy()
    for t in range(len(terms)):
        i, j, multiples = terms[t, 0], terms[t, 1], mul[terms[t, 2]]
        for x in range(len(block)):
            images[x, i] = add[images[x, i], np.uint16(multiples[block[x, j]])]
    begin_with_one(images, mul, inv)
    return images


@kernel
def _permutes(
    columns: Array,
    repeats: Array,
    salts: Array,
    table: Array,
    terms: Array,
    add: Array,
    mul: Array,
    inv: Array,
) -> bool:
    reached, mask = np.zeros(len(columns), np.uint8), len(table) - 1
    slots, ahead = np.empty(_BATCH, np.int64), np.empty(_BATCH, np.int64)
    for first in range(0, len(columns), _BATCH):
        images = _images(columns[first : first + _BATCH], terms, add, mul, inv)
        for x in range(len(images)):
            slots[x] = first_slot(images[x], salts, mask)
        # These two loops only fetch what the search will need, so their cache misses overlap.
        for x in range(len(images)):
            ahead[x] = table[slots[x]]
        for x in range(len(images)):
            ahead[x] = columns[ahead[x], 0] + columns[ahead[x], -1] + reached[ahead[x]]
        for x in range(len(images)):
            slot = slots[x]
            while True:
                found = table[slot]
                if found < 0:
                    return False
                difference = reached[found]
                for j in range(images.shape[1]):
                    difference |= images[x, j] ^ columns[found, j]
                if difference == 0:
                    if len(repeats) and repeats[found] != repeats[first + x]:
                        return False
                    reached[found] = 1
                    break
                slot = (slot + 1) & mask
    return True


class ColumnSet:
    """The columns of a code, each of which begins with 1, in a hash table."""

    def __init__(self, columns: Columns, q: int) -> None:
        self._columns, self._tables = columns, field_tables(q)
        self._salts = random_salts(columns.rows.shape[1])
        self._table = hash_table(columns.rows, self._salts, len(columns.rows))

    def preserved_by(self, message_map: Array) -> bool:
        """Tell whether the map permutes the columns up to scalars, and so keeps every weight."""
        add, mul, neg, inv = self._tables
        change = add[message_map, neg[np.eye(len(message_map), dtype=np.uint16)]]
        places = np.nonzero(change)
        terms = np.column_stack([*places, change[places]]).astype(np.uint16, order="C")
        return bool(_permutes(*self._columns, self._salts, self._table, terms, add, mul, inv))

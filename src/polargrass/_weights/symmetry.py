"""Isometries as linear maps of the messages, and the check that such a map keeps all weights."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from random import Random

import numpy as np
from numba import njit

from polargrass._code import PolarGrassmannCode
from polargrass._embedding.blocks import minors
from polargrass._field_tables import field_tables
from polargrass._transform import Array
from polargrass._weights import parabolic
from polargrass._weights.matrices import extend, inverse, product
from polargrass._weights.points import Cells, begin_with_one

_BATCH = 128


class _Action:
    """Finds the map that an isometry induces, from its effect on K independent positions."""

    def __init__(self, code: PolarGrassmannCode) -> None:
        self._code, self._tables = code, field_tables(code.q)
        size, rng, cells = code.dimension(), Random(0), Cells(code)
        basis, pivots = np.zeros((size, size), np.uint16), np.zeros(size, np.int64)
        points: list[Array] = []
        while len(points) < size:
            numbers = [rng.randrange(code.length()) for _ in range(size + 16)]
            drawn = cells.bases(np.array(numbers))
            for point, column in zip(drawn, self._minors(drawn), strict=True):
                if (rank := len(points)) < size:
                    basis[rank] = column
                    points += [point] * (extend(basis, pivots, rank, *self._tables) - rank)
        self._points = np.array(points)
        self._solution = inverse(self._minors(self._points), *self._tables)

    def _minors(self, points: Array) -> Array:
        return minors(points, self._code.information_coordinates(), self._code.q).astype(np.uint16)

    def of(self, isometry: Sequence[Sequence[int]]) -> Array:
        """Return the matrix that takes a message to that of the codeword moved by the isometry."""
        add, mul, _, _ = self._tables
        rows = self._points.reshape(-1, self._points.shape[2])
        moved = product(rows, np.array(isometry, np.uint16), add, mul).reshape(self._points.shape)
        on_columns: Array = product(self._solution, self._minors(moved), add, mul)
        return on_columns.T.copy()


_action = lru_cache(maxsize=4)(_Action)


def stabiliser_maps(code: PolarGrassmannCode, fixed: int) -> Array:
    """Return the maps of the parabolic subgroup's generators, and a scalar."""
    form = code.grassmannian._form
    maps = [_action(code).of(isometry) for isometry in parabolic.generators(form, fixed)]
    if code.q > 2:
        maps.append(np.eye(code.dimension(), dtype=np.uint16) * form.field.primitive_element())
    return np.array(maps, np.uint16)


@njit(cache=True, nogil=True, inline="always")
def _first_slot(column: Array, salts: Array, mask: int) -> int:
    total = np.uint32(0)
    for j in range(len(column)):
        total = np.uint32(total + column[j] * salts[j])
    return int(np.int64((np.uint64(total) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(32))) & mask


@njit(cache=True, nogil=True)
def _index(columns: Array, salts: Array, table: Array) -> None:
    for i in range(len(columns)):
        slot = _first_slot(columns[i], salts, len(table) - 1)
        while table[slot] >= 0:
            slot = (slot + 1) & (len(table) - 1)
        table[slot] = i


@njit(cache=True, nogil=True)
def _images(block: Array, terms: Array, add: Array, mul: Array, inv: Array) -> Array:
    """Move columns by a map; a term (i, j, a) adds a times entry j to entry i of the image."""
    images = block.copy()
    for t in range(len(terms)):
        i, j, multiples = terms[t, 0], terms[t, 1], mul[terms[t, 2]]
        for x in range(len(block)):
            images[x, i] = add[images[x, i], np.uint16(multiples[block[x, j]])]
    begin_with_one(images, mul, inv)
    return images


@njit(cache=True, nogil=True)
def _permutes(
    columns: Array, salts: Array, table: Array, terms: Array, add: Array, mul: Array, inv: Array
) -> bool:
    reached, mask = np.zeros(len(columns), np.uint8), len(table) - 1
    slots, ahead = np.empty(_BATCH, np.int64), np.empty(_BATCH, np.int64)
    for first in range(0, len(columns), _BATCH):
        images = _images(columns[first : first + _BATCH], terms, add, mul, inv)
        for x in range(len(images)):
            slots[x] = _first_slot(images[x], salts, mask)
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
                    reached[found] = 1
                    break
                slot = (slot + 1) & mask
    return True


class ColumnSet:
    """The columns of a code, each of which begins with 1, in a hash table."""

    def __init__(self, columns: Array, q: int) -> None:
        self._columns, self._tables = columns, field_tables(q)
        rng = Random(0)
        self._salts = np.array([rng.getrandbits(32) for _ in range(columns.shape[1])], np.uint32)
        self._table = np.full(4 << len(columns).bit_length(), -1, np.int32)
        _index(columns, self._salts, self._table)

    def preserved_by(self, message_map: Array) -> bool:
        """Tell whether the map permutes the columns up to scalars, and so keeps every weight."""
        add, mul, neg, inv = self._tables
        change = add[message_map, neg[np.eye(len(message_map), dtype=np.uint16)]]
        places = np.nonzero(change)
        terms = np.column_stack([*places, change[places]]).astype(np.uint16, order="C")
        return bool(_permutes(self._columns, self._salts, self._table, terms, add, mul, inv))

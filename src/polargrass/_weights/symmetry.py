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
from polargrass._weights.points import Cells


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
        return product(self._solution, self._minors(moved), add, mul).T.copy()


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
def _permutes(
    columns: Array, salts: Array, table: Array, terms: Array, add: Array, mul: Array, inv: Array
) -> bool:
    """A term (i, j, a) adds a times entry j of a column to entry i of its image."""
    length, size = columns.shape
    image, reached = np.empty(size, columns.dtype), np.zeros(length, np.bool_)
    for position in range(length):
        for j in range(size):
            image[j] = columns[position, j]
        for t in range(len(terms)):
            i = terms[t, 0]
            image[i] = add[image[i], np.uint16(mul[terms[t, 2], columns[position, terms[t, 1]]])]
        lead = 0
        while lead < size - 1 and image[lead] == 0:
            lead += 1
        if image[lead] != 1:
            factor = np.uint16(inv[image[lead]])
            for j in range(size):
                image[j] = mul[factor, image[j]]
        slot = _first_slot(image, salts, len(table) - 1)
        while True:
            found = table[slot]
            if found < 0:
                return False
            if not reached[found]:
                difference = 0
                for j in range(size):
                    difference |= image[j] ^ columns[found, j]
                if difference == 0:
                    reached[found] = True
                    break
            slot = (slot + 1) & (len(table) - 1)
    return True


class ColumnSet:
    """The columns of a code, each of which begins with 1, in a hash table."""

    def __init__(self, columns: Array, q: int) -> None:
        self._columns, self._tables = columns, field_tables(q)
        rng = Random(0)
        self._salts = np.array([rng.getrandbits(32) for _ in range(columns.shape[1])], np.uint32)
        self._table = np.full(2 << len(columns).bit_length(), -1, np.int32)
        _index(columns, self._salts, self._table)

    def preserved_by(self, message_map: Array) -> bool:
        """Tell whether the map permutes the columns up to scalars, and so keeps every weight."""
        add, mul, neg, inv = self._tables
        change = add[message_map, neg[np.eye(len(message_map), dtype=np.uint16)]]
        places = np.nonzero(change)
        terms = np.column_stack([*places, change[places]]).astype(np.uint16, order="C")
        return bool(_permutes(self._columns, self._salts, self._table, terms, add, mul, inv))

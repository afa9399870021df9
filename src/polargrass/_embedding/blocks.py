"""Columns of the generator matrix and symbols of a codeword, a block of positions at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import NDArray

from polargrass._algebra import Row, minor
from polargrass._arrays import (
    MAX_TABLE_ORDER,
    FieldTables,
    field_tables,
    in_threads,
    kernel,
    symbol_dtype,
)
from polargrass._enumeration import Subspaces, open_batch

_ENTRIES_PER_BLOCK = 1 << 21
_LANES = 256


@lru_cache(maxsize=4)
def _expansion(coordinates: tuple[Row, ...]) -> NDArray[np.int64]:
    """Plan the minors by Laplace expansion along the last row, sharing the smaller ones.

    A step (target, source, row, column, negate) adds ± entry × minor[source] to minor[target].
    Slots 0..K-1 hold the wanted minors, and slot K the empty minor 1.
    """
    slots = {columns: slot for slot, columns in enumerate((*coordinates, ()))}
    level, steps = list(coordinates), []
    for row in reversed(range(len(coordinates[0]))):
        smaller = []
        for columns in level:
            for place, column in enumerate(columns):
                rest = columns[:place] + columns[place + 1 :]
                if rest not in slots:
                    slots[rest] = len(slots)
                    smaller.append(rest)
                steps.append((slots[columns], slots[rest], row, column, (row + place) % 2))
        level = smaller
    return np.array(steps[::-1], np.int64)


@kernel
def _minors(
    points: NDArray[Any], steps: NDArray[Any], tables: FieldTables, out: NDArray[Any]
) -> None:
    """Write the planned minors of point i to out[i]."""
    wanted = out.shape[1]
    slots = np.empty((max(steps[:, 1].max(), wanted) + 1, _LANES), np.uint16)
    for first in range(0, len(points), _LANES):
        lanes = min(_LANES, len(points) - first)
        slots[:] = 0
        slots[wanted] = 1
        for step in range(len(steps)):
            target, source, row, column, negate = steps[step]
            for lane in range(lanes):
                entry = np.uint16(points[first + lane, row, column])
                term = np.uint16(tables.mul[entry, slots[source, lane]])
                if negate:
                    term = np.uint16(tables.neg[term])
                slots[target, lane] = tables.add[slots[target, lane], term]
        for lane in range(lanes):
            for slot in range(wanted):
                out[first + lane, slot] = slots[slot, lane]


@kernel
def _combine(
    block: NDArray[Any], message: NDArray[Any], tables: FieldTables, out: NDArray[Any]
) -> None:
    out[:] = 0
    for slot in range(len(message)):
        multiples = tables.mul[message[slot]]
        for i in range(len(out)):
            out[i] = tables.add[np.uint16(out[i]), np.uint16(multiples[np.uint16(block[i, slot])])]


def minors(points: NDArray[Any], coordinates: Sequence[Row], q: int) -> NDArray[np.int16]:
    """Return these minors of each of an array of matrices, for q up to ``MAX_TABLE_ORDER``."""
    steps, tables = _expansion(tuple(coordinates)), field_tables(q)
    out = np.empty((len(points), len(coordinates)), np.int16)
    matrices = np.ascontiguousarray(points, np.int16)
    in_threads(lambda part, found: _minors(part, steps, tables, found), matrices, out)
    return out


class Blocks:
    def __init__(self, subspaces: Subspaces, coordinates: Sequence[Row]) -> None:
        self._subspaces, self._coordinates = subspaces, coordinates
        self._field, self.batch = subspaces.space.field, open_batch(subspaces)

    def minors(self) -> Iterator[NDArray[Any]]:
        """Yield arrays whose rows are the columns of the generator matrix, in order."""
        subspaces, coordinates, field = self._subspaces, self._coordinates, self._field
        entries = max(len(coordinates), subspaces.k * subspaces.space.dimension)
        size = max(1, _ENTRIES_PER_BLOCK // entries)
        if field.q > MAX_TABLE_ORDER:
            points = subspaces.iterate(0, subspaces.size)
            while block := list(islice(points, min(size, 1024))):
                values = [[minor(field, rows, at) for at in coordinates] for rows in block]
                yield np.array(values, symbol_dtype(field.q))
            return
        for matrices in self.batch.blocks(0, subspaces.size, size):
            yield minors(matrices, coordinates, field.q)

    def fill(self, columns: NDArray[Any]) -> None:
        """Write all columns of the generator matrix to the rows of an array."""
        filled = 0
        for block in self.minors():
            columns[filled : filled + len(block)] = block
            filled += len(block)

    def symbols(self, message: Row) -> Iterator[NDArray[Any]]:
        """Yield the codeword of this message."""
        return (self.combined(block, message) for block in self.minors())

    def combined(self, block: NDArray[Any], message: Row) -> NDArray[Any]:
        """Return the message's symbols at one block of ``minors``."""
        field, dtype = self._field, symbol_dtype(self._field.q)
        if field.q > MAX_TABLE_ORDER:
            return np.array([field.dot(message, row) for row in block.tolist()], dtype)
        out = np.empty(len(block), np.int16)
        _combine(block, np.array(message, np.int16), field_tables(field.q), out)
        return out.astype(dtype)

"""Columns of the generator matrix and symbols of a codeword, a block of positions at a time."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import islice
from typing import TYPE_CHECKING, Any

import numpy as np
from numba import njit
from numpy.typing import NDArray

from polargrass._arguments import Row
from polargrass._embedding.coordinates import minor
from polargrass._field_tables import MAX_TABLE_ORDER, FieldTables, field_tables, symbol_dtype
from polargrass._threads import in_threads

if TYPE_CHECKING:
    from polargrass._grassmannian import PolarGrassmannian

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


@njit(cache=True, nogil=True)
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


@njit(cache=True, nogil=True)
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


def minor_blocks(
    space: PolarGrassmannian, coordinates: Sequence[Row], start: int, stop: int
) -> Iterator[NDArray[Any]]:
    """Yield arrays whose rows are these minors of the subspaces start..stop-1."""
    size = max(1, _ENTRIES_PER_BLOCK // max(len(coordinates), space.k * space._form.dimension))
    if space.q > MAX_TABLE_ORDER:
        points = space.iterate(start, stop)
        while block := list(islice(points, min(size, 1024))):
            values = [[minor(space._field, rows, at) for at in coordinates] for rows in block]
            yield np.array(values, symbol_dtype(space.q))
        return
    for matrices in space._batch.blocks(start, stop, size):
        yield minors(matrices, coordinates, space.q)


def symbol_blocks(
    space: PolarGrassmannian, coordinates: Sequence[Row], message: Row, start: int, stop: int
) -> Iterator[NDArray[Any]]:
    """Yield the symbols start..stop-1 of the codeword of this message."""
    dtype = symbol_dtype(space.q)
    for block in minor_blocks(space, coordinates, start, stop):
        if space.q > MAX_TABLE_ORDER:
            yield np.array([space._field.dot(message, row) for row in block.tolist()], dtype)
            continue
        factors, tables = np.array(message, np.int16), field_tables(space.q)
        out = np.empty(len(block), np.int16)
        _combine(block, factors, tables, out)
        yield out.astype(dtype)

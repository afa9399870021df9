"""Columns in a hash table, and the merging of equal ones."""

from __future__ import annotations

from collections.abc import Iterable
from random import Random

import numpy as np

from polargrass._arrays import Array, begin_with_one, compact_dtype, field_tables, inlined, kernel
from polargrass._engine.source import Columns

_BATCH = 128


@inlined
def first_slot(column: Array, salts: Array, mask: int) -> int:
    total = np.uint32(0)
    for j in range(len(column)):
        total = np.uint32(total + column[j] * salts[j])
    return int(np.int64((np.uint64(total) * np.uint64(0x9E3779B97F4A7C15)) >> np.uint64(32))) & mask


@kernel
def _index(columns: Array, salts: Array, table: Array) -> None:
    for i in range(len(columns)):
        slot = first_slot(columns[i], salts, len(table) - 1)
        while table[slot] >= 0:
            slot = (slot + 1) & (len(table) - 1)
        table[slot] = i


def random_salts(dimension: int) -> Array:
    rng = Random(0)
    return np.array([rng.getrandbits(32) for _ in range(dimension)], np.uint32)


def hash_table(columns: Array, salts: Array, room: int) -> Array:
    """Return a table of the numbers of these columns, which is large enough for ``room``."""
    table = np.full(4 << room.bit_length(), -1, np.int32)
    _index(columns, salts, table)
    return table


@kernel
def _insert(
    block: Array, counts: Array, rows: Array, repeats: Array, used: int, salts: Array, table: Array
) -> int:
    """Count each column of the block, and return the new number of distinct ones."""
    mask, slots, ahead = len(table) - 1, np.empty(_BATCH, np.int64), np.empty(_BATCH, np.int64)
    for first in range(0, len(block), _BATCH):
        count = min(_BATCH, len(block) - first)
        for x in range(count):
            slots[x] = first_slot(block[first + x], salts, mask)
        # These two loops only fetch what the search will need, so their cache misses overlap.
        for x in range(count):
            ahead[x] = max(0, table[slots[x]])
        for x in range(count):
            ahead[x] = rows[ahead[x], 0] + rows[ahead[x], -1] + repeats[ahead[x]]
        for x in range(count):
            slot = slots[x]
            while True:
                found, difference = table[slot], 0
                if found < 0:
                    found = table[slot] = used
                    used += 1
                    for j in range(block.shape[1]):
                        rows[found, j] = block[first + x, j]
                for j in range(block.shape[1]):
                    difference |= block[first + x, j] ^ rows[found, j]
                if difference == 0:
                    repeats[found] += counts[first + x]
                    break
                slot = (slot + 1) & mask
    return used


def merged(blocks: Iterable[tuple[Array, Array]], dimension: int, q: int, expected: int) -> Columns:
    """Merge columns that are equal up to scalars. Each block comes with its multiplicities."""
    _, mul, _, inv = field_tables(q)
    rows, repeats = np.zeros((0, dimension), compact_dtype(q)), np.zeros(0, np.uint32)
    salts, table, used = random_salts(dimension), np.zeros(0, np.int32), 0
    for block, counts in blocks:
        if used + len(block) > len(rows):
            room = max(expected, 2 * used) + len(block)
            rows.resize((room, dimension), refcheck=False)
            repeats.resize(room, refcheck=False)
            table = hash_table(rows[:used], salts, room // 2)
        begin_with_one(block, mul, inv)
        used = _insert(block, counts, rows, repeats, used, salts, table)
    return Columns(rows[:used], repeats[:used])

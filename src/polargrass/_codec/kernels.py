"""Numba kernels of the decoder. Symbols are unsigned, and arithmetic goes through tables."""

from __future__ import annotations

import math
from typing import Any

import numpy as np

from polargrass._arrays import Array, inlined, kernel

# add, mul, neg, inv
Tables = tuple[Array, Array, Array, Array]

# The sampled test that precedes re-encoding drops a good message at most once in this many times.
FALSE_DROP_ODDS = 16
_LONGEST_SAMPLE = 2000
_REMEMBERED = 32
_MOST_IDLE_HINTS = 12
_MOST_SYMBOLS_LEFT_OPEN = 6
_CONSISTENT, _CONTRADICTORY, _NEW = range(3)


@kernel
def _below(state: Array, bound: int) -> int:
    """Draw from 0..bound-1 by SplitMix64, whose stream is the same on every NumPy version."""
    state[0] += np.uint64(0x9E3779B97F4A7C15)
    bits = state[0]
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return int(np.int64((bits ^ (bits >> np.uint64(31))) % np.uint64(bound)))


@inlined
def _symbol(columns: Array, position: int, message: Array, add: Array, mul: Array) -> Any:
    total = np.uint16(0)
    for j in range(message.size):
        total = add[total, mul[message[j], columns[position, j]]]
    return total


@inlined
def _insert(
    system: Array,
    order: Array,
    rank: int,
    columns: Array,
    position: int,
    value: int,
    tables: Tables,
) -> int:
    """Reduce one equation into row ``rank`` of a unitriangular system with permuted unknowns."""
    add, mul, neg, inv = tables
    size, one = np.uint64(order.size), np.uint64(1)
    last = np.uint64(rank)
    for j in range(size):
        system[last, j] = columns[position, order[j]]
    system[last, size] = value
    for i in range(last):
        factor = neg[system[last, i]]
        if factor:
            for j in range(i + one, size + one):
                system[last, j] = add[system[last, j], mul[factor, system[i, j]]]
    pivot = last
    while pivot < size and system[last, pivot] == 0:
        pivot += one
    if pivot == size:
        return _CONTRADICTORY if system[last, size] else _CONSISTENT
    if pivot != last:
        order[last], order[pivot] = order[pivot], order[last]
        for i in range(last + one):
            system[i, last], system[i, pivot] = system[i, pivot], system[i, last]
    factor = inv[system[last, last]]
    for j in range(last, size + one):
        system[last, j] = mul[factor, system[last, j]]
    return _NEW


@kernel
def _insert_hints(
    system: Array, order: Array, columns: Array, hints: Any, state: Array, tables: Tables
) -> int:
    """Insert random groups of hints, each wholly or not at all, and return the rank reached."""
    positions, values, running_weights = hints
    # The last unknowns may belong to a word of low weight, on which residues are least reliable.
    wanted = order.size - _below(state, 2) * _below(state, _MOST_SYMBOLS_LEFT_OPEN + 1)
    rank = idle = 0
    while rank < wanted and idle < _MOST_IDLE_HINTS:
        group = np.searchsorted(running_weights, _below(state, running_weights[-1]), side="right")
        reached = rank
        for i in range(positions.shape[1]):
            found = _insert(
                system, order, reached, columns, positions[group, i], values[group, i], tables
            )
            if found == _CONTRADICTORY:
                reached = rank
                break
            reached += found == _NEW
        idle = idle + 1 if reached == rank else 0
        rank = reached
    return rank


@inlined
def _solve(system: Array, order: Array, message: Array, tables: Tables) -> None:
    add, mul, neg, _ = tables
    size = order.size
    for j in range(size - 1, -1, -1):
        message[order[j]] = system[j, size]
        factor = neg[system[j, size]]
        for i in range(j):
            system[i, size] = add[system[i, size], mul[factor, system[i, j]]]


@kernel
def _looks_far(
    columns: Array, word: Array, message: Array, limit: int, state: Array, tables: Tables
) -> bool:
    """Test on random positions, by a sequential likelihood ratio, for ``limit`` errors or more."""
    add, mul = tables[0], tables[1]
    near = max(limit / word.size, 0.01)
    far = (near + 1 - 1 / len(add)) / 2
    if near >= far:
        return False
    on_error, on_match = math.log(far / near), math.log((1 - far) / (1 - near))
    evidence = 0.0
    for _ in range(min(word.size // 2, _LONGEST_SAMPLE)):
        position = _below(state, word.size)
        wrong = _symbol(columns, position, message, add, mul) != word[position]
        evidence += on_error if wrong else on_match
        if evidence >= math.log(FALSE_DROP_ODDS):
            return True
    return False


@kernel
def _distance(columns: Array, word: Array, message: Array, limit: int, tables: Tables) -> int:
    """Re-encode the message and return its distance from the word, or ``limit`` if that is less."""
    add, mul = tables[0], tables[1]
    errors = 0
    for position in range(word.size):
        errors += _symbol(columns, position, message, add, mul) != word[position]
        if errors >= limit:
            break
    return errors


@kernel
def _is_among(message: Array, messages: Array) -> bool:
    for i in range(len(messages)):
        j = 0
        while j < message.size and message[j] == messages[i, j]:
            j += 1
        if j == message.size:
            return True
    return False


@kernel
def try_information_sets(
    columns: Array,
    word: Array,
    hints: Any,
    best: Array,
    distance: int,
    enough: int,
    trials: int,
    state: Array,
    tables: Tables,
) -> int:
    """Look for a message nearer than ``distance``; store it in ``best`` and return its distance.

    Each trial solves for the message from hints, if there are any, and then from random positions
    of the word. The search stops at a distance of at most ``enough``.
    """
    size = columns.shape[1]
    system = np.empty((size + 1, size + 1), np.uint16)
    order = np.arange(size).astype(np.uint32)
    message = np.empty(size, np.uint16)
    # A codeword just outside the radius comes up again and again.
    counted, count = np.empty((_REMEMBERED, size), np.uint16), 0
    for _ in range(trials):
        if distance <= enough:
            break
        rank = _insert_hints(system, order, columns, hints, state, tables) if len(hints[0]) else 0
        while rank < size:
            position = _below(state, word.size)
            rank += _insert(system, order, rank, columns, position, word[position], tables) == _NEW
        _solve(system, order, message, tables)
        if _is_among(message, counted[:count]):
            continue
        if _looks_far(columns, word, message, distance, state, tables):
            continue
        for j in range(size):
            counted[count % _REMEMBERED, j] = message[j]
        count += 1
        errors = _distance(columns, word, message, distance, tables)
        if errors < distance:
            distance = errors
            for j in range(size):
                best[j] = message[j]
    return distance

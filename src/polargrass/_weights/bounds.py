"""Bounds on the minimum distance of a code whose weights are out of reach."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import product
from random import Random

import numpy as np

from polargrass._algebra import Row
from polargrass._arrays import MAX_TABLE_ORDER, Transform, digits
from polargrass._bounds import DistanceBounds
from polargrass._embedding import Code
from polargrass._enumeration import State

_MOST_SEARCHED_ENTRIES = 1 << 27
_POSITIONS_SEARCHED = 1 << 25
_MOST_ROUNDS = 64
_MOST_FIRST_COLUMNS = 1 << 14


def distance_bounds(code: Code) -> DistanceBounds:
    words = list(_single_minors(code))
    if code.length() * code.dimension() <= _MOST_SEARCHED_ENTRIES and code.q <= MAX_TABLE_ORDER:
        words.append(_search(code))
    weight, word = min(words, key=lambda found: found[0])
    return DistanceBounds(code.space.lower_bound(code.k), weight, word)


def _single_minors(code: Code) -> Iterator[tuple[int, dict[Row, int]]]:
    """Count the subspaces that have the identity matrix in k adjacent columns."""
    form, k, counter = code.space, code.k, code.subspaces.counter

    def after_identity(state: State) -> int:
        for r in range(k):
            state = counter.advance(state, counter.pivot_column(r))
        return counter.completions(state)

    yield after_identity(counter.start), {tuple(range(k)): 1}
    if form.offset == 1 and form.pairs and code.q**k * k**3 <= _MOST_FIRST_COLUMNS:
        # The column of the square term, left out of the minor, may be anything.
        grams = (form.add_head(counter.start[2], 0, c) for c in product(range(code.q), repeat=k))
        weight = sum(after_identity((1, k, gram, None)) for gram in grams)
        yield weight, {tuple(range(1, k + 1)): 1}


def _search(code: Code) -> tuple[int, dict[Row, int]]:
    """Improve a word again and again, by the best change to a few random message symbols."""
    q, length, rng = code.q, code.length(), Random(0)
    rows = np.ascontiguousarray(code.columns().T)
    changed = max(t for t in range(1, len(rows) + 1) if q**t <= 1 << 18)
    message, word, weight = [0] * len(rows), np.zeros(length, rows.dtype), length + 1
    for _ in range(min(_MOST_ROUNDS, 1 + _POSITIONS_SEARCHED // (length * changed))):
        chosen = rng.sample(range(len(rows)), changed)
        transform = Transform(rows[chosen], q)
        add, mul, neg, _ = transform.tables
        zeros = transform.agreements(neg[word])
        zeros[zeros == length] = 0
        if length - int(zeros.max()) < weight:
            weight = length - int(zeros.max())
            for j, factor in zip(chosen, digits(int(zeros.argmax()), q, changed), strict=True):
                message[j], word = int(add[message[j], factor]), add[word, mul[factor, rows[j]]]
    terms = zip(code.coordinates, message, strict=True)
    return int(np.count_nonzero(word)), {at: factor for at, factor in terms if factor}

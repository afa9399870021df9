"""The rest of a line over a small field once both pivots are placed, from tables.

The q^4 pairs of columns are numbered in order. For each induced form a table holds the form that
each pair leads to, and the running totals of those forms' singular points and lines. The tables
do not depend on the position, which enters only through the coefficients (a0, a1, a2).
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from functools import cache, lru_cache
from itertools import accumulate, product
from operator import not_
from typing import NamedTuple

from polargrass._enumeration.counting import PrefixCounter
from polargrass._spaces import Gram, singular_subspaces

MAX_ORDER = 9


class _Table(NamedTuple):
    following: Sequence[int]
    points: Sequence[int]
    lines: Sequence[int]
    # The pairs that cancel the form, and so may come last.
    closing: Sequence[int]


class LineTables:
    """Forms are numbered by their three coefficients as base-q digits, so the zero form is 0."""

    def __init__(self, counter: PrefixCounter) -> None:
        self._counter = counter
        form, q = counter.form, counter.q
        self._grams = list(product(range(q), repeat=3))
        self._numbers = {gram: number for number, gram in enumerate(self._grams)}
        self._pairs = list(product(range(q), repeat=4))
        self._induced = [
            self._numbers[form.add_pair((0, 0, 0), pair[:2], pair[2:])] for pair in self._pairs
        ]
        self._points = [(*singular_subspaces(form.kind(gram, 2), q), 0)[1] for gram in self._grams]
        self._table = cache(self._tabulate)
        self._counts = lru_cache(counter.cache_size)(self._count)

    def _tabulate(self, number: int) -> _Table:
        field = self._counter.form.field
        shifted = ([field.add(g, x) for x in range(field.q)] for g in self._grams[number])
        sums = [self._numbers[gram] for gram in product(*shifted)]
        following = [sums[induced] for induced in self._induced]
        return _Table(
            array("H", following),
            array("H", accumulate(map(self._points.__getitem__, following), initial=0)),
            array("H", accumulate(map(not_, following), initial=0)),
            [place for place, after in enumerate(following) if not after],
        )

    def _count(self, v: int) -> tuple[int, int, int, int, int]:
        """Return a0, a1, a2 and the leading bits of a typical pair's count, with their shift."""
        a0, a1, a2 = self._counter.between(2, v)
        # A binary form has about ``tail_excess`` singular points on average.
        typical = a0 + self._counter.form.tail_excess * a1 + a2 // self._counter.q**3
        shift = max(typical.bit_length() - 30, 0)
        return a0, a1, a2, typical >> shift, shift

    def unrank(self, gram: Gram, pairs: int, rank: int) -> list[int]:
        """Return the entries, column by column, of the completion of this rank."""
        number, last = self._numbers[gram], len(self._pairs) - 1
        entries: list[int] = []
        for a0, a1, a2, typical, shift in map(self._counts, range(pairs - 1, 0, -1)):
            following, points, lines, _ = self._table(number)
            # Far from the end all pairs count nearly alike, so this guess is seldom corrected.
            place = min((rank >> shift) // typical, last)
            rank -= place * a0 + (points[place] * a1 + lines[place] * a2)
            while rank < 0:
                place -= 1
                rank += self._completions(following[place], a0, a1, a2)
            while rank >= a0 and rank >= (count := self._completions(following[place], a0, a1, a2)):
                place += 1
                rank -= count
            entries += self._pairs[place]
            number = following[place]
        if pairs:
            entries += self._pairs[self._table(number).closing[rank]]
        return entries

    def _completions(self, number: int, a0: int, a1: int, a2: int) -> int:
        return a0 + self._points[number] * a1 + (0 if number else a2)

    def rank(self, gram: Gram, top: Sequence[int], bottom: Sequence[int]) -> int:
        """Return the rank among the completions of the one whose rows end like this."""
        number, q, rank = self._numbers[gram], self._counter.q, 0
        steps = map(self._counts, reversed(range(len(top) // 2)))
        pairs = zip(steps, top[::2], bottom[::2], top[1::2], bottom[1::2], strict=True)
        for (a0, a1, a2, _, _), c0, c1, d0, d1 in pairs:
            following, points, lines, _ = self._table(number)
            place = ((c0 * q + c1) * q + d0) * q + d1
            rank += place * a0 + (points[place] * a1 + lines[place] * a2)
            number = following[place]
        return rank

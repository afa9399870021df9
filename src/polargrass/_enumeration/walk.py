"""Rank and unrank, by a walk over the columns that never rereads the prefix.

After a prefix of rank r the candidates are, in order: the zero column, the next pivot, and the
non-zero columns in the first r rows. The pivot is set aside; the rest are counted by classes
(r <= 2) or listed.
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable
from functools import cache, lru_cache, partial

from polargrass._arguments import Row
from polargrass._enumeration.counting import PrefixCounter, State
from polargrass._enumeration.listing import ColumnListing
from polargrass._enumeration.low_rank import LowRankProfiles
from polargrass._enumeration.profiles import locate, total_below


class Walk:
    def __init__(self, counter: PrefixCounter) -> None:
        self.counter = counter
        self._k, self._q = counter.k, counter.q
        self._last = counter.form.dimension - 1
        self._low_rank = LowRankProfiles(counter)
        self._listing = cache(partial(ColumnListing, counter))
        self._zero_and_pivot = lru_cache(min(counter.cache_size, 1 << 14))(self._count_first_two)

    def _count_first_two(self, state: State) -> tuple[int, int, Row]:
        counter = self.counter
        pivot = counter.pivot_column(state[1])
        after_zero = counter.completions(counter.advance(state, counter.zero_column))
        return after_zero, counter.completions(counter.advance(state, pivot)), pivot

    def choose(self, state: State, rank: int) -> tuple[Row, int]:
        """Return the next column of the completion of this rank, and its rank from there on."""
        t, r, gram, c = state
        if r < self._k:
            with_zero, with_pivot, pivot = self._zero_and_pivot(state)
            if rank < with_zero:
                return self.counter.zero_column, rank
            if rank < with_zero + with_pivot:
                return pivot, rank - with_zero
            rank -= with_pivot
        v = (self._last - t) // 2
        if r == 2:
            first, second = self._low_rank.of_rank_two(gram, c, v)
            top, rank = locate(first, rank, self._q)
            bottom, rank = locate(second(top), rank, self._q)
            return (top, bottom, *self.counter.zero_column[2:]), rank
        if r == 1:
            top, rank = locate(self._low_rank.of_rank_one(gram, c, v), rank, self._q)
            return (top, *self.counter.zero_column[1:]), rank
        listing = self._listing(r)
        totals = listing.totals(gram, c, v)
        index = bisect_right(totals, rank) - 1
        return listing.column(index), rank - totals[index]

    def skipped(self, state: State, column: Row) -> int:
        """Return the number of completions whose next column is less than this one."""
        t, r, gram, c = state
        if not any(column):
            return 0
        with_pivot = 0
        if r < self._k:
            with_zero, with_pivot, _ = self._zero_and_pivot(state)
            if column[r]:
                return with_zero
        v = (self._last - t) // 2
        if r == 2:
            first, second = self._low_rank.of_rank_two(gram, c, v)
            top = column[0]
            return with_pivot + total_below(first, top) + total_below(second(top), column[1])
        if r == 1:
            return with_pivot + total_below(self._low_rank.of_rank_one(gram, c, v), column[0])
        listing = self._listing(r)
        return with_pivot + listing.totals(gram, c, v)[listing.index(column)]

    def rank(self, columns: Iterable[Row]) -> int:
        """Return the rank of the totally singular echelon matrix with these columns."""
        state, advance, rank = self.counter.start, self.counter.advance, 0
        for column in columns:
            rank += self.skipped(state, column)
            state = advance(state, column)
        return rank

    def unrank(self, rank: int) -> list[Row]:
        """Return the columns of the matrix of this rank."""
        state, advance, columns = self.counter.start, self.counter.advance, []
        for _ in range(self._last + 1):
            column, rank = self.choose(state, rank)
            columns.append(column)
            state = advance(state, column)
        return columns

"""Rank and unrank, by a walk over the columns that never rereads the prefix.

After a prefix of rank r the candidates are, in order: the zero column, the next pivot, and the
non-zero columns in the first r rows. The pivot is set aside; the rest count alike (in the head),
or are counted as hyperplane sections. Ranks 1 and 2 have short cuts, and lines have quicker ways
still for what follows their second pivot.
"""

from __future__ import annotations

from functools import cache, lru_cache, partial

from polargrass._algebra import Matrix, Row
from polargrass._enumeration.counting import PrefixCounter, State
from polargrass._enumeration.line_tables import MAX_ORDER, LineTables
from polargrass._enumeration.low_rank import LowRankProfiles
from polargrass._enumeration.profiles import locate, total_below
from polargrass._enumeration.sections import Sections
from polargrass._enumeration.symplectic_lines import SymplecticLines

# Walking one column takes about as long as filling this many table entries.
_ENTRIES_PER_COLUMN = 32


def column_number(entries: Row, q: int) -> int:
    """Read the entries as digits in base q, the top one first."""
    number = 0
    for entry in entries:
        number = number * q + entry
    return number


def numbered_column(number: int, r: int, k: int, q: int) -> Row:
    """Return the column of k entries whose first r are the digits of this number."""
    entries = [0] * k
    for i in reversed(range(r)):
        number, entries[i] = divmod(number, q)
    return tuple(entries)


class Walk:
    def __init__(self, counter: PrefixCounter) -> None:
        self.counter = counter
        self._k, self._q = counter.k, counter.q
        self._last = counter.form.dimension - 1
        self._head = counter.form.offset
        self._low_rank = LowRankProfiles(counter)
        self._has_rank_two = counter.form.quadric
        self._sections = cache(partial(Sections, counter))
        self._zero_and_pivot = lru_cache(min(counter.cache_size, 1 << 14))(self._count_first_two)
        self._lines: SymplecticLines | LineTables | None = None
        self._walks_before_tables = 0
        if counter.k == 2 and counter.form.alternating:
            self._lines = SymplecticLines(counter)
        elif counter.k == 2 and counter.q <= MAX_ORDER and counter.form.pairs:
            columns = counter.q**7 // _ENTRIES_PER_COLUMN
            self._walks_before_tables = 3 + columns // counter.form.dimension

    def use_tables(self) -> bool:
        """Turn to the tables for lines now; say whether that changed anything."""
        waiting, self._walks_before_tables = self._walks_before_tables, 0
        if waiting:
            self._lines = LineTables(self.counter)
        return waiting > 0

    def _count_walk(self) -> None:
        """Put off the tables until walking has cost as much as they will."""
        if self._walks_before_tables > 1:
            self._walks_before_tables -= 1
        else:
            self.use_tables()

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
        if t < self._head:
            number, rank = divmod(rank, self.counter.in_head(t + 1, r))
            return numbered_column(number, r, self._k, self._q), rank
        v = (self._last - t) // 2
        if r == 2 and self._has_rank_two:
            first, second = self._low_rank.of_rank_two(gram, c, v)
            top, rank = locate(first, rank, self._q)
            bottom, rank = locate(second(top), rank, self._q)
            return (top, bottom, *self.counter.zero_column[2:]), rank
        if r == 1:
            top, rank = locate(self._low_rank.of_rank_one(gram, c, v), rank, self._q)
            return (top, *self.counter.zero_column[1:]), rank
        return self._sections(r).choose(gram, c, v, rank)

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
        if t < self._head:
            return with_pivot + column_number(column[:r], self._q) * self.counter.in_head(t + 1, r)
        v = (self._last - t) // 2
        if r == 2 and self._has_rank_two:
            first, second = self._low_rank.of_rank_two(gram, c, v)
            top = column[0]
            return with_pivot + total_below(first, top) + total_below(second(top), column[1])
        if r == 1:
            return with_pivot + total_below(self._low_rank.of_rank_one(gram, c, v), column[0])
        return with_pivot + self._sections(r).skipped(gram, c, v, column)

    def rank(self, rows: Matrix) -> int:
        """Return the rank of this totally singular echelon matrix."""
        self._count_walk()
        state, advance, lines, rank = self.counter.start, self.counter.advance, self._lines, 0
        for column in zip(*rows, strict=True):
            t, r, gram, opening = state
            if lines and r == 2 and opening is None:
                return rank + lines.rank(gram, rows[0][t:], rows[1][t:])
            rank += self.skipped(state, column)
            state = advance(state, column)
        return rank

    def unrank(self, rank: int) -> Matrix:
        """Return the matrix of this rank."""
        self._count_walk()
        state, advance, lines, k = self.counter.start, self.counter.advance, self._lines, self._k
        entries: list[int] = []
        for _ in range(self._last + 1):
            t, r, gram, opening = state
            if lines and r == 2 and opening is None:
                entries += lines.unrank(gram, self.counter.pairs_left(t), rank)
                break
            column, rank = self.choose(state, rank)
            entries += column
            state = advance(state, column)
        return tuple([tuple(entries[row::k]) for row in range(k)])

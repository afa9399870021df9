"""Counts of the next column after a prefix of rank 3 or more, by listing its q^r values.

The kind of form that a column leads to does not depend on its position, so it is remembered.
"""

from __future__ import annotations

from functools import lru_cache
from itertools import accumulate, product, repeat

from polargrass._algebra import Row
from polargrass._enumeration.counting import PrefixCounter
from polargrass._spaces import Gram, Kind

_REMEMBERED_COLUMNS = 1 << 20


class ColumnListing:
    """The columns whose non-zero entries lie in the first r rows, in increasing order."""

    def __init__(self, counter: PrefixCounter, r: int) -> None:
        self._counter = counter
        self._r = r
        self._size = counter.q**r
        self._gram_size = counter.form.gram_size(r)
        self._entries = list(zip(*product(range(counter.q), repeat=r), strict=True))
        self._conjugates = list(map(counter.form.conjugates, self._entries))
        self._classes = lru_cache(_REMEMBERED_COLUMNS // self._size)(self._classify)
        self._weight = lru_cache(counter.cache_size)(self._weigh)

    def column(self, index: int) -> Row:
        return (
            *[entries[index] for entries in self._entries],
            *self._counter.zero_column[self._r :],
        )

    def index(self, column: Row) -> int:
        index, q = 0, self._counter.q
        for entry in column[: self._r]:
            index = index * q + entry
        return index

    def totals(self, gram: Gram, c: Row | None, v: int) -> list[int]:
        """Return, for each column, the sum of the counts of the columns before it."""
        kinds, labels = self._classes(gram[: self._gram_size], c and c[: self._r])
        weights = [self._weight(c is None, rows, kind, v) for rows, kind in kinds]
        return list(accumulate([weights[label] for label in labels], initial=0))

    def _weigh(self, opens: bool, rows: int, kind: Kind, v: int) -> int:
        counter = self._counter
        if not opens:
            return counter.weigh(counter.between(rows, v), kind)
        coefficients = counter.after_zero if rows == self._r else counter.after_nonzero
        return counter.weigh(coefficients(self._r, v), kind)

    def _classify(self, gram: Gram, c: Row | None) -> tuple[list[tuple[int, Kind]], bytes]:
        """Return the distinct (dimension, kind) that occur, and the place of each column's."""
        if c is None:
            kinds = self._opening_kinds(gram)
            distinct = [(self._r - 1, kind) for kind in dict.fromkeys(kinds)]
            label = {kind: place for place, (_, kind) in enumerate(distinct, 1)}
            zero = (self._r, self._counter.kind(gram, self._r))
            return [zero, *distinct], bytes([0, *map(label.__getitem__, kinds)])
        kinds = self._closing_kinds(gram, c)
        label = {kind: place for place, kind in enumerate(dict.fromkeys(kinds))}
        return [(self._r, kind) for kind in label], bytes(map(label.__getitem__, kinds))

    def _opening_kinds(self, gram: Gram) -> list[Kind]:
        """Classify the form on the kernel of each non-zero column; multiples share a kernel."""
        counter, kinds = self._counter, list[Kind]()
        field = counter.form.field
        columns = zip(*self._entries, strict=True)
        next(columns)
        for column in columns:
            lead = next(filter(None, column))
            if lead == 1:
                kinds.append(counter.kind(counter.form.restrict(gram, column), self._r - 1))
            else:
                kinds.append(kinds[self.index(tuple(field.scale(field.inv(lead), column))) - 1])
        return kinds

    def _closing_kinds(self, gram: Gram, c: Row) -> list[Kind]:
        """Classify g + c d for every d, one coefficient at a time."""
        form = self._counter.form
        field, bar = form.field, form.conjugates(c)
        coefficients = []
        for g, (i, j) in zip(gram, form.places(self._r), strict=True):
            values = [g] * self._size
            if c[i]:
                values = field.axpy(bar[i], self._entries[j], values)
            if factor := field.mul(form.pair_sign(i, j), c[j]):
                values = field.axpy(factor, self._conjugates[i], values)
            coefficients.append(values)
        return list(map(self._counter.kind, zip(*coefficients, strict=True), repeat(self._r)))

"""The first independent Plücker coordinates, and subspaces that determine a message there.

Call a hyperbolic pair full or empty for a set of columns that holds both or neither of its two.
Unless the subspaces span the whole exterior power, a coordinate is independent of the earlier
ones exactly when no final run of pairs has more full than empty ones (docs/algorithms.md).
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterator
from itertools import combinations, product
from math import comb

from polargrass._algebra import Row
from polargrass._spaces.form import Form

SparseRow = dict[int, int]
# A factor, and the rows e + a·x, f + b·y as (a, b, x), where x and y number the partner's columns.
Cancellation = tuple[int, int, int, int]


class Coordinates(Form):
    @abstractmethod
    def spans(self) -> bool:
        """Tell whether the singular subspaces span the whole exterior power."""

    def cancellations(self) -> list[Cancellation]:
        """Return the singular lines that stand in for a full pair (e, f), given an empty one.

        If the subspaces span, the sum of these lines has no minor on the empty pair.
        """
        return [(1, 1, self.field.neg(1), 0)]

    def span_dimension(self, k: int) -> int:
        """Count the information coordinates by their numbers of half-used and full pairs."""
        if self.spans():
            return comb(self.dimension, k)
        dimension = 0
        for in_head in range(min(k, self.offset) + 1):
            for full in range((k - in_head) // 2 + 1):
                halves = k - in_head - 2 * full
                others = self.n - halves
                ballots = comb(others, full) - (comb(others, full - 1) if full else 0)
                dimension += comb(self.offset, in_head) * comb(self.n, halves) * 2**halves * ballots
        return dimension

    def _is_independent(self, columns: Row) -> bool:
        # The surplus of full over empty pairs in a final run is its columns minus its pairs.
        for taken, column in enumerate(reversed(columns), 1):
            if column >= self.offset and taken > self.n - (column - self.offset) // 2:
                return False
        return True

    def information_coordinates(self, k: int) -> tuple[Row, ...]:
        every = combinations(range(self.dimension), k)
        return tuple(every if self.spans() else filter(self._is_independent, every))

    def determining_bases(self, columns: Row) -> Iterator[tuple[int, list[SparseRow]]]:
        """Yield factors and bases of singular subspaces, whose sum has a minor on ``columns``.

        Its other minors meet more pairs or come later. Each full pair is cancelled against an
        empty one, and so is each column of the head.
        """
        field, pairs = self.field, range(self.offset, self.dimension, 2)
        full = [e for e in pairs if e in columns and e + 1 in columns]
        empty = [e for e in pairs if e not in columns and e + 1 not in columns]
        rows = {column: {column: 1} for column in columns}
        partners = {e: empty.pop() for e in reversed(full)}
        terms = [(i, j, a) for i, j, a in self.head_terms() if i in rows and j in rows]
        spare = {i: empty.pop() for i, j, _ in terms if i == j}
        for i, j, a in terms:
            rows[i][spare[i]], rows[j][spare[i] + 1] = 1, field.neg(a)
        for choice in product(self.cancellations(), repeat=len(partners)):
            total = 1
            for (e, partner), (factor, a, b, side) in zip(partners.items(), choice, strict=True):
                rows[e] = {e: 1, partner + side: a}
                rows[e + 1] = {e + 1: 1, partner + 1 - side: b}
                total = field.mul(total, factor)
            yield total, list(rows.values())

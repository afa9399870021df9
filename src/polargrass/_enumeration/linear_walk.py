"""The walk where there is no form: each count follows from the one before by a short ratio."""

from __future__ import annotations

from polargrass._algebra import Matrix
from polargrass._enumeration.walk import Walk, column_number, numbered_column


class LinearWalk(Walk):
    def _split(self, total: int, left: int, r: int) -> tuple[int, int]:
        """Share the ``total`` completions of a prefix of rank r that has ``left`` columns to come.

        Return the count of each of the q^r columns that keep the rank, and that of the pivot.
        """
        q, missing = self._q, self._k - r
        keeping = total * (q ** (left - missing) - 1) // (q**left - 1) if missing else total
        return keeping // q**r, total - keeping

    def rank(self, rows: Matrix) -> int:
        total, r, rank = self.counter.total, 0, 0
        for t, column in enumerate(zip(*rows, strict=True)):
            total, with_pivot = self._split(total, len(rows[0]) - t, r)
            if any(column[r:]):
                rank, total, r = rank + total, with_pivot, r + 1
            elif number := column_number(column[:r], self._q):
                rank += with_pivot + number * total
        return rank

    def unrank(self, rank: int) -> Matrix:
        total, r, columns = self.counter.total, 0, []
        for left in range(self.counter.form.dimension, 0, -1):
            total, with_pivot = self._split(total, left, r)
            if rank < total:
                columns.append(self.counter.zero_column)
            elif rank < total + with_pivot:
                columns.append(self.counter.pivot_column(r))
                rank, total, r = rank - total, with_pivot, r + 1
            else:
                number, rank = divmod(rank - with_pivot, total)
                columns.append(numbered_column(number, r, self._k, self._q))
        return tuple(zip(*columns, strict=True))

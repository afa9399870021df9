"""The rest of a symplectic line once both pivots are placed, a pair of columns c, d at a time.

Only the product g of the two rows matters. Each pair has ``count`` completions, and ``bonus``
more if it makes g + c0 d1 - c1 d0 zero. For c != 0 one d in q does, so all such c count alike.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

from polargrass._enumeration.counting import PrefixCounter
from polargrass._enumeration.profiles import locate
from polargrass._spaces import Gram


class SymplecticLines:
    def __init__(self, counter: PrefixCounter) -> None:
        self._counter = counter
        self._counts = lru_cache(counter.cache_size)(self._count)
        self._inverse = lru_cache(1 << 10)(counter.form.field.inv)

    def _count(self, v: int) -> tuple[int, int, int, int, int]:
        """Return count and bonus, and the totals of q values of d1 and of c = 0 for g != 0, = 0."""
        q = self._counter.q
        a0, a1, bonus = self._counter.between(2, v)
        count = a0 + (q + 1) * a1
        return count, bonus, q * count + bonus, q * q * count, q * q * (count + bonus)

    def unrank(self, gram: Gram, pairs: int, rank: int) -> list[int]:
        """Return the entries, column by column, of the completion of this rank."""
        field, q, (g,) = self._counter.form.field, self._counter.q, gram
        sub, mul, inverse = field.sub, field.mul, self._inverse
        entries: list[int] = []
        for count, bonus, row, unmet, met in map(self._counts, reversed(range(pairs))):
            if rank < (zero_column := unmet if g else met):
                d, rank = divmod(rank, count if g else count + bonus)
                entries += (0, 0, *divmod(d, q))
                continue
            rows, within = divmod(rank - zero_column, row)
            c, d0 = divmod(rows + q, q)
            c0, c1 = divmod(c, q)
            if c0:
                special = mul(sub(mul(c1, d0), g), inverse(c0))
                d1, rank = locate((count, special, bonus, (), 0), within, q)
                g = mul(c0, sub(d1, special))
            else:
                d0, rank = locate(
                    (q * count, mul(g, inverse(c1)), q * bonus, (), 0), within + d0 * row, q
                )
                g = sub(g, mul(c1, d0))
                d1, rank = divmod(rank, count if g else count + bonus)
            entries += (c0, c1, d0, d1)
        return entries

    def rank(self, gram: Gram, top: Sequence[int], bottom: Sequence[int]) -> int:
        """Return the rank among the completions of the one whose rows end like this."""
        field, q, (g,) = self._counter.form.field, self._counter.q, gram
        sub, mul, inverse = field.sub, field.mul, self._inverse
        steps = map(self._counts, reversed(range(len(top) // 2)))
        pairs = zip(steps, top[::2], bottom[::2], top[1::2], bottom[1::2], strict=True)
        rank = 0
        for (count, bonus, _, _, _), c0, c1, d0, d1 in pairs:
            c, d = c0 * q + c1, d0 * q + d1
            # How many earlier pairs make the product zero.
            zeros = (0 if g else q * q) + (c - 1) * q
            if c0:
                special = mul(sub(mul(c1, d0), g), inverse(c0))
                zeros += d0 + (special < d1)
                g = mul(c0, sub(d1, special))
            elif c1:
                zeros += min(max(d - mul(g, inverse(c1)) * q, 0), q)
                g = sub(g, mul(c1, d0))
            else:
                zeros = 0 if g else d
            rank += (c * q * q + d) * count + zeros * bonus
        return rank

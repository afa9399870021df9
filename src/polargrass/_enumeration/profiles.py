"""The counts of the q values of one matrix entry, held without listing them.

In a ``Profile`` (base, special, bonus, marks, mark_weight) every value counts ``base``, the value
``special`` counts ``bonus`` more, and a value counts ``mark_weight`` more for each time that it
stands in the sorted sequence ``marks``.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence

Profile = tuple[int, int, int, Sequence[int], int]


def total_below(profile: Profile, value: int) -> int:
    """Return the sum of the counts of 0..value-1."""
    base, special, bonus, marks, mark_weight = profile
    total = value * base
    if special < value:
        total += bonus
    if marks:
        total += bisect_left(marks, value) * mark_weight
    return total


def locate(profile: Profile, rank: int, q: int) -> tuple[int, int]:
    """Return the value whose block holds ``rank``, and the rank within that block.

    >>> locate((10, 1, 5, (), 0), 26, 3)
    (2, 1)
    """
    base, special, bonus, marks, _ = profile
    if marks:
        low, high, passed = 0, q, 0
        while high - low > 1:
            middle = (low + high) // 2
            if (total := total_below(profile, middle)) <= rank:
                low, passed = middle, total
            else:
                high = middle
        return low, rank - passed
    if bonus and rank >= (start := special * base):
        if (within := rank - start) < base + bonus:
            return special, within
        rank -= bonus
    return divmod(rank, base)

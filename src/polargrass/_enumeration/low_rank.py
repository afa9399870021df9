"""Profiles of the next column after a prefix of rank 1, or on a quadric of rank 2, for any k.

The candidates fall into a few classes that are counted, not listed. A function for rank 2
returns the profile of the top entry and a function from that entry to the profile of the second.
Throughout, (a0, a1, a2) are the coefficients of s_0, s_1, s_2 and c opens the pair that d closes.
"""

from __future__ import annotations

from collections.abc import Callable

from polargrass._algebra import Row
from polargrass._enumeration.binary_forms import BinaryForms
from polargrass._enumeration.counting import PrefixCounter
from polargrass._enumeration.profiles import Profile
from polargrass._spaces import Gram

TwoProfiles = tuple[Profile, Callable[[int], Profile]]


def _even(count: int, special: int = 0, bonus: int = 0) -> Profile:
    return count, special, bonus, (), 0


class LowRankProfiles:
    def __init__(self, counter: PrefixCounter) -> None:
        self._counter = counter
        self._field = counter.form.field
        self._q = counter.q
        self._alternating = counter.form.alternating
        self._binary = BinaryForms(self._field)

    def of_rank_one(self, gram: Gram, c: Row | None, v: int) -> Profile:
        value = 0 if self._alternating else gram[0]
        if c is None:
            a0, a1 = self._counter.after_zero(1, v)
            (other,) = self._counter.after_nonzero(1, v)
            return _even(other, 0, (a0 if value else a0 + a1) - other)
        a0, a1 = self._counter.between(1, v)
        if self._alternating or c[0] == 0:
            return _even(a0 if value else a0 + a1)
        field, form = self._field, self._counter.form
        if not form.hermitian:
            return _even(a0, field.div(field.neg(value), c[0]), a1)
        # The form vanishes where c̄·d is a negligible value less half of the value so far.
        negligible, scale = form.negligible(), field.inv(form.conjugates(c)[0])
        shift = field.neg(field.mul(scale, form.half(value)))
        return a0, 0, 0, sorted(field.axpy(scale, negligible, [shift] * len(negligible))), a1

    def _all_alike(self, count: int, bonus_of_zero: int) -> TwoProfiles:
        """Every column but 0 has the same count."""
        return (
            (self._q * count, 0, bonus_of_zero, (), 0),
            lambda top: (count, 0, 0 if top else bonus_of_zero, (), 0),
        )

    def of_rank_two(self, gram: Gram, c: Row | None, v: int) -> TwoProfiles:
        gram = gram[:3]
        if c is None:
            return self._opening(gram, v)
        q, c0, c1 = self._q, c[0], c[1]
        a0, a1, a2 = self._counter.between(2, v)
        if not (c0 or c1):
            return self._all_alike(self._weigh(gram, a0, a1, a2), 0)
        divisible, d0, d1 = self._binary.quotient(gram, c0, c1)
        # ker c is a zero for every d or for none, and only d = (d0, d1) can cancel the form.
        count, cancelled = (a0 + a1, a2) if divisible else (a0, 0)
        # Each other point is a zero for one d in a row, but (1, 0) for all or none of the row.
        at_infinity = a1 if c0 else 0

        def second(top: int) -> Profile:
            marks = self._binary.closing_zeros(gram, c0, c1, top) if a1 else ()
            if top == d0:
                return count + at_infinity, d1, cancelled, marks, a1
            return count, 0, 0, marks, a1

        return _even(q * (count + a1) - at_infinity, d0, q * at_infinity + cancelled), second

    def _opening(self, gram: Gram, v: int) -> TwoProfiles:
        q = self._q
        zero = self._weigh(gram, *self._counter.after_zero(2, v))
        count, singular = self._counter.after_nonzero(2, v)
        if not any(gram):
            return self._all_alike(count + singular, zero - count - singular)
        # The column (c0, c1) counts more where the form vanishes on its kernel (-c1, c0).
        slopes = self._binary.singular_slopes(gram)
        in_first_row = count if gram[0] else count + singular
        row = q * count + len(slopes) * singular

        def second(top: int) -> Profile:
            if top == 0:
                return _even(in_first_row, 0, zero - in_first_row)
            return count, 0, 0, sorted(self._field.scale(top, slopes)), singular

        return _even(row, 0, zero + (q - 1) * in_first_row - row), second

    def _weigh(self, gram: Gram, a0: int, a1: int, a2: int) -> int:
        if not any(gram):
            return a0 + (self._q + 1) * a1 + a2
        return a0 + (len(self._binary.singular_slopes(gram)) + (gram[0] == 0)) * a1

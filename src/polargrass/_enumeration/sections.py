"""The next column after a prefix of any rank r, an entry at a time, without listing q^r columns.

Each candidate leads to a hyperplane section of one form G: an opening column c to g on ker c, and
a closing column d to g(z) + c(z)·y on y = d(z). Its count is a constant, plus a bonus if the
hyperplane holds the radical of G, plus a multiple of its number of singular points.
docs/algorithms.md has the argument.
"""

from __future__ import annotations

from functools import lru_cache
from math import gcd
from typing import NamedTuple

from polargrass._algebra import Row, kernel
from polargrass._enumeration.counting import PrefixCounter
from polargrass._enumeration.profiles import locate
from polargrass._spaces import Gram, Kind, projective_points, singular_subspaces

_REMEMBERED_WORDS = 1 << 21


class _Entry(NamedTuple):
    """One entry of a column: there are ``columns`` ways to go on below it.

    For the hyperplane to hold the radical, an entry with a ``rule`` (a, z) must be a plus the
    product of z with the entries above. Then ``holding`` of the ways on keep it so. ``block`` and
    ``opening`` are g and c on the rows down to this one.
    """

    columns: int
    rule: tuple[int, list[int]] | None
    holding: int
    block: Gram
    opening: Row | None


class _Counts(NamedTuple):
    """Each is ``scale`` times a number of completions.

    ``mean`` is the mean over all columns, without the ``bonus``, and ``slope`` is for 1/q of a
    singular point. The zero column counts ``zero``, and the formula gives it ``error`` too many.
    """

    scale: int
    mean: int
    bonus: int
    slope: int
    zero: int
    error: int


class Sections:
    """The columns whose non-zero entries lie in the first r rows, in increasing order."""

    def __init__(self, counter: PrefixCounter, r: int) -> None:
        self._counter, self._form, self._r, self._q = counter, counter.form, r, counter.q
        self._blocks = [counter.form.gram_size(i + 1) for i in range(r)]
        self._sizes = [counter.q**i for i in reversed(range(r))]
        words = (r * r + 16) * (1 + counter.q.bit_length() // 64)
        # Most columns come after the last pivot, so the lower ranks share one allowance.
        sharing = 1 if r == counter.k else counter.k
        allowed = _REMEMBERED_WORDS // sharing
        self._entries = lru_cache(allowed // (r * words))(self._find_entries)
        self._surplus = lru_cache(allowed // (words + counter.q))(self._find_surplus)
        self._counts = lru_cache(counter.cache_size // sharing)(self._count)

    def _find_entries(self, gram: Gram, c: Row | None) -> tuple[Kind, list[_Entry]]:
        """Return the kind of G, and the conditions that its radical puts on the column."""
        form, r = self._form, self._r
        whole, rows = gram, r
        if c is not None:
            # The coordinate y comes first, so that each condition ends on an entry of d.
            rest, rows = iter(gram), r + 1
            padded = tuple([next(rest) if i else 0 for i, _ in form.places(rows)])
            whole = form.add_pair(padded, (0, *c), (1, *[0] * r))
        kind, possible = form.kind(whole, rows), 1
        rules: list[tuple[int, list[int]] | None] = [None] * r
        for vector in self._radical_basis(whole, rows, kind.radical):
            y, z = (0, vector) if c is None else (vector[0], vector[1:])
            if any(z):
                last = max(i for i, entry in enumerate(z) if entry)
                rules[last] = y, form.field.scale(form.field.neg(1), z[:last])
            else:
                possible = 0
        entries = []
        for i, (columns, block) in enumerate(zip(self._sizes, self._blocks, strict=True)):
            holding = possible * self._q ** rules[i + 1 :].count(None)
            entries.append(_Entry(columns, rules[i], holding, gram[:block], c and c[: i + 1]))
        return kind, entries

    def _radical_basis(self, gram: Gram, rows: int, dimension: int) -> list[list[int]]:
        """Return a basis of the singular radical; its vectors end on a 1, in different places."""
        form, field = self._form, self._form.field
        basis = kernel(field, form.bilinear_matrix(gram, rows), rows) if dimension else []
        if len(basis) == dimension:
            return basis
        # A quadratic form in characteristic 2 is here the square of a linear form.
        products = ([field.mul(z[i], z[j]) for i, j in form.places(rows)] for z in basis)
        roots = [field.power(field.dot(gram, each), self._q // 2) for each in products]
        first = next(i for i, root in enumerate(roots) if root)
        factors = field.scale(field.inv(roots[first]), roots)
        return [
            field.axpy(factor, basis[first], z)
            for factor, z in zip(factors, basis, strict=True)
            if z is not basis[first]
        ]

    def _points(self, kind: Kind) -> int:
        return sum(singular_subspaces(kind, self._q)[1:2])

    def _find_surplus(self, block: Gram, c: Row | None, above: Row) -> list[int]:
        """For each value of the next entry, say by how many q-ths of a point it beats the mean.

        Only the singular points in the span of the rows so far depend on that value.
        """
        form, kind, rows = self._form, self._counter.kind, len(above) + 1
        columns = [(*above, value) for value in range(self._q)]
        if c is None:
            kinds = [
                kind(form.restrict(block, column), rows - 1) if any(column) else kind(block, rows)
                for column in columns
            ]
        else:
            kinds = [kind(form.add_pair(block, c, column), rows) for column in columns]
        points = list(map(self._points, kinds))
        total = sum(points)
        return [self._q * each - total for each in points]

    def _count(self, opens: bool, kind: Kind, v: int) -> _Counts:
        counter, q, (radical, witt_index, excess) = self._counter, self._q, kind
        coefficients = (counter.after_nonzero if opens else counter.between)(self._r, v)
        # Count the subspaces through a singular point off the radical, over q^(j-1).
        scale, slope = 1, 0
        if witt_index:
            residue = singular_subspaces(Kind(radical, witt_index - 1, excess), q)
            for a, through in zip(coefficients[1:], residue, strict=False):
                scale, slope = scale * q, slope * q + a * through
            scale = max(scale // q, 1)
            common = gcd(scale, slope)
            scale, slope = scale // common, slope // common

        def less_points(of: Kind) -> int:
            return scale * counter.weigh(coefficients, of) - slope * self._points(of)

        holding = less_points(kind)
        base = less_points(Kind(radical - 1, witt_index, excess)) if radical else holding
        bonus, points = holding - base, self._points(kind)
        if self._form.alternating:
            # Every point is singular, so all hyperplanes have as many.
            mean = base + slope * projective_points(self._r - opens, q)
            slope, by_formula = 0, mean + bonus
        else:
            # No closing hyperplane holds the y-axis; any other point is in one hyperplane in q.
            mean = q * base + slope * (points - (not opens))
            scale, bonus, by_formula = q * scale, q * bonus, q * (holding + slope * points)
        if not opens:
            return _Counts(scale, mean, bonus, slope, 0, 0)
        zero = scale * counter.weigh(counter.after_zero(self._r, v), kind)
        return _Counts(scale, mean, bonus, slope, zero, by_formula - zero)

    def choose(self, gram: Gram, c: Row | None, v: int, rank: int) -> tuple[Row, int]:
        """Return the column whose completions hold this rank, and the rank among them."""
        field, zero_column = self._form.field, self._counter.zero_column
        kind, entries = self._entries(gram[: self._blocks[-1]], c and c[: self._r])
        scale, mean, bonus, slope, zero, error = self._counts(c is None, kind, v)
        if rank * scale < zero:
            return zero_column, rank
        rank = rank * scale + error
        above: Row = ()
        for columns, rule, holding, block, opening in entries:
            count, special, extra = columns * mean, 0, holding * bonus
            if rule is None:
                count, extra = count + extra, 0
            elif extra:
                special = field.add(rule[0], field.dot(rule[1], above))
            if slope:
                step = columns * slope
                for value, surplus in enumerate(self._surplus(block, opening, above)):
                    total = count + step * surplus + (extra if value == special else 0)
                    if rank < total:
                        break
                    rank -= total
                mean += slope * surplus
            else:
                value, rank = locate((count, special, extra, (), 0), rank, self._q)
            if rule and value != special:
                bonus = 0
            above += (value,)
        return above + zero_column[self._r :], rank // scale

    def skipped(self, gram: Gram, c: Row | None, v: int, column: Row) -> int:
        """Return the number of completions of the columns before this non-zero one."""
        field = self._form.field
        kind, entries = self._entries(gram[: self._blocks[-1]], c and c[: self._r])
        scale, mean, bonus, slope, _, error = self._counts(c is None, kind, v)
        total = -error
        for i, (columns, rule, holding, block, opening) in enumerate(entries):
            value, above = column[i], column[:i]
            total += value * columns * mean
            if rule is None:
                total += value * holding * bonus
            elif bonus and value != (special := field.add(rule[0], field.dot(rule[1], above))):
                total += (special < value) * holding * bonus
                bonus = 0
            if slope:
                surplus = self._surplus(block, opening, above)
                total += sum(surplus[:value]) * columns * slope
                mean += slope * surplus[value]
        return total // scale

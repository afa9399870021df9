"""The number of totally singular subspaces whose echelon matrix has a given prefix.

A prefix matters only through a small ``State``. Its count is a combination of the numbers s_j
of j-subspaces on which the induced form vanishes, with coefficients that depend on the rank of
the prefix and on the number of hyperbolic pairs not yet begun.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property, lru_cache
from operator import mul

from polargrass._algebra import Row
from polargrass._spaces import (
    Gram,
    Kind,
    Space,
    gaussian_binomial,
    polar_subspaces,
    singular_subspaces,
)

# Columns read, rank, induced form, and the first column of an unfinished pair or None.
State = tuple[int, int, Gram, Row | None]
Coefficients = tuple[int, ...]

_CACHE_BITS = 1 << 28


class PrefixCounter:
    """Prefix counts for the k-subspaces of one polar space."""

    def __init__(self, form: Space, k: int) -> None:
        self.form = form
        self.k = k
        self.q = form.field.q
        self.start: State = (0, 0, (0,) * form.gram_size(k), None)
        self.zero_column: Row = (0,) * k
        # Counts grow with n, so caches hold a number of bits, not a number of entries.
        self.cache_size = max(16, _CACHE_BITS // (k * k * form.dimension * self.q.bit_length()))
        self.between = lru_cache(self.cache_size)(self._between)
        self.after_zero = lru_cache(self.cache_size)(self._after_zero)
        self.after_nonzero = lru_cache(self.cache_size)(self._after_nonzero)
        self.in_head = lru_cache(self.cache_size)(self._in_head)
        self.kind = lru_cache((1 << 19) // (k * k) + 1)(form.kind)
        self.add_pair = lru_cache(min(self.cache_size, 1 << 14))(form.add_pair)

    @cached_property
    def total(self) -> int:
        return self.completions(self.start)

    def _coefficients(self, r: int, k: int, v: int) -> Coefficients:
        """Return the coefficients of s_0..s_r for a prefix of rank r with v whole pairs left."""
        q, form = self.q, self.form
        in_tail = k - r
        tails = polar_subspaces(v, form.tail_excess, in_tail, q)
        coefficients = [0] * (r + 1)
        if tails:
            w = v - in_tail
            size = q**w
            coefficients[r] = tails * size**r
            for j in range(r, max(r - w, 0), -1):
                injections = (size - q ** (r - j)) * form.tail_excess
                coefficients[j - 1] = coefficients[j] * injections // q**j
        return tuple(coefficients)

    def _between(self, r: int, v: int) -> Coefficients:
        """Coefficients for a prefix that ends between two pairs."""
        return self._coefficients(r, self.k, v)

    def _after_zero(self, r: int, v: int) -> Coefficients:
        """Coefficients for a prefix that ends inside a pair, on a zero column."""
        graphs, cones = self.between(r, v), self._coefficients(r, self.k - 1, v)
        return tuple(self.q**self.k * a + b for a, b in zip(graphs, cones, strict=True))

    def _after_nonzero(self, r: int, v: int) -> Coefficients:
        """Coefficients of the s_j on ker c, for a prefix that ends inside a pair on c != 0."""
        last_rows = self.q ** max(2 * v - (self.k - r), 0) * self.form.tail_excess
        return tuple(a * last_rows for a in self._coefficients(r - 1, self.k - 1, v))

    def _in_head(self, t: int, r: int) -> int:
        """Count the completions of any prefix of rank r that ends within the head."""
        form, left = self.form, self.form.offset - t
        return sum(
            gaussian_binomial(left, rank - r, self.q)
            * self.q ** (r * (left - rank + r))
            * self.weigh(self.between(rank, form.pairs), form.head_kind(rank))
            for rank in range(max(r, self.k - form.pairs), min(r + left, self.k) + 1)
        )

    def pairs_left(self, columns_read: int) -> int:
        """Return the number of hyperbolic pairs not yet begun."""
        return (self.form.dimension - columns_read) // 2

    def weigh(self, coefficients: Coefficients, kind: Kind) -> int:
        return sum(map(mul, coefficients, singular_subspaces(kind, self.q)))

    def pivot_column(self, r: int) -> Row:
        return (*self.zero_column[:r], 1, *self.zero_column[r + 1 :])

    def advance(self, state: State, column: Row) -> State:
        """Append a column that keeps the prefix in echelon form."""
        t, r, gram, opening = state
        if r < self.k and column[r]:
            r += 1
        if opening is not None:
            return t + 1, r, self.add_pair(gram, opening, column), None
        if t < self.form.offset:
            return t + 1, r, gram and self.form.add_head(gram, t, column), None
        return t + 1, r, gram, column

    def completions(self, state: State) -> int:
        t, r, gram, opening = state
        form, v = self.form, self.pairs_left(t)
        if t <= form.offset:
            return self.in_head(t, r)
        gram = gram[: form.gram_size(r)]
        if opening is None:
            return self.weigh(self.between(r, v), self.kind(gram, r))
        if not any(opening):
            return self.weigh(self.after_zero(r, v), self.kind(gram, r))
        on_kernel = self.kind(form.restrict(gram, opening[:r]), r - 1)
        return self.weigh(self.after_nonzero(r, v), on_kernel)

    def count(self, columns: Iterable[Row]) -> int:
        """Return the number of subspaces with these first columns; 0 if not in echelon form."""
        state = self.start
        for column in columns:
            r = state[1]
            if any(column[r:]) and column != self.pivot_column(r):
                return 0
            state = self.advance(state, column)
        return self.completions(state)

"""Zeros of binary quadratic forms g = (a, b, e), that is a x^2 + b x y + e y^2."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property, lru_cache

from polargrass._algebra import Field
from polargrass._spaces import Gram


class BinaryForms:
    """Works in every characteristic, from tables of q entries that are built on first use."""

    def __init__(self, field: Field) -> None:
        self._field = field
        self.singular_slopes = lru_cache(1 << 12)(self._singular_slopes)
        self.quotient = lru_cache(1 << 12)(self._quotient)
        self.closing_zeros = lru_cache((1 << 16) // field.q)(self._closing_zeros)

    @cached_property
    def _units(self) -> tuple[list[int], list[int]]:
        """The non-zero elements, and their inverses."""
        generator, powers = self._field.primitive_element(), [1]
        for _ in range(self._field.q - 2):
            powers.append(self._field.mul(generator, powers[-1]))
        return powers, [1, *powers[:0:-1]]

    @cached_property
    def _squares(self) -> list[int]:
        return [self._field.mul(x, x) for x in range(self._field.q)]

    @cached_property
    def _solutions(self) -> tuple[dict[int, list[int]], dict[int, list[int]]]:
        """For each t, the solutions of y^2 = t and of y^2 - y = t."""
        roots: dict[int, list[int]] = defaultdict(list)
        shifted: dict[int, list[int]] = defaultdict(list)
        for y, square in enumerate(self._squares):
            roots[square].append(y)
            shifted[self._field.sub(square, y)].append(y)
        return roots, shifted

    def _singular_slopes(self, gram: Gram) -> Sequence[int]:
        """Return the x with g(-x, 1) = 0, for g != 0."""
        field, (a, b, e) = self._field, gram
        if a == 0:
            return [field.div(e, b)] if b else []
        roots, shifted = self._solutions
        target = field.neg(field.div(e, a))
        if b == 0:
            return roots.get(target, ())
        unit = field.div(b, a)
        return field.scale(unit, shifted.get(field.div(target, field.mul(unit, unit)), ()))

    def _quotient(self, gram: Gram, c0: int, c1: int) -> tuple[bool, int, int]:
        """Solve g + c d = 0 for d in two coefficients; say first whether the third agrees."""
        field, (a, b, e) = self._field, gram
        if c0 == 0:
            return a == 0, field.neg(field.div(b, c1)), field.neg(field.div(e, c1))
        scale = field.neg(field.inv(c0))
        d0 = field.mul(scale, a)
        d1 = field.mul(scale, field.add(b, field.mul(c1, d0)))
        return field.add(e, field.mul(c1, d1)) == 0, d0, d1

    def _closing_zeros(self, gram: Gram, c0: int, c1: int, d0: int) -> Sequence[int]:
        """For each point (x, 1) off ker c, the d1 that makes it a zero of g + c d; sorted."""
        field, add, mul = self._field, self._field.add, self._field.mul
        a, b, e = add(gram[0], mul(c0, d0)), add(gram[1], mul(c1, d0)), gram[2]
        if c0 == 0:
            a, b, e = field.scale(field.neg(field.inv(c1)), (a, b, e))
            linear = field.axpy(b, range(field.q), [e] * field.q)
            return sorted(field.axpy(a, self._squares, linear))
        # With x = root + u, where c(root, 1) = 0, d1 is a combination of u, 1 and 1/u.
        scale = field.neg(field.inv(c0))
        root = mul(scale, c1)
        partial = add(mul(a, root), b)
        a, b, e = field.scale(scale, (a, add(partial, mul(a, root)), add(mul(partial, root), e)))
        units, inverses = self._units
        return sorted(field.axpy(a, units, field.axpy(e, inverses, [b] * len(units))))

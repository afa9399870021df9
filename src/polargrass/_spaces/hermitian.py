"""The Hermitian spaces over GF(q), q = s², with x̄ = x^s.

H(2n-1, q): h(x, y) = x̄1 y2 + x̄2 y1 + x̄3 y4 + x̄4 y3 + ...
H(2n, q):   h(x, y) = x̄1 y1 + x̄2 y3 + x̄3 y2 + ...
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property, lru_cache, partial
from math import isqrt

from polargrass._algebra import Field, describe, echelon
from polargrass._spaces.coordinates import Cancellation
from polargrass._spaces.counts import Kind, polar_subspaces, projective_points
from polargrass._spaces.form import Gram, Vector
from polargrass._spaces.space import Space


@lru_cache(maxsize=16)
def _conjugation(field: Field) -> Callable[[int], int]:
    return lru_cache(1 << 14)(partial(field.power, exponent=isqrt(field.q)))


class Hermitian(Space):
    hermitian = True

    def __init__(self, n: int, field: Field) -> None:
        if field.degree % 2:
            raise ValueError(
                f"a Hermitian space needs q to be a square, and {describe(field.q)} is none: q is "
                f"the order of the field of the entries, so for GF(q^2) give {describe(field.q**2)}"
            )
        super().__init__(n, field)
        self.tail_excess = isqrt(field.q)
        self.excess = self.tail_excess * field.q**self.offset
        self._bar = _conjugation(field)

    def conjugates(self, x: Vector) -> Vector:
        return list(map(self._bar, x))

    @cached_property
    def _of_trace_one(self) -> int:
        field = self.field
        outside = 1 if field.p > 2 else field.primitive_element()
        return field.div(outside, field.add(outside, self._bar(outside)))

    def half(self, value: int) -> int:
        return self.field.mul(self._of_trace_one, value)

    def quadratic(self, x: Vector) -> int:
        return self.bilinear(x, x)

    def bilinear(self, x: Vector, y: Vector) -> int:
        first = self.offset
        partners = [*y[:first], *y[first + 1 :: 2], *y[first::2]]
        return self.field.dot(
            map(self._bar, [*x[:first], *x[first::2], *x[first + 1 :: 2]]), partners
        )

    @cached_property
    def _of_trace_zero(self) -> list[int]:
        field, unit = self.field, self.field.primitive_element()
        norm, values = field.mul(unit, self._bar(unit)), [0, field.sub(unit, self._bar(unit))]
        while len(values) < self.tail_excess:
            values.append(field.mul(norm, values[-1]))
        return values

    def negligible(self) -> Sequence[int]:
        return self._of_trace_zero

    def kind(self, gram: Gram, rows: int) -> Kind:
        rank = len(echelon(self.field, self.bilinear_matrix(gram, rows))[1])
        return Kind(rows - rank, rank // 2, self.tail_excess * self.q ** (rank % 2))

    def spans(self) -> bool:
        return True

    def cancellations(self) -> list[Cancellation]:
        """The line of e + a·x and f - y/ā has the minor -a/ā on the empty pair."""
        field, unit = self.field, self.field.primitive_element()
        minus_one, inverse = field.neg(1), field.inv(self._bar(unit))
        return [
            (field.mul(unit, inverse), 1, minus_one, 0),
            (minus_one, unit, field.neg(inverse), 0),
        ]

    def largest_section(self) -> int:
        """It is a tangent cone, or the Hermitian space of one dimension less."""
        rank, odd = divmod(self.dimension - 1, 2)
        secant = polar_subspaces(rank, self.tail_excess * self.q**odd, 1, self.q)
        return max(secant, super().largest_section())

    def most_idle_points(self) -> int:
        """They lie in the radical of the word's form, or in Baer subgeometries beside it."""
        m, s = self.dimension, self.tail_excess

        def in_radical(dimension: int) -> int:
            # The singular vectors are most where the form has the least even rank that it can.
            rank = 2 * max(dimension - self.n, 0)
            zeros: int = (s ** (2 * dimension) + (s - 1) * s ** (2 * dimension - rank)) // s
            return (zeros - 1) // (self.q - 1)

        return max(in_radical(d) + projective_points(m - d, s) for d in range(m - 1))

    def group_dimension(self) -> int:
        return self.dimension**2 // 2


class HermitianEven(Hermitian):
    family = "hermitian-even"

    def stabiliser_order(self, fixed: int) -> int:
        # The scalars of norm 1 are isometries, and would be counted twice.
        return super().stabiliser_order(fixed) // (self.tail_excess + 1)


class HermitianOdd(Hermitian):
    family = "hermitian-odd"
    offset = 1

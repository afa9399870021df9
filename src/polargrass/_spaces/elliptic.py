"""The elliptic quadric Q⁻(2n+1, q): Q(x) = x1^2 + x1 x2 + a x2^2 + x3 x4 + ... + x(2n+1) x(2n+2).

Here a is the least-numbered element for which t^2 + t + a has no root.

>>> from polargrass._algebra import finite_field
>>> [least_irreducible(finite_field(q)) for q in (2, 3, 4, 5, 9)]
[1, 2, 2, 1, 3]
"""

from __future__ import annotations

from functools import lru_cache

from polargrass._algebra import Field, combination
from polargrass._spaces.counts import projective_points
from polargrass._spaces.form import Gram, Term, Vector
from polargrass._spaces.isometries import Square
from polargrass._spaces.quadrics import Quadric


@lru_cache(maxsize=64)
def least_irreducible(field: Field) -> int:
    if field.p == 2:
        # It needs trace 1, and the trace is linear in the binary digits.
        return next(1 << i for i in range(field.degree) if field.trace(1 << i))
    # In an extension of even degree, every element of the prime field is a square.
    candidates = range(1 if field.degree % 2 else field.p, field.q)
    four = 4 % field.p
    return next(a for a in candidates if not field.is_square(field.sub(1, field.mul(four, a))))


class Elliptic(Quadric):
    family = "elliptic"
    offset = 2

    def head_terms(self) -> list[Term]:
        return [(0, 0, 1), (0, 1, 1), (1, 1, least_irreducible(self.field))]

    def add_head(self, gram: Gram, t: int, column: Vector) -> Gram:
        if t == 0:
            return super().add_head(gram, t, column)
        # The first column of an echelon matrix is 0 or a pivot, and the form so far tells which.
        first = [gram[0], *[0] * (len(column) - 1)]
        return self.add_pair(gram, self.field.axpy(self._head[2][2], column, first), column)

    def largest_section(self) -> int:
        """It is a parabolic quadric."""
        return projective_points(2 * self.n, self.q)

    def generators(self, fixed: int) -> list[Square]:
        """The head is GF(q²) with its norm, so add a multiplication and the conjugation."""
        turn = next(filter(self._is_transitive, map(self._multiplication, range(self.q))))
        factor = self.quadratic([*turn[0], *[0] * 2 * self.n])
        similitude = self.diagonal(dict.fromkeys(range(3, self.dimension, 2), factor))
        similitude[0][:2], similitude[1][:2] = turn
        reflection = self.diagonal({1: self.field.neg(1)})
        reflection[1][0] = 1
        return [*super().generators(fixed), similitude, reflection]

    def _multiplication(self, x: int) -> Square:
        """Return the matrix of x + ω on the basis 1, ω, where ω² = ω - a."""
        return [[x, 1], [self.field.neg(self._head[2][2]), self.field.add(x, 1)]]

    def _is_transitive(self, turn: Square) -> bool:
        """Tell whether its powers take one point of the head to all q + 1."""
        point, order = turn[0], 1
        while point[1]:
            point, order = combination(self.field, point, turn), order + 1
        return order == self.q + 1

    def stabiliser_order(self, fixed: int) -> int:
        return super().stabiliser_order(fixed) * (self.q + 1)

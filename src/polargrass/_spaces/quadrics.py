"""Quadrics: a quadratic form Q on the head, plus the products of the hyperbolic pairs."""

from __future__ import annotations

from collections.abc import Sequence

from polargrass._algebra import Field, determinant, echelon
from polargrass._spaces.coordinates import Cancellation
from polargrass._spaces.counts import Kind, projective_points
from polargrass._spaces.form import Gram, Vector
from polargrass._spaces.space import Space


class Quadric(Space):
    adjective = "singular"
    quadric = True
    tail_excess = 1

    def __init__(self, n: int, field: Field) -> None:
        super().__init__(n, field)
        self.excess = field.q**self.offset
        self._head = self.head_terms()

    def _upper(self, x: Vector, y: Vector) -> int:
        field, first = self.field, self.offset
        total = field.dot(x[first::2], y[first + 1 :: 2])
        for i, j, a in self._head:
            if x[i] and y[j]:
                total = field.add(total, field.mul(a, field.mul(x[i], y[j])))
        return total

    def quadratic(self, x: Vector) -> int:
        return self._upper(x, x)

    def bilinear(self, x: Vector, y: Vector) -> int:
        return self.field.add(self._upper(x, y), self._upper(y, x))

    def negligible(self) -> Sequence[int]:
        return (0,)

    def spans(self) -> bool:
        return self.field.p != 2

    def cancellations(self) -> list[Cancellation]:
        return [(1, 1, self.field.neg(1), side) for side in range(1 + self.spans())]

    def kind(self, gram: Gram, rows: int) -> Kind:
        matrix = self.bilinear_matrix(gram, rows)
        if self.field.p == 2:
            return self._even_kind(matrix, [gram[j * (j + 3) // 2] for j in range(rows)])
        # A symmetric matrix is invertible on the rows and columns of its pivots.
        _, pivots = echelon(self.field, matrix)
        half, odd = divmod(len(pivots), 2)
        if odd:
            return Kind(rows - len(pivots), half, self.q)
        discriminant = determinant(self.field, [[matrix[i][j] for j in pivots] for i in pivots])
        split = self.field.is_square(self.field.neg(discriminant) if half % 2 else discriminant)
        return self._even_dimensional_kind(rows, half, split)

    def _even_kind(self, matrix: list[list[int]], values: list[int]) -> Kind:
        """Split off planes, summing the Arf invariant; in characteristic 2, + is xor."""
        field, mul = self.field, self.field.mul
        rows, half, arf = len(values), 0, 0
        left = list(range(rows))
        while plane := next(((i, j) for i in left for j in left if matrix[i][j]), None):
            i, j = plane
            inverse = field.inv(matrix[i][j])
            arf ^= mul(mul(values[i], inverse), mul(values[j], inverse))
            half += 1
            left = [other for other in left if other not in plane]
            for other in left:
                a, b = mul(matrix[other][j], inverse), mul(matrix[other][i], inverse)
                values[other] ^= field.dot(
                    (mul(a, a), mul(b, b), mul(a, b)), (values[i], values[j], matrix[i][j])
                )
                matrix[other] = field.axpy(a, matrix[i], field.axpy(b, matrix[j], matrix[other]))
        if any(values[other] for other in left):
            return Kind(len(left) - 1, half, self.q)
        return self._even_dimensional_kind(rows, half, field.trace(arf) == 0)

    def _even_dimensional_kind(self, rows: int, half: int, split: bool) -> Kind:
        radical = rows - 2 * half
        return Kind(radical, half, 1) if split else Kind(radical, half - 1, self.q**2)

    def _most_points_in(self, dimension: int) -> int:
        """Bound the singular points in a subspace.

        A quadric in dimension m whose largest singular subspace has dimension w has at most
        [m-1] + q^(w-1) points, with equality for a cone over a hyperbolic quadric.
        """
        q = self.q
        return projective_points(dimension - 1, q) + int(q ** (min(self.n, dimension) - 1))

    def most_idle_points(self) -> int:
        """With f the word's form and b the polar one, they lie in the radicals of the f - λb.

        Two radicals meet only in the radical of b, and the largest has codimension at least 2.
        """
        room = self.dimension + (self.dimension % 2 and self.field.p == 2)
        return max(
            self._most_points_in(largest)
            + (self.q - 1) * self._most_points_in(min(largest, room - largest))
            for largest in range(1, self.dimension - 1)
        )

"""W(2n-1, q): s(x, y) = (x1 y2 - x2 y1) + ... + (x(2n-1) y(2n) - x(2n) y(2n-1))."""

from __future__ import annotations

from collections.abc import Sequence

from polargrass._algebra import Field, echelon
from polargrass._spaces.counts import Kind, projective_points
from polargrass._spaces.form import Gram, Vector
from polargrass._spaces.space import Space


class Symplectic(Space):
    family = "symplectic"
    alternating = True

    def __init__(self, n: int, field: Field) -> None:
        super().__init__(n, field)
        self.excess = self.tail_excess = field.q

    def quadratic(self, x: Vector) -> int:
        return 0

    def bilinear(self, x: Vector, y: Vector) -> int:
        dot = self.field.dot
        return self.field.sub(dot(x[::2], y[1::2]), dot(x[1::2], y[::2]))

    def negligible(self) -> Sequence[int]:
        return range(self.q)

    def kind(self, gram: Gram, rows: int) -> Kind:
        _, pivots = echelon(self.field, self.bilinear_matrix(gram, rows))
        return Kind(rows - len(pivots), len(pivots) // 2, self.q)

    def spans(self) -> bool:
        return False

    def most_idle_points(self) -> int:
        """They lie in the eigenspaces of the word's form, each of codimension at least 2."""
        return projective_points(2 * self.n - 2, self.q) + projective_points(2, self.q)

    def is_sharp(self, k: int) -> bool:
        return k <= 2

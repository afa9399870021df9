"""PG(n-1, q), with the zero form: every k-subspace of GF(q)^n counts.

All n coordinates are the head, and there are no pairs.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from polargrass._algebra import Field, Row, echelon, identity
from polargrass._spaces.counts import Kind, gaussian_binomial, projective_points
from polargrass._spaces.form import Gram, Term, Vector
from polargrass._spaces.isometries import Square
from polargrass._spaces.space import Space


class Linear(Space):
    family = "linear"
    excess = tail_excess = 1

    def __init__(self, n: int, field: Field) -> None:
        super().__init__(n, field)
        self.offset, self.dimension, self.pairs = n, n, 0

    def quadratic(self, x: Vector) -> int:
        return 0

    def bilinear(self, x: Vector, y: Vector) -> int:
        return 0

    def negligible(self) -> Sequence[int]:
        return (0,)

    def head_terms(self) -> list[Term]:
        return []

    def places(self, rows: int) -> tuple[tuple[int, int], ...]:
        return ()

    def gram_size(self, rows: int) -> int:
        return 0

    def kind(self, gram: Gram, rows: int) -> Kind:
        return self.head_kind(rows)

    def head_kind(self, rows: int) -> Kind:
        return Kind(rows, 0, 1)

    def count(self, k: int) -> int:
        return gaussian_binomial(self.n, k, self.q)

    def spans(self) -> bool:
        return True

    def residue_frame(self, subspace: Sequence[Vector]) -> list[list[int]]:
        pivots = echelon(self.field, subspace)[1]
        return [unit for i, unit in enumerate(identity(self.n)) if i not in pivots]

    def least_active_points(self, k: int) -> int:
        """The idle points of a non-zero k-form make a subspace of codimension at least k."""
        return projective_points(self.n, self.q) - projective_points(self.n - k, self.q)

    def is_sharp(self, k: int) -> bool:
        """The bound is q^(k(n-k)), which is the weight of one minor."""
        return True

    def stabilised_dimensions(self) -> range:
        return range(1, self.n)

    def generators(self, fixed: int) -> list[Square]:
        """Return the shears between neighbouring coordinates, and two scalings."""
        roots = [(i + 1, i) for i in range(self.n - 1)]
        roots += [(i, i + 1) for i in range(self.n - 1) if i != fixed - 1]
        matrices = [identity(self.n) for _ in roots]
        for matrix, (i, j) in zip(matrices, roots, strict=True):
            matrix[i][j] = 1
        if self.q > 2:
            unit = self.field.primitive_element()
            matrices += [self.diagonal({i: unit}) for i in (0, self.n - 1)]
        return matrices

    def stabiliser_order(self, fixed: int) -> int:
        order: int = prod(self.q**self.n - self.q**i for i in range(self.n))
        return order // self.count(fixed)

    def degrees(self, fixed: int, coordinates: Sequence[Row]) -> list[int]:
        return [sum(column < fixed for column in columns) for columns in coordinates]

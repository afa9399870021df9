"""The subspaces and their codes, built from Sage's own objects.

This is the other side of every comparison, so it imports nothing from ``polargrass``. Field
elements cross the boundary as the integers 0..q-1.

>>> space = SageSpace("orthogonal", n=2, q=3)
>>> len(space.points(2)), space.points(2)[17]
(40, ((1, 0, 1, 1, 2), (0, 1, 0, 1, 0)))
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache, cached_property, lru_cache, partial
from itertools import combinations, product
from math import prod
from random import Random
from typing import Any

from polargrass_sage._runtime import to_element, to_integer

# isort: split
from sage.coding.linear_code import LinearCode
from sage.combinat.q_analogues import gaussian_binomial
from sage.matrix.constructor import matrix
from sage.modules.free_module import VectorSpace
from sage.quadratic_forms.quadratic_form import QuadraticForm
from sage.rings.finite_rings.finite_field_constructor import GF

Row = tuple[int, ...]
Matrix = tuple[Row, ...]

# Sage takes about a millisecond to make a subspace.
MAX_FILTERED = 1_500


def column_order(rows: Matrix) -> tuple[Row, ...]:
    """Return the sort key of the order on matrices: by columns, each from the top."""
    return tuple(zip(*rows, strict=True))


class SageField:
    """Sage's GF(q), with conversions from and to integers."""

    def __init__(self, q: int) -> None:
        self.q = q
        self.field = GF(q, "a")
        self.element = cache(partial(to_element, self.field))
        self.integer = cache(to_integer)

    def matrix(self, rows: Iterable[Iterable[int]]) -> Any:
        return matrix(self.field, [[self.element(entry) for entry in row] for row in rows])

    def rows(self, sage_matrix: Any) -> Matrix:
        entries, width = [self.integer(x) for x in sage_matrix.list()], sage_matrix.ncols()
        return tuple(tuple(entries[i * width :][:width]) for i in range(sage_matrix.nrows()))


class SageSpace(SageField):
    """A polar space of rank n. ``form`` is a ``QuadraticForm`` or an alternating matrix."""

    def __init__(self, family: str, n: int, q: int) -> None:
        if family not in ("orthogonal", "symplectic"):
            raise ValueError(f"unknown family {family!r}")
        super().__init__(q)
        self.family, self.n = family, n
        self.dimension = 2 * n + (family == "orthogonal")
        self.ambient = VectorSpace(self.field, self.dimension)
        self._upper = matrix(self.field, self.dimension, self.dimension)
        if family == "orthogonal":
            self.form = QuadraticForm(self.field, self.dimension)
            for i, j in [(0, 0), *((i, i + 1) for i in range(1, 2 * n, 2))]:
                self.form[i, j] = 1
                self._upper[i, j] = self.form[i, j]
            self.gram = self._upper + self._upper.transpose()
        else:
            self.form = self.gram = matrix(self.field, self.dimension, self.dimension)
            for i in range(0, 2 * n, 2):
                self.form[i, i + 1], self.form[i + 1, i] = 1, -1
        self._points: dict[int, list[Matrix]] = {}

    def vector(self, row: Iterable[int]) -> Any:
        return self.ambient([self.element(entry) for entry in row])

    def quadratic(self, row: Iterable[int]) -> int:
        """Return Q(x); it is 0 in a symplectic space."""
        return self.integer(self.form(self.vector(row))) if self.family == "orthogonal" else 0

    def bilinear(self, first: Iterable[int], second: Iterable[int]) -> int:
        x, y = self.vector(first), self.vector(second)
        if self.family == "symplectic":
            return self.integer(x * self.form * y)
        # Sage's bilinear_map divides by 2.
        return self.integer(self.form(x + y) - self.form(x) - self.form(y))

    def vanishes_on(self, basis: Any) -> bool:
        """Tell whether the form is zero on the row space of a Sage matrix."""
        transposed = basis.transpose()
        if not (basis * self.gram * transposed).is_zero():
            return False
        return not any((basis * self._upper * transposed).diagonal())

    def span(self, rows: Sequence[Sequence[int]], k: int) -> Matrix | None:
        """Return the echelon matrix if the rows are a basis of a totally singular k-subspace."""
        if len(rows) != k or any(len(row) != self.dimension for row in rows):
            return None
        if not all(0 <= entry < self.q for row in rows for entry in row):
            return None
        basis = self.matrix(rows)
        return self.rows(basis.rref()) if basis.rank() == k and self.vanishes_on(basis) else None

    def is_point(self, rows: Sequence[Sequence[int]], k: int) -> bool:
        """Tell whether this is the reduced echelon matrix of a totally singular k-subspace."""
        return self.span(rows, k) == tuple(map(tuple, rows))

    def size_by_formula(self, k: int) -> int:
        """Return the classical number of totally singular k-subspaces, for either family."""
        extensions = prod(self.q ** (self.n - i) + 1 for i in range(k))
        return int(gaussian_binomial(self.n, k, self.q) * extensions)

    def points(self, k: int) -> list[Matrix]:
        """Return the echelon matrices of all totally singular k-subspaces, in order."""
        if k not in self._points:
            few = self.subspace_count(k) <= MAX_FILTERED
            found = self.filtered(k) if few else self.extended(k)
            self._points[k] = sorted(found, key=column_order)
        return self._points[k]

    def subspace_count(self, k: int) -> int:
        """Return the number of subspaces that ``filtered`` goes through."""
        return int(gaussian_binomial(self.dimension, k, self.q))

    def filtered(self, k: int) -> Iterator[Matrix]:
        """Go through every k-subspace and keep those on which the form vanishes."""
        for subspace in self.ambient.subspaces(k):
            if self.vanishes_on(basis := subspace.echelonized_basis_matrix()):
                yield self.rows(basis)

    def extended(self, k: int, zero_columns: int = 0) -> Iterator[Matrix]:
        """Put each possible first row on top of each totally singular (k-1)-subspace."""
        if k == 1:
            yield from ((row,) for row in self._singular_rows if not any(row[:zero_columns]))
            return
        for lower in self.extended(k - 1, zero_columns + 1):
            pivots = [row.index(1) for row in lower]
            units = [[int(j == pivot) for j in range(self.dimension)] for pivot in pivots]
            conditions = (self.matrix(lower) * self.gram).stack(self.matrix(units))
            allowed = conditions.right_kernel_matrix().rref()
            for lead, column in enumerate(allowed.pivots()):
                if zero_columns <= column < pivots[0]:
                    factors = self.matrix(self._monic_rows(allowed.nrows(), lead))
                    tops = self.rows(factors * allowed)
                    yield from ((top, *lower) for top in tops if top in self._singular_rows)

    def _monic_rows(self, length: int, lead: int) -> Iterator[Row]:
        rests = product(range(self.q), repeat=length - lead - 1)
        return ((0,) * lead + (1, *rest) for rest in rests)

    @cached_property
    def _singular_rows(self) -> set[Row]:
        leads = range(self.dimension)
        rows = (row for lead in leads for row in self._monic_rows(self.dimension, lead))
        if self.family == "symplectic":
            return set(rows)
        return {row for row in rows if (x := self.vector(row)) * self._upper * x == 0}

    def random_point(self, k: int, rng: Random, moves: int) -> Matrix:
        """Move a random coordinate subspace by reflections or transvections, often sparse ones."""
        offset = self.dimension - 2 * self.n
        pivots = [offset + 2 * pair + rng.randrange(2) for pair in rng.sample(range(self.n), k)]
        basis = self.matrix([int(j == pivot) for j in range(self.dimension)] for pivot in pivots)
        for _ in range(moves):
            density = rng.choice((1, 1, 0.5, 2 / self.dimension))
            row = [rng.randrange(self.q) * (rng.random() < density) for _ in range(self.dimension)]
            v = self.matrix([row])
            norm = (v * self._upper * v.transpose())[0, 0] if offset else self.field.one()
            if norm:
                basis = basis - basis * (self.gram * v.transpose()) * (v * ~norm)
        return self.rows(basis.rref())

    def evaluate(self, functional: dict[Row, int], points: Iterable[Matrix]) -> Iterator[int]:
        """Yield at each point the value of a combination {columns: factor} of minors."""
        terms = [
            (columns, self.element(factor)) for columns, factor in functional.items() if factor
        ]
        determinant = lru_cache(1 << 18)(lambda square: self.matrix(square).determinant())
        for rows in points:
            every = column_order(rows)
            value = self.field.zero()
            for columns, factor in terms:
                value += factor * determinant(tuple([every[j] for j in columns]))
            yield self.integer(value)


class SageCode:
    """The code of the k-subspaces, from Sage's minors, pivots and ``LinearCode``."""

    def __init__(self, family: str, n: int, k: int, q: int) -> None:
        self.space = SageSpace(family, n, q)
        self.k = k

    def minors(self, rows: Matrix) -> list[Any]:
        return list(self.space.matrix(rows).minors(self.k))

    @cached_property
    def plucker_matrix(self) -> Any:
        """All Plücker coordinates, a row for each subspace."""
        return matrix(self.space.field, [self.minors(rows) for rows in self.space.points(self.k)])

    @cached_property
    def _pivots(self) -> list[int]:
        return [int(pivot) for pivot in self.plucker_matrix.pivots()]

    @cached_property
    def generator_matrix(self) -> Any:
        return self.plucker_matrix.matrix_from_columns(self._pivots).transpose()

    @cached_property
    def linear_code(self) -> Any:
        return LinearCode(self.generator_matrix)

    def length(self) -> int:
        return len(self.space.points(self.k))

    def dimension(self) -> int:
        return len(self._pivots)

    def information_coordinates(self) -> tuple[Row, ...]:
        return self.independent_coordinates(self.plucker_matrix)

    def independent_coordinates(self, minors: Any) -> tuple[Row, ...]:
        """Return the first sets of columns whose minors are independent on these subspaces."""
        every = list(combinations(range(self.space.dimension), self.k))
        stacked = matrix(self.space.field, minors) if isinstance(minors, list) else minors
        return tuple(every[pivot] for pivot in stacked.pivots())

    def is_projective(self) -> bool:
        """Tell whether the columns are non-zero and no two are proportional."""
        points = set()
        for column in self.generator_matrix.columns():
            if column.is_zero():
                return False
            points.add(tuple(column / column.leading_coefficient()))
        return len(points) == self.length()

    def encode(self, message: Iterable[int]) -> Row:
        return self.space.rows(self.space.matrix([message]) * self.generator_matrix)[0]

    def weight(self, message: Iterable[int]) -> int:
        return sum(symbol != 0 for symbol in self.encode(message))

    def weight_distribution(self) -> dict[int, int]:
        """Visit all q^K words."""
        counts = self.linear_code.weight_distribution()
        return {weight: int(count) for weight, count in enumerate(counts) if count}

    def minimum_distance(self) -> int:
        return min(weight for weight in self.weight_distribution() if weight)

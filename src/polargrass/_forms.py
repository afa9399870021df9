"""The two standard forms, and what they induce on the rows of a matrix.

orthogonal:  Q(x) = x1^2 + x2 x3 + ... + x(2n) x(2n+1)
symplectic:  s(x, y) = (x1 y2 - x2 y1) + ... + (x(2n-1) y(2n) - x(2n) y(2n-1))

The first columns of a matrix with r non-zero rows induce a form on GF(q)^r. It is stored as a
``Gram``: its coefficients at (i, j), i <= j (i < j if alternating), sorted by j and then by i.
So the form on the first rows is a leading slice of the form on all of them.

Another family of polar spaces is another subclass of ``PolarForm``.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import lru_cache
from typing import ClassVar, NamedTuple

from polargrass._field import Field
from polargrass._linalg import determinant, echelon

Gram = tuple[int, ...]
Vector = Sequence[int]


class Kind(NamedTuple):
    """The isometry type of a form, as far as the numbers of its singular subspaces go.

    Modulo a radical of singular vectors it has Witt index ``witt_index``, and a singular subspace
    one short of maximal lies in q^``parameter`` + 1 maximal ones.
    """

    radical: int
    witt_index: int
    parameter: int


@lru_cache(maxsize=64)
def _places(rows: int, diagonal: bool) -> tuple[tuple[int, int], ...]:
    return tuple((i, j) for j in range(rows) for i in range(j + diagonal))


class PolarForm(ABC):
    """``offset`` coordinates followed by n hyperbolic pairs."""

    family: ClassVar[str]
    offset: ClassVar[int]
    alternating: ClassVar[bool]
    adjective: ClassVar[str]

    def __init__(self, n: int, field: Field) -> None:
        self.n = n
        self.field = field
        self.dimension = 2 * n + self.offset
        # The two products of a hyperbolic pair are added or subtracted.
        self._combine = field.sub if self.alternating else field.add

    @abstractmethod
    def quadratic(self, x: Vector) -> int:
        """Return Q(x), which is 0 for an alternating form."""

    @abstractmethod
    def bilinear(self, x: Vector, y: Vector) -> int:
        """Return Q(x+y) - Q(x) - Q(y), or s(x, y)."""

    @abstractmethod
    def kind(self, gram: Gram, rows: int) -> Kind:
        """Classify the induced form on the first ``rows`` rows."""

    @abstractmethod
    def spans(self) -> bool:
        """Tell whether the singular subspaces span the whole exterior power."""

    def places(self, rows: int) -> tuple[tuple[int, int], ...]:
        """Return the (i, j) of each coefficient of a ``Gram``."""
        return _places(rows, not self.alternating)

    def gram_size(self, rows: int) -> int:
        return rows * (rows - 1 if self.alternating else rows + 1) // 2

    def pair_sign(self) -> int:
        """Return the coefficient of c_j d_i, i < j, in the form induced by the columns c, d."""
        return self._combine(0, 1)

    def add_pair(self, gram: Gram, c: Vector, d: Vector) -> Gram:
        """Return the induced form after a hyperbolic pair of columns c, d."""
        add, mul, combine = self.field.add, self.field.mul, self._combine
        return tuple(
            [
                add(g, mul(c[i], d[j]) if i == j else combine(mul(c[i], d[j]), mul(c[j], d[i])))
                for g, (i, j) in zip(gram, self.places(len(c)), strict=True)
            ]
        )

    def restrict(self, gram: Gram, c: Vector) -> Gram:
        """Return the induced form on the kernel of the non-zero functional c, in some basis."""
        field = self.field
        lost = max(i for i, entry in enumerate(c) if entry)
        kept = [i for i in range(len(c)) if i != lost]
        # On the kernel, the lost coordinate is this combination of the others.
        slopes = field.scale(field.neg(field.inv(c[lost])), (c[i] for i in kept))
        entry = dict(zip(self.places(len(c)), gram, strict=False))
        mixed = [entry[lost, i] if lost < i else self._combine(0, entry[i, lost]) for i in kept]
        rest = tuple(g for place, g in entry.items() if lost not in place)
        return self.add_pair(rest, slopes, field.axpy(entry.get((lost, lost), 0), slopes, mixed))

    def _bilinear_matrix(self, gram: Gram, rows: int) -> list[list[int]]:
        matrix = [[0] * rows for _ in range(rows)]
        for g, (i, j) in zip(gram, self.places(rows), strict=False):
            matrix[i][j] = g
            matrix[j][i] = self._combine(matrix[j][i], g)
        return matrix


class OrthogonalForm(PolarForm):
    family = "orthogonal"
    offset = 1
    alternating = False
    adjective = "singular"

    def quadratic(self, x: Vector) -> int:
        return self.field.dot((x[0], *x[1::2]), x[::2])

    def bilinear(self, x: Vector, y: Vector) -> int:
        return self.field.dot((x[0], *x[1::2], y[0], *y[1::2]), (*y[::2], *x[::2]))

    def spans(self) -> bool:
        return self.field.p != 2

    def kind(self, gram: Gram, rows: int) -> Kind:
        matrix = self._bilinear_matrix(gram, rows)
        if self.field.p == 2:
            return self._even_kind(matrix, [gram[j * (j + 3) // 2] for j in range(rows)])
        # A symmetric matrix is invertible on the rows and columns of its pivots.
        _, pivots = echelon(self.field, matrix)
        half, odd = divmod(len(pivots), 2)
        if odd:
            return Kind(rows - len(pivots), half, 1)
        discriminant = determinant(self.field, [[matrix[i][j] for j in pivots] for i in pivots])
        split = self.field.is_square(self.field.neg(discriminant) if half % 2 else discriminant)
        return _even_dimensional_kind(rows, half, split)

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
            return Kind(len(left) - 1, half, 1)
        return _even_dimensional_kind(rows, half, field.trace(arf) == 0)


def _even_dimensional_kind(rows: int, half: int, split: bool) -> Kind:
    return Kind(rows - 2 * half, half, 0) if split else Kind(rows - 2 * half, half - 1, 2)


class SymplecticForm(PolarForm):
    family = "symplectic"
    offset = 0
    alternating = True
    adjective = "isotropic"

    def quadratic(self, x: Vector) -> int:
        return 0

    def bilinear(self, x: Vector, y: Vector) -> int:
        dot = self.field.dot
        return self.field.sub(dot(x[::2], y[1::2]), dot(x[1::2], y[::2]))

    def spans(self) -> bool:
        return False

    def kind(self, gram: Gram, rows: int) -> Kind:
        _, pivots = echelon(self.field, self._bilinear_matrix(gram, rows))
        return Kind(rows - len(pivots), len(pivots) // 2, 1)


FAMILIES: dict[str, type[PolarForm]] = {"orthogonal": OrthogonalForm, "symplectic": SymplecticForm}


def polar_form(family: str, n: int, field: Field) -> PolarForm:
    if not isinstance(family, str) or family not in FAMILIES:
        raise ValueError(f"family must be 'orthogonal' or 'symplectic', not {family!r}")
    return FAMILIES[family](n, field)

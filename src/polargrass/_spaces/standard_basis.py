"""A basis in which a given form becomes the standard one.

Hyperbolic pairs are split off one at a time, as in the proof of Witt's decomposition. Ranks under a
user's form follow this basis, so every choice made here is fixed for good. The standard forms get
the identity matrix.

>>> from polargrass._algebra import finite_field
>>> alternating_basis(finite_field(5), [[0, 2], [3, 0]])
[[1, 0], [0, 3]]
>>> quadratic_basis(finite_field(2), [[1, 1, 0], [0, 1, 0], [0, 0, 1]])
[[0, 0, 1], [1, 0, 1], [1, 1, 1]]
"""

from __future__ import annotations

from collections.abc import Sequence

from polargrass._algebra import Field, combination, echelon, identity, kernel

Vector = list[int]
Square = Sequence[Sequence[int]]

_DEGENERATE = "the form is degenerate"


class _Form:
    """The bilinear form x·gram·y, and the quadratic form x·upper·x if there is one."""

    def __init__(self, field: Field, gram: Square, upper: Square | None = None) -> None:
        self.field, self.gram, self.upper = field, gram, upper

    def _product(self, matrix: Square, x: Vector, y: Vector) -> int:
        return self.field.dot(x, [self.field.dot(row, y) for row in matrix])

    def bilinear(self, x: Vector, y: Vector) -> int:
        return self._product(self.gram, x, y)

    def quadratic(self, x: Vector) -> int:
        return 0 if self.upper is None else self._product(self.upper, x, x)

    def perpendicular(self, basis: list[Vector], vectors: list[Vector]) -> list[Vector]:
        """Return the echelon basis of the part of a span that is perpendicular to ``vectors``."""
        field = self.field
        images = [[field.dot(row, vector) for row in self.gram] for vector in vectors]
        conditions = [[field.dot(w, image) for w in basis] for image in images]
        solutions = kernel(field, conditions, len(basis))
        return echelon(field, (combination(field, x, basis) for x in solutions))[0]


def alternating_basis(field: Field, gram: Square) -> list[Vector]:
    """Return the rows B for which B·gram·Bᵀ is the standard alternating matrix."""
    size = len(gram)
    for i in range(size):
        if gram[i][i] or any(field.add(gram[i][j], gram[j][i]) for j in range(i)):
            raise ValueError(
                f"the Gram matrix is not alternating, see row {i}: it needs a zero diagonal and "
                "must be minus its transpose; give an orthogonal space as a quadratic form"
            )
    if size % 2 or size == 0:
        raise ValueError(f"a non-degenerate alternating form has dimension 2, 4, ..., not {size}")
    pairs, _ = _hyperbolic_pairs(_Form(field, gram))
    return [vector for pair in pairs for vector in pair]


def quadratic_basis(field: Field, upper: Square) -> list[Vector]:
    """Return the rows B for which Q(x·B) = c·(x₁² + x₂x₃ + …), where Q(x) = x·upper·x.

    The factor c cannot always be 1, and it does not change which subspaces are singular.
    """
    size = len(upper)
    if size % 2 == 0 or size < 3:
        raise ValueError(f"the quadratic form must have odd dimension 3, 5, ..., not {size}")
    gram = [[field.add(upper[i][j], upper[j][i]) for j in range(size)] for i in range(size)]
    form = _Form(field, gram, upper)
    pairs, (last,) = _hyperbolic_pairs(form)
    factor = form.quadratic(last)
    if factor == 0:
        raise ValueError(_DEGENERATE)
    return [last, *(vector for u, v in pairs for vector in (u, field.scale(factor, v)))]


def _hyperbolic_pairs(form: _Form) -> tuple[list[tuple[Vector, Vector]], list[Vector]]:
    """Return mutually perpendicular hyperbolic pairs, and a basis of what is left."""
    field, size = form.field, len(form.gram)
    rest = identity(size)
    pairs = []
    while len(rest) > 1:
        u = next((w for w in rest if form.quadratic(w) == 0), None) or _singular(form, rest[:3])
        v = next((w for w in rest if form.bilinear(u, w)), None)
        if v is None:
            raise ValueError(_DEGENERATE)
        v = field.scale(field.inv(form.bilinear(u, v)), v)
        v = field.axpy(field.neg(form.quadratic(v)), u, v)
        pairs.append((u, v))
        rest = form.perpendicular(rest, [u, v])
    return pairs, rest


def _singular(form: _Form, plane: list[Vector]) -> Vector:
    """Return a singular vector in the span of three non-singular ones; every conic has a point."""
    field = form.field
    if field.p == 2:
        # An alternating form in odd dimension has a radical, and Q is additive along it.
        radical = form.perpendicular(plane, plane)[0]
        if form.quadratic(radical) == 0:
            return radical
        other = next(w for w in plane if w != radical)
        ratio = field.mul(form.quadratic(other), field.inv(form.quadratic(radical)))
        return field.axpy(_square_root(field, ratio), radical, other)
    axes: list[Vector] = []
    while len(axes) < 3:
        axes.append(form.perpendicular(plane, axes)[0])
        if form.quadratic(axes[-1]) == 0:
            return axes[-1]
    a, b, c = map(form.quadratic, axes)
    for x in range(field.q):
        square = field.mul(field.add(field.mul(a, field.mul(x, x)), c), field.inv(field.neg(b)))
        if field.is_square(square):
            return combination(field, [x, _square_root(field, square), 1], axes)
    raise AssertionError("a·x² + b·y² takes every non-zero value")


def _square_root(field: Field, square: int) -> int:
    """Return the smaller square root of a square, by the method of Tonelli and Shanks."""
    if field.p == 2 or square == 0:
        return field.power(square, field.q // 2)
    twos = ((field.q - 1) & (1 - field.q)).bit_length() - 1
    odd = (field.q - 1) >> twos
    # The Conway generator, whose number is p, is never a square.
    candidates = range(2, field.p) if field.degree == 1 else [field.p]
    unit = field.power(next(z for z in candidates if not field.is_square(z)), odd)
    root, error = field.power(square, (odd + 1) // 2), field.power(square, odd)
    for step in reversed(range(twos - 1)):
        if field.power(error, 1 << step) != 1:
            root, error = field.mul(root, unit), field.mul(error, field.mul(unit, unit))
        unit = field.mul(unit, unit)
    return min(root, field.neg(root))

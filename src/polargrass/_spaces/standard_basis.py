"""A basis in which a given form becomes the standard one.

Hyperbolic pairs are split off one at a time, as in the proof of Witt's decomposition. Ranks under a
user's form follow this basis, so every choice made here is fixed for good. The standard forms get
the identity matrix.

>>> from polargrass._algebra import finite_field
>>> alternating_basis(finite_field(5), [[0, 2], [3, 0]])[1]
[[1, 0], [0, 3]]
>>> space, basis = quadratic_basis(finite_field(2), [[1, 1, 0], [0, 1, 0], [0, 0, 1]])
>>> space.family, basis
('orthogonal', [[0, 0, 1], [1, 0, 1], [1, 1, 1]])
"""

from __future__ import annotations

from collections.abc import Sequence

from polargrass._algebra import Field, combination, echelon, identity, kernel
from polargrass._spaces.elliptic import Elliptic, least_irreducible
from polargrass._spaces.hermitian import HermitianEven, HermitianOdd
from polargrass._spaces.hyperbolic import Hyperbolic
from polargrass._spaces.orthogonal import Orthogonal
from polargrass._spaces.space import Space
from polargrass._spaces.symplectic import Symplectic

Vector = list[int]
Square = Sequence[Sequence[int]]

_DEGENERATE = "the form is degenerate"


class _Form:
    """The sesquilinear form x̄·gram·y, with the value x̄·upper·x on a vector.

    ``kind`` is a standard space of the same sort, which knows the conjugation.
    """

    def __init__(self, kind: Space, gram: Square, upper: Square) -> None:
        self.kind, self.field, self.gram, self.upper = kind, kind.field, gram, upper

    def _product(self, matrix: Square, x: Vector, y: Vector) -> int:
        return self.field.dot(self.kind.conjugates(x), [self.field.dot(row, y) for row in matrix])

    def bilinear(self, x: Vector, y: Vector) -> int:
        return self._product(self.gram, x, y)

    def quadratic(self, x: Vector) -> int:
        return 0 if self.kind.alternating else self._product(self.upper, x, x)

    def perpendicular(self, basis: list[Vector], vectors: list[Vector]) -> list[Vector]:
        """Return the echelon basis of the part of a span that is perpendicular to ``vectors``."""
        field, bar = self.field, self.kind.conjugates
        images = [bar([field.dot(row, vector) for row in self.gram]) for vector in vectors]
        conditions = [[field.dot(w, image) for w in basis] for image in images]
        solutions = kernel(field, conditions, len(basis))
        return echelon(field, (combination(field, x, basis) for x in solutions))[0]

    def partner(self, u: Vector, basis: list[Vector], value: int) -> Vector:
        """Return a multiple v of a vector of the basis, with this value of the form on u, v."""
        for v in basis:
            if product := self.bilinear(u, v):
                return self.field.scale(self.field.div(value, product), v)
        raise ValueError(_DEGENERATE)


def alternating_basis(field: Field, gram: Square) -> tuple[Space, list[Vector]]:
    """Return the standard space, and the rows B for which B·gram·Bᵀ is its matrix."""
    size = len(gram)
    for i in range(size):
        if gram[i][i] or any(field.add(gram[i][j], gram[j][i]) for j in range(i)):
            raise ValueError(
                f"the Gram matrix is not alternating, see row {i}: it needs a zero diagonal and "
                "must be minus its transpose; give an orthogonal space as a quadratic form"
            )
    if size % 2 or size == 0:
        raise ValueError(f"a non-degenerate alternating form has dimension 2, 4, ..., not {size}")
    return _standard(_Form(Symplectic(1, field), gram, gram), [Symplectic])


def quadratic_basis(field: Field, upper: Square) -> tuple[Space, list[Vector]]:
    """Return the standard space, and the rows B in which x·upper·x is c times its form.

    The factor c cannot always be 1, and it does not change which subspaces are singular.
    """
    size = range(len(upper))
    gram = [[field.add(upper[i][j], upper[j][i]) for j in size] for i in size]
    return _standard(_Form(Hyperbolic(1, field), gram, upper), [Hyperbolic, Orthogonal, Elliptic])


def hermitian_basis(field: Field, gram: Square) -> tuple[Space, list[Vector]]:
    """Return the standard space, and the rows B for which B·gram·B̄ᵀ is c times its matrix."""
    kind, columns = HermitianEven(1, field), [list(column) for column in zip(*gram, strict=True)]
    for i, column in enumerate(columns):
        if kind.conjugates(gram[i]) != column:
            raise ValueError(
                f"the Gram matrix is not Hermitian, see row {i}: it must be the conjugate of its "
                "transpose; give an orthogonal space as a quadratic form"
            )
    return _standard(_Form(kind, columns, columns), [HermitianEven, HermitianOdd])


def _standard(form: _Form, families: list[type[Space]]) -> tuple[Space, list[Vector]]:
    """``families`` are listed by the dimension of the head, which has no singular vector."""
    field, rest = form.field, identity(len(form.gram))
    pairs = []
    while len(rest) > 1:
        u = next((w for w in rest if form.quadratic(w) == 0), None) or _singular(form, rest[:3])
        if u is None:
            rest[1] = _second_axis(form, rest, least_irreducible(field)) or []
            break
        v = form.partner(u, rest, 1)
        v = field.axpy(field.neg(form.kind.half(form.quadratic(v))), u, v)
        pairs.append((u, v))
        rest = form.perpendicular(rest, [u, v])
    factor = form.quadratic(rest[0]) if rest else 1
    if factor == 0:
        raise ValueError(_DEGENERATE)
    if not pairs:
        raise ValueError(f"the form, of dimension {len(rest)}, has no singular points")
    basis = [*rest, *(vector for u, v in pairs for vector in (u, field.scale(factor, v)))]
    return families[len(rest)](len(pairs), field), basis


def _singular(form: _Form, span: list[Vector]) -> Vector | None:
    """Return a singular vector in the span of two or three non-singular ones, if it has one."""
    if form.kind.hermitian:
        return _isotropic(form, span[:2])
    return _second_axis(form, span, 0) if len(span) == 2 else _on_a_conic(form, span)


def _isotropic(form: _Form, line: list[Vector]) -> Vector:
    """Return x·u + v, for perpendicular u and v, where x has the norm -h(v, v) / h(u, u)."""
    field, u = form.field, line[0]
    (v,) = form.perpendicular(line, [u])
    norm = field.neg(field.div(form.quadratic(v), form.quadratic(u)))
    # The generator's norm is no square in the subfield, where the norm of y is y².
    for unit in (1, field.p):
        y = _square_root(field, field.div(norm, field.dot([unit], form.kind.conjugates([unit]))))
        if form.kind.conjugates([y]) == [y]:
            break
    return field.axpy(field.mul(unit, y), u, v)


def _second_axis(form: _Form, line: list[Vector], a: int) -> Vector | None:
    """Return v with Q(x·u + y·v) = Q(u)·(x² + xy + a·y²), for the line's first vector u."""
    field, u = form.field, line[0]
    value = form.quadratic(u)
    if form.perpendicular(line, line):
        raise ValueError(_DEGENERATE)
    w = form.partner(u, [line[1], field.axpy(1, u, line[1])], value)
    b = field.div(form.quadratic(w), value)
    if field.p == 2:
        return None if field.trace(a ^ b) else field.axpy(_artin_schreier(field, a ^ b), u, w)
    four = 4 % field.p
    ratio = field.div(field.sub(1, field.mul(four, a)), field.sub(1, field.mul(four, b)))
    if not field.is_square(ratio):
        return None
    t = _square_root(field, ratio)
    return combination(field, [field.div(field.sub(1, t), 2), t], [u, w])


def _artin_schreier(field: Field, value: int) -> int:
    """Solve s² + s = value, which has trace 0, in characteristic 2 (Hilbert's Theorem 90)."""
    root, partial, of_trace_one = 0, 0, least_irreducible(field)
    for _ in range(field.degree - 1):
        partial, of_trace_one = field.power(partial, 2) ^ value, field.power(of_trace_one, 2)
        root ^= field.mul(partial, of_trace_one)
    return root


def _on_a_conic(form: _Form, plane: list[Vector]) -> Vector:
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

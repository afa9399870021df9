"""The stabiliser of a totally singular subspace: its generators, its order and its grading.

The hyperbolic pairs are (e_i, f_i), and the subspace is spanned by the first ``fixed`` of the e_i.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from polargrass._arguments import Row
from polargrass._enumeration.subspace_numbers import polar_subspaces
from polargrass._forms import PolarForm

Square = list[list[int]]


def _identity(size: int) -> Square:
    return [[int(i == j) for j in range(size)] for i in range(size)]


def _root_element(form: PolarForm, u: int, v: int) -> Square:
    """Return x -> x + (x,u)v ± (x,v)u - Q(v)(x,u)u, for the basis vectors of these numbers.

    For u = v, in a symplectic space, it is the transvection x -> x + (x,u)u.
    """
    field, units = form.field, _identity(form.dimension)
    sign = field.neg(form.pair_sign())
    matrix = _identity(form.dimension)
    for row, x in zip(matrix, units, strict=True):
        along_u, along_v = form.bilinear(x, units[u]), form.bilinear(x, units[v])
        row[v] = field.add(row[v], along_u)
        if u != v:
            correction = field.mul(form.quadratic(units[v]), along_u)
            row[u] = field.add(row[u], field.sub(field.mul(sign, along_v), correction))
    return matrix


def _diagonal(form: PolarForm, entries: dict[int, int]) -> Square:
    matrix = _identity(form.dimension)
    for i, entry in entries.items():
        matrix[i][i] = entry
    return matrix


def generators(form: PolarForm, fixed: int) -> list[Square]:
    """Return root elements and torus elements that preserve the form up to a factor."""
    field, n = form.field, form.n
    e, f = range(form.offset, form.dimension, 2), range(form.offset + 1, form.dimension, 2)

    def last_root(u: int) -> tuple[int, int]:
        return u, u if form.alternating else 0

    raising = [*((e[i], f[i + 1]) for i in range(n - 1)), last_root(e[-1])]
    lowering = [*((f[i], e[i + 1]) for i in range(n - 1)), last_root(f[-1])]
    roots = raising + lowering[: fixed - 1] + lowering[fixed:]
    if field.q == 2 and n > 1:
        # Over GF(2) some commutators vanish, and the simple roots can generate too little.
        roots += [last_root(e[fixed - 1]), (e[0], e[1])]
    matrices = [_root_element(form, u, v) for u, v in dict.fromkeys(roots)]
    if field.q > 2:
        unit = field.primitive_element()
        # The Weyl group of the Levi factor moves these two to every other pair.
        for i in sorted({0, n - 1}):
            matrices.append(_diagonal(form, {e[i]: unit, f[i]: field.inv(unit)}))
        if form.alternating:
            matrices.append(_diagonal(form, dict.fromkeys(f, unit)))
    return matrices


def order(form: PolarForm, fixed: int) -> int:
    """Return about how many distinct maps of the messages the stabiliser and the scalars give."""
    q, n = form.field.q, form.n
    whole: int = q ** (n * n) * prod(q ** (2 * i) - 1 for i in range(1, n + 1))
    return (q - 1) * whole // polar_subspaces(n, 1, fixed, q)


def degrees(form: PolarForm, fixed: int, coordinates: Sequence[Row]) -> list[int]:
    """Count, in each Plücker coordinate, the first e_i less their f_i; no generator lowers this."""
    graded = range(form.offset, form.offset + 2 * fixed)
    return [
        sum(1 - 2 * ((column - form.offset) % 2) for column in columns if column in graded)
        for columns in coordinates
    ]

"""The residue of a singular point P: the polar space of rank n-1 on the quotient P^⊥/P.

The k-spaces through P are the (k-1)-spaces of the residue, and on them a codeword of the (n, k)
code is, up to a scalar at each position, a codeword of the (n-1, k-1) code.
"""

from __future__ import annotations

from collections.abc import Sequence

from polargrass._field import Field
from polargrass._forms import PolarForm

Vector = Sequence[int]


def standard_frame(field: Field, form: PolarForm, subspace: Sequence[Vector]) -> list[list[int]]:
    """Return vectors orthogonal to a totally singular subspace X on which the form is standard.

    They represent a basis of X^⊥/X. Each row of X removes one hyperbolic pair: with w the vector
    of the pair that is not orthogonal to the row, adding multiples of w moves the rest of the
    frame into the row's orthogonal complement, and changes no value of the form.
    """
    frame = [[int(i == j) for j in range(form.dimension)] for i in range(form.dimension)]
    for row in subspace:
        products = [form.bilinear(vector, row) for vector in frame]
        chosen = next(i for i in range(form.offset, len(frame)) if products[i])
        pair = chosen - (chosen - form.offset) % 2
        factor = field.neg(field.inv(products[chosen]))
        frame = [
            field.axpy(field.mul(factor, products[i]), frame[chosen], vector)
            for i, vector in enumerate(frame)
            if i not in (pair, pair + 1)
        ]
    return frame


def combination(field: Field, coefficients: Vector, vectors: Sequence[Vector]) -> list[int]:
    return [field.dot(coefficients, column) for column in zip(*vectors, strict=True)]

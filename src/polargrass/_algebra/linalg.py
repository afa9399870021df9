"""Exact linear algebra over a finite field, on rows of integers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from polargrass._algebra.field import Field


def _eliminate(
    field: Field, rows: Iterable[Sequence[int]]
) -> tuple[list[list[int]], list[int], int]:
    """Return the reduced rows, their pivot columns and the determinant on those columns."""
    work = [list(row) for row in rows]
    pivots: list[int] = []
    scale = 1
    for column in range(len(work[0]) if work else 0):
        top = len(pivots)
        if top == len(work):
            break
        found = next((i for i in range(top, len(work)) if work[i][column]), None)
        if found is None:
            continue
        if found != top:
            work[top], work[found] = work[found], work[top]
            scale = field.neg(scale)
        if (lead := work[top][column]) != 1:
            scale = field.mul(scale, lead)
            work[top] = field.scale(field.inv(lead), work[top])
        for i, row in enumerate(work):
            if i != top and row[column]:
                work[i] = field.axpy(field.neg(row[column]), work[top], row)
        pivots.append(column)
    return work[: len(pivots)], pivots, scale


def echelon(field: Field, rows: Iterable[Sequence[int]]) -> tuple[list[list[int]], list[int]]:
    """Return the non-zero rows of the reduced echelon form, and their pivot columns."""
    reduced, pivots, _ = _eliminate(field, rows)
    return reduced, pivots


def determinant(field: Field, rows: Sequence[Sequence[int]]) -> int:
    """Return the determinant of a square matrix."""
    if len(rows) == 2:
        (a, b), (c, d) = rows
        return field.sub(field.mul(a, d), field.mul(b, c))
    _, pivots, scale = _eliminate(field, rows)
    return scale if len(pivots) == len(rows) else 0


def kernel(field: Field, rows: Iterable[Sequence[int]], width: int) -> list[list[int]]:
    """Return a basis of the vectors of length ``width`` whose dot product with each row is 0."""
    reduced, pivots = echelon(field, rows)
    basis = []
    for free in sorted(set(range(width)) - set(pivots)):
        vector = [0] * width
        vector[free] = 1
        for row, pivot in zip(reduced, pivots, strict=True):
            vector[pivot] = field.neg(row[free])
        basis.append(vector)
    return basis


def is_reduced(rows: Sequence[Sequence[int]]) -> bool:
    """Tell whether the rows are non-zero and in reduced echelon form."""
    previous = -1
    for i, row in enumerate(rows):
        if next(filter(None, row), 0) != 1 or (pivot := row.index(1)) <= previous:
            return False
        for above in range(i):
            if rows[above][pivot]:
                return False
        previous = pivot
    return True


def identity(size: int) -> list[list[int]]:
    return [[int(i == j) for j in range(size)] for i in range(size)]


def combination(field: Field, factors: Sequence[int], rows: Sequence[Sequence[int]]) -> list[int]:
    return [field.dot(factors, column) for column in zip(*rows, strict=True)]


def minor(field: Field, rows: Sequence[Sequence[int]], columns: Sequence[int]) -> int:
    return determinant(field, [[row[column] for column in columns] for row in rows])

"""The lexicographically first independent Plücker coordinates, found without linear algebra.

Call a hyperbolic pair full or empty for a set of columns that holds both or neither of its two.
Unless the subspaces span the whole exterior power, a coordinate is independent of the earlier
ones exactly when no final run of pairs has more full than empty ones (docs/algorithms.md).
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import comb

from polargrass._arguments import Row, describe
from polargrass._errors import TooLargeError
from polargrass._field import Field
from polargrass._forms import PolarForm
from polargrass._linalg import determinant

MAX_COORDINATES = 1 << 22


def span_dimension(form: PolarForm, k: int) -> int:
    """Count the information coordinates by their numbers of half-used and full pairs."""
    if form.spans():
        return comb(form.dimension, k)
    dimension = 0
    for in_pairs in range(k - form.offset, k + 1):
        for full in range(in_pairs // 2 + 1):
            halves = in_pairs - 2 * full
            others = form.n - halves
            ballots = comb(others, full) - (comb(others, full - 1) if full else 0)
            dimension += comb(form.n, halves) * 2**halves * ballots
    return dimension


def check_coordinate_count(form: PolarForm, k: int) -> None:
    if (count := comb(form.dimension, k)) > MAX_COORDINATES:
        raise TooLargeError(
            f"the embedding is too large: it has {describe(count)} Plücker coordinates, "
            f"and the limit is {MAX_COORDINATES}"
        )


def _is_independent(form: PolarForm, columns: Row) -> bool:
    # The surplus of full over empty pairs in a final run is its columns minus its pairs.
    for taken, column in enumerate(reversed(columns), 1):
        if column >= form.offset and taken > form.n - (column - form.offset) // 2:
            return False
    return True


def information_coordinates(form: PolarForm, k: int) -> tuple[Row, ...]:
    check_coordinate_count(form, k)
    every = combinations(range(form.dimension), k)
    if form.spans():
        return tuple(every)
    return tuple(columns for columns in every if _is_independent(form, columns))


def minor(field: Field, rows: Sequence[Row], columns: Row) -> int:
    return determinant(field, [[row[column] for column in columns] for row in rows])

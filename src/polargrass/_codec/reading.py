"""The message of a codeword, read from a few positions for each symbol.

Message symbol m_I multiplies the Plücker coordinate I. The space names a few singular subspaces
whose values add up to a multiple of m_I plus other symbols, which can be read first.
For lines this is Theorems 4.3 and 4.4 of Cardinali and Giuzzi, with a second line repaired.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Iterable
from functools import cache
from itertools import product
from typing import NamedTuple

from polargrass._algebra import Field
from polargrass._embedding import Code

Coordinate = tuple[int, ...]


class Equation(NamedTuple):
    """A message symbol as Σ a·codeword[i] + Σ b·message[j], with ``queries`` {i: a} and
    ``others`` {j: b}."""

    queries: dict[int, int]
    others: dict[int, int]


class MessageReader:
    """Finds the equation of a symbol on first use, and keeps it."""

    def __init__(self, code: Code) -> None:
        self._code = code
        self._indices = {columns: index for index, columns in enumerate(code.coordinates)}
        self._equations: dict[int, Equation] = {}

    def read(self, word: Callable[[int], int], indices: Iterable[int]) -> tuple[int, ...]:
        """Return these symbols of the message, asking for no position twice."""
        field, query = self._code.field, cache(word)

        @cache
        def symbol(index: int) -> int:
            if index not in self._equations:
                self._equations[index] = self._equation(self._code.coordinates[index])
            queries, others = self._equations[index]
            return field.add(
                field.dot(queries.values(), map(query, queries)),
                field.dot(others.values(), map(symbol, others)),
            )

        return tuple(map(symbol, indices))

    def _equation(self, columns: Coordinate) -> Equation:
        code = self._code
        field, width = code.field, code.space.dimension
        queries: dict[int, int] = {}
        total: dict[Coordinate, int] = {}
        for factor, rows in code.space.determining_bases(columns):
            minors = _wedge(field, factor, rows)
            basis = [[row.get(j, 0) for j in range(width)] for row in rows]
            # The first minor is the determinant that takes the echelon basis to these rows.
            queries[code.subspaces.rank(basis)] = minors[min(minors)]
            for coordinate, minor in minors.items():
                total[coordinate] = field.add(total.get(coordinate, 0), minor)
        scale = field.inv(total.pop(columns))
        return Equation(
            {position: field.mul(scale, factor) for position, factor in queries.items()},
            {
                self._indices[coordinate]: field.neg(field.mul(scale, minor))
                for coordinate, minor in total.items()
                if minor and coordinate in self._indices
            },
        )


def _wedge(field: Field, factor: int, rows: list[dict[int, int]]) -> dict[Coordinate, int]:
    """Return the non-zero maximal minors of sparse rows, times a factor."""
    minors: dict[Coordinate, int] = {(): factor}
    for row in rows:
        longer: dict[Coordinate, int] = {}
        for (columns, minor), (column, entry) in product(minors.items(), row.items()):
            if column not in columns:
                place = bisect(columns, column)
                key = (*columns[:place], column, *columns[place:])
                combine = field.sub if (len(columns) - place) % 2 else field.add
                longer[key] = combine(longer.get(key, 0), field.mul(minor, entry))
        minors = {columns: minor for columns, minor in longer.items() if minor}
    return minors

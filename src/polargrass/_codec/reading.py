"""The message of a codeword, read from a few positions for each symbol.

Message symbol m_I multiplies the Plücker coordinate I. If the basis vectors in I span a totally
singular space, m_I stands at that position. Otherwise each hyperbolic pair (e, f) inside I is
cancelled against a pair (e', f') that I misses, by the rows e + e' and f - f', and the
non-singular vector e_0 is replaced by e_0 + e' - f'. The value at that subspace is m_I plus other
symbols, which either meet more pairs or come later, so they can be read first.

For an orthogonal code with q odd, a later pair need not exist. There the rows e + f' and f - e'
are queried as well: the unwanted symbol of e' and f' has the opposite sign, and cancels in the sum.
For lines this is Theorems 4.3 and 4.4 of Cardinali and Giuzzi, with that second line repaired.
"""

from __future__ import annotations

from bisect import bisect
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from polargrass._field import Field
from polargrass._grassmannian import PolarGrassmannian

Coordinate = tuple[int, ...]
SparseRow = dict[int, int]


class Equation(NamedTuple):
    """A message symbol as Σ a·codeword[i] + Σ b·message[j], with ``queries`` {i: a} and
    ``others`` {j: b}."""

    queries: dict[int, int]
    others: dict[int, int]


class MessageReader:
    """Finds the equation of a symbol on first use, and keeps it."""

    def __init__(self, space: PolarGrassmannian, coordinates: Sequence[Coordinate]) -> None:
        self._space = space
        self._coordinates = coordinates
        self._indices = {columns: index for index, columns in enumerate(coordinates)}
        self._equations: dict[int, Equation] = {}

    def read(self, word: Callable[[int], int], indices: Iterable[int]) -> tuple[int, ...]:
        """Return these symbols of the message, asking for no position twice."""
        field, query = self._space._field, cache(word)

        @cache
        def symbol(index: int) -> int:
            if index not in self._equations:
                self._equations[index] = self._equation(self._coordinates[index])
            queries, others = self._equations[index]
            return field.add(
                field.dot(queries.values(), map(query, queries)),
                field.dot(others.values(), map(symbol, others)),
            )

        return tuple(map(symbol, indices))

    def _equation(self, columns: Coordinate) -> Equation:
        space = self._space
        field, width = space._field, space._form.dimension
        queries: dict[int, int] = {}
        total: dict[Coordinate, int] = {}
        for rows in _bases(space, columns):
            minors = _wedge(field, rows)
            position = space.rank([[row.get(j, 0) for j in range(width)] for row in rows])
            # The first minor is the determinant that takes the echelon basis to these rows.
            queries[position] = minors[min(minors)]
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


def _bases(space: PolarGrassmannian, columns: Coordinate) -> list[list[SparseRow]]:
    """Return bases of the totally singular subspaces that determine the symbol of ``columns``."""
    form, minus_one = space._form, space._field.neg(1)
    pairs = range(form.offset, form.dimension, 2)
    inside = [e for e in pairs if e in columns and e + 1 in columns]
    missed = [e for e in pairs if e not in columns and e + 1 not in columns]
    rows = {column: {column: 1} for column in columns}
    partners = {e: missed.pop() for e in reversed(inside)}
    if columns[0] < form.offset:
        spare = missed.pop()
        rows[0] = {0: 1, spare: 1, spare + 1: minus_one}
    swaps = (0, 1) if form.offset and space.q % 2 else (0,)
    bases = []
    for choice in product(swaps, repeat=len(partners)):
        for (e, partner), swap in zip(partners.items(), choice, strict=True):
            rows[e] = {e: 1, partner + swap: 1}
            rows[e + 1] = {e + 1: 1, partner + 1 - swap: minus_one}
        bases.append(list(rows.values()))
    return bases


def _wedge(field: Field, rows: list[SparseRow]) -> dict[Coordinate, int]:
    """Return the non-zero maximal minors of rows that have disjoint supports."""
    minors: dict[Coordinate, int] = {(): 1}
    for row in rows:
        longer = {}
        for (columns, minor), (column, entry) in product(minors.items(), row.items()):
            place, value = bisect(columns, column), field.mul(minor, entry)
            odd = (len(columns) - place) % 2
            longer[(*columns[:place], column, *columns[place:])] = (
                field.neg(value) if odd else value
            )
        minors = longer
    return minors

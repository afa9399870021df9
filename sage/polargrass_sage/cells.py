"""The weight of one codeword, counted in Sage without listing the subspaces.

With the coordinates in the order e_1..e_n, x_0, f_n..f_1, the echelon matrices with given pivots
are built from the last row up, and every partial matrix has a completion. The first row enters
the codeword linearly, so it is often counted rather than listed. Like the oracle, this module
imports nothing from ``polargrass``.

>>> codeword_weight("symplectic", 2, 2, 2, {(0, 1): 1})
(15, 6)
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from itertools import combinations, product
from typing import Any

from polargrass_sage.oracle import Row, SageSpace

# isort: split
from sage.matrix.constructor import matrix

Form = dict[Row, Any]


def _contracted(form: Form, row: Any) -> Form:
    """Put a vector in the last place of an alternating form {columns: factor}."""
    smaller: Form = {}
    for columns, factor in form.items():
        for place, column in enumerate(columns):
            if entry := row[column]:
                rest, sign = columns[:place] + columns[place + 1 :], (len(columns) - place) % 2
                smaller[rest] = smaller.get(rest, 0) + (factor if sign else -factor) * entry
    return smaller


class _Counter:
    def __init__(self, space: SageSpace, progress: Callable[[int], None]) -> None:
        self.space, self.progress, self.done = space, progress, 0
        self.units = space.ambient.basis()
        firsts = range(space.dimension - 2 * space.n, space.dimension, 2)
        self.order = [*firsts, *range(firsts[0]), *(e + 1 for e in reversed(firsts))]
        self.partner = {e + side: e + 1 - side for e in firsts for side in (0, 1)}

    def cell(self, pivots: Row, lower: list[Any], form: Form) -> tuple[int, int]:
        """Count the completions of the lower rows, and those on which the form is not zero."""
        space, row = self.space, len(pivots) - len(lower) - 1
        pivot = pivots[row]
        free = [j for j in self.order[self.order.index(pivot) + 1 :] if j not in pivots]
        # In an orthogonal space, the entry paired with the pivot is spent on making Q vanish.
        spent = None
        if space.family == "orthogonal" and self.partner[pivot] in free:
            free.remove(spent := self.partner[pivot])
        support = matrix([self.units[j] for j in (pivot, *free)])
        if lower:
            conditions = matrix(lower) * space.gram * support.transpose()
            support = conditions.right_kernel_matrix().rref() * support
        start, *directions = support.rows()
        if row:
            counts = [
                self.cell(pivots, [vector, *lower], _contracted(form, vector))
                for vector in self._rows(start, directions, spent)
            ]
            return sum(size for size, _ in counts), sum(weight for _, weight in counts)
        linear = space.ambient([form.get((j,), 0) for j in range(space.dimension)])
        size = space.q ** len(directions)
        self.progress(self.done)
        self.done += size
        if spent is not None and linear[spent]:
            return size, sum(
                linear * vector != 0 for vector in self._rows(start, directions, spent)
            )
        if any(linear * direction for direction in directions):
            return size, size - size // space.q
        return size, size if linear * start else 0

    def _rows(self, start: Any, directions: list[Any], spent: int | None) -> Iterator[Any]:
        multiples = ([a * direction for a in self.space.field] for direction in directions)
        for parts in product(*multiples):
            vector = sum(parts, start)
            if spent is not None:
                value = vector[0] ** 2 + vector[1::2].dot_product(vector[2::2])
                vector = vector - value * self.units[spent]
            yield vector


def codeword_weight(
    family: str,
    n: int,
    k: int,
    q: int,
    word: Mapping[Row, int],
    progress: Callable[[int], None] = lambda done: None,
) -> tuple[int, int]:
    """Return the length and the weight of the word that sums the minors {columns: factor}.

    ``progress`` is told the number of positions counted so far.
    """
    counter = _Counter(SageSpace(family, n, q), progress)
    form = {columns: counter.space.element(factor) for columns, factor in word.items() if factor}
    counts = [
        counter.cell(pivots, [], form)
        for pivots in combinations((j for j in counter.order if j in counter.partner), k)
        if not any(counter.partner[j] in pivots for j in pivots)
    ]
    return int(sum(size for size, _ in counts)), int(sum(weight for _, weight in counts))

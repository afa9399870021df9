"""Ordered iteration from any rank.

Neighbours share all but their last columns, and those endings depend on the state alone. So the
walk descends only until few completions are left, and takes them from a remembered list.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from itertools import accumulate
from operator import add

from polargrass._algebra import Matrix, Row
from polargrass._enumeration.counting import State
from polargrass._enumeration.walk import Walk

_MOST_ENDINGS = 256
# The endings are found by recursion, a frame for each column.
_LONGEST_ENDING = 32
_REMEMBERED_ROWS = 8192


def iterate(walk: Walk, start: int, stop: int) -> Iterator[Matrix]:
    """Yield the matrices of ranks start..stop-1."""
    counter = walk.counter
    no_columns: Matrix = ((),) * counter.k

    @lru_cache(_REMEMBERED_ROWS // counter.k + _LONGEST_ENDING)
    def endings(state: State) -> list[Matrix]:
        if state[0] == counter.form.dimension:
            return [no_columns]
        found: list[Matrix] = []
        size = counter.completions(state)
        while len(found) < size:
            column, _ = walk.choose(state, len(found))
            head = tuple(zip(column))
            following = endings(counter.advance(state, column))
            found += [tuple(map(add, head, ending)) for ending in following]
        return found

    if start >= stop:
        return
    columns: list[Row] = list(zip(*walk.unrank(start), strict=True))
    # The prefixes of the first matrix are counted only when the iteration climbs back to them.
    uncounted = list(accumulate(columns, counter.advance, initial=counter.start))
    # Each node of the path holds its state and the ranks first..end-1 that lie below it.
    path: list[tuple[State, int, int]] = [(uncounted.pop(), start, start + 1)]
    rank = start
    while rank < stop:
        state, first, end = path[-1]
        if rank >= end:
            path.pop()
            column = columns.pop()
            if not path:
                state = uncounted.pop()
                first -= walk.skipped(state, column)
                path.append((state, first, first + counter.completions(state)))
        elif end - first <= _MOST_ENDINGS and counter.form.dimension - state[0] <= _LONGEST_ENDING:
            head = tuple(zip(*columns, strict=True)) or no_columns
            for ending in endings(state)[rank - first : min(end, stop) - first]:
                yield tuple(map(add, head, ending))
            rank = end
        else:
            column, within = walk.choose(state, rank - first)
            state, first = counter.advance(state, column), rank - within
            path.append((state, first, first + counter.completions(state)))
            columns.append(column)

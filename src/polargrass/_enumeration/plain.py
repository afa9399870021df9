"""The plain walk: at each column, try every candidate in order and add up the counts.

It takes q^k counts a column. Every faster path is checked against it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import product

from polargrass._algebra import Row
from polargrass._enumeration.counting import PrefixCounter, State


def _candidates(counter: PrefixCounter, state: State) -> Iterator[tuple[Row, State, int]]:
    r = state[1]
    columns = [top + counter.zero_column[r:] for top in product(range(counter.q), repeat=r)]
    if r < counter.k:
        columns.append(counter.pivot_column(r))
    for column in sorted(columns):
        following = counter.advance(state, column)
        yield column, following, counter.completions(following)


def plain_rank(counter: PrefixCounter, columns: Iterable[Row]) -> int:
    state, rank = counter.start, 0
    for wanted in columns:
        for column, following, count in _candidates(counter, state):
            if column == wanted:
                state = following
                break
            rank += count
    return rank


def plain_unrank(counter: PrefixCounter, rank: int) -> list[Row]:
    state, columns = counter.start, []
    for _ in range(counter.form.dimension):
        for column, following, count in _candidates(counter, state):
            if rank < count:
                state = following
                columns.append(column)
                break
            rank -= count
    return columns

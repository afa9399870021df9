"""The walk as a finite automaton in NumPy tables, for the batch kernels.

A state is a rank r and an induced form, with the opening column too inside a pair. Completions
are counted backwards along the transitions, so the closed formula is not used here.
"""

from __future__ import annotations

from itertools import product
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from polargrass._arrays import MAX_TABLE_ORDER, field_tables
from polargrass._spaces import Gram, Space

MAX_TRANSITIONS = 1 << 23


class Automaton(NamedTuple):
    """Column t leads from ``state`` to ``following[state, column]``; state 0 is dead.

    ``completions[t, state]`` counts the ways on after t columns. ``columns`` lists the q^k
    columns in order.
    """

    start: int
    following: NDArray[np.uint32]
    completions: NDArray[np.uint64]
    columns: NDArray[np.int16]


def transition_count(form: Space, k: int) -> int:
    """Return about how many entries the tables would have."""
    q = form.field.q
    states = sum(q ** form.gram_size(r) * (1 + q**r) for r in range(k + 1))
    return int(states * max(q**k, form.dimension))


def fits(form: Space, k: int) -> bool:
    return form.field.q <= MAX_TABLE_ORDER and transition_count(form, k) <= MAX_TRANSITIONS


def _after_pair(form: Space, grams: Any, c: Any, d: Any, rows: int) -> Any:
    """Return the numbers of the forms g + c d, for arrays that broadcast together.

    A form is numbered by its coefficients as base-q digits, lowest first, so its number stays
    the same when the rank grows.
    """
    q, (add, mul, _, _) = form.field.q, field_tables(form.field.q)
    bar = np.array(form.conjugates(range(q)), np.int16)
    number = np.zeros(np.broadcast_shapes(np.shape(grams), c.shape[:-1], d.shape[:-1]), np.uint32)
    for digit, (i, j) in enumerate(form.places(rows)):
        twin = mul[form.pair_sign(i, j), mul[bar[d[..., i]], c[..., j]]]
        change = add[mul[bar[c[..., i]], d[..., j]], twin]
        number += add[grams // q**digit % q, change].astype(np.uint32) * np.uint32(q**digit)
    return number


def build_automaton(form: Space, k: int) -> Automaton:
    q = form.field.q
    columns = np.array(list(product(range(q), repeat=k)), np.int16)
    forms = [q ** form.gram_size(r) for r in range(k + 1)]
    # A head of two columns takes three states; then come, for each rank, the two kinds of state.
    in_head, between, inside, states = iter(range(1, 4)), [], [], 4
    for r in range(k + 1):
        between.append(states)
        inside.append(states + forms[r])
        states += forms[r] * (1 + q**r)
    following = np.zeros((states, q**k), np.uint32)

    def choices(r: int) -> list[tuple[int, NDArray[np.int64]]]:
        """Return the columns that may follow a prefix of rank r, by the rank that they give."""
        pivot = [(r + 1, np.array([q ** (k - r - 1)]))] if r < k else []
        return [(r, np.arange(q**r) * q ** (k - r)), *pivot]

    def head_state(t: int, r: int, gram: Gram) -> int:
        if t == form.offset or not form.pairs:
            return between[r] + sum(int(g * q**digit) for digit, g in enumerate(gram))
        state = next(in_head)
        for rank, chosen in choices(r):
            after = (form.add_head(gram, t, column) for column in columns[chosen].tolist())
            following[state, chosen] = [head_state(t + 1, rank, each) for each in after]
        return state

    for r in range(k + 1):
        grams, within = np.arange(forms[r])[:, None], np.arange(q**r) * q ** (k - r)
        opening = following[between[r] : inside[r]]
        closing = following[inside[r] :][: forms[r] * q**r].reshape(forms[r], q**r, q**k)
        opened = columns[within][:, None]
        for rank, chosen in choices(r):
            if not form.pairs:
                opening[:, chosen] = between[rank]
                continue
            opening[:, chosen] = inside[rank] + grams * q**rank + chosen // q ** (k - rank)
            closed = _after_pair(form, grams[:, None], opened, columns[chosen], rank)
            closing[:, :, chosen] = between[rank] + closed
    start = head_state(0, 0, (0,) * form.gram_size(k))
    # States that no prefix reaches may wrap around 2^64; a reached one counts at most N.
    completions = np.zeros((form.dimension + 1, states), np.uint64)
    completions[-1, between[k]] = 1
    for t in reversed(range(form.dimension)):
        for first in range(0, states, 4096):
            part = slice(first, first + 4096)
            completions[t, part] = completions[t + 1][following[part]].sum(axis=1)
    return Automaton(start, following, completions, columns)

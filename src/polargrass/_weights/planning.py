"""The choice of method: a plain transform, or a stabiliser and the layers on which it is used."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from math import log2

import numpy as np

from polargrass._arguments import describe
from polargrass._code import PolarGrassmannCode
from polargrass._errors import TooLargeError
from polargrass._field_tables import MAX_TABLE_ORDER, field_tables
from polargrass._transform import Array
from polargrass._weights import costs, parabolic
from polargrass._weights.chain import Chain, graded_chain, refined
from polargrass._weights.symmetry import stabiliser_maps

MAX_MATRIX_ENTRIES = 1 << 29
MAX_LAYER_POINTS = 1 << 28
MAX_ORBITS = 5_000_000
MAX_STABILISER_ENTRIES = 1 << 24
DEFAULT_SECONDS = 3600
MAX_SECONDS = 10**7

_MOST_WORD_BITS = 64
_QUICK_ENOUGH = 0.02


@dataclass(frozen=True, eq=False)
class Plan:
    """Find orbits on ``layers`` of ``basis``; transform its last ``transformed`` rows.

    The group stabilises a subspace of dimension ``fixed``; 0 stands for no group and no layers.
    """

    fixed: int
    basis: Array
    layers: tuple[int, ...]
    transformed: int
    seconds: float


def _check_size(code: PolarGrassmannCode) -> None:
    """Refuse from the parameters alone, before any matrix is built."""
    n, q, length, dimension = code.n, code.q, code.length(), code.dimension()
    # Words that are equivalent under a point stabiliser, of dimension 2n² - n + 2, count once.
    exponent = dimension - (2 * n * n - n + 2)
    if exponent > _MOST_WORD_BITS / log2(q):
        cause = f"even up to symmetry it has about q^m words, where m is {describe(exponent)}"
    elif length * dimension > MAX_MATRIX_ENTRIES:
        cause = (
            f"each pass over its generator matrix takes {describe(length * dimension)} steps and "
            f"as many bytes (the limit is {MAX_MATRIX_ENTRIES})"
        )
    elif q > MAX_TABLE_ORDER:
        cause = f"the transform needs q <= {MAX_TABLE_ORDER}"
    else:
        return
    raise TooLargeError(f"the weights of this code are out of reach: {cause}")


def _plans_on(code: PolarGrassmannCode, fixed: int, chain: Chain) -> Iterator[Plan]:
    """For each place at which the orbits may stop, merge the layers before it in the best way."""
    q, length, dimension = code.q, code.length(), code.dimension()
    order = parabolic.order(code.grassmannian._form, fixed)
    cuts = list(accumulate(chain.layers[:-1], initial=0))
    orbits = {cut: costs.orbit_count(q**cut, order) for cut in cuts}
    preparation = costs.preparation(length, dimension, 2 * code.n + 3)
    for stop in cuts[1:]:
        best: dict[int, tuple[float, tuple[int, ...]]] = {0: (preparation, ())}
        for end in (cut for cut in cuts[1:] if cut <= stop):
            if orbits[end] > min(MAX_ORBITS, MAX_STABILISER_ENTRIES / (1 + stop - end) ** 2):
                continue
            ways = [
                (
                    seconds
                    + orbits[start] * costs.layer_search(q ** (end - start), stop - start)
                    + orbits[end] * costs.stabiliser(stop - start, stop - end),
                    (*layers, end - start),
                )
                for start, (seconds, layers) in best.items()
                if q ** (end - start) <= MAX_LAYER_POINTS
            ]
            if ways:
                best[end] = min(ways)
        if stop in best:
            (seconds, layers), (each, piece) = (
                best[stop],
                costs.subcode(length, q, dimension - stop),
            )
            yield Plan(fixed, chain.basis, layers, piece, seconds + orbits[stop] * each)


def _seconds(plan: Plan) -> float:
    return plan.seconds


@lru_cache(maxsize=64)
def plans(code: PolarGrassmannCode) -> tuple[Plan, ...]:
    """Return the best plan for each stabiliser and the plain transform, the cheapest first."""
    _check_size(code)
    form, length, dimension = code.grassmannian._form, code.length(), code.dimension()
    seconds, piece = costs.subcode(length, code.q, dimension)
    seconds += costs.preparation(length, dimension, 0)
    plain = Plan(0, np.eye(dimension, dtype=np.uint16), (), piece, seconds)
    chains = {
        fixed: graded_chain(parabolic.degrees(form, fixed, code.information_coordinates()))
        for fixed in range(1, code.n + 1)
    }

    def ranked() -> tuple[Plan, ...]:
        best = (min(_plans_on(code, *item), key=_seconds, default=None) for item in chains.items())
        return tuple(sorted([plain, *filter(None, best)], key=_seconds))

    if (found := ranked())[0].seconds < _QUICK_ENOUGH:
        return found
    for fixed, chain in chains.items():
        chains[fixed] = refined(chain, stabiliser_maps(code, fixed), field_tables(code.q))
    return ranked()


def choose(code: PolarGrassmannCode, max_seconds: float, avoid: int | None = None) -> Plan:
    """Return the cheapest plan; one with another ``fixed`` than ``avoid`` if that costs little."""
    best, *others = plans(code)
    if best.seconds > (limit := min(max_seconds, MAX_SECONDS)):
        raise TooLargeError(
            f"the weights of this code are out of reach: they would take about "
            f"{best.seconds:.2g} s of one core, and the limit is {limit:g} s"
            + "; `polargrass weights --max-seconds` raises it"
            * (best.seconds <= MAX_SECONDS)
        )
    if best.fixed == avoid and others and others[0].seconds < min(limit, 10 + 3 * best.seconds):
        return others[0]
    return best

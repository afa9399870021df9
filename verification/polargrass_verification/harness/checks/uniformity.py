"""Random subspaces: Sage must accept each, and in a tiny space all must come equally often."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from math import isqrt
from random import Random

from polargrass import PolarGrassmannian
from polargrass._algebra import Matrix
from polargrass._enumeration import random_subspace
from polargrass._spaces import make_space
from polargrass_verification.harness.cases import Case, Mismatch, Passed
from polargrass_verification.harness.checks.shared import sage_points, sage_space

_DRAWS_OF_EACH = 40
# A chi-square variable passes f + 2√(fx) + 2x with a chance below e^-x (Laurent and Massart).
_SURPRISE = 30


def random(case: Case) -> Passed:
    (family, n, k, q), sage, rng = case.space, sage_space(case), case.random()
    ways: dict[str, Callable[[Random], Matrix]]
    ways = {"random_element()": PolarGrassmannian(*case.space).random_element}
    if (form := make_space(family, n, q)).pairs:
        # Only huge spaces take this way of their own accord.
        ways["drawing point by point"] = lambda rng: random_subspace(form, k, rng)
    if sage.size_by_formula(k) <= 3 * case.effort.samples:
        draws = sum(_tally(case, name, draw, rng) for name, draw in ways.items())
        return Passed("sampled", draws, "uniform by a chi-square test")
    count = case.effort.samples // 6
    for name, draw in ways.items():
        for rows in (drawn := [draw(rng) for _ in range(count)]):
            if not sage.is_point(rows, k):
                raise Mismatch(f"{name} gave {rows}, which Sage does not accept")
        if sage.size_by_formula(k) >> 40 and len(set(drawn)) < count:
            raise Mismatch(f"{name} gave the same subspace twice in {count} draws")
    return Passed("sampled", count * len(ways))


def _tally(case: Case, name: str, draw: Callable[[Random], Matrix], rng: Random) -> int:
    points = sage_points(case)
    tally = Counter(draw(rng) for _ in range(_DRAWS_OF_EACH * len(points)))
    if strangers := tally.keys() - set(points):
        raise Mismatch(f"{name} gave {min(strangers)}, which is not among Sage's subspaces")
    statistic = sum((tally[rows] - _DRAWS_OF_EACH) ** 2 for rows in points) // _DRAWS_OF_EACH
    limit = len(points) + 2 * isqrt(len(points) * _SURPRISE) + 2 * _SURPRISE
    if statistic > limit or len(tally) < len(points):
        raise Mismatch(
            f"{name} is not uniform: {tally.total()} draws met {len(tally)} of Sage's "
            f"{len(points)} subspaces, with chi-square {statistic}; chance allows {limit}"
        )
    return tally.total()

"""Exact weight distributions, from orbits on the messages and a transform of each coset."""

from __future__ import annotations

from math import inf

from polargrass._arguments import Row
from polargrass._code import PolarGrassmannCode
from polargrass._errors import TooLargeError
from polargrass._weights import planning
from polargrass._weights.bounds import distance_bounds
from polargrass._weights.engine import compute

__all__ = [
    "compute",
    "distance_bounds",
    "estimated_seconds",
    "minimum_distance",
    "minimum_weight_message",
    "weight_distribution",
]


def estimated_seconds(code: PolarGrassmannCode) -> float:
    """Return the time that one core should need, or infinity past the limits on size."""
    try:
        return planning.plans(code)[0].seconds
    except TooLargeError:
        return inf


def weight_distribution(code: PolarGrassmannCode) -> dict[int, int]:
    return compute(code).weights


def minimum_distance(code: PolarGrassmannCode) -> int:
    return compute(code).minimum_distance


def minimum_weight_message(code: PolarGrassmannCode) -> Row:
    return compute(code).witness

"""Ranking by prefix counts (Cover, 1973). docs/algorithms.md gives the arguments."""

from __future__ import annotations

from typing import TYPE_CHECKING

from polargrass._enumeration.counting import PrefixCounter, State
from polargrass._enumeration.limits import MAX_CARDINALITY
from polargrass._enumeration.plain import plain_rank, plain_unrank
from polargrass._enumeration.sampling import random_subspace
from polargrass._enumeration.subspaces import Subspaces

if TYPE_CHECKING:
    from polargrass._enumeration.batch import Batch


def open_batch(subspaces: Subspaces) -> Batch:
    """Load NumPy and Numba, and return the methods for arrays."""
    from polargrass._enumeration.batch import Batch

    return Batch(subspaces)

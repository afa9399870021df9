"""What the engine is told of a code and of its symmetries."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from polargrass._arrays import Array


class Columns(NamedTuple):
    """Row i is the column of ``repeats[i]`` positions, or of one if that array is empty."""

    rows: Array
    repeats: Array


class Source(Protocol):
    """A recipe for a generator matrix. Jobs carry it, so it is small, hashable and picklable.

    Its ``repr`` is part of the names of stored jobs, and so must determine the columns.
    """

    @property
    def q(self) -> int: ...

    def __hash__(self) -> int: ...

    def length(self) -> int: ...

    def dimension(self) -> int: ...

    def columns(self) -> Array | Columns:
        """Return the columns as rows, each zero or beginning with 1; equal ones may be merged."""


class Group(NamedTuple):
    """Maps of the messages that keep all weights, and lower the degree of no coordinate.

    The engine checks both claims. The ``order`` only steers the plan.
    """

    generators: Callable[[], Array]
    order: int
    degrees: Sequence[int]

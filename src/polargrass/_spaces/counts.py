"""How many subspaces a vector space or a polar space has."""

from __future__ import annotations

from functools import lru_cache
from math import prod
from typing import NamedTuple


class Kind(NamedTuple):
    """The isometry type of a form, as far as the numbers of its singular subspaces go.

    Modulo a radical of singular vectors it has Witt index ``witt_index``, and a singular subspace
    one short of maximal lies in ``excess`` + 1 maximal ones. The excess is often written q^e.
    """

    radical: int
    witt_index: int
    excess: int


def projective_points(dimension: int, q: int) -> int:
    """Return [dimension] = 1 + q + ... + q^(dimension-1)."""
    return int((q**dimension - 1) // (q - 1))


def gaussian_binomial(n: int, k: int, q: int) -> int:
    """Return the number of k-subspaces of GF(q)^n.

    >>> gaussian_binomial(4, 2, 2)
    35
    """
    if not 0 <= k <= n:
        return 0
    number = 1
    for i in range(min(k, n - k)):
        number = number * (q ** (n - i) - 1) // (q ** (i + 1) - 1)
    return number


def polar_subspaces(witt_index: int, excess: int, k: int, q: int) -> int:
    """Return the number of singular k-subspaces of a non-degenerate polar space."""
    if not 0 <= k <= witt_index:
        return 0
    extensions: int = prod(q ** (witt_index - 1 - i) * excess + 1 for i in range(k))
    return gaussian_binomial(witt_index, k, q) * extensions


@lru_cache(maxsize=4096)
def singular_subspaces(kind: Kind, q: int) -> tuple[int, ...]:
    """Return s_0, s_1, ...: how many j-subspaces a form of this kind vanishes on."""
    radical, witt_index, excess = kind
    numbers = [0] * (radical + witt_index + 1)
    in_radical = [1]
    for inner in range(radical):
        in_radical.append(in_radical[-1] * (q ** (radical - inner) - 1) // (q ** (inner + 1) - 1))
    for outer in range(witt_index + 1):
        images = polar_subspaces(witt_index, excess, outer, q)
        for inner, meets in enumerate(in_radical):
            numbers[inner + outer] += images * meets * q ** (outer * (radical - inner))
    return tuple(numbers)

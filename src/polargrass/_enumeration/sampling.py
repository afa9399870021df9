"""A uniformly random singular subspace, without its rank.

A random point is followed by a random subspace of its residue. If the point uses the coordinate e
of a pair (e, f), the space without that pair is a copy of the residue: a multiple of f makes each
of its vectors orthogonal to the point, and changes no value of the form.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from polargrass._algebra import Matrix, echelon
from polargrass._spaces import Space

if TYPE_CHECKING:
    from random import Random


def _random_point(form: Space, pairs: list[int], rng: Random) -> tuple[list[int], int, int]:
    """Return a point on the head and these pairs, with e and f such that its entry e is 1."""
    field, q, point = form.field, form.q, [0] * form.dimension
    # For each point with only second coordinates, this many have a first one.
    side = int(rng.randrange(q ** (form.offset + len(pairs) - 1) * form.tail_excess + 1) == 0)
    while not any(point):
        for first in pairs:
            point[first + side] = rng.randrange(q)
    e = next(i for i, entry in enumerate(point) if entry)
    point = field.scale(field.inv(point[e]), point)
    if side:
        return point, e, e - 1
    for i in (*range(form.offset), *(first + 1 for first in pairs)):
        point[i] = rng.randrange(q)
    point[e + 1] = field.sub(point[e + 1], form.half(form.quadratic(point)))
    return point, e, e + 1


def random_subspace(form: Space, k: int, rng: Random) -> Matrix:
    """Return the echelon matrix, for a space with at least k hyperbolic pairs."""
    field, pairs = form.field, list(range(form.offset, form.dimension, 2))
    chosen: list[tuple[list[int], int, int]] = []
    for _ in range(k):
        point, e, f = _random_point(form, pairs, rng)
        pairs.remove(min(e, f))
        for earlier, partner, sign in reversed(chosen):
            point[partner] = field.neg(field.mul(sign, form.bilinear(earlier, point)))
        chosen.append((point, f, 1 if e < f else form.pair_sign()))
    return tuple(map(tuple, echelon(field, [point for point, _, _ in chosen])[0]))

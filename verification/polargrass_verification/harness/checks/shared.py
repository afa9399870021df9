"""Sage's side of a case, kept while consecutive cases need it, and ways of choosing inputs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import product
from random import Random

from polargrass._algebra import Matrix, Row
from polargrass_sage.oracle import SageCode, SageSpace
from polargrass_verification.harness.cases import Case, Evidence, Mismatch, expect, within

_sage_code = lru_cache(maxsize=1)(SageCode)


def sage_code(case: Case) -> SageCode:
    within(case.space.n, case.effort.largest_n, "n, for Sage's dense matrices")
    return _sage_code(*case.space)


def sage_space(case: Case) -> SageSpace:
    return sage_code(case).space


def sage_points(case: Case) -> list[Matrix]:
    """Return all of Sage's subspaces in order, unless they are too many."""
    space, k = sage_space(case), case.space.k
    size = space.size_by_formula(k)
    within(size, case.effort.listed_points, "subspaces to list")
    points = space.points(k)
    expect("the number of Sage's subspaces", len(points), size, "the classical formula")
    return points


def expect_items(
    what: str, found: Iterable[object], expected: Iterable[object], source: str = "Sage"
) -> None:
    """Compare two sequences, and name the first place at which they differ."""
    ours, theirs = list(found), list(expected)
    for place, (one, other) in enumerate(zip(ours, theirs, strict=False)):
        if one != other:
            raise Mismatch(f"item {place} of {what} is {one}, but {source} gives {other}")
    expect(f"the length of {what}", len(ours), len(theirs), source)


def random_row(rng: Random, q: int, length: int) -> Row:
    return tuple(rng.randrange(q) for _ in range(length))


def all_or_sample(case: Case, length: int, most: int) -> tuple[Evidence, list[Row]]:
    """Return all rows of this length over GF(q) if they are few, else a sample; in order."""
    q, rng = case.space.q, case.random()
    if q**length <= most:
        return "exhaustive", list(product(range(q), repeat=length))
    rows = {(0,) * length, (1,) * length, (q - 1,) * length}
    for _ in range(4 * case.effort.samples):
        dense = random_row(rng, q, length)
        kept = rng.sample(range(length), min(length, 4))
        rows |= {dense, tuple(x if i in kept else 0 for i, x in enumerate(dense))}
    return "sampled", sorted(rows)


def sample_ranks(rng: Random, size: int, count: int) -> list[int]:
    """Return both ends, uniform ranks, and small ranks, whose pivots lie far to the right."""
    ranks = {0, 1 % size, max(size - 2, 0), size - 1}
    for _ in range(-(-count // 2)):
        ranks |= {rng.randrange(size), rng.randrange(size) >> rng.randrange(size.bit_length())}
    return sorted(ranks)


def other_basis(space: SageSpace, rows: Matrix, rng: Random) -> Matrix:
    """Return a random basis of the same subspace."""
    return space.rows(space.random_invertible(len(rows), rng) * space.matrix(rows))


def echelon_columns(rank: int, k: int, q: int) -> Iterator[tuple[Row, int]]:
    """Yield each column that keeps a prefix of this rank in echelon form, and the new rank."""
    for top in product(range(q), repeat=rank):
        yield top + (0,) * (k - rank), rank
    if rank < k:
        yield tuple(int(i == rank) for i in range(k)), rank + 1


def extensions(prefix: Matrix, q: int) -> Iterator[Matrix]:
    """Yield the echelon prefixes that have one column more."""
    for column, _ in echelon_columns(sum(map(any, prefix)), len(prefix), q):
        yield tuple((*row, x) for row, x in zip(prefix, column, strict=True))

"""Ranking and sampling where the q^k columns cannot be listed."""

from collections import Counter
from itertools import pairwise, product
from random import Random

import pytest

from polargrass import PolarGrassmannian, TooLargeError
from polargrass._enumeration import Subspaces, plain_unrank
from polargrass._enumeration.limits import walk_refusal
from polargrass._enumeration.sampling import random_subspace
from polargrass._spaces import FAMILIES, PAPER_FAMILIES, has_field, make_space
from polargrass_sage.oracle import SageSpace, column_order

MERSENNE = 2**61 - 1
POLAR = [family for family in FAMILIES if family != "linear"]


def spread_ranks(size, count):
    """Ranks of every length, as the short ones have late pivots and large radicals."""
    rng = Random(0)
    return [
        rng.randrange(min(size, 2 ** (1 + i * size.bit_length() // count))) for i in range(count)
    ]


@pytest.mark.parametrize(
    ("family", "k", "q"),
    [
        (family, k, q)
        for family in FAMILIES
        for k, q in ((5, 2), (4, 3), (3, 4), (3, 5), (2, 9))
        if has_field(family, q)
    ],
)
def test_every_column_is_that_of_the_plain_walk(family, k, q):
    for n in (k, k + 2):
        subspaces = Subspaces(family, n, k, q)
        for rank in [*spread_ranks(subspaces.size, 8), subspaces.size - 1]:
            rows = tuple(zip(*plain_unrank(subspaces.counter, rank), strict=True))
            assert (subspaces.unrank(rank), subspaces.rank(rows)) == (rows, rank)


@pytest.mark.parametrize(
    ("family", "n", "k", "q"),
    [
        ("symplectic", 20, 20, 2),
        ("symplectic", 10, 5, MERSENNE),
        ("symplectic", 4, 4, 3**10),
        ("linear", 80, 40, 2),
        ("linear", 10, 5, MERSENNE),
        ("orthogonal", 3, 3, 101),
        ("orthogonal", 12, 11, 2),
        ("hyperbolic", 8, 8, 3),
        ("elliptic", 7, 6, 8),
        ("hermitian-even", 7, 7, 9),
        ("hermitian-odd", 11, 11, 4),
    ],
)
def test_sages_subspaces_have_ranks_and_their_neighbours_are_in_order(family, n, k, q):
    space, sage = PolarGrassmannian(family, n, k, q), SageSpace(family, n, q)
    size = sage.size_by_formula(k)
    theirs = [sage.random_point(k, Random(moves), moves) for moves in (0, 2, 2 * k)]
    ranks = list(map(space.rank, theirs))
    assert list(map(space.unrank, ranks)) == theirs
    for rank in ranks + spread_ranks(size, 3):
        run = range(max(rank - 1, 0), min(rank + 2, size))
        found = list(map(space.unrank, run))
        assert all(sage.is_point(rows, k) for rows in found)
        assert all(column_order(low) < column_order(high) for low, high in pairwise(found))
        assert space.rank(found[-1]) == run[-1]
    assert list(space.iterate(run.start, run.stop)) == found


@pytest.mark.parametrize("family", FAMILIES)
def test_iteration_climbs_back_from_every_start(family):
    n, k, q = {"linear": (5, 3, 2)}.get(family, (2, 2, 2 if has_field(family, 2) else 4))
    space, expected = PolarGrassmannian(family, n, k, q), SageSpace(family, n, q).points(k)
    for start in range(0, len(expected), 1 + len(expected) // 30):
        assert list(space.iterate(start)) == expected[start:]


@pytest.mark.parametrize(
    ("family", "n", "k", "q"),
    [
        ("symplectic", 3, 3, 2),
        ("symplectic", 2, 2, 3),
        ("orthogonal", 3, 3, 2),
        ("orthogonal", 2, 1, 3),
        ("hyperbolic", 3, 3, 3),
        ("hyperbolic", 3, 2, 2),
        ("elliptic", 2, 2, 2),
        ("elliptic", 2, 1, 3),
        ("hermitian-even", 2, 2, 9),
        ("hermitian-odd", 2, 2, 4),
    ],
)
def test_subspaces_built_point_by_point_are_uniform(family, n, k, q):
    form, expected, rng = make_space(family, n, q), SageSpace(family, n, q).points(k), Random(1)
    tally = Counter(random_subspace(form, k, rng) for _ in range(20 * len(expected)))
    assert set(tally) == set(expected)
    # The chi-squared statistic has this mean, and twice as much variance.
    mean = len(expected) - 1
    assert sum((seen - 20) ** 2 / 20 for seen in tally.values()) < mean + 4 * (2 * mean) ** 0.5


@pytest.mark.parametrize("family", FAMILIES)
@pytest.mark.parametrize(("n", "k", "q"), [(40, 36, 4), (4, 3, 101**4)])
def test_every_space_has_random_elements(family, n, k, q):
    space = PolarGrassmannian(family, n, k, q)
    rows = space.random_element(Random(0))
    assert SageSpace(family, n, q).is_point(rows, k)
    assert rows == space.random_element(Random(0)) != space.random_element(Random(1))


@pytest.mark.parametrize(
    ("arguments", "by_rank"),
    [
        (("symplectic", 20, 20, 2), True),
        (("symplectic", 21, 21, 2), False),
        (("symplectic", 3, 2, MERSENNE), True),
        (("orthogonal", 3, 3, 101), True),
        (("orthogonal", 3, 3, 103), False),
        (("orthogonal", 3, 1, MERSENNE), True),
        (("linear", 60, 30, 3), True),
    ],
)
def test_a_seed_stands_for_a_random_rank_up_to_a_fixed_size(arguments, by_rank):
    space = PolarGrassmannian(*arguments)
    ranked = space.unrank(Random(3).randrange(space.cardinality()))
    assert (space.random_element(Random(3)) == ranked) == by_rank


@pytest.mark.parametrize("family", POLAR)
def test_a_refusal_names_its_cause(family):
    with pytest.raises(TooLargeError, match=r"growing as n .*k\^3 .* random elements are still"):
        PolarGrassmannian(family, 200, 200, 4).unrank(0)


def test_long_counts_are_refused_too():
    with pytest.raises(TooLargeError, match="b = 400000 bits"):
        PolarGrassmannian("symplectic", 10_000, 20, 2).unrank(0)


@pytest.mark.parametrize("family", PAPER_FAMILIES)
def test_whatever_the_listing_of_columns_allowed_is_still_ranked(family):
    """The first release took q^k <= 2^20 and n k^2 q^k <= 3e7."""
    for q, k in product((2, 3, 4, 5, 7, 8, 9, 11, 17, 32, 101), range(3, 21)):
        n = min(30_000_000 // (k * k * q**k), 10_000)
        if n >= k and q**k <= 2**20:
            assert walk_refusal(make_space(family, n, q), k) is None

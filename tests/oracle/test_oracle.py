"""The oracle against integer arithmetic modulo a prime, and against itself."""

from itertools import combinations, product
from random import Random

import pytest

from polargrass_sage.oracle import SageCode, SageField, SageSpace

FAMILIES = ("orthogonal", "symplectic")


@pytest.mark.parametrize("q", [2, 3, 4, 8, 9, 27])
def test_elements_are_numbered_by_their_digits(q):
    sage = SageField(q)
    p, generator = int(sage.field.characteristic()), sage.field.gen()
    for number in range(q):
        expected = sum(number // p**i % p * generator**i for i in range(sage.field.degree()))
        assert sage.element(number) == expected
        assert sage.integer(expected) == number


@pytest.mark.parametrize("p", [2, 3])
def test_the_forms_are_the_stated_ones(p):
    quadric, alternating = SageSpace("orthogonal", 2, p), SageSpace("symplectic", 2, p)
    for x in product(range(p), repeat=5):
        assert quadric.quadratic(x) == (x[0] ** 2 + x[1] * x[2] + x[3] * x[4]) % p
        assert quadric.is_point([x], 1) == (
            quadric.quadratic(x) == 0 and next(filter(None, x), 0) == 1
        )
        assert alternating.bilinear(x[:4], (1, 1, 0, 1)) == (x[0] - x[1] + x[2]) % p


@pytest.mark.parametrize("family", FAMILIES)
def test_both_listings_and_the_formula_agree(family):
    space = SageSpace(family, 2, 2)
    for k in (1, 2):
        assert sorted(space.filtered(k)) == sorted(space.extended(k))
        assert len(space.points(k)) == space.size_by_formula(k) == 15


@pytest.mark.parametrize("family", FAMILIES)
def test_random_points_reach_every_line(family):
    space, rng = SageSpace(family, 2, 2), Random(0)
    assert {space.random_point(2, rng, 8) for _ in range(200)} == set(space.points(2))


def test_minors_are_in_lexicographic_order_with_their_signs():
    code = SageCode("symplectic", 2, 2, 3)
    points = code.space.points(2)
    for place, (i, j) in enumerate(combinations(range(4), 2)):
        expected = [(a[i] * b[j] - a[j] * b[i]) % 3 for a, b in points]
        assert list(map(int, code.plucker_matrix.column(place))) == expected
        assert list(code.space.evaluate({(i, j): 2}, points)) == [2 * x % 3 for x in expected]


def test_the_points_of_the_binary_symplectic_space_give_the_simplex_code():
    code = SageCode("symplectic", 2, 1, 2)
    assert code.weight_distribution() == {0: 1, 8: 15}
    assert code.is_projective()

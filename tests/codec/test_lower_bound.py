from itertools import product

import numpy as np
import pytest

from polargrass import PolarGrassmannCode
from polargrass._arrays import field_tables
from polargrass._codec.search import average_weight
from polargrass._spaces import make_space

FAMILIES = ["orthogonal", "symplectic"]
ORDERS = [2, 3, 4, 5, 7, 8, 9, 11, 16, 101]


def distance_by_listing(code):
    add, mul, _, _ = field_tables(code.q)
    words = np.zeros((1, code.length()), np.int16)
    for row in code.generator_matrix():
        words = np.concatenate([add[words, multiple] for multiple in mul[:, row]])
    return np.count_nonzero(words[1:], axis=1).min()


def check(family, n, k, q, distance):
    code, space = PolarGrassmannCode(family, n, k, q), make_space(family, n, q)
    bound = space.lower_bound(k)
    assert 1 <= bound <= distance <= average_weight(code.length(), code.dimension(), q)
    assert bound == distance or not space.is_sharp(k)


@pytest.mark.parametrize(
    "parameters",
    [
        *product(FAMILIES, [1, 2], [1], [2, 3, 4, 5]),
        *product(FAMILIES, [3], [1], [2, 3]),
        *product(FAMILIES, [2], [2], [2, 3]),
        *product(["symplectic"], [2], [2], [4, 5]),
        *product(["symplectic", "hyperbolic"], [3], [2, 3], [2]),
        *product(["hyperbolic", "elliptic", "linear"], [1, 2, 3], [1], [2, 3]),
        *product(["hermitian-even", "hermitian-odd"], [1, 2], [1], [4, 9]),
        *product(["hyperbolic"], [2], [2], [2, 3, 4, 5]),
        *product(["linear"], [4, 5], [2, 3, 4], [2]),
        ("elliptic", 2, 2, 2),
        ("hermitian-even", 2, 2, 4),
    ],
    ids=str,
)
def test_against_a_list_of_all_codewords(parameters):
    check(*parameters, distance_by_listing(PolarGrassmannCode(*parameters)))


@pytest.mark.parametrize("q", ORDERS)
def test_against_the_published_distances(q):
    # Theorems 1.3 and 1.4 of Cardinali and Giuzzi.
    for n in range(2, 12):
        check("symplectic", n, 2, q, q ** (4 * n - 5) - q ** (2 * n - 3))
        check("orthogonal", n, 2, q, q ** (4 * n - 5) - q ** (3 * n - 4))
    check("symplectic", 3, 3, q, q**6 - q**4)
    check("orthogonal", 3, 3, q, q**2 * (q - 1) * (q**3 - 1) if q % 2 else q**5 * (q - 1))


@pytest.mark.parametrize(
    "parameters",
    [("symplectic", 4, 3, 2), ("symplectic", 4, 4, 2), ("orthogonal", 3, 3, 2)],
    ids=str,
)
def test_against_computed_distances(parameters):
    check(*parameters, PolarGrassmannCode(*parameters).minimum_distance())


@pytest.mark.parametrize(
    ("parameters", "bound"),
    [
        (("hermitian-even", 2, 2, 9), 72),
        (("hermitian-even", 3, 2, 4), 4032),
        (("hermitian-odd", 2, 2, 4), 161),
        (("hyperbolic", 3, 3, 3), 8),
        (("elliptic", 2, 2, 3), 132),
    ],
    ids=str,
)
def test_the_other_families_against_computed_distances(parameters, bound):
    family, n, k, q = parameters
    assert make_space(family, n, q).lower_bound(k) == bound
    check(*parameters, PolarGrassmannCode(*parameters).minimum_distance())

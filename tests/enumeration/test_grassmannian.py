import pickle
import sys
from collections import Counter
from itertools import islice
from random import Random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from polargrass import PolarGrassmannian, TooLargeError
from polargrass._spaces import FAMILIES, has_field
from polargrass_sage.oracle import SageSpace, column_order

# isort: split
from sage.rings.integer import Integer

LINES = PolarGrassmannian("orthogonal", 2, 2, 3)


@st.composite
def spaces(draw):
    k = draw(st.integers(1, 4))
    family = draw(st.sampled_from(list(FAMILIES)))
    q = draw(
        st.sampled_from([q for q in (2, 3, 4, 5, 7, 8, 9, 11, 16, 27) if has_field(family, q)])
    )
    return PolarGrassmannian(family, draw(st.integers(k + (family == "linear"), 6)), k, q)


@given(spaces(), st.data())
def test_neighbours_increase_and_keep_their_ranks(space, data):
    rank = data.draw(st.integers(0, space.cardinality() - 2))
    low, high = space.unrank(rank), space.unrank(rank + 1)
    assert SageSpace(space.family, space.n, space.q).is_point(low, space.k)
    assert column_order(low) < column_order(high)
    assert (space.rank(low), space.rank(high[::-1])) == (rank, rank + 1)
    assert list(space.iterate(rank, rank + 2)) == [low, high]


@pytest.mark.parametrize("family", FAMILIES)
def test_a_large_n_needs_no_deep_stack(family):
    space = PolarGrassmannian(family, 2 * sys.getrecursionlimit() // 3, 2, 4)
    for rank in (0, 10**50, space.cardinality() // 7, space.cardinality() - 1):
        assert space.rank(space.unrank(rank)) == rank
        run = range(rank, min(rank + 3, space.cardinality()))
        assert list(space.iterate(run.start, run.stop)) == list(map(space.unrank, run))


@pytest.mark.parametrize("q", [2, 3, 4, 5])
def test_the_tables_for_lines_take_over_without_changing_anything(q):
    space, expected = (
        PolarGrassmannian("orthogonal", 2, 2, q),
        SageSpace("orthogonal", 2, q).points(2),
    )
    assert space._subspaces.walk._lines is None
    for _ in range(4):
        assert [space.unrank(rank) for rank in range(len(expected))] == expected
        assert list(map(space.rank, expected)) == list(range(len(expected)))
    assert space._subspaces.walk._lines is not None


def test_iteration_is_lazy_and_takes_any_bounds():
    huge = PolarGrassmannian("symplectic", 50, 2, 2**61 - 1)
    assert list(islice(huge.iterate(10**100), 3)) == [huge.unrank(10**100 + i) for i in range(3)]
    assert list(LINES.iterate(40)) == list(LINES.iterate(9, 3)) == []
    for bounds in ((-1,), (41,), (0, 41)):
        with pytest.raises(IndexError, match=r"outside 0\.\.40"):
            LINES.iterate(*bounds)


def test_sampling_is_uniform_and_seeded():
    rng = Random(1)
    tally = Counter(LINES.random_element(rng) for _ in range(4000))
    assert set(tally) == set(SageSpace("orthogonal", 2, 3).points(2))
    # The chi-squared statistic has mean 39 and deviation 9.
    assert sum((seen - 100) ** 2 / 100 for seen in tally.values()) < 75
    assert LINES.random_element(Random(5)) == LINES.random_element(Random(5))
    assert LINES.random_element() in LINES
    with pytest.raises(TypeError, match="rng must be"):
        LINES.random_element(5)


@pytest.mark.parametrize("kind", [np.int8, np.uint64, Integer])
def test_foreign_integers_do_not_overflow(kind):
    space = PolarGrassmannian("orthogonal", kind(30), kind(2), kind(101))
    assert space.cardinality() == SageSpace("orthogonal", 30, 101).size_by_formula(2)
    assert space.unrank(kind(100)) == space.unrank(100)
    rank = space.cardinality() // 3
    again = space.rank([[kind(entry) for entry in row] for row in space.unrank(rank)])
    assert (again, type(again)) == (rank, int)


def test_a_space_is_a_value():
    LINES.unrank(0)
    assert pickle.loads(pickle.dumps(LINES)) == LINES != PolarGrassmannian("symplectic", 2, 2, 3)
    assert len({LINES, PolarGrassmannian("orthogonal", 2, 2, 3)}) == 1
    assert repr(LINES) == "PolarGrassmannian('orthogonal', n=2, k=2, q=3)"


@pytest.mark.parametrize(
    ("arguments", "error", "cause"),
    [
        (("unitary", 2, 2, 3), ValueError, "family must be"),
        ((None, 2, 2, 3), ValueError, "family must be"),
        (("orthogonal", 0, 1, 3), ValueError, "n must be at least 1"),
        (("orthogonal", 2, 3, 3), ValueError, "k must be between 1 and n=2"),
        (("orthogonal", 2, 0, 3), ValueError, "k must be between 1 and n=2"),
        (("orthogonal", 2, 2, 6), ValueError, "not a prime power"),
        (("orthogonal", 2.0, 2, 3), TypeError, "n must be an integer"),
        (("orthogonal", 10**30, 2, 3), TooLargeError, "the limit is 10000"),
        (("symplectic", 5000, 5000, 3), TooLargeError, "too large"),
    ],
)
def test_bad_parameters_are_refused(arguments, error, cause):
    with pytest.raises(error, match=cause):
        PolarGrassmannian(*arguments)


@pytest.mark.parametrize(
    "arguments",
    [("orthogonal", 3, 2, 2**61 - 1), ("symplectic", 200, 200, 3), ("orthogonal", 9000, 2, 4099)],
)
def test_a_space_too_large_to_rank_can_still_be_counted(arguments):
    space = PolarGrassmannian(*arguments)
    for work in (lambda: space.unrank(0), lambda: iter(space)):
        with pytest.raises(TooLargeError, match="too large to rank"):
            work()
    assert space.count([[0]] * space.k) < space.count([[]] * space.k) == space.cardinality()


@pytest.mark.parametrize("rank", [-1, 40, 10**5000], ids=["negative", "N", "huge"])
def test_a_rank_out_of_range_is_refused(rank):
    with pytest.raises(IndexError, match=r"must be in 0\.\.39"):
        LINES.unrank(rank)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([[0, 1, 0, 0, 0], [0, 2, 0, 0, 0]], "linearly dependent"),
        ([[0, 0, 0, 0, 0], [0, 0, 0, 0, 0]], "dimension 0, not k=2"),
        ([[1, 0, 0, 0, 0], [0, 1, 0, 0, 0]], "the quadratic form is 1 on row 0"),
        ([[0, 1, 0, 0, 0], [0, 0, 1, 0, 0]], "rows 0 and 1 are not orthogonal"),
        ([[0, 1, 0, 0, 0], [0, 0, 0, 3, 0]], "outside the field"),
        ([[0, 1, 0, 0], [0, 0, 0, 1]], "must have 5 entries, not 4"),
        ([[0, 1, 0, 0, 0]], "must have k=2 rows"),
    ],
)
def test_bad_rows_are_refused(rows, cause):
    assert rows not in LINES
    with pytest.raises(ValueError, match=cause):
        LINES.rank(rows)


def test_things_that_are_no_matrices_are_not_members():
    assert not any(thing in LINES for thing in (None, 17, "ab", [[0.0] * 5] * 2))


def test_prefixes_out_of_echelon_form_count_nothing():
    assert LINES.count([[2], [0]]) == LINES.count([[0], [1]]) == LINES.count([[1, 1], [0, 1]]) == 0
    with pytest.raises(ValueError, match="6 columns"):
        LINES.count([[0] * 6] * 2)

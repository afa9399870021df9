from fractions import Fraction
from itertools import count

import numpy as np
import pytest

from polargrass._algebra import field_matrix, field_vector, integer
from polargrass_sage import _runtime  # noqa: F401

# isort: split
from sage.rings.integer import Integer


@pytest.mark.parametrize("kind", [int, np.int8, np.uint64, Integer])
def test_integers_leave_as_int(kind):
    assert type(integer(kind(7), "n")) is int
    rows = field_matrix(((kind(1), kind(2)),), 3, "the matrix", 1, 2)
    assert rows == ((1, 2),)
    assert {type(entry) for entry in rows[0]} == {int}


@pytest.mark.parametrize("value", [2.0, "2", None, Fraction(2), np.float64(2), [2]])
def test_other_things_are_not_rounded_or_parsed(value):
    with pytest.raises(TypeError, match="n must be an integer"):
        integer(value, "n")
    if not isinstance(value, float):
        with pytest.raises(TypeError, match="entry 1 of row 0 of the matrix must be an integer"):
            field_matrix(((0, value),), 3, "the matrix", 1, 2)


@pytest.mark.parametrize("values", ["012", b"012", {0, 1, 2}, {0: 0, 1: 1, 2: 2}, 5, None])
def test_a_vector_must_be_an_ordered_collection(values):
    with pytest.raises(TypeError, match="the message must be a sequence"):
        field_vector(values, 3, "the message", 3)


@pytest.mark.parametrize(
    ("values", "cause"),
    [
        ([0, 1], "must have 3 entries, not 2"),
        (range(10**12), "must have 3 entries, not 1000000000000"),
        (count(), "must have 3 entries, not more"),
        ([0, 3, 0], "entry 1 of the message is 3, which is outside the field"),
        ([0, 0, -3], "entry 2 of the message is -3"),
        ([0, 0.5, 0], "entry 1 of the message is 0.5, which is not a whole number"),
        ([0, np.nan, 0], "not a whole number"),
        ([0, np.float32(2**24), 0], "may have been rounded"),
        ([10**5000, 0, 0], "entry 0 of the message is about 2"),
    ],
    ids=["short", "long", "endless", "too large", "negative", "half", "nan", "rounded", "huge"],
)
def test_a_bad_vector_is_refused_with_its_cause(values, cause):
    with pytest.raises(ValueError, match=cause):
        field_vector(values, 3, "the message", 3)


def test_a_matrix_needs_its_height_and_even_rows():
    with pytest.raises(ValueError, match="must have k=2 rows, not 1"):
        field_matrix([[0, 1]], 3, "the prefix", 2)
    with pytest.raises(ValueError, match="row 1 of the prefix must have 2 entries, not 1"):
        field_matrix([[0, 1], [0]], 3, "the prefix", 2)

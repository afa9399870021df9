"""Exact arithmetic in pure Python: integers, finite fields, and rows over them."""

from polargrass._algebra.arguments import (
    Matrix,
    Row,
    describe,
    field_element,
    field_matrix,
    field_vector,
    flattened,
    integer,
    whole_number,
)
from polargrass._algebra.field import Field, finite_field
from polargrass._algebra.linalg import (
    combination,
    determinant,
    echelon,
    identity,
    is_reduced,
    kernel,
    minor,
)
from polargrass._algebra.primes import prime_power

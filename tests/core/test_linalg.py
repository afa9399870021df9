from hypothesis import given
from hypothesis import strategies as st

from polargrass._algebra import determinant, echelon, finite_field, is_reduced, kernel
from polargrass_sage.oracle import SageField


@st.composite
def matrices(draw, square=False):
    q, height = draw(st.sampled_from([2, 3, 4, 9, 101])), draw(st.integers(1, 4))
    width = height if square else draw(st.integers(1, 5))
    row = st.tuples(*[st.integers(0, 1) | st.integers(0, q - 1)] * width)
    return finite_field(q), SageField(q), draw(st.tuples(*[row] * height))


@given(matrices())
def test_echelon_form_and_kernel_agree_with_sage(drawn):
    field, sage, rows = drawn
    theirs = sage.matrix(rows)
    reduced, pivots = echelon(field, rows)
    assert tuple(map(tuple, reduced)) == sage.rows(theirs.rref())[: theirs.rank()]
    assert tuple(pivots) == theirs.pivots()
    assert is_reduced(rows) == (theirs == theirs.rref() and theirs.rank() == len(rows))
    basis = kernel(field, rows, len(rows[0]))
    assert len(basis) == theirs.right_nullity()
    assert not basis or sage.matrix(basis).row_space() == theirs.right_kernel()


@given(matrices(square=True))
def test_determinants_agree_with_sage(drawn):
    field, sage, rows = drawn
    assert determinant(field, rows) == sage.integer(sage.matrix(rows).determinant())

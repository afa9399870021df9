import numpy as np
import pytest

from polargrass import PolarGrassmannCode, TooLargeError
from polargrass._embedding import blocks
from polargrass_sage.oracle import SageCode, SageSpace
from polargrass_verification.paper.parameters import general_dimension


@pytest.mark.parametrize("q", [2, 3])
@pytest.mark.parametrize("family", ["orthogonal", "symplectic"])
def test_the_coordinates_are_as_many_as_the_formula_says(family, q):
    for n in range(1, 7):
        for k in range(1, n + 1):
            code = PolarGrassmannCode(family, n, k, q)
            expected = general_dimension(family, n, k, q)
            assert len(code.information_coordinates()) == code.dimension() == expected


@pytest.mark.parametrize("arguments", [("orthogonal", 2, 2, 5), ("symplectic", 3, 3, 2)])
def test_blocks_join_up(arguments, monkeypatch):
    monkeypatch.setattr(blocks, "_ENTRIES_PER_BLOCK", 300)
    code, sage = PolarGrassmannCode(*arguments), SageCode(*arguments)
    message = np.random.default_rng(0).integers(code.q, size=code.dimension()).tolist()
    parts = list(code.encode_blocks(message))
    assert len(parts) > 3
    assert tuple(np.concatenate(parts)) == sage.encode(message)
    assert np.array_equal(code.generator_matrix(), sage.space.rows(sage.generator_matrix))


@pytest.mark.parametrize(("k", "q"), [(2, 1021), (3, 1021), (4, 1021), (4, 31), (5, 7), (3, 1024)])
def test_minors_of_large_entries_do_not_overflow(k, q):
    coordinates = PolarGrassmannCode("symplectic", k, k, q).information_coordinates()[:12]
    points = np.random.default_rng(0).choice([0, 1, q - 2, q - 1, q - 1], size=(20, k, 2 * k))
    space, rows = SageSpace("symplectic", k, q), points.tolist()
    expected = [list(space.evaluate({columns: 1}, rows)) for columns in coordinates]
    assert blocks.minors(points, coordinates, q).T.tolist() == expected


def test_what_would_not_fit_in_memory_is_refused():
    code = PolarGrassmannCode("orthogonal", 10, 2, 3)
    with pytest.raises(TooLargeError, match="generator matrix is too large"):
        code.generator_matrix()
    with pytest.raises(TooLargeError, match="use encode_blocks or symbol"):
        code.encode([0] * code.dimension())
    with pytest.raises(TooLargeError, match="Plücker coordinates"):
        PolarGrassmannCode("orthogonal", 100, 10, 2).information_coordinates()


def test_bad_messages_and_positions_are_refused():
    code = PolarGrassmannCode("symplectic", 2, 2, 3)
    with pytest.raises(ValueError, match="must have 5 entries"):
        code.encode([0] * 6)
    with pytest.raises(ValueError, match="outside the field"):
        code.encode_blocks([3] * 5)
    with pytest.raises(IndexError, match="position 40 is out of range"):
        code.symbol([0] * 5, 40)

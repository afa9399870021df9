import random
from functools import partial
from itertools import product

import numpy as np
import pytest

from polargrass import DecodingError, PolarGrassmannCode

FAMILIES = pytest.mark.parametrize("family", ["orthogonal", "symplectic"])


def random_message(code, seed=0):
    rng = random.Random(seed)
    return tuple(rng.randrange(code.q) for _ in range(code.dimension()))


@FAMILIES
@pytest.mark.parametrize(
    ("n", "k", "q"),
    [
        (1, 1, 2),
        (1, 1, 1031),
        (2, 1, 3),
        (2, 2, 2),
        (2, 2, 5),
        (2, 2, 8),
        (2, 2, 9),
        (3, 2, 3),
        (3, 3, 3),
        (3, 3, 4),
        (4, 3, 2),
        (4, 4, 2),
    ],
)
def test_unencode_inverts_encode(family, n, k, q):
    code = PolarGrassmannCode(family, n, k, q)
    for seed in range(3):
        message = random_message(code, seed)
        word = code.encode(message)
        assert code.unencode(word) == code.unencode(word.tolist()) == message
        assert code.unencode(lambda position, word=word: word[position]) == message


@FAMILIES
@pytest.mark.parametrize(("n", "k", "q"), [(4, 3, 3), (4, 4, 5), (5, 4, 3), (5, 5, 2), (4, 3, 4)])
def test_callback_for_every_k(family, n, k, q):
    code = PolarGrassmannCode(family, n, k, q)
    message = random_message(code)
    assert code.unencode(lambda position: code.symbol(message, position)) == message


@pytest.mark.parametrize(
    "parameters",
    [
        *product(["hyperbolic", "elliptic"], [4], [1, 2, 3, 4], [2, 3]),
        *product(["hyperbolic", "elliptic"], [3], [2, 3], [4, 9]),
        *product(["hermitian-even", "hermitian-odd"], [3], [1, 2, 3], [4, 9]),
        ("hermitian-even", 4, 4, 4),
        *product(["linear"], [5], [1, 3, 5], [2, 9]),
    ],
    ids=str,
)
def test_the_other_families_are_read_and_voted_on(parameters):
    code = PolarGrassmannCode(*parameters)
    message = random_message(code)
    word = partial(code.symbol, message)
    assert code.unencode(word) == message
    for position in range(0, code.length() * (code.k < code.n), code.length() // 3 + 1):
        assert list(code.correct_locally(word, position, planes=2).votes) == [word(position)]


@pytest.mark.parametrize(("family", "q"), [("orthogonal", 3), ("orthogonal", 2), ("symplectic", 3)])
def test_lines_at_n_20_take_few_queries_a_symbol(family, q):
    code = PolarGrassmannCode(family, 20, 2, q)
    assert code.length() > 2**64
    message, asked = random_message(code), []
    form = dict(zip(code.information_coordinates(), message, strict=True))

    def codeword(position):
        asked.append(position)
        x, y = code.grassmannian.unrank(position)
        return sum(m * (x[i] * y[j] - x[j] * y[i]) for (i, j), m in form.items()) % q

    assert code.unencode(codeword) == message
    assert len(set(asked)) == len(asked) <= code.dimension() + 20
    for index, symbol in enumerate(message):
        asked.clear()
        assert code.unencode_symbol(codeword, index) == symbol and len(asked) <= 6


@FAMILIES
def test_any_one_error_is_noticed(family):
    code = PolarGrassmannCode(family, 2, 2, 3)
    for position in range(code.length()):
        word = code.encode(random_message(code))
        word[position] = (word[position] + 1) % 3
        with pytest.raises(DecodingError, match="not a codeword"):
            code.unencode(word)


@pytest.mark.parametrize("method", ["unencode", "decode_to_message"])
@pytest.mark.parametrize(
    ("word", "error", "cause"),
    [
        ([0] * 39, ValueError, "40 entries, not 39"),
        (iter(int, 1), ValueError, "40 entries, not more"),
        ([0] * 39 + [3], ValueError, "entry 39 .* outside the field"),
        (np.full(40, -3), ValueError, "outside the field"),
        (np.full(40, 65536), ValueError, "outside the field"),
        (np.full(40, 0.5), ValueError, "not a whole number"),
        (np.zeros((40, 2), int), TypeError, "integer"),
        ("0" * 40, TypeError, "sequence"),
        (None, TypeError, "sequence"),
    ],
)
def test_bad_words(method, word, error, cause):
    with pytest.raises(error, match=cause):
        getattr(PolarGrassmannCode("symplectic", 2, 2, 3), method)(word)


def test_bad_callbacks_and_indices():
    code = PolarGrassmannCode("symplectic", 2, 2, 3)
    with pytest.raises(ValueError, match=r"position \d+ is 3"):
        code.unencode(lambda position: 3)
    with pytest.raises(TypeError, match="integer"):
        code.unencode(lambda position: None)
    with pytest.raises(TypeError, match="whole word"):
        code.decode_to_message(lambda position: 0)
    for index in (-1, 5):
        with pytest.raises(IndexError, match=r"0\.\.4"):
            code.unencode_symbol([0] * 40, index)

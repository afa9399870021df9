from functools import cache
from itertools import product
from random import Random

import numpy as np
import pytest

from polargrass import DecodingError, PolarGrassmannCode, TooLargeError
from polargrass._arrays import field_tables
from polargrass._codec import decoder, kernels, radius, search
from polargrass._embedding import Code
from polargrass._spaces import FAMILIES

# d is q^(4n-5) - q^(2n-3) for symplectic lines, q^6 - q^4 for symplectic (3,3), and
# q^(4n-5) - q^(3n-4) for orthogonal lines: Theorems 1.3 and 1.4 of Cardinali and Giuzzi.
DISTANCES = {
    ("symplectic", 3, 2, 3): 3**7 - 3**3,
    ("symplectic", 4, 2, 3): 3**11 - 3**5,
    ("symplectic", 3, 3, 3): 3**6 - 3**4,
    ("orthogonal", 2, 2, 4): 4**3 - 4**2,
    ("orthogonal", 3, 2, 3): 3**7 - 3**5,
    ("orthogonal", 4, 2, 2): 2**11 - 2**8,
}
shared_code = cache(PolarGrassmannCode)


def word_of_weight(code, weight):
    words = map(code.encode, np.eye(code.dimension(), dtype=int))
    return next(word for word in words if np.count_nonzero(word) == weight)


def damaged(code, distance, pattern, count, seed):
    """Return a random message, and its codeword with exactly ``count`` errors."""
    rng, length = np.random.default_rng(seed), code.length()
    values = rng.integers(1, code.q, count)
    if pattern == "random":
        places = rng.choice(length, count, replace=False)
    elif pattern == "burst":
        places = np.arange(count) + (seed and rng.integers(length - count + 1))
    else:
        # These errors move the word straight towards another codeword.
        lightest = word_of_weight(code, distance)
        places = (rng.permutation if seed else np.sort)(np.flatnonzero(lightest))[:count]
        values = lightest[places]
    message = tuple(rng.integers(code.q, size=code.dimension()).tolist())
    word = code.encode(message)
    word[places] = field_tables(code.q).add[word[places], values]
    assert np.count_nonzero(word != code.encode(message)) == count
    return message, word


@pytest.mark.parametrize("pattern", ["random", "burst", "support"])
@pytest.mark.parametrize("parameters", DISTANCES, ids=str)
def test_exactly_half_the_distance(parameters, pattern):
    code, distance = shared_code(*parameters), DISTANCES[parameters]
    for seed in range(3):
        message, word = damaged(code, distance, pattern, (distance - 1) // 2, seed)
        before = word.copy()
        assert code.decode_to_message(word, seed=seed) == message
        assert (word == before).all()


@pytest.mark.parametrize("pattern", ["random", "burst"])
@pytest.mark.parametrize(
    "parameters",
    [
        ("hyperbolic", 3, 3, 3),
        ("hyperbolic", 4, 2, 2),
        ("elliptic", 3, 2, 2),
        ("hermitian-even", 3, 2, 4),
        ("hermitian-odd", 2, 2, 9),
        ("linear", 7, 3, 2),
    ],
    ids=str,
)
def test_half_the_distance_in_the_other_families(parameters, pattern):
    code = shared_code(*parameters)
    distance = code.minimum_distance()
    message, word = damaged(code, distance, pattern, (distance - 1) // 2, 1)
    assert code.decode_to_message(word) == message


@pytest.mark.parametrize("family", FAMILIES)
def test_a_residue_is_a_word_of_the_smaller_code(family):
    code = Code(family, 3, 2, 4)
    word = code.encode(tuple(j % 4 for j in range(code.dimension()))).astype(np.uint16)
    positions, symbols, _ = search._Residue(code).correct(word, Random(0))
    assert len(positions) and (word[positions] == symbols).all()


@pytest.mark.parametrize("pattern", ["random", "burst", "support"])
def test_residues_decode_where_plain_trials_cannot(pattern, monkeypatch):
    # About one plain trial in a million is free of errors here, and 1,100 are allowed.
    monkeypatch.setattr(decoder, "_MAX_STEPS", 10**8)
    code, distance = shared_code("symplectic", 6, 2, 2), 2**19 - 2**9
    message, word = damaged(code, distance, pattern, (distance - 1) // 2, 1)
    assert code.decode_to_message(word) == message


@pytest.mark.parametrize("parameters", DISTANCES, ids=str)
def test_a_word_halfway_between_two_codewords_is_refused(parameters, monkeypatch):
    monkeypatch.setattr(decoder, "_MAX_STEPS", 10**8)
    code, distance = shared_code(*parameters), DISTANCES[parameters]
    _, word = damaged(code, distance, "support", distance // 2, 1)
    with pytest.raises(
        DecodingError, match=rf"within {distance // 2 - 1} |at distance {distance // 2}"
    ):
        code.decode_to_message(word)


@pytest.mark.parametrize(
    "parameters",
    [
        ("symplectic", 2, 2, 2),
        ("symplectic", 2, 2, 3),
        ("orthogonal", 2, 2, 2),
        ("orthogonal", 1, 1, 7),
        ("orthogonal", 2, 1, 4),
        ("symplectic", 1, 1, 2),
    ],
    ids=str,
)
def test_the_result_is_the_one_nearest_codeword(parameters):
    code = PolarGrassmannCode(*parameters)
    messages = list(product(range(code.q), repeat=code.dimension()))
    words = np.array([code.encode(message) for message in messages])
    rng, unique = np.random.default_rng(0), set()
    for rate in np.linspace(0, 1, 100):
        noise = rng.integers(code.q, size=code.length())
        word = np.where(rng.random(code.length()) < rate, noise, rng.choice(words))
        distances = (words != word).sum(axis=1)
        nearest = np.flatnonzero(distances == distances.min())
        unique.add(len(nearest) == 1)
        if len(nearest) == 1:
            assert code.decode_to_message(word) == messages[nearest[0]]
        else:
            with pytest.raises(DecodingError, match="several codewords"):
                code.decode_to_message(word)
    assert unique == {True, False}


def test_a_wrong_message_that_comes_up_twice_does_not_end_the_search():
    trials = search.Search(Code("symplectic", 2, 2, 2))
    word = np.array([1, 1] + [0] * 13, np.uint16)
    assert {trials.find(word, 2, 200, Random(seed)) for seed in range(300)} == {((0,) * 5, 2)}


def test_a_long_search_on_a_code_of_points_asks_no_residue(monkeypatch):
    monkeypatch.setattr(search, "_STEPS_PER_ROUND", 1)
    trials = search.Search(Code("symplectic", 2, 1, 2))
    # Every non-zero word of this simplex code has weight 8.
    assert trials.find(np.ones(15, np.uint16), 3, 5, Random(0)) is None


def test_hints_beyond_a_full_system_stay_inside_it(monkeypatch):
    trials, word = search.Search(Code("symplectic", 3, 2, 2)), np.zeros(315, np.uint16)
    hints, insert, ranks = trials.hints(word, Random(0)), kernels._insert, set()

    def checked(system, order, rank, *rest):
        # Machine code does not check an index.
        assert rank < len(system)
        ranks.add(rank)
        return insert(system, order, rank, *rest)

    monkeypatch.setattr(kernels, "_insert", checked)
    for name in "_insert_hints", "try_information_sets":
        monkeypatch.setattr(kernels, name, getattr(kernels, name).py_func)
    assert trials.attempt(word, hints, 0, -1, 20, Random(0)) == ((0,) * 14, 0)
    assert max(ranks) == 14


def test_noise_is_refused_with_the_chance_of_a_miss():
    code = shared_code("orthogonal", 3, 2, 3)
    noise = np.random.default_rng(0).integers(3, size=code.length())
    with pytest.raises(DecodingError, match=r"within 971 errors.* below 1e-06"):
        code.decode_to_message(noise)


def test_without_d_only_the_proved_radius_is_confirmed(monkeypatch):
    monkeypatch.setattr(radius, "MAX_SECONDS_FOR_DISTANCE", -1)
    code = PolarGrassmannCode("orthogonal", 3, 2, 3)
    message, word = damaged(code, 1944, "random", 920, 0)
    assert code.decode_to_message(word) == message
    _, word = damaged(code, 1944, "random", 921, 0)
    with pytest.raises(DecodingError, match=r"d >= 1842.* 921 cannot be confirmed"):
        code.decode_to_message(word)


def test_limits_are_named():
    with pytest.raises(TooLargeError, match="correct_locally"):
        PolarGrassmannCode("symplectic", 20, 2, 3).decode_to_message([0])
    with pytest.raises(TooLargeError, match="q <= 1024"):
        PolarGrassmannCode("symplectic", 1, 1, 1031).decode_to_message([0] * 1032)

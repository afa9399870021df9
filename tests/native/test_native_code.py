import pickle

import pytest

from polargrass_sage import PolarGrassmannCode

# isort: split
from sage.coding.channel import QarySymmetricChannel, StaticErrorRateChannel
from sage.coding.decoder import DecodingError
from sage.coding.encoder import EncodingError
from sage.coding.linear_code import AbstractLinearCode, LinearCode
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.misc.randstate import set_random_seed
from sage.misc.sage_unittest import TestSuite as SageSuite
from sage.modules.free_module_element import vector
from sage.quadratic_forms.quadratic_form import QuadraticForm
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.finite_rings.integer_mod_ring import Zmod

import polargrass

OWN_NINE = GF(9, "i", modulus=[1, 0, 1])
OWN_EIGHT = GF(8, "b", modulus=[1, 0, 1, 1])
FORM = QuadraticForm(GF(2), 5, [1, 1, 0, 0, 0, 1, 0, 0, 0, 1, 1, 0, 1, 0, 1])

CODES = pytest.mark.parametrize(
    "arguments",
    [
        ("symplectic", 2, 2, GF(2)),
        ("orthogonal", 2, 2, 3),
        ("symplectic", 2, 2, GF(4)),
        ("orthogonal", 1, 1, OWN_NINE),
        ("symplectic", 2, 1, OWN_EIGHT),
        (FORM,),
        ("hyperbolic", 2, 1, 3),
        ("elliptic", 2, 2, 2),
        ("hermitian-even", 2, 2, 4),
        ("linear", 4, 2, 2),
        (matrix(GF(4), 3, 3, 1), None, 1),
    ],
    ids=range(11),
)


@CODES
def test_suite_pickle_and_latex(arguments):
    C = PolarGrassmannCode(*arguments)
    assert isinstance(C, AbstractLinearCode)
    SageSuite(C).run(raise_on_failure=True)
    for thing in (C, C.encoder(), C.decoder()):
        copy = pickle.loads(pickle.dumps(thing))
        assert copy == thing and hash(copy) == hash(thing)
        assert r"\mathcal" in latex(thing)
    assert "Plucker" in C.encoders_available() and "NearestCodeword" in C.decoders_available()


@CODES
def test_sages_channel_is_corrected_at_the_full_radius(arguments):
    set_random_seed(0)
    C = PolarGrassmannCode(*arguments)
    message = C.encoder().message_space().random_element()
    word = C.encode(message)
    assert word == message * C.generator_matrix() and word in C and C.unencode(word) == message
    received = StaticErrorRateChannel(C.ambient_space(), C.decoder().decoding_radius())(word)
    assert received not in C and C.decoder().decoding_radius() == (C.minimum_distance() - 1) // 2
    assert C.decode_to_message(received) == message and C.decode_to_code(received) == word
    with pytest.raises(EncodingError):
        C.unencode(received)
    assert C.unencode(word, nocheck=True) == message


@pytest.mark.parametrize("field", [GF(3), OWN_NINE, OWN_EIGHT], ids=range(3))
def test_columns_are_sages_minors(field):
    C = PolarGrassmannCode("symplectic", 2, 2, field)
    for position in range(0, C.length(), 13):
        minors = C.grassmannian().unrank(position).basis_matrix().minors(2)
        assert C.generator_matrix().column(position) == vector(minors[:5])


@pytest.mark.parametrize("arguments", [("symplectic", 2, 2, 3), ("orthogonal", 2, 2, 2)])
def test_weights_equal_a_count_by_sage(arguments):
    C = PolarGrassmannCode(*arguments)
    counts = [0] * (C.length() + 1)
    for word in LinearCode(C.generator_matrix()):
        counts[word.hamming_weight()] += 1
    assert C.weight_distribution() == C.spectrum() == counts
    assert C.minimum_distance() == next(w for w in range(1, len(counts)) if counts[w])
    assert C.weight_enumerator()(1, 1) == C.cardinality()


def test_sages_constructions():
    C = PolarGrassmannCode("symplectic", 2, 2, 3)
    G, dual = C.generator_matrix(), C.dual_code()
    assert dual.dimension() == 35 and (G * dual.generator_matrix().transpose()).is_zero()
    punctured = C.punctured([0, 3])
    assert punctured.generator_matrix().row_space() == G.delete_columns([0, 3]).row_space()
    assert C.shortened([0]).dimension() == 4 and C.extended_code().length() == 41
    assert LinearCode(G) == C and dual != C and PolarGrassmannCode("orthogonal", 2, 2, 3) != C
    assert C.syndrome(C.random_element()).is_zero()
    assert C.encode(vector(GF(3), [1, 0, 0, 0, 2]), "Systematic") in C


def test_the_punctured_code_and_the_symmetric_channel_decode():
    set_random_seed(3)
    C = PolarGrassmannCode("symplectic", 3, 2, 2)
    word = C.random_element()
    received = QarySymmetricChannel(C.ambient_space(), 0.1)(word)
    assert received != word and C.decode_to_code(received) == word
    assert C.decode_to_message(received, seed=5) == C.unencode(word)
    punctured = C.punctured([0])
    assert punctured.decode_to_code(received[1:]) == word[1:]


def test_a_word_between_two_codewords_raises_sages_error():
    C = PolarGrassmannCode("symplectic", 2, 2, 2)
    lightest = next(word for word in C if word.hamming_weight() == 6)
    halfway = vector(GF(2), [i in lightest.support()[:3] for i in range(15)])
    with pytest.raises(DecodingError):
        C.decode_to_message(halfway)


def test_bad_arguments():
    C = PolarGrassmannCode("symplectic", 2, 2, 3)
    with pytest.raises(ValueError, match="40 entries"):
        C.decode_to_message(vector(GF(3), 39))
    with pytest.raises(TypeError, match="size 5"):
        C.decode_to_message(vector(GF(5), 40))
    assert matrix(GF(3), 2) not in C and vector(GF(3), 39) not in C and 0 in C and 1 not in C
    with pytest.raises(polargrass.TooLargeError, match="symbol by symbol"):
        PolarGrassmannCode("symplectic", 20, 2, 3)


@pytest.mark.parametrize("modulus", [5, 6, 9])
def test_residues_of_another_modulus_are_not_reduced(modulus):
    C = PolarGrassmannCode("symplectic", 2, 2, 3)
    message, word = vector(Zmod(modulus), [4, 0, 0, 0, 1]), vector(Zmod(modulus), 40)
    assert word not in C and vector(Zmod(3), 40) in C
    for method in (C.decode_to_message, C.decode_to_code, C.unencode, C.syndrome):
        with pytest.raises(TypeError, match=f"modulo {modulus}"):
            method(word)
    with pytest.raises(TypeError, match=f"modulo {modulus}"):
        C.unencode(word, nocheck=True)
    with pytest.raises(TypeError, match=f"modulo {modulus}"):
        C.encode(message)


def test_a_word_over_another_copy_of_the_field():
    own, C = (PolarGrassmannCode("symplectic", 2, 2, q) for q in (GF(4, "a"), 4))
    word = own.encode([own.base_field().gen(), 1, 0, 0, 1])
    assert word in C and list(C.unencode(word)) == [GF(4).gen(), 1, 0, 0, 1]


def test_weights_that_sages_own_methods_get_wrong():
    C = PolarGrassmannCode("symplectic", 2, 2, 3)
    assert C.support() == sorted({word.hamming_weight() for word in C}) == [0, 24, 27, 30]
    with pytest.raises(ValueError, match="GF"):
        C.weight_distribution(algorithm="binary")

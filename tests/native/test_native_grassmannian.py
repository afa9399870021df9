import pickle
import random

import pytest

from polargrass_sage import PolarGrassmannian
from polargrass_sage._runtime import to_element, to_integer

# isort: split
from sage.categories.finite_enumerated_sets import FiniteEnumeratedSets
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.misc.randstate import set_random_seed
from sage.misc.sage_unittest import TestSuite as SageSuite
from sage.modules.free_module import VectorSpace
from sage.quadratic_forms.quadratic_form import QuadraticForm
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.integer_ring import ZZ
from sage.structure.parent import Parent

import polargrass

OWN_NINE = GF(9, "i", modulus=[1, 0, 1])
OWN_EIGHT = GF(8, "b", modulus=[1, 0, 1, 1])


def is_singular(form, subspace):
    basis = subspace.basis()
    if isinstance(form, QuadraticForm):
        return all(form(x) == 0 and form(x + y) == 0 for x in basis for y in basis)
    return all(x * form * y == 0 for x in basis for y in basis)


def random_form(family, field, n, seed):
    """Return the standard form in a random basis, times a random scalar."""
    set_random_seed(seed)
    standard = PolarGrassmannian(family, n, 1, field).form()
    size = 2 * n + (family == "orthogonal")
    change = matrix(field, size)
    while not change.is_invertible():
        change = matrix(field, size, size, lambda i, j: field.random_element())
    scalar = field.multiplicative_generator() ** seed
    if family == "symplectic":
        return scalar * change * standard * change.transpose()
    entries = [
        standard(x) if i == j else standard(x + y) - standard(x) - standard(y)
        for i, x in enumerate(change)
        for j, y in enumerate(change)
        if i <= j
    ]
    return QuadraticForm(field, size, [scalar * entry for entry in entries])


@pytest.mark.parametrize(
    "arguments",
    [
        ("orthogonal", 2, 2, 3),
        ("symplectic", ZZ(2), ZZ(1), GF(4)),
        ("orthogonal", 1, 1, OWN_NINE),
        ("symplectic", 20, 2, 3),
        (random_form("orthogonal", GF(4), 2, 1),),
        (random_form("symplectic", GF(3), 2, 1),),
    ],
    ids=range(6),
)
def test_suite_pickle_and_latex(arguments):
    G = PolarGrassmannian(*arguments)
    assert isinstance(G, Parent) and G in FiniteEnumeratedSets()
    SageSuite(G).run(raise_on_failure=True, max_runs=30)
    copy = pickle.loads(pickle.dumps(G))
    assert copy == G and hash(copy) == hash(G) and copy.unrank(5) == G.unrank(5)
    assert r"\Delta" in latex(G) and latex(G.base_field()) in latex(G)


def test_default_suite_passes():
    SageSuite(PolarGrassmannian("orthogonal", n=2, k=2, q=GF(3))).run(raise_on_failure=True)


def test_the_documented_example():
    G = PolarGrassmannian("orthogonal", n=2, k=2, q=GF(3))
    line = VectorSpace(GF(3), 5).subspace([[1, 0, 1, 1, 2], [0, 1, 0, 1, 0]])
    assert G.unrank(17) == G[17] == G(line.basis_matrix()) == line
    assert G.rank(line) == G.rank([[0, 2, 0, 2, 0], [1, 1, 1, -1, -1]]) == 17
    assert G == PolarGrassmannian("orthogonal", 2, 2, 3) != PolarGrassmannian("symplectic", 2, 2, 3)
    assert G[16:19] == [G.unrank(16), line, G.next(line)] and len(G) == 40
    assert G.first() == G.list()[0] and G.last() == G.list()[-1] == G[-1]


@pytest.mark.parametrize("family", ["orthogonal", "symplectic"])
@pytest.mark.parametrize(
    ("field", "n", "k"),
    [(GF(2), 2, 2), (GF(3), 2, 2), (GF(4), 2, 1), (OWN_NINE, 1, 1), (OWN_EIGHT, 1, 1)],
    ids=range(5),
)
def test_elements_are_the_singular_subspaces_of_the_users_form(family, field, n, k):
    form = random_form(family, field, n, 1)
    G = PolarGrassmannian(form, k=k)
    expected = {U for U in G.ambient_space().subspaces(k) if is_singular(form, U)}
    listed = list(G)
    assert set(listed) == expected and len(listed) == G.cardinality() == len(expected)
    assert [G.rank(U) for U in listed] == list(range(len(listed)))
    assert "mapped basis" in repr(G) and G.form() == form


@pytest.mark.parametrize("family", ["orthogonal", "symplectic"])
@pytest.mark.parametrize(
    "field", [GF(2), GF(5), GF(17), GF(16), GF(25), OWN_NINE, OWN_EIGHT], ids=range(7)
)
def test_order_follows_the_mapped_basis(family, field):
    standard = PolarGrassmannian(family, 3, 2, field)
    assert PolarGrassmannian(standard.form()).standard_basis().is_one()
    for seed in range(4):
        form = random_form(family, field, 3, seed)
        G = PolarGrassmannian(form)
        rank = random.Random(seed).randrange(G.cardinality())
        line = G.unrank(rank)
        assert is_singular(form, line) and is_singular(standard.form(), standard.unrank(rank))
        assert line == (standard.unrank(rank).basis_matrix() * G.standard_basis()).row_space()
        assert G.rank(line) == rank


@pytest.mark.parametrize(
    ("q", "expected"),
    [
        (3, [[0, 0, 0, 1, 1], [1, 1, 1, 0, 0], [2, 2, 2, 2, 0], [0, 0, 1, 1, 1], [0, 1, 1, 1, 1]]),
        (4, [[1, 2, 1, 1, 2], [1, 0, 1, 0, 0], [1, 0, 1, 2, 0], [2, 1, 3, 2, 3], [2, 2, 3, 2, 3]]),
        (9, [[0, 1, 8, 7, 7], [1, 1, 1, 0, 0], [4, 4, 4, 4, 0], [0, 5, 7, 1, 1], [0, 6, 4, 8, 8]]),
    ],
)
def test_mapped_bases_are_standard_and_never_change(q, expected):
    # Stored ranks depend on the choice among the standard bases.
    field = GF(q)
    entries = [to_element(field, x) for x in (1, 1, 0, 2, 0, 2, 1, 0, 0, 1, 0, 1, 1, 1, 2)]
    form = QuadraticForm(field, 5, entries)
    basis = PolarGrassmannian(form).standard_basis()
    assert [[to_integer(x) for x in row] for row in basis] == expected
    for x in VectorSpace(field, 5).some_elements():
        assert form(x * basis) == form(basis[0]) * (x[0] ** 2 + x[1] * x[2] + x[3] * x[4])


def test_a_conway_field_has_the_librarys_ranks():
    field = GF(9, "a")
    rows = polargrass.PolarGrassmannian("orthogonal", 2, 2, 9).unrank(700)
    expected = matrix(field, [[x % 3 + x // 3 * field.gen() for x in row] for row in rows])
    assert PolarGrassmannian("orthogonal", 2, 2, field).unrank(700).basis_matrix() == expected


def test_random_elements_follow_sages_seed():
    G = PolarGrassmannian("symplectic", 20, 2, 3)
    drawn = []
    for seed in (1, 1, 2):
        set_random_seed(seed)
        drawn.append(G.random_element())
    assert drawn[0] == drawn[1] != drawn[2] and drawn[0] in G


def test_what_is_not_an_element():
    G = PolarGrassmannian("symplectic", 2, 2, 4)
    plane = [[1, 0, 0, 0], [0, 0, 1, 0]]
    assert VectorSpace(GF(4), 4).subspace(plane) in G
    for other in (VectorSpace(GF(2), 4).subspace(plane), G.ambient_space(), 3, None, "ab"):
        assert other not in G
    with pytest.raises(ValueError, match="isotropic"):
        G.rank([[1, 0, 0, 0], [0, 1, 0, 0]])
    with pytest.raises(ValueError, match="ambiguous"):
        G.rank([[1, 2, 0, 0], [0, 0, 1, 0]])
    with pytest.raises(polargrass.TooLargeError):
        PolarGrassmannian("symplectic", 20, 2, 3).list()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((matrix(GF(3), 4),), "degenerate"),
        ((matrix(GF(2), [[1, 1], [1, 0]]), None, 1), "not alternating"),
        ((matrix(GF(3), [[0, 1], [1, 0]]), None, 1), "not alternating"),
        ((matrix(GF(3), 2, 4),), "square"),
        ((matrix(ZZ, [[0, 1], [-1, 0]]),), "finite field"),
        ((QuadraticForm(GF(3), 4),), "odd dimension"),
        ((QuadraticForm(GF(2), 3, [1, 0, 0, 1, 0, 1]), None, 1), "degenerate"),
        ((QuadraticForm(GF(2), 3, [0, 0, 0, 0, 1, 0]), None, 1), "degenerate"),
        ((QuadraticForm(GF(3), 3, [1, 0, 0, 1, 0, 0]), None, 1), "degenerate"),
        ((matrix(GF(3), [[0, 1], [2, 0]]), 1), "fixes n and q"),
        (("symplectic", 2, 2, 6), "prime power"),
        (("symplectic", 2, 2, ZZ), "finite field"),
        (("symplectic", 2), "needs n and q"),
    ],
    ids=range(13),
)
def test_bad_arguments_name_their_cause(arguments, cause):
    with pytest.raises((TypeError, ValueError), match=cause):
        PolarGrassmannian(*arguments)

"""What Sage and GAP print here and now is read back as the matrix that they were given."""

import json
from functools import cache
from random import Random

import pytest

from polargrass_sage._runtime import load_gap_package, to_element

# isort: split
from sage.libs.gap.libgap import libgap
from sage.matrix.constructor import matrix
from sage.misc.latex import latex
from sage.repl.display.formatter import SagePlainTextFormatter
from sage.rings.finite_rings.finite_field_constructor import GF

ORDERS = [2, 3, 4, 9, 11, 16, 27, 37, 49, 257, 65537, 2**17, 257**2, 2**61 - 1]


@cache
def sample(q):
    """Three echelon matrices; the last lies in the prime field, or in GF(4) inside GF(16)."""
    draw = Random(q).randrange
    small = [0, 1, 6, 7] if q == 16 else [0, 1, int(GF(q).characteristic()) - 1, 1]
    rows = [[[1, 0, draw(q), draw(q), q - 1], [0, 1, draw(q), 0, draw(q)]] for _ in range(2)]
    return [*rows, [[1, 0, 0, *small[2:]], [0, 1, *small[1:]]]]


@pytest.fixture
def read(cli):
    def run(q, text, k=2):
        result = cli("rank", "--family", "linear", "-n", 5, "-k", k, "-q", q, "--json", stdin=text)
        assert result.code == 0, f"{text}\n{result.err}"
        return json.loads(result.out)["subspaces"]

    return run


@pytest.mark.parametrize("name", [None, "a"])
@pytest.mark.parametrize("q", ORDERS)
def test_sage(read, q, name):
    field = GF(q, name, modulus="conway") if name and not GF(q).is_prime_field() else GF(q)
    expected = sample(q)
    matrices = [matrix([[to_element(field, x) for x in row] for row in m]) for m in expected]
    first, spaces = matrices[0], [m.row_space() for m in matrices]
    divided = matrix(first)
    divided.subdivide(1, 2)
    for shown in (first, first.rows(), first.list(), spaces[0], divided, first.str(unicode=True)):
        assert read(q, str(shown)) == expected[:1]
    for shown in (first, spaces[0], divided, first.rows()):
        assert read(q, str(latex(shown))) == expected[:1]
    at_the_prompt = SagePlainTextFormatter()
    for show in (str, at_the_prompt, latex):
        assert read(q, str(show(matrices * 3))) == expected * 3
        assert read(q, str(show(spaces))) == expected
        assert read(q, str(show(first[0])), k=1) == [expected[0][:1]]


def gap_output(statement):
    return libgap.eval(
        f"""CallFuncList(function() local text, stream;
            text := ""; stream := OutputTextString(text, true);
            CALL_WITH_STREAM(stream, function() {statement}; end, []);
            CloseStream(stream); return text; end, [])"""
    ).sage()


def define_in_gap(q):
    p, degree = GF(q).characteristic(), GF(q).degree()
    element = f"i -> Sum([0 .. {degree - 1}], j -> (QuoInt(i, {p}^j) mod {p}) * Z({p}, {degree})^j)"
    libgap.eval(f"F := GF({p}, {degree})")
    libgap.eval(f"L := List({sample(q)}, m -> List(m, row -> List(row, {element})))")


@pytest.mark.parametrize("q", ORDERS)
def test_gap(read, q):
    define_in_gap(q)
    for show in ("Print", "View", "Display", "PrintArray"):
        each = gap_output(f'Perform(L, function(m) {show}(m); Print("\\n"); end)')
        assert read(q, each) == sample(q)
    for statement in ("Print(L)", "View(L)", "Print(List(L, m -> VectorSpace(F, m)))"):
        assert read(q, gap_output(statement)) == sample(q)
    assert read(q, gap_output("View(L[1][1])"), k=1) == [sample(q)[0][:1]]


@pytest.mark.parametrize("q", [q for q in ORDERS if q < 2**16])
def test_fining_and_guava(read, q):
    if not (load_gap_package("fining") and load_gap_package("guava")):
        pytest.skip("this Sage has no FinInG or no GUAVA")
    define_in_gap(q)
    for show in ("Print", "Display"):
        each = f'function(m) {show}(VectorSpaceToElement(PG(4, F), m)); Print("\\n"); end'
        assert read(q, gap_output(f"Perform(L, {each})")) == sample(q)
        points = gap_output(f"Perform(L[1], {each})")
        assert read(q, points, k=1) == [[row] for row in sample(q)[0]]
        assert read(q, gap_output(f"{show}(Codeword(L[1], F))")) == sample(q)[:1]

"""The parser and the exact arithmetic, against values worked out with Python's own operators."""

import math
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from polargrass_verification.conjectures.arithmetic import NoValueError, RunawayError, power
from polargrass_verification.conjectures.evaluation import evaluate
from polargrass_verification.conjectures.parser import parse
from polargrass_verification.conjectures.tokens import FormulaError

n, k, q = 4, 2, 3
LINES = (q ** (2 * n) - 1) * (q ** (2 * n - 2) - 1) // ((q - 1) * (q**2 - 1))


def value(text):
    return evaluate(parse(f"{text} = 0").sides[0], {"n": n, "k": k, "q": q, "N": 7, "K": 5})


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("q^(4*n-5) - q^(2*n-3)", 3**11 - 3**5),
        ("q**(4*n-5)", 3**11),
        ("q^{4n-5}", 3**11),
        ("$q^{4n−5}$", 3**11),
        ("q⁴ⁿ⁻⁵", 3**11),
        ("q²n", 36),
        ("q^2 n", 36),
        ("q^2(q-1)(q^3-1)", 9 * 2 * 26),
        ("(q+1)(q^{k(n-k)}-1)+1", 4 * 80 + 1),
        ("n(2n-1)-1", 27),
        ("2nk", 16),
        ("nq^2", 36),
        ("NK - nk", 27),
        ("-q^2", -9),
        ("2^3^2", 512),
        ("q^-1", Fraction(1, 3)),
        ("q^10", 3**10),
        ("10 - 3 - 2", 5),
        ("24/4/3", 2),
        ("1/2*n", 2),
        ("0.1 + 0.2", Fraction(3, 10)),
        ("2 × [n + 1] · q", 30),
        ("7//2 + 7 % 4 + (N mod 2)", 7),
        ("n!/k!", 12),
        ("binomial(2n+1, k) - binom(2n+1, k-3)", 36),
        (r"\binom{2n}{k} - {{2n}\choose{k-2}}", 27),
        ("binomial(-2, 3) + binomial(2, 3)", -4),
        ("qbinomial(n, k)", 130),
        ("gaussian_binomial(n, k, 2)", 35),
        (r"{n \brack k}_q + {n \brack 1}_2", 145),
        (r"\frac{(q^{2n}-1)(q^{2n-2}-1)}{(q-1)(q^2-1)}", LINES),
        (r"\displaystyle\prod_{i=0}^{k-1}\frac{q^{2(n-i)}-1}{q^{i+1}-1}", LINES),
        (r"\prod_{i=0}^{k-1}(q^{2n-2i}-1)/(q^{i+1}-1)", LINES),
        (r"\sum_{i=1}^n i + 1", 11),
        (r"\sum_{i=0}^{K-1} \left\lceil N/q^i \right\rceil", 7 + 3 + 1 + 1 + 1),
        (r"\sum_{i=1}^n i / 2", 5),
        (r"\prod_{i=1}^n (2i/4) + \prod_{i=1}^n \frac{i}{2}", 3),
        ("sum(prod(j, j, 1, i), i=1..n)", 1 + 2 + 6 + 24),
        ("prod(i, i=1..0) + 2 sum(i, i=1..0)", 1),
        ("⌊-N/2⌋ + ceil(N/2) + abs(-1)", 1),
        ("min(n, k, q) + max(n, k) + gcd(n, 6) + lcm(n, 6)", 20),
        (r"\sqrt{n} + q^(n/2) + 27^(2/3)", 20),
        ("(-1)^(9^9^2) + 1^(9^99) + 0^(9^99) + 0^0", 1),
    ],
)
def test_value(text, expected):
    assert value(text) == expected


@pytest.mark.parametrize(
    ("spellings", "relation"),
    [("= ==", "="), (r"!= <> ≠ \neq", "!="), (r"<= ≤ \le", "<="), (r">= ≥ \geq", ">=")],
)
def test_relations(spellings, relation):
    assert {parse(f"n {mark} k").relations for mark in spellings.split()} == {(relation,)}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "expected a number"),
        ("d", "expected one of ="),
        ("d = (q", "expected '\\)'"),
        ("d = (q]", "expected '\\)'"),
        ("d = q)", "character 6"),
        ("d = q^2n", "exponent"),
        ("d = q^4n-5", "exponent"),
        ("d = q^nk", "exponent"),
        ("d = 1/2n", "two readings"),
        ("d = q/(q-1)(q+1)", "two readings"),
        ("d = 1 000", "operator before the number"),
        ("d = q2", "operator before the number"),
        ("d = 1,000", "expected an operator"),
        ("d = 1e5", "unknown name 'e'"),
        ("d = n!!", "expected an operator"),
        ("D = 1", "unknown name 'D'"),
        ("d = i", "unknown name 'i'"),
        ("d = sum(1, i=1..i)", "unknown name 'i'"),
        (r"d = \prod_{i=1}^n (q^i+1) / 3", "whether 3 is inside"),
        (r"d = \prod_{i=1}^n (q^i+1) q^2", "is inside the prod"),
        (r"d = \sum_{i=1}^n i mod 2", "whether 2 is inside"),
        ("d = sum(k, k=1..n)", "cannot be an index"),
        ("d = binomial(n)", "takes 2 arguments"),
        ("d = log(q)", "unknown name 'log'"),
        ("d = __import__('os')", "unknown name 'import'"),
        ("d = q.numerator", "not an operator"),
        ("d = " + "(" * 500 + "q" + ")" * 500, "nests"),
        ("d = " + "-" * 1500 + "q", "nests"),
        ("d = " + "q" * 1500, "nests"),
        ("d = " + "q^" * 900 + "q", "nests"),
        ("d = " + "9" * 3000, "longer"),
    ],
    ids=lambda text: text[:24],
)
def test_unreadable_formula_names_its_cause(text, cause):
    with pytest.raises(FormulaError, match=cause):
        parse(text)


@pytest.mark.parametrize(
    "text",
    [
        "9^9^9^9",
        "(1/9)^9^9",
        "2^-(9^99)",
        "(9^9)!",
        "binomial(9^9, 9^8)",
        "binomial(-9^9, 9^8)",
        "qbinomial(9^9, 2)",
        "sum(i, i=1..9^9)",
        "prod(9^999, i=1..9999)",
        "sum(sum(sum(1, m=1..999), j=1..999), i=1..999)",
        "sum(3^99999/(2^199999+i), i=1..999)",
    ],
)
def test_runaway_sizes_are_refused(text):
    with pytest.raises(RunawayError, match="too large"):
        value(text)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("1/(k-2)", r"1/\(k-2\) divides by zero"),
        ("0^-1", "divides by zero"),
        ("n mod 0", "divides by zero"),
        ("q^(1/2)", "irrational"),
        ("q^(1/9^99)", "irrational"),
        ("sqrt(-n)", "negative"),
        ("(k-n)!", "negative"),
        ("binomial(q/2, 1)", "integer"),
        ("sum(i, i=0..q/2)", "integer limits"),
    ],
)
def test_terms_without_a_rational_value(text, cause):
    with pytest.raises(NoValueError, match=cause):
        value(text)


@given(st.integers(2, 10**40), st.integers(2, 300))
def test_roots_are_exact(root, degree):
    assert power(Fraction(root**degree), Fraction(1, degree)) == root
    with pytest.raises(NoValueError):
        power(Fraction(root**degree + 1), Fraction(1, degree))


@given(st.integers(0, 60), st.integers(0, 60))
def test_binomial(top, bottom):
    assert value(f"binomial({top}, {bottom})") == math.comb(top, bottom)


PIECES = [*"nkqi019+-*/^()[]{}!,=<_ ²⌊⌋", "..", "sum", "binomial", r"\frac", r"\prod", "choose"]


@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=8))
def test_any_text_has_a_value_or_a_clear_error(text):
    try:
        assert isinstance(value(text.replace("d", "")), Fraction)
    except (FormulaError, NoValueError) as error:
        assert str(error)

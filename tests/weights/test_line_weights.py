"""The class count for symplectic lines, and its polynomials in q."""

import json
import re
from collections import Counter
from fractions import Fraction
from itertools import combinations, product
from math import prod

import pytest

from polargrass import TooLargeError
from polargrass._embedding import Code
from polargrass._weights import (
    MAX_SYMBOLIC_N,
    line_seconds,
    line_weights,
    symbolic_line_weights,
)
from polargrass._weights.identities import check_identities
from polargrass._weights.line_classes import ClassCount, class_number
from polargrass_cli.symbolic_report import SymbolicReport
from polargrass_sage import symbolic
from polargrass_sage.oracle import SageSpace

MERSENNE = 2**61 - 1


def lines(n, q):
    return Code("symplectic", n, 2, q)


@pytest.mark.parametrize("q", [2, 3, 4])
def test_the_classes_are_those_of_sages_eigenspaces(q):
    space, tally = SageSpace("symplectic", 2, q), Counter()
    for entries in product(range(q), repeat=6):
        upper = dict(zip(combinations(range(4), 2), entries, strict=True))
        form = space.matrix([upper.get((i, j), 0) for j in range(4)] for i in range(4))
        form -= form.transpose()
        nullities = (4 - (form - a * space.gram).rank() for a in space.field)
        tally[tuple(sorted(filter(None, nullities), reverse=True))] += 1
    assert {each.eigenspaces: each.words * q for each in ClassCount(2, q).classes()} == tally


@pytest.mark.parametrize("q", [2, 3, 4])
def test_the_nilpotent_maps_obey_the_recursion_from_witts_theorem(q):
    def group(j):
        return q ** (j * j) * prod(q ** (2 * i) - 1 for i in range(1, j + 1))

    def embeddings(j, m, radical):
        u = m + radical
        frames = prod(q ** (2 * u - i) - q**i for i in range(2 * radical))
        return group(j) // group(u) * frames

    nilpotent = ClassCount(7, q).nilpotent
    for j in range(1, 8):
        assert nilpotent(j, j) == 1
        for m in range(1, j):
            pairs = sum(nilpotent(j - m, i) * embeddings(j, m, i) for i in range(1, m + 1))
            assert nilpotent(j, m) * group(j - m) == pairs


@pytest.mark.parametrize(("n", "q"), [(20, 3), (30, 2), (6, MERSENNE), (9, 8), (2, 2**64)])
def test_large_distributions_satisfy_macwilliams(n, q):
    weights = line_weights(lines(n, q))
    assert {check.result for check in check_identities(lines(n, q), weights)} == {"passed"}
    assert len(weights) == class_number(n, q) and min(weights.values()) > 0
    assert list(weights)[:2] == [0, q ** (4 * n - 5) - q ** (2 * n - 3)]


@pytest.mark.parametrize("n", [2, 3, 5, 8])
def test_the_polynomials_give_each_fields_distribution_in_order(n):
    classes = symbolic_line_weights(n)
    for q in (2, 3, 4, 9, 101):
        values = [(each.weight(q), each.words(q)) for each in classes if each.words(q)]
        assert values == list(line_weights(lines(n, q)).items())


def test_the_limits_are_named():
    for code, cause in ((lines(101, 2), "n <= 100"), (lines(40, MERSENNE), "bits in all")):
        assert line_seconds(code) == float("inf")
        with pytest.raises(TooLargeError, match=cause):
            line_weights(code)
    with pytest.raises(ValueError, match="symplectic lines only"):
        line_weights(Code("orthogonal", 2, 2, 3))
    with pytest.raises(TooLargeError, match=f"n <= {MAX_SYMBOLIC_N}"):
        symbolic_line_weights(MAX_SYMBOLIC_N + 1)
    with pytest.raises(ValueError, match="n >= 2"):
        symbolic_line_weights(1)


def in_sage(text):
    return symbolic.q.parent()(text)


@pytest.mark.parametrize("n", [2, 3, 5])
def test_every_format_prints_the_same_polynomials(n):
    report = SymbolicReport(n)
    document = json.loads(report.render("json"))
    records = [each[key] for each in document["classes"] for key in ("weight", "words")]
    expected = [
        sum(a * symbolic.q**i for i, a in enumerate(record["numerators"])) / record["denominator"]
        for record in records
    ]
    assert [in_sage(record["text"]) for record in records] == expected
    assert in_sage(document["length"]) == symbolic.cardinality("symplectic", n, 2)
    assert in_sage(document["minimum_distance"]) == expected[2]
    assert Fraction(str(expected[3](3))) == list(line_weights(lines(n, 3)).values())[1]

    printed = re.findall(r"^(?:weight|words) +(.*)$", report.render("text"), re.MULTILINE)
    assert list(map(in_sage, printed)) == expected
    cells = re.findall(r"& \$(.*?)\$", report.render("latex"))
    plain = (re.sub(r"\\allowbreak|\\,", "*", re.sub("[{}]", "", cell)) for cell in cells)
    assert list(map(in_sage, plain)) == expected

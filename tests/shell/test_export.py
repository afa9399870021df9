import csv
import json
import re
from functools import cache

import numpy as np
import pytest

from polargrass_sage._runtime import DISTRIBUTION, to_integer
from polargrass_sage.oracle import SageCode

# isort: split
from sage.libs.gap.libgap import libgap
from sage.repl.load import load
from sage.rings.finite_rings.finite_field_constructor import GF

CODES = pytest.mark.parametrize(
    "case",
    [
        ("symplectic", 2, 2, 3),
        ("symplectic", 2, 1, 9),
        ("orthogonal", 2, 2, 4),
        ("hyperbolic", 3, 3, 2),
        ("elliptic", 2, 2, 2),
        ("hermitian-even", 2, 2, 9),
        ("hermitian-odd", 1, 1, 4),
        ("linear", 4, 2, 3),
        ("linear", 2, 2, 5),
    ],
    ids=str,
)


def flags(case):
    return [x for pair in zip(("--family", "-n", "-k", "-q"), case, strict=True) for x in pair]


@pytest.fixture
def export(cli, tmp_path, case):
    def run(name, *options):
        path = tmp_path / name
        result = cli("export", *flags(case), "-o", path, *options)
        assert (result.code, result.out) == (0, "")
        return path

    return run


@cache
def expected(case):
    """The generator matrix and the subspaces from Sage's own objects, as integers."""
    code = SageCode(*case)
    return integers(code.generator_matrix), np.array(code.space.points(code.k)).tolist()


def integers(rows):
    return [list(map(to_integer, row)) for row in rows]


@CODES
def test_sage_loads_its_files(export, case):
    session = {}
    start = "sage.all" if DISTRIBUTION == "SageMath" else "passagemath_modules"
    exec(f"from {start} import *", session)
    load(str(export("code.sage")), session)
    load(str(export("points.sage", "--points")), session)
    assert session["G"].base_ring() is session["F"] is GF(case[3])
    assert (integers(session["G"]), [*map(integers, session["subspaces"])]) == expected(case)


@CODES
def test_gap_loads_its_files(export, case):
    q = case[3]
    # GAP's Z(q) is the root of the Conway polynomial, as Sage's primitive element is.
    root = GF(q, modulus="primitive").gen() if GF(q).is_prime_field() else GF(q).gen()
    numbers = {str(libgap.eval(f"Z({q})^{i}")): to_integer(root**i) for i in range(q - 1)}
    numbers[str(libgap.eval(f"0*Z({q})"))] = 0

    def converted(rows):
        return [[numbers[str(x)] for x in row] for row in rows]

    libgap.Read(str(export("code.g")))
    libgap.Read(str(export("points.g", "--points")))
    generator, subspaces = libgap.eval("[G, subspaces]")
    assert libgap.eval("[Size(F), RankMat(G)]").sage() == [q, len(generator)]
    assert (converted(generator), [*map(converted, subspaces)]) == expected(case)


@CODES
def test_plain_formats_hold_the_same_integers(export, case):
    keys, choices = ("generator_matrix", "subspaces"), ((), ("--points",))
    for key, values, options in zip(keys, expected(case), choices, strict=True):
        assert np.load(export("a.npy", *options)).tolist() == values
        assert json.loads(export("a.json", *options).read_text())[key] == values
        cells = list(csv.reader(export("a.csv", *options).read_text().splitlines()))
        assert np.array_equal(np.array(cells, int), np.reshape(values, (len(values), -1)))
        (listed,) = re.findall(r"\[\n.*\n\]", export("a.m", *options).read_text(), re.DOTALL)
        assert json.loads(listed) == values


@CODES
def test_rank_reads_exported_points(cli, export, case):
    for name in ("a.csv", "a.npy", "a.json"):
        result = cli("rank", *flags(case), export(name, "--points"))
        assert result.out.split() == [str(rank) for rank in range(len(expected(case)[1]))]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("-n", 20), "too large"),
        (("-n", 20, "--points"), "limit"),
        (("-n", 2, "--format", "maple"), "must be one of"),
    ],
)
def test_a_refusal_keeps_the_old_file(cli, tmp_path, options, cause):
    old = tmp_path / "code.csv"
    old.write_text("old")
    result = cli("export", "--family", "symplectic", "-q", 3, "-o", old, *options)
    assert result.code == 2 and cause in result.err
    assert old.read_text() == "old" and list(tmp_path.iterdir()) == [old]

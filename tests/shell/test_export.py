import csv
import json
import re

import numpy as np
import pytest

from polargrass import PolarGrassmannCode, PolarGrassmannian

FIELDS = pytest.mark.parametrize("q", [3, 4, 9])


@pytest.fixture
def export(cli, tmp_path):
    def run(name, q, *options):
        path = tmp_path / name
        result = cli("export", "--family", "symplectic", "-n", 2, "-q", q, "-o", path, *options)
        assert (result.code, result.out) == (0, "")
        return path

    return run


def check_in_sage(field, generator, subspaces):
    """The points are all the isotropic lines, and the columns are Sage's minors of them."""
    from polargrass_sage._runtime import to_element

    q = field.order()
    assert len({str(rows) for rows in subspaces}) == (q + 1) * (q**2 + 1)
    for rows, column in zip(subspaces, generator.columns(), strict=True):
        minors = rows.minors(2)
        assert minors[0] + minors[5] == 0 and list(column) == minors[:5]
    expected = PolarGrassmannian("symplectic", 2, 2, int(q)).unrank(33)
    assert subspaces[33].list() == [to_element(field, x) for row in expected for x in row]


@FIELDS
def test_sage_loads_its_files(export, q):
    from polargrass_sage import _runtime

    # isort: split
    from sage.repl.load import load

    session = {}
    start = "sage.all" if _runtime.DISTRIBUTION == "SageMath" else "passagemath_modules"
    exec(f"from {start} import *", session)
    load(str(export("code.sage", q)), session)
    load(str(export("points.sage", q, "--points")), session)
    assert session["G"].base_ring() is session["F"] and session["F"].order() == q
    check_in_sage(session["F"], session["G"], session["subspaces"])


@FIELDS
def test_gap_loads_its_files(export, q):
    from polargrass_sage import _runtime  # noqa: F401

    # isort: split
    from sage.libs.gap.libgap import libgap
    from sage.matrix.constructor import matrix
    from sage.rings.finite_rings.finite_field_constructor import GF

    field = GF(q)
    generator = field.gen() if q != 3 else field(2)
    # GAP's Z(q) is the root of the Conway polynomial, as Sage's generator is.
    elements = {str(libgap.eval(f"Z({q})^{i}")): generator**i for i in range(q - 1)}
    elements[str(libgap.eval(f"0*Z({q})"))] = field.zero()

    def converted(rows):
        return matrix(field, [[elements[str(x)] for x in row] for row in rows])

    libgap.Read(str(export("code.g", q)))
    libgap.Read(str(export("points.g", q, "--points")))
    assert libgap.eval("[Size(F), RankMat(G)]").sage() == [q, 5]
    check_in_sage(field, converted(libgap.eval("G")), [*map(converted, libgap.eval("subspaces"))])


@FIELDS
def test_plain_formats_hold_the_same_integers(export, q):
    code = PolarGrassmannCode("symplectic", 2, 2, q)
    for key, array, options in (
        ("generator_matrix", code.generator_matrix(), ()),
        ("subspaces", np.array(list(code.grassmannian)), ("--points",)),
    ):
        assert np.array_equal(np.load(export("a.npy", q, *options)), array)
        assert json.loads(export("a.json", q, *options).read_text())[key] == array.tolist()
        cells = list(csv.reader(export("a.csv", q, *options).read_text().splitlines()))
        assert np.array_equal(np.array(cells, int), array.reshape(len(array), -1))
        (listed,) = re.findall(r"\[\n.*\n\]", export("a.m", q, *options).read_text(), re.DOTALL)
        assert json.loads(listed) == array.tolist()


@pytest.mark.parametrize("name", ["a.csv", "a.npy", "a.json"])
def test_rank_reads_exported_points(cli, export, name):
    result = cli("rank", "--family", "symplectic", "-n", 2, "-q", 4, export(name, 4, "--points"))
    assert result.out.split() == [str(rank) for rank in range(85)]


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

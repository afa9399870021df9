"""Every check passes on the library as it is, and fails once a fault is planted."""

from dataclasses import replace

import pytest

from polargrass import PolarGrassmannCode, _weights
from polargrass._algebra import field as _field
from polargrass._algebra import linalg
from polargrass._embedding import blocks
from polargrass._enumeration import batch
from polargrass._enumeration.line_tables import LineTables
from polargrass._enumeration.symplectic_lines import SymplecticLines
from polargrass._enumeration.walk import Walk
from polargrass._spaces.orthogonal import Orthogonal
from polargrass._spaces.symplectic import Symplectic
from polargrass_sage.fining import has_fining
from polargrass_sage.oracle import SageCode
from polargrass_verification.harness.cases import Case, Space
from polargrass_verification.harness.catalogue import CHECKS
from polargrass_verification.harness.checks import arithmetic, codes, weights
from polargrass_verification.harness.running import run_case

SMALL = Space("orthogonal", 2, 2, 3)
TWIN = Space("symplectic", 2, 2, 3)
HUGE = Space("orthogonal", 15, 2, 3)

FAULTY_ENUMERATORS = [
    ("counts", SMALL, "OffByOneCount", "count(((0, 0), (0, 0))) is 3, but counting"),
    ("counts", SMALL, "LiveDeadEnds", "is 1, but counting Sage's subspaces gives 0"),
    ("points", SMALL, "OffByOneSize", "cardinality() is 39, but Sage gives 40"),
    ("points", SMALL, "Repeats", "is among the subspaces of Sage, but is not listed"),
    ("points", SMALL, "Reversed", "is not among the subspaces of Sage"),
    ("points", SMALL, "Exits", "unrank(0) failed with SystemExit"),
    ("fining", SMALL, "Repeats", "is among the subspaces of FinInG, but is not listed"),
    ("order", SMALL, "SwappedRanks", "unrank(38) is"),
    ("order", SMALL, "ReturnsFloats", "failed with TypeError"),
    ("order", SMALL, "NeverEnds", "the length of the iteration is 41"),
    ("samples", HUGE, "SwappedRanks", "does not come before"),
    ("samples", HUGE, "OffByOneSize", "the classical formula"),
    ("samples", HUGE, "OffByOneCount", "is 2, but Sage gives 1"),
    ("samples", HUGE, "Rounds", "but unrank("),
    ("samples", HUGE, "Repeats", "but its rank is 0"),
    ("membership", SMALL, "WrapsAround", "unrank(-1) returned a value"),
    ("membership", SMALL, "AcceptsAll", "in G` is True"),
    ("membership", SMALL, "RanksAll", "should raise ValueError"),
]


def altered(owner, name, change):
    """A fault that passes a function's value through ``change``."""

    def plant(monkeypatch):
        right = getattr(owner, name)
        monkeypatch.setattr(owner, name, lambda *args, **named: change(right(*args, **named)))

    return plant


def wrong_modulus(monkeypatch):
    # x^2 + x + 2 is primitive over GF(3) too, but is not the Conway polynomial.
    monkeypatch.setattr(arithmetic, "finite_field", lambda q: _field._LogarithmField(3, (2, 1, 1)))


def hidden_wrong_modulus(monkeypatch):
    field = _field._LogarithmField(3, (2, 1, 1))
    field.modulus = (2, 2, 1)
    monkeypatch.setattr(arithmetic, "finite_field", lambda q: field)


def permanent(monkeypatch):
    monkeypatch.setattr(linalg, "determinant", lambda f, m: f.dot(m[0], m[1][::-1]))


def unsigned(steps):
    return steps * [1, 1, 1, 1, 0]


def shifted_batch(monkeypatch):
    right = batch.unrank_kernel
    monkeypatch.setattr(batch, "unrank_kernel", lambda a, ranks, out: right(a, ranks // 2, out))


def lighter(found):
    counts = dict(found.weights)
    counts[found.minimum_distance - 1] = counts.pop(found.minimum_distance)
    return replace(found, weights=dict(sorted(counts.items())))


def miscounted(found):
    heaviest = max(found.weights)
    return replace(found, weights={**found.weights, heaviest: found.weights[heaviest] + 2})


def other_witness(found):
    return replace(found, witness=(0,) * len(found.witness))


def last_entry_changed(entries):
    return [*entries[:-1], (entries[-1] + 1) % 3]


FAULTS_IN_THE_LIBRARY = [
    ("field", Space("", 0, 0, 9), wrong_modulus, "the modulus is (2, 1, 1)"),
    ("field", Space("", 0, 0, 9), hidden_wrong_modulus, "for a=1 and b=3, a / b is 4"),
    ("form", SMALL, altered(Orthogonal, "quadratic", lambda x: x % 2), "quadratic form"),
    ("form", TWIN, altered(Symplectic, "bilinear", lambda x: -x % 3), "bilinear form"),
    ("fast-paths", SMALL, altered(LineTables, "rank", lambda x: x + 1), "from the tables"),
    ("fast-paths", TWIN, altered(SymplecticLines, "unrank", last_entry_changed), "plain walk"),
    ("fast-paths", SMALL, altered(Walk, "skipped", lambda x: x + (x > 5)), "rank("),
    ("fast-paths", SMALL, shifted_batch, "unrank_batch([1])"),
    ("code", SMALL, permanent, "plucker("),
    ("code", SMALL, altered(blocks, "_expansion", unsigned), "generator_matrix()"),
    ("code", TWIN, altered(PolarGrassmannCode, "dimension", lambda x: 6), "library's dimension"),
    ("code", TWIN, altered(PolarGrassmannCode, "length", lambda x: 41), "library's length"),
    ("code", TWIN, altered(codes, "printed_dimension", lambda x: 6), "the paper's dimension"),
    ("code", TWIN, altered(SageCode, "is_projective", lambda x: False), "proportional"),
    ("dimension", TWIN, altered(PolarGrassmannCode, "dimension", lambda x: 6), "Sage gives 5"),
    ("dimension", TWIN, altered(PolarGrassmannCode, "dimension", lambda x: 4), "Sage gives 5"),
    ("symbols", SMALL, permanent, "symbol("),
    ("symbols", SMALL, altered(blocks, "_expansion", unsigned), "encode_blocks("),
    ("weights", TWIN, altered(_weights, "compute", lighter), "words of weight 23"),
    ("weights", TWIN, altered(_weights, "compute", miscounted), "the number of words of weight"),
    ("distance", TWIN, altered(_weights, "compute", lighter), "is 23, but Sage gives 24"),
    ("distance", TWIN, altered(_weights, "compute", miscounted), "the number of words"),
    ("distance", TWIN, altered(_weights, "compute", other_witness), "but Sage gives 0"),
    ("distance", TWIN, altered(weights, "printed_distance", lambda x: ("=", 23)), "prints d = 23"),
    ("distance", TWIN, altered(weights, "printed_distance", lambda x: (">=", 25)), "d >= 25"),
    ("distance", TWIN, altered(Symplectic, "lower_bound", lambda x: 25), "lower bound 25"),
    ("line-weights", TWIN, altered(_weights, "line_weights", lambda x: x | {0: 2}), "weight 0"),
]


def assert_caught(case, counterexample):
    result = run_case(case)
    assert result.status == "failed"
    assert counterexample in result.detail


@pytest.mark.parametrize(("check", "space", "name", "counterexample"), FAULTY_ENUMERATORS)
def test_a_faulty_enumerator_is_caught(check, space, name, counterexample):
    if check == "fining" and not has_fining():
        assert run_case(Case(check, space)).status == "not run"
        pytest.skip("this Sage has no FinInG")
    assert run_case(Case(check, space)).status == "passed"
    assert_caught(Case(check, space, f"harness.faulty_enumerators:{name}"), counterexample)


@pytest.mark.parametrize(("check", "space", "plant", "counterexample"), FAULTS_IN_THE_LIBRARY)
def test_a_fault_in_the_library_is_caught(check, space, plant, counterexample, monkeypatch):
    assert run_case(Case(check, space)).status == "passed"
    plant(monkeypatch)
    assert_caught(Case(check, space), counterexample)


def test_every_check_has_a_planted_fault():
    assert {row[0] for row in FAULTY_ENUMERATORS + FAULTS_IN_THE_LIBRARY} == set(CHECKS)

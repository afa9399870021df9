"""The weight engine, against Sage's search through all words and against the paper's distances."""

from __future__ import annotations

from math import isinf

from polargrass import _weights
from polargrass._embedding import Code
from polargrass._weights import Weights
from polargrass_sage.cells import codeword_weight
from polargrass_verification.harness.cases import (
    Case,
    Evidence,
    Mismatch,
    NotRun,
    Passed,
    expect,
    within,
)
from polargrass_verification.harness.checks.shared import sage_code, sage_points
from polargrass_verification.harness.profiles import sage_seconds
from polargrass_verification.paper.parameters import printed_distance


def _compute(case: Case, code: Code) -> Weights:
    if isinf(seconds := _weights.estimated_seconds(code)):
        raise NotRun("the weights of this code are out of the engine's reach")
    within(seconds, case.effort.engine_seconds, "estimated seconds for the engine")
    # A stored distribution might come from other code than that under test.
    return _weights.compute(code, seed=case.seed, stored=False, jobs=1)


def weights(case: Case) -> Passed:
    code = Code(*case.space)
    sage_points(case)
    within(sage_seconds(case.space), case.effort.sage_seconds, "estimated seconds for Sage")
    found, expected = _compute(case, code), sage_code(case).weight_distribution()
    for weight in sorted({*found.weights, *expected}):
        ours, theirs = found.weights.get(weight, 0), expected.get(weight, 0)
        expect(f"the number of words of weight {weight}", ours, theirs)
    distance = min(filter(None, expected))
    expect("the minimum distance", found.minimum_distance, distance)
    return Passed("exhaustive", sum(expected.values()), _confirm(case, code, found))


def distance(case: Case) -> Passed:
    """Sage confirms the witness; that no word is lighter rests on the engine."""
    code = Code(*case.space)
    within(code.length(), case.effort.witness_length, "length of the witness")
    found = _compute(case, code)
    words = sum(found.weights.values())
    expect("the number of words", words, code.q ** code.dimension(), "q^K")
    least = min(weight for weight, count in found.weights.items() if weight and count)
    expect("the minimum distance", found.minimum_distance, least, "the distribution")
    evidence: Evidence = "exhaustive" if found.evidence == "exhaustive" else "exact by symmetry"
    return Passed(evidence, words, _confirm(case, code, found))


def _confirm(case: Case, code: Code, found: Weights) -> str:
    """Check the distance against its witness, the proved bound and the paper; describe it."""
    d = found.minimum_distance
    functional = dict(zip(code.coordinates, found.witness, strict=True))
    length, weight = codeword_weight(*case.space, functional)
    expect("the length", code.length(), length)
    expect(f"the weight of the lightest word, of message {found.witness},", d, weight)
    if d < (bound := code.space.lower_bound(code.k)):
        raise Mismatch(f"the minimum distance is {d}, below the library's lower bound {bound}")
    parameters = f"[{code.length()}, {code.dimension()}, {d}]"
    if (printed := printed_distance(*case.space)) is None:
        return f"{parameters}; the paper gives no d"
    relation, value = printed
    if d < value or (relation == "=" and d != value):
        raise Mismatch(
            f"the minimum distance is {d}, with the message {found.witness}, "
            f"but the paper prints d {relation} {value}"
        )
    return f"{parameters}; paper: d {relation} {value}"

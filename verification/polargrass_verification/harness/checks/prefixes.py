"""Prefix counts for a k so large that no space can be listed, nor even ranked."""

from __future__ import annotations

from polargrass import PolarGrassmannian
from polargrass._spaces import make_space, singular_subspaces
from polargrass_verification.harness.cases import Case, Mismatch, Passed, expect, within
from polargrass_verification.harness.checks.shared import extensions, sage_space

_EXTENSIONS_PER_SAMPLE = 40


def prefixes(case: Case) -> Passed:
    within(case.space.k, case.effort.samples, "k, for a form of each type")
    return Passed("sampled", _induced_forms(case) + _along_subspaces(case))


def _induced_forms(case: Case) -> int:
    """A count rests on the type of the form that the prefix induces, so try every type."""
    (family, n, k, q), sage, rng = case.space, sage_space(case), case.random()
    if sage.gram.is_zero():
        return 0
    ours, compared = make_space(family, n, q), 0
    for size in [*range(1, k + 1)] * max(case.effort.samples // (2 * k), 1):
        for upper, gram, numbers in sage.forms_of_every_type(size, rng):
            entries = ((upper if i == j else gram)[i, j] for i, j in ours.places(size))
            form = tuple(map(sage.integer, entries))
            found = list(singular_subspaces(ours.kind(form, size), q))
            what = f"the list of numbers of singular subspaces of the form {form} on {size} rows"
            expect(what, found, numbers)
            compared += 1
    return compared


def _along_subspaces(case: Case) -> int:
    """No prefix of a subspace is a dead end, and each counts as much as its extensions."""
    ours, sage, rng = PolarGrassmannian(*case.space), sage_space(case), case.random()
    _, _, k, q = case.space
    budget, compared = _EXTENSIONS_PER_SAMPLE * case.effort.samples, 0
    for _ in range(case.effort.samples // 6):
        rows, most = sage.random_point(k, rng, 2 * k + 2), sage.size_by_formula(k)
        expect("the count of the empty prefix", ours.count(((),) * k), most)
        expect(f"count({rows})", ours.count(rows), 1)
        lengths = sorted(rng.sample(range(sage.dimension), min(sage.dimension, 20)))
        for prefix in (cuts := [tuple(row[:length] for row in rows) for length in lengths]):
            if not 1 <= (found := ours.count(prefix)) <= most:
                raise Mismatch(
                    f"count({prefix}) is {found}, but Sage extends it to the subspace {rows}, "
                    f"and a shorter prefix has the count {most}"
                )
            most = found
        compared += len(cuts)
        prefix = rng.choice(cuts)
        if (columns := q ** sum(map(any, prefix))) <= budget:
            budget -= columns
            total = sum(map(ours.count, extensions(prefix, q)))
            expect(f"count({prefix})", ours.count(prefix), total, "adding up its extensions")
    return compared
